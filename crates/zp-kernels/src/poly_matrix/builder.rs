//! Makes a matrix from a stream of coefficients, before its shape is known.

use super::{PolyMatrix, check_dimensions};
use crate::error::{Result, check_length};
use crate::field::Field;
use crate::runtime::context::{Context, Control};
use crate::runtime::memory::Buffer;
use crate::selection::{coefficient_bytes, with_element};
use crate::storage::{Element, Entries, Span, Words};

/// The entries so far, row by row.
pub struct Builder<'a> {
    field: Field,
    context: &'a Context,
    words: Words,
    /// The coefficients in `words`.
    len: usize,
    spans: Buffer<Span>,
}

/// Grows by a quarter at a time, so that a list near the memory limit still fits.
fn growth<T>(full: &[T], context: &Context) -> Result<usize> {
    let more = full.len() / 4 + 16;
    context.check_growth(size_of_val(full), more * size_of::<T>()).map(|()| more)
}

impl<'a> Builder<'a> {
    /// No entries yet.
    pub fn new(field: Field, context: &'a Context) -> Builder<'a> {
        Builder {
            field,
            context,
            words: with_element!(field, |E| E::wrap(Buffer::default())),
            len: 0,
            spans: Buffer::default(),
        }
    }

    /// The bytes that an entry of this length takes.
    pub fn bytes_for(&self, len: usize) -> usize {
        coefficient_bytes(self.field, len)
    }

    /// Adds the next coefficient of the current entry.
    #[inline]
    pub fn push(&mut self, coefficient: u64) -> Result<()> {
        let residue = self.field.reduce(coefficient);
        with_element!(self.field, |E| {
            let words = E::of_mut(&mut self.words);
            if self.len == words.len() * E::PER_WORD {
                if words.len() == words.capacity() {
                    words.reserve_exact(growth(words, self.context)?)?;
                }
                words.push(0);
            }
            E::write(words, self.len, residue);
        });
        self.len += 1;
        Ok(())
    }

    /// Ends the current entry.
    pub fn end_entry(&mut self) -> Result<()> {
        let start = self.spans.last().map_or(0, |last| last.range().end);
        if self.spans.len() == self.spans.capacity() {
            self.spans.reserve_exact(growth(&self.spans, self.context)?)?;
        }
        self.spans.push(Span { start, len: self.len - start });
        Ok(())
    }

    /// Fails unless there are `rows`·`cols` entries.
    pub fn finish(mut self, rows: usize, cols: usize) -> Result<PolyMatrix> {
        check_dimensions(rows, cols)?;
        check_length("the list of entries", rows.saturating_mul(cols), self.spans.len())?;
        self.spans.shrink_to_fit();
        with_element!(self.field, |E| {
            let mut words = std::mem::take(E::of_mut(&mut self.words));
            words.shrink_to_fit();
            Ok(PolyMatrix::new(self.field, Entries::<E> { rows, cols, words, spans: self.spans }))
        })
    }
}
