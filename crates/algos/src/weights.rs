//! A measure of uneven degrees, which lets a cost follow their average.
//!
//! Partial linearisation cuts long rows and columns into more of them (Gupta, Sarkar, Storjohann and
//! Valeriote 2012, §6). Here they stay whole, and their excess becomes a shift.

use crate::degrees::{degree, degrees};
use crate::shift::{least, opposite, signed};
use crate::{PolyMatrix, Result, Side};

/// Entry (i, j) has a degree of at most `rows[i]` + `cols[j]`. No weight of a row is negative.
pub(crate) struct Weights {
    pub rows: Vec<i64>,
    pub cols: Vec<i64>,
}

/// The least weights of one side that go with the `shift` of the other. Zero lines weigh nothing.
fn matching(a: &PolyMatrix, side: Side, shift: &[i64]) -> Result<Vec<i64>> {
    Ok(a.degrees(side, Some(&opposite(shift)))?
        .iter()
        .map(|degree| degree.unwrap_or(0) as i64)
        .collect())
}

impl Weights {
    /// The lightest of a few choices: the `known` weights of the rows, if any; the degrees of the
    /// columns; those of the rows; and long rows together with long columns.
    pub fn of(a: &PolyMatrix, known: Option<&[i64]>) -> Result<Weights> {
        let (m, n) = a.shape();
        let lens: Vec<usize> = a.entries().map(|entry| entry.len()).collect();
        let median = |j: usize| {
            let mut column: Vec<usize> = (0..m).map(|i| lens[i * n + j]).collect();
            *column.select_nth_unstable(m / 2).1 as i64
        };
        let mut choices: Vec<Vec<i64>> = known.map(<[i64]>::to_vec).into_iter().collect();
        choices.extend([vec![0; m], signed(&degrees(a, Side::Rows)?)]);
        let longest = lens.iter().copied().max().unwrap_or(0);
        if 2 * lens.iter().sum::<usize>() < longest * lens.len() {
            choices.push(matching(a, Side::Rows, &(0..n).map(median).collect::<Vec<_>>())?);
        }
        let mut best = Weights::with_rows(a, &choices[0])?;
        for rows in &choices[1..] {
            let next = Weights::with_rows(a, rows)?;
            if next.total() < best.total() {
                best = next;
            }
        }
        Ok(best)
    }

    fn with_rows(a: &PolyMatrix, rows: &[i64]) -> Result<Weights> {
        let floor = least(rows);
        let rows: Vec<i64> = rows.iter().map(|weight| weight - floor).collect();
        Ok(Weights { cols: matching(a, Side::Columns, &rows)?, rows })
    }

    /// For a square matrix, a bound on the degree of the determinant, but not of its minors.
    pub fn total(&self) -> usize {
        (self.rows.iter().sum::<i64>() + self.cols.iter().sum::<i64>()).max(0) as usize
    }

    /// The shift for which no column stands out.
    pub fn even_shift(&self) -> Vec<i64> {
        opposite(&self.cols)
    }
}

/// The dimension times the average length. A product of that size is the unit of all costs.
pub(crate) fn size(a: &PolyMatrix) -> Result<usize> {
    Ok(Weights::of(a, None)?.total() + a.rows().max(a.cols()))
}

/// Whether a square A is better transposed before its columns are eliminated. Long columns are only
/// carried along, but long rows enter every kernel.
pub(crate) fn has_weight_in_rows(a: &PolyMatrix) -> Result<bool> {
    let sum = |side| Result::Ok(degrees(a, side)?.iter().sum::<usize>());
    Ok(5 * sum(Side::Rows)? < 4 * sum(Side::Columns)?)
}

/// Whether some row has over four times the average length.
pub(crate) fn has_long_rows(a: &PolyMatrix) -> Result<bool> {
    let lens = degrees(a, Side::Rows)?.iter().sum::<usize>() + a.rows();
    Ok(degree(a) * a.rows() > 4 * lens)
}
