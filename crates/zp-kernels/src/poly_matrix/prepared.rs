//! An operand whose transform is kept for many products.

use std::fmt;
use std::ops::Range;

use super::PolyMatrix;
use super::assemble::WHOLE;
use super::product::Product;
use super::product::evaluation::{Factor, Kept, Plan};
use super::product::shape::{Shape, Trimmed};
use super::storage::{Entries, Operand, Span};
use crate::field::word::{Word, with_word};
use crate::{Context, Result};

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
    reused: Reused,
}

/// The transform of one factor, which must be the same in every product.
pub(super) struct Reused {
    factor: Factor,
    /// Its longest entry, from the first product on.
    len: Option<usize>,
    transform: Option<Transform>,
}

/// A product that was planned, and the values that it left.
struct Transform {
    /// The length of the other factor.
    other_len: usize,
    window: Range<usize>,
    trimmed: Trimmed,
    plan: Plan,
    /// Those of the reused factor, cut to the terms that reach the window.
    spans: Vec<Span>,
    kept: Kept,
}

impl Prepared {
    /// Prepares A for products A·B.
    pub fn left(matrix: PolyMatrix) -> Prepared {
        Prepared { matrix, reused: Reused::new(Factor::Left) }
    }

    /// Prepares B for products A·B.
    pub fn right(matrix: PolyMatrix) -> Prepared {
        Prepared { matrix, reused: Reused::new(Factor::Right) }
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
        let (a, b) = if self.reused.factor == Factor::Left {
            (&self.matrix, other)
        } else {
            (other, &self.matrix)
        };
        a.check_multiplies(b)?;
        let product = Product { exec: context.exec(), field: a.field };
        with_word!(a.field, |W| {
            let entries =
                self.reused.multiply::<W>(product, [a.operand(), b.operand()], degrees)?;
            Ok(PolyMatrix::new(a.field, entries))
        })
    }
}

/// A factor that serves twice is taken to serve about this often.
const EXPECTED_USES: f64 = 8.0;

impl Reused {
    pub fn new(factor: Factor) -> Reused {
        Reused { factor, len: None, transform: None }
    }

    /// Once the transform is made, no step looks at each entry of the reused factor but the pointwise
    /// product. That matters where the other factor is a vector.
    pub fn multiply<W: Word>(
        &mut self,
        product: Product<'_>,
        operands: [Operand<'_, W>; 2],
        degrees: Range<usize>,
    ) -> Result<Entries<W>> {
        let (side, [a, b]) = (self.factor as usize, &operands);
        let (mut shares, mut lens) = ([1.0; 2], [0; 2]);
        if self.len.is_some() {
            shares[side] = 1.0 / EXPECTED_USES;
        }
        lens[side] = *self.len.get_or_insert_with(|| operands[side].len());
        lens[1 - side] = operands[1 - side].len();
        let window = degrees.start..degrees.end.min((lens[0] + lens[1]).saturating_sub(1));
        let Some(trimmed) = Trimmed::new([a.rows, a.cols, b.cols], lens[0], lens[1], &window)
        else {
            return Entries::uniform(product.exec, a.rows, b.cols, 0);
        };
        let other_len = lens[1 - side];
        let Transform { window: planned, trimmed, plan, spans, kept, .. } = match &mut self
            .transform
        {
            Some(transform) if transform.serves(other_len, &window) => transform,
            transform => {
                let cut = [a.cut(trimmed.a.clone()), b.cut(trimmed.b.clone())];
                let Some(plan) = product.evaluation_plan(cut.each_ref(), &trimmed.shape, shares)
                else {
                    return product.multiply(a, b, window);
                };
                let (spans, kept) =
                    (cut[side].spans.to_vec(), Kept { factor: self.factor, values: Vec::new() });
                transform.insert(Transform {
                    other_len,
                    window: window.clone(),
                    trimmed,
                    plan,
                    spans,
                    kept,
                })
            }
        };
        let [a, b] =
            [(0, &trimmed.a), (1, &trimmed.b)].map(|(index, degrees)| match &operands[index] {
                reused if index == side => Operand { spans: spans[..].into(), ..*reused },
                other => other.cut(degrees.clone()),
            });
        let entries = plan.multiply(
            product,
            &a,
            &b,
            &Shape { m: a.rows, n: b.cols, ..trimmed.shape },
            Some(kept),
        )?;
        Ok(entries.cut(window.start - planned.start..window.end - planned.start))
    }
}

impl Transform {
    /// Whether the planned product contains this one, and is not much larger.
    fn serves(&self, other_len: usize, window: &Range<usize>) -> bool {
        (self.other_len / 2..=self.other_len).contains(&other_len)
            && self.window.start <= window.start
            && window.end <= self.window.end
            && self.window.len() / 2 <= window.len()
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared")
            .field("factor", &self.reused.factor)
            .field("matrix", &self.matrix)
            .finish_non_exhaustive()
    }
}
