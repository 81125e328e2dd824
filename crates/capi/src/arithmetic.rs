//! Sums, products, division and series.

use std::ops::Range;

use zp_algos::internal::check_is_poly;
use zp_algos::{Side, divide_with, inverse_series_with, reduce_modulo_with, solve_series_with};

use crate::boundary::{Flags, Outcome, Status, ZPX_LEFT, invalid, side};
use crate::context::Settings;
use crate::forms::form_options;
use crate::matrix::{Matrix, matrix};
use crate::outputs::{answer, compute, hand_over};

/// The degrees of a series solution, and the side of its unknown.
pub fn series_problem(start: usize, order: usize, flags: u32) -> Outcome<(Range<usize>, Side)> {
    let side = if Flags::new(flags, ZPX_LEFT)?.has(ZPX_LEFT) { Side::Rows } else { Side::Columns };
    let end =
        start.checked_add(order).ok_or_else(|| invalid("the last term's degree is too large"))?;
    Ok((start..end, side))
}

/// A + B.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_add(
    result: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
) -> Status {
    unsafe { answer(result, || Ok(matrix(a)?.add(matrix(b)?)?)) }
}

/// A - B.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_sub(
    result: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
) -> Status {
    unsafe { answer(result, || Ok(matrix(a)?.sub(matrix(b)?)?)) }
}

/// The transpose.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_transpose(result: *mut *mut Matrix, a: *const Matrix) -> Status {
    unsafe { answer(result, || Ok(matrix(a)?.transpose())) }
}

/// A*B.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_mul(
    result: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe { compute(result, context, |context| Ok(matrix(a)?.mul_with(matrix(b)?, context)?)) }
}

/// A with each entry multiplied by the polynomial `f`, which is a 1x1 matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_mul_poly(
    result: *mut *mut Matrix,
    a: *const Matrix,
    f: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let (a, f) = (matrix(a)?, matrix(f)?);
            check_is_poly(a.shape(), f.shape())?;
            Ok(a.mul_poly_with(&f.get(0, 0)?, context)?)
        })
    }
}

/// The terms of A*B from degree `start` to below `end`, divided by x^start.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_mul_middle(
    result: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    start: usize,
    end: usize,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            Ok(matrix(a)?.mul_middle_with(matrix(b)?, start..end, context)?)
        })
    }
}

/// A = Q*B + R with R*B^-1 strictly proper. The `remainder` is optional. Flags: `ZPX_COLUMNS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_divide(
    quotient: *mut *mut Matrix,
    remainder: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(quotient, context, |context| {
            let division = divide_with(matrix(a)?, matrix(b)?, side(flags)?, context)?;
            hand_over(remainder, Some(division.remainder));
            Ok(division.quotient)
        })
    }
}

/// A^-1 modulo x^order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_inverse_series(
    result: *mut *mut Matrix,
    a: *const Matrix,
    order: usize,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| Ok(inverse_series_with(matrix(a)?, order, context)?))
    }
}

/// The `order` terms from degree `start` of the power series X with A*X = B. Flags: `ZPX_LEFT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_solve_series(
    result: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    start: usize,
    order: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let (degrees, side) = series_problem(start, order, flags)?;
            Ok(solve_series_with(matrix(a)?, matrix(b)?, degrees, side, context)?)
        })
    }
}

/// A = Q*B + R for any B, where R lies below the pivots of the Popov form of B. The `quotient` is optional.
/// Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_reduce_modulo(
    remainder: *mut *mut Matrix,
    quotient: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(remainder, context, |context| {
            let options = form_options(shift, shift_length, flags, false)?;
            let division = reduce_modulo_with(matrix(a)?, matrix(b)?, &options, context)?;
            hand_over(quotient, Some(division.quotient));
            Ok(division.remainder)
        })
    }
}
