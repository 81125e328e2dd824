//! The lanes as plain arrays: the fallback for any processor, and the definition of each operation.

use bytemuck::cast;

use super::Lanes;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

type V = [u32; 8];

/// The order of `zip16`, which is its own inverse.
const ZIPPED: [usize; 16] = [0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12, 13, 14, 15];

#[inline(always)]
fn map16(a: V, b: V, op: impl Fn(i16, i16) -> i16) -> V {
    let (mut a, b): ([i16; 16], [i16; 16]) = (cast(a), cast(b));
    for lane in 0..16 {
        a[lane] = op(a[lane], b[lane]);
    }
    cast(a)
}

#[inline(always)]
fn zip32(mut a: V, b: V, op: impl Fn(u32, u32) -> u32) -> V {
    for lane in 0..8 {
        a[lane] = op(a[lane], b[lane]);
    }
    a
}

#[inline(always)]
fn zip64(a: V, b: V, op: impl Fn(u64, u64) -> u64) -> V {
    let (a, b): ([u64; 4], [u64; 4]) = (cast(a), cast(b));
    cast([op(a[0], b[0]), op(a[1], b[1]), op(a[2], b[2]), op(a[3], b[3])])
}

#[inline(always)]
fn transpose<T: Copy, const N: usize>(rows: [[T; N]; N]) -> [[T; N]; N] {
    std::array::from_fn(|i| std::array::from_fn(|j| rows[j][i]))
}

impl Lanes for Portable {
    type Vector = V;
    type Line = [V; 2];
    type Single = Self;

    #[inline(always)]
    fn single(self) -> Self {
        self
    }

