//! A 256-bit vector on every instruction set, so that each kernel is written once. A kernel that takes
//! its width from the token may be entered through [`dispatch_widest!`], and then gets 512 bits where there are.
//!
//! A kernel is generic over [`Lanes`], is marked `#[inline(always)]` down to its last helper, and
//! is entered through [`dispatch!`]. Code that is not inlined there loses the instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
pub(crate) mod carryless;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod token;

use std::ops::IndexMut;

pub(crate) use backend::Backend;
use bytemuck::Pod;
pub(crate) use portable::Portable;

#[cfg(target_endian = "big")]
compile_error!("the kernels assume that the low half of a word comes first");

/// Evaluates `$body` with `$s` bound to the backend's token.
macro_rules! with_token {
    ($backend:expr, |$s:ident| $body:expr) => {
        match $backend {
            $crate::simd::Backend::Portable($s) => $body,
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            $crate::simd::Backend::Native($s, _) => $body,
        }
    };
}

/// As [`with_token!`], with the token's instructions enabled.
macro_rules! dispatch {
    ($backend:expr, |$s:ident| $body:expr) => {
        $crate::simd::with_token!($backend, |$s| $crate::simd::enter!($s, $body))
    };
}

/// As [`with_token!`], for the backend's widest vectors.
macro_rules! with_widest {
    ($backend:expr, |$s:ident| $body:expr) => {
        match $backend.doubled() {
            Some($s) => $body,
            None => $crate::simd::with_token!($backend, |$s| $body),
        }
    };
}

/// As [`dispatch!`], for the backend's widest vectors.
macro_rules! dispatch_widest {
    ($backend:expr, |$s:ident| $body:expr) => {
        $crate::simd::with_widest!($backend, |$s| $crate::simd::enter!($s, $body))
    };
}

