//! The levels of the tree down to nodes of one row.

use bytemuck::cast_slice_mut;

use super::traces::Traces;
use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::packed::{Form, Multiplier, Packed};
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::simd::{Lanes, dispatch_widest};

/// The words of a row, whose levels are left to the leaves.
pub(super) const ROW: usize = 128;
const CACHED_WORDS: usize = 4096;

/// `DOWN` takes f = a + b·y + c·y² + d·y³ to f/y modulo each child, where 1/y = ±t − y. Otherwise it is
/// the transpose of that, which spares the inverses of the traces.
#[inline(always)]
pub(super) fn butterfly<S: Lanes, const DOWN: bool>(
    f: Packed<S, u32>,
    [a, b, c, d]: [S::Vector; 4],
    t: Multiplier<S::Vector>,
) -> [S::Vector; 4] {
    let s = f.s;
    if DOWN {
        let (u, v, ta, td) = (f.sub(b, d), f.sub(c, a), f.mul(a, t), f.mul(d, t));
        [f.add(u, ta), f.add(v, td), f.sub(u, ta), f.sub(v, td)]
    } else {
        let (u, v) = (f.add(a, c), f.add(b, d));
        let (first, last) = (s.sub32(s.add32(a, f.p), c), s.sub32(s.add32(b, f.p), d));
        [f.sub(f.mul(first, t), v), u, v, f.sub(f.mul(last, t), u)]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Trunk<'a> {
    pub field: &'a Field,
    pub traces: &'a Traces,
}

impl Trunk<'_> {
    /// All levels from `node` on, for residues that start at a cache line.
    pub fn walk<const DOWN: bool>(
        self,
        exec: Exec<'_>,
        words: &mut [u32],
        node: usize,
    ) -> Result<()> {
        if words.len() <= CACHED_WORDS {
            self.levels::<DOWN>(exec, words, node, (words.len() / ROW).ilog2());
            return exec.context.check_cancelled();
        }
        if DOWN {
            self.levels::<DOWN>(exec, words, node, 1);
        }
        let halves = words.chunks_exact_mut(words.len() / 2).enumerate();
        exec.in_rounds(halves, 0, |(child, words), exec| {
            self.walk::<DOWN>(exec, words, 2 * node + child)
        })?;
        if !DOWN {
            self.levels::<DOWN>(exec, words, node, 1);
        }
        Ok(())
    }

    fn levels<const DOWN: bool>(self, exec: Exec<'_>, words: &mut [u32], node: usize, count: u32) {
        dispatch_widest!(exec.backend(), |s| {
            let (f, vectors) = (Packed::in_form(s, self.field, Form::Shoup), cast_slice_mut(words));
            for level in 0..count {
                let depth = if DOWN { level } else { count - 1 - level };
                let quarter = vectors.len() >> (depth + 2);
                for index in 0..1 << depth {
                    let t = self.traces.of_node(s, (node << depth) + index);
                    let (low, high) =
                        vectors[4 * quarter * index..][..4 * quarter].split_at_mut(2 * quarter);
                    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
                    for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
                        [*a, *b, *c, *d] = butterfly::<_, DOWN>(f, [*a, *b, *c, *d], t);
                    }
                }
            }
        })
    }
}
