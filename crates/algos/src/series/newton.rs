//! The inverse of a matrix of power series.

use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::primitives::{
    add_block, divide_by_terms, divide_by_terms_ns, estimate_product_ns,
};

use crate::degrees::degree;
use crate::{Context, PolyMatrix, Result};

/// A product of series is followed by about this many passes over its entries, as a share of its time.
const PASSES: f64 = 0.5;

/// What the calls and the allocations of such a step take, however small it is.
pub(super) const STEP_NS: f64 = 700.0;

/// What it costs to multiply a square matrix of length `len` by the first `terms` of A, and to use the result.
pub(super) fn step_ns(a: &PolyMatrix, terms: usize, len: usize, context: &Context) -> f64 {
    (1.0 + PASSES) * estimate_product_ns(a.field(), [a.rows(); 3], [len, terms], context)
}

/// A⁻¹ modulo x^`order`, by Newton iteration: a constant number of products of that length. Fails if
/// the constant term of A is singular.
pub(crate) fn inverse(a: &PolyMatrix, order: usize, context: &Context) -> Result<PolyMatrix> {
    if order <= 1 || degree(a) == 0 {
        let constant = a.coefficient(0)?.lsp_with(context)?.inverse_with(context)?;
        let inverse = PolyMatrix::try_from(&constant)?;
        return Ok(if order == 0 { inverse.truncate(0) } else { inverse });
    }
    let (field, n, known) = (a.field(), a.rows(), order.div_ceil(2));
    let by_terms = |order| divide_by_terms_ns(field, [n, n], degree(a), order, context);
    let step = || 2.0 * (STEP_NS + step_ns(a, known.min(degree(a) + 1), known, context));
    if order <= context.tuning().most_single_terms && by_terms(order) - by_terms(known) <= step() {
        return divide_by_terms(&PolyMatrix::identity(field, n)?, a, order, context);
    }
    let stages = Stages::begin();
    stages.until(0.45);
    let inverse = inverse(a, known, context)?;
    stages.until(if degree(a) < known / 2 { 0.55 } else { 0.7 });
    let error = -&a.mul_middle_with(&inverse, known..order, context)?;
    stages.until(1.0);
    let (next, all) =
        (inverse.mul_middle_with(&error, 0..order - known, context)?, Vec::from_iter(0..a.rows()));
    add_block(&inverse, &next, known, [&all, &all])
}
