//! The last six levels, the products modulo the quadratic factors, and the way back up.
//!
//! Each part of a vector works on a row. Three levels pair its 16 vectors, a transposition gives each lane a
//! node of its own, and three more leave u + v·ω for a root ω of each leaf x² − τ·x + 1.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::butterflies::{ROW, Trunk, butterfly};
use crate::error::Result;
use crate::prime::matrix::pointwise::{Dots, Pointwise};
use crate::prime::vectors::packed::{Form, Multiplier, Packed};
use crate::runtime::context::{Context, Control};
use crate::simd::{Backend, Lanes, enter, with_widest};
use crate::storage::view::{MatMut, MatRef};

/// The words that are multiplied at a time: a row for each part of the widest vector.
pub(super) const STEP: usize = 2 * ROW;
/// A square of lanes, as the pointwise product takes it.
const SQUARE: usize = 64;

/// A look at whether the call is cancelled may read a clock. It comes after so many words, or from so many entries
/// on before each pointwise product.
const POLLED_WORDS: usize = 1 << 12;
const POLLED_ENTRIES: usize = 256;

pub(super) struct Leaves<'a> {
    pub trunk: Trunk<'a>,
    pub backend: Backend,
    pub pointwise: &'a Pointwise,
    pub dots: Dots,
}

impl Leaves<'_> {
    /// The words of work space for each entry of the three matrices: Karatsuba's *planes* u, v and u + v.
    pub const SPACE_PER_ENTRY: usize = 3 * STEP / 2;

    /// Replaces the trunks of A, in the first rows of `c`, by those of N·A·B / (2³²·x^(N/2)). Both views hold just these
    /// `words` of each trunk, and `b` has Bᵀ.
    pub fn multiply(
        &self,
        context: &Context,
        words: Range<usize>,
        b: MatRef<'_, u32>,
        mut c: MatMut<'_, u32>,
        space: &mut [u32],
    ) -> Result<()> {
        let Dots { m, k, n, .. } = self.dots;
        with_widest!(self.backend, |s| {
            let (step, squares) = (ROW * s.lanes::<u32>() / 8, 3 * s.lanes::<u32>() / 8);
            let (left, rest) = space.split_at_mut(squares * m * k * SQUARE);
            let (right, rest) = rest.split_at_mut(squares * k * n * SQUARE);
            let products = &mut rest[..squares * m * n * SQUARE];
            for start in (0..words.len()).step_by(step) {
                let (node, cols) =
                    ((self.trunk.traces.size() + words.start + start) / ROW, start..start + step);
                self.down(s, node, c.as_ref().part(0..m * k, cols.clone()), left);
                self.down(s, node, b.col_range(cols.clone()), right);
                for (square, c) in products.chunks_exact_mut(m * n * SQUARE).enumerate() {
                    if (square == 0 && start % POLLED_WORDS == 0) || m * n >= POLLED_ENTRIES {
                        context.check_cancelled()?;
                    }
                    let (a, b) =
                        (&left[square * m * k * SQUARE..], &right[square * k * n * SQUARE..]);
                    self.pointwise.multiply(self.backend, self.dots, a, b, c);
                }
                self.up(s, node, products, c.part(0..m * n, cols));
            }
        });
        Ok(())
    }

    fn down<S: Lanes>(&self, s: S, node: usize, rows: MatRef<'_, u32>, planes: &mut [u32]) {
        enter!(s, {
            let (f, traces) =
                (Packed::in_form(s, self.trunk.field, Form::Shoup), self.trunk.traces);
            let planes: &mut [S::Vector] = cast_slice_mut(planes);
            for entry in 0..rows.rows() {
                let (mut x, row) = ([s.zero(); 16], &rows.row(entry)[..S::PARTS * ROW]);
                s.prefetch_run(rows.upcoming(entry, 0), S::PARTS * ROW);
                for v in 0..16 {
                    x[v] = s.load_apart(&row[8 * v..], ROW);
                }
                levels::<S, true>(
                    f,
                    &mut x,
                    #[inline(always)]
                    |level, index| traces.of_nodes(s, (node << level) + index, 1 << level),
                );
                x = transposed::<S, true>(s, x);
                levels::<S, true>(
                    f,
                    &mut x,
                    #[inline(always)]
                    |level, index| traces.of_lanes(s, (node << level) + index, 1 << level),
                );
                for leaf in 0..8 {
                    let (u, v) = (x[2 * leaf], x[2 * leaf + 1]);
                    for (plane, value) in [u, v, f.add(u, v)].into_iter().enumerate() {
                        planes[place::<S>(rows.rows(), plane, entry, leaf)] = f.center(value);
                    }
                }
            }
        })
    }

    /// The levels down divide by x^(N/2 − 1). So their transpose inverts them if each leaf holds the traces of q and
    /// of q/ω, where q is the product times ω^(N/2 − 1). The caller sees to the factor ω^(N/2).
    fn up<S: Lanes>(&self, s: S, node: usize, planes: &[u32], mut rows: MatMut<'_, u32>) {
        enter!(s, {
            let (f, traces) =
                (Packed::in_form(s, self.trunk.field, Form::Shoup), self.trunk.traces);
            let (planes, entries): (&[S::Vector], _) = (cast_slice(planes), rows.rows());
            for entry in 0..entries {
                s.prefetch_run(rows.as_ref().upcoming(entry, 0), S::PARTS * ROW);
                let mut x = [s.zero(); 16];
                for pair in 0..4 {
                    let t = traces.of_lanes(s, 4 * node + pair, 4);
                    for child in 0..2 {
                        let leaf = 2 * pair + child;
                        let at = |plane| place::<S>(entries, plane, entry, leaf);
                        let (low, high, both) = (planes[at(0)], planes[at(1)], planes[at(2)]);
                        let u = plus_multiple(f, f.sub(both, f.add(low, high)), child, t, low);
                        let v = f.sub(high, low);
                        x[2 * leaf] = plus_multiple(f, f.add(u, u), child, t, v);
                        x[2 * leaf + 1] = plus_multiple(f, f.add(v, v), child, t, u);
                    }
                }
                levels::<S, false>(
                    f,
                    &mut x,
                    #[inline(always)]
                    |level, index| traces.of_lanes(s, (node << level) + index, 1 << level),
                );
                x = transposed::<S, false>(s, x);
                levels::<S, false>(
                    f,
                    &mut x,
                    #[inline(always)]
                    |level, index| traces.of_nodes(s, (node << level) + index, 1 << level),
                );
                let row = &mut rows.row(entry)[..S::PARTS * ROW];
                for v in 0..16 {
                    s.store_apart(&mut row[8 * v..], ROW, x[v]);
                }
            }
        })
    }
}

