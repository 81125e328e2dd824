//! One stage of a transform: each node is cut into blocks, which a small matrix takes to its children.

use bytemuck::Zeroable;

use super::bytes::{Bytes, weights};
use crate::error::Result;
use crate::field::Field;
use crate::prime::product::lagrange::Lagrange;
use crate::simd::{Lanes, enter};

pub(super) const LARGEST_RADIX: usize = 16;

pub(super) struct Stage {
    radix: usize,
    /// The lines in a block.
    pub stride: usize,
    /// The weights of each node's matrix, row by row: on the way down, and on the way up.
    matrices: [Vec<u32>; 2],
}

impl Stage {
    /// A block modulo each child is a multiple of its constant in `children`. Those of one node are all roots of a
    /// binomial, and the way up multiplies by the radix.
    pub fn of_roots(field: &Field, radix: usize, stride: usize, children: &[u64]) -> Result<Stage> {
        let mut up = vec![0; children.len() * radix];
        for (child, inverse) in field.inverses(children)?.into_iter().enumerate() {
            let column =
                up[(child - child % radix) * radix + child % radix..].iter_mut().step_by(radix);
            column
                .zip(weights(field, 1, inverse).take(radix))
                .for_each(|(to, weight)| *to = weight);
        }
        Ok(Stage { radix, stride, matrices: [Stage::powers(field, radix, children), up] })
    }

    /// The same for one node with any distinct constants, whose way up is exact.
    pub fn of_points(field: &Field, stride: usize, children: &[u64]) -> Result<Stage> {
        let (radix, rows) = (children.len(), Lagrange::new(*field, children)?.rows);
        let up = (0..radix * radix)
            .flat_map(|at| weights(field, rows[at % radix * radix + at / radix], 1).take(1));
        Ok(Stage { radix, stride, matrices: [Stage::powers(field, radix, children), up.collect()] })
    }

    fn powers(field: &Field, radix: usize, children: &[u64]) -> Vec<u32> {
        children.iter().flat_map(|&child| weights(field, 1, child).take(radix)).collect()
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.matrices[0][..])
    }

    /// Only the first `blocks` of each node are read; the others stand for zeros.
    pub fn apply<S: Lanes>(
        &self,
        s: S,
        field: &Field,
        is_up: bool,
        blocks: usize,
        lines: &mut [S::Line],
    ) {
        enter!(s, {
            let (f, matrices) = (Bytes::new(s, field), &self.matrices[usize::from(is_up)]);
            // Known sizes unroll the loops.
            match (self.radix, blocks.min(self.radix)) {
                (3, 3) => multiply(f, matrices, [3, 3, self.stride], lines),
                (4, 4) => multiply(f, matrices, [4, 4, self.stride], lines),
                (5, 5) => multiply(f, matrices, [5, 5, self.stride], lines),
                (7, 7) => multiply(f, matrices, [7, 7, self.stride], lines),
                (radix, blocks) => multiply(f, matrices, [radix, blocks, self.stride], lines),
            }
        })
    }
}

#[inline(always)]
fn multiply<S: Lanes>(
    f: Bytes<S>,
    matrices: &[u32],
    [radix, blocks, stride]: [usize; 3],
    lines: &mut [S::Line],
) {
    let (s, mut inputs) = (f.s, [[S::Line::zeroed(); 2]; LARGEST_RADIX]);
    let inputs = &mut inputs[..blocks];
    for (node, matrix) in matrices.chunks_exact(radix * radix).enumerate() {
        let lines = &mut lines[node * radix * stride..][..radix * stride];
        for offset in 0..stride {
            for (block, [low, high]) in inputs.iter_mut().enumerate() {
                for v in 0..S::PER_LINE {
                    [low[v], high[v]] = s.zip_bytes(lines[block * stride + offset][v]);
                }
            }
            for child in 0..radix {
                let mut sums = [[f.bias; 2]; 2];
                for (input, &weight) in inputs.iter().zip(&matrix[child * radix..][..blocks]) {
                    for v in 0..S::PER_LINE {
                        for half in 0..2 {
                            sums[v][half] =
                                s.add_dot_pairs16(sums[v][half], input[half][v], s.splat32(weight));
                        }
                    }
                }
                for v in 0..S::PER_LINE {
                    lines[child * stride + offset][v] = f.reduce(sums[v]);
                }
            }
        }
    }
}
