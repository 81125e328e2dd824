//! Block Krylov bases (Keller-Gehrig 1985; Villard 1996, §4), by Danilevsky's method in blocks.
//!
//! Several chains v, v·A, v·A², … grow side by side. Each new vector takes the place of a unit vector in the basis,
//! and the action follows that change. The image of a vector within a chain is the next one, and needs no row. So all
//! of it takes n³ products, where the Krylov matrix and its elimination would take 4n³/3.

use zp_kernels::internal::control::Stages;
use zp_kernels::internal::primitives::{
    picked_cols, picked_rows, remove_rows, stacked, subtract_product,
};

use super::space::{Space, margin, negative};
use crate::indices::{self, picked};
use crate::{Context, Matrix, PolyMatrix, Result};

/// The first vectors of the chains.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// They spare an eighth of the work, and are as good as random for a dense matrix.
    Units,
    Random,
}

/// A basis whose chains span a subspace that the action keeps. Every row is in its coordinates.
pub(super) struct Krylov {
    /// The places of the unit vectors that are left, and their images.
    units: Vec<usize>,
    images: Matrix,
    /// For each chain, the places of its vectors.
    chains: Vec<Vec<usize>>,
    /// For each chain, the vector that would come next; then the zeros of the space.
    ends: Matrix,
}

impl Krylov {
    /// With `width` chains. `None` if they are so uneven that narrow products would go on for long.
    pub fn new(
        space: &Space,
        width: usize,
        start: Start,
        context: &Context,
    ) -> Result<Option<Krylov>> {
        let (field, n) = (space.action.field(), space.dim());
        let first = Vec::from_iter((0..width).map(|chain| chain * n / width));
        let ends = if start == Start::Units {
            picked_rows(&space.action, &first)
        } else {
            Matrix::random(field, width, n, 0)
        };
        let mut krylov = Krylov {
            units: (0..n).collect(),
            images: space.action.clone(),
            chains: vec![Vec::new(); width],
            ends: stacked(&[ends?, space.zeros.clone()])?,
        };
        if start == Start::Units {
            krylov.chains.iter_mut().zip(&first).for_each(|(chain, &place)| chain.push(place));
            krylov.drop_units(&first);
        }
        let mut growing = Vec::from_iter(0..width);
        let stages = Stages::begin();
        for _ in 0..n / width + 4 + margin(field) {
            // A step takes as long as there are unit vectors left.
            stages
                .until(1.0 - (krylov.units.len().saturating_sub(width) as f64 / n as f64).powi(2));
            growing = krylov.step(&growing, context)?;
            if growing.is_empty() {
                return Ok(Some(krylov));
            }
        }
        Ok(None)
    }

    fn drop_units(&mut self, units: &[usize]) {
        let mut falling = units.to_vec();
        falling.sort_unstable_by(|a, b| b.cmp(a));
        remove_rows(&mut self.images, &falling);
        falling.iter().for_each(|&unit| _ = self.units.swap_remove(unit));
    }

    /// Extends those of the `growing` chains whose next vectors are independent, and returns them.
    fn step(&mut self, growing: &[usize], context: &Context) -> Result<Vec<usize>> {
        let (field, candidates) = (self.ends.field(), picked_rows(&self.ends, growing)?);
        // A few columns mostly show a full rank.
        let few = self.units.len().min(growing.len() + 2 * margin(field));
        let mut lsp = picked_cols(&candidates, &self.units[..few])?.lsp_with(context)?;
        if lsp.rank() < growing.len() && few < self.units.len() {
            lsp = picked_cols(&candidates, &self.units)?.lsp_with(context)?;
        }
        let (grown, units) =
            (picked(growing, lsp.row_rank_profile()), &lsp.permutation()[..lsp.rank()]);
        if grown.is_empty() {
            return Ok(grown);
        }
        let vectors = if grown == growing { candidates } else { picked_rows(&self.ends, &grown)? };
        let places = picked(&self.units, units);
        grown.iter().zip(&places).for_each(|(&chain, &place)| self.chains[chain].push(place));
        let others = indices::others(&grown, self.ends.rows());
        let mut ends = picked_rows(&self.ends, &others)?;
        change_basis([&mut self.images, &mut ends], vectors.clone(), &places, context)?;
        let images = self.images_of(&vectors, (&others, &ends), context)?;
        self.ends = match others.is_empty() {
            true => images,
            false => picked_rows(
                &stacked(&[images, ends])?,
                &indices::places(&[&grown[..], &others].concat()),
            )?,
        };
        self.drop_units(units);
        Ok(grown)
    }

    /// The images in the new basis of vectors in the old one. The chains that grew need no product for it, unlike
    /// the `others`, which have these `ends`.
    fn images_of(
        &self,
        vectors: &Matrix,
        (others, ends): (&[usize], &Matrix),
        context: &Context,
    ) -> Result<Matrix> {
        let n = vectors.cols();
        let mut before = vec![n; n];
        for pair in self.chains.iter().flat_map(|places| places.windows(2)) {
            before[pair[1]] = pair[0];
        }
        let last = |(row, &chain): (usize, &usize)| Some((row, *self.chains.get(chain)?.last()?));
        let (started, lasts): (Vec<_>, Vec<_>) = others.iter().enumerate().filter_map(last).unzip();
        let mut images = picked_cols(vectors, &before)?;
        for (places, rows) in [(&self.units, &self.images), (&lasts, &picked_rows(ends, &started)?)]
        {
            let weights = negative(&picked_cols(vectors, places)?)?;
            subtract_product(&mut images, &weights, rows, context)?;
        }
        Ok(images)
    }

    /// The dimension of that subspace.
    pub fn rank(&self) -> usize {
        self.images.cols() - self.units.len()
    }

    /// A basis of the relations between the first vectors of the chains, with x as the action; then the zeros of
    /// the space, which must lie in that subspace, in terms of those vectors.
    pub fn relations(&self) -> Result<PolyMatrix> {
        let (ends, width) = (negative(&self.ends)?.to_rows(), self.chains.len());
        let entry = |index: usize| {
            let (i, j) = (index / width, index % width);
            Vec::from_iter(
                self.chains[j].iter().map(|&place| ends[i][place]).chain((i == j).then_some(1)),
            )
        };
        PolyMatrix::from_entries(
            self.ends.field(),
            ends.len(),
            width,
            (0..ends.len() * width).map(entry),
        )
    }

    /// A space with no zeros, modulo that subspace.
    pub fn quotient(&self) -> Result<Space> {
        Space::whole(picked_cols(&self.images, &self.units)?)
    }
}

/// Writes rows in the basis where the `vectors` V take these `places`. A row x becomes x − c·(V − E), where c·V agrees
/// with it in those places, and E has the units there.
fn change_basis(
    blocks: [&mut Matrix; 2],
    mut vectors: Matrix,
    places: &[usize],
    context: &Context,
) -> Result<()> {
    let inverse = picked_cols(&vectors, places)?.lsp_with(context)?.inverse_with(context)?;
    for (i, &place) in places.iter().enumerate() {
        vectors.set(i, place, vectors.field().sub(vectors.get(i, place)?, 1))?;
    }
    for rows in blocks {
        let weights = picked_cols(rows, places)?.mul_with(&inverse, context)?;
        subtract_product(rows, &weights, &vectors, context)?;
    }
    Ok(())
}
