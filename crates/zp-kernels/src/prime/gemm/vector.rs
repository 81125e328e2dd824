//! A row times a matrix, for p < 2³². Each word of the matrix is used once, so nothing is packed.

use crate::field::Field;
use crate::prime::vectors::delayed::Delay;
use crate::prime::vectors::packed::Packed;
use crate::seam::Update;
use crate::simd::{Backend, Lanes, dispatch};
use crate::storage::view::{MatMut, MatRef};

/// Merges A·B into C, one row at a time. If it `divides`, which needs an odd p, the product comes out
/// over 2³².
pub(super) fn multiply(
    backend: Backend,
    field: &Field,
    (update, divides): (Update, bool),
    mut c: MatMut<'_, u32>,
    a: MatRef<'_, u32>,
    b: MatRef<'_, u32>,
) {
    let (delay, n) = (Delay::new(*field), b.cols());
    let (weights, mut sums) =
        ((!divides).then(|| delay.half_weights()), vec![[[0u64; 4]; 2]; n.div_ceil(8)]);
    dispatch!(backend, |s| {
        let f = Packed::<_, u32>::new(s, field);
        for i in 0..a.rows() {
            let (factors, mut done) = (a.row(i), 0);
            sums.fill([[0; 4]; 2]);
            while done < factors.len() {
                if delay.chunk >= BAND && factors.len() - done >= BAND {
                    add_rows::<_, BAND>(
                        &delay,
                        f,
                        &factors[done..],
                        b.row_range(done..done + BAND),
                        &mut sums,
                    );
                    done += BAND;
                } else {
                    add_rows::<_, 1>(
                        &delay,
                        f,
                        &factors[done..],
                        b.row_range(done..done + 1),
                        &mut sums,
                    );
                    done += 1;
                }
            }
            for (out, [even, odd]) in c.row(i).chunks_mut(8).zip(&sums) {
                let sum = [s.load(even), s.load(odd)];
                let new = match weights {
                    Some(weights) => delay.reduce(f, sum, weights),
                    None => delay.montgomery(f, sum),
                };
                s.store_clipped(out, update.vector(f, s.load_padded(out), new));
            }
        }
    })
}

/// The rows that are summed between two folds. B is read in its own order, since memory sets the pace.
const BAND: usize = 6;

/// Adds R rows of B, times their `factors`, to folded sums; [`Delay`] gives the bounds.
#[inline(always)]
fn add_rows<S: Lanes, const R: usize>(
    delay: &Delay,
    f: Packed<S, u32>,
    factors: &[u32],
    b: MatRef<'_, u32>,
    sums: &mut [[[u64; 4]; 2]],
) {
    let (s, whole) = (f.s, b.cols() / 8);
    let (mut splats, mut rows) = ([s.zero(); R], [&[][..]; R]);
    for r in 0..R {
        (splats[r], rows[r]) =
            (f.center(s.splat32(factors[r])), &b.row(r).as_chunks::<8>().0[..whole]);
    }
    for (v, [even, odd]) in sums.iter_mut().enumerate() {
        let mut sum = [s.load(even), s.load(odd)];
        for r in 0..R {
            let x = f.center(if v < whole {
                s.load(&rows[r][v])
            } else {
                s.load_padded(&b.row(r)[8 * v..])
            });
            sum = [
                s.add64(sum[0], s.mul_even_signed(splats[r], x)),
                s.add64(sum[1], s.mul_even_signed(splats[r], s.odd(x))),
            ];
        }
        s.store(even, delay.fold(s, sum[0]));
        s.store(odd, delay.fold(s, sum[1]));
    }
}
