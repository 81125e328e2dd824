//! The additive FFT over GF(2⁶⁴) (Cantor 1989; Lin, Chung and Han 2014), on rows of four lanes that are
//! transformed alike.
//!
//! Point u is the sum of the elements of Cantor's basis that the bits of u pick. With sᵢ the polynomial
//! that vanishes at the first 2ⁱ points, the *graded* basis is that of the products of distinct sᵢ. A
//! transform changes to that basis by sums alone, and then takes n·log₂(n)/2 products.

mod basis;
mod butterflies;
pub(crate) mod field;
#[cfg(test)]
mod tests;

use crate::error::Result;
use crate::runtime::context::Context;
use crate::simd::carryless::Carryless;

/// The rows of work space for a transform at so many points.
pub(crate) fn work_rows(points: usize) -> usize {
    points.next_power_of_two().max(basis::LEAF)
}

/// Replaces the coefficients in the first `len` rows by the values at the first `points` ≥ `len` points.
pub(crate) fn evaluate<S: Carryless>(
    s: S,
    context: &Context,
    work: &mut [S::Vector],
    len: usize,
    points: usize,
) -> Result<()> {
    let padded = len.next_multiple_of(basis::LEAF);
    work[len..padded].fill(s.splat(0));
    basis::change::<S, true>(s, &mut work[..padded]);
    butterflies::forward(s, context, &mut work[..points.next_power_of_two()], 0, len, points)
}

/// Replaces the values at the first `points` points by as many coefficients.
pub(crate) fn interpolate<S: Carryless>(
    s: S,
    context: &Context,
    work: &mut [S::Vector],
    points: usize,
) -> Result<()> {
    let (size, padded) = (points.next_power_of_two(), points.next_multiple_of(basis::LEAF));
    work[points..size].fill(s.splat(0));
    butterflies::inverse(s, context, &mut work[..size], 0, points)?;
    work[points..padded].fill(s.splat(0));
    basis::change::<S, false>(s, &mut work[..padded]);
    Ok(())
}
