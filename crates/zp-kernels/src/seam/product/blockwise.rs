//! Products whose work space would dwarf their operands and answer, done block by block.

use super::Product;
use super::shape::{Shape, Trimmed};
use crate::error::Result;
use crate::seam::arithmetic::{Arithmetic, Update};
use crate::storage::view::{positions, ranges};
use crate::storage::{Element, Entries, Operand};

/// The work space may be this many times the operands and the answer together.
const MOST_WORK: f64 = 2.6;
/// Less work space than this is not worth saving.
const FREE_BYTES: usize = 8 << 20;

/// The shape of the blocks, unless `method` fits as it is.
pub(super) fn block_shape<A: Arithmetic>(
    product: Product<'_>,
    method: A::Method,
    operands: [&Operand<'_, A::Element>; 2],
    shape: &Shape,
) -> Option<Shape> {
    let free = product.exec.tuning().free_bytes.unwrap_or(FREE_BYTES) as f64;
    let mut bytes = A::work_bytes(product, method, shape);
    if bytes <= free {
        return None;
    }
    let held: usize = operands
        .iter()
        .flat_map(|operand| operand.spans.iter())
        .map(|span| A::Element::bytes_for(span.len))
        .sum();
    let budget = free.max(MOST_WORK * (held as f64 + shape.answer_bytes::<A::Element>()));
    let mut block = *shape;
    while bytes > budget {
        let Shape { m, k, n, la, lb, .. } = block;
        let halves = [
            (m, Shape { m: m.div_ceil(2), ..block }),
            (k, Shape { k: k.div_ceil(2), ..block }),
            (n, Shape { n: n.div_ceil(2), ..block }),
            (la, block.whole(la.div_ceil(2), lb)),
            (lb, block.whole(la, lb.div_ceil(2))),
        ];
        let weighed = halves.into_iter().filter(|&(size, _)| size > 1).map(|(_, half)| {
            let choice = A::select(product, &half);
            let bytes =
                A::work_bytes(product, choice.method, &half) + half.answer_bytes::<A::Element>();
            (choice.ns * bytes.max(budget), bytes, half)
        });
        let Some((_, least, half)) = weighed.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        (bytes, block) = (least, half);
    }
    (block != *shape).then_some(block)
}

pub(super) fn multiply<A: Arithmetic>(
    product: Product<'_>,
    [a, b]: [&Operand<'_, A::Element>; 2],
    shape: &Shape,
    block: &Shape,
) -> Result<Entries<A::Element>> {
    let mut c =
        Entries::<A::Element>::uniform(product.exec, shape.m, shape.n, shape.window().len())?;
    let pairs = |first, second| {
        let [(len, size), (other_len, other_size)]: [(usize, usize); 2] = [first, second];
        ranges(len, size)
            .flat_map(move |x| ranges(other_len, other_size).map(move |y| (x.clone(), y)))
    };
    for (rows, cols) in pairs((shape.m, block.m), (shape.n, block.n)) {
        for (from_a, from_b) in pairs((shape.la, block.la), (shape.lb, block.lb)) {
            let offset = from_a.start + from_b.start;
            let window = shape.lo.saturating_sub(offset)..shape.hi.saturating_sub(offset);
            for inner in ranges(shape.k, block.k) {
                let dims @ [m, k, n] = [rows.len(), inner.len(), cols.len()];
                let Some(part) = Trimmed::new(dims, from_a.len(), from_b.len(), &window) else {
                    continue;
                };
                let a = a.respan(m, k, |i, l| {
                    a.span(rows.start + i, inner.start + l).cut(from_a.clone()).cut(part.a.clone())
                });
                let b = b.respan(k, n, |l, j| {
                    b.span(inner.start + l, cols.start + j).cut(from_b.clone()).cut(part.b.clone())
                });
                let method = A::select(product, &part.shape).method;
                let terms = A::multiply(product, method, [&a, &b], &part.shape)?;
                let (terms, Product { exec, field }) = (terms.operand(), product);
                for (i, j) in positions(m, n) {
                    let sum = c.spans[(rows.start + i) * shape.n + cols.start + j];
                    let (at, term) =
                        (sum.start + offset.saturating_sub(shape.lo), terms.run(terms.span(i, j)));
                    A::merge(exec, &field, Update::Add, &mut c.words, at, term);
                }
            }
        }
    }
    Ok(c)
}
