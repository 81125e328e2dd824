//! A step of reduction that multiplies by its transform, where few columns lead.
//!
//! An approximant basis of the expansion at infinity, reversed again, is unimodular and cancels leading
//! terms (Zhou and Labahn 2014). Its degree is the order times the share of the columns that reach it.

use zp_kernels::internal::control::Stages;

use crate::approximant::weak_popov_basis;
use crate::degrees::{at_infinity, row_degrees, terms};
use crate::indices::{cols, indices_where, others, picked, rows};
use crate::shift::opposite;
use crate::{Context, PolyMatrix, Result, Side};

/// How far below the levels of the rows each column stays; `usize::MAX` for a zero one.
fn depths(a: &PolyMatrix, levels: &[i64], shift: &[i64]) -> Result<Vec<usize>> {
    let heights = a.degrees(Side::Columns, Some(&opposite(levels)))?;
    let depth = |(height, &shift): (&Option<i128>, &i64)| {
        height.map_or(usize::MAX, |height| (-height - i128::from(shift)) as usize)
    };
    Ok(heights.iter().zip(shift).map(depth).collect())
}

/// The depths of the highest columns, one for each row at most, in rising order. A column sets one
/// linear condition for each order past its depth.
pub(super) struct Depths(Vec<usize>);

impl Depths {
    pub fn new(a: &PolyMatrix, levels: &[i64], shift: &[i64]) -> Result<Depths> {
        let mut depths = depths(a, levels, shift)?;
        depths.retain(|&depth| depth < usize::MAX);
        depths.sort_unstable();
        depths.truncate(a.rows());
        Ok(Depths(depths))
    }

    /// The same with some rows set `apart`, each as a column of depth zero, since it too sets at most one
    /// condition for each order. A long row would hide how deep the columns lie in all the others.
    pub fn without_rows(
        a: &PolyMatrix,
        levels: &[i64],
        shift: &[i64],
        apart: &[usize],
    ) -> Result<Depths> {
        let rest = others(apart, a.rows());
        let Depths(depths) = Depths::new(&rows(a, rest.clone())?, &picked(levels, &rest), shift)?;
        Ok(Depths([vec![0; apart.len()], depths].concat()))
    }

    /// The highest order that sets no more than so many `conditions`.
    pub fn affordable(&self, conditions: usize) -> usize {
        let sums = self.0.iter().scan(conditions, |sum: &mut usize, &depth| {
            *sum = sum.saturating_add(depth);
            Some(*sum)
        });
        sums.zip(1..).map(|(sum, reached)| sum / reached).min().unwrap_or(0)
    }

    /// The order up to `most` that is sure to make m rows lose most, and that loss.
    pub fn surest(&self, m: usize, most: usize) -> (usize, usize) {
        let orders = self.0.iter().skip(1).chain([&most]).map(|&depth| depth.min(most));
        let losses =
            orders.zip(1..).map(|(order, reached)| (order, order.saturating_mul(m - reached)));
        losses.max_by_key(|&(_, loss)| loss).unwrap_or((0, 0))
    }

    pub fn median(&self) -> usize {
        self.0.get(self.0.len() / 2).copied().unwrap_or(0)
    }

    /// The depth of the lowest column, and the sum of all.
    pub fn extent(&self) -> (usize, usize) {
        (
            self.0.last().copied().unwrap_or(0),
            self.0.iter().fold(0, |sum: usize, &depth| sum.saturating_add(depth)),
        )
    }
}

/// A unimodular U that cancels terms down to `order` below the `levels` of the rows, and bounds on the
/// levels of U·A.
pub(super) fn transform(
    a: &PolyMatrix,
    levels: &[i64],
    shift: &[i64],
    order: usize,
    context: &Context,
) -> Result<(PolyMatrix, Vec<i64>)> {
    let depths = depths(a, levels, shift)?;
    let reached = indices_where(&depths, |&depth| depth < order);
    // Each column starts at its own depth, so that the deep ones are soon done.
    let raised: Vec<i64> = reached.iter().map(|&j| shift[j] + depths[j] as i64).collect();
    let orders: Vec<usize> = reached.iter().map(|&j| order - depths[j]).collect();
    let expansion = at_infinity(&cols(a, reached)?, levels, &raised, order)?;
    let stages = Stages::begin();
    stages.until(0.85);
    let basis = weak_popov_basis(&expansion, orders, levels, context)?;
    let tops = row_degrees(&basis, levels)?;
    let transform = basis.reverse_entries(|i, j| terms(tops[i] - levels[j]))?;
    Ok((transform, tops.iter().map(|top| top - order as i64).collect()))
}
