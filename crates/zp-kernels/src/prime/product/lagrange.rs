//! Small Vandermonde matrices and their inverses.

use crate::error::Result;
use crate::field::Field;

/// One of the maps between coefficients and values. The transposes serve middle products.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Map {
    /// Evaluation, or its transpose on the way back.
    Evaluation,
    /// Interpolation, or its transpose on the way there.
    Interpolation,
}

/// Interpolation at t distinct points.
pub(super) struct Lagrange {
    /// The t + 1 coefficients of ∏ (X − point).
    pub master: Vec<u64>,
    /// V⁻ᵀ: row j is the polynomial that is 1 at point j, and 0 at the others.
    pub rows: Vec<u64>,
}

impl Lagrange {
    pub fn new(field: Field, points: &[u64]) -> Result<Lagrange> {
        let t = points.len();
        let mut master = vec![0; t + 1];
        master[0] = 1;
        for (done, &point) in points.iter().enumerate() {
            for i in (0..=done + 1).rev() {
                let lower = if i > 0 { master[i - 1] } else { 0 };
                master[i] = field.sub(lower, field.mul(master[i], point));
            }
        }
        let mut rows = vec![0; t * t];
        for (quotient, &point) in rows.chunks_exact_mut(t).zip(points) {
            let (mut carry, mut value) = (0, 0);
            for i in (0..t).rev() {
                carry = field.add(master[i + 1], field.mul(carry, point));
                quotient[i] = carry;
                value = field.add(carry, field.mul(value, point));
            }
            let scale = field.inverse(value)?;
            quotient.iter_mut().for_each(|c| *c = field.mul(scale, *c));
        }
        Ok(Lagrange { master, rows })
    }
}
