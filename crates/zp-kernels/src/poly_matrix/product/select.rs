//! Chooses the method of a product: the one whose estimated time is least.

use super::evaluation::Plan;
use super::shape::{Shape, Trimmed};
use super::{Product, ProductAlgorithm, karatsuba, schoolbook, sliced, toeplitz};
use crate::tuning::Layout;
use crate::tuning::costs::Costs;
use crate::{Context, Field};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    Schoolbook,
    Toeplitz,
    Karatsuba,
    Sliced { slice: usize },
    Evaluation(Plan),
}

/// A method and its estimated time on one thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub method: Method,
    pub ns: f64,
}

impl Choice {
    fn consider(&mut self, method: Method, ns: f64) {
        if ns < self.ns {
            *self = Choice { method, ns };
        }
    }
}

/// Past this length, evaluation always beats a step of Karatsuba.
const LONGEST_FOR_KARATSUBA: usize = 32;

/// The estimated time of an m×k by k×n product with entries of these lengths, on one thread.
pub fn estimate_product_ns(
    field: Field,
    dims: [usize; 3],
    [la, lb]: [usize; 2],
    context: &Context,
) -> f64 {
    let product = Product { exec: context.exec(), field };
    Trimmed::new(dims, la, lb, &(0..usize::MAX))
        .map_or(0.0, |trimmed| product.select(&trimmed.shape).ns)
}

impl<'a> Product<'a> {
    pub fn costs(self) -> &'a Costs {
        &self.exec.tuning().costs
    }

    /// The time to add one entry of this length to another.
    pub fn summing_ns(self, len: usize) -> f64 {
        self.costs().summed_entry + len as f64 * self.costs().of_words(&self.field).copy
    }
    fn algorithm(self) -> ProductAlgorithm {
        self.exec.context.product_algorithm
    }

    pub fn select(self, shape: &Shape) -> Choice {
        let is_auto = self.algorithm() == ProductAlgorithm::Auto;
        let (short, long) = (shape.la.min(shape.lb), shape.la.max(shape.lb));
        let products = shape.entries()[2] * shape.terms() * long as f64;
        if is_auto && products <= self.exec.tuning().unplanned_products as f64 {
            return Choice { method: Method::Schoolbook, ns: schoolbook::ns(self, shape) };
        }
        let mut best = self.select_whole(shape);
        for slice in sliced::slice_lengths(short, long) {
            let part = sliced::part_shape(shape, slice);
            best.consider(
                Method::Sliced { slice },
                self.select_whole(&part).ns + sliced::overhead_ns(self, &part),
            );
        }
        if is_auto && short > 1 && long <= LONGEST_FOR_KARATSUBA {
            let half = self.select_whole(&karatsuba::half_shape(shape));
            best.consider(Method::Karatsuba, 3.0 * half.ns + karatsuba::overhead_ns(self, shape));
        }
        best
    }

    /// The best method that does not slice an operand.
    pub fn select_whole(self, shape: &Shape) -> Choice {
        use ProductAlgorithm::{Auto, Karatsuba, Schoolbook, Vandermonde};
        let algorithm = self.algorithm();
        let mut best = Choice { method: Method::Schoolbook, ns: f64::INFINITY };
        let is_short = shape.la.min(shape.lb) <= self.exec.tuning().karatsuba_base;
        if matches!(algorithm, Auto | Schoolbook) || algorithm == Karatsuba && is_short {
            let layout = self.exec.tuning().layout;
            if layout != Some(Layout::Across) {
                best.consider(Method::Schoolbook, schoolbook::ns(self, shape));
            }
            if layout != Some(Layout::Along) {
                best.consider(Method::Toeplitz, toeplitz::ns(self, shape));
            }
        }
        if let Some((plan, ns)) = Plan::cheapest(self, shape, [1.0; 2]) {
            best.consider(Method::Evaluation(plan), ns);
        }
        if best.ns.is_infinite() && matches!(algorithm, Karatsuba | Vandermonde) {
            let half = self.select_whole(&karatsuba::half_shape(shape));
            best.consider(Method::Karatsuba, 3.0 * half.ns + karatsuba::overhead_ns(self, shape));
        }
        best
    }
}
