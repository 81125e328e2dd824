//! For any p, on the scalar multiplier.

use super::contributing;
use crate::error::Result;
use crate::prime::vectors::delayed::WideDot;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::storage::Operand;
use crate::storage::view::positions;

/// With A stored as [row][degree][inner] and B as [column][falling degree][inner], each coefficient
/// of the product is one dot product.
pub(super) fn multiply<W: Word>(
    product: Product<'_>,
    a: &Operand<'_, W>,
    b: &Operand<'_, W>,
    shape: &Shape,
    out: &mut [u64],
) -> Result<()> {
    let Shape { m, k, n, la, lb, .. } = *shape;
    let dot = WideDot::new(product.field);
    let mut space = product.exec.scratch(8 * k * (m * la + n * lb))?;
    space.get_mut::<u64>().fill(0);
    let (packed_a, packed_b) = space.get_mut::<u64>().split_at_mut(m * k * la);
    for (i, l) in positions(m, k) {
        a.entry(i, l)
            .iter()
            .enumerate()
            .for_each(|(t, word)| packed_a[(i * la + t) * k + l] = word.get());
    }
    for (j, l) in positions(n, k) {
        b.entry(l, j)
            .iter()
            .enumerate()
            .for_each(|(t, word)| packed_b[((j + 1) * lb - 1 - t) * k + l] = word.get());
    }
    for ((i, j), out) in positions(m, n).zip(out.chunks_exact_mut(shape.window().len())) {
        product.exec.context.check_cancelled()?;
        for (degree, out) in shape.window().zip(out) {
            let from_a = contributing(shape, degree..degree + 1);
            let a = &packed_a[(i * la + from_a.start) * k..][..from_a.len() * k];
            *out = dot.of(a, &packed_b[((j + 1) * lb - 1 + from_a.start - degree) * k..]);
        }
    }
    Ok(())
}
