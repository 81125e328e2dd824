//! The schoolbook product with almost no set-up: the base case for tiny operands.

mod dots;
mod scalars;
mod sums;
mod vectors;

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use sums::{Narrow, Sums, TwoLimbs};

use crate::error::Result;
use crate::field::Field;
use crate::prime::gemm::Half;
use crate::prime::vectors::limbs::{Limbs, TWO_LIMB_BITS};
use crate::prime::vectors::word::Word;
use crate::runtime::memory::Buffer;
use crate::seam::product::Product;
use crate::seam::product::shape::{Shape, Trimmed};
use crate::storage::{Entries, Operand, Run};
use crate::tuning::ProductAlgorithm;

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
        let span = if shape.n > 1 { 4 } else { 8 };
        let vectors = (width.div_ceil(span) * span) as f64 / 8.0;
        let steps = ((products + k * la * span as f64) / 8.0).min(vectors * k * la);
        // Rows share their loads and their loops.
        let shared = 0.6 + 0.4 / shape.m.min(4) as f64;
        let bytes = if field.modulus() >> 16 == 0 { 0.6 } else { 1.0 };
        (steps * shared * bytes, vectors * k / shape.m.min(4) as f64, 8.0 * vectors * bytes)
    } else {
        // A scalar reduction costs about as much as those of a whole vector.
        (products, 0.0, 6.0 * width as f64)
    };
    let step = if is_lazy { words.lazy_schoolbook } else { words.strict_schoolbook };
    let inputs =
        (a + b) * costs.evaluated_entry + (a * la + b * shape.lb as f64) * words.schoolbook_input;
    costs.gemm_call
        + inputs
        + c * (steps * step + runs * words.schoolbook_run + outputs * words.schoolbook_output)
}

pub(crate) fn multiply<W: Word>(
    product: Product<'_>,
    a: &Operand<'_, W>,
    b: &Operand<'_, W>,
    shape: &Shape,
) -> Result<Entries<W>> {
    let mut c = Entries::unfilled(product.exec, shape.m, shape.n, shape.window().len())?;
    fill(product, [a, b], shape, &mut c.words).map(|()| c)
}

/// These `degrees` of the product of two polynomials, if that takes less time than planning it.
#[inline]
pub(crate) fn multiply_unplanned<W: Word>(
    product: Product<'_>,
    [a, b]: [Run<'_, W>; 2],
    degrees: &Range<usize>,
) -> Option<Result<Buffer<W>>> {
    let (products, most) =
        (a.span.len.saturating_mul(b.span.len), product.exec.tuning().unplanned_products);
    if product.algorithm() != ProductAlgorithm::Auto || products == 0 {
        return None;
    }
    if products <= scalars::MOST_PRODUCTS[W::BITS as usize / 64].min(most) {
        return Some(Ok(scalars::multiply(&product.field, a.slice(), b.slice(), degrees)));
    }
    let Trimmed { shape, a: from_a, b: from_b } =
        Trimmed::new([1; 3], a.span.len, b.span.len, degrees)?;
    if shape.la.saturating_mul(shape.lb) > most.saturating_mul(4) {
        return None;
    }
    let (runs, mut words) = ([a.cut(from_a), b.cut(from_b)], Buffer::default());
    let [a, b] = runs.each_ref().map(|run| {
        let spans = std::slice::from_ref(&run.span).into();
        Operand { rows: 1, cols: 1, words: run.words, spans }
    });
    words.resize(shape.window().len());
    Some(fill(product, [&a, &b], &shape, &mut words).map(|()| words))
}

fn fill<W: Word>(
    product: Product<'_>,
    operands: [&Operand<'_, W>; 2],
    shape: &Shape,
    out: &mut [W],
) -> Result<()> {
    let field = product.field;
    match W::BITS {
        32 if field.modulus() >> 16 == 0 => {
            on_vectors(&Half::by_bytes(field), product, operands, shape, out)
        }
        32 => on_vectors(&Narrow::new(field), product, operands, shape, out),
        _ if takes_vectors(&field, shape) => {
            on_vectors(&TwoLimbs::new(field), product, operands, shape, out)
        }
        _ => dots::multiply(product, operands[0], operands[1], shape, cast_slice_mut(out)),
    }
}

/// For a kernel whose words are `W`.
#[inline]
fn on_vectors<W: Word, K: Sums>(
    kernel: &K,
    product: Product<'_>,
    operands: [&Operand<'_, W>; 2],
    shape: &Shape,
    out: &mut [W],
) -> Result<()> {
    let [a, b] = operands.map(|&Operand { rows, cols, words, ref spans }| Operand {
        rows,
        cols,
        words: cast_slice(words),
        spans: spans[..].into(),
    });
    vectors::multiply(kernel, product, [&a, &b], shape, cast_slice_mut(out))
}

/// The degrees of A that contribute to these degrees of the product.
#[inline(always)]
fn contributing(shape: &Shape, degrees: Range<usize>) -> Range<usize> {
    degrees.start.saturating_sub(shape.lb - 1)..degrees.end.min(shape.la)
}
