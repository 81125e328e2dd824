//! The kernel for p < 2¹⁶: pairs of 16-bit products, summed in 32 bits.

use super::blocked::{Kernel, Pair, Reader, accumulate, map_tile};
use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, Packed};
use crate::prime::vectors::word::Word;
use crate::simd::Lanes;
use crate::storage::view::{MatRef, ranges};

/// With h = ⌊p/2⌋, a step adds either two whole products, at most 2h², or one product in the form
/// a·b₀ + (256a mod p)·b₁ with b = b₀ + 256·b₁, at most 256h. A fold leaves at most 2¹⁵(h + 1), and
/// adds 2¹⁵ on the way; `chunk` steps fit in the rest of the signed range.
#[derive(Clone, Copy)]
pub(crate) struct Half {
    pub field: Field,
    two_per_step: bool,
    pub chunk: usize,
    /// The 16-bit pair (1, 2¹⁶ mod p).
    radix: u32,
    one: Multiplier<u32>,
    byte: Multiplier<u32>,
}

impl Half {
    /// Above this prime, folds cost more than the second product of a step gains.
    pub const MOST_FOR_TWO_PER_STEP: u64 = 28_000;

    pub fn new(field: Field) -> Half {
        Half::with_steps(field, field.modulus() <= Half::MOST_FOR_TWO_PER_STEP)
    }

    /// With one product to a step, whatever the prime.
    pub fn by_bytes(field: Field) -> Half {
        Half::with_steps(field, false)
    }

    #[inline]
    fn with_steps(field: Field, two_per_step: bool) -> Half {
        let h = field.modulus() / 2;
        let room = i32::MAX as u64 - ((h + 2) << 15);
        Half {
            field,
            two_per_step,
            chunk: (room / if two_per_step { 2 * h * h } else { 256 * h }) as usize,
            radix: (field.centered(field.power_of_two(16)) as u32) << 16 | 1,
            one: Multiplier::new(&field, 1),
            byte: Multiplier::new(&field, field.reduce(256)),
        }
    }

    /// The left factors of such steps.
    #[inline(always)]
    pub fn with_multiple<S: Lanes, W: Word>(&self, f: Packed<S, W>, a: S::Vector) -> S::Vector {
        pair(f.s, f.center(a), f.center(f.mul(a, self.byte.splat(f.s))))
    }

    /// Their right factors.
    #[inline(always)]
    pub fn bytes<S: Lanes, W: Word>(f: Packed<S, W>, b: S::Vector) -> S::Vector {
        let (s, b) = (f.s, f.center(b));
        let high = s.shr32(s.add32(b, s.splat32(128)), 8);
        pair(s, s.sub32(b, s.shl32(high, 8)), high)
    }

    /// The residues of folded sums.
    #[inline(always)]
    pub fn residues<S: Lanes, W: Word>(&self, f: Packed<S, W>, sum: S::Vector) -> S::Vector {
        let (s, bias) = (f.s, (self.field.modulus() as u32) << 15);
        W::reduce_once(s, f.mul_lazy(s.add32(sum, s.splat32(bias)), self.one.splat(s)), f.p)
    }

    #[inline(always)]
    pub fn fold<S: Lanes>(&self, s: S, sum: S::Vector) -> S::Vector {
        // Rounding the high half makes the low half a signed digit.
        let round = s.splat32(1 << 15);
        s.dot_pairs16(s.xor(s.add32(sum, round), round), s.splat32(self.radix))
    }
}

/// The low halves of both, side by side.
#[inline(always)]
pub(super) fn pair<S: Lanes>(s: S, low: S::Vector, high: S::Vector) -> S::Vector {
    s.xor(s.and(low, s.splat32(0xffff)), s.shl32(high, 16))
}

impl Kernel for Half {
    const COLS: usize = 16;

    fn depth(&self) -> usize {
        if self.two_per_step { 512 } else { 256 }
    }

    #[inline(always)]
    fn panel_steps(&self, k: usize) -> usize {
        if self.two_per_step { k.div_ceil(2) } else { k }
    }

    #[inline(always)]
    fn row_words(&self, k: usize) -> usize {
        self.panel_steps(k).next_multiple_of(8)
    }

    #[inline(always)]
    fn pack_row<S: Lanes, W: Word>(&self, r: Reader<S, W>, row: &[W], packed: &mut [u32]) {
        let f = r.f;
        let (s, steps) = (f.s, self.panel_steps(row.len()));
        for (index, packed) in packed.chunks_exact_mut(8).enumerate() {
            let first = r.at(row, 8 * index);
            let factors = if self.two_per_step {
                pair(s, f.center(first), f.center(r.at(row, steps + 8 * index)))
            } else {
                self.with_multiple(f, first)
            };
            s.store(packed, factors);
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
        let (s, steps) = (f.s, packed.len());
        for (i, packed) in packed.iter_mut().enumerate() {
            let partner = if steps + i < b.rows() { b.row(steps + i) } else { &[] };
            for v in 0..2 {
                let first = r.at(b.row(i), s.lanes::<W>() * v);
                packed[v] = if self.two_per_step {
                    pair(s, f.center(first), f.center(r.at(partner, s.lanes::<W>() * v)))
                } else {
                    Half::bytes(f, first)
                };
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
        let s = f.s;
        let mut sums = [[s.zero(); 2]; R];
        for steps in ranges(b.len(), self.chunk) {
            sums = accumulate(
                sums,
                a,
                b,
                steps,
                #[inline(always)]
                |sum, a, b| s.add_dot_pairs16(sum, s.splat32(a), b),
            );
            sums = map_tile(
                sums,
                #[inline(always)]
                |sum| self.fold(s, sum),
            );
        }
        map_tile(
            sums,
            #[inline(always)]
            |sum| self.residues(f, sum),
        )
    }
}
