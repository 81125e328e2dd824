//! Minimal bases.

use zp_algos::internal::Sided;
use zp_algos::{
    ApproximantOptions, BasisForm, BasisOptions, Order, Side, approximant_basis_with,
    interpolant_basis_with, kernel_basis_with, minimal_generator_with, relation_basis_with,
    unimodular_completion_with,
};

use crate::boundary::{Flags, Outcome, Status, ZPX_COLUMNS, ZPX_POPOV, list, shifted, side};
use crate::context::Settings;
use crate::field::check_elements;
use crate::matrix::{Matrix, matrix};
use crate::outputs::compute;

fn form(flags: Flags) -> BasisForm {
    if flags.has(ZPX_POPOV) { BasisForm::Popov } else { BasisForm::WeakPopov }
}

pub unsafe fn basis_options(
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Outcome<BasisOptions> {
    let flags = Flags::new(flags, ZPX_COLUMNS | ZPX_POPOV)?;
    unsafe {
        shifted(
            BasisOptions::new().side(flags.side()).form(form(flags)),
            BasisOptions::shift,
            shift,
            shift_length,
        )
    }
}

pub unsafe fn approximation(
    orders: *const usize,
    orders_length: usize,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Outcome<(Order, ApproximantOptions)> {
    unsafe {
        let flags = Flags::new(flags, ZPX_COLUMNS | ZPX_POPOV)?;
        let options = ApproximantOptions::new().side(flags.side()).form(form(flags));
        let options = shifted(options, ApproximantOptions::shift, shift, shift_length)?;
        let order: Order = match list(orders, orders_length, "the list of orders")? {
            &[order] => order.into(),
            orders => orders.into(),
        };
        Ok((order, options))
    }
}

/// One list for each column of an F of this shape, or for each row. A single list serves them all.
pub unsafe fn point_lists<'a, T>(
    points: *const T,
    counts: *const usize,
    counts_length: usize,
    (rows, cols): (usize, usize),
    side: Side,
) -> Outcome<Vec<&'a [T]>> {
    let counts = unsafe { list(counts, counts_length, "the list of counts") }?;
    let total = counts.iter().copied().fold(0, usize::saturating_add);
    let mut rest = unsafe { list(points, total, "the list of points") }?;
    Ok(match counts {
        [_] => vec![rest; if side == Side::Rows { cols } else { rows }],
        _ => counts.iter().map(|&count| rest.split_off(..count).unwrap_or_default()).collect(),
    })
}

/// A minimal basis of the rows p with p*F = 0 modulo x^order. There is one order, or one per column
/// of F. Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_approximant_basis(
    basis: *mut *mut Matrix,
    f: *const Matrix,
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
            Ok(approximant_basis_with(matrix(f)?, order, &options, context)?)
        })
    }
}

/// A minimal basis of the rows p with p*F = 0. Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_kernel_basis(
    basis: *mut *mut Matrix,
    f: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| {
            Ok(kernel_basis_with(matrix(f)?, &basis_options(shift, shift_length, flags)?, context)?)
        })
    }
}

/// A minimal basis of the rows p with p*F in the row space of the nonsingular M. Flags: `ZPX_COLUMNS`,
/// `ZPX_POPOV`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_relation_basis(
    basis: *mut *mut Matrix,
    f: *const Matrix,
    m: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| {
            Ok(relation_basis_with(
                matrix(f)?,
                matrix(m)?,
                &basis_options(shift, shift_length, flags)?,
                context,
            )?)
        })
    }
}

/// The minimal generator of the first `terms` coefficients of `sequence`, as block Wiedemann needs it.
/// Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_minimal_generator(
    generator: *mut *mut Matrix,
    sequence: *const Matrix,
    terms: usize,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(generator, context, |context| {
            Ok(minimal_generator_with(
                matrix(sequence)?,
                terms,
                &basis_options(shift, shift_length, flags)?,
                context,
            )?)
        })
    }
}

/// A minimal basis of the rows p for which p*F vanishes at the `points`; a repeated one is a multiple zero.
/// With one count, that many points serve each column of F. With one count per column, the points of each
/// follow those of the last. Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_interpolant_basis(
    basis: *mut *mut Matrix,
    f: *const Matrix,
    points: *const u64,
    counts: *const usize,
    counts_length: usize,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(basis, context, |context| {
            let (f, options) = (matrix(f)?, basis_options(shift, shift_length, flags)?);
            let lists =
                point_lists(points, counts, counts_length, f.shape(), options.chosen_side())?;
            lists.iter().try_for_each(|list| check_elements(f.field(), list))?;
            Ok(interpolant_basis_with(f, &lists, &options, context)?)
        })
    }
}

/// Rows that complete A to a unimodular matrix, or else to full rank with no further invariant factor.
/// Flags: `ZPX_COLUMNS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_completion(
    rows: *mut *mut Matrix,
    a: *const Matrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(rows, context, |context| {
            Ok(unimodular_completion_with(matrix(a)?, side(flags)?, context)?)
        })
    }
}