    #[inline(never)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> V {
        [value; 8]
    }

    #[inline(always)]
    fn splat64(self, value: u64) -> V {
        cast([value; 4])
    }

    #[inline(always)]
    fn and(self, a: V, b: V) -> V {
        zip32(a, b, |a, b| a & b)
    }

    #[inline(always)]
    fn xor(self, a: V, b: V) -> V {
        zip32(a, b, |a, b| a ^ b)
    }

    #[inline(always)]
    fn add16(self, a: V, b: V) -> V {
        map16(a, b, i16::wrapping_add)
    }

    #[inline(always)]
    fn sub16(self, a: V, b: V) -> V {
        map16(a, b, i16::wrapping_sub)
    }

    #[inline(always)]
    fn mul_low16(self, a: V, b: V) -> V {
        map16(a, b, i16::wrapping_mul)
    }

    #[inline(always)]
    fn mul_high16(self, a: V, b: V) -> V {
        map16(a, b, |a, b| ((i32::from(a) * i32::from(b)) >> 16) as i16)
    }

    #[inline(always)]
    fn mul_high_unsigned16(self, a: V, b: V) -> V {
        map16(a, b, |a, b| ((u32::from(a as u16) * u32::from(b as u16)) >> 16) as i16)
    }

    #[inline(always)]
    fn sub_modulo16(self, a: V, b: V, m: V) -> V {
        let borrows = map16(a, b, |a, b| -i16::from((a as u16) < b as u16));
        self.add16(self.sub16(a, b), self.and(borrows, m))
    }

    #[inline(always)]
    fn toward_zero16(self, a: V, step: V) -> V {
        map16(a, step, |a, step| a.wrapping_sub(step.wrapping_mul(a.signum())))
    }

    #[inline]
    fn zip16(self, low: V, high: V) -> [V; 2] {
        let [low, high]: [[u16; 16]; 2] = cast([low, high]);
        cast(ZIPPED.map(|lane| [low[lane], high[lane]]))
    }

    #[inline]
    fn unzip16(self, [a, b]: [V; 2]) -> [V; 2] {
        let pairs: [[u16; 2]; 16] = cast([a, b]);
        cast([ZIPPED.map(|lane| pairs[lane][0]), ZIPPED.map(|lane| pairs[lane][1])])
    }

    #[inline(always)]
    fn add32(self, a: V, b: V) -> V {
        zip32(a, b, u32::wrapping_add)
    }

    #[inline(always)]
    fn sub32(self, a: V, b: V) -> V {
        zip32(a, b, u32::wrapping_sub)
    }

    #[inline(always)]
    fn mul_low32(self, a: V, b: V) -> V {
        zip32(a, b, u32::wrapping_mul)
    }

    #[inline(always)]
    fn mul_high32(self, a: V, b: V) -> V {
        zip32(a, b, |a, b| ((u64::from(a) * u64::from(b)) >> 32) as u32)
    }

    #[inline(always)]
    fn min32(self, a: V, b: V) -> V {
        zip32(a, b, u32::min)
    }

    #[inline(always)]
    fn less32(self, a: V, b: V) -> V {
        zip32(a, b, |a, b| u32::from(a < b).wrapping_neg())
    }

    #[inline(always)]
    fn add64(self, a: V, b: V) -> V {
        zip64(a, b, u64::wrapping_add)
    }

    #[inline(always)]
    fn sub64(self, a: V, b: V) -> V {
        zip64(a, b, u64::wrapping_sub)
    }

    #[inline(always)]
    fn mul_low64(self, a: V, b: V) -> V {
        zip64(a, b, u64::wrapping_mul)
    }

    #[inline(always)]
    fn mul_high64(self, a: V, b: V) -> V {
        zip64(a, b, |a, b| ((u128::from(a) * u128::from(b)) >> 64) as u64)
    }

    #[inline(always)]
    fn less64(self, a: V, b: V) -> V {
        zip64(a, b, |a, b| u64::from(a < b).wrapping_neg())
    }

    #[inline(always)]
    fn mul_even(self, a: V, b: V) -> V {
        zip64(a, b, |a, b| u64::from(a as u32) * u64::from(b as u32))
    }

    #[inline(always)]
    fn mul_even_signed(self, a: V, b: V) -> V {
        zip64(a, b, |a, b| (i64::from(a as i32) * i64::from(b as i32)) as u64)
    }

    #[inline(always)]
    fn add_f64(self, a: V, b: V) -> V {
        zip64(a, b, |a, b| (f64::from_bits(a) + f64::from_bits(b)).to_bits())
    }

    #[inline(always)]
    fn shl32(self, a: V, bits: u32) -> V {
        zip32(a, a, |a, _| a << bits)
    }

    #[inline(always)]
    fn shr32(self, a: V, bits: u32) -> V {
        zip32(a, a, |a, _| a >> bits)
    }

    #[inline(always)]
    fn shl64(self, a: V, bits: u32) -> V {
        zip64(a, a, |a, _| a << bits)
    }

    #[inline(always)]
    fn shr64(self, a: V, bits: u32) -> V {
        zip64(a, a, |a, _| a >> bits)
    }

    #[inline(always)]
    fn reduce_once64(self, a: V, m: V) -> V {
        zip64(a, m, |a, m| {
            let less = a.wrapping_sub(m);
            std::hint::select_unpredictable((less as i64) < 0, a, less)
        })
    }

    #[inline(always)]
    fn dot_pairs16(self, a: V, b: V) -> V {
        let product = |a: u32, b: u32| (i32::from(a as i16) * i32::from(b as i16)) as u32;
        zip32(a, b, |a, b| product(a, b).wrapping_add(product(a >> 16, b >> 16)))
    }

    #[inline(always)]
    fn mul_add_f64(self, a: V, b: V, c: V) -> V {
        self.add_f64(zip64(a, b, |a, b| (f64::from_bits(a) * f64::from_bits(b)).to_bits()), c)
    }

    #[inline(never)]
    fn look_up(self, table: [u8; 16], nibbles: V) -> V {
        cast(cast::<V, [u8; 32]>(nibbles).map(|nibble| table[usize::from(nibble & 15)]))
    }

    #[inline(always)]
    fn odd(self, a: V) -> V {
        self.high_halves(a, a)
    }

    #[inline(always)]
    fn low_halves(self, even: V, odd: V) -> V {
        [even[0], odd[0], even[2], odd[2], even[4], odd[4], even[6], odd[6]]
    }

    #[inline(always)]
    fn high_halves(self, even: V, odd: V) -> V {
        [even[1], odd[1], even[3], odd[3], even[5], odd[5], even[7], odd[7]]
    }

    #[inline(always)]
    fn split64(self, a: V, b: V) -> [V; 2] {
        [
            [a[0], a[2], a[4], a[6], b[0], b[2], b[4], b[6]],
            [a[1], a[3], a[5], a[7], b[1], b[3], b[5], b[7]],
        ]
    }

    #[inline(always)]
    fn widen(self, words: &[u32]) -> V {
        cast([0, 1, 2, 3].map(|lane| u64::from(words[lane])))
    }

    #[inline(always)]
    fn transpose32(self, rows: [V; 8]) -> [V; 8] {
        transpose(rows)
    }

    #[inline(always)]
    fn transpose64(self, rows: [V; 4]) -> [V; 4] {
        cast(transpose::<u64, 4>(cast(rows)))
    }
}
