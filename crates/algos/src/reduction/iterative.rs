//! Reduction by one cancellation at a time (Mulders and Storjohann 2003).
//!
//! It takes O(n²·d) operations for each degree that the rows lose together: the base case for small
//! or nearly reduced input.

use zp_kernels::internal::{Control, RowOperations};

use super::budget::Budget;
use crate::degrees::pivots;
use crate::indices::sorted_by;
use crate::{Context, Field, PolyMatrix, Result};

struct Reducer<'a> {
    rows: RowOperations<'a>,
    field: Field,
    shift: &'a [i64],
    /// In each column, the lowest degree that may be cancelled.
    floors: Vec<usize>,
    budget: Budget,
}

impl<'a> Reducer<'a> {
    fn new(
        a: &PolyMatrix,
        shift: &'a [i64],
        budget: Budget,
        context: &'a Context,
    ) -> Result<Option<Reducer<'a>>> {
        let start = || {
            let (rows, floors) = (RowOperations::new(a, context)?, vec![0; a.cols()]);
            Ok(Reducer { rows, field: a.field(), shift, floors, budget })
        };
        budget.remains().then(start).transpose()
    }

    fn level(&self, term: Term) -> i64 {
        term.degree as i64 + self.shift[term.col]
    }

    /// The rightmost term of `row` at the highest level, among those that reach the floors. It comes
    /// after the term that was cancelled `last`, and nearly always right after it.
    fn highest(&self, row: usize, last: Option<Term>) -> Option<Term> {
        let term = |col: usize, degree: i64| {
            let degree =
                usize::try_from(degree).ok().filter(|&degree| degree >= self.floors[col])?;
            let coefficient = self.rows.coefficient(row, col, degree);
            (coefficient != 0).then_some(Term { col, degree, coefficient })
        };
        let (level, first) = last.map_or((i64::MAX, 0), |last| (self.level(last), last.col));
        if let Some(next) = (0..first).rev().find_map(|col| term(col, level - self.shift[col])) {
            return Some(next);
        }
        let (longest, n) = (self.rows.longest(row) as i64, self.shift.len());
        let mut best = None;
        // The last column goes first, since under a steep shift it spares the search of all others.
        for col in (first..n).chain(0..first) {
            let to_beat =
                |best: Term| self.level(best) - self.shift[col] + i64::from(col < best.col);
            let low = best.map_or(0, to_beat).max(self.floors[col].try_into().unwrap_or(i64::MAX));
            let high = longest.min(level.saturating_sub(self.shift[col]));
            best = (low..high).rev().find_map(|degree| term(col, degree)).or(best);
        }
        best
    }

    /// Cancels a term by the owner of its column. False if the budget is spent.
    fn cancel(&mut self, row: usize, term: Term, owner: Owner) -> Result<bool> {
        let c = self.field.mul(term.coefficient, owner.inverse);
        let words = self.rows.subtract(row, c, term.degree - owner.pivot.degree, owner.row)?;
        self.budget.spend(words, self.shift.len());
        Ok(self.budget.remains())
    }

    fn owner(&self, row: usize, pivot: Term) -> Result<Owner> {
        Ok(Owner { row, pivot, inverse: self.field.inverse(pivot.coefficient)? })
    }

    /// Cancels in `row`, and in each that it displaces, until one takes a column that has no owner.
    fn place(&mut self, mut row: usize, owners: &mut [Option<Owner>]) -> Result<Placing> {
        let mut highest = self.highest(row, None);
        while let Some(term) = highest {
            match owners[term.col] {
                Some(owner) if owner.pivot.degree <= term.degree => {
                    if !self.cancel(row, term, owner)? {
                        return Ok(Placing::Unaffordable);
                    }
                    highest = self.highest(row, highest);
                }
                _ => match owners[term.col].replace(self.owner(row, term)?) {
                    Some(displaced) => (row, highest) = (displaced.row, Some(displaced.pivot)),
                    None => return Ok(Placing::Placed),
                },
            }
        }
        Ok(Placing::Vanished)
    }

    fn into_matrix(self, owners: &[Option<Owner>]) -> Result<Option<PolyMatrix>> {
        self.rows
            .to_matrix(&owners.iter().flatten().map(|owner| owner.row).collect::<Vec<_>>())
            .map(Some)
    }
}

#[derive(Clone, Copy)]
struct Term {
    col: usize,
    degree: usize,
    coefficient: u64,
}

/// The row whose pivot is in some column.
#[derive(Clone, Copy)]
struct Owner {
    row: usize,
    pivot: Term,
    /// Of the pivot's coefficient.
    inverse: u64,
}

#[derive(PartialEq, Eq)]
enum Placing {
    Placed,
    Vanished,
    Unaffordable,
}

/// An ordered weak Popov form, if the budget reaches.
pub(crate) fn weak_popov(
    a: &PolyMatrix,
    shift: &[i64],
    budget: Budget,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    let Some(mut reducer) = Reducer::new(a, shift, budget, context)? else { return Ok(None) };
    context.trace("reduction/mulders-storjohann");
    let mut owners: Vec<Option<Owner>> = vec![None; a.cols()];
    for row in 0..a.rows() {
        context.report("iterative reduction", row, a.rows());
        if reducer.place(row, &mut owners)? == Placing::Unaffordable {
            return Ok(None);
        }
    }
    reducer.into_matrix(&owners)
}

/// U·A with det U = 1. It goes towards a weak Popov form until the budget is spent or a row is zero.
pub(super) fn lowered(
    a: &PolyMatrix,
    shift: &[i64],
    budget: Budget,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    let Some(mut reducer) = Reducer::new(a, shift, budget, context)? else { return Ok(None) };
    context.trace("reduction/mulders-storjohann");
    let mut owners: Vec<Option<Owner>> = vec![None; a.cols()];
    for row in 0..a.rows() {
        if reducer.place(row, &mut owners)? != Placing::Placed {
            break;
        }
    }
    reducer.rows.to_matrix(&Vec::from_iter(0..a.rows())).map(Some)
}

/// From a weak Popov form, one whose columns have the degrees of their pivots, if the budget reaches.
/// Terms of that very degree stay: one constant product removes them all.
pub(crate) fn lower_columns(
    weak: &PolyMatrix,
    shift: &[i64],
    budget: Budget,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    let Some(mut reducer) = Reducer::new(weak, shift, budget, context)? else { return Ok(None) };
    let (pivots, mut owners) = (pivots(weak, shift)?, vec![None::<Owner>; weak.cols()]);
    reducer.floors.fill(usize::MAX);
    // Only a lower row can cancel a term of a higher one.
    for row in sorted_by(pivots.len(), |i| (pivots[i].shifted_degree, pivots[i].index)) {
        let mut last = None;
        while let Some(term) = reducer.highest(row, last)
            && let Some(owner) = owners[term.col]
        {
            if !reducer.cancel(row, term, owner)? {
                return Ok(None);
            }
            last = Some(term);
        }
        let (col, degree) = (pivots[row].index, pivots[row].degree);
        let pivot = Term { col, degree, coefficient: reducer.rows.coefficient(row, col, degree) };
        (owners[col], reducer.floors[col]) = (Some(reducer.owner(row, pivot)?), degree + 1);
    }
    reducer.into_matrix(&owners)
}
