//! Handles of matrices, and their export.

use std::ffi::{CString, c_char, c_int};

use zp_algos::{Field, Poly, PolyMatrix};
use zp_formats::{Answer, Format, Value};

use crate::boundary::{
    Outcome, Status, check_list, export, give, guard, invalid, list, required, shifted, side,
};
use crate::field::{FiniteField, new_field};
use crate::outputs::Handle;

/// A matrix of polynomials, with its field.
pub struct Matrix(PolyMatrix);

pub unsafe fn matrix<'a>(handle: *const Matrix) -> Outcome<&'a PolyMatrix> {
    required(handle, "an operand").map(|()| unsafe { &(*handle).0 })
}

impl Handle for Matrix {
    type Value = PolyMatrix;

    fn new(value: PolyMatrix) -> Matrix {
        Matrix(value)
    }
}

pub fn row(field: Field, entries: &[Poly]) -> Outcome<PolyMatrix> {
    Ok(PolyMatrix::from_fn(field, 1, entries.len(), |_, j| entries[j].clone())?)
}

/// Frees a matrix. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_free(a: *mut Matrix) {
    if !a.is_null() {
        drop(unsafe { Box::from_raw(a) });
    }
}

/// Gives the modulus, the shape, and the length of the longest entry. Each output is optional. Over
/// GF(p^k) the modulus is p; see `zpx_matrix_field`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_info(
    modulus: *mut u64,
    rows: *mut usize,
    cols: *mut usize,
    length: *mut usize,
    a: *const Matrix,
) -> Status {
    guard(|| unsafe {
        let a = matrix(a)?;
        give(modulus, || a.field().modulus());
        give(rows, || a.rows());
        give(cols, || a.cols());
        give(length, || a.degree().map_or(0, |degree| degree + 1));
        Ok(())
    })
}

/// Gives the field of a matrix. It goes to `zpx_field_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_field(
    result: *mut *mut FiniteField,
    a: *const Matrix,
) -> Status {
    unsafe { new_field(result, || Ok(matrix(a)?.field())) }
}

/// Gives the length of each entry, row by row: its degree plus one, or 0 for zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_lengths(lengths: *mut usize, a: *const Matrix) -> Status {
    guard(|| unsafe {
        let entries = matrix(a)?.entries();
        check_list(lengths, entries.len(), "the list of lengths")?;
        entries.enumerate().for_each(|(k, entry)| lengths.add(k).write(entry.len()));
        Ok(())
    })
}

/// Exports `length` coefficients per entry, as `zpx_matrix_from_dense` takes them. Fails if an entry is
/// longer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_to_dense(
    coefficients: *mut u64,
    length: usize,
    a: *const Matrix,
) -> Status {
    guard(|| unsafe {
        let entries = matrix(a)?.entries();
        check_list(coefficients, entries.len().saturating_mul(length), "the list of coefficients")?;
        if entries.clone().any(|entry| entry.len() > length) {
            return Err(invalid(format!("an entry has more than {length} coefficients")));
        }
        entries
            .enumerate()
            .for_each(|(k, entry)| export(entry, coefficients.wrapping_add(k * length), length));
        Ok(())
    })
}

/// Exports entry k into the `lengths[k]` words at `entries[k]`, with zeros after its coefficients. Fails
/// if an entry is longer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_to_entries(
    entries: *const *mut u64,
    lengths: *const usize,
    a: *const Matrix,
) -> Status {
    guard(|| unsafe {
        let sources = matrix(a)?.entries();
        let targets = list(entries, sources.len(), "the list of entries")?.iter().zip(list(
            lengths,
            sources.len(),
            "the list of lengths",
        )?);
        for (entry, (&start, &len)) in sources.clone().zip(targets.clone()) {
            check_list(start, len, "an entry")?;
            if entry.len() > len {
                return Err(invalid(format!("an entry has more than {len} coefficients")));
            }
        }
        sources.zip(targets).for_each(|(entry, (&start, &len))| export(entry, start, len));
        Ok(())
    })
}

/// Writes a matrix as text that `zpx_matrix_parse` reads. The text goes to `zpx_string_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_to_string(
    result: *mut *mut c_char,
    a: *const Matrix,
) -> Status {
    unsafe { new_string(result, || text_of(matrix(a)?.clone())) }
}

pub fn text_of(value: impl Into<Value>) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    Answer::new(value).write(Format::Text, &mut bytes).map_err(invalid).map(|()| bytes)
}

pub unsafe fn new_string(
    result: *mut *mut c_char,
    text: impl FnOnce() -> Outcome<Vec<u8>>,
) -> Status {
    guard(|| {
        required(result, "the output")?;
        unsafe { result.write(CString::new(text()?).map_err(invalid)?.into_raw()) };
        Ok(())
    })
}

/// Frees a string that a function gave. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_string_free(string: *mut c_char) {
    if !string.is_null() {
        drop(unsafe { CString::from_raw(string) });
    }
}

/// Gives 1 if the fields, the shapes and the entries are equal, and else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_equal(
    is_equal: *mut c_int,
    a: *const Matrix,
    b: *const Matrix,
) -> Status {
    guard(|| unsafe {
        required(is_equal, "the output")?;
        is_equal.write((matrix(a)? == matrix(b)?).into());
        Ok(())
    })
}

/// Draws the degrees as SVG, with the pivots of the rows marked. The text goes to `zpx_string_free`. Flags:
/// `ZPX_COLUMNS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_to_svg(
    result: *mut *mut c_char,
    a: *const Matrix,
    shift: *const i64,
    shift_length: usize,
    flags: u32,
) -> Status {
    unsafe {
        new_string(result, || {
            let shift = shifted(None, |_, shift| Some(shift), shift, shift_length)?;
            Ok(zp_formats::picture(matrix(a)?, side(flags)?, shift.as_deref())?.into())
        })
    }
}
