//! Between a matrix and its entries as polynomials.

pub(crate) use zp_kernels::internal::primitives::polys as entries;

use crate::{Field, Poly, PolyMatrix, Result};

pub(crate) fn diagonal_matrix(field: Field, diagonal: &[Poly]) -> Result<PolyMatrix> {
    let mut matrix = PolyMatrix::zero(field, diagonal.len(), diagonal.len())?;
    diagonal.iter().enumerate().try_for_each(|(i, entry)| matrix.set(i, i, entry))?;
    Ok(matrix)
}
