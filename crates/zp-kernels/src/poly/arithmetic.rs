//! Sums, products and values of polynomials.

use std::ops::Range;

use super::Poly;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::seam::assemble::WHOLE;
use crate::seam::product::Product;
use crate::seam::{Arithmetic, Update};
use crate::selection::with_arithmetic;
use crate::storage::{Element, Run, Span};

impl Poly {
    /// The sum.
    pub fn add(&self, other: &Poly) -> Result<Poly> {
        self.merged(Update::Add, other, 0)
    }

    /// The difference.
    pub fn sub(&self, other: &Poly) -> Result<Poly> {
        self.merged(Update::Sub, other, 0)
    }

    /// This polynomial plus or minus x^`shift`·`other`.
    pub(super) fn merged(&self, sign: Update, other: &Poly, shift: usize) -> Result<Poly> {
        self.field.check_same(other.field)?;
        if other.is_zero() {
            return Ok(self.clone());
        }
        let exec = Context::shared().exec();
        with_arithmetic!(self.field, |A, E| {
            let mut words = exec.zeroed(E::words_for(self.len().max(shift + other.len())))?;
            E::place(&mut words, 0, self.run());
            A::merge(exec, &self.field, sign, &mut words, shift, other.run());
            Ok(Poly::from_words::<E>(self.field, words))
        })
    }

    /// Adds `factor`·x^`shift`·`other`.
    pub(crate) fn add_multiple(
        &mut self,
        factor: u64,
        shift: usize,
        other: &Poly,
        context: &Context,
    ) {
        with_arithmetic!(self.field, |A, E| {
            let (words, len) = (E::of_mut(&mut self.words), self.len.max(shift + other.len));
            words.resize(E::words_for(len));
            A::add_scaled(context.exec(), &self.field, words, shift, factor, other.run());
            self.len = E::trimmed_len(Run::first(words, len));
            words.truncate(E::words_for(self.len));
        })
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(&self, factor: u64) -> Poly {
        with_arithmetic!(self.field, |A, E| {
            let mut words = Buffer::from(E::of(&self.words));
            A::scale(Context::shared().exec(), &self.field, &mut words, self.field.reduce(factor));
            Poly::from_words::<E>(self.field, words)
        })
    }

    /// The multiple whose leading coefficient is 1; zero stays zero.
    #[must_use]
    pub fn monic(&self) -> Poly {
        self.scale(self.field.inverse(self.leading_coefficient()).unwrap_or(0))
    }

    /// The product, in M(n) operations.
    pub fn mul(&self, other: &Poly) -> Result<Poly> {
        self.mul_with(other, Context::shared())
    }

    /// [`Poly::mul`] in a context.
    pub fn mul_with(&self, other: &Poly, context: &Context) -> Result<Poly> {
        self.mul_middle_with(other, WHOLE, context)
    }

    /// The product modulo x^`len`.
    pub fn mul_truncated(&self, other: &Poly, len: usize) -> Result<Poly> {
        self.mul_middle(other, 0..len)
    }

    /// The terms of the product whose degrees lie in `degrees`, divided by x^`degrees.start`.
    ///
    /// For odd p, the middle third of a product of lengths n and 2n costs as much as one of lengths n and n.
    pub fn mul_middle(&self, other: &Poly, degrees: Range<usize>) -> Result<Poly> {
        self.mul_middle_with(other, degrees, Context::shared())
    }

    /// [`Poly::mul_middle`] in a context.
    pub fn mul_middle_with(
        &self,
        other: &Poly,
        degrees: Range<usize>,
        context: &Context,
    ) -> Result<Poly> {
        self.field.check_same(other.field)?;
        let product = Product { exec: context.exec(), field: self.field };
        with_arithmetic!(self.field, |A, E| {
            if let Some(words) = A::multiply_unplanned(product, [self.run(), other.run()], &degrees)
            {
                return Ok(Poly::from_words::<E>(self.field, words?));
            }
            let [left, right] = &mut [Span::default(); 2];
            let entry =
                product.multiply::<A>(&self.operand(left), &other.operand(right), degrees)?;
            Ok(Poly::from_entry(self.field, entry))
        })
    }

    /// The formal derivative.
    #[must_use]
    pub fn derivative(&self) -> Poly {
        Poly::from_residues(
            self.field,
            self.coefficients()
                .enumerate()
                .skip(1)
                .map(|(degree, c)| self.field.mul(c, self.field.of_integer(degree))),
        )
    }

    /// The value at x = `point`.
    pub fn evaluate(&self, point: u64) -> u64 {
        with_arithmetic!(self.field, |A| A::evaluate(
            &self.field,
            self.run(),
            self.field.reduce(point)
        ))
    }
}
