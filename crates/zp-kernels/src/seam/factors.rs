//! What an elimination leaves behind, and the triangular systems in it.

use std::ops::Range;

use crate::error::Result;
use crate::field::Field;
use crate::runtime::memory::reserve;
use crate::side::Side;
use crate::storage::Element;
use crate::storage::view::MatRef;

/// The half of a square matrix that a triangular solve reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Triangle {
    /// The diagonal and what lies below it.
    Lower,
    /// The diagonal and what lies above it.
    Upper,
}

/// A triangular matrix T with an invertible diagonal.
#[derive(Clone, Copy)]
pub(crate) struct Triangular<'a, W> {
    pub entries: MatRef<'a, W>,
    pub triangle: Triangle,
    /// The inverses of the diagonal entries, or `None` for a diagonal of ones.
    pub inverses: Option<&'a [u64]>,
}

impl<W: Copy> Triangular<'_, W> {
    /// Whether the first unknown is the one that stands alone.
    pub fn runs_forward(self, side: Side) -> bool {
        (side == Side::Columns) == (self.triangle == Triangle::Lower)
    }

    /// For a `range` that starts on a word.
    pub fn diagonal_block<E: Element<Word = W>>(self, range: Range<usize>) -> Self {
        let inverses = self.inverses.map(|inverses| &inverses[range.clone()]);
        let words = E::words_for(range.start)..E::words_for(range.end);
        Triangular { entries: self.entries.part(range, words), inverses, ..self }
    }
}

/// The bookkeeping of an elimination, whose buffers can serve again.
///
/// With its rows and columns in the orders below, the matrix equals L·U. L is m×r and unit lower
/// trapezoidal, U is r×n and upper trapezoidal, and both overwrite the matrix; the rest is zero.
/// Rows are taken in order, so the first r of `rows` are the row rank profile, and a dependent row
/// is a combination of earlier rows only. Each pivot is the nonzero entry that was leftmost in the
/// original order, so the pivot columns are the column rank profile.
#[derive(Clone, Debug, Default)]
pub(crate) struct Elimination {
    /// The independent rows, then the dependent ones, each group in increasing order.
    pub rows: Vec<usize>,
    /// The pivot columns, then the others. Each pivot has swapped places with the column that was there.
    pub cols: Vec<usize>,
    /// The inverses of the diagonal of U.
    pub inverses: Vec<u64>,
}

impl Elimination {
    /// No pivot yet, in an m×n matrix.
    pub fn start(&mut self, m: usize, n: usize) -> Result<()> {
        for (order, len) in [(&mut self.rows, m), (&mut self.cols, n)] {
            order.clear();
            reserve(order, len)?;
            order.extend(0..len);
        }
        self.inverses.clear();
        Ok(())
    }

    pub fn rank(&self) -> usize {
        self.inverses.len()
    }

    /// The leading r×r triangle of L, within the factored matrix.
    pub fn lower<'a, E: Element>(&self, factored: MatRef<'a, E::Word>) -> Triangular<'a, E::Word> {
        let entries = factored.part(0..self.rank(), 0..E::words_for(self.rank()));
        Triangular { entries, triangle: Triangle::Lower, inverses: None }
    }

    /// The leading r×r triangle of U, within the factored matrix.
    pub fn upper<'a, E: Element>(
        &'a self,
        factored: MatRef<'a, E::Word>,
    ) -> Triangular<'a, E::Word> {
        Triangular {
            triangle: Triangle::Upper,
            inverses: Some(&self.inverses),
            ..self.lower::<E>(factored)
        }
    }

    /// That of a square matrix, from the `diagonal` of its factored form.
    pub fn determinant(&self, field: Field, diagonal: impl Fn(usize) -> u64) -> u64 {
        let product = (0..self.cols.len()).fold(1, |product, i| field.mul(product, diagonal(i)));
        if is_odd(&self.cols) { field.neg(product) } else { product }
    }
}

fn is_odd(permutation: &[usize]) -> bool {
    let (mut rest, mut odd) = (permutation.to_vec(), false);
    for i in 0..rest.len() {
        while rest[i] != i {
            let target = rest[i];
            rest.swap(i, target);
            odd = !odd;
        }
    }
    odd
}
