//! A cheap lower bound on the rank.

use crate::approximant::weak_popov_basis;
use crate::side::by_rows;
use crate::{Context, Field, PolyMatrix, Result, Side};

/// An arbitrary odd point, fixed so that every run takes the same path.
const POINT: u64 = 0x9e37_79b9_7f4a_7c15;

/// A point is a root of a generic determinant with a chance of about 1/p. One in 2¹² is rare enough.
const CERTAINTY_BITS: u32 = 12;

/// Whether a point of the field is too likely to miss a full rank.
pub(crate) fn is_small(field: Field) -> bool {
    field.modulus() >> CERTAINTY_BITS == 0
}

/// Independent columns, as many as one point shows.
pub(super) fn some_independent_columns(a: &PolyMatrix, context: &Context) -> Result<Vec<usize>> {
    let lsp = a.evaluate(POINT)?.lsp_with(context)?;
    Ok(lsp.permutation()[..lsp.rank()].to_vec())
}

/// A bound that is cheap, and nearly always the rank itself.
pub(crate) fn rank_lower_bound(a: &PolyMatrix, context: &Context) -> Result<usize> {
    if a.is_zero() {
        return Ok(0);
    }
    let most = a.rows().min(a.cols());
    let mut bound = a.coefficient(0)?.lsp_with(context)?.rank().max(1);
    if bound < most && is_small(a.field()) {
        // A small field may have no good point. The constant term of an approximant basis loses one
        // rank for each invariant factor that vanishes at 0 to less than the order.
        let order = CERTAINTY_BITS.div_ceil(a.field().modulus().ilog2()) as usize + 1;
        let wide = by_rows(a, if a.rows() == most { Side::Rows } else { Side::Columns });
        let basis = weak_popov_basis(&wide, order, &vec![0; most], context)?;
        bound = bound.max(most - basis.coefficient(0)?.lsp_with(context)?.rank());
    }
    if bound < most {
        bound = bound.max(a.evaluate(POINT)?.lsp_with(context)?.rank());
    }
    Ok(bound)
}
