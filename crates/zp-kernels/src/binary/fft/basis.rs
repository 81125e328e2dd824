//! Between powers of x and the graded basis, in O(n·log n·log log n) sums (Lin, Al-Naffouri, Han and
//! Chung 2016).
//!
//! For k a power of two, sₖ = x^(2^k) + x and sₖ₊ᵢ = sᵢ(sₖ). So a polynomial is expanded in powers of sₖ,
//! and then changed as a polynomial in x and as one in sₖ. Each step adds later rows to earlier ones, so
//! zeros at the end need no room.

use crate::simd::carryless::{Carryless, enter_carryless};

/// The rows whose last steps happen in registers.
pub(super) const LEAF: usize = 16;
/// Rows that fit the L1 cache.
const CACHED_ROWS: usize = 512;

/// To the graded basis if `FORWARD`, and back if not. The rows are a whole number of leaves.
pub(super) fn change<S: Carryless, const FORWARD: bool>(s: S, rows: &mut [S::Vector]) {
    change_blocks::<S, FORWARD>(s, rows, 1, rows.len().next_power_of_two().ilog2());
}

/// Changes each block of 2^`levels` coefficients, which are `width` rows each.
fn change_blocks<S: Carryless, const FORWARD: bool>(
    s: S,
    rows: &mut [S::Vector],
    width: usize,
    levels: u32,
) {
    let piece = (width << levels).max(CACHED_ROWS);
    if levels <= 1 {
        return;
    } else if rows.len() > piece {
        return rows
            .chunks_mut(piece)
            .for_each(|rows| change_blocks::<S, FORWARD>(s, rows, width, levels));
    } else if width << levels == LEAF {
        return enter_carryless!(
            s,
            for leaf in rows.as_chunks_mut().0 {
                change_leaf::<S, FORWARD>(s, leaf);
            }
        );
    }
    let k = 1 << (levels - 1).ilog2();
    if FORWARD {
        (k..levels).rev().for_each(|level| {
            divide_blocks::<S, true>(s, rows, width << level, width << (level - k))
        });
    }
    change_blocks::<S, FORWARD>(s, rows, width << k, levels - k);
    change_blocks::<S, FORWARD>(s, rows, width, k);
    if !FORWARD {
        (k..levels).for_each(|level| {
            divide_blocks::<S, false>(s, rows, width << level, width << (level - k))
        });
    }
}

fn divide_blocks<S: Carryless, const FORWARD: bool>(
    s: S,
    rows: &mut [S::Vector],
    half: usize,
    low: usize,
) {
    enter_carryless!(s, divide::<S, FORWARD>(s, rows, half, low))
}

/// Replaces each block of 2·`half` rows by its remainder and its quotient by x^`half` + x^`low`, or the
/// reverse. `low` is at most half of `half`.
#[inline(always)]
fn divide<S: Carryless, const FORWARD: bool>(
    s: S,
    rows: &mut [S::Vector],
    half: usize,
    low: usize,
) {
    let add = |to: &mut [S::Vector], from: &[S::Vector]| {
        to.iter_mut().zip(from).for_each(|(to, from)| *to = s.xor(*to, *from));
    };
    for block in rows.chunks_mut(2 * half) {
        let Some((remainder, quotient)) = block.split_at_mut_checked(half) else { break };
        let (quotient, top) = quotient.split_at_mut((half - low).min(quotient.len()));
        if FORWARD {
            add(quotient, top);
        }
        add(&mut remainder[low..], quotient);
        if !FORWARD {
            add(quotient, top);
        }
    }
}

#[inline(always)]
fn change_leaf<S: Carryless, const FORWARD: bool>(s: S, leaf: &mut [S::Vector; LEAF]) {
    /// The same divisions with constant bounds, so that they unroll.
    #[inline(always)]
    fn step<S: Carryless, const FORWARD: bool>(
        s: S,
        rows: &mut [S::Vector; LEAF],
        (half, low): (usize, usize),
    ) {
        for index in 0..LEAF {
            let from = if FORWARD { LEAF - 1 - index } else { index };
            if from & half != 0 {
                rows[from - half + low] = s.xor(rows[from - half + low], rows[from]);
            }
        }
    }
    let (mut rows, mut steps) = (*leaf, [(8, 2), (4, 1), (8, 4), (2, 1)]);
    if !FORWARD {
        steps.reverse();
    }
    step::<S, FORWARD>(s, &mut rows, steps[0]);
    step::<S, FORWARD>(s, &mut rows, steps[1]);
    step::<S, FORWARD>(s, &mut rows, steps[2]);
    step::<S, FORWARD>(s, &mut rows, steps[3]);
    *leaf = rows;
}
