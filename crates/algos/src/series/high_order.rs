//! High-order lifting (Storjohann 2003; Giorgi, Jeannerod and Villard 2003, §3).
//!
//! The *residue* of B at h is the R with B·A⁻¹ = (B·A⁻¹ mod xʰ) + xʰ·R·A⁻¹. If A has degree at most d
//! and B less, then so has R, and it follows from the d terms of B·A⁻¹ before h. Those need only the
//! 2d terms of A⁻¹ before h.

use super::newton::inverse;
use crate::degrees::degree;
use crate::{Context, PolyMatrix, Prepared, Result};

/// Residues at the multiples of 2d, for an A with an invertible constant term.
pub(crate) struct HighOrder<'a> {
    d: usize,
    minus_a: Prepared,
    /// A⁻¹ mod x^(2d).
    inverse: Prepared,
    /// The 2d terms of A⁻¹ before 2d·2^`level`.
    window: Prepared,
    /// The residue of the identity where the window starts.
    unit: PolyMatrix,
    level: u32,
    context: &'a Context,
}

impl<'a> HighOrder<'a> {
    /// For a positive `d` that is at least the degree of A.
    pub fn new(a: &PolyMatrix, d: usize, context: &'a Context) -> Result<HighOrder<'a>> {
        debug_assert!(d >= degree(a).max(1));
        let inverse = inverse(a, 2 * d, context)?;
        Ok(HighOrder {
            d,
            minus_a: Prepared::right(-a),
            inverse: Prepared::right(inverse.clone()),
            window: Prepared::right(inverse),
            unit: PolyMatrix::identity(a.field(), a.rows())?,
            level: 0,
            context,
        })
    }

    /// How far [`HighOrder::jump`] goes.
    pub fn stride(&self) -> usize {
        (2 * self.d) << self.level
    }

    /// Doubles the stride, for three products.
    pub fn double(&mut self) -> Result<()> {
        self.unit = self.jump(&self.unit.clone())?;
        let window = self.inverse.mul_middle_with(&self.unit, 0..2 * self.d, self.context)?;
        (self.window, self.level) = (Prepared::right(window), self.level + 1);
        Ok(())
    }

    /// The residue at the stride of a matrix of degree below d.
    pub fn jump(&mut self, residue: &PolyMatrix) -> Result<PolyMatrix> {
        debug_assert!(degree(residue) < self.d);
        let last_terms = self.window.mul_middle_with(residue, self.d..2 * self.d, self.context)?;
        self.minus_a.mul_middle_with(&last_terms, self.d..2 * self.d, self.context)
    }

    /// The residue at `steps` times the stride, in O(log `steps`) products.
    pub fn advance(mut self, mut residue: PolyMatrix, mut steps: usize) -> Result<PolyMatrix> {
        while steps > 0 {
            if steps % 2 == 1 {
                residue = self.jump(&residue)?;
            }
            steps /= 2;
            if steps > 0 {
                self.double()?;
            }
        }
        Ok(residue)
    }
}
