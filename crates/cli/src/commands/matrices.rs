//! Conversions that several commands need.

use anyhow::Result;
use zp_algos::{Matrix, PolyMatrix};

pub fn constant(matrix: &Matrix) -> Result<PolyMatrix> {
    Ok(PolyMatrix::try_from(matrix)?)
}

/// A matrix of a system, transposed if the unknown is on the `left`.
pub fn on_the_right(a: &PolyMatrix, left: bool) -> PolyMatrix {
    if left { a.transpose() } else { a.clone() }
}
