//! A 256-bit vector on every instruction set, so that each kernel is written once.
//!
//! A kernel is generic over [`Lanes`], is marked `#[inline(always)]` down to its last helper, and
//! is entered through [`dispatch!`]. Code that is not inlined there loses the instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod backend;
pub(crate) mod carryless;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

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
            $crate::simd::Backend::Native($s) => $body,
        }
    };
}

/// As [`with_token!`], with the token's instructions enabled.
macro_rules! dispatch {
    ($backend:expr, |$s:ident| $body:expr) => {
        $crate::simd::with_token!($backend, |$s| $crate::simd::enter!($s, $body))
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
pub(crate) use {dispatch, enter, with_token};

/// Operations on a vector seen as lanes of 16, 32 or 64 bits. Integer arithmetic wraps.
/// The *even* 32-bit lanes are the low halves of the 64-bit lanes.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Vector: Pod;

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
    /// `a` times the sign of `b`, which is −1, 0 or 1.
    fn times_sign16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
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
    /// `other` where `a` has its top bit set, and `a` elsewhere.
    fn replace_negative64(self, a: Self::Vector, other: Self::Vector) -> Self::Vector;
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
    /// The low halves and the high halves of eight 64-bit lanes, in order.
    fn split64(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    fn widen(self, words: [u32; 4]) -> Self::Vector;
    fn transpose32(self, rows: [Self::Vector; 8]) -> [Self::Vector; 8];
    fn transpose64(self, rows: [Self::Vector; 4]) -> [Self::Vector; 4];

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat32(0)
    }

    /// A hint that this address will be read soon. It need not be valid.
    #[inline(always)]
    fn prefetch<T>(self, _: *const T) {}

    /// The first 32 bytes of `words`, at any alignment.
    #[inline(always)]
    fn load<T: Pod>(self, words: &[T]) -> Self::Vector {
        let words = &words[..32 / size_of::<T>()];
        // SAFETY: `words` spans the 32 bytes of a vector, for which any bits are valid.
        unsafe { words.as_ptr().cast::<Self::Vector>().read_unaligned() }
    }

    #[inline(always)]
    fn store<T: Pod>(self, words: &mut [T], value: Self::Vector) {
        let words = &mut words[..32 / size_of::<T>()];
        // SAFETY: `words` spans 32 bytes, and any bits are a valid `T`.
        unsafe { words.as_mut_ptr().cast::<Self::Vector>().write_unaligned(value) }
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
