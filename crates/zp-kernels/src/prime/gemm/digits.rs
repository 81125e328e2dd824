//! The kernel for p < 2²⁴ where pairs of 16-bit products are summed by one instruction: Karatsuba on two digits.
//!
//! Its three products take less time than one on doubles.

use super::blocked::{Kernel, Pair, Reader, accumulate, from_plane};
use super::half::pair;
use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, Packed};
use crate::prime::vectors::word::Word;
use crate::simd::Lanes;
use crate::storage::view::MatRef;

/// Where each sum starts, so that it ends nonnegative.
const BIAS: u32 = 1 << 31;

/// A centred residue is low + high·B, with B = 2^`shift` and p < B² < 4p. The *planes* are low, high and
/// their sum, with two terms to a step.
///
/// `depth` terms keep low·low, high·high and the cross term within 2³¹ − 2²⁵, which leaves room for the
/// `correction` and for carries. The third plane may wrap, as the cross term is recovered modulo 2³².
#[derive(Clone, Copy)]
pub(super) struct Digits {
    shift: u32,
    depth: usize,
    /// The residue that cancels the biases.
    correction: u32,
    /// B².
    square: Multiplier<u32>,
}

impl Digits {
    pub fn new(field: &Field) -> Digits {
        let (p, shift) = (field.modulus(), (field.modulus().ilog2() + 1).div_ceil(2));
        let (base, low) = (1 << shift, 1 << (shift - 1));
        let term = low * low.max(2 * ((p / 2 + low) >> shift));
        Digits {
            shift,
            depth: (((1 << 31) - (1 << 25)) / term).min(256) as usize / 16 * 16,
            correction: field.neg(field.mul(BIAS.into(), 1 + base + base * base)) as u32,
            square: Multiplier::new(field, field.reduce(base * base)),
        }
    }

    #[inline(always)]
    fn planes<S: Lanes, W: Word>(&self, f: Packed<S, W>, terms: [S::Vector; 2]) -> [S::Vector; 3] {
        let (s, mut low, mut high) = (f.s, terms, terms);
        for i in 0..2 {
            let centred = f.center(terms[i]);
            high[i] = s.shr32(s.add32(centred, s.splat32(1 << (self.shift - 1))), self.shift);
            low[i] = s.sub32(centred, s.shl32(high[i], self.shift));
        }
        let (low, high) = (pair(s, low[0], low[1]), pair(s, high[0], high[1]));
        [low, high, s.add16(low, high)]
    }

    /// Carrying leaves two digits, which are below 4p, and one word of weight B².
    #[inline(always)]
    fn residues<S: Lanes, W: Word>(
        &self,
        f: Packed<S, W>,
        [low, high, both]: [S::Vector; 3],
    ) -> S::Vector {
        let (s, shift, mask) = (f.s, self.shift, f.s.splat32((1 << self.shift) - 1));
        let middle = s.add32(s.sub32(both, s.add32(low, high)), s.shr32(low, shift));
        let top = s.add32(high, s.shr32(middle, shift));
        let digits = s.add32(s.and(low, mask), s.shl32(s.and(middle, mask), shift));
        let mut sum = s.add32(digits, f.mul_lazy(top, self.square.splat(s)));
        for bits in [2, 1, 0] {
            sum = W::reduce_once(s, sum, s.shl32(f.p, bits));
        }
        sum
    }
}

impl Kernel for Digits {
    const COLS: usize = 16;

    fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn panel_steps(&self, k: usize) -> usize {
        3 * k.div_ceil(2)
    }

    #[inline(always)]
    fn row_words(&self, k: usize) -> usize {
        3 * k.div_ceil(2).next_multiple_of(8)
    }

    #[inline(always)]
    fn pack_row<S: Lanes, W: Word>(&self, r: Reader<S, W>, row: &[W], packed: &mut [u32]) {
        let (steps, stride) = (row.len().div_ceil(2), packed.len() / 3);
        for start in (0..stride / 8).map(|index| 8 * index) {
            let planes = self.planes(r.f, [r.at(row, start), r.at(row, steps + start)]);
            for plane in 0..3 {
                r.f.s.store(&mut packed[plane * stride + start..], planes[plane]);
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
        let (steps, lanes) = (packed.len() / 3, r.f.s.lanes::<W>());
        for i in 0..steps {
            let partner = if steps + i < b.rows() { b.row(steps + i) } else { &[] };
            for v in 0..2 {
                let planes =
                    self.planes(r.f, [r.at(b.row(i), v * lanes), r.at(partner, v * lanes)]);
                for plane in 0..3 {
                    packed[plane * steps + i][v] = planes[plane];
                }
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
        let (s, start) = (f.s, BIAS + self.correction);
        let mut tile = plane_sums(s, start, a, b, 0);
        let (high, both) = (plane_sums(s, BIAS, a, b, 1), plane_sums(s, start, a, b, 2));
        for r in 0..R {
            for v in 0..2 {
                tile[r][v] = self.residues(f, [tile[r][v], high[r][v], both[r][v]]);
            }
        }
        tile
    }
}

#[inline(always)]
fn plane_sums<S: Lanes, const R: usize>(
    s: S,
    start: u32,
    a: [&[u32]; R],
    b: &[Pair<S>],
    plane: usize,
) -> [Pair<S>; R] {
    let steps = b.len() / 3;
    let (a, b) = from_plane(a, b, steps, plane);
    accumulate(
        [[s.splat32(start); 2]; R],
        a,
        b,
        0..steps,
        #[inline(always)]
        |sum, a, b| s.add_dot_pairs16(sum, s.splat32(a), b),
    )
}
