//! The matrix products at the points: 16 or 32 products of residues to an instruction.

use std::ops::Range;

use bytemuck::cast_slice;

use super::modulus::{HalfWords, Line, Modulus, R, halves};
use super::tiles::{TILE_ROWS, Tiles};
use crate::field::Field;
use crate::simd::{Backend, Lanes, Part, enter, with_widest};
use crate::storage::view::{MatMut, MatRef, ranges};

/// The steps of A that meet each panel of B in turn, and stay in the L2 cache meanwhile.
const BLOCK_STEPS: usize = 16 << 10;

/// With h = (q + 1)/2, a step adds at most 2h² to a sum. A *fold* replaces the high half of a sum by its
/// product with c = R mod q, centred, which leaves at most 2¹⁵·|c| + R.
#[derive(Clone, Copy)]
pub(super) struct Pointwise {
    modulus: Modulus,
    /// The halves (0, c).
    radix: u32,
    /// The steps before the first fold, and between two.
    runs: [usize; 2],
}

impl Pointwise {
    pub fn new(prime: &Field) -> Pointwise {
        let (c, step) = (prime.centered(prime.reduce(R)), 2 * prime.modulus().div_ceil(2).pow(2));
        let run = |start: u64| ((i32::MAX as u64 - start) / step) as usize;
        Pointwise {
            modulus: Modulus::new(prime),
            radix: halves(0, c),
            runs: [run(0), run((c.unsigned_abs() << 15) + R)],
        }
    }

    /// Each column of `c` gets −A·B/R⁴, centred, from the same columns of `factors`, which are loose.
    /// `space` has room for one column of both.
    pub fn multiply(
        &self,
        backend: Backend,
        tiles: Tiles,
        factors: MatRef<'_, Line>,
        c: MatMut<'_, Line>,
        space: &mut [Line],
    ) {
        with_widest!(backend, |s| self.multiply_on(s, tiles, factors, c, space))
    }

    fn multiply_on<S: Lanes>(
        &self,
        s: S,
        tiles: Tiles,
        factors: MatRef<'_, Line>,
        mut c: MatMut<'_, Line>,
        space: &mut [Line],
    ) {
        let (steps, block) = (tiles.steps, BLOCK_STEPS.div_ceil(tiles.steps));
        enter!(s, {
            let (f, space) = (self.modulus.splat(s), &mut space[..factors.rows()]);
            for point in 0..c.cols() {
                for (batch, line) in space.iter_mut().enumerate() {
                    let source = &factors.row(batch)[point];
                    // There are too many batches for the processor to follow them by itself.
                    s.prefetch(std::ptr::from_ref(source).wrapping_add(2));
                    for v in 0..S::PER_LINE {
                        s.store(&mut line[16 * v..], f.centre(s.load(&source[16 * v..])));
                    }
                }
                let (a, b) = space.split_at(tiles.batches()[0]);
                let (a, b) = (cast_slice(a), cast_slice(b));
                for bands in ranges(tiles.bands, block) {
                    for groups in ranges(tiles.groups, 2 * S::PARTS) {
                        let b = &b[groups.start * steps..groups.end * steps];
                        for band in bands.clone() {
                            let (a, at) = (&a[band * steps..][..steps], band * tiles.groups);
                            let tiles = at + groups.start..at + groups.end;
                            for tile in tiles.clone() {
                                s.prefetch(c.row(tile).as_ptr().wrapping_add(point + 1));
                            }
                            if groups.len() > S::PARTS {
                                finish(f, self.sums::<S, 2>(s, a, b), &mut c, tiles, point);
                            } else {
                                finish(f, self.sums::<S, 1>(s, a, b), &mut c, tiles, point);
                            }
                        }
                    }
                }
            }
        })
    }

    /// One band of A times the groups of `b`, one to each part of `G` vectors. The last fills those left over.
    #[inline(always)]
    fn sums<S: Lanes, const G: usize>(
        &self,
        s: S,
        a: &[[u32; TILE_ROWS]],
        b: &[Part<S>],
    ) -> [[S::Vector; TILE_ROWS]; G] {
        let (steps, mut groups) = (a.len(), [[b; 2]; G]);
        for g in 0..G {
            for part in 0..2 {
                let group = g * S::PARTS + part % S::PARTS;
                groups[g][part] = &b[(group * steps).min(b.len() - steps)..][..steps];
            }
        }
        let (mut sums, mut run) = ([[s.zero(); TILE_ROWS]; G], 0..self.runs[0]);
        loop {
            for step in run.start..run.end.min(steps) {
                for g in 0..G {
                    let columns = s.join([groups[g][0][step], groups[g][1][step]]);
                    for r in 0..TILE_ROWS {
                        sums[g][r] = s.add_dot_pairs16(sums[g][r], s.splat32(a[step][r]), columns);
                    }
                }
            }
            if run.end >= steps {
                return sums;
            }
            for sum in sums.as_flattened_mut() {
                let low = s.and(*sum, s.splat32(0xffff));
                *sum = s.add_dot_pairs16(low, *sum, s.splat32(self.radix));
            }
            run = run.end..run.end + self.runs[1];
        }
    }
}

/// Stores the centred residues of some `tiles` at one point.
#[inline(always)]
fn finish<S: Lanes, const G: usize>(
    f: HalfWords<S>,
    sums: [[S::Vector; TILE_ROWS]; G],
    c: &mut MatMut<'_, Line>,
    tiles: Range<usize>,
    point: usize,
) {
    for g in 0..G {
        let [w, x, y, z] = sums[g];
        let halves = [f.centre(f.reduce([w, x])), f.centre(f.reduce([y, z]))];
        for part in 0..S::PARTS {
            let tile = tiles.start + g * S::PARTS + part;
            if tile < tiles.end {
                for v in 0..2 {
                    f.s.single()
                        .store(&mut c.row(tile)[point][16 * v..], f.s.part(halves[v], part));
                }
            }
        }
    }
}
