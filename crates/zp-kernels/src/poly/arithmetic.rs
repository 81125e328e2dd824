//! Sums, products and values of polynomials.

use std::ops::Range;

use super::{Poly, horner};
use crate::field::slices::Update;
use crate::field::word::{Word, trimmed_len, with_word};
use crate::poly_matrix::assemble::WHOLE;
use crate::poly_matrix::product::Product;
use crate::runtime::memory::Buffer;
use crate::{Context, Result};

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
        with_word!(self.field, |W| {
            let mut words = exec.zeroed(self.len().max(shift + other.len()))?;
            words[..self.len()].copy_from_slice(W::of(&self.words));
            exec.slices(self.field).merge(
                sign,
                &mut words[shift..][..other.len()],
                W::of(&other.words),
            );
            Ok(Poly::from_words(self.field, words))
        })
    }

    /// Subtracts `short`·`other`, one term of `short` at a time.
    pub(super) fn sub_short_product(&mut self, short: &Poly, other: &Poly, context: &Context) {
        let slices = context.exec().slices(self.field);
        with_word!(self.field, |W| {
            let words = W::of_mut(&mut self.words);
            words.resize(words.len().max(short.len() + other.len()));
            for (degree, c) in short.coefficients().enumerate() {
                slices.merge_scaled(
                    Update::Sub,
                    &mut words[degree..][..other.len()],
                    c,
                    W::of(&other.words),
                );
            }
            words.truncate(trimmed_len(words));
        })
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(&self, factor: u64) -> Poly {
        with_word!(self.field, |W| {
            let mut words = Buffer::from(W::of(&self.words));
            Context::shared()
                .exec()
                .slices(self.field)
                .scale(&mut words, self.field.reduce(factor));
            Poly::from_words(self.field, words)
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
    /// The middle third of a product of lengths n and 2n costs as much as one of lengths n and n.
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
        with_word!(self.field, |W| Ok(Poly::from_entry(
            self.field,
            product.multiply::<W>(&self.operand(), &other.operand(), degrees)?
        )))
    }

    /// The formal derivative.
    #[must_use]
    pub fn derivative(&self) -> Poly {
        Poly::from_residues(
            self.field,
            self.coefficients().zip(0..).skip(1).map(|(c, degree)| self.field.mul(c, degree)),
        )
    }

    /// The value at x = `point`.
    pub fn evaluate(&self, point: u64) -> u64 {
        with_word!(self.field, |W| horner(&self.field, W::of(&self.words), point))
    }
}
