//! Reduction, for any shape and rank, at a cost that follows the degrees that the rows must lose.
//!
//! The *level* of a row is its shifted degree. The *defect* of a matrix is how far the sum of its
//! levels exceeds that of a reduced basis.

pub(crate) mod budget;

mod cancel;
mod divide;
pub(crate) mod iterative;
pub(crate) mod weak;

pub(crate) mod compress;

use std::borrow::Cow;

use budget::Budget;
use zp_kernels::internal::Control;

use crate::degrees::{nonzero, row_degrees};
use crate::indices::{is_tall, kept_rows, rows};
use crate::options::forms::ReductionAlgorithm;
use crate::shift::least;
use crate::weights::size;
use crate::{Context, PolyMatrix, Result, Side};

/// A reduced basis of the rows of A. The `goal` is the sum of its levels, if that is known.
pub(crate) fn reduced(
    a: &PolyMatrix,
    shift: &[i64],
    goal: Option<i64>,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let defect = goal.map(|goal| Ok(defect(&row_degrees(a, shift)?, goal))).transpose()?;
    if defect == Some(0) {
        return Ok(a.clone());
    }
    let budget = Budget::for_reduction(a, shift, defect, algorithm, context)?;
    match iterative::weak_popov(a, shift, budget, context)? {
        Some(weak) => Ok(weak),
        None => by_lifting(a, shift, goal, context),
    }
}

fn defect(levels: &[i64], goal: i64) -> usize {
    debug_assert!(levels.iter().sum::<i64>() >= goal);
    (levels.iter().sum::<i64>() - goal) as usize
}

/// [`reduced`] in O(log) steps of Õ(n^ω·d) operations, if the defect is O(n·d) or comes from a few long
/// columns. Each step ends half of the chains at infinity, or removes a share of their length.
pub(crate) fn by_lifting(
    a: &PolyMatrix,
    shift: &[i64],
    goal: Option<i64>,
    context: &Context,
) -> Result<PolyMatrix> {
    let _t = crate::t::g("by_lifting", a, 0); // TIMING
    context.trace("lifting");
    if is_tall(a) {
        let (m, half) = (a.rows(), |range| by_lifting(&rows(a, range)?, shift, None, context));
        return by_lifting(&half(0..m / 2)?.stack(&half(m / 2..m)?)?, shift, goal, context);
    }
    let mut a = kept_rows(Cow::Borrowed(a), &nonzero(a, Side::Rows)?)?;
    loop {
        let leading = a.leading_matrix(Side::Rows, Some(shift))?.lsp_with(context)?;
        let chains = a.rows() - leading.rank();
        if chains == 0 {
            return Ok(a.into_owned());
        }
        // A step of either kind costs O(1) products if it has this many linear conditions.
        let (levels, conditions) = (row_degrees(&a, shift)?, 2 * size(&a)?);
        let (order, loss) = cancel::best_order(&a, &levels, shift, conditions)?;
        let next = if loss > 2 * conditions {
            cancel::transform(&a, &levels, shift, order, context)?.0.mul_with(&a, context)?
        } else {
            let orders = match goal.map(|goal| defect(&levels, goal)) {
                // The longest chain has at least the average length; three times that ends most of them.
                Some(defect) => {
                    let average = defect.min(conditions).div_ceil(chains);
                    [average, (3 * average).min(defect + 1 - chains)]
                }
                None => {
                    let floor = least(shift);
                    let to_zero = levels.iter().fold(0, |sum: usize, level| {
                        sum.saturating_add((level - floor + 1) as usize)
                    });
                    [1, to_zero.min(conditions).div_ceil(chains)]
                }
            };
            divide::step(&a, &levels, shift, &leading, orders, context)?
        };
        let live = nonzero(&next, Side::Rows)?;
        a = kept_rows(Cow::Owned(next), &live)?;
    }
}
