//! Sums of shifted blocks: additions, stacking, and the last step of every split product.

use std::ops::Range;

use super::arithmetic::{Arithmetic, Update};
use crate::error::Result;
use crate::field::Field;
use crate::runtime::exec::Exec;
use crate::storage::{Element, Entries, Operand, Span};

/// Where the rows, or the columns, of a term go.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    From(usize),
    At(&'a [usize]),
}

impl Place<'_> {
    fn of(self, index: usize) -> usize {
        match self {
            Place::From(first) => first + index,
            Place::At(indices) => indices[index],
        }
    }
}

/// ±x^`shift` times a block.
pub(crate) struct Term<'a, E: Element> {
    block: Operand<'a, E>,
    sign: Update,
    shift: usize,
    rows: Place<'a>,
    cols: Place<'a>,
}

impl<'a, E: Element> Term<'a, E> {
    pub fn plus(block: Operand<'a, E>) -> Self {
        Term { block, sign: Update::Add, shift: 0, rows: Place::From(0), cols: Place::From(0) }
    }

    pub fn minus(block: Operand<'a, E>) -> Self {
        Term { sign: Update::Sub, ..Term::plus(block) }
    }

    pub fn shifted(self, shift: usize) -> Self {
        Term { shift, ..self }
    }

    pub fn placed(self, rows: Place<'a>, cols: Place<'a>) -> Self {
        Term { rows, cols, ..self }
    }

    /// Calls `visit` with the row, column, first degree and words of each entry within `window`.
    fn for_each(&self, window: &Range<usize>, mut visit: impl FnMut(usize, usize, usize, Span)) {
        let degrees =
            window.start.saturating_sub(self.shift)..window.end.saturating_sub(self.shift);
        let first = self.shift.saturating_sub(window.start);
        for (i, row) in self.block.spans.chunks_exact(self.block.cols.max(1)).enumerate() {
            let i = self.rows.of(i);
            for (j, span) in row.iter().enumerate() {
                let span = span.cut(degrees.clone());
                if span.len > 0 {
                    visit(i, self.cols.of(j), first, span);
                }
            }
        }
    }
}

/// Every degree.
pub(crate) const WHOLE: Range<usize> = 0..usize::MAX;

/// The coefficients in `window` of the sum of `terms`. Each entry gets only the room it needs.
pub(crate) fn assemble<A: Arithmetic>(
    exec: Exec<'_>,
    field: Field,
    (rows, cols): (usize, usize),
    window: Range<usize>,
    terms: &[Term<'_, A::Element>],
) -> Result<Entries<A::Element>> {
    let mut lengths = exec.zeroed::<usize>(rows.saturating_mul(cols))?;
    for term in terms {
        term.for_each(&window, |i, j, first, span| {
            let len = &mut lengths[i * cols + j];
            *len = (first + span.len).max(*len);
        });
    }
    let mut sum = Entries::<A::Element>::with_lengths(exec, rows, cols, lengths.iter().copied())?;
    let (words, spans) = (&mut sum.words[..], &sum.spans[..]);
    for (index, term) in terms.iter().enumerate() {
        let is_copy = index == 0 && term.sign == Update::Add;
        term.for_each(&window, |i, j, first, span| {
            let (at, from) = (spans[i * cols + j].start + first, term.block.run(span));
            if is_copy {
                A::Element::place(words, at, from);
            } else {
                A::merge(exec, &field, term.sign, words, at, from);
            }
        });
    }
    Ok(sum)
}
