//! The work between the trunks of transforms along polynomials: the last levels, the products and
//! the first inverse levels. It runs on one band of points at a time, without leaving the cache.

use std::ops::Range;

use super::setup::{Setup, Values};
use crate::error::Result;
use crate::prime::matrix::pointwise::{Dots, Pointwise};
use crate::prime::ntt::{Leaves, Ntt};
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::seam::product::shape::Shape;
use crate::storage::view::{MatMut, MatRef};

/// The values of all three matrices in one band: enough to repay finding the roots of its leaves.
const BAND_BYTES: usize = 96 << 10;
/// Short products need no such roots, and stay in the L1 cache.
const SHORT_BAND_BYTES: usize = 12 << 10;

/// Where the pointwise product finds an operand.
#[derive(Clone, Copy)]
pub(super) enum Source<'a, Q> {
    /// One trunk per row.
    Trunks(MatRef<'a, Q>),
    /// The same, in the rows of the product.
    Resident,
    /// One row of all entries per row, ready to multiply.
    Values(MatRef<'a, Q>),
}

impl<'a, Q> Source<'a, Q> {
    pub fn trunks(self) -> Option<MatRef<'a, Q>> {
        if let Source::Trunks(trunks) = self { Some(trunks) } else { None }
    }
}

/// The rows in a band of about `bytes`, the threads for the job, and the rows in one task.
fn bands<'a, W: Word, Q: Word>(setup: &Setup<'a, W>, bytes: usize) -> (usize, Exec<'a>, usize) {
    let (unit, times) = (Q::LANES * Q::LANES, setup.times);
    let fitting =
        bytes / (setup.shape.entries().iter().sum::<f64>() as usize * unit * size_of::<Q>());
    let exec = setup.exec.for_job(times.pointwise + (times.left + times.right + times.back) / 3.0);
    let share = exec.task_size(setup.plan.points / unit);
    let band = 1 << fitting.clamp(1, share.min(Leaves::<Q>::MOST_ROWS)).ilog2();
    (band, exec, share.next_multiple_of(band))
}

/// Fills `product` with trunks to invert. An operand with no source is found there.
pub(super) fn by_short_products<W: Word>(
    setup: &Setup<'_, W>,
    ntt: &Ntt<u32>,
    sources: [Option<MatRef<'_, u32>>; 2],
    product: MatMut<'_, u32>,
) -> Result<()> {
    let ((band, exec, share), Shape { m, k, n, .. }) =
        (bands::<W, u32>(setup, SHORT_BAND_BYTES), *setup.shape);
    exec.for_each(
        product.split_cols(setup.plan.points).0.col_bands(64 * share),
        |(all, product), exec| {
            let mut space = exec.scratch(4 * band * Ntt::short_space(m * k, k * n))?;
            for (cols, product) in product.col_bands(64 * band) {
                exec.context.check_cancelled()?;
                let cols = all.start + cols.start..all.start + cols.end;
                let [a, b] = [(0, m * k), (1, k * n)].map(|(side, count)| match sources[side] {
                    Some(trunks) => trunks.col_range(cols.clone()),
                    None => product.as_ref().row_range(0..count),
                });
                let rows = cols.start / 64..cols.end / 64;
                ntt.finish_short(rows.clone(), a, b, space.get_mut());
                ntt.multiply_short(rows, [m, k, n], space.get(), product);
            }
            Ok(())
        },
    )
}

/// The same by whole transforms.
pub(super) struct Middle<'a, W, Q> {
    setup: &'a Setup<'a, W>,
    leaves: Leaves<'a, Q>,
    pointwise: Pointwise,
    /// The entries of A and of B.
    counts: [usize; 2],
    rows: usize,
}

impl<'a, W: Word, Q: Word> Middle<'a, W, Q> {
    const UNIT: usize = Q::LANES * Q::LANES;

