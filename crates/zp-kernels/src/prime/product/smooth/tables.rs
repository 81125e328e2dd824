//! The points, and all that depends only on them.
//!
//! They are t cosets of the subgroup of order 16·S. A node xⁿ − zⁿ is known by its root z, and its children have
//! the roots z·ηᵏ, for an η of order n.

use std::sync::Arc;

use super::bytes::{R, weights};
use super::stage::Stage;
use crate::error::Result;
use crate::field::Field;
use crate::field::primitive_root::least_primitive_root;
use crate::runtime::memory::cache::{Table, cached};

/// The coefficients of an entry in a line, and the lines that are transposed together.
pub(super) const TERMS: usize = 16;

/// t and S.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Grid {
    pub cosets: usize,
    pub size: usize,
}

impl Grid {
    pub fn lines(self) -> usize {
        self.cosets * self.size
    }

    /// Those of the subgroup. The largest comes first, where half of the blocks are often zero.
    pub fn radices(self) -> impl Iterator<Item = usize> {
        let mut rest = self.size;
        std::iter::from_fn(move || {
            [13, 11, 7, 5, 4, 3, 2]
                .into_iter()
                .find(|&radix| rest.is_multiple_of(radix))
                .inspect(|radix| rest /= radix)
        })
    }
}

pub(super) struct Tables {
    grid: Grid,
    /// Down to single lines.
    pub trunk: Vec<Stage>,
    /// For each line, the weights of the powers of z, which make its modulus x¹⁶ − 1; then those of their inverses,
    /// with all factors that other steps drop.
    pub twists: [Vec<[u32; TERMS]>; 2],
    pub leaves: Vec<Stage>,
}

impl Table for Tables {
    fn bytes(&self) -> usize {
        self.trunk.iter().map(Stage::bytes).sum::<usize>() + 2 * size_of_val(&self.twists[0][..])
    }
}

impl Tables {
    pub fn cached(field: Field, grid: Grid) -> Result<Arc<Tables>> {
        cached(&field, |tables: &Tables| tables.grid == grid, || Tables::new(&field, grid))
    }

    fn new(field: &Field, grid: Grid) -> Result<Tables> {
        let generator = least_primitive_root(*field);
        let constants = |roots: &[u64], degree: usize| -> Vec<u64> {
            roots.iter().map(|&root| field.pow(root, degree as u64)).collect()
        };
        // The children of nodes of so many `lines`, each of which has `terms` coefficients.
        let split = |roots: &mut Vec<u64>, lines: &mut usize, terms: usize, radix: usize| {
            let step = field.pow(generator, (field.modulus() - 1) / (*lines * terms) as u64);
            let steps: Vec<u64> = field.powers(step).take(radix).collect();
            *roots = roots
                .iter()
                .flat_map(|&root| steps.iter().map(move |&step| field.mul(root, step)))
                .collect();
            *lines /= radix;
            Stage::of_roots(field, radix, *lines, &constants(roots, *lines * terms))
        };
        let (mut roots, mut lines, mut trunk) =
            (Vec::from_iter(field.powers(generator).take(grid.cosets)), grid.size, Vec::new());
        if grid.cosets > 1 {
            trunk.push(Stage::of_points(field, lines, &constants(&roots, lines * TERMS))?);
        }
        for radix in grid.radices() {
            trunk.push(split(&mut roots, &mut lines, TERMS, radix)?);
        }
        roots.resize(roots.len().next_multiple_of(TERMS), 1);
        let scale = field.mul(R, field.inverse((TERMS * grid.size) as u64)?);
        let twists = [(scale, field.inverses(&roots)?), (1, roots)].map(|(first, roots)| {
            let twist = |root| {
                let mut twist = [0; TERMS];
                twist
                    .iter_mut()
                    .zip(weights(field, first, root))
                    .for_each(|(to, weight)| *to = weight);
                twist
            };
            roots.into_iter().map(twist).collect()
        });
        let ([up, down], mut roots, mut lines) = (twists, vec![1], TERMS);
        let leaves = [4, 4]
            .into_iter()
            .map(|radix| split(&mut roots, &mut lines, 1, radix))
            .collect::<Result<_>>()?;
        Ok(Tables { grid, trunk, twists: [down, up], leaves })
    }
}
