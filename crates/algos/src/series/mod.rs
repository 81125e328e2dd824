//! Matrices of power series: inverse, solving, high-order lifting and quotients.

pub(crate) mod newton;

pub(crate) mod high_order;

pub(crate) mod lifting;

pub(crate) mod quotient;

use std::ops::Range;

use high_order::HighOrder;
use lifting::solve_rows;
use newton::inverse;
use zp_kernels::internal::checks::{check_shapes, check_square};
use zp_kernels::internal::control::Control;
use zp_kernels::internal::primitives::coefficient_bytes;

use crate::degrees::{degree, minor_degree};
use crate::side::{by_rows, to_side};
use crate::{Context, PolyMatrix, Result, Side};

/// A⁻¹ modulo x^`order`, by Newton iteration: a constant number of products of that length.
///
/// Fails if the constant term of A is singular.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, inverse_series};
///
/// let a = PolyMatrix::from_entries(Field::new(7)?, 1, 1, [[1, 6]])?;
/// assert_eq!(inverse_series(&a, 3)?.to_string(), "[[x^2 + x + 1]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn inverse_series(a: &PolyMatrix, order: usize) -> Result<PolyMatrix> {
    inverse_series_with(a, order, Context::shared())
}

/// [`inverse_series`] in a context.
pub fn inverse_series_with(a: &PolyMatrix, order: usize, context: &Context) -> Result<PolyMatrix> {
    check_square(a.shape())?;
    if let Err(error) = context.check_room(coefficient_bytes(a.field(), order)) {
        // Only a series that ends can fit: the inverse of a unimodular matrix.
        let inverse = inverse(a, order.min(minor_degree(a, a.rows())? + 1), context)?;
        return if degree(&a.mul_with(&inverse, context)?) == 0 { Ok(inverse) } else { Err(error) };
    }
    inverse(a, order, context)
}

/// The X with A·X ≡ B modulo x^`order`. Fails if the constant term of A is singular.
pub fn solve_series(a: &PolyMatrix, b: &PolyMatrix, order: usize) -> Result<PolyMatrix> {
    solve_series_with(a, b, 0..order, Side::Columns, Context::shared())
}

/// The terms whose degrees lie in `degrees`, divided by x^`degrees.start`, of the power series X
/// with A·X = B (`Side::Columns`) or X·A = B (`Side::Rows`).
///
/// High-order lifting reaches a start h in O(log h) products of the size of A, without the terms
/// before it (Storjohann 2003).
///
/// ```
/// use zp_algos::{Context, Field, PolyMatrix, Side, solve_series_with};
///
/// // The Fibonacci number of index 10¹⁸, modulo 10⁹ + 7.
/// let (field, h) = (Field::new(1_000_000_007)?, 10usize.pow(18));
/// let a = PolyMatrix::from_entries(field, 1, 1, [[1, field.neg(1), field.neg(1)]])?;
/// let x = PolyMatrix::from_entries(field, 1, 1, [[0, 1]])?;
/// let term = solve_series_with(&a, &x, h..h + 1, Side::Columns, &Context::new())?;
/// assert_eq!(term.to_string(), "[[209783453]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn solve_series_with(
    a: &PolyMatrix,
    b: &PolyMatrix,
    degrees: Range<usize>,
    side: Side,
    context: &Context,
) -> Result<PolyMatrix> {
    check_square(a.shape())?;
    let unknowns = if side == Side::Rows { b.cols() } else { b.rows() };
    check_shapes(unknowns == a.rows(), "solve a system with", a.shape(), b.shape())?;
    let (a, b) = (by_rows(a, side), by_rows(b, side));
    let (d, terms) = (degree(&a).max(1), degrees.len());
    // Past the terms of B, the residue is shorter than A.
    let direct = degree(&b) + 1;
    let (b, start) = match degrees.start.checked_sub(direct).filter(|&rest| rest >= 8 * d) {
        Some(rest) => {
            let first = solve_rows(&a, &b, direct, context)?;
            let residue = -&first.mul_middle_with(&a, direct..usize::MAX, context)?;
            (&HighOrder::new(&a, d, context)?.advance(residue, rest / (2 * d))?, rest % (2 * d))
        }
        None => (&*b, degrees.start),
    };
    let x = solve_rows(&a, b, start.saturating_add(terms), context)?;
    Ok(to_side(x.slice(start..usize::MAX), side))
}
