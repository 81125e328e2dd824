//! The passes of a product over its entries and lines, and how threads share them.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::leaves::{Leaves, Line, pairs};
use super::plan::Plan;
use super::tables::{TERMS, Tables};
use crate::error::Result;
use crate::field::Field;
use crate::prime::product::wrapped;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::simd::{Backend, Lanes, dispatch, with_widest};
use crate::storage::view::{MatMut, spread_stride};
use crate::storage::{Entries, Operand};

impl Plan {
    /// The product of operands that fit `shape`, in words of 32 bits.
    pub fn multiply<W: Word>(
        &self,
        product: Product<'_>,
        operands: [&Operand<'_, W>; 2],
        shape: &Shape,
    ) -> Result<Entries<W>> {
        let (Product { exec, field }, [a, b, c]) = (product, pairs(shape));
        exec.context.check_memory((self.work_bytes(shape) + shape.answer_bytes::<W>()) as usize)?;
        let (exec, tables) = (exec.for_job(self.ns / 3.0), Tables::cached(field, self.grid)?);
        let (backend, lines, shared) =
            (exec.backend(), self.grid.lines().next_multiple_of(TERMS), a.max(c));
        let stride = spread_stride::<Line>(lines);
        let mut space = exec.scratch((shared + b) * stride * size_of::<Line>())?;
        let (mut left, mut right) =
            MatMut::<Line>::strided(space.get_mut(), shared + b, lines, stride).split_rows(shared);

        let (transposed, mut tasks) = (operands[1].transpose(), Vec::new());
        for (operand, rows) in
            [(operands[0], left.part(0..a, 0..lines)), (&transposed, right.reborrow())]
        {
            let size = exec.task_size(rows.rows());
            tasks.extend(
                rows.row_bands(size)
                    .zip(operand.spans.chunks(2 * size))
                    .map(|((_, rows), spans)| (operand, rows, spans)),
            );
        }
        exec.for_each(tasks.into_iter(), |(operand, mut rows, spans), exec| {
            for (row, spans) in spans.chunks(2).enumerate() {
                exec.context.check_cancelled()?;
                let (lines, block) =
                    (rows.row(row), tables.trunk.first().map_or(1, |stage| stage.stride));
                let mut blocks =
                    spans.iter().map(|span| span.len.div_ceil(TERMS * block)).fold(1, usize::max);
                for (side, &span) in spans.iter().enumerate() {
                    read(
                        backend,
                        cast_slice(operand.run(span).slice()),
                        side,
                        &mut lines[..blocks * block],
                    );
                }
                for stage in &tables.trunk {
                    with_widest!(backend, |s| stage.apply(
                        s,
                        &field,
                        false,
                        blocks,
                        cast_slice_mut(lines)
                    ));
                    blocks = usize::MAX;
                }
            }
            Ok(())
        })?;

        let (leaves, right) =
            (Leaves { field: &field, backend, tables: &tables, shape }, right.as_ref());
        let bytes = (a + b + c) * Leaves::SPACE_PER_PAIR * size_of::<Line>();
        let size = exec.task_size(lines).next_multiple_of(TERMS);
        exec.within_memory(bytes).for_each(
            left.reborrow().col_bands(size),
            |(lines, left), exec| {
                leaves.multiply(
                    exec.context,
                    lines.start,
                    right.col_range(lines),
                    left,
                    exec.scratch(bytes)?.get_mut(),
                )
            },
        )?;

        let (width, size) = (shape.window().len(), exec.task_size(c));
        let degrees = shape.lo..self.wraps_at(shape).unwrap_or(usize::MAX).min(shape.hi);
        let mut answer = Entries::<W>::unfilled(exec, shape.m, shape.n, width)?;
        let tasks =
            left.split_rows(c).0.row_bands(size).zip(answer.words.chunks_mut(2 * size * width));
        exec.for_each(tasks, |((_, mut rows), out), exec| {
            for (row, out) in out.chunks_mut(2 * width).enumerate() {
                exec.context.check_cancelled()?;
                for stage in tables.trunk.iter().rev() {
                    with_widest!(backend, |s| stage.apply(
                        s,
                        &field,
                        true,
                        usize::MAX,
                        cast_slice_mut(rows.row(row))
                    ));
                }
                for (side, out) in out.chunks_exact_mut(width).enumerate() {
                    write(
                        backend,
                        &field,
                        rows.row(row),
                        side,
                        degrees.clone(),
                        cast_slice_mut(out),
                    );
                }
            }
            Ok(())
        })?;
        if let Some(size) = self.wraps_at(shape) {
            drop(space);
            wrapped::restore_top(product, &mut answer, operands, size)?;
        }
        Ok(answer)
    }
}

/// Fills one `side` of the `lines` with `terms`, and then with zeros.
fn read(backend: Backend, terms: &[u32], side: usize, lines: &mut [Line]) {
    let (whole, rest) = terms.as_chunks::<TERMS>();
    let mut last = [0; TERMS];
    last[..rest.len()].copy_from_slice(rest);
    dispatch!(backend, |s| for (index, line) in lines.iter_mut().enumerate() {
        let terms =
            whole.get(index).unwrap_or(if index == whole.len() { &last } else { &[0; TERMS] });
        s.prefetch(terms.as_ptr().wrapping_add(AHEAD));
        s.store(&mut line[8 * side..], s.unzip16([s.load(terms), s.load(&terms[8..])])[0]);
    })
}

/// The words by which prefetching leads.
const AHEAD: usize = 1024;

/// Fills `out` with the residues of these `degrees` on one `side` of the `lines`, and then with zeros.
fn write(
    backend: Backend,
    field: &Field,
    lines: &[Line],
    side: usize,
    degrees: Range<usize>,
    out: &mut [u32],
) {
    out[degrees.len()..].fill(0);
    dispatch!(backend, |s| for index in degrees.start / TERMS..degrees.end.div_ceil(TERMS) {
        let (mut terms, start) = ([0; TERMS], index * TERMS);
        for (half, values) in
            s.zip16(s.load(&lines[index][8 * side..]), s.zero()).into_iter().enumerate()
        {
            s.store(
                &mut terms[8 * half..],
                u32::reduce_once(s, values, s.splat32(field.modulus() as u32)),
            );
        }
        let kept = degrees.start.saturating_sub(start)..TERMS.min(degrees.end - start);
        let out = &mut out[start + kept.start - degrees.start..];
        s.prefetch(out.as_ptr().wrapping_add(AHEAD));
        if kept.len() == TERMS {
            out[..TERMS].copy_from_slice(&terms)
        } else {
            out[..kept.len()].copy_from_slice(&terms[kept])
        }
    })
}
