//! The passes of a product over its entries and rows, and how threads share them.

use super::butterflies::Trunk;
use super::leaves::{Leaves, STEP};
use super::plan::{Plan, pieces};
use super::traces::Traces;
use crate::error::Result;
use crate::prime::matrix::pointwise::{Dots, Pointwise};
use crate::prime::vectors::slices::Slices;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::seam::Update;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::storage::view::{MatMut, spread_stride};
use crate::storage::{Entries, Operand};

impl Plan {
    /// The product of operands that fit `shape`, in words of 32 bits.
    pub fn multiply<W: Word>(
        &self,
        product: Product<'_>,
        [a, b]: [&Operand<'_, W>; 2],
        shape: &Shape,
    ) -> Result<Entries<W>> {
        let (Product { exec, field }, Shape { m, k, n, .. }) = (product, *shape);
        exec.context.check_memory((self.work_bytes(shape) + shape.answer_bytes::<W>()) as usize)?;
        let (exec, b) = (exec.for_job(self.ns / 3.0), b.transpose());
        let (slices, pointwise) = (exec.slices(&field), Pointwise::new(field, k));
        let (stride, shared) = (spread_stride::<u32>(self.points), m * k.max(n));
        let mut space = exec.scratch((shared + k * n) * stride * size_of::<u32>())?;
        let mut all = MatMut::<u32>::strided(space.get_mut(), shared + k * n, self.points, stride);
        let mut start = 0;
        for size in pieces(self.points) {
            let traces = Traces::cached(field, exec.backend(), size)?;
            let trunk = Trunk { field: &field, traces: &traces };
            let (mut left, mut right) =
                all.part(0..shared + k * n, start..start + size).split_rows(shared);
            start += size;

            // B carries the factors that the leaves drop.
            let scale = field.mul(pointwise.radix(), (field.modulus() + 1) / size as u64);
            let sides = [(a, left.part(0..m * k, 0..size), 1, 0), (&b, right.reborrow(), scale, 1)];
            let mut tasks = Vec::new();
            for (operand, rows, factor, turns) in sides {
                tasks.extend(
                    rows.row_bands(exec.task_size(operand.spans.len()))
                        .map(|band| (operand, band, factor, turns)),
                );
            }
            exec.for_each(
                tasks.into_iter(),
                |(operand, (entries, mut rows), factor, turns), exec| {
                    operand.spans[entries].iter().enumerate().try_for_each(|(row, &span)| {
                        let terms = bytemuck::cast_slice(operand.run(span).slice());
                        fold(slices, Update::Set, rows.row(row), factor, turns, terms);
                        trunk.walk::<true>(exec, rows.row(row), 1)
                    })
                },
            )?;

            let dots = Dots { m, k, n, stride: k };
            let leaves = Leaves { trunk, backend: exec.backend(), pointwise: &pointwise, dots };
            let (right, entries) = (right.as_ref(), m * k + k * n + m * n);
            let bytes = entries * Leaves::SPACE_PER_ENTRY * size_of::<u32>();
            let steps = exec.task_size(size / STEP);
            exec.within_memory(bytes).for_each(
                left.reborrow().col_bands(steps * STEP),
                |(words, left), exec| {
                    leaves.multiply(
                        exec.context,
                        words.clone(),
                        right.col_range(words),
                        left,
                        exec.scratch(bytes)?.get_mut(),
                    )
                },
            )?;
            exec.for_each(
                left.split_rows(m * n).0.row_bands(exec.task_size(m * n)),
                |(_, mut rows), exec| {
                    (0..rows.rows()).try_for_each(|row| trunk.walk::<false>(exec, rows.row(row), 1))
                },
            )?;
        }
        let (width, size) = (shape.window().len(), exec.task_size(m * n));
        let mut c = Entries::<W>::unfilled(exec, m, n, width)?;
        let tasks = all.split_rows(m * n).0.row_bands(size).zip(c.words.chunks_mut(size * width));
        exec.for_each(tasks, |((_, mut rows), out), _| {
            for (row, out) in out.chunks_exact_mut(width).enumerate() {
                join_pieces(slices, rows.row(row));
                out.copy_from_slice(bytemuck::cast_slice(&rows.row(row)[shape.window()]));
            }
            Ok(())
        })?;
        Ok(c)
    }
}

/// Merges `factor`·`terms`·x^(`turns`·N/2) modulo x^N + 1 into the N words of `out`.
fn fold(
    slices: Slices<'_>,
    update: Update,
    out: &mut [u32],
    factor: u64,
    turns: usize,
    terms: &[u32],
) {
    let half = out.len() / 2;
    for index in 0..terms.len().div_ceil(half).max(2) {
        let (turns, terms) = (turns + index, terms.get(index * half..).unwrap_or_default());
        let (out, rest) = out[turns % 2 * half..][..half].split_at_mut(terms.len().min(half));
        let update = if index < 2 { update } else { update.continued() };
        slices.merge_scaled(
            update,
            out,
            if turns % 4 < 2 { factor } else { slices.field.neg(factor) },
            terms,
        );
        if update == Update::Set {
            rest.fill(0);
        }
    }
}

/// From the pieces to the polynomial. That is its first piece plus (x^N + 1)·h, and x^N + 1 is 2 modulo the
/// later binomials, which gives the pieces of h.
fn join_pieces(slices: Slices<'_>, words: &mut [u32]) {
    let (first, later) = words.split_at_mut(1 << words.len().ilog2());
    if later.is_empty() {
        return;
    }
    let mut start = 0;
    for size in pieces(later.len()) {
        fold(slices, Update::Sub, &mut later[start..start + size], 1, 0, first);
        start += size;
    }
    slices.scale(later, slices.field.modulus().div_ceil(2));
    join_pieces(slices, later);
    slices.merge(Update::Add, &mut first[..later.len()], later);
}
