//! The method of the four Russians (Arlazarov, Dinic, Kronrod and Faradžev 1970): all sums of a few
//! rows of B are tabulated, and bits of A pick among them.

use crate::storage::bits::low_bits;
use crate::storage::view::{MatMut, MatRef, ranges};

/// The widest strip of B, which is a cache line. Each table has the 16 sums of four rows; with more
/// rows, the tables for one word of A would not fit the L1 cache together.
const WIDEST: usize = 8;

/// With room for any byte as an offset into the last table, which spares a test.
const TABLE_WORDS: usize = 256 * WIDEST + 256;
pub(super) const TABLE_BYTES: usize = 8 * TABLE_WORDS;

const LOW_NIBBLES: u64 = u64::MAX / 0xff * 0xf;

/// Adds A·B to C.
#[inline(always)]
pub(super) fn add_product(
    space: &mut [u64],
    mut c: MatMut<'_, u64>,
    a: MatRef<'_, u64>,
    b: MatRef<'_, u64>,
) {
    let cols = c.cols();
    let mut done = 0;
    while done < cols {
        let width = (cols - done).next_power_of_two().min(1 << cols.ilog2()).min(WIDEST);
        // The last strip may overlap the one before.
        let strip = done.min(cols - width)..cols.min(done + width);
        let (skipped, c, b) =
            (done - strip.start, c.part(0..a.rows(), strip.clone()), b.col_range(strip));
        match width {
            1 => add_strip::<1>(space, skipped, c, a, b),
            2 => add_strip::<2>(space, skipped, c, a, b),
            4 => add_strip::<4>(space, skipped, c, a, b),
            _ => add_strip::<WIDEST>(space, skipped, c, a, b),
        }
        done += width;
    }
}

#[inline(always)]
fn sum<const N: usize>(mut a: [u64; N], b: &[u64; N]) -> [u64; N] {
    for index in 0..N {
        a[index] ^= b[index];
    }
    a
}

/// The first `skipped` words of C stay as they are.
#[inline(always)]
fn add_strip<const N: usize>(
    space: &mut [u64],
    skipped: usize,
    mut c: MatMut<'_, u64>,
    a: MatRef<'_, u64>,
    b: MatRef<'_, u64>,
) {
    let space: &mut [u64; TABLE_WORDS] = space.first_chunk_mut().expect("the tables have room");
    let mask: [u64; N] = std::array::from_fn(|index| if index < skipped { 0 } else { u64::MAX });
    for (word, rows) in ranges(b.rows(), 64).enumerate() {
        let (b, used) = (b.row_range(rows.clone()), low_bits(rows.len()));
        let tables = space.as_chunks_mut::<N>().0.as_chunks_mut::<16>().0;
        for (table, four) in tables.iter_mut().zip(ranges(rows.len(), 4)) {
            let mut terms = [[0; N]; 4];
            for (term, l) in terms.iter_mut().zip(four) {
                let row = &b.row(l)[..N];
                *term = std::array::from_fn(|index| row[index] & mask[index]);
            }
            let low = [[0; N], terms[0], terms[1], sum(terms[0], &terms[1])];
            let high = [[0; N], terms[2], terms[3], sum(terms[2], &terms[3])];
            for index in 0..16 {
                table[index] = sum(low[index % 4], &high[index / 4]);
            }
        }
        // Bits that pick no row pick the zero of a table.
        let count = rows.len().next_multiple_of(16) / 4;
        tables[rows.len().div_ceil(4)..count].iter_mut().for_each(|table| table[0] = [0; N]);
        match count {
            4 => add_picked::<N, 4>(space, c.reborrow(), a.col_range(word..word + 1), used),
            8 => add_picked::<N, 8>(space, c.reborrow(), a.col_range(word..word + 1), used),
            12 => add_picked::<N, 12>(space, c.reborrow(), a.col_range(word..word + 1), used),
            _ => add_picked::<N, 16>(space, c.reborrow(), a.col_range(word..word + 1), used),
        }
    }
}

/// Adds to each row of C the sums that the `used` bits of its word of A pick from `COUNT` tables.
#[inline(always)]
fn add_picked<const N: usize, const COUNT: usize>(
    tables: &[u64; TABLE_WORDS],
    mut c: MatMut<'_, u64>,
    a: MatRef<'_, u64>,
    used: u64,
) {
    assert!(c.cols() == N && c.rows() == a.rows());
    for i in 0..a.rows() {
        let picks = a.row(i)[0] & used;
        if picks == 0 {
            continue;
        }
        // Each byte is the offset of a sum within its table.
        let offsets =
            [picks & LOW_NIBBLES, picks >> 4 & LOW_NIBBLES].map(|nibbles| nibbles * N as u64);
        let row: &mut [u64; N] = c.row(i).first_chunk_mut().expect("the strip has N words");
        let mut totals = [*row, [0; N]];
        for table in 0..COUNT {
            let start = 16 * N * table + usize::from((offsets[table % 2] >> (table / 2 * 8)) as u8);
            totals[table % 2] =
                sum(totals[table % 2], tables[start..].first_chunk().expect("it has room"));
        }
        *row = sum(totals[0], &totals[1]);
    }
}