    pub fn new(setup: &'a Setup<'a, W>, ntt: &'a Ntt<Q>, pointwise: Pointwise) -> Result<Self> {
        let (Shape { m, k, n, .. }, rows) = (*setup.shape, setup.plan.points / Self::UNIT);
        Ok(Middle { setup, leaves: Leaves::new(ntt)?, pointwise, counts: [m * k, k * n], rows })
    }

    /// `trunks` holds just the `band`.
    fn finish(
        &self,
        band: Range<usize>,
        trunks: MatRef<'_, Q>,
        mut values: MatMut<'_, Q>,
        space: &mut [Q],
    ) {
        self.leaves.forward(band, trunks, values.reborrow(), space);
        self.pointwise.prepare(self.setup.exec.backend(), values);
    }

    /// The values of an operand, for many products.
    pub fn keep(&self, trunks: MatRef<'_, Q>) -> Result<Values> {
        let (band, exec, share) = bands::<W, Q>(self.setup, BAND_BYTES);
        let mut kept = Values::new::<Q>(exec, self.rows, trunks.rows() * Self::UNIT)?;
        exec.for_each(kept.view_mut().row_bands(share), |(all, values), exec| {
            let mut space = exec.scratch(band * Leaves::<Q>::SPACE_PER_ROW * size_of::<Q>())?;
            for (rows, values) in values.row_bands(band) {
                let rows = all.start + rows.start..all.start + rows.end;
                self.finish(
                    rows.clone(),
                    trunks.col_range(Self::words(&rows)),
                    values,
                    space.get_mut(),
                );
            }
            Ok(())
        })?;
        Ok(kept)
    }

    fn words(rows: &Range<usize>) -> Range<usize> {
        rows.start * Self::UNIT..rows.end * Self::UNIT
    }

    /// Fills `product` with trunks to invert.
    pub fn run(&self, sources: [Source<'_, Q>; 2], product: MatMut<'_, Q>) -> Result<()> {
        let ((band, exec, share), shape) =
            (bands::<W, Q>(self.setup, BAND_BYTES), self.setup.shape);
        let dots = Dots { m: shape.m, k: shape.k, n: shape.n, stride: shape.k };
        let widths =
            [self.counts[0], self.counts[1], product.rows()].map(|count| count * Self::UNIT);
        let product = product.split_cols(self.rows * Self::UNIT).0;
        exec.for_each(product.col_bands(share * Self::UNIT), |(all, product), exec| {
            let words = band * (widths.iter().sum::<usize>() + Leaves::<Q>::SPACE_PER_ROW);
            let mut space = exec.scratch(words * size_of::<Q>())?;
            let (a, rest) = space.get_mut::<Q>().split_at_mut(band * widths[0]);
            let (b, rest) = rest.split_at_mut(band * widths[1]);
            let (c, space) = rest.split_at_mut(band * widths[2]);
            for (cols, product) in product.col_bands(band * Self::UNIT) {
                exec.context.check_cancelled()?;
                let rows =
                    (all.start + cols.start) / Self::UNIT..(all.start + cols.end) / Self::UNIT;
                let [a, b] = [(0, &mut *a), (1, &mut *b)].map(|(side, values)| {
                    let trunks = match sources[side] {
                        Source::Values(values) => return values.row_range(rows.clone()),
                        Source::Trunks(trunks) => trunks.col_range(Self::words(&rows)),
                        Source::Resident => product.as_ref().row_range(0..self.counts[side]),
                    };
                    self.finish(
                        rows.clone(),
                        trunks,
                        MatMut::new(values, rows.len(), widths[side]),
                        space,
                    );
                    MatRef::new(values, rows.len(), widths[side])
                });
                for (row, c) in c.chunks_exact_mut(widths[2]).take(rows.len()).enumerate() {
                    self.pointwise.multiply(exec.backend(), dots, a.row(row), b.row(row), c);
                }
                self.leaves.inverse(
                    rows.clone(),
                    MatRef::new(c, rows.len(), widths[2]),
                    product,
                    space,
                );
            }
            Ok(())
        })
    }
}
