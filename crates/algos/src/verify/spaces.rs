//! Checks of kernel bases and of row spaces.

use super::verdict::Verdict;
use crate::degrees::degree;
use crate::forms::reduced::popov_with;
use crate::kernel::rank_bound::rank_lower_bound;
use crate::options::bases::BasisOptions;
use crate::options::forms::FormOptions;
use crate::options::forms::ReductionAlgorithm::Auto;
use crate::predicates::{has_form, has_reduced_rows};
use crate::reduction::reduced;
use crate::side::by_rows;
use crate::{Context, PolyMatrix, Result, Side, shift};

/// Whether `basis` is a right answer of [`kernel_basis`](crate::kernel_basis).
///
/// It checks that N·F = 0; that N is reduced; that it generates the kernel, which means that it has
/// the kernel's rank and that its columns span everything; and its form.
pub fn kernel_basis(basis: &PolyMatrix, f: &PolyMatrix) -> Result<Verdict> {
    kernel_basis_with(basis, f, &BasisOptions::new(), Context::shared())
}

/// [`kernel_basis`] with options, in a context.
pub fn kernel_basis_with(
    basis: &PolyMatrix,
    f: &PolyMatrix,
    options: &BasisOptions,
    context: &Context,
) -> Result<Verdict> {
    let (basis, f) = (by_rows(basis, options.side), by_rows(f, options.side));
    let shift = shift::checked(options.shift.as_deref(), f.rows())?;
    Ok(if basis.cols() != f.rows() {
        Verdict::WrongShape
    } else if !basis.mul_with(&f, context)?.is_zero() {
        Verdict::NotSolution
    } else if !has_reduced_rows(&basis, &shift, context)? {
        Verdict::NotMinimal
    } else if !generates(&basis, &f, context)? {
        Verdict::NotGenerating
    } else if !has_form(&basis, &shift, options.form)? {
        Verdict::WrongForm
    } else {
        Verdict::Valid
    })
}

/// For independent rows in the kernel of F. Both conditions are read off reductions, which compute no
/// kernel.
fn generates(basis: &PolyMatrix, f: &PolyMatrix, context: &Context) -> Result<bool> {
    let reduce = |a: &PolyMatrix| reduced(a, &vec![0; a.cols()], None, Auto, context);
    let rank = f.rows() - basis.rows();
    let is_whole = rank_lower_bound(f, context)? == rank || reduce(f)?.rows() == rank;
    Ok(is_whole && degree(&reduce(&basis.transpose())?) == 0)
}

/// Whether the rows (or the columns) of A and of B generate the same module. Their Popov forms tell.
pub fn same_row_space(a: &PolyMatrix, b: &PolyMatrix, side: Side) -> Result<bool> {
    same_row_space_with(a, b, side, Context::shared())
}

/// [`same_row_space`] in a context.
pub fn same_row_space_with(
    a: &PolyMatrix,
    b: &PolyMatrix,
    side: Side,
    context: &Context,
) -> Result<bool> {
    let options = FormOptions::new().side(side);
    Ok(popov_with(a, &options, context)?.form == popov_with(b, &options, context)?.form)
}
