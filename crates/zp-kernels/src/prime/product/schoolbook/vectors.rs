//! On vectors. The lanes hold four consecutive coefficients of two neighbouring entries of the product, or
//! eight of an entry in a last odd column. A few rows share each load of B.

use std::ops::Range;

use bytemuck::{cast, cast_slice_mut};

use super::contributing;
use super::sums::{Running, Sums};
use crate::error::Result;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::simd::{Lanes, dispatch};
use crate::storage::view::ranges;
use crate::storage::{Operand, Unpacked};

/// The zeros before each polynomial, or interleaved pair, of B.
const GAP: usize = 8;

pub(super) fn multiply<K: Sums>(
    kernel: &K,
    product: Product<'_>,
    [a, b]: [&Operand<'_, K::Word>; 2],
    shape: &Shape,
    out: &mut [K::Word],
) -> Result<()> {
    let Shape { m, k, n, la, lb, .. } = *shape;
    let a_words = (m * k * la).next_multiple_of(8);
    let words = a_words + (k * (n * lb + n.div_ceil(2) * GAP) + GAP).next_multiple_of(8);
    let residue_words = size_of::<K::Word>() / 4 * words;
    product.exec.with_zeros((residue_words + K::PLANES * words) / 2, |space| {
        let (residues, planes) = cast_slice_mut::<_, u32>(space).split_at_mut(residue_words);
        let residues: &mut [K::Word] = cast_slice_mut(residues);
        for (index, span) in a.spans.iter().enumerate() {
            let reversed = residues[index * la..][..la].iter_mut().rev();
            reversed.zip(&a.words[span.range()]).for_each(|(to, from)| *to = *from);
        }
        let mut rest = &mut residues[a_words..];
        for cols in ranges(n, 2) {
            for l in 0..k {
                let (polynomials, later) = rest[GAP..].split_at_mut(cols.len() * lb);
                let first = b.entry(l, cols.start);
                if cols.len() == 1 {
                    polynomials[..first.len()].copy_from_slice(first);
                } else {
                    let pairs = polynomials.as_chunks_mut::<2>().0;
                    pairs.iter_mut().zip(first).for_each(|(to, from)| to[0] = *from);
                    let second = b.entry(l, cols.start + 1);
                    pairs.iter_mut().zip(second).for_each(|(to, from)| to[1] = *from);
                }
                rest = later;
            }
        }
        dispatch!(product.exec.backend(), |s| {
            for (index, residues) in residues.chunks_exact(8).enumerate() {
                let split = kernel.planes(s, 8 * index < a_words, residues);
                for plane in 0..K::PLANES {
                    s.store(&mut planes[plane * words + 8 * index..], split[plane]);
                }
            }
            let plane = |index: usize| &planes[index.min(K::PLANES - 1) * words..][..words];
            let tiles = Tiles { s, kernel, shape, a_words, planes: [plane(0), plane(1), plane(2)] };
            let mut row = 0;
            while row < m {
                product.exec.context.check_cancelled()?;
                row += match m - row {
                    4.. if K::ROWS == 4 => tiles.rows::<4>(row, out),
                    2.. => tiles.rows::<2>(row, out),
                    _ => tiles.rows::<1>(row, out),
                };
            }
            Ok(())
        })
    })
}

/// Each plane has the reversed entries of A, and from `a_words` on the columns of B.
struct Tiles<'a, S, K> {
    s: S,
    kernel: &'a K,
    shape: &'a Shape,
    a_words: usize,
    planes: [&'a [u32]; 3],
}

impl<S: Lanes, K: Sums> Tiles<'_, S, K> {
    /// Computes R rows of the product from `top` on, and returns R.
    #[inline(always)]
    fn rows<const R: usize>(&self, top: usize, out: &mut [K::Word]) -> usize {
        let (Shape { k, n, lb, lo, .. }, width) = (*self.shape, self.shape.window().len());
        for cols in ranges(n, 2) {
            let (count, start) = (cols.len(), self.a_words + cols.start / 2 * k * (2 * lb + GAP));
            for degrees in ranges(width, if count == 1 { 8 } else { 4 }) {
                let tile = self.tile::<R>(top, start, count, lo + degrees.start..lo + degrees.end);
                for r in 0..R {
                    let at = ((top + r) * n + cols.start) * width;
                    let lanes = self.in_order(tile[r], count);
                    if count == 1 {
                        put::<_, 8>(&mut out[at..][degrees.clone()], &lanes);
                    } else {
                        put::<_, 4>(&mut out[at..][degrees.clone()], &lanes);
                        put::<_, 4>(&mut out[at + width..][degrees.clone()], &lanes[4..]);
                    }
                }
            }
        }
        R
    }

    /// The residues of the sums, entry by entry, for `count` entries.
    #[inline(always)]
    fn in_order(&self, [first, second]: [S::Vector; 2], count: usize) -> [K::Word; 8] {
        let (s, mut lanes) = (self.s, [K::Word::new(0); 8]);
        if K::Word::BITS == 32 {
            let [even, odd]: [[[u32; 4]; 2]; 2] = cast(s.split64(first, first));
            s.store(&mut lanes, if count == 1 { first } else { cast([even[0], odd[0]]) });
        } else {
            let [x, y]: [[u64; 4]; 2] = cast([first, second]);
            let zipped = cast([x[0], y[0], x[1], y[1], x[2], y[2], x[3], y[3]]);
            let [low, high] = if count == 1 { zipped } else { [first, second] };
            s.store(&mut lanes, low);
            s.store(&mut lanes[4..], high);
        }
        lanes
    }

    /// These `degrees` of R rows times the `count` columns of B at `start`.
    #[inline(always)]
    fn tile<const R: usize>(
        &self,
        top: usize,
        start: usize,
        count: usize,
        degrees: Range<usize>,
    ) -> [[S::Vector; 2]; R] {
        let (s, Shape { k, la, lb, .. }, chunk) = (self.s, *self.shape, self.kernel.chunk());
        let from_a = contributing(self.shape, degrees.clone());
        let (mut sums, mut digits) = ([[[s.splat64(K::START); 3]; 2]; R], [[[s.zero(); 4]; 2]; R]);
        let (mut l, mut done, mut room, mut reliefs) = (0, 0, chunk, 0);
        while l < k {
            let steps = room.min(from_a.len() - done);
            let a = (top * k + l + 1) * la - from_a.end + done;
            let b = start + l * (count * lb + GAP) + GAP + count * (degrees.start + 1 + done)
                - count * from_a.end;
            self.add_steps(&mut sums, [a, b], [k * la, count], steps);
            (l, done) = if done + steps == from_a.len() { (l + 1, 0) } else { (l, done + steps) };
            room -= steps;
            if room == 0 || l == k {
                for r in 0..R {
                    self.kernel.relieve(s, &mut sums[r], &mut digits[r]);
                }
                (room, reliefs) = (chunk, reliefs + 1);
            }
        }
        let mut tile = [[s.zero(); 2]; R];
        for r in 0..R {
            tile[r] = self.kernel.finish(s, sums[r], digits[r], reliefs);
        }
        tile
    }

    /// Step t multiplies word `a + r·row_stride + t` by the vector at `b + t·count`. There is at least one.
    #[inline(always)]
    fn add_steps<const R: usize>(
        &self,
        sums: &mut [Running<S>; R],
        [a, b]: [usize; 2],
        [row_stride, count]: [usize; 2],
        steps: usize,
    ) {
        let (s, words) = (self.s, self.planes[0].len());
        assert!(a + (R - 1) * row_stride + steps <= words && b + (steps - 1) * count + 8 <= words);
        for t in 0..steps {
            for plane in 0..K::PLANES {
                let words = self.planes[plane];
                // SAFETY: all planes are as long as the first, and the assertion covers the last step.
                let window =
                    s.load(unsafe { words.get_unchecked(b + t * count..b + t * count + 8) });
                for r in 0..R {
                    // SAFETY: as above.
                    let factor = unsafe { *words.get_unchecked(a + r * row_stride + t) };
                    K::step(s, &mut sums[r], plane, s.splat32(factor), window);
                }
            }
        }
    }
}

/// Fills `out`, which has at most N words, without a call.
#[inline(always)]
fn put<W: Copy, const N: usize>(out: &mut [W], lanes: &[W]) {
    if out.len() == N {
        return out.copy_from_slice(&lanes[..N]);
    }
    for lane in 0..N - 1 {
        if let Some(word) = out.get_mut(lane) {
            *word = lanes[lane];
        }
    }
}
