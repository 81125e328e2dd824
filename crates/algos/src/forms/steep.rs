//! Popov forms for shifts far larger than the degrees. The Hermite form is the extreme case.

use super::known_degrees::{self, Pivots};
use super::pivot_degrees::pivot_degrees;
use crate::degrees::{minor_degree, pivot_profile};
use crate::indices::{cols, picked};
use crate::kernel::rank::column_profile;
use crate::options::forms::ReductionAlgorithm;
use crate::predicates::has_reduced_rows;
use crate::reduction::reduced;
use crate::reduction::weak::reduced_to_weak;
use crate::shift::by_preference;
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Result};

/// A basis whose size is that of the row space: reduced for a shift that evens out the columns.
pub(crate) fn small_basis(
    a: &PolyMatrix,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let shift = Weights::of(a, None)?.even_shift();
    if has_reduced_rows(a, &shift, context)? {
        Ok(a.clone())
    } else {
        reduced(a, &shift, None, algorithm, context)
    }
}

/// The Popov form, ordered by pivot: first the degrees of its pivots, and then the rest.
pub(crate) fn popov(
    a: &PolyMatrix,
    shift: &[i64],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let basis = small_basis(a, algorithm, context)?;
    let ((rank, n), preferred) = (basis.shape(), by_preference(shift));
    let mut indices = if rank == n {
        preferred
    } else {
        picked(&preferred, &column_profile(&cols(&basis, preferred.clone())?, context)?)
    };
    indices.sort_unstable();
    let degrees = pivot_degrees(
        &cols(&basis, indices.clone())?,
        &picked(shift, &indices),
        None,
        algorithm,
        context,
    )?;
    let bounds: [&[i64]; 2] = [&vec![0; rank], &vec![minor_degree(&basis, rank)? as i64; n]];
    let pivots = Pivots { indices, degrees };
    let form = known_degrees::form(&basis, &pivots, bounds, algorithm, context)?;
    if pivot_profile(&form, shift)?.0 == pivots.indices {
        return Ok(form);
    }
    // The first independent columns hold the pivots, unless a later minor has a higher degree by more
    // than its shift is lower. The defect that is left is that excess.
    let weak =
        reduced_to_weak(&reduced(&form, shift, None, algorithm, context)?, shift, context)?.0;
    let (indices, degrees) = pivot_profile(&weak, shift)?;
    known_degrees::form(&basis, &Pivots { indices, degrees }, bounds, algorithm, context)
}
