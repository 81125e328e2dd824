//! Constant matrices up to similarity.

use zp_algos::internal::constant;
use zp_algos::{
    PolyMatrix, characteristic_polynomial_with, frobenius_form_with, invariant_factors_with,
    minimal_polynomial_with,
};

use crate::boundary::Status;
use crate::context::Settings;
use crate::matrix::{Matrix, matrix, row};
use crate::outputs::{compute, hand_over};

/// The characteristic polynomial of a constant matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_charpoly(
    result: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            row(
                matrix(a)?.field(),
                &[characteristic_polynomial_with(&constant(matrix(a)?)?, context)?],
            )
        })
    }
}

/// The minimal polynomial of a constant matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_minpoly(
    result: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            row(matrix(a)?.field(), &[minimal_polynomial_with(&constant(matrix(a)?)?, context)?])
        })
    }
}

/// For a constant A, the invariant factors of x*I - A other than 1, as one row in which each divides the next.
/// The optional `form` is the Frobenius form F, and the optional `transform` an S with S*A = F*S.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_invariants(
    factors: *mut *mut Matrix,
    form: *mut *mut Matrix,
    transform: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(factors, context, |context| {
            let a = constant(matrix(a)?)?;
            if form.is_null() && transform.is_null() {
                return row(a.field(), &invariant_factors_with(&a, context)?);
            }
            let found = frobenius_form_with(&a, context)?;
            let (row, f, s) = (
                row(a.field(), &found.factors)?,
                PolyMatrix::try_from(&found.form)?,
                PolyMatrix::try_from(&found.transform)?,
            );
            hand_over(form, Some(f));
            hand_over(transform, Some(s));
            Ok(row)
        })
    }
}
