//! The base case of series division: one constant product for each term.

use super::PolyMatrix;
use crate::error::Result;
use crate::field::Field;
use crate::matrix::Matrix;
use crate::runtime::context::{Context, Control};
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::product::Product;
use crate::seam::{Arithmetic, Update};
use crate::selection::with_arithmetic;
use crate::storage::view::{MatMut, MatRef};
use crate::storage::{Element, Entries, Operand, Run};

/// A product with one term is so thin that it takes this many times its estimate.
const THINNESS: f64 = 2.5;

/// B·A⁻¹ modulo x^`order`, in O(`order`·deg A) constant products. Fails if A(0) is singular.
///
/// # Panics
///
/// Unless A is square, and has the field and the columns of B.
pub fn divide_by_terms(
    b: &PolyMatrix,
    a: &PolyMatrix,
    order: usize,
    context: &Context,
) -> Result<PolyMatrix> {
    assert!(a.field == b.field && a.shape() == (b.cols, b.cols));
    let (field, constant) = (a.field, a.coefficient(0)?);
    let inverse = (constant != Matrix::identity(field, a.rows)?)
        .then(|| constant.lsp_with(context)?.inverse_with(context))
        .transpose()?;
    if order == 0 || b.is_zero() {
        return PolyMatrix::zero(field, b.rows, b.cols);
    }
    with_arithmetic!(field, |A| divide::<A>(context.exec(), b, a, inverse.as_ref(), order))
}

/// Its estimated time, for m rows of B and an n×n matrix A of this `degree`.
pub fn divide_by_terms_ns(
    field: Field,
    [m, n]: [usize; 2],
    degree: usize,
    order: usize,
    context: &Context,
) -> f64 {
    let (product, reach) = (Product { exec: context.exec(), field }, degree.min(order));
    // The last terms reach ever fewer others.
    let average = reach - (reach as f64 / order.max(1) as f64 * (reach / 2) as f64) as usize;
    with_arithmetic!(field, |A, E| {
        let of = |rows: usize, terms: usize| {
            A::constants_ns(product, [rows, n, terms.saturating_mul(E::padded(n))])
        };
        let moved = |rows: usize, len: usize| rows as f64 * n as f64 * A::summing_ns(product, len);
        order as f64 * THINNESS * of(m, average)
            + of(n, reach)
            + of(m.saturating_mul(order), 1)
            + 2.0 * (moved(n, reach) + moved(m, order))
    })
}

/// For each row, its coefficients below x^`len` by rising degree. Each of them starts on a word.
fn by_degree<E: Element>(
    exec: Exec<'_>,
    a: &Operand<'_, E>,
    len: usize,
) -> Result<Buffer<E::Word>> {
    let stride = len.saturating_mul(E::words_for(a.cols));
    let mut words = exec.zeroed(a.rows.saturating_mul(stride))?;
    for (row, spans) in words.chunks_exact_mut(stride).zip(a.spans.chunks(a.cols)) {
        E::interleave(exec.backend(), row, [len, E::padded(a.cols)], a.words, spans);
    }
    Ok(words)
}

/// With A = A(0)·(I + x·T), the terms of Y = X·A(0) are those of B − x·Y·T. No `inverse` means A(0) = I.
fn divide<A: Arithmetic>(
    exec: Exec<'_>,
    b: &PolyMatrix,
    a: &PolyMatrix,
    inverse: Option<&Matrix>,
    order: usize,
) -> Result<PolyMatrix> {
    let (field, (m, n), len) = (a.field, b.shape(), a.longest().min(order));
    let (width, inverse) = (A::Element::words_for(n), inverse.map(Matrix::view::<A::Element>));
    let product = |left: MatRef<'_, _>, right: MatRef<'_, _>| {
        let mut words = exec.zeroed(left.rows() * right.cols())?;
        let to = MatMut::new(&mut words, left.rows(), right.cols());
        A::multiply_constants(exec, field, Update::Set, to, left, right).map(|()| words)
    };
    let mut divisor = by_degree::<A::Element>(exec, &a.operand(), len)?;
    if let Some(inverse) = inverse {
        divisor = product(inverse, MatRef::new(&divisor, n, len * width))?;
    }
    let divisor = MatRef::new(&divisor, n, len * width);
    let mut terms = by_degree::<A::Element>(exec, &b.operand(), order)?;
    // From this degree on, all terms are zero.
    let (mut degree, mut end) = (0, b.longest().min(order));
    while degree < end {
        if degree % 64 == 0 {
            exec.context.check_cancelled()?;
        }
        let (found, mut later) =
            MatMut::new(&mut terms, m, order * width).split_cols((degree + 1) * width);
        let (term, reach) = (
            found.as_ref().col_range(degree * width..(degree + 1) * width),
            len.min(order - degree),
        );
        if (0..m).any(|i| A::Element::valuation(Run::first(term.row(i), n)).is_some()) {
            let (to, tail) =
                (later.part(0..m, 0..(reach - 1) * width), divisor.col_range(width..reach * width));
            A::multiply_constants(exec, field, Update::Sub, to, term, tail)?;
            end = end.max(degree + reach);
        }
        degree += 1;
    }
    if let Some(inverse) = inverse {
        terms = product(MatRef::new(&terms, m * order, width), inverse)?;
    }
    let (mut x, stride) = (Entries::<A::Element>::uniform(exec, m, n, end)?, A::Element::padded(n));
    for (row, spans) in terms.chunks_exact(order * width).zip(x.spans.chunks(n)) {
        let row = Run::first(row, end * stride);
        A::Element::separate(exec.backend(), row, stride, &mut x.words, spans);
    }
    Ok(PolyMatrix::new(field, x))
}
