//! A small matrix with the invariant factors of a large one, by high-order lifting (after Storjohann
//! 2003; Giorgi, Jeannerod and Villard 2003, §4.2.1).

use super::lifting::by_lifting;
use super::rational::RationalMatrix;
use crate::bases::relations::relation_basis_with;
use crate::degrees::{degree, minor_degree, nonzero};
use crate::entries::diagonal_matrix;
use crate::indices::{cols, others};
use crate::local::laurent::PowersOfX;
use crate::options::bases::BasisOptions;
use crate::series::high_order::HighOrder;
use crate::series::quotient::quotient;
use crate::{Context, PolyMatrix, Result, Side};

/// For a nonsingular A, a matrix with the same invariant factors other than 1; it is 1×1 for
/// generic A, and A itself if nearly all its factors are nontrivial.
///
/// It is the denominator of A⁻¹·V, for columns V that generate all vectors modulo those of A. Random
/// columns are divided out of A until the high-order residue vanishes. That certifies that what is
/// left is unimodular, so luck affects only the size of the answer.
pub(super) fn smaller(a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let (field, n, zeros) = (a.field(), a.rows(), vec![0; a.rows()]);
    let identity = PolyMatrix::identity(field, n)?;
    // At x = 0, the unit vectors outside the row rank profile generate.
    let mut generators =
        cols(&identity, others(a.coefficient(0)?.lsp_with(context)?.row_rank_profile(), n))?;
    let (mut rest, mut count) = (PowersOfX::new(a, context)?.rest, 1);
    loop {
        let d = degree(&rest).max(1);
        let steps = (minor_degree(&rest, n)? + 1).div_ceil(2 * d);
        let residue = HighOrder::new(&rest.transpose(), d, context)?
            .advance(identity.clone(), steps)?
            .transpose();
        if residue.is_zero() {
            break;
        }
        if generators.cols() + count > n {
            return Ok(a.clone());
        }
        let mut columns =
            residue.mul_with(&PolyMatrix::random(field, n, count, 1, count as u64)?, context)?;
        if columns.is_zero() {
            columns = cols(&residue, nonzero(&residue, Side::Columns)?.into_iter().take(1))?;
        }
        let solution = by_lifting(&rest, &columns, context)?;
        rest = quotient(&rest, &denominator(&solution, Side::Rows, context)?, &zeros, context)?;
        if generators.cols() == 0 && count == 1 && degree(&rest) == 0 {
            return diagonal_matrix(field, &[solution.denominator]);
        }
        (generators, count) = (generators.augment(&columns)?, 2 * count);
    }
    denominator(&by_lifting(a, &generators, context)?, Side::Columns, context)
}

/// The least left or right matrix denominator.
fn denominator(x: &RationalMatrix, side: Side, context: &Context) -> Result<PolyMatrix> {
    let size = if side == Side::Rows { x.numerator.cols() } else { x.numerator.rows() };
    let modulus = diagonal_matrix(x.numerator.field(), &vec![x.denominator.clone(); size])?;
    relation_basis_with(&x.numerator, &modulus, &BasisOptions::new().side(side), context)
}
