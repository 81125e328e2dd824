//! Sums of products modulo a prime of 33 to 61 bits, by Karatsuba's method on two signed limbs.

use super::packed::Packed;
use super::word::Word;
use crate::field::Field;
use crate::simd::Lanes;

/// Up to this size two limbs leave room for a useful run of products.
pub(crate) const TWO_LIMB_BITS: u32 = 61;

/// Where the sums of a chunk start, so that they end nonnegative.
pub(crate) const BIAS: u64 = 1 << 63;

/// A centred residue is low + high·2^`shift`. The three *planes* low, high and low + high are
/// multiplied apart.
///
/// `chunk` products keep each of low·low, high·high and the cross term within the signed range. The
/// third plane may wrap, as the cross term is recovered modulo 2⁶⁴. The chunks add up in four digits,
/// and Montgomery's method divides out the first three.
#[derive(Clone, Copy)]
pub(crate) struct Limbs {
    field: Field,
    shift: u32,
    pub chunk: usize,
}

impl Limbs {
    /// The most products in one sum. Their sum over [`Limbs::radix`] is then far below p.
    pub const MOST_TERMS: usize = 1 << 10;

    pub fn new(field: Field) -> Limbs {
        let p = field.modulus();
        let shift = (p.ilog2() + 1).div_ceil(2);
        // |low| and |high| are at most h. The cross term stays in [−2h², 2h²), since low = −h and
        // high = −h do not occur together; at 61 bits, low·low can reach h².
        let h = 1u64 << (shift - 1);
        let chunk = if shift == 31 { (BIAS - 1) / (h * h) } else { BIAS / (2 * h * h) };
        Limbs { field, shift, chunk: chunk.min(Limbs::MOST_TERMS as u64) as usize }
    }

    /// What [`Limbs::reduce`] divides by.
    pub fn radix(&self) -> u64 {
        self.field.mul(self.field.power_of_two(2 * self.shift), 1 << self.shift)
    }

    /// The planes of a vector of residues, in the even lanes.
    #[inline(always)]
    pub fn planes<S: Lanes, W: Word>(
        &self,
        f: Packed<S, W>,
        residues: S::Vector,
    ) -> [S::Vector; 3] {
        let (s, shift, centered) = (f.s, self.shift, f.center(residues));
        let high = s.shr64(s.add64(centered, s.splat64(1 << (shift - 1))), shift);
        let low = s.sub64(centered, s.shl64(high, shift));
        [low, high, s.add64(low, high)]
    }

    /// The digits to start from. They cancel the `BIAS` of this many chunks, keep the middle digits
    /// nonnegative during the reduction, and add 2p to its result.
    #[inline(always)]
    pub fn first_digits<S: Lanes>(&self, s: S, chunks: usize) -> [S::Vector; 4] {
        let carried = |count: usize| (BIAS >> self.shift) * count as u64;
        [
            s.zero(),
            s.splat64(BIAS - carried(chunks)),
            s.splat64(BIAS - carried(chunks + 1)),
            s.splat64((2 * self.field.modulus()).wrapping_sub(carried(chunks + 1))),
        ]
    }

    /// Adds the sums of the planes over one chunk, each of which started at `BIAS`.
    #[inline(always)]
    pub fn add_chunk<S: Lanes>(
        &self,
        s: S,
        mut digits: [S::Vector; 4],
        [low, high, both]: [S::Vector; 3],
    ) -> [S::Vector; 4] {
        let (terms, mask) = ([low, s.sub64(both, s.add64(low, high)), high], self.mask(s));
        for i in 0..3 {
            digits[i] = s.add64(digits[i], s.and(terms[i], mask));
            digits[i + 1] = s.add64(digits[i + 1], s.shr64(terms[i], self.shift));
        }
        digits
    }

    /// The residue of the sum over the radix.
    #[inline(always)]
    pub fn reduce<S: Lanes>(&self, s: S, mut digits: [S::Vector; 4]) -> S::Vector {
        let (p, shift, mask) = (s.splat64(self.field.modulus()), self.shift, self.mask(s));
        let (low, high, inverse) =
            (s.and(p, mask), s.shr64(p, shift), s.splat64(self.field.word_inverse));
        for i in 0..3 {
            let (mut factor, mut carry) = (s.and(digits[i], mask), s.shr64(digits[i], shift));
            // Otherwise the low limb of p is 1, and so is its inverse.
            if self.field.modulus() as u32 != 1 {
                factor = s.and(s.mul_even(digits[i], inverse), mask);
                carry = s.sub64(carry, s.shr64(s.mul_even(factor, low), shift));
            }
            digits[i + 1] = s.add64(s.sub64(digits[i + 1], s.mul_even(factor, high)), carry);
        }
        u64::reduce_once(s, u64::reduce_once(s, digits[3], p), p)
    }

    #[inline(always)]
    fn mask<S: Lanes>(&self, s: S) -> S::Vector {
        s.splat64((1 << self.shift) - 1)
    }
}
