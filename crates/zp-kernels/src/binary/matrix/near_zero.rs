//! Elimination modulo x¹⁶, which shows the rank of a small polynomial matrix where no point does.

use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::simd::dispatch;
use crate::storage::bits::{load, ones};
use crate::storage::{Bit, Operand};

/// Beyond this many columns the four Russians are faster.
pub(crate) const MOST_COLUMNS: usize = 256;

/// The terms that a lane holds.
pub(crate) const MOST_TERMS: usize = u16::BITS as usize;

/// The lowest terms of a row, and once more its constant terms, side by side.
#[derive(Clone, Copy)]
struct Row<const WORDS: usize, const COLS: usize> {
    entries: [u16; COLS],
    constants: [u64; WORDS],
}

impl<const WORDS: usize, const COLS: usize> Row<WORDS, COLS> {
    #[inline(always)]
    fn new(entries: [u16; COLS]) -> Self {
        let mut constants = [0; WORDS];
        for (index, eight) in entries.as_chunks::<8>().0.iter().enumerate() {
            // The product moves the bit of byte k to place 56 + k, and none of its terms meet.
            let bytes = u64::from_le_bytes(eight.map(|entry| entry as u8 & 1));
            constants[index / 8] |=
                bytes.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (index % 8 * 8);
        }
        Row { entries, constants }
    }
}

/// The number of invariant factors that x^`order` does not divide, in O(m·n²) operations.
pub(crate) fn rank(exec: Exec<'_>, a: &Operand<'_, Bit>, order: usize) -> Result<usize> {
    assert!(order <= MOST_TERMS);
    dispatch!(exec.backend(), |_s| match a.cols {
        ..=32 => eliminate::<1, 32>(exec, a, order),
        33..=64 => eliminate::<1, 64>(exec, a, order),
        65..=128 => eliminate::<2, 128>(exec, a, order),
        _ => eliminate::<4, MOST_COLUMNS>(exec, a, order),
    })
}

/// A row whose constant terms depend on those of others loses them, and comes back divided by x in the
/// next round. So after k rounds, the lowest 16 − k terms of all rows are still exact.
#[inline(always)]
fn eliminate<const WORDS: usize, const COLS: usize>(
    exec: Exec<'_>,
    a: &Operand<'_, Bit>,
    order: usize,
) -> Result<usize> {
    let mut entries = exec.zeroed::<[u16; COLS]>(a.rows)?;
    for (row, spans) in entries.iter_mut().zip(a.spans.chunks(a.cols.max(1))) {
        for (to, &span) in row.iter_mut().zip(spans).filter(|(_, span)| span.len > 0) {
            *to = load(a.words, span.start, span.len.min(MOST_TERMS)) as u16;
        }
    }
    // For each column that has a pivot, its row and the constant terms of that.
    let (mut owners, mut taken) = ([(0, [0; WORDS]); COLS], [0; WORDS]);
    let mut open = Vec::from_iter(0..a.rows);
    for _ in 0..order {
        let mut kept = 0;
        for place in 0..open.len() {
            let (i, mut row) = (open[place], Row::<WORDS, COLS>::new(entries[open[place]]));
            // A pivot is the first constant term of its row, so it leaves earlier columns as they are.
            for word in 0..WORDS {
                while let Some(bit) = ones(row.constants[word] & taken[word]).next() {
                    let (source, constants) = &owners[64 * word + bit];
                    let source = &entries[*source];
                    (0..COLS).for_each(|j| row.entries[j] ^= source[j]);
                    (word..WORDS).for_each(|word| row.constants[word] ^= constants[word]);
                }
            }
            match (0..WORDS).find_map(|word| Some(64 * word + ones(row.constants[word]).next()?)) {
                Some(col) => {
                    (owners[col], entries[i]) = ((i, row.constants), row.entries);
                    taken[col / 64] |= 1 << (col % 64);
                }
                None => {
                    (0..COLS).for_each(|j| entries[i][j] = row.entries[j] >> 1);
                    (open[kept], kept) = (i, kept + 1);
                }
            }
        }
        open.truncate(kept);
        if a.rows - kept == a.rows.min(a.cols) {
            break;
        }
    }
    Ok(a.rows - open.len())
}
