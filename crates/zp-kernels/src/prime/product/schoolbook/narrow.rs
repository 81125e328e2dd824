//! For p < 2³².

use super::contributing;
use crate::error::Result;
use crate::prime::vectors::delayed::Delay;
use crate::prime::vectors::packed::Packed;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::simd::{Lanes, dispatch};
use crate::storage::Operand;
use crate::storage::view::{positions, ranges};

/// Lanes hold eight consecutive coefficients of the product.
pub(super) fn multiply<W: Word>(
    product: Product<'_>,
    a: &Operand<'_, W>,
    b: &Operand<'_, W>,
    shape: &Shape,
    out: &mut [u32],
) -> Result<()> {
    let Shape { m, k, n, la, lb, lo, .. } = *shape;
    // A is reversed, and B has a vector of zeros on either side, so both are read upwards.
    let stride = lb + 16;
    let (a_words, b_words) =
        ((m * k * la).next_multiple_of(8), (k * n * stride).next_multiple_of(8));
    let mut space = product.exec.scratch(4 * (a_words + b_words))?;
    let packed = &mut space.get_mut::<u32>()[..a_words + b_words];
    packed.fill(0);
    for (span, packed) in a.spans.iter().zip(packed.chunks_exact_mut(la)) {
        packed
            .iter_mut()
            .rev()
            .zip(&a.words[span.range()])
            .for_each(|(to, from)| *to = from.get() as u32);
    }
    for ((j, l), packed) in positions(n, k).zip(packed[a_words..].chunks_exact_mut(stride)) {
        packed[8..].iter_mut().zip(b.entry(l, j)).for_each(|(to, from)| *to = from.get() as u32);
    }
    let delay = Delay::new(product.field);
    let weights = delay.half_weights();
    dispatch!(product.exec.backend(), |s| {
        let f = Packed::new(s, &product.field);
        for words in packed.chunks_exact_mut(8) {
            s.store(words, f.center(s.load(words)));
        }
        let (packed_a, packed_b) = packed.split_at(a_words);
        for ((i, j), out) in positions(m, n).zip(out.chunks_exact_mut(shape.window().len())) {
            product.exec.context.check_cancelled()?;
            for (index, out) in out.chunks_mut(8).enumerate() {
                let degree = lo + 8 * index;
                let from_a = contributing(shape, degree..degree + out.len());
                let mut sums = [s.zero(); 2];
                for l in 0..k {
                    let a = &packed_a[(i * k + l + 1) * la - from_a.end..][..from_a.len()];
                    let b = &packed_b[(j * k + l) * stride + degree + 9 - from_a.end..]
                        [..from_a.len() + 8];
                    sums = correlate(s, &delay, sums, a, b);
                }
                s.store_clipped(out, delay.reduce(f, sums, weights));
            }
        }
        Ok(())
    })
}

/// Adds Σ a[t]·b[t + lane] to the folded sums of the even and the odd lanes.
#[inline(always)]
fn correlate<S: Lanes>(
    s: S,
    delay: &Delay,
    [mut even, mut odd]: [S::Vector; 2],
    a: &[u32],
    b: &[u32],
) -> [S::Vector; 2] {
    for steps in ranges(a.len(), delay.chunk) {
        for (&a, b) in a[steps.clone()].iter().zip(b[steps.start..].windows(9)) {
            even = s.add64(even, s.mul_even_signed(s.splat32(a), s.load(b)));
            odd = s.add64(odd, s.mul_even_signed(s.splat32(a), s.load(&b[1..])));
        }
        (even, odd) = (delay.fold(s, even), delay.fold(s, odd));
    }
    [even, odd]
}
