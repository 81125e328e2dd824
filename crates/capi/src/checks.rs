//! Predicates, and checks of claimed answers. Each gives 1 or 0.

use std::ffi::c_int;
use std::ptr::null;

use crate::bases::{approximation, basis_options};
use crate::boundary::{Status, side};
use crate::context::Settings;
use crate::forms::{form_options, hermite_options};
use crate::matrix::{Matrix, matrix};
use crate::outputs::decide;
use crate::qmatrix::{QMatrix, qmatrix};

/// Whether the leading matrix has full rank. Flags: `ZPX_COLUMNS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_is_reduced(
    holds: *mut c_int,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            Ok(zp_algos::is_reduced_with(
                matrix(a)?,
                &form_options(shift, shift_length, flags, false)?,
                context,
            )?)
        })
    }
}

/// Whether the pivots are distinct and in order. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_is_weak_popov(
    holds: *mut c_int,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Status {
    unsafe {
        decide(holds, null(), |_| {
            Ok(zp_algos::is_weak_popov(
                matrix(a)?,
                &form_options(shift, shift_length, flags, false)?,
            )?)
        })
    }
}

/// Whether A is its own Popov form. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_is_popov(
    holds: *mut c_int,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Status {
    unsafe {
        decide(holds, null(), |_| {
            Ok(zp_algos::is_popov(matrix(a)?, &form_options(shift, shift_length, flags, false)?)?)
        })
    }
}

/// Whether A is its own Hermite form. Flags: `ZPX_COLUMNS`, `ZPX_LOWER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_is_hermite(holds: *mut c_int, a: *const Matrix, flags: u32) -> Status {
    unsafe {
        decide(holds, null(), |_| {
            Ok(zp_algos::is_hermite(matrix(a)?, &hermite_options(flags, false)?)?)
        })
    }
}

/// Whether A is square, with a nonzero constant determinant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_is_unimodular(
    holds: *mut c_int,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| Ok(zp_algos::is_unimodular_with(matrix(a)?, context)?))
    }
}

/// Whether `basis` is a right answer of `zpx_approximant_basis` for the other arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_is_approximant_basis(
    holds: *mut c_int,
    basis: *const Matrix,
    f: *const Matrix,
    orders: *const usize,
    orders_length: usize,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            let (order, options) =
                approximation(orders, orders_length, shift, shift_length, flags)?;
            Ok(zp_algos::verify::approximant_basis_with(
                matrix(basis)?,
                matrix(f)?,
                order,
                &options,
                context,
            )?
            .is_valid())
        })
    }
}

/// Whether `basis` is a right answer of `zpx_kernel_basis` for the other arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_is_kernel_basis(
    holds: *mut c_int,
    basis: *const Matrix,
    f: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            let options = basis_options(shift, shift_length, flags)?;
            Ok(zp_algos::verify::kernel_basis_with(matrix(basis)?, matrix(f)?, &options, context)?
                .is_valid())
        })
    }
}

/// Whether the rows of A and of B generate the same module. Flags: `ZPX_COLUMNS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_same_row_space(
    holds: *mut c_int,
    a: *const Matrix,
    b: *const Matrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            Ok(zp_algos::verify::same_row_space_with(
                matrix(a)?,
                matrix(b)?,
                side(flags)?,
                context,
            )?)
        })
    }
}

/// `zpx_is_reduced` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_is_reduced(
    holds: *mut c_int,
    a: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            Ok(zp_rational::is_reduced_with(
                qmatrix(a)?,
                &form_options(shift, shift_length, flags, false)?,
                context,
            )?)
        })
    }
}

/// `zpx_is_weak_popov` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_is_weak_popov(
    holds: *mut c_int,
    a: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Status {
    unsafe {
        decide(holds, null(), |_| {
            Ok(zp_rational::is_weak_popov(
                qmatrix(a)?,
                &form_options(shift, shift_length, flags, false)?,
            )?)
        })
    }
}

/// `zpx_is_popov` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_is_popov(
    holds: *mut c_int,
    a: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Status {
    unsafe {
        decide(holds, null(), |_| {
            Ok(zp_rational::is_popov(
                qmatrix(a)?,
                &form_options(shift, shift_length, flags, false)?,
            )?)
        })
    }
}

/// `zpx_is_hermite` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_is_hermite(
    holds: *mut c_int,
    a: *const QMatrix,
    flags: u32,
) -> Status {
    unsafe {
        decide(holds, null(), |_| {
            Ok(zp_rational::is_hermite(qmatrix(a)?, &hermite_options(flags, false)?)?)
        })
    }
}

/// `zpx_is_unimodular` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_is_unimodular(
    holds: *mut c_int,
    a: *const QMatrix,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| Ok(zp_rational::is_unimodular_with(qmatrix(a)?, context)?))
    }
}

/// `zpx_is_approximant_basis` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_is_approximant_basis(
    holds: *mut c_int,
    basis: *const QMatrix,
    f: *const QMatrix,
    orders: *const usize,
    orders_length: usize,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            let (order, options) =
                approximation(orders, orders_length, shift, shift_length, flags)?;
            Ok(zp_rational::verify::approximant_basis_with(
                qmatrix(basis)?,
                qmatrix(f)?,
                order,
                &options,
                context,
            )?
            .is_valid())
        })
    }
}

/// `zpx_is_kernel_basis` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_is_kernel_basis(
    holds: *mut c_int,
    basis: *const QMatrix,
    f: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            let options = basis_options(shift, shift_length, flags)?;
            Ok(zp_rational::verify::kernel_basis_with(
                qmatrix(basis)?,
                qmatrix(f)?,
                &options,
                context,
            )?
            .is_valid())
        })
    }
}

/// `zpx_same_row_space` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_q_same_row_space(
    holds: *mut c_int,
    a: *const QMatrix,
    b: *const QMatrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        decide(holds, context, |context| {
            Ok(zp_rational::verify::same_row_space_with(
                qmatrix(a)?,
                qmatrix(b)?,
                side(flags)?,
                context,
            )?)
        })
    }
}
