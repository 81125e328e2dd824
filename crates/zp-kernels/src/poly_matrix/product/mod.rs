//! Products of polynomial matrices, and of polynomials as the 1×1 case.

mod algorithm;
mod blockwise;
pub(crate) mod evaluation;
mod karatsuba;
mod recent;
mod schoolbook;
mod select;
pub(crate) mod shape;
mod sliced;
mod toeplitz;
mod uneven;

use std::ops::Range;

pub use algorithm::ProductAlgorithm;
use evaluation::Plan;
use select::Method;
pub use select::estimate_product_ns;
use shape::{Shape, Trimmed, cut};

use super::storage::{Entries, Operand};
use crate::field::word::Word;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::{Field, Result};

/// Multiplies matrices over one field, in one context.
#[derive(Clone, Copy)]
pub(crate) struct Product<'a> {
    pub exec: Exec<'a>,
    pub field: Field,
}

impl Product<'_> {
    /// The coefficients in `window` of A·B, shifted down to start at degree 0.
    pub fn multiply<W: Word>(
        self,
        a: &Operand<'_, W>,
        b: &Operand<'_, W>,
        window: Range<usize>,
    ) -> Result<Entries<W>> {
        self.exec.context.check_cancelled()?;
        let (la, lb) = (a.len(), b.len());
        let Some(trimmed) = Trimmed::new([a.rows, a.cols, b.cols], la, lb, &window) else {
            return Entries::uniform(self.exec, a.rows, b.cols, 0);
        };
        let (a, b, shape) = (cut(a, la, &trimmed.a), cut(b, lb, &trimmed.b), trimmed.shape);
        let choice = recent::remembered(self, &shape, || self.select(&shape));
        if let Some(split) = uneven::split(self, &a, &b, &shape, choice.ns) {
            return split.multiply(self, &a, &b, &shape);
        }
        match blockwise::block_shape(self, choice.method, [&a, &b], &shape) {
            Some(block) => blockwise::multiply(self, [&a, &b], &shape, &block),
            None => self.run(choice.method, &a, &b, &shape),
        }
    }

    /// The plan of a product that is best done by one evaluation of both operands as they are, if only
    /// these `shares` of their transforms count.
    pub fn evaluation_plan<W: Word>(
        self,
        [a, b]: [&Operand<'_, W>; 2],
        shape: &Shape,
        shares: [f64; 2],
    ) -> Option<Plan> {
        let (plan, ns) = Plan::cheapest(self, shape, shares)?;
        // Any other route reads the spans of both operands a few times in each product.
        let [left, right, _] = shape.entries();
        let ns = ns
            - (left * (1.0 - shares[0]) + right * (1.0 - shares[1]))
                * 4.0
                * self.costs().summed_entry;
        let choice = self.select(shape);
        let is_best = matches!(choice.method, Method::Evaluation(_)) || ns < choice.ns;
        (is_best && uneven::split(self, a, b, shape, ns).is_none()).then_some(plan)
    }

    fn run<W: Word>(
        self,
        method: Method,
        a: &Operand<'_, W>,
        b: &Operand<'_, W>,
        shape: &Shape,
    ) -> Result<Entries<W>> {
        let is_one_sided = matches!(method, Method::Toeplitz | Method::Sliced { .. });
        if is_one_sided && shape.la > shape.lb {
            return Ok(self
                .run(method, &b.transpose(), &a.transpose(), &shape.transpose())?
                .transpose());
        }
        match method {
            Method::Schoolbook => schoolbook::multiply(self, a, b, shape),
            Method::Toeplitz => toeplitz::multiply(self, a, b, shape),
            Method::Karatsuba => karatsuba::multiply(self, a, b, shape),
            Method::Sliced { slice } => sliced::multiply(self, a, b, shape, slice),
            Method::Evaluation(plan) => plan.multiply(self, a, b, shape, None),
        }
    }
}
