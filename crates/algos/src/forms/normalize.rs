//! From weak Popov to Popov form (Sarkar and Storjohann 2011, §4).

use super::known_degrees::{self, Pivots, leading_inverse};
use crate::degrees::{pivot_profile, row_degrees};
use crate::indices::cols;
use crate::options::bases::BasisForm;
use crate::options::forms::ReductionAlgorithm;
use crate::predicates::has_form;
use crate::reduction::budget::Budget;
use crate::reduction::iterative::lower_columns;
use crate::shift::negated;
use crate::{Context, PolyMatrix, Result};

/// The Popov form of an ordered weak Popov form, for a compressed shift.
///
/// A basis whose pivot columns have the degrees of the pivots is a constant multiple of it. A few
/// cancellations may give one; a reduction always does.
pub(crate) fn weak_to_popov(
    weak: &PolyMatrix,
    shift: &[i64],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    debug_assert!(has_form(weak, shift, BasisForm::WeakPopov)?);
    let (indices, degrees) = pivot_profile(weak, shift)?;
    let minus_degrees = negated(&degrees);
    let pivot_columns = |basis: &PolyMatrix| cols(basis, indices.iter().copied());
    let finish = |basis: &PolyMatrix| {
        leading_inverse(&pivot_columns(basis)?, &minus_degrees, context)?.mul_with(basis, context)
    };
    if row_degrees(&pivot_columns(weak)?, &minus_degrees)?.iter().all(|&level| level == 0) {
        return finish(weak);
    }
    let budget = Budget::for_normalization(weak, algorithm, context)?;
    if let Some(lowered) = lower_columns(weak, shift, budget, context)? {
        return finish(&lowered);
    }
    let opposite: Vec<i64> = shift.iter().map(|shift| -shift).collect();
    let bounds: [&[i64]; 2] = [&row_degrees(weak, shift)?, &opposite];
    known_degrees::form(
        weak,
        &Pivots { indices, degrees },
        bounds,
        ReductionAlgorithm::Lifting,
        context,
    )
}
