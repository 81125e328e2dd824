//! A step of reduction that multiplies by its transform, where few columns lead.
//!
//! An approximant basis of the expansion at infinity, reversed again, is unimodular and cancels leading
//! terms (Zhou and Labahn 2014). Its degree is the order times the share of the columns that reach it.

use crate::approximant::weak_popov_basis;
use crate::degrees::{at_infinity, row_degrees, terms};
use crate::indices::{cols, indices_where, picked};
use crate::shift::opposite;
use crate::{Context, PolyMatrix, Result, Side};

/// How far below the `levels` of the rows each column stays; `usize::MAX` for a zero one.
fn depths(a: &PolyMatrix, levels: &[i64], shift: &[i64]) -> Result<Vec<usize>> {
    let heights = a.degrees(Side::Columns, Some(&opposite(levels)))?;
    let depth = |(height, &shift): (&Option<i128>, &i64)| {
        height.map_or(usize::MAX, |height| (-height - i128::from(shift)) as usize)
    };
    Ok(heights.iter().zip(shift).map(depth).collect())
}

/// The order that makes the rows lose most for about this many linear `conditions`, and that loss.
pub(super) fn best_order(
    a: &PolyMatrix,
    levels: &[i64],
    shift: &[i64],
    conditions: usize,
) -> Result<(usize, usize)> {
    let mut depths = depths(a, levels, shift)?;
    depths.sort_unstable();
    let (mut best, mut sum) = ((0, 0), 0);
    for reached in 1..a.rows().min(a.cols()) {
        sum += depths[reached - 1];
        let order = depths[reached].min((conditions + sum) / reached);
        let loss = order.saturating_mul(a.rows() - reached);
        best = if loss > best.1 { (order, loss) } else { best };
        if order < depths[reached] {
            break;
        }
    }
    Ok(best)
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
    let _t = crate::t::g("cancel", a, order); // TIMING
    let reached = indices_where(&depths(a, levels, shift)?, |&depth| depth < order);
    let expansion =
        at_infinity(&cols(a, reached.clone())?, levels, &picked(shift, &reached), order)?;
    let basis = weak_popov_basis(&expansion, order, levels, context)?;
    let tops = row_degrees(&basis, levels)?;
    let transform = basis.reverse_entries(|i, j| terms(tops[i] - levels[j]))?;
    Ok((transform, tops.iter().map(|top| top - order as i64).collect()))
}
