//! A short A times a long B, by partial linearisation: slices of B become columns of their own.
//!
//! A is then transformed once, at a length near its own, whatever the length of B.

use std::ops::Range;

use super::Product;
use super::shape::Shape;
use crate::error::Result;
use crate::seam::arithmetic::Arithmetic;
use crate::seam::assemble::{Term, assemble};
use crate::storage::{Entries, Operand};

/// Slice lengths worth trying: those whose products fill a transform.
pub(crate) fn slice_lengths(short: usize, long: usize) -> impl Iterator<Item = usize> {
    let least = (short + short / 2).next_power_of_two().max(16);
    (0..5)
        .map(move |doublings| (least << doublings) + 1 - short)
        .take_while(move |&slice| 3 * slice <= 2 * long)
}

/// The shape of the one product that remains, with the short operand on the left.
pub(crate) fn part_shape(shape: &Shape, slice: usize) -> Shape {
    let shape = if shape.la > shape.lb { shape.transpose() } else { *shape };
    Shape { n: shape.n * shape.lb.div_ceil(slice), ..shape.whole(shape.la, slice) }
}

pub(crate) fn overhead_ns(
    product: Product<'_>,
    summing_ns: fn(Product<'_>, usize) -> f64,
    part: &Shape,
) -> f64 {
    product.costs().split_call
        + 3.0 * product.costs().summed_entry * part.n as f64
        + 1.5 * part.entries()[2] * summing_ns(product, part.window().len())
}

/// The `method` is that of the product that remains.
pub(crate) fn multiply<A: Arithmetic>(
    product: Product<'_>,
    [a, b]: [&Operand<'_, A::Element>; 2],
    shape: &Shape,
    slice: usize,
    method: A::Method,
) -> Result<Entries<A::Element>> {
    if shape.la > shape.lb {
        let operands = [&b.transpose(), &a.transpose()];
        return multiply::<A>(product, operands, &shape.transpose(), slice, method)
            .map(Entries::transpose);
    }
    let (part, count) = (part_shape(shape, slice), shape.lb.div_ceil(slice));
    let slices = b.respan(part.k, part.n, |l, j| {
        b.span(l, j / count).cut(j % count * slice..(j % count + 1) * slice)
    });
    let products = A::multiply(product, method, [a, &slices], &part)?;
    join::<A>(product, &products.operand(), count, slice, shape.window())
}

/// The `window` of the sums of each `count` neighbouring columns, which are shifted `slice` apart.
pub(super) fn join<A: Arithmetic>(
    product: Product<'_>,
    parts: &Operand<'_, A::Element>,
    count: usize,
    slice: usize,
    window: Range<usize>,
) -> Result<Entries<A::Element>> {
    let (m, n) = (parts.rows, parts.cols / count);
    let term = |index| {
        Term::plus(parts.respan(m, n, |i, j| parts.span(i, j * count + index)))
            .shifted(index * slice)
    };
    let terms: Vec<_> = (0..count).map(term).collect();
    assemble::<A>(product.exec, product.field, (m, n), window, &terms)
}
