//! The schoolbook product as one constant product, for a very short A and larger dimensions.
//!
//! The coefficients of A stand side by side. Each row of B is laid out as one long polynomial, and
//! the shifts of those rows form a block Toeplitz matrix that is never stored.

use crate::error::Result;
use crate::prime::gemm::{Gemm, Rates};
use crate::prime::vectors::word::Word;
use crate::seam::Update;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::storage::view::{MatMut, MatRef, positions};
use crate::storage::{Entries, Operand};

pub(crate) fn ns(product: Product<'_>, shape: &Shape) -> f64 {
    let (field, costs) = (&product.field, product.costs());
    let Shape { m, k, n, la, .. } = if shape.la > shape.lb { shape.transpose() } else { *shape };
    let (inner, width, rates) =
        (k.saturating_mul(la), n.saturating_mul(shape.cyclic_len()), Rates::of(field, costs));
    let copies = costs.toeplitz_entry * shape.entries().iter().sum::<f64>()
        + costs.of_words(field).toeplitz_word * (k + m) as f64 * width as f64;
    costs.split_call
        + copies
        + rates.blocked_ns(m, inner, width).min(rates.by_rows_ns(m, inner, width))
}

pub(crate) fn multiply<W: Word>(
    product: Product<'_>,
    a: &Operand<'_, W>,
    b: &Operand<'_, W>,
    shape: &Shape,
) -> Result<Entries<W>> {
    let (Shape { m, k, n, la, .. }, exec) = (*shape, product.exec);
    // What spills from one entry of the product into the next falls below the window.
    let stride = shape.cyclic_len();
    let mut c = Entries::uniform(exec, m, n, stride)?;
    let (width, lead) = (n * stride, la - 1);
    let mut space = exec.scratch(k * (m * la + lead + width) * size_of::<W>())?;
    space.get_mut().fill(W::ZERO);
    let (left, right) = space.get_mut::<W>().split_at_mut(m * k * la);
    for (span, left) in a.spans.iter().zip(left.chunks_exact_mut(la)) {
        left[..span.len].copy_from_slice(&a.words[span.range()]);
    }
    let row_start = |l: usize| l * (lead + width) + lead;
    for (l, j) in positions(k, n) {
        right[row_start(l) + j * stride..][..b.span(l, j).len].copy_from_slice(b.entry(l, j));
    }
    let starts: Vec<usize> = positions(k, la).map(|(l, degree)| row_start(l) - degree).collect();
    let (left, right) = (MatRef::new(left, m, k * la), MatRef::windows(right, &starts, width));
    Gemm::new(product.field).multiply(
        exec,
        Update::Set,
        MatMut::new(&mut c.words, m, width),
        left,
        right,
    )?;
    Ok(c.cut(shape.window()))
}
