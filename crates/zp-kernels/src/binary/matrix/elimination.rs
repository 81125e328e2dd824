//! Recursive Gaussian elimination on packed rows (Ibarra, Moran and Hui 1982).
//!
//! Moving a column is dear, so the columns stay where they are until the end, and L has words of its own.

use std::ops::Range;

use super::{gemm, trsm};
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::runtime::memory::collect;
use crate::seam::Update;
use crate::seam::factors::{Elimination, Triangle, Triangular};
use crate::side::Side;
use crate::simd::dispatch;
use crate::storage::bits::{self, add_words, ones};
use crate::storage::view::{MatMut, MatRef, ranges};
use crate::storage::{Bit, Element, Run, squares};

/// Rows whose columns are put in order together.
const PERMUTED_ROWS: usize = 256;

/// Factors the m×n matrix in `words`, as [`Elimination`] describes.
pub(crate) fn run(
    exec: Exec<'_>,
    words: &mut [u64],
    (m, n): (usize, usize),
) -> Result<Elimination> {
    let (mut state, stride) = (Elimination::default(), n.div_ceil(64));
    state.start(m, n)?;
    let (mut lower, places) = (exec.zeroed(m * stride)?, collect(n, 0..n)?);
    let mut sweep =
        Sweep { exec, upper: words, lower: &mut lower, stride, state, places, first_free: 0 };
    let rank = sweep.factor(0..m)?;
    let state = sweep.state;
    let mut space = exec.scratch(n * rank.min(PERMUTED_ROWS).div_ceil(64) * size_of::<u64>())?;
    for (rows, mut upper) in MatMut::new(words, rank, stride).row_bands(PERMUTED_ROWS) {
        let mut columns = MatMut::new(space.get_mut(), n, rows.len().div_ceil(64));
        transpose_columns(exec, columns.reborrow(), upper.as_ref(), &state.cols)?;
        Bit::transpose_matrix(exec.backend(), upper.reborrow(), columns.as_ref());
    }
    add_words(words, &lower);
    Ok(state)
}

struct Sweep<'a> {
    exec: Exec<'a>,
    upper: &'a mut [u64],
    lower: &'a mut [u64],
    stride: usize,
    state: Elimination,
    /// The inverse of the permutation `state.cols`.
    places: Vec<usize>,
    /// All columns before this one have a pivot.
    first_free: usize,
}

impl Sweep<'_> {
    /// Factors `rows`, which are already reduced by all earlier pivots, and returns their rank.
    fn factor(&mut self, rows: Range<usize>) -> Result<usize> {
        let first = self.state.rank();
        if first == self.places.len() {
            return Ok(0);
        }
        if rows.len() <= (2 * self.exec.tuning().lsp_base).min(64) {
            return Ok(dispatch!(self.exec.backend(), |_s| self.factor_row_by_row(rows)));
        }
        let half = rows.len() / 2;
        let middle = rows.start + if half > 32 { half.next_multiple_of(64) } else { half };
        let top_rank = self.factor(rows.start..middle)?;
        if top_rank > 0 {
            self.reduce(middle..rows.end, rows.start..rows.start + top_rank)?;
        }
        let bottom_rank = self.factor(middle..rows.end)?;
        self.raise(middle..middle + bottom_rank, rows.start + top_rank);
        Ok(top_rank + bottom_rank)
    }

    /// Clears, in the `targets`, the columns of the latest pivots, which are in the rows `sources`.
    fn reduce(&mut self, targets: Range<usize>, sources: Range<usize>) -> Result<()> {
        let (exec, stride, rank) = (self.exec, self.stride, sources.len());
        let (first, words) = (self.state.rank() - rank, rank.div_ceil(64));
        let pivots = &self.state.cols[first..first + rank];
        let (above, mut bottom) =
            MatMut::new(self.upper, targets.end, stride).split_rows(targets.start);
        let top = above.as_ref().row_range(sources);
        // The system is solved in transposed form, whose rows are long.
        let height = targets.len().div_ceil(64);
        let mut space =
            exec.scratch((rank * (words + height) + targets.len() * words) * size_of::<u64>())?;
        let (triangle, space) = space.get_mut().split_at_mut(rank * words);
        let (columns, multipliers) = space.split_at_mut(rank * height);
        let (mut triangle, mut columns) =
            (MatMut::new(triangle, rank, words), MatMut::new(columns, rank, height));
        transpose_columns(exec, triangle.reborrow(), top, pivots)?;
        transpose_columns(exec, columns.reborrow(), bottom.as_ref(), pivots)?;
        let system =
            Triangular { entries: triangle.as_ref(), triangle: Triangle::Lower, inverses: None };
        trsm::solve(exec, system, Side::Columns, columns.reborrow())?;
        let mut multipliers = MatMut::new(multipliers, targets.len(), words);
        Bit::transpose_matrix(exec.backend(), multipliers.reborrow(), columns.as_ref());
        // A row is zero before its pivot, and words with nothing but pivots become zero.
        let start = pivots.iter().fold(usize::MAX, |least, &col| least.min(col)) / 64;
        let live = start.max(self.first_free / 64);
        bottom.part(0..targets.len(), start..live).fill(0);
        let rest = bottom.split_cols(live).1;
        gemm::multiply(exec, Update::Sub, rest, multipliers.as_ref(), top.col_range(live..stride))?;
        for (i, row) in targets.enumerate() {
            bits::add(&mut self.lower[row * stride..], first, Run::first(multipliers.row(i), rank));
        }
        Ok(())
    }

    /// For at most 64 rows.
    #[inline(always)]
    fn factor_row_by_row(&mut self, rows: Range<usize>) -> usize {
        let (stride, first) = (self.stride, self.state.rank());
        for i in rows.clone() {
            let (row, below) = self.upper[i * stride..rows.end * stride].split_at_mut(stride);
            let Some(word) = (self.first_free / 64..stride).find(|&word| row[word] != 0) else {
                continue;
            };
            let (pivot, rank) =
                (64 * word + row[word].trailing_zeros() as usize, self.state.rank());
            let (lower, marks) =
                (&mut self.lower[(i + 1) * stride..rows.end * stride], [pivot, rank]);
            match stride {
                1 => clear_in_short_rows::<1>(below, lower, row, marks),
                2 => clear_in_short_rows::<2>(below, lower, row, marks),
                _ => clear_in_long_rows(below, lower, row, marks),
            }
            self.take_pivot(pivot);
            self.raise(i..i + 1, rows.start + rank - first);
        }
        self.state.rank() - first
    }

    fn take_pivot(&mut self, col: usize) {
        let rank = self.state.rank();
        let displaced = self.state.cols[rank];
        self.state.cols.swap(rank, self.places[col]);
        self.places.swap(col, displaced);
        self.state.inverses.push(1);
        while self.places.get(self.first_free).is_some_and(|&place| place <= rank) {
            self.first_free += 1;
        }
    }

    /// Moves `rows` up to start at `target`, past dependent rows.
    fn raise(&mut self, rows: Range<usize>, target: usize) {
        if target < rows.start {
            for words in [&mut *self.upper, self.lower] {
                words[target * self.stride..rows.end * self.stride]
                    .rotate_right(rows.len() * self.stride);
            }
            self.state.rows[target..rows.end].rotate_right(rows.len());
        }
    }
}

