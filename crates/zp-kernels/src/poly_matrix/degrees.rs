//! Shifted degrees, pivots and leading matrices.

use super::PolyMatrix;
use super::storage::Span;
use crate::error::check_length;
use crate::matrix::positions;
use crate::runtime::memory::collect;
use crate::{Matrix, Result, Side};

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
        self.spans.iter().map(|span| span.len).max()?.checked_sub(1)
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
        if let Some(shift) = shift {
            check_length("the shift", side.pick((self.cols, self.rows)), shift.len())?;
        }
        let mut pivots: Vec<Option<Pivot>> =
            collect(side.pick(self.shape()), std::iter::repeat(None))?;
        let pivot = |index: usize, span: &Span| {
            let degree = span.len.checked_sub(1)?;
            Some(Pivot { index, degree, shifted_degree: degree as i128 + shift_at(shift, index) })
        };
        let raise = |best: &mut Option<Pivot>, next: Option<Pivot>| {
            if next.is_some_and(|next| {
                best.is_none_or(|best| next.shifted_degree >= best.shifted_degree)
            }) {
                *best = next;
            }
        };
        for (i, row) in self.spans.chunks_exact(self.cols.max(1)).enumerate() {
            if side == Side::Rows {
                let mut best = None;
                row.iter().enumerate().for_each(|(j, span)| raise(&mut best, pivot(j, span)));
                pivots[i] = best;
            } else {
                pivots.iter_mut().zip(row).for_each(|(best, span)| raise(best, pivot(i, span)));
            }
        }
        Ok(pivots)
    }

    /// The shifted degree of each row or column, or `None` where that is zero.
    pub fn degrees(&self, side: Side, shift: Option<&[i64]>) -> Result<Vec<Option<i128>>> {
        Ok(self.pivots(side, shift)?.into_iter().map(|pivot| Some(pivot?.shifted_degree)).collect())
    }

    /// The coefficients that reach the shifted degree of their row or column.
    pub fn leading_matrix(&self, side: Side, shift: Option<&[i64]>) -> Result<Matrix> {
        let degrees = self.degrees(side, shift)?;
        Matrix::from_fn(self.field, self.rows, self.cols, |i, j| {
            let degree = degrees[side.pick((i, j))].and_then(|degree| {
                usize::try_from(degree - shift_at(shift, side.pick((j, i)))).ok()
            });
            degree.map_or(0, |degree| self.coefficient_at(i, j, degree))
        })
    }

    /// The largest power of x that divides each row or column, or `None` where that is zero.
    pub fn valuations(&self, side: Side) -> Result<Vec<Option<usize>>> {
        let mut valuations: Vec<Option<usize>> =
            collect(side.pick(self.shape()), std::iter::repeat(None))?;
        for (position, entry) in positions(self.rows, self.cols).zip(self.entries()) {
            let least = &mut valuations[side.pick(position)];
            *least = entry.take(least.unwrap_or(usize::MAX)).position(|c| c != 0).or(*least);
        }
        Ok(valuations)
    }
}

fn shift_at(shift: Option<&[i64]>, index: usize) -> i128 {
    shift.map_or(0, |shift| shift[index].into())
}
