//! Chooses the method of a product: the one whose estimated time is least.

use super::entrywise;
use super::plan::Plan;
use crate::binary::arithmetic::Binary;
use crate::seam::Arithmetic;
use crate::seam::product::reused::Factor;
use crate::seam::product::shape::Shape;
use crate::seam::product::{Choice, Product, sliced};
use crate::tuning::{Layout, ProductAlgorithm};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    Entrywise,
    Lines(Plan),
    Sliced { slice: usize },
}

/// Below this length no transform pays, and so neither do slices.
const LEAST_SLICED: usize = 1024;

/// The length up to which Karatsuba's method is sure to be best for one pair of entries.
pub(crate) fn longest_unplanned(product: Product<'_>) -> usize {
    product.exec.tuning().unplanned_products.saturating_mul(8)
}

pub(crate) fn best(product: Product<'_>, shape: &Shape) -> Choice<Method> {
    let (mut best, short, long) =
        (whole(product, shape), shape.la.min(shape.lb), shape.la.max(shape.lb));
    if short >= LEAST_SLICED {
        for slice in sliced::slice_lengths(short, long) {
            let part = sliced::part_shape(shape, slice);
            let ns =
                whole(product, &part).ns + sliced::overhead_ns(product, Binary::summing_ns, &part);
            best.consider(Method::Sliced { slice }, ns);
        }
    }
    best
}

/// The best method that does not slice an operand.
pub(crate) fn whole(product: Product<'_>, shape: &Shape) -> Choice<Method> {
    use ProductAlgorithm::{Auto, Karatsuba, Schoolbook};
    let (tuning, mut best) =
        (product.exec.tuning(), Choice { method: Method::Entrywise, ns: f64::INFINITY });
    if matches!(product.algorithm(), Auto | Karatsuba | Schoolbook)
        && tuning.layout != Some(Layout::Across)
    {
        best.ns = entrywise::ns(product, shape);
        let pairs = shape.entries()[2] * shape.k as f64;
        if pairs <= 2.0 && shape.la.min(shape.lb) <= longest_unplanned(product) {
            return best;
        }
    }
    // Holding the smaller factor saves memory, but it is padded to four lines.
    let is_left_better =
        if shape.m.min(shape.n) < 4 { shape.m != shape.n } else { shape.m < shape.n };
    for held in [Factor::Right].into_iter().chain(is_left_better.then_some(Factor::Left)) {
        if let Some((plan, ns)) = Plan::cheapest(product, shape, held, 1.0) {
            best.consider(Method::Lines(plan), ns);
        }
    }
    best
}
