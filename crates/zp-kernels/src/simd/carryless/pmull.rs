//! PMULL, which comes with the AES extension of AArch64.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::halves::Half;

/// Only `detect` makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pmull(());

impl Pmull {
    #[inline]
    pub fn detect() -> Option<Pmull> {
        std::arch::is_aarch64_feature_detected!("aes").then_some(Pmull(()))
    }
}

/// A call that needs no more than NEON and PMULL.
macro_rules! present {
    ($call:expr) => {
        // SAFETY: the token exists, so those were detected.
        unsafe { $call }
    };
}

impl Half for Pmull {
    type Register = uint64x2_t;

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "neon,aes")]
        fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        present!(enabled(kernel))
    }

    #[inline(always)]
    fn xor(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        present!(veorq_u64(a, b))
    }

    #[inline(always)]
    fn shl(self, a: uint64x2_t, bits: u32) -> uint64x2_t {
        present!(vshlq_u64(a, vdupq_n_s64(bits.into())))
    }

    #[inline(always)]
    fn shr(self, a: uint64x2_t, bits: u32) -> uint64x2_t {
        present!(vshlq_u64(a, vdupq_n_s64(-i64::from(bits))))
    }

    #[inline(always)]
    fn zip(self, a: uint64x2_t, b: uint64x2_t) -> [uint64x2_t; 2] {
        present!([vzip1q_u64(a, b), vzip2q_u64(a, b)])
    }

    #[inline(always)]
    fn mul<const I: usize, const J: usize>(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        // This intrinsic may be called only where its feature is enabled.
        #[inline]
        #[target_feature(enable = "neon,aes")]
        fn product(a: u64, b: u64) -> u128 {
            vmull_p64(a, b)
        }
        let (a, b): ([u64; 2], [u64; 2]) = (cast(a), cast(b));
        cast(present!(product(a[I], b[J])))
    }
}
