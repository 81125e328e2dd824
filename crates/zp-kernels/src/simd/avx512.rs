//! The lanes on AVX-512: a vector of two parts.

use std::arch::asm;
use std::arch::x86_64::*;
use std::hint::black_box;
use std::mem::MaybeUninit;

use bytemuck::{Pod, cast, cast_slice, pod_read_unaligned};
use pulp::x86::V3;

use super::Lanes;
use super::token::{instructions, present, token, transpose_zipped};

type V = __m512i;

// No kernel needs VBMI2. It rules out the first processors with AVX-512, which lower their clock for it.
token!(Avx512: "avx2", "fma", "bmi1", "bmi2", "lzcnt", "popcnt", "avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vnni", "avx512vbmi2");

/// Methods of two vectors that are one intrinsic each.
macro_rules! binary {
    ($($name:ident = $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $name(self, a: V, b: V) -> V {
            present!($intrinsic(a, b))
        }
    )*};
}

/// The same for shifts.
macro_rules! shifts {
    ($($name:ident = $intrinsic:ident($splat:ident)),*) => {$(
        #[inline(always)]
        fn $name(self, a: V, bits: u32) -> V {
            present!($intrinsic(a, self.$splat(bits.into())))
        }
    )*};
}

impl Lanes for Avx512 {
    type Vector = V;
    type Line = [V; 1];
    type Single = V3;

