//! A cheap lower bound on the rank.

use zp_kernels::internal::primitives::{SeriesRows, rank_near_zero};

use crate::indices::others;
use crate::side::by_rows;
use crate::triangles::has_distinct_ends;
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
    let (most, is_small) = (a.rows().min(a.cols()), is_small(a.field()));
    // The diagonal of a triangle may vanish at every point of a small field, and to a high order.
    if is_small && has_distinct_ends(a) {
        return Ok(most);
    }
    let rank = |constants: Matrix| Result::Ok(constants.lsp_with(context)?.rank());
    let mut bound = match rank_near_zero(a, context)? {
        Some(bound) => bound,
        None => match rank(a.coefficient(0)?)? {
            bound if bound < most && is_small => near_zero(a, context)?,
            bound => bound,
        },
    };
    if bound < most {
        bound = bound.max(rank(a.evaluate(POINT)?)?);
    }
    if bound < most && is_small {
        bound = bound.max(rank(a.leading_matrix(shorter_side(a), None)?)?);
    }
    Ok(bound.max(1))
}

fn shorter_side(a: &PolyMatrix) -> Side {
    if a.rows() <= a.cols() { Side::Rows } else { Side::Columns }
}

/// The invariant factors that vanish at 0 to a low order. Step k of M-Basis finds an independent row for
/// each that x^(k+1) does not divide.
fn near_zero(a: &PolyMatrix, context: &Context) -> Result<usize> {
    let order = CERTAINTY_BITS.div_ceil(a.field().order().ilog2()) as usize + 1;
    let wide = by_rows(a, shorter_side(a));
    let (mut rows, mut ranking, mut rank) =
        (SeriesRows::new(&wide, order, context)?, Vec::from_iter(0..wide.rows()), 0);
    for _ in 0..order {
        let independent = rows.independent_rows(&ranking, wide.cols())?;
        let dependent = others(independent, wide.rows());
        if dependent.is_empty() {
            return Ok(wide.rows());
        }
        (rank, ranking) = (independent.len(), [independent, &dependent].concat());
        rows.subtract_and_shift()?;
    }
    Ok(rank)
}
