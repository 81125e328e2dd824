//! Operations entry by entry whose answer may be far larger than their input.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use zp_kernels::internal::checks::check_shapes;
use zp_kernels::internal::control::Control;

use super::matrix::QPolyMatrix;
use super::number::Rational;
use super::poly::QPoly;
use crate::{Context, Result};

impl QPolyMatrix {
    /// The sum.
    pub fn add(&self, other: &QPolyMatrix) -> Result<QPolyMatrix> {
        sum(self, other, false, Context::shared())
    }

    /// The difference.
    pub fn sub(&self, other: &QPolyMatrix) -> Result<QPolyMatrix> {
        sum(self, other, true, Context::shared())
    }

    /// The constant matrix of the values at x = `point`.
    pub fn evaluate(&self, point: &Rational) -> Result<QPolyMatrix> {
        values_at(self, point, Context::shared())
    }
}

/// A + B, or A − B if it `subtracts`.
pub fn sum(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    subtracts: bool,
    context: &Context,
) -> Result<QPolyMatrix> {
    let action = if subtracts { "subtract" } else { "add" };
    check_shapes(a.shape() == b.shape(), action, a.shape(), b.shape())?;
    // Each numerator takes on the other denominator.
    let growth = |index: usize| match (&a.entries[index], &b.entries[index]) {
        (f, g) if f.denominator == g.denominator => 0,
        (f, g) => times(f, &g.denominator).saturating_add(times(g, &f.denominator)),
    };
    each_entry(a, context, growth, |index| match (&a.entries[index], &b.entries[index]) {
        (f, g) if subtracts => f - g,
        (f, g) => f + g,
    })
}

/// The constant matrix of the values at a point.
pub fn values_at(a: &QPolyMatrix, point: &Rational, context: &Context) -> Result<QPolyMatrix> {
    let size = (&point.numerator).unsigned_abs() * &point.denominator;
    let growth = |index: usize| times(&a.entries[index], &size);
    each_entry(a, context, growth, |index| a.entries[index].evaluate(point).into())
}

/// About the bytes of one `factor` for each term of f.
pub(crate) fn times(f: &QPoly, factor: &UBig) -> usize {
    f.numerators.len().saturating_mul(factor.bit_len()) / 8
}

/// A matrix with the shape of A, if there is room for the `growth` of all its entries.
pub(crate) fn each_entry(
    a: &QPolyMatrix,
    context: &Context,
    growth: impl Fn(usize) -> usize,
    entry: impl Fn(usize) -> QPoly,
) -> Result<QPolyMatrix> {
    let indices = 0..a.entries.len();
    context.check_room(indices.clone().map(growth).fold(0, usize::saturating_add))?;
    let entries = indices.map(|index| context.check_cancelled().map(|()| entry(index)));
    Ok(QPolyMatrix { entries: entries.collect::<Result<_>>()?, ..*a })
}
