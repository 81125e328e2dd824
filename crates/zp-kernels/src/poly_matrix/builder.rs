//! Makes a matrix from a stream of coefficients, before its shape is known.

use super::storage::{Entries, Span};
use super::{PolyMatrix, check_dimensions};
use crate::error::check_length;
use crate::field::word::{Word, Words, with_word};
use crate::runtime::context::Control;
use crate::runtime::memory::Buffer;
use crate::{Context, Error, Field, Result};

/// The entries so far, row by row.
pub struct Builder<'a> {
    field: Field,
    context: &'a Context,
    words: Words,
    spans: Vec<Span>,
}

/// Grows by a quarter at a time, so that a list near the memory limit still fits.
fn growth<T>(full: &[T], context: &Context) -> Result<usize> {
    let more = full.len() / 4 + 16;
    context.check_growth(size_of_val(full), more * size_of::<T>()).map(|()| more)
}

#[inline]
fn push<W: Word>(words: &mut Buffer<W>, word: W, context: &Context) -> Result<()> {
    if words.len() == words.capacity() {
        words.reserve_exact(growth(words, context)?)?;
    }
    words.push(word);
    Ok(())
}

impl<'a> Builder<'a> {
    /// No entries yet.
    pub fn new(field: Field, context: &'a Context) -> Builder<'a> {
        Builder {
            field,
            context,
            words: with_word!(field, |W| W::wrap(Buffer::default())),
            spans: Vec::new(),
        }
    }

    /// Adds the next coefficient of the current entry.
    #[inline]
    pub fn push(&mut self, coefficient: u64) -> Result<()> {
        let residue = self.field.reduce(coefficient);
        match &mut self.words {
            Words::Narrow(words) => push(words, residue as u32, self.context),
            Words::Wide(words) => push(words, residue, self.context),
        }
    }

    /// Ends the current entry.
    pub fn end_entry(&mut self) -> Result<()> {
        let start = self.spans.last().map_or(0, |last| last.range().end);
        if self.spans.len() == self.spans.capacity() {
            let more = growth(&self.spans, self.context)?;
            let refusal = Error::OutOfMemory((self.spans.len() + more) * size_of::<Span>());
            self.spans.try_reserve_exact(more).map_err(|_| refusal)?;
        }
        self.spans.push(Span { start, len: self.words.len() - start });
        Ok(())
    }

    /// Fails unless there are `rows`·`cols` entries.
    pub fn finish(mut self, rows: usize, cols: usize) -> Result<PolyMatrix> {
        check_dimensions(rows, cols)?;
        check_length("the list of entries", rows.saturating_mul(cols), self.spans.len())?;
        self.spans.shrink_to_fit();
        with_word!(self.field, |W| {
            let mut words = std::mem::take(W::of_mut(&mut self.words));
            words.shrink_to_fit();
            Ok(PolyMatrix::new(self.field, Entries { rows, cols, words, spans: self.spans }))
        })
    }
}
