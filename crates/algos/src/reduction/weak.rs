//! From reduced to weak Popov form (Sarkar and Storjohann 2011, §3).

use crate::degrees::{pivot_indices, row_degrees};
use crate::indices::{rows, sorted_by};
use crate::{Context, Matrix, Poly, PolyMatrix, Result, Side, Triangle};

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
    let _t = crate::t::g("toweak", r, 0); // TIMING
    let (field, (m, n), degrees) = (r.field(), r.shape(), row_degrees(r, shift)?);
    let indices = pivot_indices(r, shift)?;
    let by_pivot = sorted_by(m, |i| indices[i]);
    if by_pivot.windows(2).all(|pair| indices[pair[0]] < indices[pair[1]]) {
        return Ok((rows(r, by_pivot.clone())?, rows(&PolyMatrix::identity(field, m)?, by_pivot)?));
    }
    let (rising, leading) =
        (sorted_by(m, |i| degrees[i]), r.leading_matrix(Side::Rows, Some(shift))?.to_rows());
    let lsp =
        Matrix::from_fn(field, m, n, |i, j| leading[rising[i]][n - 1 - j])?.lsp_with(context)?;
    let inverse = lsp
        .l()?
        .solve_triangular_with(
            Triangle::Lower,
            Side::Columns,
            &Matrix::identity(field, m)?,
            context,
        )?
        .to_rows();
    let mut transform = PolyMatrix::zero(field, m, m)?;
    for (target, i) in sorted_by(m, |i| n - lsp.permutation()[i]).into_iter().enumerate() {
        for j in (0..=i).filter(|&j| inverse[i][j] != 0) {
            let exponent = (degrees[rising[i]] - degrees[rising[j]]) as usize;
            transform.set(
                target,
                rising[j],
                &Poly::new(field, &[inverse[i][j]]).mul_x_power(exponent)?,
            )?;
        }
    }
    Ok((transform.mul_with(r, context)?, transform))
}
