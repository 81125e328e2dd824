//! Import and export modulo 2, eight coefficients to a byte.

use zp_algos::{BitOrder, PolyMatrix};

use crate::boundary::{
    Flags, Outcome, Status, ZPX_LOW_BIT_FIRST, check_list, guard, invalid, list,
};
use crate::matrix::{Matrix, matrix};
use crate::outputs::answer;

fn bit_order(flags: u32) -> Outcome<BitOrder> {
    let is_little = Flags::new(flags, ZPX_LOW_BIT_FIRST)?.has(ZPX_LOW_BIT_FIRST);
    Ok(if is_little { BitOrder::Little } else { BitOrder::Big })
}

/// Imports a matrix modulo 2 whose entries, row by row, each have `length` coefficients in
/// (`length` + 7) / 8 bytes, from the constant term up. The first of a byte is its highest bit, as with
/// NumPy's `packbits`. Bits after the end of an entry must be zero. Flags: `ZPX_LOW_BIT_FIRST`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_from_packed(
    result: *mut *mut Matrix,
    rows: usize,
    cols: usize,
    length: usize,
    bytes: *const u8,
    flags: u32,
) -> Status {
    unsafe {
        answer(result, || {
            let size = rows.saturating_mul(cols).saturating_mul(length.div_ceil(8));
            let bytes = list(bytes, size, "the list of bytes")?;
            Ok(PolyMatrix::from_packed(rows, cols, length, bytes, bit_order(flags)?)?)
        })
    }
}

/// Exports `length` coefficients per entry, as `zpx_matrix_from_packed` takes them. Fails if an entry is
/// longer, or the field is not GF(2). Flags: `ZPX_LOW_BIT_FIRST`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_to_packed(
    bytes: *mut u8,
    length: usize,
    a: *const Matrix,
    flags: u32,
) -> Status {
    guard(|| unsafe {
        let a = matrix(a)?;
        check_list(
            bytes,
            a.entries().len().saturating_mul(length.div_ceil(8)),
            "the list of bytes",
        )?;
        if a.degree().is_some_and(|degree| degree >= length) {
            return Err(invalid(format!("an entry has more than {length} coefficients")));
        }
        let packed = a.to_packed(length, bit_order(flags)?)?;
        packed.into_iter().enumerate().for_each(|(index, byte)| bytes.add(index).write(byte));
        Ok(())
    })
}
