//! Vectors as two registers of 128 bits.

use bytemuck::{Pod, cast};

use super::Carryless;

/// The operations of [`Carryless`] on one half.
pub(crate) trait Half: Copy + Send + Sync + 'static {
    type Register: Pod + Send + Sync;

    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;
    fn xor(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn shl(self, a: Self::Register, bits: u32) -> Self::Register;
    fn shr(self, a: Self::Register, bits: u32) -> Self::Register;
    fn zip(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];
    /// Word `I` of `a` times word `J` of `b`.
    fn mul<const I: usize, const J: usize>(
        self,
        a: Self::Register,
        b: Self::Register,
    ) -> Self::Register;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Halves<H>(pub H);

impl<H: Half> Carryless for Halves<H> {
    type Vector = [H::Register; 2];

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.vectorize(kernel)
    }

    #[inline(always)]
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.0.xor(a[0], b[0]), self.0.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn shl(self, a: Self::Vector, bits: u32) -> Self::Vector {
        [self.0.shl(a[0], bits), self.0.shl(a[1], bits)]
    }

    #[inline(always)]
    fn shr(self, a: Self::Vector, bits: u32) -> Self::Vector {
        [self.0.shr(a[0], bits), self.0.shr(a[1], bits)]
    }

    #[inline(always)]
    fn zip_words(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        self.zip_halves(self.0.zip(a[0], b[0]), self.0.zip(a[1], b[1]))
    }

    #[inline(always)]
    fn zip_halves(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [[a[0], b[0]], [a[1], b[1]]]
    }

    #[inline(always)]
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.0.mul::<0, 0>(a[0], b[0]), self.0.mul::<0, 0>(a[1], b[1])]
    }

    #[inline(always)]
    fn mul_high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.0.mul::<1, 1>(a[0], b[0]), self.0.mul::<1, 1>(a[1], b[1])]
    }

    #[inline(always)]
    fn mul_within(self, a: Self::Vector) -> Self::Vector {
        [self.0.mul::<0, 1>(a[0], a[0]), self.0.mul::<0, 1>(a[1], a[1])]
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> u128 {
        cast(self.0.mul::<0, 0>(cast([a, 0]), cast([b, 0])))
    }
}
