//! The Popov form of a matrix with independent rows, on a route that gives its transform too.

use zp_kernels::internal::control::Stages;

use super::normalize;
use super::select::Popov;
use super::transform::transform;
use crate::degrees::pivot_indices;
use crate::indices::{interleaved, others, rows, sorted_by};
use crate::options::bases::BasisForm;
use crate::predicates::{has_form, has_reduced_rows};
use crate::reduction::weak::reduced_to_weak;
use crate::series::quotient::quotient_by_popov;
use crate::weights::few_long_rows;
use crate::{Context, PolyMatrix, Result};

/// The form, ordered by pivot, and the transform. The caller knows whether A `is_reduced`.
pub(super) fn popov_and_transform(
    a: &PolyMatrix,
    shift: &[i64],
    is_reduced: bool,
    context: &Context,
) -> Result<[PolyMatrix; 2]> {
    both(a, shift, is_reduced, &few_long_rows(a)?, context)
}

/// Unless a few steps do it, the `long` rows go last, or else the transform is found from the form.
fn both(
    a: &PolyMatrix,
    shift: &[i64],
    is_reduced: bool,
    long: &[usize],
    context: &Context,
) -> Result<[PolyMatrix; 2]> {
    let stages = Stages::begin();
    stages.at_most(0.2);
    let weak = is_reduced.then(|| reduced_to_weak(a, shift, context)).transpose()?;
    let found = match &weak {
        Some((weak, step)) => normalize::by_constant([weak, step], shift, context),
        None if long.is_empty() => normalize::with_transform(a, shift, context),
        None => Ok(None),
    }?;
    if let Some(found) = found {
        return Ok(found);
    }
    if !long.is_empty() {
        stages.at_most(1.0);
        return long_rows_last(a, shift, long, context);
    }
    stages.at_most(0.5);
    let form = match &weak {
        Some((weak, _)) => Popov::auto(context).normalized(weak, a, shift),
        None => Popov::auto(context).of_unreduced(a, shift),
    }?;
    stages.until(1.0);
    let transform = transform(a, &form, shift, context)?;
    Ok([form, transform])
}

/// The quotient of the `long` rows by the form of the others is all that is long in the transform. Found
/// from the whole form, it would have to be inverted.
fn long_rows_last(
    a: &PolyMatrix,
    shift: &[i64],
    long: &[usize],
    context: &Context,
) -> Result<[PolyMatrix; 2]> {
    let of = |a: &PolyMatrix| both(a, shift, has_reduced_rows(a, shift, context)?, &[], context);
    let (short, dividend) = (others(long, a.rows()), rows(a, long.iter().copied())?);
    let [divisor, first] = of(&rows(a, short.iter().copied())?)?;
    let quotient = -&quotient_by_popov(&dividend, &divisor, shift, context)?;
    let remainder = dividend.add(&quotient.mul_with(&divisor, context)?)?;
    let [last, second] = of(&remainder)?;
    let below = second.mul_with(&quotient, context)?.mul_with(&first, context)?;
    let beside = PolyMatrix::zero(a.field(), short.len(), long.len())?.stack(&second)?;
    let (basis, transform) =
        (divisor.stack(&last)?, interleaved(&first.stack(&below)?, &short, &beside)?);
    let indices = pivot_indices(&basis, shift)?;
    let order = sorted_by(indices.len(), |i| indices[i]);
    let [basis, transform] = [rows(&basis, order.clone())?, rows(&transform, order)?];
    // A remainder that is still long has its pivots above the rest of their columns.
    if has_form(&basis, shift, BasisForm::Popov)? {
        return Ok([basis, transform]);
    }
    let [form, third] = of(&basis)?;
    Ok([form, third.mul_with(&transform, context)?])
}
