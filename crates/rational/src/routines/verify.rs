//! Checks of claimed answers over Q. Each compares Popov forms, and so costs as much as the answer.

use zp_algos::internal::{Formed, Shifted, Sided};
pub use zp_algos::verify::Verdict;
use zp_algos::{ApproximantOptions, BasisForm, BasisOptions, FormOptions, Order};

use super::bases;
use super::division::by_popov;
use super::forms::popov_with;
use super::identity::by_rows;
use super::predicates::{is_reduced_with, is_weak_popov};
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Result, Side};

/// Whether `basis` is a minimal approximant basis of F, in ordered weak Popov form.
pub fn approximant_basis(
    basis: &QPolyMatrix,
    f: &QPolyMatrix,
    order: impl Into<Order>,
) -> Result<Verdict> {
    approximant_basis_with(basis, f, order, &ApproximantOptions::new(), Context::shared())
}

/// [`approximant_basis`] with options, in a context.
pub fn approximant_basis_with(
    basis: &QPolyMatrix,
    f: &QPolyMatrix,
    order: impl Into<Order>,
    options: &ApproximantOptions,
    context: &Context,
) -> Result<Verdict> {
    let popov = bases::approximant_basis_with(f, order, options, context)?;
    if basis.shape() != popov.shape() {
        return Ok(Verdict::WrongShape);
    }
    compared(basis, &popov, options, context)
}

/// Whether `basis` is a minimal kernel basis of F, in ordered weak Popov form.
pub fn kernel_basis(basis: &QPolyMatrix, f: &QPolyMatrix) -> Result<Verdict> {
    kernel_basis_with(basis, f, &BasisOptions::new(), Context::shared())
}

/// [`kernel_basis`] with options, in a context.
pub fn kernel_basis_with(
    basis: &QPolyMatrix,
    f: &QPolyMatrix,
    options: &BasisOptions,
    context: &Context,
) -> Result<Verdict> {
    compared(basis, &bases::kernel_basis_with(f, options, context)?, options, context)
}

/// The verdict on a `basis` of the module whose Popov form is known.
fn compared(
    basis: &QPolyMatrix,
    popov: &QPolyMatrix,
    options: &(impl Formed + Shifted + Sided),
    context: &Context,
) -> Result<Verdict> {
    let [basis, popov] = [basis, popov].map(|a| by_rows(a, options.chosen_side()));
    let shifted = FormOptions::new().shift(options.chosen_shift(popov.cols)?);
    Ok(if basis == popov {
        Verdict::Valid
    } else if basis.cols != popov.cols {
        Verdict::WrongShape
    } else if !by_popov(&basis, &popov, &shifted, context)?.remainder.is_zero() {
        Verdict::NotSolution
    } else if !is_reduced_with(&basis, &shifted, context)? {
        Verdict::NotMinimal
    } else if popov_with(&basis, &shifted, context)?.form != *popov {
        Verdict::NotGenerating
    } else if options.chosen_form() == BasisForm::Popov || !is_weak_popov(&basis, &shifted)? {
        Verdict::WrongForm
    } else {
        Verdict::Valid
    })
}

/// Whether the rows (or the columns) of A and of B generate the same module over Q\[x\].
pub fn same_row_space(a: &QPolyMatrix, b: &QPolyMatrix, side: Side) -> Result<bool> {
    same_row_space_with(a, b, side, Context::shared())
}

/// [`same_row_space`] in a context.
pub fn same_row_space_with(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    side: Side,
    context: &Context,
) -> Result<bool> {
    let form = |a| popov_with(a, &FormOptions::new().side(side), context).map(|found| found.form);
    Ok(form(a)? == form(b)?)
}
