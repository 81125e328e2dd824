//! The kernels for p > 2³²: Karatsuba on limbs, with 32×32→64 products.
//!
//! Each limb, and each sum of two limbs, is a *plane* that is multiplied on its own.

use std::ops::Range;

use bytemuck::cast_slice;

use super::blocked::{Kernel, Pair, Reader, accumulate, from_plane};
use crate::field::Field;
use crate::prime::vectors::limbs::{BIAS, Limbs};
use crate::prime::vectors::packed::Packed;
use crate::prime::vectors::word::Word;
use crate::simd::Lanes;
use crate::storage::view::{MatRef, ranges};

const DEPTH: usize = 128;

/// A way to cut residues into planes.
pub(super) trait Planes {
    const COUNT: usize;
    const DIVIDES: bool;

    /// The planes of a vector of residues, in the even lanes of the first `COUNT` vectors.
    fn split<S: Lanes, W: Word>(&self, f: Packed<S, W>, residues: S::Vector) -> [S::Vector; 6];
    fn multiply<S: Lanes, const R: usize>(
        &self,
        s: S,
        a: [&[u32]; R],
        b: &[Pair<S>],
    ) -> [Pair<S>; R];
}

impl Planes for Limbs {
    const COUNT: usize = 3;
    const DIVIDES: bool = true;

    #[inline(always)]
    fn split<S: Lanes, W: Word>(&self, f: Packed<S, W>, residues: S::Vector) -> [S::Vector; 6] {
        let [low, high, both] = self.planes(f, residues);
        [low, high, both, low, low, low]
    }

    #[inline(always)]
    fn multiply<S: Lanes, const R: usize>(
        &self,
        s: S,
        a: [&[u32]; R],
        b: &[Pair<S>],
    ) -> [Pair<S>; R] {
        let k = b.len() / 3;
        let chunks = if k <= self.chunk { 1 } else { k.div_ceil(self.chunk) };
        let mut digits = [[self.first_digits(s, chunks); 2]; R];
        for steps in ranges(k, self.chunk) {
            let low = plane_sums::<S, R>(s, BIAS, a, b, k, 0, steps.clone());
            let high = plane_sums::<S, R>(s, BIAS, a, b, k, 1, steps.clone());
            let both = plane_sums::<S, R>(s, BIAS, a, b, k, 2, steps);
            for r in 0..R {
                for v in 0..2 {
                    digits[r][v] =
                        self.add_chunk(s, digits[r][v], [low[r][v], high[r][v], both[r][v]]);
                }
            }
        }
        let mut tile = [[s.zero(); 2]; R];
        for r in 0..R {
            tile[r] = [self.reduce(s, digits[r][0]), self.reduce(s, digits[r][1])];
        }
        tile
    }
}

/// Three unsigned limbs of 22 bits, for any p. `DEPTH` products of sums stay below 2⁵³, so that the
/// five digits are below 2⁵⁶ and Σ digit·weight < p·2⁶⁴.
#[derive(Clone, Copy)]
pub(super) struct ThreeLimbs {
    field: Field,
    /// 2^(64 + 22i) mod p.
    weights: [u64; 5],
}

impl ThreeLimbs {
    const SHIFT: u32 = 22;

    pub fn new(field: Field) -> Self {
        let mut weights = [field.power_of_two(64); 5];
        for i in 1..5 {
            weights[i] = field.mul(weights[i - 1], 1 << Self::SHIFT);
        }
        ThreeLimbs { field, weights }
    }

    #[inline(always)]
    fn reduce<S: Lanes>(&self, s: S, digits: [S::Vector; 5]) -> S::Vector {
        let (mut residues, digits, lanes) =
            ([0u64; 8], cast_slice::<_, u64>(&digits), s.lanes::<u64>());
        for lane in 0..lanes {
            let mut sum = 0;
            for i in 0..5 {
                sum += u128::from(digits[i * lanes + lane]) * u128::from(self.weights[i]);
            }
            residues[lane] = self.field.montgomery(sum);
        }
        s.load(&residues)
    }
}

impl Planes for ThreeLimbs {
    const COUNT: usize = 6;
    const DIVIDES: bool = false;

