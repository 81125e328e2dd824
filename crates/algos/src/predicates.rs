//! Tests for the normal forms. A form has no zero rows, and so as many rows as its rank.

use zp_kernels::internal::primitives::picked_cols;

use crate::degrees::{degrees, pivots};
use crate::options::bases::BasisForm;
use crate::options::forms::{FormOptions, HermiteOptions, RowOrder};
use crate::side::by_rows;
use crate::{Context, Matrix, PolyMatrix, Result, Side, shift};

/// Whether the leading matrix has full rank, for the shift and side of `options`.
pub fn is_reduced(a: &PolyMatrix, options: &FormOptions) -> Result<bool> {
    is_reduced_with(a, options, Context::shared())
}

/// [`is_reduced`] in a context.
pub fn is_reduced_with(a: &PolyMatrix, options: &FormOptions, context: &Context) -> Result<bool> {
    let a = by_rows(a, options.side);
    has_reduced_rows(&a, &shift::checked(options.shift.as_deref(), a.cols())?, context)
}

/// Whether the pivots have distinct positions, and the rows stand in the order of `options`.
pub fn is_weak_popov(a: &PolyMatrix, options: &FormOptions) -> Result<bool> {
    is_in(BasisForm::WeakPopov, a, options)
}

/// Whether A is in weak Popov form, with monic pivots that exceed the rest of their columns in degree.
pub fn is_popov(a: &PolyMatrix, options: &FormOptions) -> Result<bool> {
    is_in(BasisForm::Popov, a, options)
}

fn is_in(form: BasisForm, a: &PolyMatrix, options: &FormOptions) -> Result<bool> {
    let a = by_rows(a, options.side);
    has_ordered_form(&a, &shift::checked(options.shift.as_deref(), a.cols())?, form, options.order)
}

/// Whether A is in echelon form, with monic pivots that exceed the rest of their columns in degree.
pub fn is_hermite(a: &PolyMatrix, options: &HermiteOptions) -> Result<bool> {
    let a = by_rows(a, options.side);
    has_form(&a, &shift::echelon(a.cols(), options.lower), BasisForm::Popov)
}

pub(crate) fn has_reduced_rows(a: &PolyMatrix, shift: &[i64], context: &Context) -> Result<bool> {
    Ok(a.rows() <= a.cols()
        && a.leading_matrix(Side::Rows, Some(shift))?.lsp_with(context)?.rank() == a.rows())
}

pub(crate) fn has_form(a: &PolyMatrix, shift: &[i64], form: BasisForm) -> Result<bool> {
    has_ordered_form(a, shift, form, RowOrder::ByPivot)
}

fn has_ordered_form(
    a: &PolyMatrix,
    shift: &[i64],
    form: BasisForm,
    order: RowOrder,
) -> Result<bool> {
    let pivots = pivots(a, shift)?;
    let mut is_taken = vec![false; a.cols()];
    let is_weak = pivots.len() == a.rows()
        && pivots.iter().all(|pivot| !std::mem::replace(&mut is_taken[pivot.index], true))
        && pivots.is_sorted_by_key(|pivot| order.key(pivot));
    if !is_weak || form == BasisForm::WeakPopov {
        return Ok(is_weak);
    }
    let degrees = degrees(a, Side::Columns)?;
    if pivots.iter().any(|pivot| degrees[pivot.index] > pivot.degree) {
        return Ok(false);
    }
    let columns = Vec::from_iter(pivots.iter().map(|pivot| pivot.index));
    let leading = picked_cols(&a.leading_matrix(Side::Columns, None)?, &columns)?;
    Ok(leading == Matrix::identity(a.field(), a.rows())?)
}
