//! At which points a product is evaluated, and its estimated time.

use super::bytes::MOST_TERMS;
use super::leaves::{Leaves, Line, pairs};
use super::stage::LARGEST_RADIX;
use super::tables::{Grid, TERMS};
use crate::prime::product::{doublings_past_cache, wrapped};
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(super) grid: Grid,
    pub(super) ns: f64,
}

/// The divisors of `number` that have no prime factor above 13.
fn smooth_divisors(number: usize) -> Vec<usize> {
    let mut divisors = Vec::with_capacity(64);
    divisors.push(1);
    for prime in [2, 3, 5, 7, 11, 13] {
        let mut next = 0;
        while let Some(&divisor) = divisors.get(next) {
            divisors
                .extend(Some(divisor * prime).filter(|&multiple| number.is_multiple_of(multiple)));
            next += 1;
        }
    }
    divisors
}

impl Plan {
    /// The best plan, if the field has the roots for one, and if it takes less than `limit`.
    pub fn cheapest(product: Product<'_>, shape: &Shape, mut limit: f64) -> Option<(Plan, f64)> {
        let (p, mut best) = (product.field.modulus() as usize, None);
        let least = 4.0 * product.costs().prime_call;
        if product.field.modulus() >> 15 != 1
            || p % TERMS != 1
            || shape.k > MOST_TERMS
            || limit < least
        {
            return None;
        }
        for size in smooth_divisors(p / TERMS) {
            // One coset has a cyclic modulus, which lets terms wrap around.
            let order = size * TERMS;
            let is_cyclic =
                shape.cyclic_len() <= order || order == p - 1 && wrapped::fits(shape, order);
            let grid =
                Grid { cosets: if is_cyclic { 1 } else { shape.full_len().div_ceil(order) }, size };
            if grid.cosets <= LARGEST_RADIX && grid.cosets * order < p {
                let plan = Plan { grid, ns: estimate(product, shape, grid) };
                let ns = plan.ns
                    + plan
                        .wraps_at(shape)
                        .map_or(0.0, |size| wrapped::top_ns(product, shape, size));
                if ns < limit {
                    (best, limit) = (Some((plan, ns)), ns);
                }
            }
        }
        best
    }

    /// The degree from which coefficients wrap around into the window, if any do.
    pub(super) fn wraps_at(&self, shape: &Shape) -> Option<usize> {
        Some(self.grid.lines() * TERMS).filter(|&points| points < shape.cyclic_len())
    }

    /// About the work space of one thread, beside the operands and the answer.
    pub fn work_bytes(&self, shape: &Shape) -> f64 {
        let ([a, b, c], lines) =
            (pairs(shape).map(|count| count as f64), self.grid.lines() + TERMS);
        ((a.max(c) + b + 2.0) * lines as f64 + (a + b + c) * Leaves::SPACE_PER_PAIR as f64)
            * size_of::<Line>() as f64
    }
}

fn estimate(product: Product<'_>, shape: &Shape, grid: Grid) -> f64 {
    let (all, [a, b, c]) = (product.costs(), pairs(shape).map(|count| 2.0 * count as f64));
    let (costs, entries, lines) = (&all.half_words, a + b + c, grid.lines());
    // A term is two products.
    let stage = |radix: usize| 2.0 * radix as f64 * costs.mixed_term * 1.5 + costs.finish * 0.7;
    let trunk = grid
        .radices()
        .chain(Some(grid.cosets).filter(|&cosets| cosets > 1))
        .map(stage)
        .sum::<f64>();
    let spill = doublings_past_cache(entries * (lines * TERMS * 2) as f64) * costs.spill
        + doublings_past_cache(entries * (Leaves::SPACE_PER_PAIR * 64) as f64) * costs.spill;
    let leaves = entries * (2.0 * stage(4) + 2.0 * stage(1) + spill)
        + c * shape.k as f64 * 2.0 * costs.product;
    let moved = (a * shape.la as f64 + b * shape.lb as f64) * all.narrow.read
        + c * shape.window().len() as f64 * all.narrow.read;
    let values = entries * lines as f64 * trunk + lines.next_multiple_of(TERMS) as f64 * leaves;
    all.prime_call + entries * costs.batch_call + moved + TERMS as f64 * values
}
