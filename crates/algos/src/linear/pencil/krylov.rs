//! Block Krylov matrices (Keller-Gehrig 1985; Villard 1996, §4).

use zp_kernels::internal::primitives::stacked;

use super::space::{Space, modulo_rows};
use crate::forms::hankel::first_dependencies;
use crate::{Context, Lsp, Matrix, PolyMatrix, Result};

/// Random vectors and their images, which span a subspace that the action keeps. Below them stand the
/// zeros of the space, as given vectors.
pub(super) struct Krylov {
    vectors: Matrix,
    lsp: Lsp,
    /// The numbers of random and of given ones.
    width: usize,
    given: usize,
}

impl Krylov {
    /// `None` if the random ones are unlucky.
    pub fn new(space: &Space, width: usize, context: &Context) -> Result<Option<Krylov>> {
        let Space { action, zeros: given } = space;
        let mut blocks = vec![Matrix::random(action.field(), width, action.rows(), 0)?];
        while blocks.len() * width < action.rows() + 2 * width {
            blocks.push(blocks[blocks.len() - 1].mul_with(action, context)?);
        }
        let end = blocks.len() * width;
        blocks.push(given.clone());
        let vectors = stacked(&blocks)?;
        drop(blocks);
        let lsp = vectors.lsp_with(context)?;
        let krylov = Krylov { vectors, lsp, width, given: given.rows() };
        // With the last block dependent, every chain has shown its relation.
        let last = krylov.lsp.row_rank_profile()[..krylov.rank()].last();
        Ok(last.is_some_and(|&last| last < end - width).then_some(krylov))
    }

    /// The dimension of that subspace.
    pub fn rank(&self) -> usize {
        self.lsp.row_rank_profile().partition_point(|&row| row < self.vectors.rows() - self.given)
    }

    /// A basis of the relations between the random and the given vectors, with x as the action. The given
    /// ones must lie in that subspace.
    pub fn relations(&self, context: &Context) -> Result<PolyMatrix> {
        let Krylov { vectors, lsp, width, given } = self;
        let images = (0..vectors.rows() - given).map(|row| (row % width, row / width));
        let monomials: Vec<_> = images.chain((0..*given).map(|row| (width + row, 0))).collect();
        first_dependencies(vectors, lsp, &monomials, width + given, context)
    }

    /// A `space` with no zeros, modulo these vectors.
    pub fn quotient(&self, space: &Space, context: &Context) -> Result<Space> {
        let free = &self.lsp.permutation()[self.lsp.rank()..];
        Space::whole(modulo_rows(&space.action, free, &self.lsp, context)?)
    }
}
