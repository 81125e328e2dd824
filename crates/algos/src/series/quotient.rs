//! Polynomial quotients, as power series that end.

use zp_kernels::internal::control::Stages;

use super::lifting::{Lifting, inverse_share, solve_to_orders};
use crate::degrees::{at_infinity, degree, minor_degree, pivot_profile, row_degrees, terms};
use crate::indices::{cols, indices_where, interleaved, others, picked};
use crate::shift::{least, negated};
use crate::{Context, PolyMatrix, Result};

/// The polynomial part of A·B⁻¹, for a square B that is reduced for a compressed `shift`.
///
/// Reversal turns the leading matrix of B into its constant term (Sarkar and Storjohann 2011, §5).
pub(crate) fn quotient(
    a: &PolyMatrix,
    b: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    let (a_levels, b_levels) = (row_degrees(a, shift)?, row_degrees(b, shift)?);
    let lowest = least(&b_levels);
    let orders: Vec<usize> = a_levels.iter().map(|level| terms(level - lowest)).collect();
    let most = orders.iter().copied().fold(1, usize::max);
    let divisor = at_infinity(b, &b_levels, shift, most)?;
    solve_to_orders(&divisor, &at_infinity(a, &a_levels, shift, most)?, &orders, context)?
        .reverse_entries(|i, j| terms(a_levels[i] - b_levels[j]))
}

/// The pivot columns of a Popov form are column reduced, and determine the quotient.
pub(crate) fn quotient_by_popov(
    a: &PolyMatrix,
    popov: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    let (indices, degrees) = pivot_profile(popov, shift)?;
    if indices.iter().copied().eq(0..a.cols()) {
        return quotient(a, popov, &negated(&degrees), context);
    }
    quotient(&cols(a, indices.clone())?, &cols(popov, indices)?, &negated(&degrees), context)
}

/// The remainder of A by a Popov form.
pub(crate) fn modulo_popov(
    a: &PolyMatrix,
    popov: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    a.sub(&quotient_by_popov(a, popov, shift, context)?.mul_with(popov, context)?)
}

/// The polynomial X with X·A = B, which must exist. A(0) is invertible, and entry (i, j) of X has a
/// degree of at most `row_bounds[i]` + `col_bounds[j]`.
///
/// The cost follows the size of X. A row that ends early is noticed, and long columns are found
/// apart, from as many columns of A.
pub(crate) fn exact_quotient(
    b: &PolyMatrix,
    a: &PolyMatrix,
    [row_bounds, col_bounds]: [&[i64]; 2],
    context: &Context,
) -> Result<PolyMatrix> {
    let (m, n) = b.shape();
    if m == 0 || n == 0 {
        return Ok(b.clone());
    }
    // At most half of the columns exceed the shortest by twice the average excess.
    let floor = least(col_bounds);
    let excess = col_bounds.iter().map(|bound| (bound - floor) as usize).sum::<usize>() / n;
    let usual = row_bounds.iter().map(|bound| terms(bound + floor)).sum::<usize>() / m;
    let long =
        indices_where(col_bounds, |bound| (bound - floor) as usize > usual.max(2 * excess + 1));
    let short = others(&long, n);
    let reach = short.iter().map(|&j| col_bounds[j]).fold(floor, i64::max);
    let orders: Vec<usize> = row_bounds.iter().map(|bound| terms(bound + reach)).collect();
    let most = orders.iter().copied().fold(1, usize::max);
    let expected = orders.iter().map(|&order| order.min(degree(b) + 1)).sum();
    let stages = Stages::begin();
    stages.until(inverse_share(n, degree(a).min(most / 2), expected));
    let mut lifting = Lifting::new(a, most, expected, context)?;
    stages.until(1.0);
    let x = lifting.solve(b, &orders)?;
    drop(lifting);
    let is_exact = |x: &PolyMatrix| x.mul_with(a, context).map_or(true, |product| product == *b);
    if long.is_empty() {
        debug_assert!(is_exact(&x));
        return Ok(x);
    }
    let lsp = a.truncate(1).submatrix(long.clone(), 0..n)?.coefficient(0)?.lsp_with(context)?;
    let (x, equations) = (cols(&x, short.clone())?, || lsp.permutation()[..long.len()].to_vec());
    let rest = cols(b, equations())?
        .sub(&x.mul_with(&a.submatrix(short.clone(), equations())?, context)?)?;
    let bounds = [row_bounds, &picked(col_bounds, &long)];
    let rest = exact_quotient(&rest, &a.submatrix(long.clone(), equations())?, bounds, context)?;
    let x = interleaved(&x, &short, &rest)?;
    debug_assert!(is_exact(&x));
    Ok(x)
}

/// The inverse of a unimodular matrix, in a few products of its own size.
pub(crate) fn unimodular_inverse(u: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let (n, bound) = (u.rows(), minor_degree(u, u.rows())? as i64);
    exact_quotient(&PolyMatrix::identity(u.field(), n)?, u, [&vec![bound; n], &vec![0; n]], context)
}
