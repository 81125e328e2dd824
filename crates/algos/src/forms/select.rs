//! Chooses the route to the Popov form.

use super::normalize::weak_to_popov;
use super::pivot_degrees::is_steep;
use super::{hankel, steep};
use crate::options::forms::ReductionAlgorithm;
use crate::reduction::budget::Budget;
use crate::reduction::weak::reduced_to_weak;
use crate::reduction::{by_lifting, iterative};
use crate::weights::size;
use crate::{Context, PolyMatrix, Result};

/// The Popov form, ordered by pivot, for a compressed shift.
pub(crate) fn popov(
    a: &PolyMatrix,
    shift: &[i64],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let budget = Budget::for_reduction(a, shift, None, algorithm, context)?;
    let weak = if algorithm == ReductionAlgorithm::Hankel {
        hankel::weak_popov(a, shift, context)?
    } else if let Some(weak) = iterative::weak_popov(a, shift, budget, context)? {
        weak
    } else if is_steep(a, shift, size(a)?) {
        return steep::popov(a, shift, algorithm, context);
    } else {
        reduced_to_weak(&by_lifting(a, shift, None, context)?, shift, context)?.0
    };
    weak_to_popov(&weak, shift, algorithm, context)
}

/// As [`popov`], for a matrix that is reduced.
pub(crate) fn from_reduced(
    a: &PolyMatrix,
    shift: &[i64],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    if algorithm == ReductionAlgorithm::Hankel {
        return popov(a, shift, algorithm, context);
    }
    weak_to_popov(&reduced_to_weak(a, shift, context)?.0, shift, algorithm, context)
}
