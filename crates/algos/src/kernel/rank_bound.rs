//! A cheap lower bound on the rank.

use zp_kernels::internal::primitives::SeriesRows;

use crate::indices::others;
use crate::predicates::has_reduced_rows;
use crate::side::by_rows;
use crate::{Context, Field, Matrix, PolyMatrix, Result, Side};

/// An arbitrary odd point, fixed so that every run takes the same path.
const POINT: u64 = 0x9e37_79b9_7f4a_7c15;

/// A point is a root of a generic determinant with a chance of about 1/p. One in 2¹² is rare enough.
const CERTAINTY_BITS: u32 = 12;

/// Whether a point of the field is too likely to miss a full rank.
pub(crate) fn is_small(field: Field) -> bool {
    field.order() >> CERTAINTY_BITS == 0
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
    let rank = |constants: Matrix| Result::Ok(constants.lsp_with(context)?.rank());
    // Modulo 2 the constant term is singular more often than not, and the next terms cost little.
    let mut bound = if a.field().order() == 2 { 1 } else { rank(a.coefficient(0)?)?.max(1) };
    if bound < most && is_small(a.field()) {
        // A small field may have no good point.
        bound = bound.max(near_zero(a, context)?);
    }
    if bound < most {
        bound = bound.max(rank(a.evaluate(POINT)?)?);
    }
    Ok(bound)
}

/// Modulo 2, a higher power of x divides a generic determinant with a chance of about 1/16.
const USUAL_VALUATION: usize = 4;

/// The invariant factors that vanish at 0 to a low order. Step k of M-Basis finds an independent row for
/// each that x^(k+1) does not divide.
fn near_zero(a: &PolyMatrix, context: &Context) -> Result<usize> {
    let order = CERTAINTY_BITS.div_ceil(a.field().order().ilog2()) as usize + 1;
    let wide = by_rows(a, if a.rows() <= a.cols() { Side::Rows } else { Side::Columns });
    let (mut rows, mut ranking, mut rank) =
        (SeriesRows::new(&wide, order, context)?, Vec::from_iter(0..wide.rows()), 0);
    let (mut valuation, mut may_try_infinity) = (0, true);
    for _ in 0..order {
        let independent = rows.independent_rows(&ranking, wide.cols())?;
        let dependent = others(independent, wide.rows());
        // Where x divides the factors far more often than by chance, as in a triangular matrix, none
        // may vanish at infinity.
        valuation += dependent.len();
        let is_special = valuation > USUAL_VALUATION && std::mem::take(&mut may_try_infinity);
        if dependent.is_empty()
            || is_special && has_reduced_rows(&wide, &vec![0; wide.cols()], context)?
        {
            return Ok(wide.rows());
        }
        (rank, ranking) = (independent.len(), [independent, &dependent].concat());
        rows.subtract_and_shift()?;
    }
    Ok(rank)
}
