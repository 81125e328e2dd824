//! Sums of products modulo a prime between 2¹⁵ and 2¹⁶, which leaves a lane no spare bit.
//!
//! A *value* is any unsigned 16-bit lane. Its two bytes are multiplied by a *weight*: c and 256·c, both signed. Sums
//! are divided by R = 2¹⁶, by Montgomery's method.

use crate::field::Field;
use crate::prime::vectors::delayed::Reciprocal;
use crate::simd::Lanes;

pub(super) const R: u64 = 1 << 16;
/// A product is below 510·2¹⁵ in magnitude, so this many stay within the bias.
pub(super) const MOST_TERMS: usize = 127;

/// The weights that multiply by `first`, and by its products with the powers of `ratio`.
pub(super) fn weights(field: &Field, first: u64, ratio: u64) -> impl Iterator<Item = u32> {
    let reciprocal = Reciprocal::new(field);
    let mul = move |a: u64, b: u64| reciprocal.residue(reciprocal.lazy(a * b));
    let half = |c: u64| u32::from(field.centered(c) as u16);
    std::iter::successors(Some(mul(first, R)), move |&c| Some(mul(c, ratio)))
        .map(move |c| half(c) | half(mul(c, 256)) << 16)
}

#[derive(Clone, Copy)]
pub(super) struct Bytes<S: Lanes> {
    pub s: S,
    p: S::Vector,
    /// p⁻¹ modulo R.
    inverse: S::Vector,
    /// Where a sum starts: the last multiple of p below 2³¹.
    pub bias: S::Vector,
}

impl<S: Lanes> Bytes<S> {
    #[inline(always)]
    pub fn new(s: S, field: &Field) -> Self {
        let (p, inverse) = (field.modulus() as u32, u32::from(field.word_inverse as u16));
        Bytes {
            s,
            p: s.splat32(p << 16 | p),
            inverse: s.splat32(inverse << 16 | inverse),
            bias: s.splat32((1 << 31) / p * p),
        }
    }

    /// The values of sums in the order of `zip16`.
    #[inline(always)]
    pub fn reduce(self, sums: [S::Vector; 2]) -> S::Vector {
        let (s, [low, high]) = (self.s, self.s.unzip16(sums));
        s.sub_modulo16(high, s.mul_high_unsigned16(s.mul_low16(low, self.inverse), self.p), self.p)
    }

    #[inline(always)]
    pub fn mul(self, x: S::Vector, weights: [S::Vector; 2]) -> S::Vector {
        let (s, [low, high]) = (self.s, self.s.zip_bytes(x));
        self.reduce([
            s.add_dot_pairs16(self.bias, low, weights[0]),
            s.add_dot_pairs16(self.bias, high, weights[1]),
        ])
    }

    /// The weights that multiply by x/R. `byte` is the one that multiplies by 256.
    #[inline(always)]
    pub fn weights_of(self, x: S::Vector, byte: S::Vector) -> [S::Vector; 2] {
        self.s.zip16(self.signed(x), self.signed(self.mul(x, [byte; 2])))
    }

    /// Subtracts p from 2¹⁵ on.
    #[inline(always)]
    fn signed(self, x: S::Vector) -> S::Vector {
        let (s, half) = (self.s, self.s.splat32(0x8000_8000));
        s.add16(s.sub_modulo16(x, half, self.p), s.sub16(half, self.p))
    }
}