/// Adds the `source` to those of at most 64 `rows` that have the bit `pivot`, and gives their rows of L
/// the bit `rank`.
#[inline(always)]
fn clear_in_long_rows(
    rows: &mut [u64],
    lower: &mut [u64],
    source: &[u64],
    [pivot, rank]: [usize; 2],
) {
    let stride = source.len();
    let has_pivot = |(j, row): (usize, &[u64])| Bit::read(row, pivot) << j;
    // Words before the pivot are zero, and let the sums take whole vectors.
    let start = stride.saturating_sub((stride - pivot / 64).next_multiple_of(4));
    let (from, from_rest) = source[start..].as_chunks::<4>();
    for j in ones(rows.chunks_exact(stride).enumerate().map(has_pivot).sum()) {
        let (to, rest) = rows[j * stride..][start..stride].as_chunks_mut::<4>();
        for (to, from) in to.iter_mut().zip(from) {
            *to = std::array::from_fn(|index| to[index] ^ from[index]);
        }
        add_words(rest, from_rest);
        lower[j * stride + rank / 64] |= 1 << (rank % 64);
    }
}

/// The same for rows of `N` words, which are cheaper to mask than to pick.
#[inline(always)]
fn clear_in_short_rows<const N: usize>(
    rows: &mut [u64],
    lower: &mut [u64],
    source: &[u64],
    [pivot, rank]: [usize; 2],
) {
    let unit = |bit: usize| -> [u64; N] {
        std::array::from_fn(|word| u64::from(word == bit / 64) << (bit % 64))
    };
    let (pivot, mark, source) = (unit(pivot), unit(rank), &source[..N]);
    for (row, lower) in rows.as_chunks_mut::<N>().0.iter_mut().zip(lower.as_chunks_mut::<N>().0) {
        let has_pivot = (0..N).fold(0, |bits, word| bits | row[word] & pivot[word]) != 0;
        let mask = u64::from(has_pivot).wrapping_neg();
        for word in 0..N {
            (row[word], lower[word]) =
                (row[word] ^ source[word] & mask, lower[word] | mark[word] & mask);
        }
    }
}

/// Sets row j of `to` to column `cols[j]` of `from`.
fn transpose_columns(
    exec: Exec<'_>,
    mut to: MatMut<'_, u64>,
    from: MatRef<'_, u64>,
    cols: &[usize],
) -> Result<()> {
    let (mut is_read, mut space) =
        (vec![false; from.cols()], exec.scratch(64 * from.cols() * size_of::<u64>())?);
    cols.iter().for_each(|col| is_read[col / 64] = true);
    let columns = space.get_mut::<u64>();
    for (band, rows) in ranges(from.rows(), 64).enumerate() {
        for (word, square) in columns.as_chunks_mut().0.iter_mut().enumerate() {
            if is_read[word] {
                squares::transpose_column(
                    exec.backend(),
                    square,
                    from.part(rows.clone(), word..word + 1),
                );
            }
        }
        to.set_column(band, cols.iter().map(|&col| columns[col]));
    }
    Ok(())
}
