//! Rearranging entries and coefficients.

use std::ops::Range;

use super::{PolyMatrix, is_wasteful, measure};
use crate::error::{Result, check_index, check_shapes};
use crate::runtime::context::{Context, Control};
use crate::runtime::memory::{Buffer, reserve};
use crate::seam::assemble::{Place, Term, WHOLE, assemble};
use crate::selection::{coefficient_bytes, with_arithmetic, with_element};
use crate::simd::dispatch;
use crate::storage::view::positions;
use crate::storage::{Element, Entries, Run, Span, room_for_spans};

impl PolyMatrix {
    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> PolyMatrix {
        self.rearranged(self.cols, self.rows, false, |i, j| self.span(j, i))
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
            let word_bytes =
                lens.map(|len| coefficient_bytes(self.field, len)).fold(0, usize::saturating_add);
            context.check_memory(word_bytes.saturating_add(span_bytes))?;
        }
        Ok(self.rearranged(rows.len(), cols.len(), false, span))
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
        let (rows, cols) = (top.saturating_add(other.rows), left.saturating_add(other.cols));
        let mut spans = room_for_spans(Context::shared().exec(), rows.saturating_mul(cols))?;
        with_element!(self.field, |E| {
            let (first, second, mut words) =
                (E::of(&self.words), E::of(&other.words), Buffer::default());
            Context::shared().check_memory(size_of_val(first) + size_of_val(second))?;
            words.reserve_exact(first.len() + second.len())?;
            words.extend_from_slice(first);
            words.extend_from_slice(second);
            let moved =
                |span: &Span| Span { start: span.start + first.len() * E::PER_WORD, ..*span };
            for i in 0..if cols == 0 { 0 } else { rows } {
                if i < self.rows {
                    spans.extend_from_slice(&self.spans[i * self.cols..][..self.cols]);
                }
                if i >= top {
                    spans.resize(i * cols + left);
                    spans.extend(
                        other.spans[(i - top) * other.cols..][..other.cols].iter().map(moved),
                    );
                }
                spans.resize((i + 1) * cols);
            }
            let (used, longest) =
                (self.used + other.used, Some(self.longest().max(other.longest())));
            Ok(PolyMatrix {
                field: self.field,
                rows,
                cols,
                words: E::wrap(words),
                spans,
                used,
                longest,
            })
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
        self.rearranged(self.rows, self.cols, true, |i, j| self.span(i, j).cut(degrees(i, j)))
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
        with_element!(self.field, |E| self.rewritten::<E>(
            |i, j, _| len(i, j),
            #[inline(always)]
            |words, to, from| E::place_reversed(words, to.range().end, from.cut(0..to.len))
        ))
    }

    /// Each entry that is not zero gets the `len` that its row, column and length give, and is written
    /// over zeros.
    fn rewritten<E: Element>(
        &self,
        len: impl Fn(usize, usize, usize) -> usize,
        write: impl Fn(&mut [E::Word], Span, Run<'_, E>),
    ) -> Result<PolyMatrix> {
        let (a, exec) = (self.operand::<E>(), Context::shared().exec());
        let mut lens = exec.zeroed::<usize>(self.spans.len())?;
        for (i, (lens, spans)) in
            lens.chunks_mut(self.cols.max(1)).zip(self.spans.chunks(self.cols.max(1))).enumerate()
        {
            for (j, (to, span)) in lens.iter_mut().zip(spans).enumerate() {
                *to = if span.len == 0 { 0 } else { len(i, j, span.len) };
            }
        }
        let mut entries =
            Entries::<E>::with_lengths(exec, self.rows, self.cols, lens.iter().copied())?;
        let words = &mut entries.words[..];
        dispatch!(
            exec.backend(),
            |_s| for (&to, &from) in entries.spans.iter().zip(&self.spans[..]) {
                write(words, to, a.run(from));
            }
        );
        Ok(PolyMatrix::new(self.field, entries))
    }

    /// Spans that `are_cut` may end in zeros.
    fn rearranged(
        &self,
        rows: usize,
        cols: usize,
        are_cut: bool,
        span: impl Fn(usize, usize) -> Span,
    ) -> PolyMatrix {
        with_element!(self.field, |E| {
            let (all, mut spans) = (
                E::of(&self.words),
                self.operand::<E>().respan(rows, cols, span).spans.into_owned(),
            );
            let (used, longest) = measure::<E>(all, &mut spans, are_cut);
            let is_light = size_of_val(all) <= COPIED_BYTES * spans.len()
                && !is_wasteful::<E>(all, used, spans.len());
            let words = E::wrap(if is_light { all.into() } else { E::compact(all, &mut spans) });
            PolyMatrix { field: self.field, rows, cols, words, spans, used, longest }
        })
    }
}

/// Picking out an entry takes as long as copying this many bytes.
const COPIED_BYTES: usize = 64;

/// A with each column times its own power of x.
pub fn raise_columns(a: &PolyMatrix, exponents: &[usize]) -> Result<PolyMatrix> {
    with_element!(a.field, |E| a.rewritten::<E>(
        |_, j, len| len.saturating_add(exponents[j]),
        #[inline(always)]
        |words, to, from| E::place(words, to.range().end - from.span.len, from)
    ))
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
            Term::plus(block.operand()).shifted(shift).placed(Place::at(rows), Place::at(cols)),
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
