//! From weak Popov to Popov form (Sarkar and Storjohann 2011, §4).
//!
//! A basis whose pivot columns have the degrees of the pivots is a constant multiple of the Popov form.
//! A few cancellations may give one; a reduction always does.

use zp_kernels::internal::primitives::row_lengths;

use super::known_degrees::{self, Pivots, after, leading_inverse};
use crate::degrees::{compress_for, pivot_profile, row_degrees};
use crate::indices::cols;
use crate::options::forms::ReductionAlgorithm;
use crate::reduction::budget::Budget;
use crate::reduction::iterative::{lower_columns, lower_columns_with_transform};
use crate::shift::{negated, opposite};
use crate::{Context, PolyMatrix, Result};

/// The Popov form of an ordered weak Popov form, if few terms stand above the pivots of their columns.
pub(super) fn by_cancellation(
    weak: &PolyMatrix,
    shift: &[i64],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    let (indices, degrees) = pivot_profile(weak, shift)?;
    debug_assert!(indices.len() == weak.rows() && indices.is_sorted_by(|a, b| a < b));
    let finish =
        |basis: &PolyMatrix| last_step([basis], &indices, &degrees, context).map(|[form]| form);
    let excess = excess(weak, &indices, &degrees);
    if excess == 0 {
        return finish(weak).map(Some);
    }
    let budget = Budget::for_normalization(weak, shift, excess, algorithm, context)?;
    lower_columns(weak, shift, budget, context)?.map(|lowered| finish(&lowered)).transpose()
}

/// The Popov form of a nearly reduced A with independent rows, and the transform. `None` for any other A.
pub(super) fn with_transform(
    a: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<Option<[PolyMatrix; 2]>> {
    let budget = Budget::with_transform(a, shift, context)?;
    let Some([basis, transform]) = lower_columns_with_transform(a, shift, budget, context)? else {
        return Ok(None);
    };
    let (indices, degrees) = pivot_profile(&basis, shift)?;
    last_step([&basis, &transform], &indices, &degrees, context).map(Some)
}

/// The same from an ordered weak Popov form and its transform, if no term stands above the pivot of its
/// column.
pub(super) fn by_constant(
    pair @ [weak, _]: [&PolyMatrix; 2],
    shift: &[i64],
    context: &Context,
) -> Result<Option<[PolyMatrix; 2]>> {
    let (indices, degrees) = pivot_profile(weak, shift)?;
    let is_low = excess(weak, &indices, &degrees) == 0;
    is_low.then(|| last_step(pair, &indices, &degrees, context)).transpose()
}

/// The number of terms above the pivots of their columns.
fn excess(weak: &PolyMatrix, indices: &[usize], degrees: &[usize]) -> usize {
    let mut most = vec![usize::MAX; weak.cols()];
    indices.iter().zip(degrees).for_each(|(&j, degree)| most[j] = degree + 1);
    let of_row = |i| row_lengths(weak, i).zip(&most).map(|(len, &most)| len.saturating_sub(most));
    (0..weak.rows()).flat_map(of_row).sum()
}

/// The first of the `matrices` is a basis whose columns have the degrees of their pivots. All are multiplied
/// by the constant that takes it to Popov form.
fn last_step<const COUNT: usize>(
    matrices: [&PolyMatrix; COUNT],
    indices: &[usize],
    degrees: &[usize],
    context: &Context,
) -> Result<[PolyMatrix; COUNT]> {
    let basis = matrices[0];
    let square =
        if indices.len() == basis.cols() { basis } else { &cols(basis, indices.to_vec())? };
    let step = leading_inverse(square, &negated(degrees), context)?;
    let products = matrices.iter().map(|matrix| after(&step, matrix, context));
    Ok(products.collect::<Result<Vec<_>>>()?.try_into().expect("there is one for each"))
}

/// The Popov form of any ordered weak Popov form. It starts from the `source` of that form instead, if
/// that is a basis and has less to lose.
pub(super) fn by_lifting(
    weak: &PolyMatrix,
    source: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    let (indices, degrees) = pivot_profile(weak, shift)?;
    let defect = |square: &PolyMatrix| {
        Result::Ok(row_degrees(square, &negated(&degrees))?.iter().sum::<i64>())
    };
    let is_square = source.shape() == weak.shape() && weak.rows() == weak.cols();
    let basis = if is_square && defect(source)? < defect(weak)? { source } else { weak };
    let shift = compress_for(weak, shift)?;
    let bounds: [&[i64]; 2] = [&row_degrees(weak, &shift)?, &opposite(&shift)];
    known_degrees::form(
        basis,
        &Pivots { indices, degrees },
        bounds,
        ReductionAlgorithm::Lifting,
        context,
    )
}
