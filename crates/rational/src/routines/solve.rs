//! Linear systems of any shape and rank, from nonsingular ones.

use zp_algos::internal::is_left;
use zp_algos::{FormOptions, SolveOptions};
use zp_kernels::internal::checks::check_shapes;

use super::forms::popov_with;
use super::rank::{largest_minor, rank_with};
use super::square::{RationalMatrix, nonsingular};
use crate::modular::saved::resumable;
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Error, Result, Side};

/// A solution N / d of A·X = B, for A of any shape and rank. No solution has a denominator of lower degree. Fails if
/// the system is inconsistent.
pub fn solve(a: &QPolyMatrix, b: &QPolyMatrix) -> Result<RationalMatrix> {
    solve_with(a, b, &SolveOptions::new(), Context::shared())
}

/// [`solve`] with options, in a context.
pub fn solve_with(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    options: &SolveOptions,
    context: &Context,
) -> Result<RationalMatrix> {
    resumable!("system", [a, b], options, |context| solve_with(a, b, options, context));
    let fit = if is_left(options) { a.cols == b.cols } else { a.rows == b.rows };
    check_shapes(fit, "solve a system with", a.shape(), b.shape())?;
    if is_left(options) {
        let found =
            solve_with(&a.transpose(), &b.transpose(), &options.clone().left(false), context)?;
        return Ok(RationalMatrix { numerator: found.numerator.transpose(), ..found });
    }
    if a.rows == a.cols
        && let Some(found) = nonsingular(a, b, options, context)?
    {
        return Ok(found);
    }
    let rank = rank_with(a, context)?;
    if rank < a.cols {
        // A basis of the columns has one solution, and its denominator is the least.
        let basis =
            popov_with(a, &FormOptions::new().side(Side::Columns).transform(true), context)?;
        let (found, transform) = (
            solve_with(&basis.form, b, options, context)?,
            basis.transform.expect("it was asked for"),
        );
        let numerator =
            transform.submatrix(0..a.cols, 0..rank)?.mul_with(&found.numerator, context)?;
        return Ok(RationalMatrix { numerator, ..found });
    }
    let [rows, _] = largest_minor(a, rank, context)?;
    let part = |c: &QPolyMatrix| c.submatrix(rows.iter().copied(), 0..c.cols);
    let found =
        nonsingular(&part(a)?, &part(b)?, options, context)?.expect("the minor is not zero");
    let solves_all =
        a.mul_with(&found.numerator, context)? == b.mul_poly_with(&found.denominator, context)?;
    if solves_all { Ok(found) } else { Err(Error::Inconsistent) }
}
