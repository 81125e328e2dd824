//! Carry-less products from integer ones.

use super::halves::Half;
use crate::simd::Portable;

/// Every fourth bit.
const SPARSE: u64 = u64::MAX / 15;

/// With a bit in every fourth place and at most 15 in one factor, no sum of an integer product
/// carries into the next such place.
#[inline(never)]
fn multiply(a: u64, b: u64) -> u128 {
    let sparse = u128::from(SPARSE) << 64 | u128::from(SPARSE);
    let part = |word: u64, place: usize| u128::from(word & SPARSE << (place % 4));
    (0..4).fold(0, |product, place| {
        let sum = (0..4).fold(0, |sum, i| sum ^ (part(a & !15, i) * part(b, 4 + place - i)));
        // The four bits that were left out multiply without any carry.
        product ^ sum & sparse << place ^ (u128::from(a & 15) * part(b, place))
    })
}

impl Half for Portable {
    type Register = [u64; 2];

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[inline(always)]
    fn xor(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    #[inline(always)]
    fn shl(self, a: [u64; 2], bits: u32) -> [u64; 2] {
        [a[0] << bits, a[1] << bits]
    }

    #[inline(always)]
    fn shr(self, a: [u64; 2], bits: u32) -> [u64; 2] {
        [a[0] >> bits, a[1] >> bits]
    }

    #[inline(always)]
    fn zip(self, a: [u64; 2], b: [u64; 2]) -> [[u64; 2]; 2] {
        [[a[0], b[0]], [a[1], b[1]]]
    }

    #[inline(always)]
    fn mul<const I: usize, const J: usize>(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        bytemuck::cast(multiply(a[I], b[J]))
    }
}
