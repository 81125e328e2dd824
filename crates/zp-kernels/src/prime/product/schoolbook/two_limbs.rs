//! For primes of two limbs.

use super::contributing;
use crate::error::Result;
use crate::prime::vectors::limbs::{BIAS, Limbs};
use crate::prime::vectors::packed::{Multiplier, Packed};
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::simd::{Lanes, dispatch};
use crate::storage::Operand;
use crate::storage::view::{positions, ranges};

/// Lanes hold eight consecutive coefficients of the product, for at most `Limbs::MOST_TERMS` terms.
pub(super) fn multiply<W: Word>(
    product: Product<'_>,
    a: &Operand<'_, W>,
    b: &Operand<'_, W>,
    shape: &Shape,
    out: &mut [u64],
) -> Result<()> {
    let (Shape { m, k, n, la, lb, lo, .. }, limbs) = (*shape, Limbs::new(product.field));
    // A is reversed, and B has a vector of zeros on either side, so both are read upwards.
    let (stride, a_words) = (lb + 8, (m * k * la).next_multiple_of(8));
    let words = a_words + (k * n * stride + 16).next_multiple_of(8);
    let mut space = product.exec.scratch(20 * words)?;
    let (residues, planes) = space.get_mut::<u64>().split_at_mut(words);
    let planes: &mut [u32] = bytemuck::cast_slice_mut(planes);
    residues.fill(0);
    for (span, packed) in a.spans.iter().zip(residues.chunks_exact_mut(la)) {
        packed.iter_mut().rev().zip(&a.words[span.range()]).for_each(|(to, from)| *to = from.get());
    }
    for ((j, l), packed) in positions(n, k).zip(residues[a_words..].chunks_exact_mut(stride)) {
        packed[8..].iter_mut().zip(b.entry(l, j)).for_each(|(to, from)| *to = from.get());
    }
    let radix = Multiplier::<u64>::new(&product.field, limbs.radix());
    dispatch!(product.exec.backend(), |s| {
        let f = Packed::<_, u64>::new(s, &product.field);
        for residues in residues[..a_words].chunks_exact_mut(4) {
            s.store(residues, f.mul(s.load(residues), radix.splat(s)));
        }
        for (index, residues) in residues.chunks_exact(8).enumerate() {
            let (first, second) =
                (limbs.planes(f, s.load(residues)), limbs.planes(f, s.load(&residues[4..])));
            for plane in 0..3 {
                s.store(
                    &mut planes[plane * words + 8 * index..],
                    s.split64(first[plane], second[plane])[0],
                );
            }
        }
        let planes = [&planes[..words], &planes[words..2 * words], &planes[2 * words..3 * words]];
        for ((i, j), out) in positions(m, n).zip(out.chunks_exact_mut(shape.window().len())) {
            product.exec.context.check_cancelled()?;
            for (index, out) in out.chunks_mut(8).enumerate() {
                let degree = lo + 8 * index;
                let from_a = contributing(shape, degree..degree + out.len());
                let chunks = if from_a.len() <= limbs.chunk {
                    1
                } else {
                    from_a.len().div_ceil(limbs.chunk)
                };
                let mut digits = [limbs.first_digits(s, k * chunks); 2];
                for l in 0..k {
                    let starts =
                        [(i * k + l + 1) * la, a_words + (j * k + l) * stride + degree + 9];
                    for steps in ranges(from_a.len(), limbs.chunk) {
                        let [a, b] = [
                            starts[0] - from_a.end + steps.start,
                            starts[1] - from_a.end + steps.start,
                        ];
                        let sums = correlate(s, planes, a, b, steps.len());
                        digits = [
                            limbs.add_chunk(s, digits[0], sums[0]),
                            limbs.add_chunk(s, digits[1], sums[1]),
                        ];
                    }
                }
                let mut halves = [[0u64; 4]; 2];
                s.store(&mut halves[0], limbs.reduce(s, digits[0]));
                s.store(&mut halves[1], limbs.reduce(s, digits[1]));
                out.iter_mut()
                    .enumerate()
                    .for_each(|(lane, out)| *out = halves[lane % 2][lane / 2 % 4]);
            }
        }
        Ok(())
    })
}

/// For the even and the odd lanes and each plane, `BIAS` plus Σ plane[a + t]·plane[b + t + lane].
#[inline(always)]
fn correlate<S: Lanes>(
    s: S,
    planes: [&[u32]; 3],
    a: usize,
    b: usize,
    len: usize,
) -> [[S::Vector; 3]; 2] {
    let mut sums = [[s.splat64(BIAS); 3]; 2];
    let (mut left, mut right, mut even) = (planes, planes, [s.zero(); 3]);
    for plane in 0..3 {
        (left[plane], right[plane]) = (&planes[plane][a..a + len], &planes[plane][b..b + len + 8]);
        even[plane] = s.load(right[plane]);
    }
    for t in 0..len {
        for plane in 0..3 {
            let (factor, odd) = (s.splat32(left[plane][t]), s.load(&right[plane][t + 1..t + 9]));
            sums[0][plane] = s.add64(sums[0][plane], s.mul_even_signed(factor, even[plane]));
            sums[1][plane] = s.add64(sums[1][plane], s.mul_even_signed(factor, odd));
            even[plane] = odd;
        }
    }
    sums
}
