//! Series solutions for a matrix whose constant term may be singular.

use super::chains::{Chains, Reach};
use crate::degrees::{degree, minor_degree, row_degrees};
use crate::series::lifting::solve_columns;
use crate::series::quotient::quotient;
use crate::shift::opposite;
use crate::{Context, PolyMatrix, Result, Side};

/// A = `rest`·`factor`, where `rest` has an invertible constant term.
pub(crate) struct PowersOfX {
    pub rest: PolyMatrix,
    /// In ordered weak Popov form, with a monomial determinant; `None` is the identity.
    factor: Option<PolyMatrix>,
    /// x to this power times the inverse of the factor is polynomial.
    pole: usize,
}

impl PowersOfX {
    /// For a nonsingular A. Each round halves the number of chains or their total length, so there
    /// are O(log) rounds of Õ(n^ω·d) operations.
    pub fn new(a: &PolyMatrix, context: &Context) -> Result<PowersOfX> {
        let (n, mut shift) = (a.rows(), vec![0; a.rows()]);
        let mut found = PowersOfX { rest: a.clone(), factor: None, pole: 0 };
        loop {
            let transposed = found.rest.transpose();
            let lsp = transposed.coefficient(0)?.lsp_with(context)?;
            if lsp.rank() == n {
                return Ok(found);
            }
            let reach = Reach::at_most(minor_degree(&transposed, n)?, n - lsp.rank());
            let chains = Chains::new(&transposed, &lsp, reach, context)?;
            found.pole += chains.longest();
            let step = chains.factor(&shift, context)?;
            found.rest = quotient(&found.rest, &step, &shift, context)?;
            shift = row_degrees(&step, &shift)?;
            found.factor = Some(match found.factor {
                Some(factor) => step.mul_with(&factor, context)?,
                None => step,
            });
        }
    }

    /// The lowest nonzero coefficient of det A.
    pub fn lowest_coefficient(&self, context: &Context) -> Result<u64> {
        let leading = self.factor.as_ref().map_or(Ok(1), |factor| {
            factor.leading_matrix(Side::Rows, None)?.lsp_with(context)?.determinant()
        })?;
        Ok(self
            .rest
            .field()
            .mul(leading, self.rest.coefficient(0)?.lsp_with(context)?.determinant()?))
    }
}

/// For a nonsingular A, the Laurent series A⁻¹·B as x^(−pole) times a power series: that series
/// modulo x^(pole + `order`), and the pole.
pub(crate) fn solve_laurent(
    a: &PolyMatrix,
    b: &PolyMatrix,
    order: usize,
    context: &Context,
) -> Result<(PolyMatrix, usize)> {
    let PowersOfX { rest, factor, pole } = PowersOfX::new(a, context)?;
    let series = solve_columns(&rest, b, pole + order, context)?;
    let Some(factor) = factor else { return Ok((series, 0)) };
    // The columns of the factor are reduced for the opposite of its row degrees.
    let shift = opposite(&row_degrees(&factor, &vec![0; a.rows()])?);
    let scaled =
        quotient(&series.mul_x_power(pole)?.transpose(), &factor.transpose(), &shift, context)?;
    Ok((scaled.truncate(pole + order).transpose(), pole))
}

/// Σ Hₖ·xᵏ for k < `count`, where D⁻¹·N is a polynomial plus Σ Hₖ·x^(−k−1) and D is nonsingular.
pub(crate) fn markov_parameters(
    d: &PolyMatrix,
    n: &PolyMatrix,
    count: usize,
    context: &Context,
) -> Result<PolyMatrix> {
    let len = degree(d).max(degree(n)) + 1;
    let (in_inverse_powers, pole) =
        solve_laurent(&d.reverse(len)?, &n.reverse(len)?, count + 1, context)?;
    Ok(in_inverse_powers.slice(pole + 1..usize::MAX))
}
