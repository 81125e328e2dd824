//! Sums, products and values of polynomial matrices.

use std::ops::Range;

use super::PolyMatrix;
use crate::error::{Result, check_shapes};
use crate::field::Field;
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::runtime::context::Context;
use crate::seam::assemble::{Term, WHOLE, assemble};
use crate::seam::product::Product;
use crate::seam::{Arithmetic, Update};
use crate::selection::with_arithmetic;
use crate::storage::Span;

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
        with_arithmetic!(self.field, |A, E| {
            let second = if sign == Update::Add { Term::plus } else { Term::minus };
            let terms = [Term::plus(self.operand::<E>()), second(other.operand())];
            Ok(PolyMatrix::new(
                self.field,
                assemble::<A>(Context::shared().exec(), self.field, self.shape(), WHOLE, &terms)?,
            ))
        })
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(&self, factor: u64) -> PolyMatrix {
        if self.field.reduce(factor) == 1 {
            return self.clone();
        }
        with_arithmetic!(self.field, |A, E| {
            let mut entries = self.operand::<E>().compact();
            A::scale(
                Context::shared().exec(),
                &self.field,
                &mut entries.words,
                self.field.reduce(factor),
            );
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
        with_arithmetic!(self.field, |A| Ok(PolyMatrix::new(
            self.field,
            product.multiply_of_lengths::<A>(
                [&self.operand(), &other.operand()],
                [self.longest(), other.longest()],
                degrees
            )?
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
        with_arithmetic!(self.field, |A, E| {
            let mut row = self.operand::<E>();
            (row.rows, row.cols) = (1, self.spans.len());
            let mut entries =
                product.multiply::<A>(&factor.operand(&mut Span::default()), &row, WHOLE)?;
            (entries.rows, entries.cols) = self.shape();
            Ok(PolyMatrix::new(self.field, entries))
        })
    }

    /// The value at x = `point`.
    pub fn evaluate(&self, point: u64) -> Result<Matrix> {
        let field = self.field;
        with_arithmetic!(field, |A| {
            let a = self.operand();
            let value = A::evaluator(field, &a, field.reduce(point))?;
            Matrix::from_fn(field, self.rows, self.cols, |i, j| value(i * self.cols + j))
        })
    }
}

/// The estimated time of an m×k by k×n product with entries of these lengths, on one thread.
pub fn estimate_product_ns(
    field: Field,
    dims: [usize; 3],
    lens: [usize; 2],
    context: &Context,
) -> f64 {
    let product = Product { exec: context.exec(), field };
    with_arithmetic!(field, |A| product.estimate_ns::<A>(dims, lens))
}
