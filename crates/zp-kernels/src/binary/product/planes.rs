//! Short entries: plane t holds word t of every entry, and planes multiply as matrices of words.
//!
//! Where q entries share a word, those of a held line come in reverse order. The sum of their q products
//! then lies q − 1 spacings up, and the other products fall outside the window there.

use super::dots;
use super::karatsuba::{self, Terms};
use super::lines::{Band, Lines};
use crate::error::Result;
use crate::simd::carryless::{Carryless, enter_carryless};
use crate::storage::view::{MatMut, positions};

pub(super) fn gather<S: Carryless>(
    s: S,
    lines: Lines<'_>,
    per_word: usize,
    spacing: usize,
    mut out: MatMut<'_, S::Vector>,
) {
    let width = 4 * out.cols() / lines.count;
    // Where each entry of a line goes: its word, and its first bit there.
    let places = (0..width).flat_map(|word| {
        (0..per_word).map(move |place| {
            let place = if lines.swap == 0 { place } else { per_word - 1 - place };
            (word ^ lines.swap, place * spacing)
        })
    });
    let places: Vec<(usize, usize)> = places.take(lines.len).collect();
    enter_carryless!(
        s,
        for plane in 0..out.rows() {
            let words: &mut [u64] = bytemuck::cast_slice_mut(out.row(plane));
            words.fill(0);
            match plane {
                0 => lines.for_each(
                    &places,
                    #[inline(always)]
                    |line, (word, shift), entry| {
                        words[line * width + word] |= entry.word(0) << shift;
                    },
                ),
                _ => lines.for_each(
                    &places,
                    #[inline(always)]
                    |line, (word, _), entry| {
                        words[line * width + word] = entry.word(plane);
                    },
                ),
            }
        }
    )
}

struct Planes {
    sizes: [usize; 3],
    /// The vectors of a plane of each factor that are not padding, and those of a line.
    used: [usize; 2],
    line: usize,
    base_len: usize,
}

impl<S: Carryless> Terms<S> for Planes {
    fn sizes(&self) -> [usize; 3] {
        self.sizes
    }

    fn base_len(&self) -> usize {
        self.base_len
    }

    fn base(&self, s: S, c: &mut [S::Vector], [a, b]: [&[S::Vector]; 2], [la, lb]: [usize; 2]) {
        let [sa, sb, sc] = self.sizes;
        c[..(la + lb) * sc].fill(s.splat(0));
        for (i, j) in positions(la, lb) {
            let planes = [&a[i * sa..][..self.used[0]], &b[j * sb..][..self.used[1]]];
            let (low, high) = c[(i + j) * sc..][..2 * sc].split_at_mut(sc);
            enter_carryless!(
                s,
                dots::all(
                    s,
                    planes,
                    self.line,
                    #[inline(always)]
                    |at, words| {
                        (low[at], high[at]) = (s.xor(low[at], words[0]), s.xor(high[at], words[1]));
                    }
                )
            );
        }
    }
}

/// The products lie `offset` bits up.
pub(super) fn multiply<S: Carryless>(
    s: S,
    band: Band<'_>,
    offset: usize,
    base_len: usize,
) -> Result<()> {
    let Band { exec, shape, streamed, held, out } = band;
    let (lens, groups) = ([shape.la, shape.lb].map(|len| len.div_ceil(64)), shape.n.div_ceil(4));
    let sizes @ [_, _, size] = [streamed.stride, held.stride, shape.m * groups];
    let terms =
        Planes { sizes, used: [streamed.cols, held.cols], line: held.cols / shape.n, base_len };
    let vectors = (lens[0] + lens[1]) * size;
    let mut space =
        exec.scratch(32 * (vectors + karatsuba::work_vectors(sizes, lens, base_len)))?;
    let (c, work) = space.get_mut().split_at_mut(vectors);
    karatsuba::multiply(s, &terms, c, [streamed.vectors::<S>(), held.vectors::<S>()], lens, work);
    let (c, first, words): (&[u64], _, _) =
        (bytemuck::cast_slice(c), offset + shape.lo, shape.window().len().div_ceil(64));
    enter_carryless!(
        s,
        for (i, out) in out.chunks_exact_mut(shape.n * words).enumerate() {
            for index in 0..words {
                // Past the last plane any words will do, since they fall outside the window.
                let plane = |t: usize| {
                    &c[4 * (t.min(lens[0] + lens[1] - 1) * size + i * groups)..][..shape.n]
                };
                let (low, high) = (plane(first / 64 + index), plane(first / 64 + index + 1));
                for j in 0..shape.n {
                    out[j * words + index] =
                        low[j] >> (first % 64) | high[j] << 1 << (63 - first % 64);
                }
            }
        }
    );
    Ok(())
}
