//! What the tokens of x86-64 need beyond `pulp`.

use super::Lanes;

/// A token that only `detect` makes, and the method that enables its features.
macro_rules! token {
    ($Token:ident: $($feature:tt),*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $Token(());

        impl $Token {
            #[inline]
            pub fn detect() -> Option<$Token> {
                ($(is_x86_feature_detected!($feature))&&*).then_some($Token(()))
            }

            #[inline(always)]
            fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                $crate::simd::token::present!(enabled(kernel))
            }
        }
    };
}

/// A call that needs no more than the features of `self`.
macro_rules! present {
    ($call:expr) => {
        // SAFETY: the token exists, so its features were detected.
        unsafe { $call }
    };
}

/// Defines functions on a type `V` that are one instruction each, which the compiler cannot rewrite.
///
/// It sees `mul_even` as a 64-bit product of masked lanes, and once it moves a mask out of a loop, it spends three
/// multiplications on that. Likewise it would widen a constant factor of a 16-bit product. It would merge
/// `shuffle_bytes` with the next shuffles, into twice as many.
macro_rules! instructions {
    ($feature:tt, $class:ident) => {
        instructions!($feature, $class: mul_even = "vpmuludq", mul_high16 = "vpmulhw");
        instructions!($feature, $class: mul_high_unsigned16 = "vpmulhuw", shuffle_bytes = "vpshufb");
    };
    ($feature:tt, $class:ident: $($name:ident = $mnemonic:literal),*) => {$(
        #[inline]
        #[target_feature(enable = $feature)]
        fn $name(a: V, b: V) -> V {
            let result;
            // SAFETY: the instruction is part of the feature, and touches only these registers.
            unsafe {
                std::arch::asm!(
                    concat!($mnemonic, " {}, {}, {}"),
                    lateout($class) result, in($class) a, in($class) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    )*};
}
pub(super) use {instructions, present, token};

/// [`Lanes::transpose32`], where `zip` interleaves the 32-bit lanes within each 128 bits.
#[inline(always)]
pub(super) fn transpose_zipped<S: Lanes>(
    s: S,
    rows: [S::Vector; 8],
    zip: impl Fn(S::Vector, S::Vector) -> [S::Vector; 2],
) -> [S::Vector; 8] {
    let (mut low, mut high) = ([rows[0]; 4], [rows[0]; 4]);
    for pair in 0..4 {
        [low[pair], high[pair]] = zip(rows[2 * pair], rows[2 * pair + 1]);
    }
    let (low, high) = (s.transpose64(low), s.transpose64(high));
    [low[0], low[1], high[0], high[1], low[2], low[3], high[2], high[3]]
}
