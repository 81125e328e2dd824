//! Sums, products and values of polynomial matrices.

use std::ops::Range;

use super::PolyMatrix;
use super::assemble::{Term, WHOLE, assemble};
use super::product::Product;
use crate::error::check_shapes;
use crate::field::delayed::WideDot;
use crate::field::slices::Update;
use crate::field::word::{Words, with_word};
use crate::runtime::memory::collect;
use crate::{Context, Matrix, Poly, Result};

impl PolyMatrix {
    /// The sum.
    pub fn add(&self, other: &PolyMatrix) -> Result<PolyMatrix> {
        self.merged(Update::Add, "add", other)
    }

    /// The difference.
    pub fn sub(&self, other: &PolyMatrix) -> Result<PolyMatrix> {
        self.merged(Update::Sub, "subtract", other)
    }

    fn merged(&self, sign: Update, verb: &'static str, other: &PolyMatrix) -> Result<PolyMatrix> {
        self.field.check_same(other.field)?;
        check_shapes(self.shape() == other.shape(), verb, self.shape(), other.shape())?;
        with_word!(self.field, |W| {
            let second = if sign == Update::Add { Term::plus } else { Term::minus };
            let terms = [Term::plus(self.operand::<W>()), second(other.operand())];
            Ok(PolyMatrix::new(
                self.field,
                assemble(Context::shared().exec(), self.field, self.shape(), WHOLE, &terms)?,
            ))
        })
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(&self, factor: u64) -> PolyMatrix {
        with_word!(self.field, |W| {
            let mut entries = self.operand::<W>().compact();
            Context::shared()
                .exec()
                .slices(self.field)
                .scale(&mut entries.words, self.field.reduce(factor));
            PolyMatrix::new(self.field, entries)
        })
    }

    /// The product.
    ///
    /// For dimension n and length d it takes O(n^ω·d + n²·d·log d) operations. Long rows, columns
    /// or single entries are treated apart, so that d is near the average length.
    pub fn mul(&self, other: &PolyMatrix) -> Result<PolyMatrix> {
        self.mul_with(other, Context::shared())
    }

    /// [`PolyMatrix::mul`] in a context.
    pub fn mul_with(&self, other: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
        self.mul_middle_with(other, WHOLE, context)
    }

    /// The product modulo x^`len`.
    pub fn mul_truncated(&self, other: &PolyMatrix, len: usize) -> Result<PolyMatrix> {
        self.mul_middle(other, 0..len)
    }

    /// The terms of the product whose degrees lie in `degrees`, divided by x^`degrees.start`.
    pub fn mul_middle(&self, other: &PolyMatrix, degrees: Range<usize>) -> Result<PolyMatrix> {
        self.mul_middle_with(other, degrees, Context::shared())
    }

    /// [`PolyMatrix::mul_middle`] in a context.
    pub fn mul_middle_with(
        &self,
        other: &PolyMatrix,
        degrees: Range<usize>,
        context: &Context,
    ) -> Result<PolyMatrix> {
        self.check_multiplies(other)?;
        let product = Product { exec: context.exec(), field: self.field };
        with_word!(self.field, |W| Ok(PolyMatrix::new(
            self.field,
            product.multiply::<W>(&self.operand(), &other.operand(), degrees)?
        )))
    }

    pub(super) fn check_multiplies(&self, other: &PolyMatrix) -> Result<()> {
        self.field.check_same(other.field)?;
        check_shapes(self.cols == other.rows, "multiply", self.shape(), other.shape())
    }

    /// The product of every entry by a polynomial.
    pub fn mul_poly(&self, factor: &Poly) -> Result<PolyMatrix> {
        self.mul_poly_with(factor, Context::shared())
    }

    /// [`PolyMatrix::mul_poly`] in a context.
    pub fn mul_poly_with(&self, factor: &Poly, context: &Context) -> Result<PolyMatrix> {
        self.field.check_same(factor.field())?;
        let product = Product { exec: context.exec(), field: self.field };
        with_word!(self.field, |W| {
            let mut row = self.operand::<W>();
            (row.rows, row.cols) = (1, self.spans.len());
            let mut entries = product.multiply(&factor.operand(), &row, WHOLE)?;
            (entries.rows, entries.cols) = self.shape();
            Ok(PolyMatrix::new(self.field, entries))
        })
    }

    /// The value at x = `point`.
    pub fn evaluate(&self, point: u64) -> Result<Matrix> {
        // Unlike Horner's rule, a sum of products by the powers is reduced only once.
        let (field, len) = (self.field, self.degree().map_or(0, |degree| degree + 1));
        let powers = collect(len, field.powers(field.reduce(point)))?;
        let wide = WideDot::new(field);
        Matrix::from_fn(field, self.rows, self.cols, |i, j| {
            let span = self.span(i, j);
            match &self.words {
                Words::Wide(words) => wide.of(&words[span.range()], &powers[..span.len]),
                Words::Narrow(words) => {
                    let terms = words[span.range()].iter().zip(&powers);
                    field
                        .div_rem(
                            terms.map(|(&word, power)| u128::from(u64::from(word) * power)).sum(),
                        )
                        .1
                }
            }
        })
    }
}
