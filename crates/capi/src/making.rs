//! New matrices: from coefficients, from text, or at random.

use std::ffi::{CStr, c_char};

use zp_algos::{Context, Field, PolyMatrix};
use zp_formats::ReadOptions;

use crate::boundary::{Outcome, Status, list, text};
use crate::field::{FiniteField, check_elements, field_at};
use crate::matrix::Matrix;
use crate::outputs::answer;

unsafe fn from_dense(
    field: Field,
    rows: usize,
    cols: usize,
    length: usize,
    coefficients: *const u64,
) -> Outcome<PolyMatrix> {
    let count = rows.saturating_mul(cols);
    let all =
        unsafe { list(coefficients, count.saturating_mul(length), "the list of coefficients") }?;
    check_elements(field, all)?;
    Ok(PolyMatrix::from_entries(
        field,
        rows,
        cols,
        (0..count).map(|k| &all[k * length..][..length]),
    )?)
}

unsafe fn from_entries(
    field: Field,
    rows: usize,
    cols: usize,
    lengths: *const usize,
    entries: *const *const u64,
) -> Outcome<PolyMatrix> {
    let count = rows.saturating_mul(cols);
    let starts = unsafe { list(entries, count, "the list of entries") }?;
    let lengths = unsafe { list(lengths, count, "the list of lengths") }?;
    let entries =
        starts.iter().zip(lengths).map(|(&start, &len)| unsafe { list(start, len, "an entry") });
    entries.clone().try_for_each(|entry| check_elements(field, entry?))?;
    Ok(PolyMatrix::from_entries(field, rows, cols, entries.map(Outcome::unwrap_or_default))?)
}

pub unsafe fn read_options(system: *const c_char) -> Outcome<ReadOptions> {
    let name = (!system.is_null()).then(|| unsafe { CStr::from_ptr(system) }.to_string_lossy());
    Ok(ReadOptions::new().system(name.map(|name| name.parse()).transpose()?))
}

unsafe fn parse(
    field: Option<Field>,
    source: *const c_char,
    system: *const c_char,
) -> Outcome<PolyMatrix> {
    let options = unsafe { read_options(system) }?.field(field);
    Ok(options.read_matrix(unsafe { text(source, "the text") }?, Context::shared())?)
}

/// Imports a matrix whose entries, row by row, each have `length` coefficients from the constant term
/// up. They are taken modulo the prime `modulus`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_from_dense(
    result: *mut *mut Matrix,
    modulus: u64,
    rows: usize,
    cols: usize,
    length: usize,
    coefficients: *const u64,
) -> Status {
    unsafe { answer(result, || from_dense(Field::new(modulus)?, rows, cols, length, coefficients)) }
}

/// As `zpx_matrix_from_dense`, over any field. Over GF(p^k) with k > 1, a coefficient of p^k or more is
/// refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_from_dense_over(
    result: *mut *mut Matrix,
    field: *const FiniteField,
    rows: usize,
    cols: usize,
    length: usize,
    coefficients: *const u64,
) -> Status {
    unsafe { answer(result, || from_dense(field_at(field)?, rows, cols, length, coefficients)) }
}

/// Imports a matrix whose entry k, counted row by row, has the `lengths[k]` coefficients at `entries[k]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_from_entries(
    result: *mut *mut Matrix,
    modulus: u64,
    rows: usize,
    cols: usize,
    lengths: *const usize,
    entries: *const *const u64,
) -> Status {
    unsafe { answer(result, || from_entries(Field::new(modulus)?, rows, cols, lengths, entries)) }
}

/// As `zpx_matrix_from_entries`, with coefficients as `zpx_matrix_from_dense_over` takes them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_from_entries_over(
    result: *mut *mut Matrix,
    field: *const FiniteField,
    rows: usize,
    cols: usize,
    lengths: *const usize,
    entries: *const *const u64,
) -> Status {
    unsafe { answer(result, || from_entries(field_at(field)?, rows, cols, lengths, entries)) }
}

/// Reads a matrix in any form that the zpx command reads, such as "[[x^2 + 1, 3], [0, x]]". The
/// `modulus` may be 0 if the text states one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_parse(
    result: *mut *mut Matrix,
    modulus: u64,
    source: *const c_char,
) -> Status {
    unsafe { zpx_matrix_parse_from(result, modulus, source, std::ptr::null()) }
}

/// As `zpx_matrix_parse`, by the rules of the `system` that wrote the text, such as "singular". If
/// that is null, it is detected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_parse_from(
    result: *mut *mut Matrix,
    modulus: u64,
    source: *const c_char,
    system: *const c_char,
) -> Status {
    unsafe {
        answer(result, || {
            let field = (modulus != 0).then(|| Field::new(modulus)).transpose()?;
            parse(field, source, system)
        })
    }
}

/// As `zpx_matrix_parse_from`, over any field, as in "[[(a^2 + 1)*x + a]]". The `field` may be null if the
/// text states one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_parse_over(
    result: *mut *mut Matrix,
    field: *const FiniteField,
    source: *const c_char,
    system: *const c_char,
) -> Status {
    unsafe { answer(result, || parse(field_at(field).ok(), source, system)) }
}

/// Makes a matrix whose entries have `length` random coefficients, the same for the same `seed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_random(
    result: *mut *mut Matrix,
    modulus: u64,
    rows: usize,
    cols: usize,
    length: usize,
    seed: u64,
) -> Status {
    unsafe {
        answer(result, || Ok(PolyMatrix::random(Field::new(modulus)?, rows, cols, length, seed)?))
    }
}

/// As `zpx_matrix_random`, over any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_random_over(
    result: *mut *mut Matrix,
    field: *const FiniteField,
    rows: usize,
    cols: usize,
    length: usize,
    seed: u64,
) -> Status {
    unsafe {
        answer(result, || Ok(PolyMatrix::random(field_at(field)?, rows, cols, length, seed)?))
    }
}
