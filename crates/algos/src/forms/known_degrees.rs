//! A Popov or Hermite form from the positions and degrees of its pivots.
//!
//! With δ those degrees, a basis that is reduced for the shift −δ is a constant multiple of the form
//! (Sarkar and Storjohann 2011, §4; Labahn, Neiger and Zhou 2017, §5). For that shift the defect is at
//! most the sum of the row degrees, however uneven δ is, so no column has to be cut into pieces.

use crate::degrees::{degrees, row_degrees};
use crate::indices::{cols, interleaved, others, picked};
use crate::options::forms::ReductionAlgorithm;
use crate::reduction::reduced;
use crate::series::quotient::{exact_quotient, quotient};
use crate::shift::negated;
use crate::{Context, Matrix, PolyMatrix, Result, Side};

/// The basis of a nonsingular A whose diagonal entries are monic, have these `degrees`, and exceed
/// the rest of their columns. It must exist.
pub(crate) fn square_form(
    a: &PolyMatrix,
    degrees: &[usize],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    if degrees.iter().all(|&degree| degree == 0) {
        return PolyMatrix::identity(a.field(), a.rows());
    }
    let shift = negated(degrees);
    let is_done = row_degrees(a, &shift)?.iter().all(|&level| level == 0);
    let basis = if is_done { a.clone() } else { reduced(a, &shift, Some(0), algorithm, context)? };
    after(&leading_inverse(&basis, &shift, context)?, &basis, context)
}

/// The inverse of the leading matrix of a square matrix whose levels are all zero.
pub(crate) fn leading_inverse(
    square: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<Matrix> {
    debug_assert!(row_degrees(square, shift)?.iter().all(|&level| level == 0));
    let leading = square.leading_matrix(Side::Rows, Some(shift))?;
    leading.lsp_with(context)?.inverse_with(context)
}

/// A constant `step` times A. Modulo 2, or on a form, it is often the identity.
pub(crate) fn after(step: &Matrix, a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    if *step == Matrix::identity(a.field(), a.rows())? {
        return Ok(a.clone());
    }
    PolyMatrix::try_from(step)?.mul_with(a, context)
}

/// The pivots of a form: their increasing columns, and their degrees.
pub(crate) struct Pivots {
    pub indices: Vec<usize>,
    pub degrees: Vec<usize>,
}

/// The form of a `basis` with independent rows; see [`complete`] for the `bounds`.
pub(crate) fn form(
    basis: &PolyMatrix,
    Pivots { indices, degrees }: &Pivots,
    bounds: [&[i64]; 2],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let square = square_form(&cols(basis, indices.clone())?, degrees, algorithm, context)?;
    complete(basis, indices, square, bounds, context)
}

/// The form of a `basis` with independent rows, from the `square` of its pivots' columns. In the other
/// columns, entry (i, j) has a degree of at most `row_bounds[i]` + `col_bounds[j]`.
pub(crate) fn complete(
    basis: &PolyMatrix,
    indices: &[usize],
    square: PolyMatrix,
    [row_bounds, col_bounds]: [&[i64]; 2],
    context: &Context,
) -> Result<PolyMatrix> {
    debug_assert_eq!(indices.len(), basis.rows());
    let free = others(indices, basis.cols());
    if free.is_empty() {
        return Ok(square);
    }
    let (bounds, rest) = ([row_bounds, &picked(col_bounds, &free)], cols(basis, free.clone())?);
    interleaved(
        &square,
        indices,
        &beside(&cols(basis, indices.to_vec())?, &square, &rest, bounds, context)?,
    )
}

/// U·X, for the U that takes a nonsingular A to its Popov `form`, with bounds as in [`complete`].
///
/// It is an exact division by the small quotient of A by the form. That spares U itself, which may be
/// n times as large.
pub(crate) fn beside(
    a: &PolyMatrix,
    form: &PolyMatrix,
    x: &PolyMatrix,
    [row_bounds, col_bounds]: [&[i64]; 2],
    context: &Context,
) -> Result<PolyMatrix> {
    let factor = quotient(a, form, &negated(&degrees(form, Side::Columns)?), context)?;
    Ok(exact_quotient(&x.transpose(), &factor.transpose(), [col_bounds, row_bounds], context)?
        .transpose())
}
