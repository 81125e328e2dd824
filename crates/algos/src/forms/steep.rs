//! The Popov form of any matrix for a steep shift. The Hermite form is the extreme case.

use super::known_degrees::{self, Pivots};
use super::pivot_degrees::pivot_degrees;
use crate::degrees::{degrees, minor_degree, pivot_profile};
use crate::indices::{cols, picked};
use crate::kernel::rank::column_profile;
use crate::options::forms::ReductionAlgorithm;
use crate::predicates::has_reduced_rows;
use crate::reduction::reduced;
use crate::reduction::weak::reduced_to_weak;
use crate::shift::by_preference;
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Result, Side};

/// A basis whose size is that of the row space: reduced for a shift that evens out the columns.
pub(crate) fn small_basis(
    a: &PolyMatrix,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let _t = crate::t::g("small", a, 0); // TIMING
    let (weights, rows) = (Weights::of(a, None)?, degrees(a, Side::Rows)?);
    // Without a shift no row gets longer, which is best unless the weight is in the columns.
    let is_in_rows =
        2 * rows.iter().sum::<usize>() * a.cols() <= 3 * weights.total() * a.rows().max(a.cols());
    let shift = if is_in_rows { vec![0; a.cols()] } else { weights.even_shift() };
    if has_reduced_rows(a, &shift, context)? {
        Ok(a.clone())
    } else {
        reduced(a, &shift, None, algorithm, context)
    }
}

/// The Popov form of a `basis` with independent rows, ordered by pivot: first the degrees of its pivots,
/// and then the rest.
pub(crate) fn popov(
    basis: &PolyMatrix,
    shift: &[i64],
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let ((rank, n), preferred) = (basis.shape(), by_preference(shift));
    let mut indices = if rank == n {
        preferred
    } else {
        picked(&preferred, &column_profile(&cols(basis, preferred.clone())?, context)?)
    };
    indices.sort_unstable();
    let degrees = pivot_degrees(
        &cols(basis, indices.clone())?,
        &picked(shift, &indices),
        None,
        algorithm,
        context,
    )?;
    let bounds: [&[i64]; 2] = [&vec![0; rank], &vec![minor_degree(basis, rank)? as i64; n]];
    let pivots = Pivots { indices, degrees };
    let form = known_degrees::form(basis, &pivots, bounds, algorithm, context)?;
    if pivot_profile(&form, shift)?.0 == pivots.indices {
        return Ok(form);
    }
    // The first independent columns hold the pivots, unless a later minor has a higher degree by more
    // than its shift is lower. The defect that is left is that excess.
    let weak =
        reduced_to_weak(&reduced(&form, shift, None, algorithm, context)?, shift, context)?.0;
    let (indices, degrees) = pivot_profile(&weak, shift)?;
    known_degrees::form(basis, &Pivots { indices, degrees }, bounds, algorithm, context)
}
