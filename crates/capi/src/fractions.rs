//! Matrix fractions and realisations.

use zp_algos::{
    PolyMatrix, Realization, realize_fraction_with, realize_markov_with, reduce_fraction_with,
};

use crate::boundary::{Outcome, Status, required};
use crate::context::Settings;
use crate::forms::form_options;
use crate::matrix::{Matrix, matrix};
use crate::outputs::{compute, hand_over, hand_over_all};

/// Writes B, C and the polynomial part, and leaves A.
unsafe fn split(found: Realization, others: [*mut *mut Matrix; 3]) -> Outcome<PolyMatrix> {
    let [a, b, c] = [&found.a, &found.b, &found.c].map(PolyMatrix::try_from);
    let a = a?;
    unsafe { hand_over_all(others, Some([b?, c?, found.polynomial_part])) };
    Ok(a)
}

/// D^-1*N in lowest terms, with a denominator in Popov form; with `ZPX_COLUMNS`, N*D^-1. Flags:
/// `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_reduce_fraction(
    numerator: *mut *mut Matrix,
    denominator: *mut *mut Matrix,
    n: *const Matrix,
    d: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(numerator, context, |context| {
            required(denominator, "the denominator")?;
            let options = form_options(shift, shift_length, flags, false)?;
            let found = reduce_fraction_with(matrix(n)?, matrix(d)?, &options, context)?;
            hand_over(denominator, Some(found.denominator));
            Ok(found.numerator)
        })
    }
}

/// The fraction of `zpx_reduce_fraction` as C*(x*I - A)^-1*B plus a polynomial part, with A as small as
/// possible. All but `a` are optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_realize_fraction(
    a: *mut *mut Matrix,
    b: *mut *mut Matrix,
    c: *mut *mut Matrix,
    polynomial_part: *mut *mut Matrix,
    n: *const Matrix,
    d: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(a, context, |context| {
            let options = form_options(shift, shift_length, flags, false)?;
            split(
                realize_fraction_with(matrix(n)?, matrix(d)?, &options, context)?,
                [b, c, polynomial_part],
            )
        })
    }
}

/// The first `terms` coefficients of `parameters` as C*A^k*B, with A as small as possible. `b` and `c` are
/// optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_realize_markov(
    a: *mut *mut Matrix,
    b: *mut *mut Matrix,
    c: *mut *mut Matrix,
    parameters: *const Matrix,
    terms: usize,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(a, context, |context| {
            split(
                realize_markov_with(matrix(parameters)?, terms, context)?,
                [b, c, std::ptr::null_mut()],
            )
        })
    }
}
