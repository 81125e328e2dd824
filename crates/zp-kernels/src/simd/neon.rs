//! The lanes on NEON: a vector is a pair of registers.

use std::arch::aarch64::{uint32x4_t, vqtbl1q_u8};

use bytemuck::cast;
use pulp::aarch64::Neon;

use super::Lanes;

type V = [uint32x4_t; 2];

/// Applies an intrinsic to both registers of its operands.
macro_rules! both {
    ($s:ident.$intrinsic:ident($($operand:expr),*)) => {
        [cast($s.neon.$intrinsic($(cast($operand[0])),*)), cast($s.neon.$intrinsic($(cast($operand[1])),*))]
    };
}

impl Lanes for Neon {
    type Vector = V;
    type Line = [V; 2];
    type Single = Self;

    #[inline(always)]
    fn single(self) -> Self {
        self
    }

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        Neon::vectorize(self, kernel)
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> V {
        cast([value; 8])
    }

    #[inline(always)]
    fn splat64(self, value: u64) -> V {
        cast([value; 4])
    }

    #[inline(always)]
    fn and(self, a: V, b: V) -> V {
        both!(self.vandq_u32(a, b))
    }

    #[inline(always)]
    fn xor(self, a: V, b: V) -> V {
        both!(self.veorq_u32(a, b))
    }

    #[inline(always)]
    fn add16(self, a: V, b: V) -> V {
        both!(self.vaddq_u16(a, b))
    }

    #[inline(always)]
    fn sub16(self, a: V, b: V) -> V {
        both!(self.vsubq_u16(a, b))
    }

    #[inline(always)]
    fn mul_low16(self, a: V, b: V) -> V {
        both!(self.vmulq_u16(a, b))
    }

    #[inline(always)]
    fn mul_high16(self, a: V, b: V) -> V {
        let [first, second] = products16(self, a, b);
        both!(self.vuzp2q_u16([first[0], second[0]], [first[1], second[1]]))
    }

    #[inline(always)]
    fn mul_high_unsigned16(self, a: V, b: V) -> V {
        let [a_signs, b_signs]: [V; 2] =
            [both!(self.vcltq_s16(a, self.zero())), both!(self.vcltq_s16(b, self.zero()))];
        self.add16(self.mul_high16(a, b), self.add16(self.and(a_signs, b), self.and(b_signs, a)))
    }

    #[inline(always)]
    fn sub_modulo16(self, a: V, b: V, m: V) -> V {
        self.add16(self.sub16(a, b), self.and(both!(self.vcltq_u16(a, b)), m))
    }

    #[inline(always)]
    fn toward_zero16(self, a: V, step: V) -> V {
        let negative: V = both!(self.vcltq_s16(a, self.zero()));
        self.add16(self.sub16(a, step), self.and(negative, self.add16(step, step)))
    }

    #[inline(always)]
    fn zip16(self, low: V, high: V) -> [V; 2] {
        [both!(self.vzip1q_u16(low, high)), both!(self.vzip2q_u16(low, high))]
    }

    #[inline(always)]
    fn unzip16(self, [a, b]: [V; 2]) -> [V; 2] {
        [both!(self.vuzp1q_u16(a, b)), both!(self.vuzp2q_u16(a, b))]
    }

    #[inline(always)]
    fn add32(self, a: V, b: V) -> V {
        both!(self.vaddq_u32(a, b))
    }

    #[inline(always)]
    fn sub32(self, a: V, b: V) -> V {
        both!(self.vsubq_u32(a, b))
    }

    #[inline(always)]
    fn mul_low32(self, a: V, b: V) -> V {
        both!(self.vmulq_u32(a, b))
    }

    #[inline(always)]
    fn min32(self, a: V, b: V) -> V {
        both!(self.vminq_u32(a, b))
    }

    #[inline(always)]
    fn less32(self, a: V, b: V) -> V {
        both!(self.vcltq_u32(a, b))
    }

    #[inline(always)]
    fn add64(self, a: V, b: V) -> V {
        both!(self.vaddq_u64(a, b))
    }

    #[inline(always)]
    fn sub64(self, a: V, b: V) -> V {
        both!(self.vsubq_u64(a, b))
    }

    #[inline(always)]
    fn less64(self, a: V, b: V) -> V {
        both!(self.vcltq_u64(a, b))
    }

    #[inline(always)]
    fn add_f64(self, a: V, b: V) -> V {
        both!(self.vaddq_f64(a, b))
    }

    #[inline(always)]
    fn shl32(self, a: V, bits: u32) -> V {
        both!(self.vshlq_u32(a, self.splat32(bits)))
    }

    #[inline(always)]
    fn shr32(self, a: V, bits: u32) -> V {
        both!(self.vshlq_u32(a, self.splat32(bits.wrapping_neg())))
    }

