//! The inverse of a matrix of power series.

use crate::degrees::degree;
use crate::{Context, PolyMatrix, Result};

/// A⁻¹ modulo x^`order`, by Newton iteration: a constant number of products of that length. Fails if
/// the constant term of A is singular.
pub(crate) fn inverse(a: &PolyMatrix, order: usize, context: &Context) -> Result<PolyMatrix> {
    if order <= 1 || degree(a) == 0 {
        let constant = a.coefficient(0)?.lsp_with(context)?.inverse_with(context)?;
        return Ok(PolyMatrix::try_from(&constant)?.truncate(order));
    }
    let known = order.div_ceil(2);
    let inverse = inverse(a, known, context)?;
    let error = a.mul_middle_with(&inverse, known..order, context)?;
    inverse.sub(&inverse.mul_middle_with(&error, 0..order - known, context)?.mul_x_power(known)?)
}
