//! Between a matrix and its entries as polynomials.

pub(crate) use zp_kernels::internal::primitives::polys as entries;

use crate::{Context, Field, Poly, PolyMatrix, Result};

pub(crate) fn diagonal_matrix(field: Field, diagonal: &[Poly]) -> Result<PolyMatrix> {
    let mut matrix = PolyMatrix::zero(field, diagonal.len(), diagonal.len())?;
    diagonal.iter().enumerate().try_for_each(|(i, entry)| matrix.set(i, i, entry))?;
    Ok(matrix)
}

/// The product of the `factors`, half by half.
pub(crate) fn product(field: Field, factors: &[Poly], context: &Context) -> Result<Poly> {
    match factors {
        [] => Ok(Poly::one(field)),
        [factor] => Ok(factor.clone()),
        [left, right] => left.mul_with(right, context),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            product(field, left, context)?.mul_with(&product(field, right, context)?, context)
        }
    }
}
