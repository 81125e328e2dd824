//! The kernel for p < 2²⁴ on 256 bits: exact sums in doubles, one fused operation per product.

use bytemuck::{cast, cast_slice};

use super::blocked::{Kernel, Pair, Reader, accumulate, map_tile};
use crate::field::Field;
use crate::prime::vectors::packed::Packed;
use crate::prime::vectors::word::Word;
use crate::simd::Lanes;
use crate::storage::view::{MatRef, ranges};

/// Adding this rounds a double below 2⁵¹ to an integer, which then sits in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// In any rounding mode a fold's quotient is off by less than 2, so it leaves less than 2p in size.
/// `chunk` products of centred residues then keep a sum within 2⁵², so that every value is an exact
/// integer, whether or not the operations are fused.
#[derive(Clone, Copy)]
pub(super) struct Float {
    p: f64,
    reciprocal: f64,
    chunk: usize,
}

impl Float {
    pub fn new(field: Field) -> Float {
        let p = field.modulus();
        Float {
            p: p as f64,
            reciprocal: 1.0 / p as f64,
            chunk: (((1 << 52) - 2 * p) / (p / 2).pow(2)) as usize,
        }
    }

    #[inline(always)]
    fn fold<S: Lanes>(&self, s: S, sum: S::Vector) -> S::Vector {
        let quotient = s.mul_add_f64(sum, splat(s, self.reciprocal), splat(s, ROUNDER));
        s.mul_add_f64(s.add_f64(quotient, splat(s, -ROUNDER)), splat(s, -self.p), sum)
    }
}

#[inline(always)]
fn splat<S: Lanes>(s: S, value: f64) -> S::Vector {
    s.splat64(value.to_bits())
}

/// Eight residues as centred doubles.
#[inline(always)]
fn to_doubles<S: Lanes, W: Word>(f: Packed<S, W>, residues: S::Vector) -> Pair<S> {
    let s = f.s;
    let [low, high]: [[u32; 4]; 2] = cast(s.xor(f.center(residues), s.splat32(1 << 31)));
    let (exponent, offset) = (splat(s, ROUNDER), splat(s, -ROUNDER - f64::from(1u32 << 31)));
    [
        s.add_f64(s.xor(s.widen(&low), exponent), offset),
        s.add_f64(s.xor(s.widen(&high), exponent), offset),
    ]
}

impl Kernel for Float {
    const COLS: usize = 8;

    fn depth(&self) -> usize {
        256
    }

    #[inline(always)]
    fn panel_steps(&self, k: usize) -> usize {
        k
    }

    #[inline(always)]
    fn row_words(&self, k: usize) -> usize {
        2 * k.next_multiple_of(8)
    }

    #[inline(always)]
    fn pack_row<S: Lanes, W: Word>(&self, r: Reader<S, W>, row: &[W], packed: &mut [u32]) {
        let f = r.f;
        for (index, packed) in packed.chunks_exact_mut(16).enumerate() {
            let [low, high] = to_doubles(f, r.at(row, 8 * index));
            f.s.store(packed, low);
            f.s.store(&mut packed[8..], high);
        }
    }

    #[inline(always)]
    fn pack_panel<S: Lanes, W: Word>(
        &self,
        r: Reader<S, W>,
        b: MatRef<'_, W>,
        packed: &mut [Pair<S>],
    ) {
        let f = r.f;
        for (i, packed) in packed.iter_mut().enumerate() {
            *packed = to_doubles(f, r.at(b.row(i), 0));
        }
    }

    #[inline(always)]
    fn tile<S: Lanes, W: Word, const R: usize>(
        &self,
        f: Packed<S, W>,
        a: [&[u32]; R],
        b: &[Pair<S>],
    ) -> [Pair<S>; R] {
        let s = f.s;
        let mut doubles: [&[u64]; R] = [&[]; R];
        for r in 0..R {
            doubles[r] = cast_slice(a[r]);
        }
        let mut sums = [[s.zero(); 2]; R];
        for steps in ranges(b.len(), self.chunk) {
            sums = accumulate(
                sums,
                doubles,
                b,
                steps,
                #[inline(always)]
                |sum, a, b| s.mul_add_f64(s.splat64(a), b, sum),
            );
            sums = map_tile(
                sums,
                #[inline(always)]
                |sum| self.fold(s, sum),
            );
        }
        let (offset, twice) = (splat(s, ROUNDER + 2.0 * self.p), W::add(s, f.p, f.p));
        for row in &mut sums {
            let [positive, _] = s.split64(s.add_f64(row[0], offset), s.add_f64(row[1], offset));
            row[0] = W::reduce_once(s, W::reduce_once(s, positive, twice), f.p);
        }
        sums
    }
}
