//! Reduction, for any shape and rank, at a cost that follows the degrees that the rows must lose.
//!
//! The *level* of a row is its shifted degree. The *defect* of a matrix is how far the sum of its
//! levels exceeds that of a reduced basis.

mod cancel;
mod divide;
pub(crate) mod weak;

pub(crate) mod budget;
pub(crate) mod compress;
mod step;

pub(crate) mod iterative;

use std::borrow::Cow;

use budget::Budget;
use step::Step;
use zp_kernels::internal::control::{Control, Stages};

use crate::degrees::{nonzero, row_degrees};
use crate::indices::{is_tall, kept_rows, rows};
use crate::options::forms::ReductionAlgorithm;
use crate::predicates::has_reduced_rows;
use crate::shift::{amplitude, total};
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Result, Side};

/// A reduced basis of the rows of A. The `goal` is the sum of its levels, if the caller knows it.
pub(crate) fn reduced(
    a: &PolyMatrix,
    shift: &[i64],
    goal: Option<i128>,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let goal = goal.map_or_else(|| evident_goal(a, shift, context), |goal| Ok(Some(goal)))?;
    let stages = Stages::begin();
    stages.at_most(iteration_share(algorithm));
    match by_iteration(a, shift, goal, algorithm, context)? {
        Some(weak) => Ok(weak),
        None => {
            stages.at_most(1.0);
            by_lifting(a, shift, goal, context)
        }
    }
}

/// The goal of a square matrix that is reduced without the shift: its degrees give its determinant's.
pub(crate) fn evident_goal(
    a: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<Option<i128>> {
    let zeros = vec![0; a.cols()];
    let is_evident =
        a.rows() == a.cols() && amplitude(shift) > 0 && has_reduced_rows(a, &zeros, context)?;
    is_evident.then(|| Ok(total(&row_degrees(a, &zeros)?) + total(shift))).transpose()
}

fn defect(levels: &[i64], goal: i128) -> usize {
    debug_assert!(total(levels) >= goal);
    usize::try_from(total(levels) - goal).unwrap_or(usize::MAX)
}

/// An ordered weak Popov form, if one cancellation at a time is the faster way to it.
pub(crate) fn by_iteration(
    a: &PolyMatrix,
    shift: &[i64],
    goal: Option<i128>,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    let defect = goal.map(|goal| Ok(defect(&row_degrees(a, shift)?, goal))).transpose()?;
    iterative::weak_popov(
        a,
        shift,
        Budget::for_reduction(a, shift, defect, algorithm, context)?,
        context,
    )
}

/// U·A with det U = 1 and lower degrees, or with a zero row, if a square A is not reduced and so short
/// that iteration costs less than it saves in a triangularisation.
pub(crate) fn lowered_cheaply(a: &PolyMatrix, context: &Context) -> Result<Option<PolyMatrix>> {
    let shift = Weights::of(a, None)?.even_shift();
    let budget = Budget::for_lowering(a, &shift, context)?;
    if !budget.remains() || has_reduced_rows(a, &shift, context)? {
        return Ok(None);
    }
    iterative::lowered(a, &shift, budget, context)
}

/// [`reduced`] in O(log) steps of Õ(n^ω·d) operations, if the defect is O(n·d) or comes from a few long
/// columns. Each step ends half of the chains at infinity, or removes a share of their length.
pub(crate) fn by_lifting(
    a: &PolyMatrix,
    shift: &[i64],
    goal: Option<i128>,
    context: &Context,
) -> Result<PolyMatrix> {
    context.trace("reduction/lifting");
    if is_tall(a) {
        let (m, half) = (a.rows(), |range| by_lifting(&rows(a, range)?, shift, None, context));
        return by_lifting(&half(0..m / 2)?.stack(&half(m / 2..m)?)?, shift, goal, context);
    }
    let mut a = kept_rows(Cow::Borrowed(a), &nonzero(a, Side::Rows)?)?;
    let (mut taken, stages) = (0, Stages::begin());
    loop {
        let leading = a.leading_matrix(Side::Rows, Some(shift))?.lsp_with(context)?;
        if leading.rank() == a.rows() {
            return Ok(a.into_owned());
        }
        context.trace("step/reduction");
        let levels = row_degrees(&a, shift)?;
        let defect = goal.map(|goal| defect(&levels, goal));
        stages.at_most(0.6);
        let next =
            match Step::choose(&a, &levels, shift, leading.row_rank_profile(), defect, taken)? {
                Step::Cancel(order) => cancel::transform(&a, &levels, shift, order, context)?
                    .0
                    .mul_with(&a, context)?,
                Step::Divide(reach) => divide::step(&a, &levels, shift, &leading, reach, context)?,
            };
        let live = nonzero(&next, Side::Rows)?;
        (a, taken) = (kept_rows(Cow::Owned(next), &live)?, taken + 1);
    }
}

/// How much of a reduction's progress goes to the iteration, which mostly gives up unless it was asked for.
pub(crate) fn iteration_share(algorithm: ReductionAlgorithm) -> f64 {
    if algorithm == ReductionAlgorithm::MuldersStorjohann { 1.0 } else { 0.3 }
}
