//! Brings a basis to the form and the shift that a caller asks for.

use crate::degrees::compress_for;
use crate::forms::select::Popov;
use crate::options::bases::BasisForm;
use crate::{Context, PolyMatrix, Result};

/// Brings a basis in ordered weak Popov form to `form`.
pub(crate) fn in_form(
    basis: PolyMatrix,
    shift: &[i64],
    form: BasisForm,
    context: &Context,
) -> Result<PolyMatrix> {
    if form == BasisForm::Popov {
        Popov::auto(context).of_weak(&basis, &compress_for(&basis, shift)?)
    } else {
        Ok(basis)
    }
}

/// The Popov form of a basis that was found for another shift.
///
/// A kernel basis must climb the whole of a steep shift. One for an even shift is small, and its Popov
/// form costs what that of any matrix does.
pub(crate) fn for_steep_shift(
    basis: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    Popov::auto(context).of(basis, &compress_for(basis, shift)?)
}
