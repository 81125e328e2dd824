//! The passes of a product over its batches and points, and how threads share them.

use super::modulus::{Line, SLOTS};
use super::plan::{Form, Plan};
use super::reduction::to_limbs;
use super::tables::{PrimeTables, Tables};
use super::tiles::{TILE_COLS, TILE_ROWS, Tiles};
use crate::error::Result;
use crate::prime::product::lagrange::Map;
use crate::prime::product::transposition::{Lift, by_entry};
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::storage::view::{MatMut, MatRef, ranges};
use crate::storage::{Entries, Operand, Span};

/// The degrees that are converted at a time, in the L1 cache.
const DEGREES: usize = 32;
/// Estimated work between two looks at whether the call is cancelled.
const POLLED_NS: f32 = 1e6;

impl Plan {
    /// The product of operands that fit `shape`.
    pub fn multiply<W: Word>(
        &self,
        product: Product<'_>,
        [a, b]: [&Operand<'_, W>; 2],
        shape: &Shape,
    ) -> Result<Entries<W>> {
        if self.is_transposed {
            let (plan, operands) =
                (Plan { is_transposed: false, ..*self }, [&b.transpose(), &a.transpose()]);
            return plan.multiply(product, operands, &shape.transpose()).map(Entries::transpose);
        }
        let exec = product.exec;
        exec.context.check_memory((self.work_bytes(shape) + shape.answer_bytes::<W>()) as usize)?;
        let tables = Tables::cached(product.field, self.grid)?;
        let stages =
            Stages { product, plan: self, shape, tiles: Tiles::new(shape), tables: &tables };
        let (count, lines) = (tables.primes.len(), self.lines_per_prime(shape));
        let mut space = exec.scratch(count * lines * size_of::<Line>())?;
        let mut all = MatMut::new(space.get_mut(), count, lines);
        stages.reduce([a, b], all.reborrow())?;
        stages.multiply(all.reborrow())?;
        stages.recover(all)
    }
}

/// Each stage takes `all`, which has a row of lines for each prime.
struct Stages<'a> {
    product: Product<'a>,
    plan: &'a Plan,
    shape: &'a Shape,
    tiles: Tiles,
    tables: &'a Tables,
}

