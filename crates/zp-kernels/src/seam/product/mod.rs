//! Products of polynomial matrices, and of polynomials as the 1×1 case: the steps that cut a product
//! into those that an arithmetic takes whole.

mod blockwise;
pub(crate) mod karatsuba;
pub(crate) mod overlapped;
pub(crate) mod reused;
pub(crate) mod shape;
pub(crate) mod sliced;
mod uneven;

use std::ops::Range;

use shape::{Trimmed, cut};

use super::arithmetic::Arithmetic;
use crate::error::Result;
use crate::field::Field;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::runtime::stages::expect;
use crate::storage::{Entries, Operand};
use crate::tuning::ProductAlgorithm;
use crate::tuning::costs::Costs;

/// Multiplies matrices over one field, in one context.
#[derive(Clone, Copy)]
pub(crate) struct Product<'a> {
    pub exec: Exec<'a>,
    pub field: Field,
}

/// A method and its estimated time on one thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<Method> {
    pub method: Method,
    pub ns: f64,
}

impl<Method> Choice<Method> {
    pub fn consider(&mut self, method: Method, ns: f64) {
        if ns < self.ns {
            *self = Choice { method, ns };
        }
    }
}

impl<'a> Product<'a> {
    pub fn costs(self) -> &'a Costs {
        &self.exec.tuning().costs
    }

    pub fn algorithm(self) -> ProductAlgorithm {
        self.exec.context.product_algorithm
    }

    /// The time of an m×k by k×n product with entries of these lengths, on one thread.
    pub fn estimate_ns<A: Arithmetic>(self, dims: [usize; 3], [la, lb]: [usize; 2]) -> f64 {
        Trimmed::new(dims, la, lb, &(0..usize::MAX))
            .map_or(0.0, |trimmed| A::choose(self, &trimmed.shape).ns)
    }

    /// The coefficients in `window` of A·B, shifted down to start at degree 0.
    pub fn multiply<A: Arithmetic>(
        self,
        a: &Operand<'_, A::Element>,
        b: &Operand<'_, A::Element>,
        window: Range<usize>,
    ) -> Result<Entries<A::Element>> {
        self.multiply_of_lengths::<A>([a, b], [a.len(), b.len()], window)
    }

    /// The same, where the lengths of the longest entries are known.
    pub fn multiply_of_lengths<A: Arithmetic>(
        self,
        [a, b]: [&Operand<'_, A::Element>; 2],
        [la, lb]: [usize; 2],
        window: Range<usize>,
    ) -> Result<Entries<A::Element>> {
        self.exec.context.check_cancelled()?;
        let Some(trimmed) = Trimmed::new([a.rows, a.cols, b.cols], la, lb, &window) else {
            return Entries::uniform(self.exec, a.rows, b.cols, 0);
        };
        let (a, b, shape) = (cut(a, la, &trimmed.a), cut(b, lb, &trimmed.b), trimmed.shape);
        let choice = A::choose(self, &shape);
        expect(|| choice.ns / self.exec.context.threads() as f64);
        if let Some(split) = uneven::split::<A>(self, &a, &b, &shape, choice.ns) {
            return split.multiply::<A>(self, &a, &b, &shape);
        }
        match blockwise::block_shape::<A>(self, choice.method, [&a, &b], &shape) {
            Some(block) => blockwise::multiply::<A>(self, [&a, &b], &shape, &block),
            None => A::multiply(self, choice.method, [&a, &b], &shape),
        }
    }
}