/// x + τ·y, for one child of a node with the trace `t`.
#[inline(always)]
fn plus_multiple<S: Lanes>(
    f: Packed<S, u32>,
    x: S::Vector,
    child: usize,
    t: Multiplier<S::Vector>,
    y: S::Vector,
) -> S::Vector {
    if child == 0 { f.add(x, f.mul(y, t)) } else { f.sub(x, f.mul(y, t)) }
}

/// The vector of one leaf, in planes that have a square of each entry for each part.
#[inline(always)]
fn place<S: Lanes>(entries: usize, plane: usize, entry: usize, leaf: usize) -> usize {
    let vectors = 8 / S::PARTS;
    ((plane * S::PARTS + leaf / vectors) * entries + entry) * vectors + leaf % vectors
}

/// Between eight nodes of two vectors each, and 16 vectors with a lane for each node.
#[inline(always)]
fn transposed<S: Lanes, const DOWN: bool>(s: S, x: [S::Vector; 16]) -> [S::Vector; 16] {
    let (mut out, mut square) = (x, [x[0]; 8]);
    for half in 0..2 {
        for i in 0..8 {
            square[i] = x[if DOWN { 2 * i + half } else { 8 * half + i }];
        }
        square = s.transpose32(square);
        for i in 0..8 {
            out[if DOWN { 8 * half + i } else { 2 * i + half }] = square[i];
        }
    }
    out
}

/// Three levels; `trace` takes a level and a node of it.
#[inline(always)]
fn levels<S: Lanes, const DOWN: bool>(
    f: Packed<S, u32>,
    x: &mut [S::Vector; 16],
    trace: impl Fn(usize, usize) -> Multiplier<S::Vector>,
) {
    for step in 0..3 {
        let level = if DOWN { step } else { 2 - step };
        for each in 0..4 {
            let (quarter, index) = (4 >> level, each >> (2 - level));
            let i = each + 3 * quarter * index;
            let (j, k, l) = (i + quarter, i + 2 * quarter, i + 3 * quarter);
            [x[i], x[j], x[k], x[l]] =
                butterfly::<S, DOWN>(f, [x[i], x[j], x[k], x[l]], trace(level, index));
        }
    }
}
