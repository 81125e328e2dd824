//! Entries that come with their positions, in any order.

use std::ops::Range;

use winnow::ascii::{digit1, multispace0, space0};
use winnow::combinator::opt;
use winnow::token::one_of;
use zp_kernels::internal::control::Control;

use super::cursor::name;
use super::entries::push_within;
use super::expression::Separator;
use super::{Read, Reader, Shape};

/// A row and a column, counted from 0.
pub(super) type Position = (usize, usize);

#[derive(Default)]
pub(super) struct Sparse<'a> {
    /// Each with where it was written, and its part of `terms`.
    entries: Vec<(Position, &'a str, Range<usize>)>,
    terms: Vec<(usize, u64)>,
    /// Whether a later entry replaces an earlier one. If not, two in one position are refused.
    pub overwrites: bool,
}

impl Sparse<'_> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The least shape that holds the entries.
    pub fn extent(&self) -> Shape {
        self.entries.iter().fold((0, 0), |(rows, cols), &((i, j), ..)| {
            (rows.max(i.saturating_add(1)), cols.max(j.saturating_add(1)))
        })
    }

    /// Changes the positions of some entries, counted as they came.
    pub fn relocate(&mut self, entries: Range<usize>, moved: impl Fn(Position) -> Position) {
        self.entries[entries].iter_mut().for_each(|(position, ..)| *position = moved(*position));
    }
}

impl<'a> Reader<'a, '_> {
    /// Reads a polynomial as the entry at `position`.
    pub(super) fn entry_at(&mut self, sparse: &mut Sparse<'a>, position: Position) -> Read {
        let place = self.cursor.rest;
        self.value(Separator::Comma)?;
        self.store(sparse, position, place)?;
        self.terms.list.clear();
        Ok(())
    }

    /// Copies the value on the stack of terms to `position`.
    pub(super) fn store(
        &self,
        sparse: &mut Sparse<'a>,
        position: Position,
        place: &'a str,
    ) -> Read {
        let (start, context) = (sparse.terms.len(), self.context);
        let mut copy = || {
            self.terms
                .list
                .iter()
                .try_for_each(|&term| push_within(&mut sparse.terms, term, context))?;
            push_within(&mut sparse.entries, (position, place, start..sparse.terms.len()), context)
        };
        context
            .check_cancelled()
            .and_then(|()| copy())
            .map_err(|error| self.cursor.error(place, error))
    }

    /// A row and a column that count from `first`, with a comma between them or not.
    pub(super) fn position(&mut self, first: usize) -> Read<Position> {
        let (place, i) = (self.cursor.rest, self.size()?);
        self.cursor.has(',');
        let position = i.checked_sub(first).zip(self.size()?.checked_sub(first));
        position.ok_or_else(|| self.cursor.error(place, "rows and columns count from 1 here"))
    }

    /// Adds all entries of a matrix of this shape; those that were not given are zero.
    pub(super) fn spread(
        &mut self,
        mut sparse: Sparse<'a>,
        (rows, cols): Shape,
        place: &str,
    ) -> Read {
        self.check_shape(place, (rows, cols))?;
        let bytes = rows.saturating_mul(cols).saturating_mul(16);
        self.context.check_memory(bytes).map_err(|error| self.cursor.error(place, error))?;
        sparse.entries.sort_by_key(|&(position, ..)| position);
        let mut next = 0;
        for same in sparse.entries.chunk_by(|a, b| a.0 == b.0) {
            let ((i, j), place, terms) = same[same.len() - 1].clone();
            if i >= rows || j >= cols {
                return Err(self
                    .cursor
                    .error(place, format!("this entry lies outside the size {rows}x{cols}")));
            }
            if same.len() > 1 && !sparse.overwrites {
                return Err(self.cursor.error(
                    place,
                    "an entry is given twice, to be added or to be replaced; keep one",
                ));
            }
            (next..i * cols + j).try_for_each(|_| self.end_entry())?;
            self.push_terms(place, &sparse.terms[terms])?;
            next = i * cols + j + 1;
        }
        (next..rows * cols).try_for_each(|_| self.end_entry())
    }

    pub(super) fn sees_sparse(&self) -> bool {
        let pair = (
            '(',
            space0,
            digit1,
            space0,
            ',',
            space0,
            digit1,
            space0,
            ')',
            space0,
            one_of([':', '=']),
        );
        let mut ahead = self.cursor;
        self.cursor.sees(('[', multispace0, opt((name(), space0, '|', multispace0)), '<'))
            || ahead.has('{')
                && (ahead.sees(pair) || ahead.sees((digit1, space0, ':')) || ahead.sees('}'))
    }

    /// SageMath's `{(0, 0): a}`, SymPy's `{0: {0: a}}`, Maple's `{(1, 1) = a}` or Magma's `[<1, 1, a>]`.
    pub(super) fn sparse_entries(&mut self) -> Read<Sparse<'a>> {
        let mut sparse = Sparse::default();
        if self.cursor.has('[') {
            self.universe()?;
            self.items(']', |reader| {
                reader.cursor.expect('<', "'<'")?;
                let position = reader.position(1)?;
                reader.cursor.expect(',', "','")?;
                reader.entry_at(&mut sparse, position)?;
                reader.cursor.expect('>', "'>'").map(drop)
            })?;
            return Ok(sparse);
        }
        self.cursor.expect('{', "'{'")?;
        self.items('}', |reader| {
            if !reader.cursor.has('(') {
                return reader.row_dictionary(&mut sparse);
            }
            let mut ahead = reader.cursor;
            ahead.skip_item();
            ahead.has(',');
            ahead.skip_item();
            let is_maple = ahead.has(')') && ahead.sees('=');
            let position = reader.position(is_maple.into())?;
            reader.cursor.expect(')', "')'")?;
            reader.cursor.expect(one_of([':', '=']), "':' or '='")?;
            reader.entry_at(&mut sparse, position)
        })?;
        Ok(sparse)
    }

    fn row_dictionary(&mut self, sparse: &mut Sparse<'a>) -> Read {
        let i = self.size()?;
        self.cursor.expect((':', multispace0, '{'), "':' and the entries of a row")?;
        let entry = |reader: &mut Self| {
            let j = reader.size()?;
            reader.cursor.expect(':', "':'")?;
            reader.entry_at(sparse, (i, j))
        };
        self.items('}', entry).map(drop)
    }
}
