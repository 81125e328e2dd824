//! The matrix products at the points: 16 products of residues to an instruction.

use bytemuck::{cast_slice, cast_slice_mut};

use super::modulus::{HalfWords, Line, Modulus, Pair, R, halves};
use super::tiles::{TILE_ROWS, Tiles};
use crate::field::Field;
use crate::simd::{Backend, Lanes, dispatch};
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
        mut c: MatMut<'_, Line>,
        space: &mut [Line],
    ) {
        let (steps, block) = (tiles.steps, BLOCK_STEPS.div_ceil(tiles.steps));
        dispatch!(backend, |s| {
            let (f, space) = (self.modulus.splat(s), &mut space[..factors.rows()]);
            for point in 0..c.cols() {
                for (batch, line) in space.iter_mut().enumerate() {
                    let source = &factors.row(batch)[point];
                    // There are too many batches for the processor to follow them by itself.
                    s.prefetch(std::ptr::from_ref(source).wrapping_add(2));
                    s.store(line, f.centre(s.load(source)));
                    s.store(&mut line[16..], f.centre(s.load(&source[16..])));
                }
                let (a, b) = space.split_at(tiles.batches()[0]);
                let (a, b) = (cast_slice(a), cast_slice(b));
                for bands in ranges(tiles.bands, block) {
                    for groups in ranges(tiles.groups, 2) {
                        let b = &b[groups.start * steps..];
                        for band in bands.clone() {
                            let (a, at) = (&a[band * steps..][..steps], band * tiles.groups);
                            for group in groups.clone() {
                                s.prefetch(c.row(at + group).as_ptr().wrapping_add(point + 1));
                            }
                            if groups.len() == 2 {
                                let lines = self.tile::<_, 2>(f, a, b);
                                for g in 0..2 {
                                    cast_slice_mut(c.row(at + groups.start + g))[point] = lines[g];
                                }
                            } else {
                                let [line] = self.tile::<_, 1>(f, a, b);
                                cast_slice_mut(c.row(at + groups.start))[point] = line;
                            }
                        }
                    }
                }
            }
        })
    }

    /// One band of A times the first `G` groups of B.
    #[inline(always)]
    fn tile<S: Lanes, const G: usize>(
        &self,
        f: HalfWords<S>,
        a: &[[u32; TILE_ROWS]],
        b: &[S::Vector],
    ) -> [Pair<S>; G] {
        let (s, steps) = (f.s, a.len());
        let b = [&b[..steps], &b[(G - 1) * steps..][..steps]];
        let (mut sums, mut run) = ([[s.zero(); TILE_ROWS]; G], 0..steps.min(self.runs[0]));
        loop {
            let terms = run.start..run.end.min(steps);
            let columns = b[0][terms.clone()].iter().zip(&b[1][terms.clone()]);
            for (a, (&left, &right)) in a[terms].iter().zip(columns) {
                for r in 0..TILE_ROWS {
                    for g in 0..G {
                        let product = s.dot_pairs16(s.splat32(a[r]), [left, right][g]);
                        sums[g][r] = s.add32(sums[g][r], product);
                    }
                }
            }
            if run.end >= steps {
                break;
            }
            for sum in sums.as_flattened_mut() {
                let high = s.dot_pairs16(*sum, s.splat32(self.radix));
                *sum = s.add32(high, s.and(*sum, s.splat32(0xffff)));
            }
            run = run.end..run.end + self.runs[1];
        }
        let mut lines = [[s.zero(); 2]; G];
        for g in 0..G {
            let [a, b, c, d] = sums[g];
            lines[g] = [f.centre(f.reduce([a, b])), f.centre(f.reduce([c, d]))];
        }
        lines
    }
}
