//! Squares of 64×64 bits, a word to a row.

use super::view::MatRef;
use crate::simd::{Backend, Lanes, dispatch};

pub(crate) type Square = [u64; 64];

/// Sets `square` to the transpose of at most 64 rows of one word.
#[inline]
pub(crate) fn transpose_column(backend: Backend, square: &mut Square, rows: MatRef<'_, u64>) {
    let (filled, rest) = square.split_at_mut(rows.rows());
    filled.iter_mut().enumerate().for_each(|(i, word)| *word = rows.row(i)[0]);
    rest.fill(0);
    transpose(backend, square);
}

/// Swaps the upper right and the lower left quarters of all blocks of 2·`SIZE`, whose rows are
/// `apart` vectors apart.
#[inline(always)]
fn swap_quarters<S: Lanes, const SIZE: u32>(s: S, rows: &mut [S::Vector], apart: usize) {
    let mask = s.splat64(u64::MAX / ((1 << SIZE) + 1));
    for upper in 0..rows.len() {
        if upper & apart == 0 {
            let change = s.and(s.xor(s.shr64(rows[upper], SIZE), rows[upper + apart]), mask);
            rows[upper] = s.xor(rows[upper], s.shl64(change, SIZE));
            rows[upper + apart] = s.xor(rows[upper + apart], change);
        }
    }
}

pub(crate) fn transpose(backend: Backend, square: &mut Square) {
    dispatch!(backend, |s| {
        for first in [0, 4, 8, 12] {
            let mut rows = [s.zero(); 4];
            for index in 0..4 {
                rows[index] = s.load(&square[first + 16 * index..]);
            }
            swap_quarters::<_, 32>(s, &mut rows, 2);
            swap_quarters::<_, 16>(s, &mut rows, 1);
            for index in 0..4 {
                s.store(&mut square[first + 16 * index..], rows[index]);
            }
        }
        for words in square.chunks_exact_mut(16) {
            transpose_small(s, words);
        }
    })
}

/// Transposes the four squares of 16×16 bits in 16 words.
#[inline(always)]
pub(crate) fn transpose_small<S: Lanes>(s: S, words: &mut [u64]) {
    let mut rows = [s.load(words), s.load(&words[4..]), s.load(&words[8..]), s.load(&words[12..])];
    swap_quarters::<_, 8>(s, &mut rows, 2);
    swap_quarters::<_, 4>(s, &mut rows, 1);
    // The last two steps pair lanes of one vector.
    rows = s.transpose64(rows);
    swap_quarters::<_, 2>(s, &mut rows, 2);
    swap_quarters::<_, 1>(s, &mut rows, 1);
    rows = s.transpose64(rows);
    for index in 0..4 {
        s.store(&mut words[4 * index..], rows[index]);
    }
}