    #[inline(always)]
    fn single(self) -> V3 {
        present!(V3::new_unchecked())
    }

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.enter(
            #[inline(always)]
            || {
                // This aligns the spills, as on AVX2.
                black_box(&MaybeUninit::<V>::uninit());
                kernel()
            },
        )
    }

    binary! {
        and = _mm512_and_si512, xor = _mm512_xor_si512,
        add16 = _mm512_add_epi16, sub16 = _mm512_sub_epi16, mul_low16 = _mm512_mullo_epi16, mul_high16 = mul_high16,
        mul_high_unsigned16 = mul_high_unsigned16,
        add32 = _mm512_add_epi32, sub32 = _mm512_sub_epi32, mul_low32 = _mm512_mullo_epi32, min32 = _mm512_min_epu32,
        add64 = _mm512_add_epi64, sub64 = _mm512_sub_epi64, mul_low64 = _mm512_mullo_epi64,
        mul_even = mul_even, mul_even_signed = mul_even_signed, dot_pairs16 = _mm512_madd_epi16
    }

    shifts! {
        shl32 = _mm512_sllv_epi32(splat32), shr32 = _mm512_srlv_epi32(splat32),
        shl64 = _mm512_sllv_epi64(splat64), shr64 = _mm512_srlv_epi64(splat64)
    }

    #[inline(always)]
    fn prefetch<T>(self, address: *const T) {
        self.single().prefetch(address);
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> V {
        present!(_mm512_set1_epi32(value as i32))
    }

    #[inline(always)]
    fn splat64(self, value: u64) -> V {
        present!(_mm512_set1_epi64(value as i64))
    }

    #[inline(always)]
    fn join(self, [low, high]: [__m256i; 2]) -> V {
        present!(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high))
    }

    #[inline(always)]
    fn part(self, a: V, index: usize) -> __m256i {
        present!(if index == 0 {
            _mm512_castsi512_si256(a)
        } else {
            _mm512_extracti64x4_epi64::<1>(a)
        })
    }

    #[inline(always)]
    fn load_padded<T: Pod>(self, words: &[T]) -> V {
        if size_of_val(words) >= 64 {
            return self.load(words);
        }
        // SAFETY: the token proves the feature, and the mask keeps the access within `words`.
        unsafe { _mm512_maskz_loadu_epi8((1 << size_of_val(words)) - 1, words.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store_clipped<T: Pod>(self, words: &mut [T], value: V) {
        if size_of_val(words) >= 64 {
            return self.store(words, value);
        }
        let mask = (1 << size_of_val(words)) - 1;
        // SAFETY: as in `load_padded`, and any bits are a valid `T`.
        unsafe { _mm512_mask_storeu_epi8(words.as_mut_ptr().cast(), mask, value) }
    }

    #[inline(always)]
    fn sub_modulo16(self, a: V, b: V, m: V) -> V {
        let difference = self.sub16(a, b);
        present!(_mm512_mask_add_epi16(difference, _mm512_cmplt_epu16_mask(a, b), difference, m))
    }

    #[inline(always)]
    fn zip_bytes(self, a: V) -> [V; 2] {
        present!([_mm512_unpacklo_epi8(a, self.zero()), _mm512_unpackhi_epi8(a, self.zero())])
    }

    #[inline(always)]
    fn toward_zero16(self, a: V, step: V) -> V {
        present!(_mm512_mask_add_epi16(self.sub16(a, step), _mm512_movepi16_mask(a), a, step))
    }

    #[inline(always)]
    fn zip16(self, low: V, high: V) -> [V; 2] {
        present!([_mm512_unpacklo_epi16(low, high), _mm512_unpackhi_epi16(low, high)])
    }

    #[inline(always)]
    fn unzip16(self, [a, b]: [V; 2]) -> [V; 2] {
        let order: V = cast([[0u8, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15]; 4]);
        let (a, b) = present!((shuffle_bytes(a, order), shuffle_bytes(b, order)));
        present!([_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)])
    }

    #[inline(always)]
    fn add_dot_pairs16(self, sum: V, a: V, b: V) -> V {
        present!(add_dot_pairs16(sum, a, b))
    }

    #[inline(always)]
    fn less32(self, a: V, b: V) -> V {
        present!(_mm512_movm_epi32(_mm512_cmplt_epu32_mask(a, b)))
    }

    #[inline(always)]
    fn less64(self, a: V, b: V) -> V {
        present!(_mm512_movm_epi64(_mm512_cmplt_epu64_mask(a, b)))
    }

    #[inline(always)]
    fn reduce_once64(self, a: V, m: V) -> V {
        present!(_mm512_min_epu64(a, self.sub64(a, m)))
    }

    #[inline(always)]
    fn mul_add_f64(self, a: V, b: V, c: V) -> V {
        cast(present!(_mm512_fmadd_pd(cast(a), cast(b), cast(c))))
    }

    #[inline(always)]
    fn add_f64(self, a: V, b: V) -> V {
        cast(present!(_mm512_add_pd(cast(a), cast(b))))
    }

    #[inline(always)]
    fn look_up(self, table: [u8; 16], nibbles: V) -> V {
        present!(_mm512_shuffle_epi8(cast([table; 4]), nibbles))
    }

    #[inline(always)]
    fn odd(self, a: V) -> V {
        present!(_mm512_shuffle_epi32::<0b11_11_01_01>(a))
    }

    #[inline(always)]
    fn low_halves(self, even: V, odd: V) -> V {
        present!(_mm512_mask_shuffle_epi32::<0b10_10_00_00>(even, 0xaaaa, odd))
    }

    #[inline(always)]
    fn high_halves(self, even: V, odd: V) -> V {
        present!(_mm512_mask_shuffle_epi32::<0b11_11_01_01>(odd, 0x5555, even))
    }

    #[inline(always)]
    fn split64(self, a: V, b: V) -> [V; 2] {
        let low: V = cast([0u32, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30]);
        let high = self.add32(low, self.splat32(1));
        present!([_mm512_permutex2var_epi32(a, low, b), _mm512_permutex2var_epi32(a, high, b)])
    }

    #[inline(always)]
    fn widen(self, words: &[u32]) -> V {
        present!(_mm512_cvtepu32_epi64(pod_read_unaligned(cast_slice(&words[..8]))))
    }

    #[inline(always)]
    fn transpose32(self, rows: [V; 8]) -> [V; 8] {
        transpose_zipped(
            self,
            rows,
            #[inline(always)]
            |a, b| present!([_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)]),
        )
    }

    #[inline(always)]
    fn transpose64(self, [a, b, c, d]: [V; 4]) -> [V; 4] {
        let (first, second): (V, V) =
            (cast([0u64, 1, 8, 9, 4, 5, 12, 13]), cast([2u64, 3, 10, 11, 6, 7, 14, 15]));
        present!({
            let (even_ab, even_cd) = (_mm512_unpacklo_epi64(a, b), _mm512_unpacklo_epi64(c, d));
            let (odd_ab, odd_cd) = (_mm512_unpackhi_epi64(a, b), _mm512_unpackhi_epi64(c, d));
            [
                _mm512_permutex2var_epi64(even_ab, first, even_cd),
                _mm512_permutex2var_epi64(odd_ab, first, odd_cd),
                _mm512_permutex2var_epi64(even_ab, second, even_cd),
                _mm512_permutex2var_epi64(odd_ab, second, odd_cd),
            ]
        })
    }
}

instructions!("avx512bw", zmm_reg);
instructions!("avx512bw", zmm_reg: mul_even_signed = "vpmuldq");

/// The compiler would split this into a product and a sum.
#[inline]
#[target_feature(enable = "avx512vnni")]
fn add_dot_pairs16(mut sum: V, a: V, b: V) -> V {
    // SAFETY: the instruction is part of the feature, and touches only these registers.
    unsafe {
        asm!(
            "vpdpwssd {}, {}, {}",
            inout(zmm_reg) sum, in(zmm_reg) a, in(zmm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sum
}
