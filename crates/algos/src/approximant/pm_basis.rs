//! PM-Basis: Algorithm BlockSigmaBasis of Giorgi, Jeannerod and Villard (2003, §2.2).

use std::borrow::Cow;
use std::ops::Range;

use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::primitives::SeriesRows;

use super::m_basis::m_basis;
use super::saved::SavedBases;
use crate::degrees::degrees;
use crate::shift::signed;
use crate::{Context, PolyMatrix, Result, Side};

/// What every level of the recursion shares.
pub(super) struct PmBasis<'a> {
    pub context: &'a Context,
    /// If not, M-Basis does it all.
    pub is_split: bool,
    /// Whether to give up before a product whose columns are far longer than its pivots.
    pub stays_small: bool,
    /// Learns how many orders are done.
    pub report: &'a dyn Fn(usize),
    pub saved: Option<SavedBases<'a>>,
}

impl PmBasis<'_> {
    /// The degree up to which M-Basis is the faster, for an F of this field and shape.
    fn base_degree(&self, f: &PolyMatrix) -> usize {
        // Its row operations reach the speed of a constant product only from about 8 columns on, and
        // have a third of it with one.
        let [degree, row] = SeriesRows::thresholds(f.field(), self.context);
        (degree.saturating_mul(f.cols().min(8) + 2) / 10).max(row / f.rows())
    }

    /// Whether a generic basis is small enough for M-Basis, which pads each of its rows to the longest
    /// entry in every column that has been a pivot.
    fn is_base_case(&self, f: &PolyMatrix, order: usize, degrees: &[i128]) -> bool {
        let ((m, cols), base_degree) = (f.shape(), self.base_degree(f));
        let (conditions, room) = (order.saturating_mul(cols.min(m)), base_degree.saturating_mul(m));
        if conditions > room || order <= base_degree {
            return conditions <= room;
        }
        // The conditions fill the lowest degrees evenly.
        let mut sorted = degrees.to_vec();
        sorted.sort_unstable();
        let (mut pivots, mut sum) = (1, conditions as i128 + sorted[0]);
        while pivots < m && sum > pivots as i128 * sorted[pivots] {
            (pivots, sum) = (pivots + 1, sum + sorted[pivots]);
        }
        let longest = (sum.div_euclid(pivots as i128) - sorted[0]).min(order as i128) as usize;
        pivots.saturating_mul(longest) <= room.saturating_mul(2)
    }

    /// The same basis as [`m_basis`], for O(log σ) products of its size. `done` orders came before.
    ///
    /// Products follow the real degrees. With one column, the basis has degree about σ/m, and so
    /// has each slice of F that it multiplies.
    pub fn basis(
        &self,
        f: &PolyMatrix,
        orders: &[usize],
        degrees: &mut [i128],
        done: usize,
    ) -> Result<Option<PolyMatrix>> {
        let Some(saved) = &self.saved else { return self.computed(f, orders, degrees, done) };
        let (range, unsaved) = (done..done + orders.first().unwrap_or(&0), saved.unsaved());
        if let Some(basis) = self.restored(f, &range, degrees)? {
            return Ok(Some(basis));
        }
        let basis = self.computed(f, orders, degrees, done)?;
        basis.as_ref().map(|basis| saved.offer(basis, range, unsaved)).transpose().map(|_| basis)
    }

    /// The basis of a `range` of orders, if the checkpoint has it.
    fn restored(
        &self,
        f: &PolyMatrix,
        range: &Range<usize>,
        degrees: &mut [i128],
    ) -> Result<Option<PolyMatrix>> {
        let Some(saved) = &self.saved else { return Ok(None) };
        let Some(basis) = saved.load(f, range)? else { return Ok(None) };
        // Its pivots are on the diagonal.
        for (degree, pivot) in degrees.iter_mut().zip(basis.entries().step_by(f.rows() + 1)) {
            *degree += pivot.len() as i128 - 1;
        }
        (self.report)(range.end);
        Ok(Some(basis))
    }

    fn computed(
        &self,
        f: &PolyMatrix,
        orders: &[usize],
        degrees: &mut [i128],
        done: usize,
    ) -> Result<Option<PolyMatrix>> {
        let (m, order) = (f.rows(), orders.first().copied().unwrap_or(0));
        if order == 0 || f.is_zero() {
            (self.report)(done + order);
            return PolyMatrix::identity(f.field(), m).map(Some);
        }
        let stages = Stages::begin();
        let (first, half) = if order == 1 || !self.is_split || self.is_base_case(f, order, degrees)
        {
            // A basis with twice the terms of any generic one is far from generic, and may go on growing.
            let generic = self.base_degree(f).saturating_add(1).saturating_mul(2 * m);
            let longest_row = if self.is_split { generic.saturating_mul(2) } else { usize::MAX };
            let report = |steps| {
                stages.step(steps, order);
                (self.report)(done + steps);
            };
            m_basis(f, orders, degrees, longest_row, self.context, report)?
        } else {
            self.context.trace("approximant/pm-basis");
            let halved: Vec<usize> = orders.iter().map(|&each| each.min(order / 2)).collect();
            stages.until(0.42);
            let Some(first) = self.basis(f, &halved, degrees, done)? else { return Ok(None) };
            (first, order / 2)
        };
        if half == order {
            return Ok(Some(first));
        }
        let mut second = self.restored(f, &(done + half..done + order), degrees)?;
        if second.is_none() {
            let unfinished = orders.iter().take_while(|&&order| order > half);
            let rest: Vec<usize> = unfinished.map(|order| order - half).collect();
            let unfinished = if rest.len() == f.cols() {
                Cow::Borrowed(f)
            } else {
                Cow::Owned(f.submatrix(0..m, 0..rest.len())?)
            };
            stages.at_most(0.15);
            let residual = first.mul_middle_with(&unfinished, half..order, self.context)?;
            stages.until(0.92);
            second = self.basis(&residual, &rest, degrees, done + half)?;
        }
        let Some(second) = second else { return Ok(None) };
        let conditions = orders.iter().fold(m, |sum, &order| sum.saturating_add(order));
        if self.stays_small
            && column_bound(&second, &first)? > MOST_GROWTH.saturating_mul(conditions)
        {
            return Ok(None);
        }
        stages.until(1.0);
        second.mul_with(&first, self.context).map(Some)
    }
}

/// The column degrees of a Popov basis add up to the number of conditions. Up to this many times that,
/// going on costs less than the three passes that avoid all growth.
const MOST_GROWTH: usize = 8;

/// A bound on the sum of the column degrees of A·B.
fn column_bound(a: &PolyMatrix, b: &PolyMatrix) -> Result<usize> {
    let bounds = b.degrees(Side::Columns, Some(&signed(&degrees(a, Side::Columns)?)))?;
    Ok(bounds.into_iter().flatten().sum::<i128>() as usize)
}
