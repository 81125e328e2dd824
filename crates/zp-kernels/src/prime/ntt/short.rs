//! Products along a polynomial that stop at one vector: modulo X⁸ − w, by the schoolbook method.
//!
//! For one or two terms per entry, that costs less than the last three levels of the transforms,
//! their transpositions and their roots. The prime is below 2³⁰.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::Ntt;
use super::butterfly::Walk;
use super::leaves::levels;
use crate::simd::{Lanes, enter, with_token};
use crate::storage::view::{MatMut, MatRef, positions};

/// A sum of this many products modulo X⁸ − w stays below 2⁶⁴.
pub(crate) const MOST_TERMS: usize = 2;

/// The vectors by which prefetching leads.
const AHEAD: usize = 128;

/// Eight polynomials of eight coefficients.
type Square = [[u32; 8]; 8];
/// Each polynomial after its product by w, so that X^i times it is a window.
type Doubled = [[u32; 16]; 8];

impl Ntt<u32> {
    /// The words of work space for `multiply_short`, per row of the band.
    pub const fn short_space(left: usize, right: usize) -> usize {
        (2 * left + right) * 64
    }

    /// Takes the `band` of the trunks of A and of Bᵀ into `space`. Each view holds just that band.
    pub fn finish_short(
        &self,
        band: Range<usize>,
        a: MatRef<'_, u32>,
        b: MatRef<'_, u32>,
        space: &mut [u32],
    ) {
        let (left, right) = space.split_at_mut(128 * a.rows() * band.len());
        with_token!(self.backend, |s| {
            let walk = self.walk::<_, 2>(s);
            for (entry, out) in left.chunks_exact_mut(128 * band.len()).enumerate() {
                walk.finish::<true>(band.start, cast_slice(a.row(entry)), cast_slice_mut(out));
            }
            for (entry, out) in right.chunks_exact_mut(64 * band.len()).take(b.rows()).enumerate() {
                walk.finish::<false>(band.start, cast_slice(b.row(entry)), cast_slice_mut(out));
            }
        })
    }

    /// From what [`Ntt::finish_short`] left in `space`, the band of the trunks of 8·A·B / 2³².
    pub fn multiply_short(
        &self,
        band: Range<usize>,
        [m, k, n]: [usize; 3],
        space: &[u32],
        mut c: MatMut<'_, u32>,
    ) {
        let (rows, (left, right)) = (band.len(), space.split_at(128 * m * k * band.len()));
        let (left, right): (&[Doubled], &[Square]) =
            (cast_slice(left), cast_slice(&right[..64 * k * n * rows]));
        with_token!(self.backend, |s| {
            let walk = self.walk::<_, 2>(s);
            for (i, j) in positions(m, n) {
                let (a, b, c) = (
                    &left[i * k * rows..],
                    &right[j * k * rows..],
                    cast_slice_mut(c.row(i * n + j)),
                );
                if k == 1 {
                    walk.convolve::<1>(band.start, a, b, c)
                } else {
                    walk.convolve::<MOST_TERMS>(band.start, a, b, c)
                }
            }
        })
    }
}

impl<S: Lanes> Walk<'_, S, u32, 2> {
    fn finish<const DOUBLED: bool>(self, first: usize, trunk: &[S::Vector], out: &mut [S::Vector]) {
        enter!(self.s, {
            let b = self.butterflies();
            let rows = trunk.as_chunks::<8>().0.iter().zip(out.chunks_exact_mut(if DOUBLED {
                16
            } else {
                8
            }));
            for (node, (square, out)) in (first..).zip(rows) {
                // The processor does not follow a run into the next page.
                self.s.prefetch_run(square.as_ptr().wrapping_add(AHEAD), 8);
                let mut square = *square;
                levels::<S, u32, 2, true>(
                    b,
                    &mut square,
                    #[inline(always)]
                    |level, group| self.root((node << level) + group),
                );
                for v in 0..8 {
                    let residue = b.residue(square[v]);
                    if DOUBLED {
                        // The two children of a node have its root, and minus its root, for w.
                        let product = b.f.mul(residue, self.root(4 * node + v / 2));
                        out[2 * v] =
                            if v % 2 == 0 { product } else { self.s.sub32(b.f.p, product) };
                        out[2 * v + 1] = residue;
                    } else {
                        out[v] = residue;
                    }
                }
            }
        })
    }

    /// The `K` terms of each factor are as many runs of rows.
    fn convolve<const K: usize>(
        self,
        first: usize,
        a: &[Doubled],
        b: &[Square],
        c: &mut [S::Vector],
    ) {
        enter!(self.s, {
            let (s, butterflies, rows) = (self.s, self.butterflies(), c.len() / 8);
            let (p, inverse) = (butterflies.f.p, butterflies.f.inverse);
            for (row, out) in c.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                s.prefetch_run(out.as_ptr().wrapping_add(AHEAD), 8);
                for v in 0..8 {
                    let (mut even, mut odd) = (s.zero(), s.zero());
                    for term in 0..K {
                        let (a, b) = (&a[term * rows + row][v], &b[term * rows + row][v]);
                        let mut window = s.odd(s.load(&a[8..]));
                        for i in 0..8 {
                            let factor = s.splat32(b[i]);
                            odd = s.add64(odd, s.mul_even(window, factor));
                            window = s.load(&a[8 - i..]);
                            even = s.add64(even, s.mul_even(window, factor));
                        }
                    }
                    // A sum is below 16p² < 4p·2³², and the multiple that clears its low half below p·2³².
                    let multiples = [
                        s.mul_even(s.mul_even(even, inverse), p),
                        s.mul_even(s.mul_even(odd, inverse), p),
                    ];
                    let high = butterflies.lower(s.high_halves(even, odd));
                    out[v] = butterflies.sub(high, s.high_halves(multiples[0], multiples[1]));
                }
                levels::<S, u32, 2, false>(
                    butterflies,
                    out,
                    #[inline(always)]
                    |level, group| self.inverse_root(((first + row) << level) + group),
                );
            }
        })
    }
}
