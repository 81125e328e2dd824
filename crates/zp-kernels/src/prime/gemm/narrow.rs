//! The kernel for odd p < 2³²: signed 64-bit sums and one Montgomery reduction per entry.

use super::blocked::{Kernel, Pair, Reader, accumulate, map_tile};
use crate::prime::vectors::delayed::Delay;
use crate::prime::vectors::packed::Packed;
use crate::prime::vectors::word::Word;
use crate::simd::Lanes;
use crate::storage::view::{MatRef, ranges};

/// [`Delay`] gives the bounds.
#[derive(Clone, Copy)]
pub(super) struct Narrow {
    pub delay: Delay,
}

impl Kernel for Narrow {
    const COLS: usize = 8;
    const DIVIDES: bool = true;

    fn depth(&self) -> usize {
        256
    }

    #[inline(always)]
    fn panel_steps(&self, k: usize) -> usize {
        k
    }

    #[inline(always)]
    fn row_words(&self, k: usize) -> usize {
        k.next_multiple_of(8)
    }

    #[inline(always)]
    fn pack_row<S: Lanes, W: Word>(&self, r: Reader<S, W>, row: &[W], packed: &mut [u32]) {
        let f = r.f;
        for (row, packed) in row.chunks(8).zip(packed.chunks_exact_mut(8)) {
            f.s.store(packed, f.center(r.at(row, 0)));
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
        let s = f.s;
        for (i, packed) in packed.iter_mut().enumerate() {
            let row = f.center(r.at(b.row(i), 0));
            *packed = [row, s.odd(row)];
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
        for steps in ranges(b.len(), self.delay.chunk) {
            sums = accumulate(
                sums,
                a,
                b,
                steps,
                #[inline(always)]
                |sum, a, b| s.add64(sum, s.mul_even_signed(s.splat32(a), b)),
            );
            if b.len() > self.delay.unfolded {
                sums = map_tile(
                    sums,
                    #[inline(always)]
                    |sum| self.delay.fold(s, sum),
                );
            }
        }
        for row in &mut sums {
            row[0] = self.delay.montgomery(f, *row);
        }
        sums
    }
}
