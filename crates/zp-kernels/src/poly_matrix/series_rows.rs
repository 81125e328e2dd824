//! Row operations on a matrix of power series, one coefficient at a time, and their product.

use super::PolyMatrix;
use crate::error::Result;
use crate::field::Field;
use crate::runtime::context::{Context, Control};
use crate::seam::{Arithmetic, SeriesSteps};
use crate::selection::{with_arithmetic, with_element};
use crate::storage::{Element, Entries};

/// The pair (P·F mod x^order, P) for an m×n matrix F, starting from P = I.
pub struct SeriesRows<'a> {
    steps: Box<dyn SeriesSteps + 'a>,
    context: &'a Context,
    field: Field,
    shape: (usize, usize),
    /// The coefficients of P·F that are not yet cleared.
    left: usize,
    /// Whether independent rows have been found, and not yet used.
    is_split: bool,
    seen: Vec<bool>,
}

impl<'a> SeriesRows<'a> {
    /// The expected degree, and the coefficients in a row, up to which M-Basis is faster than PM-Basis.
    pub fn thresholds(field: Field, context: &Context) -> [usize; 2] {
        let (tuning, scale) = (context.tuning(), with_arithmetic!(field, |A| A::M_BASIS_SCALE));
        [
            tuning.m_basis_degree.saturating_mul(scale[0]),
            tuning.m_basis_row.saturating_mul(scale[1]),
        ]
    }

    /// Starts from `f` modulo x^`order`.
    pub fn new(f: &PolyMatrix, order: usize, context: &'a Context) -> Result<SeriesRows<'a>> {
        let (field, exec) = (f.field, context.exec());
        let steps = with_arithmetic!(field, |A| A::series_rows(exec, field, &f.operand(), order))?;
        let seen = vec![false; f.rows];
        Ok(SeriesRows {
            steps,
            context,
            field,
            shape: f.shape(),
            left: order,
            is_split: false,
            seen,
        })
    }

    /// Eliminates in the first `cols` columns of the next coefficient of P·F, with its rows in the order
    /// `ranking`. Returns those that are independent of the rows before them.
    ///
    /// # Panics
    ///
    /// Unless `ranking` is a permutation of the rows, a coefficient is left, and the last one is cleared.
    pub fn independent_rows(&mut self, ranking: &[usize], cols: usize) -> Result<&[usize]> {
        self.context.check_cancelled()?;
        assert!(!self.is_split && self.left > 0 && cols <= self.shape.1);
        self.seen.fill(false);
        let is_new = |&i: &usize| !std::mem::replace(&mut self.seen[i], true);
        assert!(ranking.len() == self.shape.0 && ranking.iter().all(is_new));
        (self.is_split, self.left) = (true, self.left - 1);
        self.steps.independent_rows(ranking, cols)
    }

    /// Subtracts from each other row its combination of those, and multiplies them by x.
    ///
    /// # Panics
    ///
    /// Unless the independent rows have just been found.
    pub fn subtract_and_shift(&mut self) -> Result<()> {
        assert!(std::mem::take(&mut self.is_split));
        self.steps.subtract_and_shift()
    }

    /// The number of terms that are stored for the longest row of P.
    pub fn longest_row(&self) -> usize {
        self.steps.longest_row()
    }

    /// The product P of all row operations.
    pub fn into_transform(self) -> Result<PolyMatrix> {
        assert!(!self.is_split);
        let ((mut words, spans), m) = (self.steps.into_transform()?, self.shape.0);
        with_element!(self.field, |E| {
            let words = std::mem::take(E::of_mut(&mut words));
            Ok(PolyMatrix::new(self.field, Entries::<E> { rows: m, cols: m, words, spans }))
        })
    }
}

/// The number of invariant factors of A that x^`order` does not divide, if its field has a faster
/// way to that than these rows, at this size.
pub fn rank_near_zero(a: &PolyMatrix, order: usize, context: &Context) -> Result<Option<usize>> {
    with_arithmetic!(a.field, |A| A::rank_near_zero(context.exec(), &a.operand(), order))
        .transpose()
}
