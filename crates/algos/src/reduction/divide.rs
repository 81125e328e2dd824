//! A step of reduction that divides by the inverse of its transform, where few rows are dependent.
//!
//! The transform may have n times the degree of A, but its inverse V has at most that degree. At
//! infinity, V is the factor of A that holds the powers of 1/x. It is found as in Giorgi, Jeannerod and
//! Villard 2003, §3, by lifting and a Padé approximant, but with only one row for each chain.

use zp_kernels::internal::control::Stages;

use crate::degrees::{at_infinity, row_degrees, terms};
use crate::local::chains::{Chains, Reach};
use crate::series::quotient::exact_quotient;
use crate::shift::{least, opposite, total};
use crate::{Context, Lsp, PolyMatrix, Result};

/// V⁻¹·A. Its rows lose as many degrees in all as the chains at infinity are long, within their
/// `reach`. `leading` factors the leading matrix.
pub(super) fn step(
    a: &PolyMatrix,
    levels: &[i64],
    shift: &[i64],
    leading: &Lsp,
    reach: Reach,
    context: &Context,
) -> Result<PolyMatrix> {
    let stages = Stages::begin();
    stages.until(0.5);
    let chains = Chains::new(&at_infinity(a, levels, shift, reach.most)?, leading, reach, context)?;
    stages.until(0.6);
    let factor = chains.factor(&opposite(levels), context)?;
    let lowered = opposite(&row_degrees(&factor, &opposite(levels))?);
    debug_assert!(total(&lowered) < total(levels));
    // A reduced matrix with a monomial determinant is unimodular once reversed.
    let divisor = factor.reverse_entries(|i, j| terms(levels[j] - lowered[i]))?;
    let vanished = least(shift) - 1;
    let bounds: Vec<i64> = lowered.iter().map(|&level| level.max(vanished)).collect();
    stages.until(1.0);
    Ok(exact_quotient(&a.transpose(), &divisor, [&opposite(shift), &bounds], context)?.transpose())
}
