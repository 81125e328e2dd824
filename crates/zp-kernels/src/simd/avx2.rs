//! The lanes on AVX2.

use std::arch::x86_64::{__m256i, _MM_HINT_T1};
use std::hint::black_box;
use std::mem::MaybeUninit;

use bytemuck::{cast, cast_slice, pod_read_unaligned};
use pulp::x86::V3;

use super::Lanes;
use super::token::{instructions, transpose_zipped};

type V = __m256i;

impl Lanes for V3 {
    type Vector = V;
    type Line = [V; 2];
    type Single = Self;

    #[inline(always)]
    fn single(self) -> Self {
        self
    }

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        V3::vectorize(
            self,
            #[inline(always)]
            || {
                // An aligned local makes the compiler align its spills too. Without it they may
                // straddle cache lines or pages, by the luck of the stack's address.
                black_box(&MaybeUninit::<V>::uninit());
                kernel()
            },
        )
    }

    #[inline(always)]
    fn prefetch<T>(self, address: *const T) {
        self.sse._mm_prefetch::<_MM_HINT_T1>(address.cast());
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> V {
        self.avx._mm256_set1_epi32(value as i32)
    }

    #[inline(always)]
    fn splat64(self, value: u64) -> V {
        self.avx._mm256_set1_epi64x(value as i64)
    }

    #[inline(always)]
    fn and(self, a: V, b: V) -> V {
        self.avx2._mm256_and_si256(a, b)
    }

    #[inline(always)]
    fn xor(self, a: V, b: V) -> V {
        self.avx2._mm256_xor_si256(a, b)
    }

    #[inline(always)]
    fn add16(self, a: V, b: V) -> V {
        self.avx2._mm256_add_epi16(a, b)
    }

    #[inline(always)]
    fn sub16(self, a: V, b: V) -> V {
        self.avx2._mm256_sub_epi16(a, b)
    }

    #[inline(always)]
    fn mul_low16(self, a: V, b: V) -> V {
        self.avx2._mm256_mullo_epi16(a, b)
    }

    #[inline(always)]
    fn mul_high16(self, a: V, b: V) -> V {
        // SAFETY: the token proves that the processor has AVX2.
        unsafe { mul_high16(a, b) }
    }

    #[inline(always)]
    fn mul_high_unsigned16(self, a: V, b: V) -> V {
        // SAFETY: the token proves that the processor has AVX2.
        unsafe { mul_high_unsigned16(a, b) }
    }

    #[inline(always)]
    fn sub_modulo16(self, a: V, b: V, m: V) -> V {
        let fits = self.avx2._mm256_cmpeq_epi16(self.avx2._mm256_max_epu16(a, b), a);
        self.add16(self.sub16(a, b), self.avx2._mm256_andnot_si256(fits, m))
    }

    #[inline(always)]
    fn zip_bytes(self, a: V) -> [V; 2] {
        [
            self.avx2._mm256_unpacklo_epi8(a, self.zero()),
            self.avx2._mm256_unpackhi_epi8(a, self.zero()),
        ]
    }

    #[inline(always)]
    fn toward_zero16(self, a: V, step: V) -> V {
        self.sub16(a, self.avx2._mm256_sign_epi16(step, a))
    }

    #[inline(always)]
    fn zip16(self, low: V, high: V) -> [V; 2] {
        [self.avx2._mm256_unpacklo_epi16(low, high), self.avx2._mm256_unpackhi_epi16(low, high)]
    }

    #[inline(always)]
    fn unzip16(self, [a, b]: [V; 2]) -> [V; 2] {
        let order: V = cast([[0u8, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15]; 2]);
        // SAFETY: the token proves that the processor has AVX2.
        let (a, b) = unsafe { (shuffle_bytes(a, order), shuffle_bytes(b, order)) };
        [self.avx2._mm256_unpacklo_epi64(a, b), self.avx2._mm256_unpackhi_epi64(a, b)]
    }

    #[inline(always)]
    fn add32(self, a: V, b: V) -> V {
        self.avx2._mm256_add_epi32(a, b)
    }

    #[inline(always)]
    fn sub32(self, a: V, b: V) -> V {
        self.avx2._mm256_sub_epi32(a, b)
    }

    #[inline(always)]
    fn mul_low32(self, a: V, b: V) -> V {
        self.avx2._mm256_mullo_epi32(a, b)
    }

    #[inline(always)]
    fn min32(self, a: V, b: V) -> V {
        self.avx2._mm256_min_epu32(a, b)
    }

    #[inline(always)]
    fn add64(self, a: V, b: V) -> V {
        self.avx2._mm256_add_epi64(a, b)
    }

    #[inline(always)]
    fn sub64(self, a: V, b: V) -> V {
        self.avx2._mm256_sub_epi64(a, b)
    }

    #[inline(always)]
    fn mul_even(self, a: V, b: V) -> V {
        // SAFETY: the token proves that the processor has AVX2.
        unsafe { mul_even(a, b) }
    }

    #[inline(always)]
    fn mul_even_signed(self, a: V, b: V) -> V {
        self.avx2._mm256_mul_epi32(a, b)
    }

    #[inline(always)]
    fn dot_pairs16(self, a: V, b: V) -> V {
        self.avx2._mm256_madd_epi16(a, b)
    }

    #[inline(always)]
    fn less32(self, a: V, b: V) -> V {
        let sign = self.splat32(1 << 31);
        self.avx2._mm256_cmpgt_epi32(Lanes::xor(self, b, sign), Lanes::xor(self, a, sign))
    }

    #[inline(always)]
    fn shl32(self, a: V, bits: u32) -> V {
        self.avx2._mm256_sllv_epi32(a, self.splat32(bits))
    }

    #[inline(always)]
    fn shr32(self, a: V, bits: u32) -> V {
        self.avx2._mm256_srlv_epi32(a, self.splat32(bits))
    }

    #[inline(always)]
    fn less64(self, a: V, b: V) -> V {
        let sign = self.splat64(1 << 63);
        self.avx2._mm256_cmpgt_epi64(Lanes::xor(self, b, sign), Lanes::xor(self, a, sign))
    }

    #[inline(always)]
    fn shl64(self, a: V, bits: u32) -> V {
        self.avx2._mm256_sllv_epi64(a, self.splat64(bits.into()))
    }

    #[inline(always)]
    fn shr64(self, a: V, bits: u32) -> V {
        self.avx2._mm256_srlv_epi64(a, self.splat64(bits.into()))
    }

    #[inline(always)]
    fn reduce_once64(self, a: V, m: V) -> V {
        let less = cast(self.sub64(a, m));
        cast(self.avx._mm256_blendv_pd(less, cast(a), less))
    }

    #[inline(always)]
    fn mul_add_f64(self, a: V, b: V, c: V) -> V {
        cast(self.fma._mm256_fmadd_pd(cast(a), cast(b), cast(c)))
    }

    #[inline(always)]
    fn add_f64(self, a: V, b: V) -> V {
        cast(self.avx._mm256_add_pd(cast(a), cast(b)))
    }

    #[inline(always)]
    fn look_up(self, table: [u8; 16], nibbles: V) -> V {
        self.avx2._mm256_shuffle_epi8(self.avx2._mm256_broadcastsi128_si256(cast(table)), nibbles)
    }

    #[inline(always)]
    fn odd(self, a: V) -> V {
        self.avx2._mm256_shuffle_epi32::<0b11_11_01_01>(a)
    }

    #[inline(always)]
    fn low_halves(self, even: V, odd: V) -> V {
        let raised = self.avx2._mm256_shuffle_epi32::<0b10_10_00_00>(odd);
        self.avx2._mm256_blend_epi32::<0b1010_1010>(even, raised)
    }

    #[inline(always)]
    fn high_halves(self, even: V, odd: V) -> V {
        self.avx2._mm256_blend_epi32::<0b1010_1010>(self.odd(even), odd)
    }

    #[inline(always)]
    fn split64(self, a: V, b: V) -> [V; 2] {
        let [first, second] = interleave128(self, a, b);
        let (first, second) = (cast(first), cast(second));
        [
            cast(self.avx._mm256_shuffle_ps::<0b10_00_10_00>(first, second)),
            cast(self.avx._mm256_shuffle_ps::<0b11_01_11_01>(first, second)),
        ]
    }

    #[inline(always)]
    fn widen(self, words: &[u32]) -> V {
        self.avx2._mm256_cvtepu32_epi64(pod_read_unaligned(cast_slice(&words[..4])))
    }

    #[inline(always)]
    fn transpose32(self, rows: [V; 8]) -> [V; 8] {
        transpose_zipped(
            self,
            rows,
            #[inline(always)]
            |a, b| [self.avx2._mm256_unpacklo_epi32(a, b), self.avx2._mm256_unpackhi_epi32(a, b)],
        )
    }

    #[inline(always)]
    fn transpose64(self, [a, b, c, d]: [V; 4]) -> [V; 4] {
        let x = self.avx2;
        let even =
            interleave128(self, x._mm256_unpacklo_epi64(a, b), x._mm256_unpacklo_epi64(c, d));
        let odd = interleave128(self, x._mm256_unpackhi_epi64(a, b), x._mm256_unpackhi_epi64(c, d));
        [even[0], odd[0], even[1], odd[1]]
    }
}

/// The lower 128 bits of `a` and `b`, then their upper 128 bits.
#[inline(always)]
fn interleave128(s: V3, a: V, b: V) -> [V; 2] {
    [s.avx2._mm256_permute2x128_si256::<0x20>(a, b), s.avx2._mm256_permute2x128_si256::<0x31>(a, b)]
}

instructions!("avx2", ymm_reg);
