//! Between elements and *planes*: one for each point of a formula, or with no formula one for each digit.

use super::blocks::{BLOCK, tile};
use super::digits::Digits;
use super::formula::Formula;
use crate::error::Result;
use crate::extension::family::vector_ns;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::Update;
use crate::storage::Unpacked;
use crate::storage::view::{MatMut, ranges};

/// The elements between two checks for cancellation.
const TASK: usize = 1 << 14;

/// The words from one plane to the next: an odd number of blocks, which spreads them over the cache sets.
pub(super) fn stretch(len: usize) -> usize {
    (len.div_ceil(BLOCK) | 1) * BLOCK
}

impl Digits {
    /// The threads for converting so many elements in one `way`, and the elements in a task.
    fn tasks<'a>(
        &self,
        exec: Exec<'a>,
        formula: Option<&Formula>,
        way: usize,
        len: usize,
    ) -> (Exec<'a>, usize) {
        let ns = formula.map_or(self.operations()[way] * vector_ns(exec), |formula| {
            self.formula_outline(exec, formula.prime).ns[way]
        });
        let exec = exec.for_job(len as f64 * ns);
        (exec, exec.task_size(len).next_multiple_of(BLOCK).min(TASK))
    }

    /// New planes, a stretch apart.
    pub(super) fn planes_of<W: Unpacked>(
        &self,
        exec: Exec<'_>,
        formula: Option<&Formula>,
        elements: &[W],
    ) -> Result<Buffer<u32>> {
        let len = formula.map_or(self.count, |formula| formula.count) * stretch(elements.len());
        exec.context.check_memory(4 * len)?;
        let mut planes = Buffer::arbitrary(len)?;
        self.evaluate(exec, formula, elements, &mut planes).map(|()| planes)
    }

    /// New elements, as many as a plane has words.
    pub(super) fn elements_of<W: Unpacked>(
        &self,
        exec: Exec<'_>,
        formula: Option<&Formula>,
        planes: &[&[u32]],
    ) -> Result<Buffer<W>> {
        exec.context.check_memory(size_of::<W>() * planes[0].len())?;
        let mut elements = Buffer::arbitrary(planes[0].len())?;
        self.interpolate(exec, formula, Update::Set, planes, &mut elements).map(|()| elements)
    }

    /// Fills a stretch of `planes` for each.
    pub(super) fn evaluate<W: Unpacked>(
        &self,
        exec: Exec<'_>,
        formula: Option<&Formula>,
        elements: &[W],
        planes: &mut [u32],
    ) -> Result<()> {
        let (k, (exec, size)) = (self.count, self.tasks(exec, formula, 0, elements.len()));
        let count = formula.map_or(k, |formula| formula.count);
        let planes = MatMut::new(planes, count, stretch(elements.len()));
        exec.for_each(
            planes.col_bands(size).zip(elements.chunks(size)),
            |((_, mut planes), elements), exec| {
                let (backend, width) = (exec.backend(), tile(2 * k, elements.len()));
                let mut space = exec.scratch(4 * 2 * k * width)?;
                for lanes in ranges(elements.len(), width) {
                    let (padded, elements) =
                        (lanes.len().next_multiple_of(BLOCK), &elements[lanes.clone()]);
                    let values = planes.part(0..count, lanes.start..lanes.start + padded);
                    let Some(formula) = formula else {
                        self.radix.split(backend, elements, values);
                        continue;
                    };
                    let (mut sources, mut digits) =
                        MatMut::new(space.get_mut(), 2 * k, padded).split_rows(k);
                    if let Some([change, _]) = &formula.coordinates {
                        self.radix.split(backend, elements, digits.reborrow());
                        change.apply(backend, Update::Set, digits.as_ref(), sources.reborrow());
                    } else {
                        self.radix.split(backend, elements, sources.reborrow());
                    }
                    formula.evaluation.apply(backend, Update::Set, sources.as_ref(), values);
                }
                exec.context.check_cancelled()
            },
        )
    }

    /// Merges into `elements` those whose planes these are.
    pub(super) fn interpolate<W: Unpacked>(
        &self,
        exec: Exec<'_>,
        formula: Option<&Formula>,
        update: Update,
        planes: &[&[u32]],
        elements: &mut [W],
    ) -> Result<()> {
        assert!(formula.is_some() || update == Update::Set);
        let (k, (exec, size)) = (self.count, self.tasks(exec, formula, 1, elements.len()));
        exec.for_each(elements.chunks_mut(size).enumerate(), |(task, elements), exec| {
            let (backend, rows) = (exec.backend(), planes.len() + 2 * k);
            let width = tile(planes.len() + k, elements.len());
            let mut space = exec.scratch(4 * rows * width)?;
            for lanes in ranges(elements.len(), width) {
                let space = MatMut::new(space.get_mut(), rows, lanes.len().next_multiple_of(BLOCK));
                let (mut values, rest) = space.split_rows(planes.len());
                for (row, plane) in planes.iter().enumerate() {
                    let (values, padding) = values.row(row).split_at_mut(lanes.len());
                    values.copy_from_slice(&plane[task * size..][lanes.clone()]);
                    padding.fill(0);
                }
                let (elements, (mut digits, mut lifted)) =
                    (&mut elements[lanes], rest.split_rows(k));
                let Some(Formula { interpolation, coordinates, .. }) = formula else {
                    self.radix.join(backend, values, elements);
                    continue;
                };
                if update != Update::Set {
                    self.radix.split(backend, elements, digits.reborrow());
                }
                if let Some([_, change]) = coordinates {
                    interpolation.apply(backend, Update::Set, values.as_ref(), lifted.reborrow());
                    change.apply(backend, update, lifted.as_ref(), digits.reborrow());
                } else {
                    interpolation.apply(backend, update, values.as_ref(), digits.reborrow());
                }
                self.radix.join(backend, digits, elements);
            }
            exec.context.check_cancelled()
        })
    }
}
