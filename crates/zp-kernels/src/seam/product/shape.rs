//! The sizes of a product, which are all that its cost depends on.

use std::ops::Range;

use crate::storage::{Element, Operand};

/// Coefficients `lo..hi` of an m×k matrix of length `la` times a k×n matrix of length `lb`.
///
/// A shape is *trimmed*: no size is zero, and each coefficient of an operand reaches the window, so
/// that lo < min(la, lb) and max(la, lb) ≤ hi ≤ la + lb − 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub m: usize,
    pub k: usize,
    pub n: usize,
    pub la: usize,
    pub lb: usize,
    pub lo: usize,
    pub hi: usize,
}

/// A trimmed shape, and the degrees of the original operands that it keeps.
#[derive(Clone, Debug)]
pub(crate) struct Trimmed {
    pub shape: Shape,
    pub a: Range<usize>,
    pub b: Range<usize>,
}

impl Trimmed {
    /// `None` if the window holds only zeros.
    pub fn new(
        [m, k, n]: [usize; 3],
        la: usize,
        lb: usize,
        window: &Range<usize>,
    ) -> Option<Trimmed> {
        let (lo, hi) = (window.start, window.end.min((la + lb).saturating_sub(1)));
        if [m, k, n, la, lb].contains(&0) || lo >= hi {
            return None;
        }
        let (la, lb) = (la.min(hi), lb.min(hi));
        let (a, b) = (lo.saturating_sub(lb - 1)..la, lo.saturating_sub(la - 1)..lb);
        // When both operands lose low terms, the window starts as many degrees lower.
        let dropped = a.start + b.start;
        let shape = Shape { m, k, n, la: a.len(), lb: b.len(), lo: lo - dropped, hi: hi - dropped };
        Some(Trimmed { shape, a, b })
    }
}

/// `operand`, of length `len`, cut to `degrees`; its spans are copied only if something goes.
pub(crate) fn cut<'a, E: Element>(
    operand: &'a Operand<'_, E>,
    len: usize,
    degrees: &Range<usize>,
) -> Operand<'a, E> {
    if degrees.start == 0 && degrees.end >= len {
        operand.reborrow()
    } else {
        operand.cut(degrees.clone())
    }
}

impl Shape {
    /// The length of the whole product.
    pub fn full_len(&self) -> usize {
        self.la + self.lb - 1
    }

    pub fn window(&self) -> Range<usize> {
        self.lo..self.hi
    }

    /// The least N for which the product modulo x^N − 1 is right within the window.
    pub fn cyclic_len(&self) -> usize {
        self.hi.max(self.full_len() - self.lo)
    }

    /// The points that determine the window. They are fewer than the whole product has terms if it is computed
    /// as the transpose of the product by the shorter operand (Hanrot, Quercia and Zimmermann 2004).
    pub fn least_points(&self) -> usize {
        self.full_len().min(self.window().len() + self.la.min(self.lb) - 1)
    }

    /// The most products of coefficients that add up to one coefficient.
    pub fn terms(&self) -> f64 {
        self.k as f64 * self.la.min(self.lb) as f64
    }

    /// The shape of Bᵀ·Aᵀ.
    pub fn transpose(&self) -> Shape {
        Shape { m: self.n, n: self.m, la: self.lb, lb: self.la, ..*self }
    }

    /// The same matrices with other lengths, and the whole product wanted.
    pub fn whole(&self, la: usize, lb: usize) -> Shape {
        Shape { la, lb, lo: 0, hi: la + lb - 1, ..*self }
    }

    pub fn answer_bytes<E: Element>(&self) -> f64 {
        self.entries()[2] * E::bytes_for(self.window().len()) as f64
    }

    /// The entries of A, of B and of the product.
    pub fn entries(&self) -> [f64; 3] {
        let (m, k, n) = (self.m as f64, self.k as f64, self.n as f64);
        [m * k, k * n, m * n]
    }
}
