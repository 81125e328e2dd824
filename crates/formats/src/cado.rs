//! The sequence files of CADO-NFS's block Wiedemann programs.

use zp_kernels::internal::checks::{check_dimensions, check_length};
use zp_kernels::{BitOrder, Error, Matrix, PolyMatrix, Result};

/// The matrix Σ Sₖ·xᵏ over GF(2) of the terms in `bytes`, and their number.
///
/// The file has no header, so the shape of a term must be given. Terms follow each other row by row,
/// and each row fills whole little-endian words of 64 bits, with its first entry in the lowest bit.
///
/// ```
/// let bytes = [0b01u64, 0b11].map(u64::to_le_bytes);
/// let (sequence, terms) = zp_formats::read_cado_sequence(bytes.as_flattened(), 1, 2)?;
/// assert_eq!((sequence.to_string().as_str(), terms), ("[[x + 1, x]]", 2));
/// # Ok::<(), zp_kernels::Error>(())
/// ```
pub fn read_cado_sequence(bytes: &[u8], rows: usize, cols: usize) -> Result<(PolyMatrix, usize)> {
    check_dimensions(rows, cols)?;
    let (order, padded) = (BitOrder::Little, cols.next_multiple_of(64));
    let size = rows * padded / 8;
    let terms = bytes.len().checked_div(size).unwrap_or(0);
    if bytes.len() > terms * size {
        check_length("the last term, in bytes,", size, bytes.len() - terms * size)?;
    }
    let by_entry =
        Matrix::from_packed(terms, rows * padded, bytes, order)?.transpose().to_packed(order)?;
    let whole = PolyMatrix::from_packed(rows, padded, terms, &by_entry, order)?;
    if !whole.submatrix(0..rows, cols..padded)?.is_zero() {
        return Err(Error::StrayBits(cols));
    }
    Ok((whole.submatrix(0..rows, 0..cols)?, terms))
}
