//! Handles of matrices over Q, and their import and export.

use std::ffi::{c_char, c_int};

use zp_algos::{Context, Error};
use zp_rational::{QPoly, QPolyMatrix, Rational};

use crate::boundary::{
    Outcome, Status, check_list, give, guard, invalid, list, required, shifted, side, text,
};
use crate::making::read_options;
use crate::matrix::{new_string, text_of};
use crate::outputs::{Handle, answer};

/// A matrix of polynomials with rational coefficients.
pub struct QMatrix(QPolyMatrix);

pub unsafe fn qmatrix<'a>(handle: *const QMatrix) -> Outcome<&'a QPolyMatrix> {
    required(handle, "an operand").map(|()| unsafe { &(*handle).0 })
}

impl Handle for QMatrix {
    type Value = QPolyMatrix;

    fn new(value: QPolyMatrix) -> QMatrix {
        QMatrix(value)
    }
}

/// From decimal text.
pub unsafe fn number(string: *const c_char, name: &str) -> Outcome<Rational> {
    String::from_utf8_lossy(unsafe { text(string, name) }?)
        .parse()
        .map_err(|error: Error| invalid(error))
}

/// The matrix whose entries `entry` makes from their lengths.
unsafe fn from_lengths(
    rows: usize,
    cols: usize,
    lengths: *const usize,
    entry: impl FnMut(&usize) -> Outcome<QPoly>,
) -> Outcome<QPolyMatrix> {
    let lengths = unsafe { list(lengths, rows.saturating_mul(cols), "the list of lengths") }?;
    Ok(QPolyMatrix::from_entries(
        rows,
        cols,
        lengths.iter().map(entry).collect::<Outcome<Vec<_>>>()?,
    )?)
}

/// Imports a matrix over Q. Entry k, counted row by row, is 1 + `lengths[k]` integers: a denominator, and then the
/// numerators from the constant term up. Each integer in turn has an item of `sizes`, which is its number of limbs
/// with its sign, as in GMP. Its limbs are the next ones of `limbs`, in base 2^64 from the lowest up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_from_limbs(
    result: *mut *mut QMatrix,
    rows: usize,
    cols: usize,
    lengths: *const usize,
    mut sizes: *const i64,
    mut limbs: *const u64,
) -> Status {
    let entry = |&len: &usize| unsafe {
        let mut integers = Vec::new();
        for size in list(sizes, len.saturating_add(1), "the list of sizes")? {
            let own = list(limbs, size.unsigned_abs() as usize, "the list of limbs")?;
            integers.push(Rational::from_limbs(*size < 0, own));
            (sizes, limbs) = (sizes.add(1), limbs.wrapping_add(own.len()));
        }
        Ok(QPoly::new(&integers[1..])?
            .scale(&integers[0].inverse().map_err(|_| invalid("a denominator is zero"))?))
    };
    unsafe { answer(result, || from_lengths(rows, cols, lengths, entry)) }
}

/// Imports a matrix whose entry k has the next `lengths[k]` of the `coefficients`, from the constant term up. Each
/// is decimal, such as "5" or "-3/4".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_from_strings(
    result: *mut *mut QMatrix,
    rows: usize,
    cols: usize,
    lengths: *const usize,
    mut coefficients: *const *const c_char,
) -> Status {
    let number = |&string: &*const c_char| unsafe { number(string, "a coefficient") };
    let entry = |&len: &usize| {
        let own = unsafe { list(coefficients, len, "the list of coefficients") }?;
        coefficients = coefficients.wrapping_add(len);
        Ok(QPoly::new(&own.iter().map(number).collect::<Outcome<Vec<Rational>>>()?)?)
    };
    unsafe { answer(result, || from_lengths(rows, cols, lengths, entry)) }
}

/// Reads a matrix over Q in any form that the zpx command reads, such as "[[x^2 - 1/2, 3]]". The `system` that wrote
/// it is detected if that is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_parse(
    result: *mut *mut QMatrix,
    source: *const c_char,
    system: *const c_char,
) -> Status {
    unsafe {
        answer(result, || {
            Ok(read_options(system)?
                .read_rational_matrix(text(source, "the text")?, Context::shared())?)
        })
    }
}

