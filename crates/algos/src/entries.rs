//! Between a matrix and its entries as polynomials.

use crate::{Field, Poly, PolyMatrix, Result};

/// The entries, row by row.
pub(crate) fn entries(a: &PolyMatrix) -> impl Iterator<Item = Poly> {
    a.entries().map(|terms| Poly::new(a.field(), &terms.collect::<Vec<_>>()))
}

pub(crate) fn diagonal_matrix(field: Field, diagonal: &[Poly]) -> Result<PolyMatrix> {
    let mut matrix = PolyMatrix::zero(field, diagonal.len(), diagonal.len())?;
    diagonal.iter().enumerate().try_for_each(|(i, entry)| matrix.set(i, i, entry))?;
    Ok(matrix)
}
