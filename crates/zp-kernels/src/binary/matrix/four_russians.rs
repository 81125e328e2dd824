//! The method of the four Russians (Arlazarov, Dinic, Kronrod and Faradžev 1970): all sums of a few
//! rows of B are tabulated, and bits of A pick among them.

use crate::storage::bits::low_bits;
use crate::storage::view::{MatMut, MatRef, ranges};

/// The 16 sums of four rows, in a strip of `N` words. With larger tables, those for one word of A
/// would not fit the L1 cache together.
type Sums<const N: usize> = [[u64; N]; 16];

/// The widest strip, which is a cache line.
const WIDEST: usize = 8;
pub(super) const TABLE_BYTES: usize = 16 * size_of::<Sums<WIDEST>>();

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
    let tables: &mut [Sums<N>; 16] =
        bytemuck::from_bytes_mut(bytemuck::cast_slice_mut(&mut space[..256 * N]));
    let mask: [u64; N] = std::array::from_fn(|index| if index < skipped { 0 } else { u64::MAX });
    for (word, rows) in ranges(b.rows(), 64).enumerate() {
        let (b, used) = (b.row_range(rows.clone()), low_bits(rows.len()));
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
        let groups = rows.len().div_ceil(16);
        tables[rows.len().div_ceil(4)..4 * groups].iter_mut().for_each(|table| table[0] = [0; N]);
        for i in 0..a.rows() {
            let mut picks = a.row(i)[word] & used;
            if picks == 0 {
                continue;
            }
            let row: &mut [u64; N] = c.row(i).first_chunk_mut().expect("the strip has N words");
            let mut total = *row;
            for tables in tables.as_chunks::<4>().0.iter().take(groups) {
                let pick = |table: usize| &tables[table][(picks >> (4 * table) & 15) as usize];
                total = sum(total, &sum(sum(*pick(0), pick(1)), &sum(*pick(2), pick(3))));
                picks >>= 16;
            }
            *row = total;
        }
    }
}
