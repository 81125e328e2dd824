//! The inverse as a power series, proved by its defining identity, and the solutions that it gives.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use zp_kernels::internal::checks::{check_shapes, check_square};

use super::identity::{Identity, agrees_below, on_side};
use super::rank::rank_with;
use crate::modular::lifting::Lifting;
use crate::modular::saved::resumable;
use crate::modular::work::{Image, OnImages, one};
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Error, PolyMatrix, Result, Side};

/// A⁻¹ modulo x^`order`. Fails if the constant term of A is singular.
pub fn inverse_series(a: &QPolyMatrix, order: usize) -> Result<QPolyMatrix> {
    inverse_series_with(a, order, Context::shared())
}

/// [`inverse_series`] in a context.
pub fn inverse_series_with(
    a: &QPolyMatrix,
    order: usize,
    context: &Context,
) -> Result<QPolyMatrix> {
    resumable!("series inverse", [a], order, |context| inverse_series_with(a, order, context));
    check_square(a.shape())?;
    if rank_with(&a.map(|entry| entry.slice(0..1)), context)? < a.rows {
        return Err(Error::Singular);
    }
    if order == 0 {
        return QPolyMatrix::zero(a.rows, a.cols);
    }
    let (a, identity) = (a.map(|entry| entry.slice(0..order)), QPolyMatrix::identity(a.rows)?);
    let work = SeriesInverse { order };
    Lifting::new("series inverse over Q", &[&a], context, &work).until(|mut candidate| {
        let inverse = candidate.parts.remove(0);
        let holds = agrees_below(
            [&a, &inverse],
            &identity,
            Identity::below(order),
            &candidate.primes,
            context,
        )?;
        Ok(holds.then_some(inverse))
    })
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SeriesInverse {
    order: usize,
}

impl OnImages for SeriesInverse {
    const NAME: &'static str = "series inverse";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        match zp_algos::inverse_series_with(&inputs[0], self.order, context) {
            Err(Error::Singular) => Ok(None),
            inverse => inverse.map(one),
        }
    }
}

/// The X with A·X ≡ B modulo x^`order`. Fails if the constant term of A is singular.
pub fn solve_series(a: &QPolyMatrix, b: &QPolyMatrix, order: usize) -> Result<QPolyMatrix> {
    solve_series_with(a, b, 0..order, Side::Columns, Context::shared())
}

/// The terms whose degrees lie in `degrees`, divided by x^`degrees.start`, of the power series X with A·X = B
/// (`Side::Columns`) or X·A = B (`Side::Rows`). It costs the inverse up to the last of them.
pub fn solve_series_with(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    degrees: Range<usize>,
    side: Side,
    context: &Context,
) -> Result<QPolyMatrix> {
    resumable!("series solution", [a, b], (&degrees, side), |context| solve_series_with(
        a, b, degrees, side, context
    ));
    check_square(a.shape())?;
    let unknowns = if side == Side::Rows { b.cols } else { b.rows };
    check_shapes(unknowns == a.rows, "solve a system with", a.shape(), b.shape())?;
    let inverse = inverse_series_with(a, degrees.end, context)?;
    let [left, right] = on_side(b, &inverse, side);
    left.mul_middle_with(right, degrees, context)
}
