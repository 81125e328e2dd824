//! Evaluation at t cosets of a subgroup of order S, a power of two, modulo one prime.
//!
//! With g a primitive root, coset j has the roots of X^S − cⱼ, where cⱼ = g^(jS). A polynomial is cut
//! into blocks of S terms. The Vandermonde matrix of the cⱼ takes those to its remainders, and
//! butterflies do the rest. So few roots of unity give up to q − 1 points, and any multiple of S.

use std::ops::Range;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::butterflies::transform;
use super::mixing::{Inputs, Mixing};
use super::modulus::{Line, Modulus, R, Twiddle};
use crate::error::Result;
use crate::field::Field;
use crate::field::primitive_root::least_primitive_root;
use crate::prime::product::lagrange::{Lagrange, Map};
use crate::simd::{Backend, Lanes, dispatch_widest};

/// The lines of a larger coset would leave the L1 cache in every pass.
const LARGEST_COSET: usize = 1024;

/// The order S of the largest subgroup whose cosets make up `points`.
pub(super) fn coset_size(prime: &Field, points: usize) -> usize {
    1 << (points | (prime.modulus() - 1) as usize | LARGEST_COSET).trailing_zeros()
}

pub(super) struct Cosets {
    pub modulus: Modulus,
    /// S, and t·S.
    pub size: usize,
    points: usize,
    /// For each map, a tree of twiddles per coset.
    trees: [Vec<Twiddle>; 2],
    /// For each map, the matrix to the cosets and the one from them.
    mixings: [[Mixing; 2]; 2],
    /// S times the coefficients of ∏ (Y − cⱼ).
    master: Vec<Twiddle>,
}

impl Cosets {
    pub fn new(prime: Field, points: usize) -> Result<Cosets> {
        let (size, root) = (coset_size(&prime, points), least_primitive_root(prime));
        let count = points / size;
        let nodes: Vec<u64> = prime.powers(prime.pow(root, size as u64)).take(count).collect();
        let powers: Vec<u64> = nodes.iter().flat_map(|&c| prime.powers(c).take(count)).collect();
        let Lagrange { master, rows } = Lagrange::new(prime, &nodes)?;
        let mixings = [powers, rows].map(|matrix| {
            [[count, 1], [1, count]].map(|[down, right]| {
                Mixing::new(&prime, count, |i, j| matrix[i * down + j * right])
            })
        });
        let scaled = |&c: &u64| Twiddle::of_scaled(&prime, prime.mul(c, R * size as u64));
        Ok(Cosets {
            modulus: Modulus::new(&prime),
            size,
            points,
            trees: [root, prime.inverse(root)?].map(|root| trees(&prime, root, size, count)),
            mixings,
            master: master.iter().map(scaled).collect(),
        })
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.trees[0][..]) + 8 * self.master.len().pow(2)
    }

    /// From loose coefficients to loose values. A line past the points gets the last coefficient: the
    /// value at infinity.
    pub fn there(&self, backend: Backend, map: Map, coefficients: &[Line], values: &mut [Line]) {
        let (size, len) = (self.size, coefficients.len());
        let (values, infinity) = values.split_at_mut(self.points);
        infinity.fill(coefficients[len - 1]);
        let has_ones = map == Map::Evaluation || size == self.points;
        // The remainders of a short polynomial are copies of it.
        let block = if has_ones { len.next_power_of_two().min(size) } else { size };
        let mixed = if has_ones { len.saturating_sub(size).min(size) } else { size };
        dispatch_widest!(backend, |s| {
            let f = self.modulus.splat(s);
            let (coefficients, values): (&[_], _) =
                (cast_slice(coefficients), cast_slice_mut(values));
            let (mixing, count) = (&self.mixings[map as usize][0], self.points / size);
            if mixed > 0 {
                let mut inputs = Inputs::new();
                for offset in 0..mixed {
                    inputs.load(f, mixing, &coefficients[offset.min(len)..], size, true);
                    mixing.apply(f, &inputs, 0..count, &mut values[offset..], size);
                }
            }
            // The next batch follows this one.
            let mut upcoming = coefficients.as_ptr_range().end;
            let trees = self.trees[map as usize].chunks_exact(size);
            for (coset, tree) in values.chunks_exact_mut(size).zip(trees) {
                for (node, lines) in (size / block..).zip(coset.chunks_exact_mut(block)) {
                    let copied = len.clamp(mixed, block);
                    lines[mixed..copied]
                        .copy_from_slice(&coefficients[mixed.min(len)..copied.min(len)]);
                    lines[copied..].fill(Zeroable::zeroed());
                    transform::<_, true>(f, lines, tree, node, Some(upcoming));
                    upcoming = upcoming.wrapping_add(block * len / self.points);
                }
            }
        })
    }

    /// From tight values to S times the coefficients, loose, of which only those in `wanted` are right.
    pub fn back(&self, backend: Backend, map: Map, lines: &mut [Line], wanted: Range<usize>) {
        let (size, (lines, infinity)) = (self.size, lines.split_at_mut(self.points));
        let blocks = wanted.start / size..wanted.end.min(self.points).div_ceil(size);
        dispatch_widest!(backend, |s| {
            let (f, lines) = (self.modulus.splat(s), cast_slice_mut(lines));
            let trees = self.trees[map as usize].chunks_exact(size);
            for (coset, tree) in lines.chunks_exact_mut(size).zip(trees) {
                transform::<_, false>(f, coset, tree, 1, None);
            }
            if size < self.points {
                let (mixing, mut inputs) = (&self.mixings[map as usize][1], Inputs::new());
                for offset in 0..size {
                    inputs.load(f, mixing, &lines[offset..], size, false);
                    mixing.apply(f, &inputs, blocks.clone(), &mut lines[offset..], size);
                }
            }
            if let [top] = cast_slice_mut(infinity) {
                self.add_top(s, lines, top);
            }
        })
    }

    /// The polynomial is its remainder, plus its `top` coefficient times ∏ (X^S − cⱼ).
    #[inline(always)]
    fn add_top<S: Lanes>(&self, s: S, lines: &mut [S::Line], top: &mut S::Line) {
        let f = self.modulus.splat(s);
        for v in 0..S::PER_LINE {
            for (line, factor) in lines.iter_mut().step_by(self.size).zip(&self.master) {
                line[v] = s.add16(f.tighten(line[v]), f.mul(top[v], factor.splat(s)));
            }
            top[v] = f.mul(top[v], self.master[self.master.len() - 1].splat(s));
        }
    }
}

/// At depth d of coset j, node 2^d + i has the twiddle g^(jS/2^(d+1))·w(i), where the w(i) are the
/// roots of unity in bit-reversed order.
fn trees(prime: &Field, root: u64, size: usize, count: usize) -> Vec<Twiddle> {
    let (q, levels) = (prime.modulus(), size.ilog2());
    let mut roots = vec![prime.reduce(R)];
    for level in 2..=levels {
        let step = prime.to_montgomery(prime.pow(root, (q - 1) >> level));
        for i in 0..roots.len() {
            roots.push(prime.montgomery_mul(step, roots[i]));
        }
    }
    let mut trees = vec![Twiddle::default(); size * count];
    for (tree, mut shift) in trees.chunks_exact_mut(size).zip(prime.powers(root)) {
        for depth in (0..levels).rev() {
            let factor = prime.to_montgomery(shift);
            for (twiddle, &root) in tree[1 << depth..2 << depth].iter_mut().zip(&roots) {
                *twiddle = Twiddle::of_scaled(prime, prime.montgomery_mul(factor, root));
            }
            shift = prime.mul(shift, shift);
        }
    }
    trees
}