/// Frees a matrix over Q. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_free(a: *mut QMatrix) {
    if !a.is_null() {
        drop(unsafe { Box::from_raw(a) });
    }
}

/// The least denominator of an entry, and its numerators.
fn integers(entry: &QPoly) -> Vec<Rational> {
    let denominator = entry.denominator();
    let numerators = entry.scale(&denominator);
    [denominator].into_iter().chain(numerators.coefficients()).collect()
}

/// Gives the shape, and the numbers of sizes and of limbs that `zpx_qmatrix_to_limbs` writes. Each output is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_info(
    rows: *mut usize,
    cols: *mut usize,
    sizes: *mut usize,
    limbs: *mut usize,
    a: *const QMatrix,
) -> Status {
    guard(|| unsafe {
        let a = qmatrix(a)?;
        give(rows, || a.rows());
        give(cols, || a.cols());
        give(sizes, || a.entries().iter().map(|entry| 1 + entry.coefficients().len()).sum());
        give(limbs, || {
            a.entries()
                .iter()
                .flat_map(integers)
                .map(|integer| integer.numerator_limbs().len())
                .sum()
        });
        Ok(())
    })
}

/// Exports as `zpx_qmatrix_from_limbs` imports. Each denominator is the least positive one, so it is 1 for integers.
/// `sizes` and `limbs` are optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_to_limbs(
    lengths: *mut usize,
    mut sizes: *mut i64,
    mut limbs: *mut u64,
    a: *const QMatrix,
) -> Status {
    guard(|| unsafe {
        let entries = qmatrix(a)?.entries();
        check_list(lengths, entries.len(), "the list of lengths")?;
        entries
            .iter()
            .enumerate()
            .for_each(|(k, entry)| lengths.add(k).write(entry.coefficients().len()));
        for integer in entries.iter().flat_map(integers) {
            let own = integer.numerator_limbs();
            if !sizes.is_null() {
                sizes.write(if integer.is_negative() { -1 } else { 1 } * own.len() as i64);
                sizes = sizes.add(1);
            }
            if !limbs.is_null() {
                limbs.copy_from_nonoverlapping(own.as_ptr(), own.len());
                limbs = limbs.add(own.len());
            }
        }
        Ok(())
    })
}

/// Writes the coefficient of x^`degree` in row `i` and column `j`, in lowest terms, such as "-3/4". The text
/// goes to `zpx_string_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_coefficient(
    result: *mut *mut c_char,
    a: *const QMatrix,
    i: usize,
    j: usize,
    degree: usize,
) -> Status {
    unsafe {
        new_string(result, || Ok(qmatrix(a)?.get(i, j)?.coefficient(degree).to_string().into()))
    }
}

/// Writes a matrix as text that `zpx_qmatrix_parse` reads. The text goes to `zpx_string_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_to_string(
    result: *mut *mut c_char,
    a: *const QMatrix,
) -> Status {
    unsafe { new_string(result, || text_of(qmatrix(a)?.clone())) }
}

/// Gives 1 if the shapes and the entries are equal, and else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_equal(
    is_equal: *mut c_int,
    a: *const QMatrix,
    b: *const QMatrix,
) -> Status {
    guard(|| unsafe {
        required(is_equal, "the output")
            .and_then(|()| Ok(qmatrix(a)? == qmatrix(b)?))
            .map(|same| is_equal.write(same.into()))
    })
}

/// Makes a matrix whose entries have `length` random integer coefficients of up to so many `bits`, the same
/// for the same seed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_random(
    result: *mut *mut QMatrix,
    rows: usize,
    cols: usize,
    length: usize,
    bits: usize,
    seed: u64,
) -> Status {
    unsafe { answer(result, || Ok(QPolyMatrix::random(rows, cols, length, bits, seed)?)) }
}

/// `zpx_matrix_to_svg` over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_to_svg(
    result: *mut *mut c_char,
    a: *const QMatrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Status {
    unsafe {
        new_string(result, || {
            let shift = shifted(None, |_, shift| Some(shift), shift, shift_length)?;
            Ok(zp_formats::rational_picture(qmatrix(a)?, side(flags)?, shift.as_deref())?.into())
        })
    }
}
