//! The sequence files of CADO-NFS's block Wiedemann programs.

use zp_kernels::internal::checks::{check_dimensions, check_length};
use zp_kernels::internal::control::Control;
use zp_kernels::{BitOrder, Context, Error, Matrix, PolyMatrix, Result};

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
    // However few the terms, transposing gives each column a word.
    Context::shared().check_memory((rows * padded).saturating_mul(8 * terms.div_ceil(64)))?;
    let mut by_entry =
        Matrix::from_packed(terms, rows * padded, bytes, order)?.transpose().to_packed(order)?;
    let [kept, whole] = [cols, padded].map(|cols| cols * terms.div_ceil(8));
    for i in 0..rows {
        if by_entry[i * whole..][kept..whole].iter().any(|&byte| byte != 0) {
            return Err(Error::StrayBits(cols));
        }
        by_entry.copy_within(i * whole..i * whole + kept, i * kept);
    }
    Ok((PolyMatrix::from_packed(rows, cols, terms, &by_entry[..rows * kept], order)?, terms))
}
