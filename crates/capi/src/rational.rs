//! Arithmetic, linear algebra and similarity over Q. Each has the arguments and the flags of its namesake over a finite field.

use std::ffi::c_char;

use zp_algos::internal::check_is_poly;
use zp_algos::{DeterminantOptions, SmithOptions, SolveOptions};
use zp_rational::*;

use crate::arithmetic::series_problem;
use crate::boundary::{Flags, Outcome, Status, ZPX_LEFT, required, side};
use crate::context::Settings;
use crate::outputs::{answer, compute, count, hand_over, hand_over_all};
use crate::qmatrix::{QMatrix, number, qmatrix};

fn row(polys: Vec<QPoly>) -> Outcome<QPolyMatrix> {
    Ok(QPolyMatrix::from_entries(1, polys.len(), polys)?)
}

unsafe fn fraction(
    denominator: *mut *mut QMatrix,
    compute: impl FnOnce() -> Outcome<RationalMatrix>,
) -> Outcome<QPolyMatrix> {
    let found = required(denominator, "the denominator").and_then(|()| compute())?;
    unsafe { hand_over(denominator, Some(found.denominator.into())) };
    Ok(found.numerator)
}

/// `zpx_mul` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_mul(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe { compute(result, context, |context| Ok(qmatrix(a)?.mul_with(qmatrix(b)?, context)?)) }
}

/// `zpx_mul_poly` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_mul_poly(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    f: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let (a, f) = (qmatrix(a)?, qmatrix(f)?);
            check_is_poly(a.shape(), f.shape())?;
            Ok(a.mul_poly_with(f.get(0, 0)?, context)?)
        })
    }
}

/// `zpx_determinant` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_determinant(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            Ok(determinant_with(qmatrix(a)?, &DeterminantOptions::new(), context)?.into())
        })
    }
}

/// `zpx_rank` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_rank(
    rank: *mut usize,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe { count(rank, context, |context| Ok(rank_with(qmatrix(a)?, context)?)) }
}

/// `zpx_adjugate` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_adjugate(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe { compute(result, context, |context| Ok(adjugate_with(qmatrix(a)?, context)?)) }
}

/// `zpx_inverse` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_inverse(
    numerator: *mut *mut QMatrix,
    denominator: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(numerator, context, |context| {
            fraction(denominator, || Ok(inverse_with(qmatrix(a)?, context)?))
        })
    }
}

/// `zpx_solve` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_solve(
    numerator: *mut *mut QMatrix,
    denominator: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(numerator, context, |context| {
            let options = SolveOptions::new().left(Flags::new(flags, ZPX_LEFT)?.has(ZPX_LEFT));
            fraction(denominator, || Ok(solve_with(qmatrix(a)?, qmatrix(b)?, &options, context)?))
        })
    }
}

/// `zpx_inverse_series` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_inverse_series(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    order: usize,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| Ok(inverse_series_with(qmatrix(a)?, order, context)?))
    }
}

/// `zpx_smith` over `Q[x]`, for integers too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_smith(
    factors: *mut *mut QMatrix,
    left: *mut *mut QMatrix,
    right: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(factors, context, |context| {
            let options = SmithOptions::new().transform(!left.is_null() || !right.is_null());
            let SmithForm { factors, transforms, .. } = smith_with(qmatrix(a)?, &options, context)?;
            row(factors).inspect(|_| hand_over_all([left, right], transforms))
        })
    }
}

/// `zpx_charpoly` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_charpoly(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            Ok(characteristic_polynomial_with(qmatrix(a)?, context)?.into())
        })
    }
}

/// `zpx_minpoly` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_minpoly(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(
            result,
            context,
            |context| Ok(minimal_polynomial_with(qmatrix(a)?, context)?.into()),
        )
    }
}

/// `zpx_invariants` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_invariants(
    factors: *mut *mut QMatrix,
    form: *mut *mut QMatrix,
    transform: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(factors, context, |context| {
            if form.is_null() && transform.is_null() {
                return row(invariant_factors_with(qmatrix(a)?, context)?);
            }
            let found = frobenius_form_with(qmatrix(a)?, context)?;
            let row = row(found.factors)?;
            hand_over(form, Some(found.form));
            hand_over(transform, Some(found.transform));
            Ok(row)
        })
    }
}

/// `zpx_add` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_add(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
) -> Status {
    unsafe { answer(result, || Ok(qmatrix(a)?.add(qmatrix(b)?)?)) }
}

/// `zpx_sub` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_sub(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
) -> Status {
    unsafe { answer(result, || Ok(qmatrix(a)?.sub(qmatrix(b)?)?)) }
}

/// `zpx_transpose` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_transpose(result: *mut *mut QMatrix, a: *const QMatrix) -> Status {
    unsafe { answer(result, || Ok(qmatrix(a)?.transpose())) }
}

/// `zpx_evaluate` over Q. The point is text, such as "-3/4".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_evaluate(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    point: *const c_char,
) -> Status {
    unsafe { answer(result, || Ok(qmatrix(a)?.evaluate(&number(point, "the point")?)?)) }
}

/// `zpx_mul_middle` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_mul_middle(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    start: usize,
    end: usize,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            Ok(qmatrix(a)?.mul_middle_with(qmatrix(b)?, start..end, context)?)
        })
    }
}

/// `zpx_divide` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_divide(
    quotient: *mut *mut QMatrix,
    remainder: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(quotient, context, |context| {
            let division = divide_with(qmatrix(a)?, qmatrix(b)?, side(flags)?, context)?;
            hand_over(remainder, Some(division.remainder));
            Ok(division.quotient)
        })
    }
}

/// `zpx_solve_series` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_solve_series(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    start: usize,
    order: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let (degrees, side) = series_problem(start, order, flags)?;
            Ok(solve_series_with(qmatrix(a)?, qmatrix(b)?, degrees, side, context)?)
        })
    }
}

/// `zpx_derivative` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_derivative(
    result: *mut *mut QMatrix,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe { compute(result, context, |_| Ok(qmatrix(a)?.map(QPoly::derivative))) }
}