    #[inline(always)]
    fn split<S: Lanes, W: Word>(&self, f: Packed<S, W>, residues: S::Vector) -> [S::Vector; 6] {
        let (s, shift) = (f.s, Self::SHIFT);
        let mask = s.splat64((1 << shift) - 1);
        let (x, y, z) = (
            s.and(residues, mask),
            s.and(s.shr64(residues, shift), mask),
            s.shr64(residues, 2 * shift),
        );
        [x, y, z, s.add64(x, y), s.add64(x, z), s.add64(y, z)]
    }

    #[inline(always)]
    fn multiply<S: Lanes, const R: usize>(
        &self,
        s: S,
        a: [&[u32]; R],
        b: &[Pair<S>],
    ) -> [Pair<S>; R] {
        let (mut sums, k) = ([[[s.zero(); 2]; R]; 6], b.len() / 6);
        for plane in 0..6 {
            sums[plane] = plane_sums::<S, R>(s, 0, a, b, k, plane, 0..k);
        }
        let mut tile = [[s.zero(); 2]; R];
        for r in 0..R {
            for v in 0..2 {
                let (x, y, z) = (sums[0][r][v], sums[1][r][v], sums[2][r][v]);
                let xy = s.sub64(sums[3][r][v], s.add64(x, y));
                let xz = s.sub64(sums[4][r][v], s.add64(x, z));
                let yz = s.sub64(sums[5][r][v], s.add64(y, z));
                tile[r][v] = self.reduce(s, [x, xy, s.add64(xz, y), yz, z]);
            }
        }
        tile
    }
}

/// `start` plus the products of one plane over `steps`, of `k` in all.
#[inline(always)]
fn plane_sums<S: Lanes, const R: usize>(
    s: S,
    start: u64,
    a: [&[u32]; R],
    b: &[Pair<S>],
    k: usize,
    plane: usize,
    steps: Range<usize>,
) -> [Pair<S>; R] {
    let (a, b) = from_plane(a, b, k, plane);
    accumulate(
        [[s.splat64(start); 2]; R],
        a,
        b,
        steps,
        #[inline(always)]
        |sum, a, b| s.add64(sum, s.mul_even_signed(s.splat32(a), b)),
    )
}

#[derive(Clone, Copy)]
pub(super) struct Wide<P>(pub P);

impl<P: Planes> Kernel for Wide<P> {
    const COLS: usize = 8;
    const DIVIDES: bool = P::DIVIDES;

    fn depth(&self) -> usize {
        DEPTH
    }

    #[inline(always)]
    fn panel_steps(&self, k: usize) -> usize {
        P::COUNT * k
    }

    #[inline(always)]
    fn row_words(&self, k: usize) -> usize {
        P::COUNT * k.next_multiple_of(8)
    }

    #[inline(always)]
    fn pack_row<S: Lanes, W: Word>(&self, r: Reader<S, W>, row: &[W], packed: &mut [u32]) {
        let (s, stride) = (r.f.s, packed.len() / P::COUNT);
        for start in (0..stride / 8).map(|index| 8 * index) {
            let first = self.0.split(r.f, r.at(row, start));
            let second = self.0.split(r.f, r.at(row, start + 4));
            for plane in 0..P::COUNT {
                s.store(
                    &mut packed[plane * stride + start..],
                    s.split64(first[plane], second[plane])[0],
                );
            }
        }
    }

    #[inline(always)]
    fn pack_panel<S: Lanes, W: Word>(
        &self,
        r: Reader<S, W>,
        b: MatRef<'_, W>,
        packed: &mut [Pair<S>],
    ) {
        for i in 0..b.rows() {
            let first = self.0.split(r.f, r.at(b.row(i), 0));
            let second = self.0.split(r.f, r.at(b.row(i), r.f.s.lanes::<W>()));
            for plane in 0..P::COUNT {
                packed[plane * b.rows() + i] = [first[plane], second[plane]];
            }
        }
    }

    #[inline(always)]
    fn tile<S: Lanes, W: Word, const R: usize>(
        &self,
        f: Packed<S, W>,
        a: [&[u32]; R],
        b: &[Pair<S>],
    ) -> [Pair<S>; R] {
        self.0.multiply(f.s, a, b)
    }
}
