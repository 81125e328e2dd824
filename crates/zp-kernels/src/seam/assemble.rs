//! Sums of shifted blocks: additions, stacking, and the last step of every split product.

use std::ops::Range;

use super::arithmetic::{Arithmetic, Update};
use crate::error::Result;
use crate::field::Field;
use crate::runtime::exec::Exec;
use crate::simd::dispatch;
use crate::storage::{Element, Entries, Operand, Run, Span};

/// Where the rows, or the columns, of a term go.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    From(usize),
    At(&'a [usize]),
}

impl<'a> Place<'a> {
    /// At these indices, which often just count up.
    pub fn at(indices: &'a [usize]) -> Place<'a> {
        if indices.iter().copied().eq(0..indices.len()) {
            Place::From(0)
        } else {
            Place::At(indices)
        }
    }

    #[inline(always)]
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

    /// The degrees of the block that fall within `window`, and where the first of them lands there.
    fn within(&self, window: &Range<usize>) -> (Range<usize>, usize) {
        let degrees =
            window.start.saturating_sub(self.shift)..window.end.saturating_sub(self.shift);
        (degrees, self.shift.saturating_sub(window.start))
    }

    /// Calls `visit` with each entry, cut to `degrees`, and its item of `targets`, which has rows of `cols`.
    #[inline(always)]
    fn for_each<T>(
        &self,
        degrees: Range<usize>,
        targets: &mut [T],
        cols: usize,
        mut visit: impl FnMut(&mut T, Span),
    ) {
        let is_whole = degrees.start == 0 && degrees.end > isize::MAX as usize;
        for (i, row) in self.block.spans.chunks_exact(self.block.cols.max(1)).enumerate() {
            let targets = &mut targets[self.rows.of(i) * cols..][..cols];
            match self.cols {
                Place::From(first) if is_whole => {
                    for (target, &span) in targets[first..].iter_mut().zip(row) {
                        visit(target, span);
                    }
                }
                places => {
                    for (j, span) in row.iter().enumerate() {
                        visit(&mut targets[places.of(j)], span.cut(degrees.clone()));
                    }
                }
            }
        }
    }
}

/// Every degree.
pub(crate) const WHOLE: Range<usize> = 0..usize::MAX;

/// Up to this size, every entry gets the room of the longest, which wastes little.
const UNMEASURED_WORDS: usize = 2;

/// The coefficients in `window` of the sum of `terms`. A long entry gets only the room it needs.
pub(crate) fn assemble<A: Arithmetic>(
    exec: Exec<'_>,
    field: Field,
    (rows, cols): (usize, usize),
    window: Range<usize>,
    terms: &[Term<'_, A::Element>],
) -> Result<Entries<A::Element>> {
    let end = |first: usize, span: Span| if span.len == 0 { 0 } else { first + span.len };
    let reach = |term: &Term<'_, A::Element>| {
        let (degrees, first) = term.within(&window);
        end(first, Span { start: 0, len: term.block.len() }.cut(degrees))
    };
    let is_few = terms.len() <= 2;
    let mut sum = match is_few.then(|| terms.iter().map(reach).fold(0, usize::max)) {
        Some(len) if A::Element::words_for(len) <= UNMEASURED_WORDS => {
            Entries::uniform(exec, rows, cols, len)?
        }
        _ => {
            let mut lengths = exec.zeroed::<usize>(rows.saturating_mul(cols))?;
            for term in terms {
                let (degrees, first) = term.within(&window);
                term.for_each(degrees, &mut lengths, cols, |len, span| {
                    *len = end(first, span).max(*len)
                });
            }
            Entries::<A::Element>::with_lengths(exec, rows, cols, lengths.iter().copied())?
        }
    };
    let (words, spans) = (&mut sum.words[..], &mut sum.spans[..]);
    for (index, term) in terms.iter().enumerate() {
        let ((degrees, first), from) = (term.within(&window), term.block.words);
        let sign = if index == 0 && term.sign == Update::Add { Update::Set } else { term.sign };
        dispatch!(exec.backend(), |_s| term.for_each(
            degrees,
            spans,
            cols,
            #[inline(always)]
            |to, span| {
                // Whether a packed entry is zero is harder to predict than to ignore.
                if A::Element::PER_WORD > 1 || span.len > 0 {
                    A::merge(
                        exec,
                        &field,
                        sign,
                        words,
                        to.start + first,
                        Run { words: from, span },
                    );
                }
            }
        ));
    }
    Ok(sum)
}
