//! Shifted degrees, pivots and leading matrices.

use std::ops::{Add, Range};

use super::PolyMatrix;
use crate::error::{Result, check_length};
use crate::matrix::Matrix;
use crate::runtime::context::Context;
use crate::runtime::memory::collect;
use crate::selection::with_element;
use crate::side::Side;
use crate::simd::dispatch;
use crate::storage::view::positions;
use crate::storage::{Element, Span};

/// The pivot of a nonzero row: its rightmost entry of largest degree plus shift. For a column it
/// is the lowest such entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pivot {
    /// Its position in the row or column.
    pub index: usize,
    /// Its degree.
    pub degree: usize,
    /// Its degree plus its shift, which is the shifted degree of the row or column.
    pub shifted_degree: i128,
}

impl PolyMatrix {
    /// The largest degree of an entry, or `None` for a zero matrix.
    pub fn degree(&self) -> Option<usize> {
        self.longest().checked_sub(1)
    }

    /// The pivot of each row or column, or `None` where that is zero.
    ///
    /// The `shift` has one integer per entry of a row or column; `None` means zeros.
    ///
    /// ```
    /// use zp_kernels::{Field, PolyMatrix, Side};
    ///
    /// let row = PolyMatrix::from_entries(Field::new(7)?, 1, 2, [&[0, 0, 1][..], &[5]])?;
    /// assert_eq!(row.pivots(Side::Rows, None)?[0].unwrap().index, 0);
    /// assert_eq!(row.pivots(Side::Rows, Some(&[0, 2]))?[0].unwrap().index, 1);
    /// # Ok::<(), zp_kernels::Error>(())
    /// ```
    pub fn pivots(&self, side: Side, shift: Option<&[i64]>) -> Result<Vec<Option<Pivot>>> {
        let degrees = self.degrees(side, shift)?;
        let pivot = |(line, level): (usize, &Option<i128>)| {
            let shifted_degree = (*level)?;
            (0..side.pick((self.cols, self.rows))).rev().find_map(|index| {
                let span = self.span(side.pick((line, index)), side.pick((index, line)));
                let degree = span.len.checked_sub(1)?;
                (degree as i128 + shift_at(shift, index) == shifted_degree).then_some(Pivot {
                    index,
                    degree,
                    shifted_degree,
                })
            })
        };
        collect(degrees.len(), degrees.iter().enumerate().map(pivot))
    }

    /// The shifted degree of each row or column, or `None` where that is zero.
    pub fn degrees(&self, side: Side, shift: Option<&[i64]>) -> Result<Vec<Option<i128>>> {
        let len = side.pick((self.cols, self.rows));
        shift.map_or(Ok(()), |shift| check_length("the shift", len, shift.len()))?;
        // Lanes of 32 bits have an instruction for the maximum.
        let is_short = self.longest() < 1 << 30 && is_below(shift, 1 << 30);
        let shifts = (0..len).map(|index| shift.map_or(0, |shift| shift[index]));
        if is_short {
            self.highest(side, i32::MIN, shifts, |value| value as i32)
        } else {
            self.highest(side, i128::MIN, shifts, i128::from)
        }
    }

    /// The same in integers of type `T`, which hold any sum and `none` below it.
    fn highest<T: Copy + Ord + Add<Output = T> + Into<i128>>(
        &self,
        side: Side,
        none: T,
        shift: impl ExactSizeIterator<Item = i64>,
        convert: impl Fn(i64) -> T,
    ) -> Result<Vec<Option<i128>>> {
        let mut levels: Vec<T> = collect(side.pick(self.shape()), std::iter::repeat(none))?;
        let shift = collect(shift.len(), shift.map(|shift| convert(shift) + convert(-1)))?;
        let level = |span: &Span, shift: T| {
            let len = convert(span.len as i64);
            std::hint::select_unpredictable(len == convert(0), none, len + shift)
        };
        dispatch!(Context::shared().backend, |_s| for (i, row) in
            self.spans.chunks_exact(self.cols.max(1)).enumerate()
        {
            if side == Side::Rows {
                levels[i] = row
                    .iter()
                    .zip(&shift)
                    .map(|(span, &shift)| level(span, shift))
                    .fold(none, T::max);
            } else {
                let shift = shift[i];
                levels
                    .iter_mut()
                    .zip(row)
                    .for_each(|(best, span)| *best = level(span, shift).max(*best));
            }
        });
        collect(levels.len(), levels.iter().map(|&level| (level != none).then(|| level.into())))
    }

