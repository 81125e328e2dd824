//! Row bases (Zhou and Labahn 2013).

use super::minimal::any_kernel;
use super::rank_bound::rank_lower_bound;
use super::saturation::Saturated;
use crate::indices::{is_tall, rows};
use crate::side::{by_rows, to_side};
use crate::{Context, PolyMatrix, Result, Side};

/// A matrix of full row rank with the same row space as A, and no higher degree. With
/// `Side::Columns`, the same for columns.
///
/// It costs two kernel bases and a series solution (Zhou and Labahn 2013).
pub fn row_basis(a: &PolyMatrix, side: Side) -> Result<PolyMatrix> {
    row_basis_with(a, side, Context::shared())
}

/// [`row_basis`] in a context.
pub fn row_basis_with(a: &PolyMatrix, side: Side, context: &Context) -> Result<PolyMatrix> {
    Ok(to_side(basis_of_rows(&by_rows(a, side), context)?, side))
}

pub(crate) fn basis_of_rows(a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let m = a.rows();
    if a.is_zero() {
        return rows(a, 0..0);
    }
    if is_tall(a) {
        let half = |range| basis_of_rows(&rows(a, range)?, context);
        return basis_of_rows(&half(0..m / 2)?.stack(&half(m / 2..m)?)?, context);
    }
    if m <= a.cols() && rank_lower_bound(a, context)? == m {
        return Ok(a.clone());
    }
    let kernel = any_kernel(a, context)?.transpose();
    Ok(Saturated::from_kernel(&a.transpose(), &kernel, &vec![0; m], context)?.quotient.transpose())
}
