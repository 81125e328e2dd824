//! Matrices of fractions with one denominator.

use crate::entries::entries;
use crate::{Context, Poly, PolyMatrix, Result};

/// A matrix of rational functions N / d, with d monic and of least degree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalMatrix {
    /// N.
    pub numerator: PolyMatrix,
    /// d.
    pub denominator: Poly,
}

/// f / g, where g divides f.
pub(super) fn cofactor(f: &Poly, g: &Poly, context: &Context) -> Result<Poly> {
    let (quotient, remainder) = f.div_rem_with(g, context)?;
    debug_assert!(remainder.is_zero());
    Ok(quotient)
}

/// The monic gcd of `start` and all `entries`. The first few usually show that it is 1.
pub(super) fn content(
    entries: impl Iterator<Item = Poly>,
    start: Poly,
    context: &Context,
) -> Result<Poly> {
    let mut common = start;
    for entry in entries {
        if common.degree() == Some(0) {
            break;
        }
        if common.is_zero() || !entry.div_rem_with(&common, context)?.1.is_zero() {
            common = entry.gcd_with(&common, context)?;
        }
    }
    Ok(common)
}

/// A over a monic `factor` of all its entries.
pub(super) fn without_factor(
    a: PolyMatrix,
    factor: &Poly,
    context: &Context,
) -> Result<PolyMatrix> {
    if factor.degree() <= Some(0) {
        return Ok(a);
    }
    let mut quotient = PolyMatrix::zero(a.field(), a.rows(), a.cols())?;
    for (index, entry) in entries(&a).enumerate() {
        quotient.set(index / a.cols(), index % a.cols(), &cofactor(&entry, factor, context)?)?;
    }
    Ok(quotient)
}
