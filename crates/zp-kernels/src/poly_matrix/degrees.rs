//! Shifted degrees, pivots and leading matrices.

use std::ops::Add;

use crate::error::{Result, check_length};
use crate::matrix::Matrix;
use crate::runtime::context::Context;
use crate::runtime::memory::collect;
use crate::selection::with_element;
use crate::side::Side;
use crate::simd::dispatch;
use crate::storage::{Element, Span};
use crate::storage::view::positions;
use super::PolyMatrix;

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
        let Some(shift) = shift else {
            return self.highest(side, i64::MIN, &vec![0; side.pick((self.cols, self.rows))]);
        };
        check_length("the shift", side.pick((self.cols, self.rows)), shift.len())?;
        if fits_words(shift) {
            self.highest(side, i64::MIN, shift)
        } else {
            self.highest(side, i128::MIN, shift)
        }
    }

    /// The same in integers of type `T`, of which `none` is below any sum.
    fn highest<T: Copy + Ord + Add<Output = T> + From<i64> + Into<i128>>(
        &self,
        side: Side,
        none: T,
        shift: &[i64],
    ) -> Result<Vec<Option<i128>>> {
        let mut levels: Vec<T> = collect(side.pick(self.shape()), std::iter::repeat(none))?;
        let level = |span: &Span, shift: T| {
            std::hint::select_unpredictable(
                span.len == 0,
                none,
                T::from(span.len as i64 - 1) + shift,
            )
        };
        dispatch!(Context::shared().backend, |_s| for (i, row) in
            self.spans.chunks_exact(self.cols.max(1)).enumerate()
        {
            if side == Side::Rows {
                levels[i] = row
                    .iter()
                    .zip(shift)
                    .map(|(span, &shift)| level(span, shift.into()))
                    .fold(none, T::max);
            } else {
                let shift = shift[i].into();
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
        if side == Side::Rows && shift.is_none_or(fits_words) {
            let (zeros, end) = (vec![0; self.cols], |level: &Option<i128>| {
                level.map_or(0, |level| level as i64 + 1)
            });
            let (shift, ends) =
                (shift.unwrap_or(&zeros), collect(self.rows, degrees.iter().map(end))?);
            // No entry goes past the level of its row.
            return self
                .constants(|i, j, _| (ends[i].wrapping_sub(shift[j]) as usize).wrapping_sub(1));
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

/// Whether sums and differences of shifted degrees fit in a word. No length reaches 2⁶¹.
fn fits_words(shift: &[i64]) -> bool {
    shift.iter().all(|weight| weight.unsigned_abs() < 1 << 61)
}

fn shift_at(shift: Option<&[i64]>, index: usize) -> i128 {
    shift.map_or(0, |shift| shift[index].into())
}
