//! A measure of uneven degrees, which lets a cost follow their average.
//!
//! Partial linearisation cuts long rows and columns into more of them (Gupta, Sarkar, Storjohann and
//! Valeriote 2012, §6). Here they stay whole, and their excess becomes a shift.

use zp_kernels::internal::primitives::row_lengths;

use crate::degrees::{degree, degrees};
use crate::indices::indices_where;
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

/// The median length of the entries in each column of a nonzero A.
fn median_lengths(a: &PolyMatrix) -> Vec<i64> {
    let (m, n) = a.shape();
    let (mut lens, mut zeros) = (vec![0; m * n], vec![0; n]);
    for (i, row) in lens.chunks_mut(n).enumerate() {
        for ((to, zeros), len) in row.iter_mut().zip(&mut zeros).zip(row_lengths(a, i)) {
            (*to, *zeros) = (len, *zeros + usize::from(len == 0));
        }
    }
    let mut column = Vec::new();
    let mut median = |j: usize| {
        column.clear();
        column.extend((0..m).map(|i| lens[i * n + j]));
        *column.select_nth_unstable(m / 2).1 as i64
    };
    (0..n).map(|j| if zeros[j] > m / 2 { 0 } else { median(j) }).collect()
}

impl Weights {
    /// The lightest of a few choices: the `known` weights of the rows, if any; the degrees of the
    /// columns; those of the rows; and long rows together with long columns.
    pub fn of(a: &PolyMatrix, known: Option<&[i64]>) -> Result<Weights> {
        let (m, n) = a.shape();
        let mut choices: Vec<Vec<i64>> = known.map(<[i64]>::to_vec).into_iter().collect();
        choices.extend([vec![0; m], signed(&degrees(a, Side::Rows)?)]);
        let terms: usize = (0..m).map(|i| row_lengths(a, i).sum::<usize>()).sum();
        if 2 * terms < a.degree().map_or(0, |degree| degree + 1) * m * n {
            choices.push(matching(a, Side::Rows, &median_lengths(a))?);
        }
        for rows in &mut choices {
            let floor = least(rows);
            rows.iter_mut().for_each(|weight| *weight -= floor);
        }
        choices.dedup();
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
        Ok(Weights { cols: matching(a, Side::Columns, rows)?, rows: rows.to_vec() })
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

/// Without some rows, the form may have as many long columns more. So only a few are left out.
const MOST_LONG_ROWS: usize = 4;

/// The rows with four times the average length and a fair share of all terms, if they are few.
pub(crate) fn few_long_rows(a: &PolyMatrix) -> Result<Vec<usize>> {
    let (m, degrees) = (a.rows(), degrees(a, Side::Rows)?);
    let total = degrees.iter().sum::<usize>() + m;
    let long = indices_where(&degrees, |&degree| {
        degree * m > 4 * total && degree * 2 * MOST_LONG_ROWS > total
    });
    Ok(if long.len() > MOST_LONG_ROWS { Vec::new() } else { long })
}
