//! Products of words as polynomials over GF(2), on 256-bit vectors.
//!
//! The tokens of [`Lanes`](super::Lanes) do not include these instructions, so they have their own.
//! Kernels follow the same rules, and are entered through [`enter_carryless!`].

mod halves;
#[cfg(target_arch = "aarch64")]
mod pmull;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use bytemuck::Pod;
use halves::Halves;

use super::{Backend, Portable};

/// Proof that a way to multiply is present.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Clmul {
    Portable(Halves<Portable>),
    #[cfg(target_arch = "x86_64")]
    Pclmul(Halves<x86::Pclmul>),
    #[cfg(target_arch = "x86_64")]
    Vpclmul(x86::Vpclmul),
    #[cfg(target_arch = "aarch64")]
    Pmull(Halves<pmull::Pmull>),
}

impl Clmul {
    /// The fastest that goes with an instruction set; if `is_narrow`, on 128-bit registers.
    #[inline]
    pub fn new(backend: Backend, is_narrow: bool) -> Clmul {
        let native = match (backend, is_narrow) {
            (Backend::Portable(_), _) => None,
            #[cfg(target_arch = "x86_64")]
            (Backend::Native(..), _) => (x86::Vpclmul::detect().filter(|_| !is_narrow))
                .map(Clmul::Vpclmul)
                .or_else(|| x86::Pclmul::detect().map(Halves).map(Clmul::Pclmul)),
            #[cfg(target_arch = "aarch64")]
            (Backend::Native(..), _) => pmull::Pmull::detect().map(Halves).map(Clmul::Pmull),
        };
        native.unwrap_or(Clmul::Portable(Halves(Portable)))
    }
}

/// Evaluates `$body` with `$s` bound to the multiplier's token.
macro_rules! with_clmul {
    ($clmul:expr, |$s:ident| $body:expr) => {
        match $clmul {
            $crate::simd::carryless::Clmul::Portable($s) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::carryless::Clmul::Pclmul($s) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::carryless::Clmul::Vpclmul($s) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::simd::carryless::Clmul::Pmull($s) => $body,
        }
    };
}

/// Runs `$body` as a function of its own, with the instructions of the token `$s` enabled.
macro_rules! enter_carryless {
    ($s:expr, $body:expr) => {
        $crate::simd::carryless::Carryless::vectorize(
            $s,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use {enter_carryless, with_clmul};

/// Operations on a vector of four words, in two *halves* of a low and a high word. A product of two
/// words fills a half.
pub(crate) trait Carryless: Copy + Send + Sync + 'static {
    type Vector: Pod + Send + Sync;

    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shl(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shr(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// In each half, the low words of `a` and `b`; then their high words.
    fn zip_words(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The first halves of `a` and `b`; then their second halves.
    fn zip_halves(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// In each half, the product of the low words.
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each half, the product of the high words.
    fn mul_high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each half, the product of its two words.
    fn mul_within(self, a: Self::Vector) -> Self::Vector;
    fn mul_words(self, a: u64, b: u64) -> u128;

    #[inline(always)]
    fn vector(self, words: [u64; 4]) -> Self::Vector {
        bytemuck::cast(words)
    }

    #[inline(always)]
    fn words(self, a: Self::Vector) -> [u64; 4] {
        bytemuck::cast(a)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Vector {
        self.vector([word; 4])
    }

    /// The low and the high words of the products of four pairs.
    #[inline(always)]
    fn mul_lanes(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        self.zip_words(self.mul_low(a, b), self.mul_high(a, b))
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Self::Vector; 4]) -> [Self::Vector; 4] {
        let ([ab_low, ab_high], [cd_low, cd_high]) = (self.zip_words(a, b), self.zip_words(c, d));
        let ([a, c], [b, d]) = (self.zip_halves(ab_low, cd_low), self.zip_halves(ab_high, cd_high));
        [a, b, c, d]
    }
}
