//! Forms and bases over Q. Each has the arguments and the flags of its namesake over a finite field.

use std::ffi::c_char;

use zp_algos::internal::Sided;
use zp_rational::*;

use crate::bases::{approximation, basis_options, point_lists};
use crate::boundary::{Outcome, Status, side};
use crate::context::Settings;
use crate::forms::{form_options, hermite_options};
use crate::outputs::{compute, hand_over, hand_over_all};
use crate::qmatrix::{QMatrix, number, qmatrix};

unsafe fn with_transform(found: NormalForm, transform: *mut *mut QMatrix) -> Outcome<QPolyMatrix> {
    unsafe { hand_over(transform, found.transform) };
    Ok(found.form)
}

/// `zpx_approximant_basis` over Q. It is always in Popov form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_approximant_basis(
    basis: *mut *mut QMatrix,
    f: *const QMatrix,
    orders: *const usize,
    orders_length: usize,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| {
            let (order, options) =
                approximation(orders, orders_length, shift, shift_length, flags)?;
            Ok(approximant_basis_with(qmatrix(f)?, order, &options, context)?)
        })
    }
}

/// `zpx_kernel_basis` over Q. It is always in Popov form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_kernel_basis(
    basis: *mut *mut QMatrix,
    f: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| {
            Ok(kernel_basis_with(
                qmatrix(f)?,
                &basis_options(shift, shift_length, flags)?,
                context,
            )?)
        })
    }
}

/// `zpx_gcd` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_gcd(
    divisor: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    let none = std::ptr::null_mut();
    unsafe {
        zpx_q_extended_gcd(
            divisor,
            none,
            none,
            none,
            none,
            a,
            b,
            shift,
            shift_length,
            flags,
            context,
        )
    }
}

/// `zpx_popov` over `Q[x]`, for integers too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_popov(
    form: *mut *mut QMatrix,
    transform: *mut *mut QMatrix,
    a: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(form, context, |context| {
            let options = form_options(shift, shift_length, flags, !transform.is_null())?;
            with_transform(popov_with(qmatrix(a)?, &options, context)?, transform)
        })
    }
}

/// `zpx_hermite` over `Q[x]`, for integers too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_hermite(
    form: *mut *mut QMatrix,
    transform: *mut *mut QMatrix,
    a: *const QMatrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(form, context, |context| {
            let options = hermite_options(flags, !transform.is_null())?;
            with_transform(hermite_with(qmatrix(a)?, &options, context)?, transform)
        })
    }
}

/// `zpx_extended_gcd` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_extended_gcd(
    divisor: *mut *mut QMatrix,
    cofactor_a: *mut *mut QMatrix,
    cofactor_b: *mut *mut QMatrix,
    transform_a: *mut *mut QMatrix,
    transform_b: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(divisor, context, |context| {
            let wants_bezout = !transform_a.is_null() || !transform_b.is_null();
            let options = form_options(shift, shift_length, flags, wants_bezout)?;
            let found = gcd_with(qmatrix(a)?, qmatrix(b)?, &options, context)?;
            hand_over_all([cofactor_a, cofactor_b], Some(found.cofactors));
            hand_over_all([transform_a, transform_b], found.bezout);
            Ok(found.divisor)
        })
    }
}

/// `zpx_reduce_modulo` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_reduce_modulo(
    remainder: *mut *mut QMatrix,
    quotient: *mut *mut QMatrix,
    a: *const QMatrix,
    b: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(remainder, context, |context| {
            let options = form_options(shift, shift_length, flags, false)?;
            let division = reduce_modulo_with(qmatrix(a)?, qmatrix(b)?, &options, context)?;
            hand_over(quotient, Some(division.quotient));
            Ok(division.remainder)
        })
    }
}

/// `zpx_relation_basis` over Q. It is always in Popov form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_relation_basis(
    basis: *mut *mut QMatrix,
    f: *const QMatrix,
    m: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| {
            let options = basis_options(shift, shift_length, flags)?;
            Ok(relation_basis_with(qmatrix(f)?, qmatrix(m)?, &options, context)?)
        })
    }
}

/// `zpx_interpolant_basis` over Q. It is always in Popov form. The points are text, such as "-3/4".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_interpolant_basis(
    basis: *mut *mut QMatrix,
    f: *const QMatrix,
    points: *const *const c_char,
    counts: *const usize,
    counts_length: usize,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| {
            let (f, options) = (qmatrix(f)?, basis_options(shift, shift_length, flags)?);
            let texts =
                point_lists(points, counts, counts_length, f.shape(), options.chosen_side())?;
            let lists =
                texts.iter().map(|list| list.iter().map(|&text| number(text, "a point")).collect());
            Ok(interpolant_basis_with(
                f,
                &lists.collect::<Outcome<Vec<Vec<_>>>>()?,
                &options,
                context,
            )?)
        })
    }
}

/// `zpx_completion` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_completion(
    rows: *mut *mut QMatrix,
    a: *const QMatrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(rows, context, |context| {
            Ok(unimodular_completion_with(qmatrix(a)?, side(flags)?, context)?)
        })
    }
}
