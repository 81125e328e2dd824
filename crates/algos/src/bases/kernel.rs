//! Minimal kernel bases.

use zp_kernels::internal::control::Stages;

use super::in_form::{for_steep_shift, in_form};
use crate::degrees::compress_for;
use crate::kernel::minimal::{any_kernel, kernel};
use crate::kernel::rank_bound::rank_lower_bound;
use crate::options::bases::BasisOptions;
use crate::shift::{self, amplitude, is_lopsided};
use crate::side::{by_rows, to_side};
use crate::weights::{has_long_rows, size};
use crate::{Context, PolyMatrix, Result};

/// A minimal basis N of the rows p with p·F = 0, in ordered weak Popov form.
///
/// For an m×n matrix of degree d with n ≤ m it takes Õ(m^(ω−1)·n·d) operations. Rows of low degree
/// in an approximant basis lie in the kernel (Jeannerod and Villard 2002, §3); the others are
/// found by splitting the columns (Zhou, Labahn and Storjohann 2012).
///
/// ```
/// use zp_algos::{Field, PolyMatrix, kernel_basis};
///
/// let f = PolyMatrix::from_entries(Field::new(7)?, 2, 1, [&[0, 0, 1][..], &[0, 6]])?;
/// assert_eq!(kernel_basis(&f)?.to_string(), "[[1, x]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn kernel_basis(f: &PolyMatrix) -> Result<PolyMatrix> {
    kernel_basis_with(f, &BasisOptions::new(), Context::shared())
}

/// [`kernel_basis`] with options, in a context.
pub fn kernel_basis_with(
    f: &PolyMatrix,
    options: &BasisOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    let f = by_rows(f, options.side);
    let shift = compress_for(&f, &shift::checked(options.shift.as_deref(), f.rows())?)?;
    let basis = if f.cols() > 1
        && (amplitude(&shift) > 0 && is_lopsided(&shift, size(&f)?) || has_long_rows(&f)?)
    {
        // Weighing uneven degrees takes longer than to see that there is no kernel.
        if f.rows() <= f.cols() && rank_lower_bound(&f, context)? == f.rows() {
            PolyMatrix::zero(f.field(), 0, f.rows())?
        } else {
            for_steep_shift(&any_kernel(&f, context)?, &shift, context)?
        }
    } else {
        let stages = Stages::begin();
        stages.until(0.95);
        in_form(kernel(&f, &shift, context)?, &shift, options.form, context)?
    };
    Ok(to_side(basis, options.side))
}
