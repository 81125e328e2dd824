//! Matrices of fractions with one denominator.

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