/// Runs `$body` as a function of its own, with the instructions of the token `$s` enabled.
macro_rules! enter {
    ($s:expr, $body:expr) => {
        $crate::simd::Lanes::vectorize(
            $s,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use {dispatch, dispatch_widest, enter, with_token, with_widest};

/// One part of a vector.
pub(crate) type Part<S> = <<S as Lanes>::Single as Lanes>::Vector;

/// Operations on a vector seen as lanes of 16, 32 or 64 bits. Integer arithmetic wraps.
/// The *even* 32-bit lanes are the low halves of the 64-bit lanes.
///
/// A vector is made of *parts* of 256 bits. Shuffles treat each by itself, unless they say otherwise.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Vector: Pod;
    /// The vectors of a cache line.
    type Line: Pod + IndexMut<usize, Output = Self::Vector>;
    /// The token whose vectors have one part.
    type Single: Lanes;

    const PARTS: usize = size_of::<Self::Vector>() / 32;
    const PER_LINE: usize = 2 / Self::PARTS;

    fn single(self) -> Self::Single;
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn splat32(self, value: u32) -> Self::Vector;
    fn splat64(self, value: u64) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn add16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_low16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The high halves of the signed products.
    fn mul_high16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_high_unsigned16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a` − `b`, plus `m` where that borrows.
    fn sub_modulo16(self, a: Self::Vector, b: Self::Vector, m: Self::Vector) -> Self::Vector;
    /// `a` less `step` where it is positive, and plus `step` where it is negative. Zero may become −`step`.
    fn toward_zero16(self, a: Self::Vector, step: Self::Vector) -> Self::Vector;
    /// 32-bit lanes with these low and high halves: first those of lanes 0–3 and 8–11, then the others.
    fn zip16(self, low: Self::Vector, high: Self::Vector) -> [Self::Vector; 2];
    /// The inverse of `zip16`.
    fn unzip16(self, pairs: [Self::Vector; 2]) -> [Self::Vector; 2];

    fn add32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_low32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones where `a < b`, unsigned.
    fn less32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shl32(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shr32(self, a: Self::Vector, bits: u32) -> Self::Vector;

    fn add64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones where `a < b`, unsigned.
    fn less64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a` modulo `m`, for `a` < 2`m` ≤ 2⁶⁴; modulo 0 it stays.
    fn reduce_once64(self, a: Self::Vector, m: Self::Vector) -> Self::Vector;
    fn shl64(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shr64(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// The 64-bit products of the even lanes, unsigned.
    fn mul_even(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The 64-bit products of the even lanes, signed.
    fn mul_even_signed(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each 32-bit lane, the sum of the products of its two signed 16-bit halves.
    fn dot_pairs16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a·b + c` on doubles, rounded once or twice.
    fn mul_add_f64(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    fn add_f64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Each byte of `nibbles`, which is below 16, replaced by that byte of `table`.
    fn look_up(self, table: [u8; 16], nibbles: Self::Vector) -> Self::Vector;

    /// Each odd lane copied over the even lane below it.
    fn odd(self, a: Self::Vector) -> Self::Vector;
    /// The low halves of `even` in the even lanes, and those of `odd` in the odd lanes.
    fn low_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector;
    /// The high halves of `even` in the even lanes, and those of `odd` in the odd lanes.
    fn high_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector;
    /// The low halves and the high halves of all 64-bit lanes of `a` and then of `b`, in order.
    fn split64(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The first of `words`, in 64-bit lanes.
    fn widen(self, words: &[u32]) -> Self::Vector;
    fn transpose32(self, rows: [Self::Vector; 8]) -> [Self::Vector; 8];
    fn transpose64(self, rows: [Self::Vector; 4]) -> [Self::Vector; 4];

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat32(0)
    }

    /// The words `T` in a vector.
    #[inline(always)]
    fn lanes<T>(self) -> usize {
        size_of::<Self::Vector>() / size_of::<T>()
    }

    /// The vector whose parts are the first of these.
    #[inline(always)]
    fn join(self, parts: [Part<Self>; 2]) -> Self::Vector {
        bytemuck::cast_slice(&parts)[0]
    }

    #[inline(always)]
    fn part(self, a: Self::Vector, index: usize) -> Part<Self> {
        bytemuck::cast_slice(&[a])[index]
    }

    /// A hint that this address will be read soon. It need not be valid.
    #[inline(always)]
    fn prefetch<T>(self, _: *const T) {}

    /// The same for `count` words from there on.
    #[inline(always)]
    fn prefetch_run<T>(self, start: *const T, count: usize) {
        for line in 0..(count * size_of::<T>()).div_ceil(64) {
            self.prefetch(start.wrapping_byte_add(64 * line));
        }
    }

    /// The first vector of `words`, at any alignment.
    #[inline(always)]
    fn load<T: Pod>(self, words: &[T]) -> Self::Vector {
        let words = &words[..self.lanes::<T>()];
        // SAFETY: `words` spans a vector, for which any bits are valid.
        unsafe { words.as_ptr().cast::<Self::Vector>().read_unaligned() }
    }

    #[inline(always)]
    fn store<T: Pod>(self, words: &mut [T], value: Self::Vector) {
        let words = &mut words[..self.lanes::<T>()];
        // SAFETY: `words` spans a vector, and any bits are a valid `T`.
        unsafe { words.as_mut_ptr().cast::<Self::Vector>().write_unaligned(value) }
    }

    /// As `load`, with the parts `stride` words apart.
    #[inline(always)]
    fn load_apart<T: Pod>(self, words: &[T], stride: usize) -> Self::Vector {
        let s = self.single();
        self.join([s.load(words), s.load(&words[(Self::PARTS - 1) * stride..])])
    }

    #[inline(always)]
    fn store_apart<T: Pod>(self, words: &mut [T], stride: usize, value: Self::Vector) {
        for index in 0..Self::PARTS {
            self.single().store(&mut words[index * stride..], self.part(value, index));
        }
    }

    /// As `load`, with zeros past the end of a short slice.
    #[inline(always)]
    fn load_padded<T: Pod>(self, words: &[T]) -> Self::Vector {
        if size_of_val(words) >= 32 {
            return self.load(words);
        }
        let mut padded = [T::zeroed(); 8];
        for lane in 0..32 / size_of::<T>() - 1 {
            if let Some(&word) = words.get(lane) {
                padded[lane] = word;
            }
        }
        self.load(&padded)
    }

    /// As `store`, dropping the lanes that a short slice has no room for.
    #[inline(always)]
    fn store_clipped<T: Pod>(self, words: &mut [T], value: Self::Vector) {
        if size_of_val(words) >= 32 {
            return self.store(words, value);
        }
        let mut lanes = [T::zeroed(); 8];
        self.store(&mut lanes, value);
        for lane in 0..32 / size_of::<T>() - 1 {
            if let Some(word) = words.get_mut(lane) {
                *word = lanes[lane];
            }
        }
    }

    /// The `zip16` of the low and the high bytes of the 16-bit lanes.
    #[inline(always)]
    fn zip_bytes(self, a: Self::Vector) -> [Self::Vector; 2] {
        let mask = self.splat32(0x00ff_00ff);
        self.zip16(self.and(a, mask), self.and(self.shr32(a, 8), mask))
    }

    #[inline(always)]
    fn add_dot_pairs16(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add32(sum, self.dot_pairs16(a, b))
    }

    #[inline(always)]
    fn mul_high32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.high_halves(self.mul_even(a, b), self.mul_even(self.odd(a), self.odd(b)))
    }

    #[inline(always)]
    fn mul_low64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let cross = self.add64(self.mul_even(self.odd(a), b), self.mul_even(a, self.odd(b)));
        self.add64(self.mul_even(a, b), self.shl64(cross, 32))
    }

    #[inline(always)]
    fn mul_high64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let (a_high, b_high) = (self.odd(a), self.odd(b));
        // Neither sum overflows: (2³² − 1)² + 2³² − 1 < 2⁶⁴.
        let first = self.add64(self.mul_even(a_high, b), self.shr64(self.mul_even(a, b), 32));
        let first_low = self.and(first, self.splat64(u32::MAX.into()));
        let second = self.add64(self.mul_even(a, b_high), first_low);
        let carries = self.add64(self.shr64(first, 32), self.shr64(second, 32));
        self.add64(self.mul_even(a_high, b_high), carries)
    }
}
