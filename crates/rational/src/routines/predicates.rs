//! Tests for the normal forms. A form has no zero rows, and so as many rows as its rank.

use zp_algos::internal::{Shifted, Sided};
use zp_algos::{DeterminantOptions, FormOptions, HermiteOptions};

use super::determinant::determinant_with;
use super::identity::by_rows;
use super::rank::rank_with;
use crate::values::footprint::degree_pattern;
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Result, Side};

/// The coefficients that reach the shifted degree of their row, or of their column.
pub fn leading_matrix(a: &QPolyMatrix, side: Side, shift: Option<&[i64]>) -> Result<QPolyMatrix> {
    let reaches = degree_pattern(a)?.leading_matrix(side, shift)?.to_rows();
    QPolyMatrix::from_fn(a.rows, a.cols, |i, j| match reaches[i][j] {
        0 => QPoly::zero(),
        _ => a.at(i, j).leading_coefficient().into(),
    })
}

/// Whether the leading matrix has full rank, for the shift and side of `options`.
pub fn is_reduced(a: &QPolyMatrix, options: &FormOptions) -> Result<bool> {
    is_reduced_with(a, options, Context::shared())
}

/// [`is_reduced`] in a context.
pub fn is_reduced_with(a: &QPolyMatrix, options: &FormOptions, context: &Context) -> Result<bool> {
    let a = by_rows(a, options.chosen_side());
    let leading = leading_matrix(&a, Side::Rows, Some(&options.chosen_shift(a.cols)?))?;
    Ok(a.rows <= a.cols && rank_with(&leading, context)? == a.rows)
}

/// Whether the pivots have distinct positions, and the rows stand in the order of `options`.
pub fn is_weak_popov(a: &QPolyMatrix, options: &FormOptions) -> Result<bool> {
    zp_algos::is_weak_popov(&degree_pattern(a)?, options)
}

/// Whether A is in weak Popov form, with monic pivots that exceed the rest of their columns in degree.
pub fn is_popov(a: &QPolyMatrix, options: &FormOptions) -> Result<bool> {
    zp_algos::is_popov(&degree_pattern(a)?, options)
}

/// Whether A is in echelon form, with monic pivots that exceed the rest of their columns in degree.
pub fn is_hermite(a: &QPolyMatrix, options: &HermiteOptions) -> Result<bool> {
    zp_algos::is_hermite(&degree_pattern(a)?, options)
}

/// Whether A is square, and its determinant is a nonzero rational number.
pub fn is_unimodular(a: &QPolyMatrix) -> Result<bool> {
    is_unimodular_with(a, Context::shared())
}

/// [`is_unimodular`] in a context.
pub fn is_unimodular_with(a: &QPolyMatrix, context: &Context) -> Result<bool> {
    Ok(a.rows == a.cols
        && determinant_with(a, &DeterminantOptions::new(), context)?.degree() == Some(0))
}
