//! PCLMULQDQ and VPCLMULQDQ, both beside AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Carryless;
use super::halves::Half;
use crate::simd::token::{present, token};

token!(Pclmul: "avx2", "bmi1", "bmi2", "lzcnt", "pclmulqdq");
token!(Vpclmul: "avx2", "bmi1", "bmi2", "lzcnt", "pclmulqdq", "vpclmulqdq");

impl Half for Pclmul {
    type Register = __m128i;

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.enter(kernel)
    }

    #[inline(always)]
    fn xor(self, a: __m128i, b: __m128i) -> __m128i {
        present!(_mm_xor_si128(a, b))
    }

    #[inline(always)]
    fn shl(self, a: __m128i, bits: u32) -> __m128i {
        present!(_mm_sll_epi64(a, cast(u128::from(bits))))
    }

    #[inline(always)]
    fn shr(self, a: __m128i, bits: u32) -> __m128i {
        present!(_mm_srl_epi64(a, cast(u128::from(bits))))
    }

    #[inline(always)]
    fn zip(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
        present!([_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)])
    }

    #[inline(always)]
    fn mul<const I: usize, const J: usize>(self, a: __m128i, b: __m128i) -> __m128i {
        present!(match (I, J) {
            (0, 0) => _mm_clmulepi64_si128::<0x00>(a, b),
            (0, _) => _mm_clmulepi64_si128::<0x10>(a, b),
            (_, 0) => _mm_clmulepi64_si128::<0x01>(a, b),
            _ => _mm_clmulepi64_si128::<0x11>(a, b),
        })
    }
}

impl Carryless for Vpclmul {
    type Vector = __m256i;

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.enter(kernel)
    }

    #[inline(always)]
    fn xor(self, a: __m256i, b: __m256i) -> __m256i {
        present!(_mm256_xor_si256(a, b))
    }

    #[inline(always)]
    fn shl(self, a: __m256i, bits: u32) -> __m256i {
        present!(_mm256_sll_epi64(a, cast(u128::from(bits))))
    }

    #[inline(always)]
    fn shr(self, a: __m256i, bits: u32) -> __m256i {
        present!(_mm256_srl_epi64(a, cast(u128::from(bits))))
    }

    #[inline(always)]
    fn zip_words(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        present!([_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)])
    }

    #[inline(always)]
    fn zip_halves(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        present!([_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)])
    }

    #[inline(always)]
    fn mul_low(self, a: __m256i, b: __m256i) -> __m256i {
        present!(_mm256_clmulepi64_epi128::<0x00>(a, b))
    }

    #[inline(always)]
    fn mul_high(self, a: __m256i, b: __m256i) -> __m256i {
        present!(_mm256_clmulepi64_epi128::<0x11>(a, b))
    }

    #[inline(always)]
    fn mul_within(self, a: __m256i) -> __m256i {
        present!(_mm256_clmulepi64_epi128::<0x10>(a, a))
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> u128 {
        cast(Pclmul(()).mul::<0, 0>(cast([a, 0]), cast([b, 0])))
    }
}