impl Stages<'_> {
    /// Fills each row with the residues of A and then of B, batch by batch.
    fn reduce<W: Word>(&self, operands: [&Operand<'_, W>; 2], all: MatMut<'_, Line>) -> Result<()> {
        let exec = self.product.exec.for_job(self.plan.times.reduction.into());
        let (batches, lens, mut rest) = (self.tiles.batches(), self.plan.lens(self.shape), all);
        let mut tasks = Vec::new();
        for side in 0..2 {
            let (lines, later) = rest.split_cols(batches[side] * lens[side]);
            let size = exec.task_size(batches[side]);
            rest = later;
            let bands = lines.col_bands(size * lens[side]).enumerate();
            tasks.extend(bands.map(|(index, (_, lines))| (side, index * size, lines)));
        }
        exec.for_each(tasks.into_iter(), |(side, first, lines), exec| {
            let (operand, mut space) =
                (operands[side], exec.scratch(DEGREES * SLOTS * size_of::<W>())?);
            let entry = |outer: usize, term: usize| {
                let (i, j) = if side == 0 { (outer, term) } else { (term, outer) };
                if i < operand.rows && j < operand.cols {
                    operand.span(i, j)
                } else {
                    Span::default()
                }
            };
            for (index, (_, lines)) in (first..).zip(lines.col_bands(lens[side])) {
                exec.context.check_cancelled()?;
                let spans = self.tiles.batch(side, index, W::BITS == 64, entry);
                self.reduce_batch(side, operand.words, &spans, lines, space.get_mut());
            }
            Ok(())
        })
    }

    fn reduce_batch<W: Word>(
        &self,
        side: usize,
        words: &[W],
        spans: &[Span; SLOTS],
        mut lines: MatMut<'_, Line>,
        space: &mut [W],
    ) {
        let (field, backend) = (self.product.field, self.product.exec.backend());
        let (len, copy) =
            ([self.shape.la, self.shape.lb][side], Lift::<W, W>::new(&field, field, 1));
        let zeros = lines.cols() - len;
        for degrees in ranges(len, DEGREES) {
            let limbs = &mut space[..degrees.len() * SLOTS];
            copy.by_coefficient(backend, words, spans, degrees.start, limbs, SLOTS);
            to_limbs(backend, &field, limbs);
            for (row, prime) in self.tables.primes.iter().enumerate() {
                let lines = &mut lines.row(row)[zeros..][degrees.clone()];
                prime.reductions[side].apply(backend, limbs, lines);
            }
        }
        let is_reversed = self.plan.reversed(self.shape) == Some(side);
        for row in 0..lines.rows() {
            lines.row(row)[..zeros].fill([0; SLOTS]);
            if is_reversed {
                lines.row(row).reverse();
            }
        }
    }

    /// Replaces the residues by the values of the product.
    fn multiply(&self, all: MatMut<'_, Line>) -> Result<()> {
        let (times, [a, b, _]) = (self.plan.times, self.tiles.batches());
        let exec = self.product.exec.for_job((times.there + times.pointwise).into());
        let bytes = (a + b) * self.plan.stride() * size_of::<Line>();
        exec.in_rounds(
            all.row_bands(1).zip(&self.tables.primes),
            bytes,
            |((_, mut lines), prime), exec| self.multiply_modulo(exec, prime, lines.row(0)),
        )
    }

    fn multiply_modulo(
        &self,
        exec: Exec<'_>,
        prime: &PrimeTables,
        lines: &mut [Line],
    ) -> Result<()> {
        let (plan, [a, b, c], count) =
            (self.plan, self.tiles.batches(), self.tables.primes.len() as f32);
        let (values, stride, lens) = (plan.values(), plan.stride(), plan.lens(self.shape));
        let mut space = exec.scratch((a + b) * stride * size_of::<Line>())?;
        let mut factors = MatMut::strided(space.get_mut(), a + b, values, stride);
        let (job, reversed) =
            (exec.for_job((plan.times.there / count).into()), plan.reversed(self.shape));
        job.for_each(
            factors.reborrow().row_bands(job.task_size(a + b)),
            |(batches, mut values), exec| {
                for (row, batch) in batches.enumerate() {
                    exec.context.check_cancelled()?;
                    let (side, start) = if batch < a {
                        (0, batch * lens[0])
                    } else {
                        (1, a * lens[0] + (batch - a) * lens[1])
                    };
                    let map = if reversed == Some(1 - side) {
                        Map::Interpolation
                    } else {
                        Map::Evaluation
                    };
                    prime.cosets.there(
                        exec.backend(),
                        map,
                        &lines[start..][..lens[side]],
                        values.row(row),
                    );
                }
                Ok(())
            },
        )?;
        let (factors, ns) = (factors.as_ref(), plan.times.pointwise / count);
        let job = exec.for_job(ns.into());
        let size = job.task_size(values).min(1 + (values as f32 * POLLED_NS / ns) as u32 as usize);
        job.for_each(
            MatMut::strided(lines, c, values, stride).col_bands(size),
            |(points, c), exec| {
                exec.context.check_cancelled()?;
                let mut space = exec.scratch((a + b) * size_of::<Line>())?;
                let factors = factors.col_range(points);
                prime.pointwise.multiply(exec.backend(), self.tiles, factors, c, space.get_mut());
                Ok(())
            },
        )
    }

    /// All primes of a tile are interpolated in turn, so that the CRT finds them in cache.
    fn recover<W: Word>(&self, all: MatMut<'_, Line>) -> Result<Entries<W>> {
        let (Shape { m, n, .. }, width) = (*self.shape, self.shape.window().len());
        let (exec, stride) =
            (self.product.exec.for_job(self.plan.times.back.into()), self.plan.stride());
        let mut c = Entries::unfilled(exec, m, n, width)?;
        let Tiles { bands, groups, .. } = self.tiles;
        // A task is some whole bands, or some groups of one band.
        let size = exec.task_size(bands * groups);
        let (rows, cols) = (size.div_ceil(groups), size.min(groups));
        let mut tasks = Vec::new();
        let lines = all.split_cols(bands * groups * stride).0.col_bands(rows * groups * stride);
        for ((_, lines), (_, out)) in
            lines.zip(MatMut::new(&mut c.words, m, n * width).row_bands(rows * TILE_ROWS))
        {
            let lines = lines.col_bands(rows * cols * stride);
            tasks.extend(lines.zip(out.col_bands(cols * TILE_COLS * width)));
        }
        exec.for_each(tasks.into_iter(), |((_, lines), (_, out)), exec| {
            let mut space = exec.scratch(DEGREES * SLOTS * size_of::<W>())?;
            let tiles =
                out.row_bands(TILE_ROWS).flat_map(|(_, band)| band.col_bands(TILE_COLS * width));
            for ((_, lines), (_, out)) in lines.col_bands(stride).zip(tiles) {
                exec.context.check_cancelled()?;
                self.recover_tile(lines, out, space.get_mut());
            }
            Ok(())
        })?;
        Ok(c)
    }

    fn recover_tile<W: Word>(
        &self,
        mut lines: MatMut<'_, Line>,
        mut out: MatMut<'_, W>,
        space: &mut [W],
    ) {
        let (backend, width) = (self.product.exec.backend(), self.shape.window().len());
        let (map, window) = match self.plan.form {
            Form::Middle => (Map::Evaluation, 0..width),
            _ => (Map::Interpolation, self.shape.window()),
        };
        for (row, prime) in self.tables.primes.iter().enumerate() {
            prime.cosets.back(
                backend,
                map,
                &mut lines.row(row)[..self.plan.values()],
                window.clone(),
            );
        }
        let (residues, entries) = (lines.as_ref().col_range(window), out.cols() / width);
        // Even parts leave none too short for a whole vector.
        for degrees in ranges(width, width.div_ceil(width.div_ceil(DEGREES)).next_multiple_of(8)) {
            self.tables.recovery.combine(backend, residues, degrees.clone(), space);
            for row in 0..out.rows() {
                let source =
                    MatRef::strided(&space[row * TILE_COLS..], degrees.len(), TILE_COLS, SLOTS);
                let target = &mut out.row(row)[degrees.start..];
                by_entry(
                    backend,
                    None,
                    source,
                    MatMut::strided(target, entries, degrees.len(), width),
                );
            }
        }
    }
}
