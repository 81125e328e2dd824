//! The inverse of a matrix of power series.

use zp_kernels::internal::primitives::add_block;

use crate::degrees::degree;
use crate::{Context, PolyMatrix, Result};

/// A⁻¹ modulo x^`order`, by Newton iteration: a constant number of products of that length. Fails if
/// the constant term of A is singular.
pub(crate) fn inverse(a: &PolyMatrix, order: usize, context: &Context) -> Result<PolyMatrix> {
    if order <= 1 || degree(a) == 0 {
        let constant = a.coefficient(0)?.lsp_with(context)?.inverse_with(context)?;
        let inverse = PolyMatrix::try_from(&constant)?;
        return Ok(if order == 0 { inverse.truncate(0) } else { inverse });
    }
    let known = order.div_ceil(2);
    let inverse = inverse(a, known, context)?;
    let error = -&a.mul_middle_with(&inverse, known..order, context)?;
    let (next, all) =
        (inverse.mul_middle_with(&error, 0..order - known, context)?, Vec::from_iter(0..a.rows()));
    add_block(&inverse, &next, known, [&all, &all])
}
