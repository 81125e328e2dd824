//! Evaluation and interpolation at 0, 1, 2, … as constant matrices.

use std::sync::Arc;

use crate::error::Result;
use crate::field::Field;
use crate::prime::product::lagrange::Lagrange;
use crate::prime::vectors::word::Word;
use crate::runtime::memory::cache::{Table, cached};
use crate::seam::product::shape::Shape;
use crate::storage::view::{MatRef, positions};

/// The Vandermonde matrix V of the first `points` integers, and its relatives.
pub(super) struct Vandermonde<Q> {
    points: usize,
    forward: Vec<Q>,
    inverse: Vec<Q>,
    /// V with its columns in reverse order.
    reversed: Vec<Q>,
    transposed: Vec<Q>,
    inverse_transposed: Vec<Q>,
}

impl<Q: Word> Table for Vandermonde<Q> {
    fn bytes(&self) -> usize {
        5 * size_of_val(&self.forward[..])
    }
}

impl<Q: Word> Vandermonde<Q> {
    pub fn cached(field: Field, points: usize) -> Result<Arc<Self>> {
        cached(&field, |table: &Self| table.points == points, || Vandermonde::new(field, points))
    }

    fn new(field: Field, t: usize) -> Result<Self> {
        let forward: Vec<Q> =
            (0..t as u64).flat_map(|x| field.powers(x).take(t)).map(Q::new).collect();
        let points: Vec<u64> = (0..t as u64).collect();
        let inverse_transposed: Vec<Q> =
            Lagrange::new(field, &points)?.rows.into_iter().map(Q::new).collect();
        let transpose = |words: &[Q]| positions(t, t).map(|(i, j)| words[j * t + i]).collect();
        let reversed = positions(t, t).map(|(i, j)| forward[i * t + t - 1 - j]).collect();
        Ok(Vandermonde {
            points: t,
            inverse: transpose(&inverse_transposed),
            transposed: transpose(&forward),
            reversed,
            forward,
            inverse_transposed,
        })
    }

    /// The maps from A and from B to values, and from values to the window of the product.
    ///
    /// The `transposed` form is the transpose of the product by the shorter operand, reversed. It
    /// needs only as many points as the window and that operand have coefficients, less one
    /// (Hanrot, Quercia and Zimmermann 2004).
    pub fn maps(&self, shape: &Shape, transposed: bool) -> [MatRef<'_, Q>; 3] {
        let t = self.points;
        let square = |words| MatRef::new(words, t, t);
        if !transposed {
            let forward = square(&self.forward[..]);
            return [
                forward.col_range(0..shape.la),
                forward.col_range(0..shape.lb),
                square(&self.inverse).row_range(shape.window()),
            ];
        }
        let (short, long) = (shape.la.min(shape.lb), shape.la.max(shape.lb));
        let offset = short - 1 - shape.lo;
        let for_short = square(&self.reversed).col_range(t - short..t);
        let for_long = square(&self.inverse_transposed).col_range(offset..offset + long);
        let back = square(&self.transposed).row_range(0..shape.window().len());
        if shape.la <= shape.lb { [for_short, for_long, back] } else { [for_long, for_short, back] }
    }
}
