//! From single lines to values, the products of those, and the way back. It takes 16 lines at a time.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::bytes::{Bytes, weights};
use super::tables::{TERMS, Tables};
use crate::error::Result;
use crate::field::Field;
use crate::runtime::context::{Context, Control};
use crate::seam::product::shape::Shape;
use crate::simd::{Backend, Lanes, enter, with_widest};
use crate::storage::view::{MatMut, MatRef, ranges};

/// Two entries' values; or in 32-bit lanes one entry's weights, bytes or sums.
pub(super) type Line = [u32; 16];

pub(super) struct Leaves<'a> {
    pub field: &'a Field,
    pub backend: Backend,
    pub tables: &'a Tables,
    pub shape: &'a Shape,
}

/// The pairs of entries of A, of B and of the product.
pub(super) fn pairs(&Shape { m, k, n, .. }: &Shape) -> [usize; 3] {
    [[m, k], [k, n], [m, n]].map(|[rows, cols]| rows.saturating_mul(cols).div_ceil(2))
}

impl Leaves<'_> {
    /// The lines of work space for each pair of the three matrices.
    pub const SPACE_PER_PAIR: usize = 2 * TERMS;

    /// Replaces the trunks of A, in the first rows of `c`, by those of the product. Both views hold the same lines
    /// of each trunk, from `first` on, and `b` has Bᵀ.
    pub fn multiply(
        &self,
        context: &Context,
        first: usize,
        b: MatRef<'_, Line>,
        mut c: MatMut<'_, Line>,
        space: &mut [Line],
    ) -> Result<()> {
        let [left, right, products] = pairs(self.shape).map(|count| 2 * count);
        let (weights, rest) = space.split_at_mut(TERMS * left);
        let (bytes, sums) = rest.split_at_mut(TERMS * right);
        with_widest!(self.backend, |s| for lines in ranges(c.cols(), TERMS) {
            let at = first + lines.start;
            self.down(s, at, c.as_ref().part(0..left / 2, lines.clone()), true, weights);
            self.down(s, at, b.col_range(lines.clone()), false, bytes);
            for (index, sums) in sums.chunks_exact_mut(products).take(TERMS).enumerate() {
                // A look may read a clock, which would show beside the products of a few entries.
                if products >= 256 || index == 0 && lines.start % 256 == 0 {
                    context.check_cancelled()?;
                }
                self.products(
                    s,
                    cast_slice(&weights[index * left..]),
                    cast_slice(&bytes[index * right..]),
                    cast_slice_mut(sums),
                );
            }
            self.up(s, at, sums, c.part(0..products / 2, lines));
        });
        Ok(())
    }

    /// Fills 16 matrices of `factors`, with weights or with bytes.
    fn down<S: Lanes>(
        &self,
        s: S,
        at: usize,
        pairs: MatRef<'_, Line>,
        as_weights: bool,
        factors: &mut [Line],
    ) {
        let (twists, byte) = (
            &self.tables.twists[0][at..][..TERMS],
            weights(self.field, 256, 1).next().unwrap_or(0),
        );
        enter!(s, {
            let (f, mut square) = (Bytes::new(s, self.field), [S::Line::zeroed(); TERMS]);
            for pair in 0..pairs.rows() {
                s.prefetch_run(pairs.upcoming(pair, 0), TERMS);
                let lines: &[S::Line] = cast_slice(&pairs.row(pair)[..TERMS]);
                for v in 0..S::PER_LINE {
                    let mut halves = [[s.zero(); 8]; 2];
                    for i in 0..8 {
                        let (even, odd) = (2 * i, 2 * i + 1);
                        let zipped = s.zip16(
                            twisted(f, lines[even][v], &twists[even]),
                            twisted(f, lines[odd][v], &twists[odd]),
                        );
                        [halves[0][i], halves[1][i]] = zipped;
                    }
                    for half in 0..2 {
                        for (i, column) in s.transpose32(halves[half]).into_iter().enumerate() {
                            square[8 * half + i][v] = column;
                        }
                    }
                }
                for stage in &self.tables.leaves {
                    stage.apply(s, self.field, false, TERMS, &mut square);
                }
                for (index, line) in square.iter().enumerate() {
                    let out = factors[2 * (index * pairs.rows() + pair)..][..2].as_flattened_mut();
                    for v in 0..S::PER_LINE {
                        let halves = if as_weights {
                            f.weights_of(line[v], s.splat32(byte))
                        } else {
                            s.zip_bytes(line[v])
                        };
                        for half in 0..2 {
                            s.store_apart(&mut out[16 * v + 8 * half..], 16, halves[half]);
                        }
                    }
                }
            }
        })
    }

    fn products<S: Lanes>(&self, s: S, a: &[S::Line], b: &[S::Line], c: &mut [S::Line]) {
        enter!(s, {
            let bias = Bytes::new(s, self.field).bias;
            for rows in ranges(self.shape.m, 2 * S::PARTS) {
                for j in (0..self.shape.n).step_by(2) {
                    if S::PARTS == 2 && rows.len() > 2 {
                        self.tile::<S, 4>(s, bias, [a, b], c, [rows.start, j]);
                    } else {
                        self.tile::<S, 2>(s, bias, [a, b], c, [rows.start, j]);
                    }
                }
            }
        })
    }

    /// R rows and two columns. The last of the matrix stand in for any past it.
    #[inline(always)]
    fn tile<S: Lanes, const R: usize>(
        &self,
        s: S,
        bias: S::Vector,
        [a, b]: [&[S::Line]; 2],
        c: &mut [S::Line],
        [top, left]: [usize; 2],
    ) {
        let (Shape { m, k, n, .. }, mut rows) = (*self.shape, [a; R]);
        let (row, col) = (|r: usize| (top + r).min(m - 1), |j: usize| (left + j).min(n - 1));
        for r in 0..R {
            rows[r] = &a[row(r) * k..][..k];
        }
        let (cols, mut sums) =
            ([&b[col(0) * k..][..k], &b[col(1) * k..][..k]], [[[bias; 2]; 2]; R]);
        for l in 0..k {
            for v in 0..S::PER_LINE {
                for r in 0..R {
                    for j in 0..2 {
                        sums[r][j][v] =
                            s.add_dot_pairs16(sums[r][j][v], rows[r][l][v], cols[j][l][v]);
                    }
                }
            }
        }
        for r in 0..R {
            for j in 0..2 {
                for v in 0..S::PER_LINE {
                    c[row(r) * n + col(j)][v] = sums[r][j][v];
                }
            }
        }
    }

    fn up<S: Lanes>(&self, s: S, at: usize, sums: &[Line], mut pairs: MatMut<'_, Line>) {
        let twists = &self.tables.twists[1][at..][..TERMS];
        enter!(s, {
            let (f, mut square) = (Bytes::new(s, self.field), [S::Line::zeroed(); TERMS]);
            for pair in 0..pairs.rows() {
                s.prefetch_run(pairs.as_ref().upcoming(pair, 0), TERMS);
                for (index, line) in square.iter_mut().enumerate() {
                    let sums = sums[2 * (index * pairs.rows() + pair)..][..2].as_flattened();
                    for v in 0..S::PER_LINE {
                        line[v] = f.reduce([
                            s.load_apart(&sums[16 * v..], 16),
                            s.load_apart(&sums[16 * v + 8..], 16),
                        ]);
                    }
                }
                for stage in self.tables.leaves.iter().rev() {
                    stage.apply(s, self.field, true, TERMS, &mut square);
                }
                let lines: &mut [S::Line] = cast_slice_mut(&mut pairs.row(pair)[..TERMS]);
                for v in 0..S::PER_LINE {
                    let mut halves = [[s.zero(); 8]; 2];
                    for i in 0..TERMS {
                        halves[i / 8][i % 8] = square[i][v];
                    }
                    let (low, high) = (s.transpose32(halves[0]), s.transpose32(halves[1]));
                    for i in 0..8 {
                        for (line, values) in (2 * i..).zip(s.unzip16([low[i], high[i]])) {
                            lines[line][v] = twisted(f, values, &twists[line]);
                        }
                    }
                }
            }
        })
    }
}

#[inline(always)]
fn twisted<S: Lanes>(f: Bytes<S>, values: S::Vector, twist: &[u32; TERMS]) -> S::Vector {
    f.mul(values, [f.s.load_apart(twist, 0), f.s.load_apart(&twist[8..], 0)])
}
