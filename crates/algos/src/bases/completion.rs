//! Unimodular completion (Zhou and Labahn 2014).

use crate::forms::transform::left_quotient;
use crate::kernel::minimal::right_kernel;
use crate::side::{by_rows, to_side};
use crate::{Context, PolyMatrix, Result, Side};

/// Rows C that complete the rows of A (or its columns, with `Side::Columns`) to full rank without
/// adding an invariant factor other than 1.
///
/// If the rows of A are part of some unimodular matrix, then A above C is unimodular. C is a left
/// inverse of the right kernel basis of A (Zhou and Labahn 2014).
///
/// ```
/// use zp_algos::{Field, PolyMatrix, Side, is_unimodular, unimodular_completion};
///
/// let a = PolyMatrix::from_entries(Field::new(7)?, 1, 2, [&[1, 0, 1][..], &[0, 1]])?;
/// assert!(is_unimodular(&a.stack(&unimodular_completion(&a, Side::Rows)?)?)?);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn unimodular_completion(a: &PolyMatrix, side: Side) -> Result<PolyMatrix> {
    unimodular_completion_with(a, side, Context::shared())
}

/// [`unimodular_completion`] in a context.
pub fn unimodular_completion_with(
    a: &PolyMatrix,
    side: Side,
    context: &Context,
) -> Result<PolyMatrix> {
    let null = right_kernel(&by_rows(a, side), context)?;
    Ok(to_side(
        left_quotient(&null, &PolyMatrix::identity(a.field(), null.cols())?, context)?,
        side,
    ))
}