    /// The coefficients that reach the shifted degree of their row or column.
    pub fn leading_matrix(&self, side: Side, shift: Option<&[i64]>) -> Result<Matrix> {
        let degrees = self.degrees(side, shift)?;
        // No length reaches 2⁶¹ either, so sums and differences of shifted degrees then fit in a word.
        if is_below(shift, 1 << 61) {
            let zeros = vec![0; side.pick((self.cols, self.rows))];
            let end = |level: &Option<i128>| level.map_or(0, |level| level as i64 + 1);
            let (shift, ends) =
                (shift.unwrap_or(&zeros), collect(degrees.len(), degrees.iter().map(end))?);
            // No entry goes past the level of its line.
            let top = |end: i64, shift: i64| (end.wrapping_sub(shift) as usize).wrapping_sub(1);
            return match side {
                Side::Rows => self.constants(|i, j, _| top(ends[i], shift[j])),
                Side::Columns => self.constants(|i, j, _| top(ends[j], shift[i])),
            };
        }
        self.constants(|i, j, len| {
            let level = len as i128 - 1 + shift_at(shift, side.pick((j, i)));
            // An entry below the level gives the zero after its end.
            len.wrapping_sub(usize::from(degrees[side.pick((i, j))] == Some(level)))
        })
    }

    /// The largest power of x that divides each row or column, or `None` where that is zero.
    pub fn valuations(&self, side: Side) -> Result<Vec<Option<usize>>> {
        let mut valuations: Vec<Option<usize>> =
            collect(side.pick(self.shape()), std::iter::repeat(None))?;
        with_element!(self.field, |E| {
            let a = self.operand::<E>();
            for (position, span) in positions(self.rows, self.cols).zip(&self.spans[..]) {
                let least = &mut valuations[side.pick(position)];
                *least = E::valuation(a.run(span.cut(0..least.unwrap_or(usize::MAX)))).or(*least);
            }
        });
        Ok(valuations)
    }
}

/// The lengths of the entries in row `i`.
///
/// # Panics
///
/// Unless A has that row.
#[inline]
pub fn row_lengths(
    a: &PolyMatrix,
    i: usize,
) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
    a.spans[i * a.cols..][..a.cols].iter().map(|span| span.len)
}

/// The zeros with which row `i` starts in some `cols`, or ends if `is_reversed`.
///
/// # Panics
///
/// Unless A has that row and those columns.
pub fn outer_zeros(a: &PolyMatrix, i: usize, cols: Range<usize>, is_reversed: bool) -> usize {
    let spans = &a.spans[i * a.cols..][..a.cols][cols];
    // Eight at a time spare most branches.
    let are_zero = |spans: &&[Span]| spans.iter().fold(0, |any, span| any | span.len) == 0;
    let is_zero = |span: &&Span| span.len == 0;
    if is_reversed {
        let whole = 8 * spans.rchunks_exact(8).take_while(are_zero).count();
        whole + spans[..spans.len() - whole].iter().rev().take_while(is_zero).count()
    } else {
        let whole = 8 * spans.chunks_exact(8).take_while(are_zero).count();
        whole + spans[whole..].iter().take_while(is_zero).count()
    }
}

fn is_below(shift: Option<&[i64]>, bound: u64) -> bool {
    shift.into_iter().flatten().all(|weight| weight.unsigned_abs() < bound)
}

fn shift_at(shift: Option<&[i64]>, index: usize) -> i128 {
    shift.map_or(0, |shift| shift[index].into())
}
