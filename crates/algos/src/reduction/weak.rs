//! From reduced to weak Popov form (Sarkar and Storjohann 2011, §3).

use crate::degrees::pivots;
use crate::indices::{places, rows, sorted_by, unit_rows};
use crate::{Context, Matrix, PolyMatrix, Result, Side, Triangle};

/// An ordered weak Popov form W of a reduced matrix R, and the T with W = T·R.
///
/// With the rows by rising degree, the leading matrix is eliminated with each pivot as far right as
/// possible: the modified LUP decomposition. Its L⁻¹, with powers of x that make up the differences
/// of degree, is unimodular (Lemmas 8 and 10).
pub(crate) fn reduced_to_weak(
    r: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<(PolyMatrix, PolyMatrix)> {
    let (field, (m, n), pivots) = (r.field(), r.shape(), pivots(r, shift)?);
    debug_assert_eq!(pivots.len(), m);
    let by_pivot = sorted_by(m, |i| pivots[i].index);
    if by_pivot.windows(2).all(|pair| pivots[pair[0]].index < pivots[pair[1]].index) {
        return Ok((rows(r, by_pivot.clone())?, unit_rows(field, m, &by_pivot)?));
    }
    let level = |i: usize| pivots[i].shifted_degree;
    let (rising, leading) =
        (sorted_by(m, level), r.leading_matrix(Side::Rows, Some(shift))?.to_rows());
    let lsp =
        Matrix::from_fn(field, m, n, |i, j| leading[rising[i]][n - 1 - j])?.lsp_with(context)?;
    let identity = Matrix::identity(field, m)?;
    let inverse = lsp
        .l()?
        .solve_triangular_with(Triangle::Lower, Side::Columns, &identity, context)?
        .to_rows();
    let (targets, places) = (sorted_by(m, |i| n - lsp.permutation()[i]), places(&rising));
    let mut transform = PolyMatrix::try_from(&Matrix::from_fn(field, m, m, |i, j| {
        inverse[targets[i]][places[j]]
    })?)?;
    if level(rising[0]) < level(rising[m - 1]) {
        // The reversal of a constant is a monomial.
        transform = transform
            .reverse_entries(|i, j| (level(rising[targets[i]]) - level(j)) as usize + 1)?;
    }
    Ok((transform.mul_with(r, context)?, transform))
}
