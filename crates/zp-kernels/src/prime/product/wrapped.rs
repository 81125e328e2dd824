//! A product that is a little longer than its cyclic transform: the top terms are computed apart.

use super::select;
use crate::error::Result;
use crate::prime::arithmetic::Prime;
use crate::prime::vectors::word::Word;
use crate::seam::Update;
use crate::seam::product::Product;
use crate::seam::product::shape::{Shape, Trimmed};
use crate::storage::{Entries, Operand};

/// A product may wrap around by this fraction of its transform.
const MOST_WRAPPED: usize = 4;

pub(super) fn fits(shape: &Shape, size: usize) -> bool {
    shape.lo == 0
        && shape.la.max(shape.lb) <= size
        && shape.full_len() <= size + size / MOST_WRAPPED
}

/// The time of [`restore_top`].
pub(super) fn top_ns(product: Product<'_>, shape: &Shape, size: usize) -> f64 {
    let costs = product.costs();
    Trimmed::new([shape.m, shape.k, shape.n], shape.la, shape.lb, &(size..usize::MAX)).map_or(
        0.0,
        |top| {
            costs.split_call
                + costs.summed_entry * shape.entries()[2]
                + select::whole(product, &top.shape).ns
        },
    )
}

/// From A·B modulo x^`size` − 1 in `c`, with zeros after it, to the terms of A·B itself.
pub(super) fn restore_top<W: Word>(
    product: Product<'_>,
    c: &mut Entries<W>,
    [a, b]: [&Operand<'_, W>; 2],
    size: usize,
) -> Result<()> {
    let (top, slices) = (
        product.multiply::<Prime<W>>(a, b, size..usize::MAX)?,
        product.exec.slices(&product.field),
    );
    for (entry, top_entry) in c.spans.iter().zip(top.spans.iter()) {
        let (entry, top) = (&mut c.words[entry.range()], &top.words[top_entry.range()]);
        slices.merge(Update::Sub, &mut entry[..top.len()], top);
        entry.iter_mut().skip(size).zip(top).for_each(|(to, from)| *to = *from);
    }
    Ok(())
}
