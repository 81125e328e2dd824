//! Normal forms and the rank.

use zp_algos::{
    FormOptions, HermiteOptions, NormalForm, PolyMatrix, RowOrder, SmithOptions, gcd_with,
    hermite_with, popov_decomposition_with, popov_with, rank_profile_with, rank_with, reduce_with,
    row_basis_with, smith_with, weak_popov_with,
};

use crate::boundary::{
    Flags, Outcome, Status, ZPX_BY_DEGREE, ZPX_COLUMNS, ZPX_LOWER, check_list, shifted, side,
};
use crate::context::Settings;
use crate::matrix::{Matrix, matrix, row};
use crate::outputs::{compute, count, hand_over, hand_over_all};

pub unsafe fn form_options(
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    transform: bool,
) -> Outcome<FormOptions> {
    let flags = Flags::new(flags, ZPX_COLUMNS | ZPX_BY_DEGREE)?;
    let order = if flags.has(ZPX_BY_DEGREE) { RowOrder::ByDegree } else { RowOrder::ByPivot };
    let options = FormOptions::new().side(flags.side()).order(order).transform(transform);
    unsafe { shifted(options, FormOptions::shift, shift, shift_length) }
}

pub fn hermite_options(flags: u32, transform: bool) -> Outcome<HermiteOptions> {
    let flags = Flags::new(flags, ZPX_COLUMNS | ZPX_LOWER)?;
    Ok(HermiteOptions::new().side(flags.side()).lower(flags.has(ZPX_LOWER)).transform(transform))
}

unsafe fn split(found: NormalForm, transform: *mut *mut Matrix) -> PolyMatrix {
    unsafe { hand_over(transform, found.transform) };
    found.form
}

/// The Popov form. It has as many rows as the rank. The optional `transform` is a unimodular U for
/// which U*A is the form above zero rows. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_popov(
    form: *mut *mut Matrix,
    transform: *mut *mut Matrix,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(form, context, |context| {
            let options = form_options(shift, shift_length, flags, !transform.is_null())?;
            Ok(split(popov_with(matrix(a)?, &options, context)?, transform))
        })
    }
}

/// A weak Popov form, with the arguments of `zpx_popov`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_weak_popov(
    form: *mut *mut Matrix,
    transform: *mut *mut Matrix,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(form, context, |context| {
            let options = form_options(shift, shift_length, flags, !transform.is_null())?;
            Ok(split(weak_popov_with(matrix(a)?, &options, context)?, transform))
        })
    }
}

/// A reduced form, with the arguments of `zpx_popov`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_reduce(
    form: *mut *mut Matrix,
    transform: *mut *mut Matrix,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(form, context, |context| {
            let options = form_options(shift, shift_length, flags, !transform.is_null())?;
            Ok(split(reduce_with(matrix(a)?, &options, context)?, transform))
        })
    }
}

/// The Hermite form. It has as many rows as the rank. The optional `transform` is a unimodular U for
/// which U*A is the form above zero rows. Flags: `ZPX_COLUMNS`, `ZPX_LOWER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_hermite(
    form: *mut *mut Matrix,
    transform: *mut *mut Matrix,
    a: *const Matrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(form, context, |context| {
            let options = hermite_options(flags, !transform.is_null())?;
            Ok(split(hermite_with(matrix(a)?, &options, context)?, transform))
        })
    }
}

/// The nonzero invariant factors, as one row. The optional `left` and `right` are unimodular U and V
/// for which U*A*V has them on its diagonal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_smith(
    factors: *mut *mut Matrix,
    left: *mut *mut Matrix,
    right: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(factors, context, |context| {
            let (a, options) =
                (matrix(a)?, SmithOptions::new().transform(!left.is_null() || !right.is_null()));
            let form = smith_with(a, &options, context)?;
            let row = row(a.field(), &form.factors)?;
            hand_over_all([left, right], form.transforms);
            Ok(row)
        })
    }
}

/// The greatest common right divisor, in Popov form. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_gcd(
    divisor: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    let none = std::ptr::null_mut();
    unsafe {
        zpx_extended_gcd(divisor, none, none, none, none, a, b, shift, shift_length, flags, context)
    }
}

/// The rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_rank(
    rank: *mut usize,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe { count(rank, context, |context| Ok(rank_with(matrix(a)?, context)?)) }
}

/// `zpx_gcd`, with optional cofactors that give A and B when G multiplies them, and optional S and T with
/// S*A + T*B = G.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_extended_gcd(
    divisor: *mut *mut Matrix,
    cofactor_a: *mut *mut Matrix,
    cofactor_b: *mut *mut Matrix,
    transform_a: *mut *mut Matrix,
    transform_b: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(divisor, context, |context| {
            let wants_bezout = !transform_a.is_null() || !transform_b.is_null();
            let options = form_options(shift, shift_length, flags, wants_bezout)?;
            let found = gcd_with(matrix(a)?, matrix(b)?, &options, context)?;
            hand_over_all([cofactor_a, cofactor_b], Some(found.cofactors));
            hand_over_all([transform_a, transform_b], found.bezout);
            Ok(found.divisor)
        })
    }
}

/// The Popov form P, and the optional `factor` U with A = U*P. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_popov_decomposition(
    form: *mut *mut Matrix,
    factor: *mut *mut Matrix,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(form, context, |context| {
            let options = form_options(shift, shift_length, flags, false)?;
            let (u, popov) = popov_decomposition_with(matrix(a)?, &options, context)?;
            hand_over(factor, Some(u));
            Ok(popov)
        })
    }
}

/// A basis of the rows. Flags: `ZPX_COLUMNS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_row_basis(
    basis: *mut *mut Matrix,
    a: *const Matrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| Ok(row_basis_with(matrix(a)?, side(flags)?, context)?))
    }
}

/// The rank, and the indices of the first independent rows. `profile` needs room for as many as the smaller
/// dimension of A. Flags: `ZPX_COLUMNS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_rank_profile(
    rank: *mut usize,
    profile: *mut usize,
    a: *const Matrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        count(rank, context, |context| {
            let a = matrix(a)?;
            check_list(profile, a.rows().min(a.cols()), "the profile")?;
            let found = rank_profile_with(a, side(flags)?, context)?;
            found.iter().enumerate().for_each(|(k, &index)| profile.add(k).write(index));
            Ok(found.len())
        })
    }
}
