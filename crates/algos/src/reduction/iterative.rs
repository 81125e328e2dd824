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
            Ok(Reducer { rows: RowOperations::new(a, context)?, field: a.field(), shift, budget })
        };
        budget.remains().then(start).transpose()
    }

    /// Among the nonzero entries of `row` that `admits`, the rightmost of largest shifted degree.
    fn highest(&self, row: usize, admits: impl Fn(usize, usize) -> bool) -> Option<usize> {
        let entries = self.rows.lens(row).iter().zip(self.shift).enumerate();
        entries
            .filter(|&(j, (&len, _))| len > 0 && admits(j, len))
            .max_by_key(|&(_, (&len, shift))| len as i64 + shift)
            .map(|(j, _)| j)
    }

    /// Cancels the leading term of an entry by the owner of its column. False if the budget is spent.
    fn cancel(&mut self, row: usize, col: usize, owner: Owner) -> Result<bool> {
        let c = self.field.mul(self.rows.leading(row, col), owner.inverse);
        let words = self.rows.subtract(row, c, self.rows.lens(row)[col] - owner.len, owner.row)?;
        self.budget.spend(words, self.shift.len());
        Ok(self.budget.remains())
    }

    fn owner(&self, row: usize, col: usize) -> Result<Owner> {
        Ok(Owner {
            row,
            len: self.rows.lens(row)[col],
            inverse: self.field.inverse(self.rows.leading(row, col))?,
        })
    }

    /// Cancels in `row`, and in each that it displaces, until one takes a column that has no owner.
    fn place(&mut self, mut row: usize, owners: &mut [Option<Owner>]) -> Result<Placing> {
        while let Some(col) = self.highest(row, |_, _| true) {
            match owners[col] {
                Some(owner) if owner.len <= self.rows.lens(row)[col] => {
                    if !self.cancel(row, col, owner)? {
                        return Ok(Placing::Unaffordable);
                    }
                }
                _ => match owners[col].replace(self.owner(row, col)?) {
                    Some(displaced) => row = displaced.row,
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

/// The row whose pivot is in some column.
#[derive(Clone, Copy)]
struct Owner {
    row: usize,
    len: usize,
    /// Of the pivot's leading coefficient.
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
    // Only a lower row can cancel a term of a higher one.
    for row in sorted_by(pivots.len(), |i| (pivots[i].shifted_degree, pivots[i].index)) {
        while let Some(col) =
            reducer.highest(row, |j, len| owners[j].is_some_and(|owner| owner.len < len))
            && let Some(owner) = owners[col]
        {
            if !reducer.cancel(row, col, owner)? {
                return Ok(None);
            }
        }
        owners[pivots[row].index] = Some(reducer.owner(row, pivots[row].index)?);
    }
    reducer.into_matrix(&owners)
}
