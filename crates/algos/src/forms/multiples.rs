//! Polynomial solutions of X·A = B for A of any shape and rank, by one kernel basis.

use super::select::Popov;
use crate::degrees::{degree, minor_degree, pivots};
use crate::kernel::minimal::{any_kernel, kernel};
use crate::series::newton::inverse;
use crate::weights::has_long_rows;
use crate::{Context, Error, PolyMatrix, Result};

/// Some X with X·A = B, and the left kernel of A in ordered weak Popov form. Fails if the rows of B
/// are not in the row space of A.
pub(crate) fn any_left_quotient(
    a: &PolyMatrix,
    b: &PolyMatrix,
    context: &Context,
) -> Result<(PolyMatrix, PolyMatrix)> {
    let [x, y, null] = common_multiples(a, b, context)?
        .filter(|[_, y, _]| degree(y) == 0)
        .ok_or(Error::Inconsistent)?;
    Ok((inverse(&y, 1, context)?.mul_with(&x, context)?, null))
}

/// X and the least nonsingular Y with X·A = Y·B, if there is one, and the left kernel of A.
///
/// They make up a kernel basis of A above −B, for a shift that ranks B first.
pub(crate) fn common_multiples(
    a: &PolyMatrix,
    b: &PolyMatrix,
    context: &Context,
) -> Result<Option<[PolyMatrix; 3]>> {
    let (m, k, stacked) = (a.rows(), b.rows(), a.stack(&-b)?);
    let gap = minor_degree(&stacked, stacked.cols().min(m + k))? + 1;
    let shift = [vec![0; m], vec![gap as i64; k]].concat();
    // A kernel is cheap only for a shift that follows the long rows.
    let basis = if has_long_rows(a)? {
        Popov::auto(context).of(&any_kernel(&stacked, context)?, &shift)?
    } else {
        kernel(&stacked, &shift, context)?
    };
    if pivots(&basis, &shift)?.iter().filter(|pivot| pivot.index >= m).count() < k {
        return Ok(None);
    }
    let last = basis.rows() - k..basis.rows();
    Ok(Some([
        basis.submatrix(last.clone(), 0..m)?,
        basis.submatrix(last.clone(), m..m + k)?,
        basis.submatrix(0..last.start, 0..m)?,
    ]))
}
