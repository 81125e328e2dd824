//! An operand whose transform is kept for many products.

use std::any::Any;
use std::fmt;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::PolyMatrix;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::seam::assemble::WHOLE;
use crate::seam::product::Product;
use crate::seam::product::reused::{Factor, Reused};
use crate::selection::with_arithmetic;

/// One factor of many products, as in Newton iteration or lifting.
///
/// The first product transforms the factor. Later ones reuse that transform while the other
/// factor and the wanted degrees stay about the same or shrink; if not, it is made anew.
///
/// ```
/// use zp_kernels::{Field, PolyMatrix, Prepared};
///
/// let field = Field::new(998244353)?;
/// let a = PolyMatrix::random(field, 8, 8, 100, 1)?;
/// let mut prepared = Prepared::left(a.clone());
/// for seed in 2..5 {
///     let b = PolyMatrix::random(field, 8, 1, 100, seed)?;
///     assert_eq!(prepared.mul(&b)?, a.mul(&b)?);
/// }
/// # Ok::<(), zp_kernels::Error>(())
/// ```
pub struct Prepared {
    matrix: PolyMatrix,
    factor: Factor,
    /// A [`Reused`] of the arithmetic of the matrix.
    reused: Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>,
}

impl Prepared {
    /// Prepares A for products A·B.
    pub fn left(matrix: PolyMatrix) -> Prepared {
        Prepared::new(matrix, Factor::Left)
    }

    /// Prepares B for products A·B.
    pub fn right(matrix: PolyMatrix) -> Prepared {
        Prepared::new(matrix, Factor::Right)
    }

    fn new(mut matrix: PolyMatrix, factor: Factor) -> Prepared {
        matrix.longest = Some(matrix.longest());
        with_arithmetic!(matrix.field, |A| Prepared {
            matrix,
            factor,
            reused: Box::new(Reused::<A>::new(factor))
        })
    }

    /// The prepared factor.
    pub fn matrix(&self) -> &PolyMatrix {
        &self.matrix
    }

    /// The product with `other` as the second factor, on the side left free.
    pub fn mul(&mut self, other: &PolyMatrix) -> Result<PolyMatrix> {
        self.mul_middle(other, WHOLE)
    }

    /// Those terms of the product, as [`PolyMatrix::mul_middle`] gives them.
    pub fn mul_middle(&mut self, other: &PolyMatrix, degrees: Range<usize>) -> Result<PolyMatrix> {
        self.mul_middle_with(other, degrees, Context::shared())
    }

    /// [`Prepared::mul_middle`] in a context.
    pub fn mul_middle_with(
        &mut self,
        other: &PolyMatrix,
        degrees: Range<usize>,
        context: &Context,
    ) -> Result<PolyMatrix> {
        let (a, b) =
            if self.factor == Factor::Left { (&self.matrix, other) } else { (other, &self.matrix) };
        a.check_multiplies(b)?;
        let product = Product { exec: context.exec(), field: a.field };
        with_arithmetic!(a.field, |A| {
            let reused = (&mut *self.reused as &mut dyn Any).downcast_mut::<Reused<A>>();
            let entries = reused.expect("the field fixes the arithmetic").multiply(
                product,
                [a.operand(), b.operand()],
                [a.longest(), b.longest()],
                degrees,
            )?;
            Ok(PolyMatrix::new(a.field, entries))
        })
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared")
            .field("factor", &self.factor)
            .field("matrix", &self.matrix)
            .finish_non_exhaustive()
    }
}
