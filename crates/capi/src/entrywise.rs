//! Values, interpolation, derivatives and Taylor shifts.

use zp_algos::PolyMatrix;
use zp_algos::internal::{derivative, evaluate_many, interpolate, taylor_shift};

use crate::boundary::{Outcome, Status, list};
use crate::context::Settings;
use crate::field::check_elements;
use crate::matrix::{Matrix, matrix};
use crate::outputs::{answer, compute};

unsafe fn points_for<'a>(a: &PolyMatrix, points: *const u64, count: usize) -> Outcome<&'a [u64]> {
    let points = unsafe { list(points, count, "the list of points") }?;
    check_elements(a.field(), points).map(|()| points)
}

/// The constant matrix of the values at x = `point`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_evaluate(
    result: *mut *mut Matrix,
    a: *const Matrix,
    point: u64,
) -> Status {
    unsafe {
        answer(result, || {
            let a = matrix(a)?;
            check_elements(a.field(), &[point])?;
            Ok(PolyMatrix::try_from(&a.evaluate(point)?)?)
        })
    }
}

/// The values at `count` points. That at the k-th becomes the coefficient of x^k, so `zpx_matrix_to_dense` lists them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_evaluate_many(
    result: *mut *mut Matrix,
    a: *const Matrix,
    points: *const u64,
    count: usize,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let a = matrix(a)?;
            Ok(evaluate_many(a, points_for(a, points, count)?, context)?)
        })
    }
}

/// The matrix of least degree for which `zpx_evaluate_many` gives these `values`. The points must be distinct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_interpolate(
    result: *mut *mut Matrix,
    values: *const Matrix,
    points: *const u64,
    count: usize,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let values = matrix(values)?;
            Ok(interpolate(values, points_for(values, points, count)?, context)?)
        })
    }
}

/// The derivative by x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_derivative(
    result: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe { compute(result, context, |context| Ok(derivative(matrix(a)?, context)?)) }
}

/// A(x + offset).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_taylor_shift(
    result: *mut *mut Matrix,
    a: *const Matrix,
    offset: u64,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let a = matrix(a)?;
            check_elements(a.field(), &[offset])?;
            Ok(taylor_shift(a, offset, context)?)
        })
    }
}
