//! The determinant from its values, which different machines may compute (Bostan and Schost 2005).

use std::ops::Range;

use zp_kernels::internal::primitives::{Progression, determinants_at};

use crate::degrees::minor_degree;
use crate::{Context, Field, Poly, PolyMatrix, Result};

/// The points for the determinant of a square matrix with rows. All of it takes Õ(n⁴·d) operations.
pub struct ByPoints(Progression);

impl ByPoints {
    /// How many points A needs.
    pub fn count(a: &PolyMatrix) -> Result<usize> {
        Ok(minor_degree(a, a.rows())? + 1)
    }

    /// `None` if the field has too few.
    pub fn new(field: Field, count: usize) -> Option<ByPoints> {
        Progression::new(field, count).map(ByPoints)
    }

    /// The values at some of them, each times a factor that is known.
    pub fn values(
        &self,
        a: &PolyMatrix,
        wanted: Range<usize>,
        context: &Context,
    ) -> Result<Vec<u64>> {
        determinants_at(a, &self.0, wanted, context)
    }

    /// From all values of a matrix with n rows.
    pub fn determinant(&self, values: &[u64], n: usize, context: &Context) -> Result<Poly> {
        self.0.interpolate(values, n, context)
    }
}
