//! The tree of the factors of x^N + 1.
//!
//! Node 1 is its root. A node y⁴ − τ·y² + 1, with y a power of x, has a *trace* t with t² = τ + 2. Node j has the
//! children 2j and 2j + 1, which are y² − t·y + 1 and y² + t·y + 1.

use std::sync::Arc;

use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::packed::{Form, Multiplier, Packed};
use crate::prime::vectors::slices::Slices;
use crate::runtime::memory::Buffer;
use crate::runtime::memory::cache::{Table, cached};
use crate::seam::Update;
use crate::simd::{Backend, Lanes, dispatch};

/// a + b·i, with i² = −1.
type Complex = [u64; 2];

fn mul(field: &Field, [a, b]: Complex, [c, d]: Complex) -> Complex {
    [field.sub(field.mul(a, c), field.mul(b, d)), field.add(field.mul(a, d), field.mul(b, c))]
}

fn pow(field: &Field, base: Complex, exponent: u64) -> Complex {
    (0..=exponent.ilog2()).rev().fold([1, 0], |power, bit| {
        let square = mul(field, power, power);
        if exponent >> bit & 1 == 1 { mul(field, square, base) } else { square }
    })
}

/// For each k up to `bits`, a root of unity of order 2^k whose square is the one before.
fn roots_of_unity(field: &Field, bits: u32) -> Vec<Complex> {
    let p = field.modulus();
    // An element whose norm is no square is none itself.
    let is_nonsquare = |&a: &u64| field.pow(a * a + 1, p / 2) != 1;
    let real = (1..p).find(is_nonsquare).expect("−1 is a sum of two squares");
    let last = pow(field, [real, 1], (p * p - 1) >> bits);
    let squares = std::iter::successors(Some(last), |&root| Some(mul(field, root, root)));
    let mut roots: Vec<Complex> = squares.take(bits as usize + 1).collect();
    roots.reverse();
    roots
}

/// The traces of the nodes, in Shoup's form.
///
/// In the last three levels, a lane follows its own subtree. So there the descendants of eight nodes are
/// ordered by their path, and then by their ancestor.
pub(super) struct Traces(Multiplier<Buffer<u32>>);

impl Table for Traces {
    fn bytes(&self) -> usize {
        2 * size_of_val(&self.0.value[..])
    }
}

impl Traces {
    /// For N = `size`, of at least 128.
    pub fn cached(field: Field, backend: Backend, size: usize) -> Result<Arc<Traces>> {
        cached(
            &field,
            |traces: &Traces| traces.size() == size,
            || Traces::new(&field, backend, size),
        )
    }

    /// Node i of depth d has the trace of a root of order 2^(d+3), times one of order 2^(b+2) for each bit b of i.
    fn new(field: &Field, backend: Backend, size: usize) -> Result<Traces> {
        let (depths, slices) = (size.ilog2() as usize - 1, Slices { field, backend });
        let roots = roots_of_unity(field, size.ilog2() + 1);
        let (mut reals, mut others) =
            (Buffer::<u32>::zeroed(size / 2)?, Buffer::<u32>::zeroed(size / 2)?);
        for depth in 0..depths {
            let (reals, imaginaries) = (&mut reals[1 << depth..], &mut others[1 << depth..]);
            [reals[0], imaginaries[0]] = roots[depth + 3].map(|part| field.add(part, part) as u32);
            let (mut factors, path) =
                (roots[2..depth + 2].to_vec(), (depth + 3).saturating_sub(depths));
            if path > 0 {
                factors[..path + 3].rotate_left(path);
            }
            for (bit, [c, d]) in factors.into_iter().enumerate() {
                let (a, real) = reals[..2 << bit].split_at_mut(1 << bit);
                let (b, imaginary) = imaginaries[..2 << bit].split_at_mut(1 << bit);
                slices.merge_scaled(Update::Set, real, c, a);
                slices.merge_scaled(Update::Sub, real, d, b);
                slices.merge_scaled(Update::Set, imaginary, d, a);
                slices.merge_scaled(Update::Add, imaginary, c, b);
            }
        }
        let shift = Multiplier::<u32>::shifts(field)[0];
        dispatch!(backend, |s| {
            let f = Packed::<_, u32>::in_form(s, field, Form::Shoup);
            for (values, helpers) in reals.chunks_exact(8).zip(others.chunks_exact_mut(8)) {
                s.store(helpers, f.multipliers(s.load(values), [shift.splat(s); 2]).helper);
            }
        });
        Ok(Traces(Multiplier { value: reals, helper: others }))
    }

    pub fn size(&self) -> usize {
        2 * self.0.value.len()
    }

    /// The trace of `node` in the first part of a vector, and that of `node + step` in any second.
    #[inline(always)]
    pub fn of_nodes<S: Lanes>(&self, s: S, node: usize, step: usize) -> Multiplier<S::Vector> {
        let (Multiplier { value, helper }, one) = (&self.0, s.single());
        let next = node + step * (S::PARTS - 1);
        Multiplier {
            value: s.join([one.splat32(value[node]), one.splat32(value[next])]),
            helper: s.join([one.splat32(helper[node]), one.splat32(helper[next])]),
        }
    }

    #[inline(always)]
    pub fn of_node<S: Lanes>(&self, s: S, node: usize) -> Multiplier<S::Vector> {
        Multiplier { value: self.0.value[node], helper: self.0.helper[node] }.splat(s)
    }

    /// Eight traces from `8·node` on in the first part, and from `8·(node + step)` on in any second.
    #[inline(always)]
    pub fn of_lanes<S: Lanes>(&self, s: S, node: usize, step: usize) -> Multiplier<S::Vector> {
        Multiplier {
            value: s.load_apart(&self.0.value[8 * node..], 8 * step),
            helper: s.load_apart(&self.0.helper[8 * node..], 8 * step),
        }
    }
}
