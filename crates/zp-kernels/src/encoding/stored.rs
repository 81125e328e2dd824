//! A matrix as a file sees it: runs of coefficients over some ring.

use std::borrow::Cow;

use super::layout::Ring;
use crate::error::Result;
use crate::field::Field;
use crate::poly_matrix::PolyMatrix;
use crate::runtime::context::Context;
use crate::selection::coefficient_bytes;
use crate::storage::{Entries, Span};

/// Its elements take a word each. Those that are no elements are only stored, and never computed with.
const WORDS: Field = Field::of_prime(u64::MAX - 58);

impl Ring {
    /// The field that stores its coefficients.
    pub(super) fn storage(self) -> Field {
        if let Ring::Field(field) = self { field } else { WORDS }
    }

    /// About the bytes in memory of an entry that has this length in a file.
    pub(super) fn memory(self, len: usize) -> usize {
        // A small integer takes one word in a file, and three in memory.
        let factor = if self == Ring::Rationals { 3 } else { 1 };
        factor * (size_of::<Span>() + coefficient_bytes(self.storage(), len))
    }
}

/// A matrix over a finite field, or else one of runs of words. No run ends in a zero.
#[derive(Clone)]
pub struct Stored<'a> {
    pub(super) ring: Ring,
    pub(super) matrix: Cow<'a, PolyMatrix>,
}

impl<'a> From<&'a PolyMatrix> for Stored<'a> {
    fn from(matrix: &'a PolyMatrix) -> Stored<'a> {
        Stored { ring: Ring::Field(matrix.field()), matrix: Cow::Borrowed(matrix) }
    }
}

impl From<PolyMatrix> for Stored<'_> {
    fn from(matrix: PolyMatrix) -> Self {
        Stored { ring: Ring::Field(matrix.field()), matrix: Cow::Owned(matrix) }
    }
}

impl Stored<'_> {
    /// For a ring that is no field. `fill` writes the words of an entry, of which `len` gives the number.
    pub fn from_words(
        ring: Ring,
        (rows, cols): (usize, usize),
        context: &Context,
        len: &dyn Fn(usize) -> usize,
        fill: &mut dyn FnMut(usize, &mut [u64]),
    ) -> Result<Self> {
        assert!(!matches!(ring, Ring::Field(_)));
        let mut entries =
            Entries::<u64>::with_lengths(context.exec(), rows, cols, (0..rows * cols).map(len))?;
        for (index, span) in entries.spans.iter().enumerate() {
            fill(index, &mut entries.words[span.range()]);
        }
        Ok(Stored { ring, matrix: Cow::Owned(PolyMatrix::new(WORDS, entries)) })
    }

    /// That of its coefficients.
    pub fn ring(&self) -> Ring {
        self.ring
    }

    /// Its rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.matrix.shape()
    }

    /// Each entry, row by row, for a ring that is no field.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        let words = self.matrix.operand::<u64>().words;
        self.spans().iter().map(move |span| &words[span.range()])
    }

    pub(super) fn spans(&self) -> &[Span] {
        self.matrix.spans()
    }

    /// `None` unless it is over a finite field.
    pub fn into_matrix(self) -> Option<PolyMatrix> {
        matches!(self.ring, Ring::Field(_)).then(|| self.matrix.into_owned())
    }

    /// How its memory is spread.
    pub fn weights(&self) -> Weights {
        let mut weights = Weights::new(self.shape());
        for (i, spans) in self.spans().chunks(self.shape().1.max(1)).enumerate() {
            spans
                .iter()
                .enumerate()
                .for_each(|(j, span)| weights.add((i, j), self.ring.memory(span.len)));
        }
        weights
    }
}

/// About the bytes that a matrix takes in memory: its largest entry in each row and in each column, and all of them.
#[allow(missing_docs)]
pub struct Weights {
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    pub total: usize,
}

impl Weights {
    /// Before any entry.
    pub fn new((rows, cols): (usize, usize)) -> Weights {
        Weights { rows: vec![0; rows], cols: vec![0; cols], total: 0 }
    }

    /// Counts an entry.
    pub fn add(&mut self, (i, j): (usize, usize), bytes: usize) {
        (self.rows[i], self.cols[j]) = (self.rows[i].max(bytes), self.cols[j].max(bytes));
        self.total += bytes;
    }
}
