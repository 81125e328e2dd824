//! Rearranging entries and coefficients.

use std::ops::Range;

use super::PolyMatrix;
use crate::error::{Result, check_index, check_shapes};
use crate::runtime::context::{Context, Control};
use crate::runtime::memory::reserve;
use crate::seam::assemble::{Place, Term, WHOLE, assemble};
use crate::selection::{with_arithmetic, with_element};
use crate::storage::view::positions;
use crate::storage::{Element, Entries, Span};

impl PolyMatrix {
    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> PolyMatrix {
        self.rearranged(self.cols, self.rows, |i, j| self.span(j, i))
    }

    /// The entries in these rows and columns. Indices may come in any order, and more than once.
    pub fn submatrix(
        &self,
        rows: impl IntoIterator<Item = usize>,
        cols: impl IntoIterator<Item = usize>,
    ) -> Result<PolyMatrix> {
        let (rows, cols) = (checked_indices(rows, self.rows)?, checked_indices(cols, self.cols)?);
        let span = |i: usize, j: usize| self.span(rows[i], cols[j]);
        // With repeated indices the result may be far larger than this matrix.
        if rows.len() > self.rows || cols.len() > self.cols {
            let (context, count) = (Context::shared(), rows.len().saturating_mul(cols.len()));
            let span_bytes = count.saturating_mul(size_of::<Span>());
            context.check_memory(span_bytes)?;
            let lens = positions(rows.len(), cols.len()).map(|(i, j)| span(i, j).len);
            let word_bytes = with_element!(self.field, |E| lens
                .map(E::bytes_for)
                .fold(0, usize::saturating_add));
            context.check_memory(word_bytes.saturating_add(span_bytes))?;
        }
        Ok(self.rearranged(rows.len(), cols.len(), span))
    }

    /// This matrix above `other`.
    pub fn stack(&self, other: &PolyMatrix) -> Result<PolyMatrix> {
        check_shapes(self.cols == other.cols, "stack", self.shape(), other.shape())?;
        self.joined(other, self.rows, 0)
    }

    /// This matrix to the left of `other`.
    pub fn augment(&self, other: &PolyMatrix) -> Result<PolyMatrix> {
        check_shapes(self.rows == other.rows, "augment", self.shape(), other.shape())?;
        self.joined(other, 0, self.cols)
    }

    /// The block diagonal matrix of this one and `other`.
    pub fn direct_sum(&self, other: &PolyMatrix) -> Result<PolyMatrix> {
        self.joined(other, self.rows, self.cols)
    }

    fn joined(&self, other: &PolyMatrix, top: usize, left: usize) -> Result<PolyMatrix> {
        self.field.check_same(other.field)?;
        let shape = (top.saturating_add(other.rows), left.saturating_add(other.cols));
        with_arithmetic!(self.field, |A, E| {
            let terms = [
                Term::plus(self.operand::<E>()),
                Term::plus(other.operand()).placed(Place::From(top), Place::From(left)),
            ];
            Ok(PolyMatrix::new(
                self.field,
                assemble::<A>(Context::shared().exec(), self.field, shape, WHOLE, &terms)?,
            ))
        })
    }

    /// The matrix modulo x^`len`.
    #[must_use]
    pub fn truncate(&self, len: usize) -> PolyMatrix {
        self.slice(0..len)
    }

    /// The terms whose degrees lie in `degrees`, divided by x^`degrees.start`.
    #[must_use]
    pub fn slice(&self, degrees: Range<usize>) -> PolyMatrix {
        self.slice_entries(|_, _| degrees.clone())
    }

    /// As [`PolyMatrix::slice`], with the range `degrees(i, j)` for each entry.
    #[must_use]
    pub fn slice_entries(&self, degrees: impl Fn(usize, usize) -> Range<usize>) -> PolyMatrix {
        self.rearranged(self.rows, self.cols, |i, j| self.span(i, j).cut(degrees(i, j)))
    }

    /// The product by x^`exponent`.
    pub fn mul_x_power(&self, exponent: usize) -> Result<PolyMatrix> {
        with_arithmetic!(self.field, |A, E| {
            let terms =
                [Term::plus(self.operand::<E>()).shifted(exponent.min(isize::MAX as usize))];
            Ok(PolyMatrix::new(
                self.field,
                assemble::<A>(Context::shared().exec(), self.field, self.shape(), WHOLE, &terms)?,
            ))
        })
    }

    /// The first `len` coefficients in reverse order: x^(`len` − 1)·A(1/x) if A has no more.
    pub fn reverse(&self, len: usize) -> Result<PolyMatrix> {
        self.reverse_entries(|_, _| len)
    }

    /// As [`PolyMatrix::reverse`], with the length `len(i, j)` for each entry.
    pub fn reverse_entries(&self, len: impl Fn(usize, usize) -> usize) -> Result<PolyMatrix> {
        let lens = positions(self.rows, self.cols)
            .map(|(i, j)| if self.span(i, j).len == 0 { 0 } else { len(i, j) });
        with_element!(self.field, |E| {
            let (source, mut reversed) = (
                self.operand::<E>(),
                Entries::<E>::with_lengths(Context::shared().exec(), self.rows, self.cols, lens)?,
            );
            for (to, from) in reversed.spans.iter().zip(&self.spans) {
                E::place_reversed(
                    &mut reversed.words,
                    to.range().end,
                    source.run(from.cut(0..to.len)),
                );
            }
            Ok(PolyMatrix::new(self.field, reversed))
        })
    }

    fn rearranged(
        &self,
        rows: usize,
        cols: usize,
        span: impl Fn(usize, usize) -> Span,
    ) -> PolyMatrix {
        with_element!(self.field, |E| PolyMatrix::new(
            self.field,
            self.operand::<E>().respan(rows, cols, span).compact()
        ))
    }
}

/// A plus x^`shift` times a `block`, whose entries go to these rows and columns.
///
/// # Panics
///
/// Unless there is an index within A for each row and each column of the block.
pub fn add_block(
    a: &PolyMatrix,
    block: &PolyMatrix,
    shift: usize,
    [rows, cols]: [&[usize]; 2],
) -> Result<PolyMatrix> {
    a.field.check_same(block.field)?;
    assert!(block.shape() == (rows.len(), cols.len()));
    assert!(rows.iter().all(|&i| i < a.rows) && cols.iter().all(|&j| j < a.cols));
    with_arithmetic!(a.field, |A, E| {
        let terms = [
            Term::plus(a.operand::<E>()),
            Term::plus(block.operand()).shifted(shift).placed(Place::At(rows), Place::At(cols)),
        ];
        Ok(PolyMatrix::new(
            a.field,
            assemble::<A>(Context::shared().exec(), a.field, a.shape(), WHOLE, &terms)?,
        ))
    })
}

fn checked_indices(indices: impl IntoIterator<Item = usize>, bound: usize) -> Result<Vec<usize>> {
    let mut list = Vec::new();
    for index in indices {
        check_index(index, bound).and(reserve(&mut list, 1))?;
        list.push(index);
    }
    Ok(list)
}
