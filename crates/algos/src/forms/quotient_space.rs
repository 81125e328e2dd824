//! The rows modulo a Popov form, as a vector space (Villard 1996, §4).

use crate::degrees::pivots;
use crate::{Matrix, PolyMatrix, Result};

/// The rows modulo a square Popov form, as a vector space. Its basis is the monomials below the pivots.
pub(crate) struct QuotientSpace {
    /// Their columns and degrees.
    pub monomials: Vec<(usize, usize)>,
    /// Row i is the unit vector eᵢ.
    pub units: Matrix,
    /// Multiplication by x, on row vectors.
    pub action: Matrix,
}

impl QuotientSpace {
    pub fn new(popov: &PolyMatrix, shift: &[i64]) -> Result<QuotientSpace> {
        let (field, n, pivots) = (popov.field(), popov.rows(), pivots(popov, shift)?);
        let monomials: Vec<_> = pivots
            .iter()
            .flat_map(|pivot| (0..pivot.degree).map(|degree| (pivot.index, degree)))
            .collect();
        let entries: Vec<Vec<u64>> = popov.entries().map(Iterator::collect).collect();
        // A monomial up to the degree of its pivot is in the basis, or minus the rest of its row.
        let coordinate = |(col, degree): (usize, usize), (j, k): (usize, usize)| match degree
            < pivots[col].degree
        {
            true => u64::from((col, degree) == (j, k)),
            false => field.neg(entries[col * n + j].get(k).copied().unwrap_or(0)),
        };
        let size = monomials.len();
        let units = Matrix::from_fn(field, n, size, |i, j| coordinate((i, 0), monomials[j]))?;
        let action = Matrix::from_fn(field, size, size, |i, j| {
            coordinate((monomials[i].0, monomials[i].1 + 1), monomials[j])
        })?;
        Ok(QuotientSpace { monomials, units, action })
    }
}
