//! The schoolbook product with almost no set-up: the base case for tiny operands.

mod dots;
mod narrow;
mod two_limbs;

use std::ops::Range;

use bytemuck::cast_slice_mut;

use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::limbs::{Limbs, TWO_LIMB_BITS};
use crate::prime::vectors::word::Word;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::storage::{Entries, Operand};

/// Whether lanes run along the product, which repays padding unless that is very short.
fn takes_vectors(field: &Field, shape: &Shape) -> bool {
    let terms = shape.k.saturating_mul(shape.la.min(shape.lb + 7));
    field.is_narrow()
        || field.modulus() >> TWO_LIMB_BITS == 0
            && shape.window().len() >= 4
            && terms <= Limbs::MOST_TERMS
}

pub(crate) fn ns(product: Product<'_>, shape: &Shape) -> f64 {
    let (field, costs, [a, b, c]) = (&product.field, product.costs(), shape.entries());
    let (words, k, la, width) =
        (costs.of_words(field), shape.k as f64, shape.la as f64, shape.window().len());
    let products = shape.terms() * shape.la.max(shape.lb).min(width) as f64;
    let takes_vectors = takes_vectors(field, shape);
    let is_lazy = if field.is_narrow() { field.modulus() >> 31 == 0 } else { takes_vectors };
    let (steps, runs, outputs) = if takes_vectors {
        let vectors = width.div_ceil(8) as f64;
        ((products / 8.0 + k * la).min(vectors * k * la), vectors * k, 8.0 * vectors)
    } else {
        // A scalar reduction costs about as much as those of a whole vector.
        (products, 0.0, 6.0 * width as f64)
    };
    let step = if is_lazy { words.lazy_schoolbook } else { words.strict_schoolbook };
    let inputs =
        (a + b) * costs.evaluated_entry + (a * la + b * shape.lb as f64) * words.schoolbook_input;
    2.0 * costs.gemm_call
        + inputs
        + c * (steps * step + runs * words.schoolbook_run + outputs * words.schoolbook_output)
}

pub(crate) fn multiply<W: Word>(
    product: Product<'_>,
    a: &Operand<'_, W>,
    b: &Operand<'_, W>,
    shape: &Shape,
) -> Result<Entries<W>> {
    let mut c = Entries::uniform(product.exec, shape.m, shape.n, shape.window().len())?;
    if W::BITS == 32 {
        narrow::multiply(product, a, b, shape, cast_slice_mut(&mut c.words))?;
    } else if takes_vectors(&product.field, shape) {
        two_limbs::multiply(product, a, b, shape, cast_slice_mut(&mut c.words))?;
    } else {
        dots::multiply(product, a, b, shape, cast_slice_mut(&mut c.words))?;
    }
    Ok(c)
}

/// The degrees of A that contribute to these degrees of the product.
fn contributing(shape: &Shape, degrees: Range<usize>) -> Range<usize> {
    degrees.start.saturating_sub(shape.lb - 1)..degrees.end.min(shape.la)
}
