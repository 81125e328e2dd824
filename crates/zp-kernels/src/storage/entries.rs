//! Entries as spans of one buffer. Cutting or rearranging a matrix then touches only its spans.

use std::ops::{Deref, Range};

use super::element::{Element, Run, Span};
use crate::error::Result;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;

/// The spans of an operand: those of a matrix, or its own.
#[derive(Clone)]
pub(crate) enum Spans<'a> {
    Borrowed(&'a [Span]),
    Owned(Buffer<Span>),
}

impl Spans<'_> {
    pub fn into_owned(self) -> Buffer<Span> {
        match self {
            Spans::Borrowed(spans) => spans.into(),
            Spans::Owned(spans) => spans,
        }
    }
}

impl Deref for Spans<'_> {
    type Target = [Span];

    #[inline(always)]
    fn deref(&self) -> &[Span] {
        match self {
            Spans::Borrowed(spans) => spans,
            Spans::Owned(spans) => spans,
        }
    }
}

impl<'a> From<&'a [Span]> for Spans<'a> {
    fn from(spans: &'a [Span]) -> Self {
        Spans::Borrowed(spans)
    }
}

/// A borrowed matrix. Its entries may end in zeros.
#[derive(Clone)]
pub(crate) struct Operand<'a, E: Element> {
    pub rows: usize,
    pub cols: usize,
    pub words: &'a [E::Word],
    pub spans: Spans<'a>,
}

impl<'a, E: Element> Operand<'a, E> {
    #[inline]
    pub fn span(&self, i: usize, j: usize) -> Span {
        self.spans[i * self.cols + j]
    }

    #[inline]
    pub fn run(&self, span: Span) -> Run<'a, E> {
        Run { words: self.words, span }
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
    ) -> Operand<'a, E> {
        let mut spans = Buffer::with_capacity(rows * cols);
        for i in 0..if cols == 0 { 0 } else { rows } {
            spans.extend((0..cols).map(|j| span(i, j)));
        }
        Operand { rows, cols, words: self.words, spans: Spans::Owned(spans) }
    }

    pub fn transpose(&self) -> Operand<'a, E> {
        self.respan(self.cols, self.rows, |i, j| self.span(j, i))
    }

    /// The coefficients whose degrees lie in `degrees`.
    pub fn cut(&self, degrees: Range<usize>) -> Operand<'a, E> {
        let spans = self.spans.iter().map(|span| span.cut(degrees.clone())).collect();
        Operand { spans: Spans::Owned(spans), ..*self }
    }

    pub fn reborrow(&self) -> Operand<'_, E> {
        Operand { spans: Spans::Borrowed(&self.spans), ..*self }
    }

    /// A copy with no gaps between its entries.
    pub fn compact(&self) -> Entries<E> {
        let mut spans = Buffer::from(&self.spans[..]);
        let words = E::compact(self.words, &mut spans);
        Entries { rows: self.rows, cols: self.cols, words, spans }
    }
}

/// An owned matrix. Its entries may end in zeros.
pub(crate) struct Entries<E: Element> {
    pub rows: usize,
    pub cols: usize,
    pub words: Buffer<E::Word>,
    pub spans: Buffer<Span>,
}

impl<E: Element> Entries<E> {
    /// A zero matrix with room for `len` coefficients per entry, one entry after another.
    pub fn uniform(exec: Exec<'_>, rows: usize, cols: usize, len: usize) -> Result<Self> {
        Entries::uniform_in(exec, [rows, cols, len], Exec::zeroed)
    }

    /// The same with arbitrary coefficients, for a caller that sets them all.
    pub fn unfilled(exec: Exec<'_>, rows: usize, cols: usize, len: usize) -> Result<Self> {
        Entries::uniform_in(exec, [rows, cols, len], Exec::arbitrary)
    }

    fn uniform_in<'a>(
        exec: Exec<'a>,
        [rows, cols, len]: [usize; 3],
        allocate: impl FnOnce(Exec<'a>, usize) -> Result<Buffer<E::Word>>,
    ) -> Result<Self> {
        let (count, padded) = (rows.saturating_mul(cols), E::padded(len));
        let mut spans = room_for_spans(exec, count)?;
        let words = allocate(exec, E::words_for(len).saturating_mul(count))?;
        spans.extend((0..count).map(|index| Span { start: index * padded, len }));
        Ok(Entries { rows, cols, words, spans })
    }

    /// A zero matrix with room for entries of these lengths, row by row. Each starts on a word.
    pub fn with_lengths(
        exec: Exec<'_>,
        rows: usize,
        cols: usize,
        lengths: impl Iterator<Item = usize>,
    ) -> Result<Self> {
        let count = rows.saturating_mul(cols);
        let (mut spans, mut end) = (room_for_spans(exec, count)?, 0usize);
        spans.extend(lengths.map(|len| {
            let start = end;
            end = end.saturating_add(E::padded(len));
            Span { start, len }
        }));
        assert_eq!(spans.len(), count);
        Ok(Entries { rows, cols, words: exec.zeroed(E::words_for(end))?, spans })
    }

    pub fn operand(&self) -> Operand<'_, E> {
        Operand {
            rows: self.rows,
            cols: self.cols,
            words: &self.words,
            spans: Spans::Borrowed(&self.spans),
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

impl<'a, W: Element<Word = W>> Operand<'a, W> {
    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> &'a [W] {
        &self.words[self.span(i, j).range()]
    }
}

pub(crate) fn room_for_spans(exec: Exec<'_>, count: usize) -> Result<Buffer<Span>> {
    exec.context.check_memory(count.saturating_mul(size_of::<Span>()))?;
    let mut spans = Buffer::default();
    spans.reserve_exact(count).map(|()| spans)
}
