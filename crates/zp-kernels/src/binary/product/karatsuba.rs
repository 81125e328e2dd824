//! Karatsuba's product of polynomials whose *terms* are runs of vectors: blocks of one polynomial, or
//! one word of every entry of a matrix. A product of two terms takes the room of two.

use crate::simd::carryless::{Carryless, enter_carryless};
use crate::storage::view::ranges;

/// The vectors in a term of each factor and of the product, and the product of short operands.
pub(super) trait Terms<S: Carryless> {
    fn sizes(&self) -> [usize; 3];
    /// The most terms of the shorter operand in a base case.
    fn base_len(&self) -> usize;
    /// Sets `c` to the product of operands with so many terms.
    fn base(&self, s: S, c: &mut [S::Vector], operands: [&[S::Vector]; 2], lens: [usize; 2]);
}

/// The vectors of work space for operands with so many terms.
pub(super) fn work_vectors([a, b, c]: [usize; 3], lens: [usize; 2], base_len: usize) -> usize {
    let (short, long) = (lens[0].min(lens[1]), lens[0].max(lens[1]));
    // Operands are cut to the same length, and halves are rounded up at each level.
    let len = long.min(2 * short);
    if short <= base_len { 0 } else { (len + len.ilog2() as usize) * (a + b + 2 * c) }
}

/// The products of two terms, and the terms that are summed on the way, in units of one operand's.
pub(super) fn operations(lens: [usize; 2], base_len: usize) -> (f64, f64) {
    let (short, long) = (lens[0].min(lens[1]), lens[0].max(lens[1]));
    // The products of a length and of the next, from the top bits of the length down.
    let (mut len, mut products, mut sums) = (short as f64, 1.0, 0.0);
    while len > base_len as f64 {
        (len, sums) = (len / 2.0, sums + products * len / 2.0);
        products *= 3.0;
    }
    let pieces = long as f64 / short as f64;
    (pieces * products * len * len.max(1.0), pieces * sums)
}

#[inline(always)]
pub(super) fn add<S: Carryless>(s: S, to: &mut [S::Vector], from: &[S::Vector]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = s.xor(*to, *from);
    }
}

/// The two middle quarters of a product, from the halves of those of the low parts, the sums and the
/// high parts.
#[inline(always)]
pub(super) fn middle_quarters<S: Carryless>(
    s: S,
    [low, mixed, high]: [[S::Vector; 2]; 3],
) -> [S::Vector; 2] {
    let shared = s.xor(low[1], high[0]);
    [s.xor(shared, s.xor(low[0], mixed[0])), s.xor(shared, s.xor(high[1], mixed[1]))]
}

/// Sets `c`, of `la` + `lb` terms, to the product.
pub(super) fn multiply<S: Carryless>(
    s: S,
    terms: &impl Terms<S>,
    c: &mut [S::Vector],
    [a, b]: [&[S::Vector]; 2],
    [la, lb]: [usize; 2],
    work: &mut [S::Vector],
) {
    let ([sa, sb, sc], short, half) = (terms.sizes(), la.min(lb), la.max(lb).div_ceil(2));
    if short <= terms.base_len() {
        return terms.base(s, c, [a, b], [la, lb]);
    }
    if short <= half {
        // Pieces of the long operand, each as long as the short one.
        let (part, work) = work.split_at_mut(short * sc);
        for piece in ranges(la.max(lb), short) {
            let (operands, lens) = match la > lb {
                true => ([&a[piece.start * sa..], b], [piece.len(), lb]),
                false => ([a, &b[piece.start * sb..]], [la, piece.len()]),
            };
            let c = &mut c[piece.start * sc..];
            part.copy_from_slice(&c[..short * sc]);
            multiply(s, terms, c, operands, lens, work);
            if piece.start > 0 {
                enter_carryless!(s, add(s, c, part));
            }
        }
        return;
    }
    let ((a0, a1), (b0, b1)) = (a[..la * sa].split_at(half * sa), b[..lb * sb].split_at(half * sb));
    let (low, high) = c[..(la + lb) * sc].split_at_mut(2 * half * sc);
    multiply(s, terms, low, [a0, b0], [half; 2], work);
    multiply(s, terms, high, [a1, b1], [la - half, lb - half], work);
    let (a_sum, work) = work.split_at_mut(half * sa);
    let (b_sum, work) = work.split_at_mut(half * sb);
    let (mixed, work) = work.split_at_mut(2 * half * sc);
    let at = |terms: &[S::Vector], index: usize| terms.get(index).copied().unwrap_or(s.splat(0));
    enter_carryless!(
        s,
        for (sum, low, high) in [(&mut *a_sum, a0, a1), (&mut *b_sum, b0, b1)] {
            for (index, (sum, low)) in sum.iter_mut().zip(low).enumerate() {
                *sum = s.xor(*low, at(high, index));
            }
        }
    );
    multiply(s, terms, mixed, [a_sum, b_sum], [half; 2], work);
    enter_carryless!(s, {
        let size = half * sc;
        let ((first, second), (third, fourth)) = (low.split_at_mut(size), high.split_at_mut(size));
        let (third, mixed) = (&mut third[..size], &mixed[..2 * size]);
        for index in 0..size {
            let (low, high) = ([first[index], second[index]], [third[index], at(fourth, index)]);
            [second[index], third[index]] =
                middle_quarters(s, [low, [mixed[index], mixed[size + index]], high]);
        }
    })
}
