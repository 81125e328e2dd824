//! A factor whose transform is kept for many products.

use std::ops::Range;

use super::shape::{Shape, Trimmed, cut};
use super::{Product, uneven};
use crate::error::Result;
use crate::runtime::memory::Buffer;
use crate::seam::arithmetic::Arithmetic;
use crate::storage::{Entries, Operand, Span};

/// One of the two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    Left,
    Right,
}

/// The transform of one factor, which must be the same in every product.
pub(crate) struct Reused<A: Arithmetic> {
    factor: Factor,
    has_served: bool,
    transform: Option<Transform<A>>,
}

/// A product that was planned, and the values that it left.
struct Transform<A: Arithmetic> {
    /// The length of the other factor.
    other_len: usize,
    window: Range<usize>,
    trimmed: Trimmed,
    /// Those of the reused factor, cut to the terms that reach the window.
    spans: Buffer<Span>,
    kept: A::Kept,
}

/// A factor that serves twice is taken to serve about this often.
const EXPECTED_USES: f64 = 8.0;

impl<A: Arithmetic> Reused<A> {
    pub fn new(factor: Factor) -> Self {
        Reused { factor, has_served: false, transform: None }
    }

    /// `lens` are those of the longest entries.
    ///
    /// Once the transform is made, no step looks at each entry of the reused factor but the pointwise
    /// product. That matters where the other factor is a vector.
    pub fn multiply(
        &mut self,
        product: Product<'_>,
        operands: [Operand<'_, A::Element>; 2],
        lens: [usize; 2],
        degrees: Range<usize>,
    ) -> Result<Entries<A::Element>> {
        let (side, [a, b]) = (self.factor as usize, &operands);
        let share =
            if std::mem::replace(&mut self.has_served, true) { 1.0 / EXPECTED_USES } else { 1.0 };
        let window = degrees.start..degrees.end.min((lens[0] + lens[1]).saturating_sub(1));
        let Some(trimmed) = Trimmed::new([a.rows, a.cols, b.cols], lens[0], lens[1], &window)
        else {
            return Entries::uniform(product.exec, a.rows, b.cols, 0);
        };
        let other_len = lens[1 - side];
        let Transform { window: planned, trimmed, spans, kept, .. } = match &mut self.transform {
            Some(transform) if transform.serves(other_len, &window) => transform,
            transform => {
                let (operands, shape) =
                    ([cut(a, lens[0], &trimmed.a), cut(b, lens[1], &trimmed.b)], &trimmed.shape);
                let is_even = |ns| {
                    uneven::split::<A>(product, &operands[0], &operands[1], shape, ns).is_none()
                };
                let plan = A::plan_keeping(product, shape, self.factor, share);
                let Some((kept, _)) = plan.filter(|&(_, ns)| is_even(ns)) else {
                    return product.multiply_of_lengths::<A>([a, b], lens, window);
                };
                let (spans, window) = (operands[side].spans[..].into(), window.clone());
                transform.insert(Transform { other_len, window, trimmed, spans, kept })
            }
        };
        let [a, b] =
            [(0, &trimmed.a), (1, &trimmed.b)].map(|(index, degrees)| match &operands[index] {
                reused if index == side => Operand { spans: spans[..].into(), ..*reused },
                other => cut(other, other_len, degrees),
            });
        let shape = Shape { m: a.rows, n: b.cols, ..trimmed.shape };
        let entries = A::multiply_keeping(product, kept, [&a, &b], &shape)?;
        let wanted = window.start - planned.start..window.end - planned.start;
        Ok(if window == *planned { entries } else { entries.cut(wanted) })
    }
}

impl<A: Arithmetic> Transform<A> {
    /// Whether the planned product contains this one, and is not much larger.
    fn serves(&self, other_len: usize, window: &Range<usize>) -> bool {
        (self.other_len / 2..=self.other_len).contains(&other_len)
            && self.window.start <= window.start
            && window.end <= self.window.end
            && self.window.len() / 2 <= window.len()
    }
}
