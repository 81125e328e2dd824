//! Reduction by one cancellation at a time (Mulders and Storjohann 2003).
//!
//! It takes O(n²·d) operations for each degree that the rows lose together: the base case for small
//! or nearly reduced input.

use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::primitives::{RowOperations, raise_columns};

use super::budget::{Budget, fits_in_rows, overhead};
use crate::shift::{amplitude, least};
use crate::{Context, Field, PolyMatrix, Result};

/// A longer transform shows early that the input is not nearly reduced, and so ends the attempt.
const LONGEST_TRANSFORM: usize = 8;

struct Reducer<'a> {
    rows: RowOperations<'a>,
    /// The product of all operations, if it is wanted.
    transform: Option<RowOperations<'a>>,
    field: Field,
    shift: Vec<i64>,
    /// The powers of x that the columns are stored with, if those stand in for the shift.
    raised: Option<Vec<usize>>,
    /// Whether the highest term of a row is simply its last.
    is_level: bool,
    owners: Vec<Option<Owner>>,
    /// In each column, the lowest degree that may be cancelled.
    floors: Vec<usize>,
    budget: Budget,
    overhead: f64,
}

impl<'a> Reducer<'a> {
    fn new(
        a: &PolyMatrix,
        shift: &[i64],
        budget: Budget,
        context: &'a Context,
    ) -> Result<Option<Reducer<'a>>> {
        if !budget.remains() {
            return Ok(None);
        }
        let (is_level, floor) = (fits_in_rows(a, shift), least(shift));
        let raised = (is_level && amplitude(shift) > 0)
            .then(|| Vec::from_iter(shift.iter().map(|shift| (shift - floor) as usize)));
        let stored = raised.as_ref().map(|raised| raise_columns(a, raised)).transpose()?;
        Ok(Some(Reducer {
            rows: RowOperations::new(stored.as_ref().unwrap_or(a), context)?,
            transform: None,
            field: a.field(),
            shift: if is_level { vec![0; a.cols()] } else { shift.to_vec() },
            raised,
            is_level,
            owners: vec![None; a.cols()],
            floors: vec![0; a.cols()],
            budget,
            overhead: overhead(a, shift),
        }))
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

    /// As [`Reducer::highest`], while there are no floors.
    #[inline]
    fn leading(&self, row: usize, last: Option<Term>) -> Option<Term> {
        if !self.is_level {
            return self.highest(row, last);
        }
        let (col, degree) = self.rows.last_term(row)?;
        Some(Term { col, degree, coefficient: self.rows.coefficient(row, col, degree) })
    }

    /// Cancels a term by the owner of its column. False if the budget is spent.
    #[inline(always)]
    fn cancel(&mut self, row: usize, term: Term, owner: Owner) -> Result<bool> {
        let c = if owner.inverse == 1 {
            term.coefficient
        } else {
            self.field.mul(term.coefficient, owner.inverse)
        };
        let power = term.degree - owner.pivot.degree;
        self.budget.spend(self.rows.subtract(row, c, power, owner.row)? as f64 + self.overhead);
        let Some(transform) = &mut self.transform else { return Ok(self.budget.remains()) };
        self.budget.spend(transform.subtract(row, c, power, owner.row)? as f64 + self.overhead);
        Ok(self.budget.remains() && transform.longest(row) <= LONGEST_TRANSFORM)
    }

    /// Gives a column to `row`, and returns the owner that it displaces.
    fn take(&mut self, row: usize, pivot: Term) -> Result<Option<Owner>> {
        let inverse = self.field.inverse(pivot.coefficient)?;
        Ok(self.owners[pivot.col].replace(Owner { row, pivot, inverse }))
    }

    /// Cancels in `row`, and in each that it displaces, until one takes a column that has no owner.
    fn place(&mut self, mut row: usize) -> Result<Placing> {
        let mut highest = self.leading(row, None);
        while let Some(term) = highest {
            match self.owners[term.col] {
                Some(owner) if owner.pivot.degree <= term.degree => {
                    if !self.cancel(row, term, owner)? {
                        return Ok(Placing::Unaffordable);
                    }
                    highest = self.leading(row, highest);
                }
                _ => match self.take(row, term)? {
                    Some(displaced) => (row, highest) = (displaced.row, Some(displaced.pivot)),
                    None => return Ok(Placing::Placed),
                },
            }
        }
        Ok(Placing::Vanished)
    }

    /// Places so many rows. False as soon as one vanishes or the budget is spent.
    fn place_independent(&mut self, count: usize) -> Result<bool> {
        for row in 0..count {
            if self.place(row)? != Placing::Placed {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Once all rows are placed, cancels the terms above the pivots of their columns. False if the budget
    /// is spent.
    fn lower_columns(&mut self) -> Result<bool> {
        let mut rising: Vec<Owner> = self.owners.iter().flatten().copied().collect();
        rising.sort_by_key(|owner| self.level(owner.pivot));
        // Only a lower row can cancel a term of a higher one.
        self.floors.fill(usize::MAX);
        for Owner { row, pivot, .. } in rising {
            let mut last = pivot;
            while let Some(term) = self.highest(row, Some(last))
                && let Some(owner) = self.owners[term.col]
            {
                if !self.cancel(row, term, owner)? {
                    return Ok(false);
                }
                last = term;
            }
            self.floors[pivot.col] = pivot.degree + 1;
        }
        Ok(true)
    }

    /// The rows that own a column, in the order of the columns.
    fn by_pivot(&self) -> Vec<usize> {
        self.owners.iter().flatten().map(|owner| owner.row).collect()
    }

    fn matrix(&self, rows: &[usize]) -> Result<PolyMatrix> {
        let stored = self.rows.to_matrix(rows)?;
        let Some(raised) = &self.raised else { return Ok(stored) };
        Ok(stored.slice_entries(|_, j| raised[j]..usize::MAX))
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
    let stages = Stages::begin();
    for row in 0..a.rows() {
        // A row meets all those before it.
        stages.until(((row + 1) as f64 / a.rows() as f64).powi(2));
        context.report("iterative reduction", row, a.rows());
        if reducer.place(row)? == Placing::Unaffordable {
            return Ok(None);
        }
    }
    reducer.matrix(&reducer.by_pivot()).map(Some)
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
    reducer.place_independent(a.rows())?;
    reducer.matrix(&Vec::from_iter(0..a.rows())).map(Some)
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
    let is_done = reducer.place_independent(weak.rows())? && reducer.lower_columns()?;
    is_done.then(|| reducer.matrix(&reducer.by_pivot())).transpose()
}

/// As [`lower_columns`], from a nearly reduced A with independent rows, and with the transform from A.
pub(crate) fn lower_columns_with_transform(
    a: &PolyMatrix,
    shift: &[i64],
    budget: Budget,
    context: &Context,
) -> Result<Option<[PolyMatrix; 2]>> {
    let Some(mut reducer) = Reducer::new(a, shift, budget, context)? else { return Ok(None) };
    context.trace("reduction/mulders-storjohann");
    let identity = PolyMatrix::identity(a.field(), a.rows())?;
    reducer.transform = Some(RowOperations::new(&identity, context)?);
    let is_done = reducer.place_independent(a.rows())? && reducer.lower_columns()?;
    let both = |transform: &RowOperations<'_>| {
        Ok([reducer.matrix(&reducer.by_pivot())?, transform.to_matrix(&reducer.by_pivot())?])
    };
    reducer.transform.as_ref().filter(|_| is_done).map(both).transpose()
}
