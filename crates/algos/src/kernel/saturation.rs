//! The polynomial vectors of a rational row space, by the kernel of a kernel (Zhou and Labahn 2013).

use super::minimal::{kernel, right_kernel};
use crate::degrees::row_degrees;
use crate::indices::cols;
use crate::series::quotient::exact_quotient;
use crate::shift::opposite;
use crate::{Context, PolyMatrix, Result};

/// A = `quotient`·`saturation`. The rows of `saturation` are a basis, in ordered weak Popov form, of
/// all polynomial vectors in the rational row space of A; `quotient` has full column rank.
pub(crate) struct Saturated {
    pub quotient: PolyMatrix,
    pub saturation: PolyMatrix,
}

impl Saturated {
    pub fn new(a: &PolyMatrix, shift: &[i64], context: &Context) -> Result<Saturated> {
        Saturated::from_kernel(a, &right_kernel(a, context)?, shift, context)
    }

    pub fn from_kernel(
        a: &PolyMatrix,
        right_kernel: &PolyMatrix,
        shift: &[i64],
        context: &Context,
    ) -> Result<Saturated> {
        let saturation = kernel(right_kernel, shift, context)?;
        // A kernel basis has full rank at every point, and its degrees are predictable.
        let lsp = saturation.coefficient(0)?.lsp_with(context)?;
        debug_assert_eq!(lsp.rank(), saturation.rows());
        let invertible = |a: &PolyMatrix| cols(a, lsp.permutation()[..lsp.rank()].to_vec());
        let below = opposite(&row_degrees(&saturation, shift)?);
        let bounds: [&[i64]; 2] = [&row_degrees(a, shift)?, &below];
        let quotient = exact_quotient(&invertible(a)?, &invertible(&saturation)?, bounds, context)?;
        Ok(Saturated { quotient, saturation })
    }
}
