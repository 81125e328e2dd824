//! One step of Karatsuba's product, on whole matrices.

use super::Product;
use super::shape::Shape;
use crate::error::Result;
use crate::seam::arithmetic::Arithmetic;
use crate::seam::assemble::{Term, WHOLE, assemble};
use crate::storage::{Entries, Operand};

fn half(shape: &Shape) -> usize {
    shape.la.max(shape.lb).div_ceil(2)
}

/// The shape of each of the three products.
pub(crate) fn half_shape(shape: &Shape) -> Shape {
    shape.whole(shape.la.min(half(shape)), shape.lb.min(half(shape)))
}

pub(crate) fn overhead_ns(
    product: Product<'_>,
    summing_ns: fn(Product<'_>, usize) -> f64,
    shape: &Shape,
) -> f64 {
    let [a, b, c] = shape.entries();
    4.0 * product.costs().split_call
        + 3.0 * (a + b) * summing_ns(product, half(shape))
        + 5.0 * c * summing_ns(product, 2 * half(shape))
}

pub(crate) fn multiply<A: Arithmetic>(
    product: Product<'_>,
    a: &Operand<'_, A::Element>,
    b: &Operand<'_, A::Element>,
    shape: &Shape,
) -> Result<Entries<A::Element>> {
    let (Product { exec, field }, h) = (product, half(shape));
    let ([a0, a1], [b0, b1]) = ([a.cut(0..h), a.cut(h..2 * h)], [b.cut(0..h), b.cut(h..2 * h)]);
    let combine = |terms: &[Term<'_, A::Element>]| {
        assemble::<A>(exec, field, (shape.m, shape.n), shape.window(), terms)
    };
    let low = product.multiply::<A>(&a0, &b0, WHOLE)?;
    if shape.la.min(shape.lb) <= h {
        let (a, b) = if shape.la <= h { (&a0, &b1) } else { (&a1, &b0) };
        let high = product.multiply::<A>(a, b, WHOLE)?;
        return combine(&[Term::plus(low.operand()), Term::plus(high.operand()).shifted(h)]);
    }
    let high = product.multiply::<A>(&a1, &b1, WHOLE)?;
    let a_sum =
        assemble::<A>(exec, field, (shape.m, shape.k), WHOLE, &[Term::plus(a0), Term::plus(a1)])?;
    let b_sum =
        assemble::<A>(exec, field, (shape.k, shape.n), WHOLE, &[Term::plus(b0), Term::plus(b1)])?;
    let mixed = product.multiply::<A>(&a_sum.operand(), &b_sum.operand(), WHOLE)?;
    combine(&[
        Term::plus(low.operand()),
        Term::plus(mixed.operand()).shifted(h),
        Term::minus(low.operand()).shifted(h),
        Term::minus(high.operand()).shifted(h),
        Term::plus(high.operand()).shifted(2 * h),
    ])
}
