//! Chooses the method of a product: the one whose estimated time is least.

use super::evaluation::Plan;
use super::{circle, half_words, schoolbook, smooth, toeplitz};
use crate::seam::product::shape::Shape;
use crate::seam::product::{Choice, Product, karatsuba, overlapped, sliced};
use crate::tuning::{Layout, ProductAlgorithm};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    Schoolbook,
    Toeplitz,
    Karatsuba,
    Sliced { slice: usize },
    Overlapped { part: Shape },
    Evaluation(Plan),
    HalfWords(half_words::Plan),
    Circle(circle::Plan),
    Smooth(smooth::Plan),
}

/// Past this length, evaluation always beats a step of Karatsuba.
const LONGEST_FOR_KARATSUBA: usize = 32;

pub(crate) fn best(product: Product<'_>, shape: &Shape) -> Choice<Method> {
    let is_auto = product.algorithm() == ProductAlgorithm::Auto;
    let (short, long) = (shape.la.min(shape.lb), shape.la.max(shape.lb));
    let products = shape.entries()[2] * shape.terms() * long as f64;
    if is_auto && products <= product.exec.tuning().unplanned_products as f64 {
        return Choice { method: Method::Schoolbook, ns: schoolbook::ns(product, shape) };
    }
    let mut best = whole(product, shape);
    for slice in sliced::slice_lengths(short, long) {
        let (method, part) = match overlapped::part_shape(shape, slice) {
            Some(part) => (Method::Overlapped { part }, part),
            None => (Method::Sliced { slice }, sliced::part_shape(shape, slice)),
        };
        best.consider(
            method,
            whole(product, &part).ns + sliced::overhead_ns(product, summing_ns, &part),
        );
    }
    if is_auto && short > 1 && long <= LONGEST_FOR_KARATSUBA {
        let half = whole(product, &karatsuba::half_shape(shape));
        best.consider(
            Method::Karatsuba,
            3.0 * half.ns + karatsuba::overhead_ns(product, summing_ns, shape),
        );
    }
    best
}

/// The best method that does not slice an operand.
pub(crate) fn whole(product: Product<'_>, shape: &Shape) -> Choice<Method> {
    use ProductAlgorithm::{Auto, Karatsuba, Ntt, Schoolbook, Vandermonde};
    let (algorithm, layout) = (product.algorithm(), product.exec.tuning().layout);
    let mut best = Choice { method: Method::Schoolbook, ns: f64::INFINITY };
    let is_short = shape.la.min(shape.lb) <= product.exec.tuning().karatsuba_base;
    if matches!(algorithm, Auto | Schoolbook) || algorithm == Karatsuba && is_short {
        if layout != Some(Layout::Across) {
            best.consider(Method::Schoolbook, schoolbook::ns(product, shape));
        }
        if layout != Some(Layout::Along) {
            best.consider(Method::Toeplitz, toeplitz::ns(product, shape));
        }
    }
    if let Some((plan, ns)) = Plan::cheapest(product, shape, [1.0; 2]) {
        best.consider(Method::Evaluation(plan), ns);
    }
    if matches!(algorithm, Auto | Ntt) && layout != Some(Layout::Across) {
        // Forcing both the algorithm and the layout forces these, where p allows them.
        let limit = if algorithm == Ntt && layout.is_some() { f64::INFINITY } else { best.ns };
        if let Some((plan, ns)) = smooth::Plan::cheapest(product, shape, limit) {
            best = Choice { method: Method::Smooth(plan), ns };
        } else if let Some((plan, ns)) =
            circle::Plan::cheapest(product, shape).filter(|&(_, ns)| ns < limit)
        {
            best = Choice { method: Method::Circle(plan), ns };
        }
    }
    let limit = match product.exec.tuning().half_words {
        Some(true) => f64::INFINITY,
        None if layout.is_none() => best.ns,
        _ => 0.0,
    };
    if let Some((plan, ns)) = half_words::Plan::cheapest(product, shape, limit) {
        best = Choice { method: Method::HalfWords(plan), ns };
    }
    if best.ns.is_infinite() && matches!(algorithm, Karatsuba | Vandermonde) {
        let half = whole(product, &karatsuba::half_shape(shape));
        best.consider(
            Method::Karatsuba,
            3.0 * half.ns + karatsuba::overhead_ns(product, summing_ns, shape),
        );
    }
    best
}

/// The time to add one entry of this length to another.
pub(crate) fn summing_ns(product: Product<'_>, len: usize) -> f64 {
    product.costs().summed_entry + len as f64 * product.costs().of_words(&product.field).copy
}
