//! The test for a constant determinant.

use crate::forms::pivot_degrees::pivot_degrees;
use crate::options::forms::ReductionAlgorithm::Auto;
use crate::shift::echelon;
use crate::{Context, PolyMatrix, Result};

/// Whether A is square, with a nonzero constant determinant.
pub fn is_unimodular(a: &PolyMatrix) -> Result<bool> {
    is_unimodular_with(a, Context::shared())
}

/// [`is_unimodular`] in a context.
pub fn is_unimodular_with(a: &PolyMatrix, context: &Context) -> Result<bool> {
    let is_invertible =
        a.rows() == a.cols() && a.coefficient(0)?.lsp_with(context)?.rank() == a.rows();
    Ok(is_invertible
        && pivot_degrees(a, &echelon(a.cols(), false), None, Auto, context)?
            .iter()
            .all(|&degree| degree == 0))
}
