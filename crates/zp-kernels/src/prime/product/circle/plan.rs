//! Modulo which binomials a product is computed, and its estimated time.

use super::leaves::{Leaves, STEP};
use crate::prime::product::doublings_past_cache;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;

/// Each further piece passes over all coefficients, and saves less.
const MOST_PIECES: u32 = 3;

/// A product is computed in *pieces*, modulo x^N + 1 for each power of two N in `points`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(super) points: usize,
    pub(super) ns: f64,
}

impl Plan {
    /// The best plan, if the field has the roots for one.
    pub fn cheapest(product: Product<'_>, shape: &Shape) -> Option<(Plan, f64)> {
        let (p, whole) =
            (product.field.modulus(), shape.cyclic_len().next_power_of_two().max(STEP));
        let longest = if p >> 31 == 0 { 1 << ((p + 1).trailing_zeros() - 1) } else { 0 };
        if longest < STEP {
            return None;
        }
        let fitting = (STEP.ilog2()..whole.ilog2())
            .map(|bits| shape.full_len().next_multiple_of(1 << bits))
            .filter(|&points| points < whole && points.count_ones() <= MOST_PIECES);
        let plans = fitting.chain([whole]).filter(|&points| points < 2 * longest);
        plans
            .map(|points| Plan { points, ns: estimate(product, shape, points) })
            .min_by(|a, b| a.ns.total_cmp(&b.ns))
            .map(|plan| (plan, plan.ns))
    }

    /// About the work space of one thread, beside the operands and the answer.
    pub fn work_bytes(&self, shape: &Shape) -> f64 {
        let [a, b, c] = shape.entries();
        4.0 * ((a.max(c) + b + 1.0) * self.points as f64
            + (a + b + c) * Leaves::SPACE_PER_ENTRY as f64)
    }
}

/// The sizes of the pieces, the largest first.
pub(super) fn pieces(points: usize) -> impl Iterator<Item = usize> {
    let rests =
        std::iter::successors(Some(points), |&rest| Some(rest - (1 << rest.checked_ilog2()?)));
    rests.map_while(|rest| Some(1 << rest.checked_ilog2()?))
}

fn estimate(product: Product<'_>, shape: &Shape, points: usize) -> f64 {
    let (costs, [a, b, c]) = (product.costs(), shape.entries());
    let (words, entries) = (&costs.narrow, a + b + c);
    let moved = a * shape.la as f64 * words.read
        + b * shape.lb as f64 * words.read
        + c * points as f64 * words.write;
    let spill = doublings_past_cache(4.0 * entries * points as f64) * words.along_spill
        + doublings_past_cache(16.0 * entries * Leaves::SPACE_PER_ENTRY as f64) * words.batch_spill;
    let piece = |size: usize| {
        // Nine and a half operations for a word and a level, where a strict butterfly has eight.
        let value =
            f64::from(size.ilog2()) * words.strict_level * 9.5 / 8.0 + words.along_value + spill;
        let products = 1.5 * c * shape.k as f64 * words.strict_pointwise;
        costs.prime_call
            + moved
            + entries * costs.transform_call
            + size as f64 * (entries * value + products)
    };
    pieces(points).map(piece).sum()
}
