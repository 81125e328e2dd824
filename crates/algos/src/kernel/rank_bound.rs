//! A cheap lower bound on the rank.

use crate::approximant::weak_popov_basis;
use crate::side::by_rows;
use crate::{Context, PolyMatrix, Result, Side};

/// An arbitrary odd point, fixed so that every run takes the same path.
const POINT: u64 = 0x9e37_79b9_7f4a_7c15;

/// A bound that is cheap, and nearly always the rank itself.
pub(crate) fn rank_lower_bound(a: &PolyMatrix, context: &Context) -> Result<usize> {
    let _t = crate::t::g("rankbound", a, 0); // TIMING
    const SMALL_FIELD: u64 = 1 << 12;
    const LOCAL_ORDER: usize = 12;
    if a.is_zero() {
        return Ok(0);
    }
    let most = a.rows().min(a.cols());
    let mut bound = a.coefficient(0)?.lsp_with(context)?.rank().max(1);
    if bound < most && a.field().modulus() < SMALL_FIELD {
        // A small field may have no good point. The constant term of an approximant basis loses one
        // rank for each invariant factor that vanishes at 0 to less than the order.
        let wide = by_rows(a, if a.rows() == most { Side::Rows } else { Side::Columns });
        let basis = weak_popov_basis(&wide, LOCAL_ORDER, &vec![0; most], context)?;
        bound = bound.max(most - basis.coefficient(0)?.lsp_with(context)?.rank());
    }
    if bound < most {
        bound = bound.max(a.evaluate(POINT)?.lsp_with(context)?.rank());
    }
    Ok(bound)
}
