//! A middle product of a short A by a long B, as shorter ones that share the transform of A.
//!
//! Each slice of the window needs a slice of B that overlaps the next. Those become columns of their own.

use super::Product;
use super::shape::Shape;
use super::sliced::join;
use crate::error::Result;
use crate::seam::arithmetic::Arithmetic;
use crate::storage::{Entries, Operand};

/// The shape of the one product that remains, with the short operand on the left. There is none unless every
/// term of that operand reaches the start of the window, and the window has several slices.
pub(crate) fn part_shape(shape: &Shape, slice: usize) -> Option<Shape> {
    let shape = if shape.la > shape.lb { shape.transpose() } else { *shape };
    let (count, end) = (shape.window().len().div_ceil(slice), shape.lo + slice);
    (shape.lo + 1 == shape.la && count > 1).then_some(Shape {
        n: shape.n * count,
        lb: end,
        hi: end,
        ..shape
    })
}

/// The `method` is that of the product that remains, whose shape is `part`.
pub(crate) fn multiply<A: Arithmetic>(
    product: Product<'_>,
    [a, b]: [&Operand<'_, A::Element>; 2],
    shape: &Shape,
    part: &Shape,
    method: A::Method,
) -> Result<Entries<A::Element>> {
    if shape.la > shape.lb {
        let operands = [&b.transpose(), &a.transpose()];
        return multiply::<A>(product, operands, &shape.transpose(), part, method)
            .map(Entries::transpose);
    }
    let (slice, count) = (part.window().len(), part.n / shape.n);
    let slices = b.respan(part.k, part.n, |l, j| {
        b.span(l, j / count).cut(j % count * slice..j % count * slice + part.lb)
    });
    let products = A::multiply(product, method, [a, &slices], part)?;
    join::<A>(product, &products.operand(), count, slice, 0..shape.window().len())
}