    #[inline(always)]
    fn shl64(self, a: V, bits: u32) -> V {
        both!(self.vshlq_u64(a, self.splat64(u64::from(bits))))
    }

    #[inline(always)]
    fn shr64(self, a: V, bits: u32) -> V {
        both!(self.vshlq_u64(a, self.splat64(u64::from(bits).wrapping_neg())))
    }

    #[inline(always)]
    fn reduce_once64(self, other: V, m: V) -> V {
        let a = self.sub64(other, m);
        let negative: V = both!(self.vcltq_s64(a, self.zero()));
        both!(self.vbslq_u32(negative, other, a))
    }

    #[inline(always)]
    fn mul_even(self, a: V, b: V) -> V {
        let (a, b) = (even_lanes(self, a), even_lanes(self, b));
        both!(self.vmull_u32(a, b))
    }

    #[inline(always)]
    fn mul_even_signed(self, a: V, b: V) -> V {
        let (a, b) = (even_lanes(self, a), even_lanes(self, b));
        both!(self.vmull_s32(a, b))
    }

    #[inline(always)]
    fn mul_high32(self, a: V, b: V) -> V {
        let (a, b): ([[u64; 2]; 2], [[u64; 2]; 2]) = (cast(a), cast(b));
        let first: V = both!(self.vmull_u32(a[0], b[0]));
        let second: V = both!(self.vmull_u32(a[1], b[1]));
        self.split64(first, second)[1]
    }

    #[inline(always)]
    fn dot_pairs16(self, a: V, b: V) -> V {
        let [first, second] = products16(self, a, b);
        both!(self.vpaddq_s32([first[0], second[0]], [first[1], second[1]]))
    }

    #[inline(always)]
    fn mul_add_f64(self, a: V, b: V, c: V) -> V {
        both!(self.vfmaq_f64(c, a, b))
    }

    #[inline(always)]
    fn look_up(self, table: [u8; 16], nibbles: V) -> V {
        // SAFETY: the token proves that the processor has NEON.
        nibbles.map(|half| cast(unsafe { vqtbl1q_u8(cast(table), cast(half)) }))
    }

    #[inline(always)]
    fn odd(self, a: V) -> V {
        self.high_halves(a, a)
    }

    #[inline(always)]
    fn low_halves(self, even: V, odd: V) -> V {
        both!(self.vtrn1q_u32(even, odd))
    }

    #[inline(always)]
    fn high_halves(self, even: V, odd: V) -> V {
        both!(self.vtrn2q_u32(even, odd))
    }

    #[inline(always)]
    fn split64(self, a: V, b: V) -> [V; 2] {
        let (first, second) = ([a[0], b[0]], [a[1], b[1]]);
        [both!(self.vuzp1q_u32(first, second)), both!(self.vuzp2q_u32(first, second))]
    }

    #[inline(always)]
    fn widen(self, words: &[u32]) -> V {
        let halves: [u64; 2] = cast([words[0], words[1], words[2], words[3]]);
        both!(self.vmovl_u32(halves))
    }

    #[inline(always)]
    fn transpose32(self, rows: [V; 8]) -> [V; 8] {
        let (mut even, mut odd) = ([rows[0]; 4], [rows[0]; 4]);
        for pair in 0..4 {
            even[pair] = self.low_halves(rows[2 * pair], rows[2 * pair + 1]);
            odd[pair] = self.high_halves(rows[2 * pair], rows[2 * pair + 1]);
        }
        let (even, odd) = (self.transpose64(even), self.transpose64(odd));
        [even[0], odd[0], even[1], odd[1], even[2], odd[2], even[3], odd[3]]
    }

    #[inline(always)]
    fn transpose64(self, [a, b, c, d]: [V; 4]) -> [V; 4] {
        [
            both!(self.vzip1q_u64([a[0], c[0]], [b[0], d[0]])),
            both!(self.vzip2q_u64([a[0], c[0]], [b[0], d[0]])),
            both!(self.vzip1q_u64([a[1], c[1]], [b[1], d[1]])),
            both!(self.vzip2q_u64([a[1], c[1]], [b[1], d[1]])),
        ]
    }
}

/// The four even lanes, as two half-registers.
#[inline(always)]
fn even_lanes(s: Neon, a: V) -> [u64; 2] {
    cast(s.neon.vuzp1q_u32(a[0], a[1]))
}

/// The whole signed products of the 16-bit lanes of each register.
#[inline(always)]
fn products16(s: Neon, a: V, b: V) -> [V; 2] {
    let (a, b): ([[u64; 2]; 2], [[u64; 2]; 2]) = (cast(a), cast(b));
    [both!(s.vmull_s16(a[0], b[0])), both!(s.vmull_s16(a[1], b[1]))]
}
