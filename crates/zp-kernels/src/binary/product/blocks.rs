//! Products of polynomials in blocks of four words.

use super::karatsuba::{Terms, add, middle_quarters};
use crate::simd::carryless::{Carryless, enter_carryless};

pub(super) struct WordBlocks {
    pub base_len: usize,
}

impl<S: Carryless> Terms<S> for WordBlocks {
    #[inline(always)]
    fn sizes(&self) -> [usize; 3] {
        [1; 3]
    }

    #[inline(always)]
    fn base_len(&self) -> usize {
        self.base_len
    }

    fn base(&self, s: S, c: &mut [S::Vector], [a, b]: [&[S::Vector]; 2], [la, lb]: [usize; 2]) {
        let ((a, b), c) = ((&a[..la], &b[..lb]), &mut c[..la + lb]);
        enter_carryless!(
            s,
            match (a, b, &mut *c) {
                (&[a0, a1, a2, a3], &[b0, b1, b2, b3], c) => {
                    c.copy_from_slice(&four_blocks(s, [a0, a1, a2, a3], [b0, b1, b2, b3]));
                }
                _ => by_pairs(s, c, a, b),
            }
        )
    }
}

/// Each half of `a` multiplies both halves of `b`, by three products of words.
#[inline(always)]
fn one_block<S: Carryless>(s: S, a: S::Vector, b: S::Vector) -> [S::Vector; 2] {
    let (zero, mut parts) = (s.splat(0), [[s.splat(0); 2]; 2]);
    let b_sum = s.xor(b, s.zip_words(b, b)[1]);
    for (part, a) in parts.iter_mut().zip(s.zip_halves(a, a)) {
        let (low, high) = (s.mul_low(a, b), s.mul_high(a, b));
        let middle = s.xor(s.mul_low(s.xor(a, s.zip_words(a, a)[1]), b_sum), s.xor(low, high));
        *part =
            [s.xor(low, s.zip_words(zero, middle)[0]), s.xor(high, s.zip_words(middle, zero)[1])];
    }
    // The parts start at words 0 and 2, and at 2 and 4.
    let middle = s.xor(parts[0][1], parts[1][0]);
    [
        s.xor(parts[0][0], s.zip_halves(zero, middle)[0]),
        s.xor(parts[1][1], s.zip_halves(middle, zero)[1]),
    ]
}

#[inline(always)]
fn two_blocks<S: Carryless>(s: S, a: [S::Vector; 2], b: [S::Vector; 2]) -> [S::Vector; 4] {
    let (low, high) = (one_block(s, a[0], b[0]), one_block(s, a[1], b[1]));
    let mixed = one_block(s, s.xor(a[0], a[1]), s.xor(b[0], b[1]));
    let [second, third] = middle_quarters(s, [low, mixed, high]);
    [low[0], second, third, high[1]]
}

#[inline(always)]
fn four_blocks<S: Carryless>(s: S, a: [S::Vector; 4], b: [S::Vector; 4]) -> [S::Vector; 8] {
    let (low, high) =
        (two_blocks(s, [a[0], a[1]], [b[0], b[1]]), two_blocks(s, [a[2], a[3]], [b[2], b[3]]));
    let mixed = two_blocks(
        s,
        [s.xor(a[0], a[2]), s.xor(a[1], a[3])],
        [s.xor(b[0], b[2]), s.xor(b[1], b[3])],
    );
    let even = middle_quarters(s, [[low[0], low[2]], [mixed[0], mixed[2]], [high[0], high[2]]]);
    let odd = middle_quarters(s, [[low[1], low[3]], [mixed[1], mixed[3]], [high[1], high[3]]]);
    [low[0], low[1], even[0], odd[0], even[1], odd[1], high[2], high[3]]
}

/// The schoolbook method on pairs of blocks, and on a last single one.
#[inline(always)]
fn by_pairs<S: Carryless>(s: S, c: &mut [S::Vector], a: &[S::Vector], b: &[S::Vector]) {
    c.fill(s.splat(0));
    let ((a_pairs, a_last), (b_pairs, b_last)) = (a.as_chunks(), b.as_chunks());
    for (i, &a) in a_pairs.iter().enumerate() {
        for (j, &b) in b_pairs.iter().enumerate() {
            add(s, &mut c[2 * (i + j)..][..4], &two_blocks(s, a, b));
        }
    }
    for (last, start, other) in
        [(a_last, 2 * a_pairs.len(), b), (b_last, 2 * b_pairs.len(), a_pairs.as_flattened())]
    {
        for &last in last {
            for (j, &other) in other.iter().enumerate() {
                add(s, &mut c[start + j..][..2], &one_block(s, last, other));
            }
        }
    }
}
