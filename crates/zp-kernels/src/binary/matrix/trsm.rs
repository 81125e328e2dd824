//! Triangular solves in place, by halving the triangle down to one word.

use super::gemm;
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::seam::Update;
use crate::seam::factors::{Triangle, Triangular};
use crate::side::Side;
use crate::storage::Bit;
use crate::storage::bits::{low_bits, ones};
use crate::storage::view::{MatMut, MatRef};

/// Replaces B by B·T⁻¹ (`Side::Rows`) or by T⁻¹·B (`Side::Columns`). The diagonal is not read.
pub(crate) fn solve(
    exec: Exec<'_>,
    system: Triangular<'_, u64>,
    side: Side,
    b: MatMut<'_, u64>,
) -> Result<()> {
    let n = system.entries.rows();
    if b.rows() == 0 || b.cols() == 0 {
        return Ok(());
    }
    if n <= 64 {
        return multiply_by_inverse(exec, system, side, b);
    }
    let words = n.div_ceil(64) / 2;
    let (head, tail) =
        if side == Side::Rows { b.split_cols(words) } else { b.split_rows(64 * words) };
    let mut halves = [(0..64 * words, head), (64 * words..n, tail)];
    if !system.runs_forward(side) {
        halves.reverse();
    }
    let [(first, mut solved), (second, mut rest)] = halves;
    solve(exec, system.diagonal_block::<Bit>(first.clone()), side, solved.reborrow())?;
    let block = |rows, cols: std::ops::Range<usize>| {
        system.entries.part(rows, cols.start / 64..cols.end.div_ceil(64))
    };
    // What lies after the last column of T reaches the padding of B, which the last base case clears.
    let (left, right) = match side {
        Side::Rows => (solved.as_ref(), block(first, second.clone())),
        Side::Columns => (block(second.clone(), first), solved.as_ref()),
    };
    gemm::multiply(exec, Update::Sub, rest.reborrow(), left, right)?;
    solve(exec, system.diagonal_block::<Bit>(second), side, rest)
}

/// Base case: a product by T⁻¹, whose rows are single words.
fn multiply_by_inverse(
    exec: Exec<'_>,
    system: Triangular<'_, u64>,
    side: Side,
    mut b: MatMut<'_, u64>,
) -> Result<()> {
    let (n, mut inverse) = (system.entries.rows(), [0u64; 64]);
    for step in 0..n {
        let (i, known) = match system.triangle {
            Triangle::Lower => (step, low_bits(step)),
            Triangle::Upper => (n - 1 - step, low_bits(n) & !low_bits(n - step)),
        };
        inverse[i] = ones(system.entries.row(i)[0] & known).fold(1 << i, |row, j| row ^ inverse[j]);
    }
    // T⁻¹ − I times a copy is added, which spares clearing B.
    (0..n).for_each(|i| inverse[i] ^= 1 << i);
    let mut space = exec.scratch(b.rows() * b.cols() * size_of::<u64>())?;
    let mut copy = MatMut::new(space.get_mut(), b.rows(), b.cols());
    if side == Side::Rows {
        (0..b.rows()).for_each(|i| b.row(i)[0] &= low_bits(n));
    }
    copy.copy_from(b.as_ref());
    let (inverse, copy) = (MatRef::new(&inverse, n, 1), copy.as_ref());
    let (left, right) = if side == Side::Rows { (copy, inverse) } else { (inverse, copy) };
    gemm::multiply(exec, Update::Add, b, left, right)
}
