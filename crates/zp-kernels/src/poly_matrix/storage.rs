//! Entries as spans of one buffer. Cutting or rearranging a matrix then touches only its spans.

use std::borrow::Cow;
use std::ops::Range;

use crate::Result;
use crate::field::word::Word;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::runtime::memory::{Buffer, collect};

/// Where the coefficients of one entry lie, the constant term first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub start: usize,
    pub len: usize,
}

impl Span {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// The coefficients whose degrees lie in `degrees`.
    #[inline]
    pub fn cut(self, degrees: Range<usize>) -> Span {
        let (first, end) = (degrees.start.min(self.len), degrees.end.min(self.len));
        Span { start: self.start + first, len: end.saturating_sub(first) }
    }
}

/// A borrowed matrix. Its entries may end in zeros.
#[derive(Clone)]
pub(crate) struct Operand<'a, W> {
    pub rows: usize,
    pub cols: usize,
    pub words: &'a [W],
    pub spans: Cow<'a, [Span]>,
}

impl<'a, W: Word> Operand<'a, W> {
    #[inline]
    pub fn span(&self, i: usize, j: usize) -> Span {
        self.spans[i * self.cols + j]
    }

    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> &'a [W] {
        &self.words[self.span(i, j).range()]
    }

    /// The length of the longest entry.
    pub fn len(&self) -> usize {
        self.spans.iter().map(|span| span.len).max().unwrap_or(0)
    }

    /// Another matrix on the same words.
    pub fn respan(
        &self,
        rows: usize,
        cols: usize,
        span: impl Fn(usize, usize) -> Span,
    ) -> Operand<'a, W> {
        let mut spans = Vec::with_capacity(rows * cols);
        for i in 0..if cols == 0 { 0 } else { rows } {
            spans.extend((0..cols).map(|j| span(i, j)));
        }
        Operand { rows, cols, words: self.words, spans: spans.into() }
    }

    pub fn transpose(&self) -> Operand<'a, W> {
        self.respan(self.cols, self.rows, |i, j| self.span(j, i))
    }

    /// The coefficients whose degrees lie in `degrees`.
    pub fn cut(&self, degrees: Range<usize>) -> Operand<'a, W> {
        let spans = self.spans.iter().map(|span| span.cut(degrees.clone())).collect();
        Operand { spans, ..*self }
    }

    pub fn reborrow(&self) -> Operand<'_, W> {
        Operand { spans: Cow::Borrowed(&self.spans), ..*self }
    }

    /// A copy with no gaps between its entries.
    pub fn compact(&self) -> Entries<W> {
        let mut words = Buffer::with_capacity(self.spans.iter().map(|span| span.len).sum());
        // Entries that follow each other are copied as one run.
        let (mut run, mut end) = (0..0, 0);
        let copy = |span: &Span| {
            if span.len > 0 && span.start != run.end {
                words.extend_from_slice(&self.words[run.clone()]);
                run = span.start..span.start;
            }
            (run.end, end) = (run.end + span.len, end + span.len);
            Span { start: end - span.len, len: span.len }
        };
        let spans = self.spans.iter().map(copy).collect();
        words.extend_from_slice(&self.words[run]);
        Entries { rows: self.rows, cols: self.cols, words, spans }
    }
}

/// An owned matrix. Its entries may end in zeros.
pub(crate) struct Entries<W: Word> {
    pub rows: usize,
    pub cols: usize,
    pub words: Buffer<W>,
    pub spans: Vec<Span>,
}

impl<W: Word> Entries<W> {
    /// A zero matrix with room for `len` coefficients per entry, one entry after another.
    pub fn uniform(exec: Exec<'_>, rows: usize, cols: usize, len: usize) -> Result<Self> {
        Entries::with_lengths(exec, rows, cols, std::iter::repeat(len))
    }

    /// A zero matrix with room for entries of these lengths, row by row.
    pub fn with_lengths(
        exec: Exec<'_>,
        rows: usize,
        cols: usize,
        lengths: impl Iterator<Item = usize>,
    ) -> Result<Self> {
        let count = rows.saturating_mul(cols);
        exec.context.check_memory(count.saturating_mul(size_of::<Span>()))?;
        let mut end = 0usize;
        let spans = collect(
            count,
            lengths.map(|len| {
                let start = end;
                end = end.saturating_add(len);
                Span { start, len }
            }),
        )?;
        Ok(Entries { rows, cols, words: exec.zeroed(end)?, spans })
    }

    #[inline]
    pub fn entry_mut(&mut self, i: usize, j: usize) -> &mut [W] {
        &mut self.words[self.spans[i * self.cols + j].range()]
    }

    pub fn operand(&self) -> Operand<'_, W> {
        Operand {
            rows: self.rows,
            cols: self.cols,
            words: &self.words,
            spans: Cow::Borrowed(&self.spans),
        }
    }

    pub fn transpose(self) -> Self {
        let spans = self.operand().transpose().spans.into_owned();
        Entries { rows: self.cols, cols: self.rows, words: self.words, spans }
    }

    /// Keeps the coefficients whose degrees lie in `degrees`.
    pub fn cut(mut self, degrees: Range<usize>) -> Self {
        self.spans.iter_mut().for_each(|span| *span = span.cut(degrees.clone()));
        self
    }
}
