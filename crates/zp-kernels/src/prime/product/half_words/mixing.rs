//! The step between the blocks of a polynomial and its cosets: a small matrix times whole blocks.

use std::ops::Range;

use bytemuck::Zeroable;

use super::modulus::{HalfWords, R, halves};
use crate::field::Field;
use crate::simd::Lanes;

/// This many products of centred values add up to less than 2·q·R.
pub(super) const MOST_COSETS: usize = 32;

/// Without centring, that holds for this many loose values, and this many tight ones.
const MOST_LOOSE: usize = 8;
const MOST_TIGHT: usize = 16;

/// A square matrix of up to `MOST_COSETS` rows, cut into squares of 2×2.
pub(super) struct Mixing {
    /// The squares in a row or a column.
    count: usize,
    squares: Vec<[u32; 2]>,
}

impl Mixing {
    pub fn new(prime: &Field, size: usize, entry: impl Fn(usize, usize) -> u64) -> Mixing {
        // Reducing a sum divides by R, and centring the inputs of a large matrix by −R.
        let scale = if size > MOST_TIGHT { prime.neg(prime.mul(R, R)) } else { R };
        let at = |i: usize, j: usize| {
            if i.max(j) < size { prime.centered(prime.mul(scale, entry(i, j))) } else { 0 }
        };
        let count = size.div_ceil(2);
        let square = |index: usize| {
            let (i, j) = (index / count * 2, index % count * 2);
            [i, i + 1].map(|i| halves(at(i, j), at(i, j + 1)))
        };
        Mixing { count, squares: (0..count * count).map(square).collect() }
    }

    /// Row i of the matrix times the `inputs`, loose, goes to `lines[i·stride]` for each i of `rows`.
    #[inline(always)]
    pub fn apply<S: Lanes>(
        &self,
        f: HalfWords<S>,
        inputs: &Inputs<S>,
        rows: Range<usize>,
        lines: &mut [S::Line],
        stride: usize,
    ) {
        let s = f.s;
        for pair in rows.start / 2..rows.end.div_ceil(2) {
            let mut sums = [[S::Line::zeroed(); 2]; 2];
            let squares = &self.squares[pair * self.count..];
            for (square, terms) in squares.iter().zip(&inputs.zipped[..inputs.count]) {
                for i in 0..2 {
                    for half in 0..2 {
                        for v in 0..S::PER_LINE {
                            let sum = &mut sums[i][half][v];
                            *sum = s.add_dot_pairs16(*sum, s.splat32(square[i]), terms[half][v]);
                        }
                    }
                }
            }
            for (i, [low, high]) in sums.into_iter().enumerate() {
                if 2 * pair + i < rows.end {
                    for v in 0..S::PER_LINE {
                        lines[(2 * pair + i) * stride][v] = f.reduce([low[v], high[v]]);
                    }
                }
            }
        }
    }
}

/// One line of each block or coset, zipped two by two.
pub(super) struct Inputs<S: Lanes> {
    zipped: [[S::Line; 2]; MOST_COSETS / 2],
    count: usize,
}

impl<S: Lanes> Inputs<S> {
    #[inline(always)]
    pub fn new() -> Self {
        Inputs { zipped: [[S::Line::zeroed(); 2]; MOST_COSETS / 2], count: 0 }
    }

    /// Takes every `stride`-th of some lines, for a product by `mixing`. Unless they `are_loose`, they are tight.
    #[inline(always)]
    pub fn load(
        &mut self,
        f: HalfWords<S>,
        mixing: &Mixing,
        lines: &[S::Line],
        stride: usize,
        are_loose: bool,
    ) {
        let (s, centres) = (f.s, 2 * mixing.count > MOST_TIGHT);
        let tightens = are_loose && lines.len() > MOST_LOOSE * stride;
        self.count = 0;
        while let Some(&x) = lines.get(2 * self.count * stride) {
            let y = lines.get((2 * self.count + 1) * stride).map_or(S::Line::zeroed(), |&y| y);
            let [low, high] = &mut self.zipped[self.count];
            for v in 0..S::PER_LINE {
                [low[v], high[v]] = match (centres, tightens) {
                    (true, _) => s.zip16(f.centre(x[v]), f.centre(y[v])),
                    (_, true) => s.zip16(f.tighten(x[v]), f.tighten(y[v])),
                    _ => s.zip16(x[v], y[v]),
                };
            }
            self.count += 1;
        }
    }
}
