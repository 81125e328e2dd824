//! The Popov form of any matrix for a steep shift. The Hermite form is the extreme case.

use super::known_degrees::{self, Pivots};
use super::normalize;
use super::pivot_degrees::pivot_degrees;
use crate::degrees::{degrees, minor_degree, pivot_profile};
use crate::indices::{cols, picked};
use crate::kernel::rank::column_profile;
use crate::options::bases::BasisForm;
use crate::options::forms::ReductionAlgorithm;
use crate::predicates::{has_form, has_reduced_rows};
use crate::reduction::reduced;
use crate::reduction::weak::reduced_to_weak;
use crate::shift::{by_preference, least};
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Result, Side};

/// A basis whose size is that of the row space: reduced for a shift that evens out the columns.
pub(crate) fn small_basis(
    a: &PolyMatrix,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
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

/// Where the degree of the determinant is thought to lie. It affects only the cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weight {
    /// In the column of lowest shift, as it does for a generic matrix.
    Low,
    /// In other columns too, as it does with many invariant factors.
    Spread,
}

impl Weight {
    /// What the `upper` block of a triangular form of A suggests. Small factors, as small
    /// fields bring them, add up to a few hundredths.
    pub fn beside(upper: &PolyMatrix, a: &PolyMatrix) -> Result<Weight> {
        let is_heavy = 24 * Weights::of(upper, None)?.total() > Weights::of(a, None)?.total();
        Ok(if is_heavy { Weight::Spread } else { Weight::Low })
    }
}

/// The Popov form of a `basis` with independent rows, ordered by pivot.
pub(crate) fn popov(
    basis: &PolyMatrix,
    shift: &[i64],
    weight: Weight,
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
    let square = nonsingular(
        cols(basis, indices.clone())?,
        &picked(shift, &indices),
        weight,
        algorithm,
        context,
    )?;
    let bounds: [&[i64]; 2] = [&vec![0; rank], &vec![minor_degree(basis, rank)? as i64; n]];
    let form = known_degrees::complete(basis, &indices, square, bounds, context)?;
    if pivot_profile(&form, shift)?.0 == indices {
        return Ok(form);
    }
    // The first independent columns hold the pivots, unless a later minor has a higher degree by more
    // than its shift is lower. The defect that is left is that excess.
    let weak =
        reduced_to_weak(&reduced(&form, shift, None, algorithm, context)?, shift, context)?.0;
    let (indices, degrees) = pivot_profile(&weak, shift)?;
    known_degrees::form(basis, &Pivots { indices, degrees }, bounds, algorithm, context)
}

/// First the degrees of the pivots, and then the rest.
///
/// Where nearly all the weight may lie in one column, the form that puts most there comes before. It is
/// often the answer, and otherwise has little weight left in the columns that must be eliminated.
fn nonsingular(
    mut a: PolyMatrix,
    shift: &[i64],
    weight: Weight,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    if weight == Weight::Low
        && let Some(cut) = lowest_alone(shift, Weights::of(&a, None)?.total())
    {
        let weak = reduced_to_weak(&reduced(&a, &cut, None, algorithm, context)?, &cut, context)?.0;
        a = match normalize::by_cancellation(&weak, &cut, algorithm, context)? {
            Some(form) => form,
            None => normalize::by_lifting(&weak, &a, &cut, context)?,
        };
        if has_form(&a, shift, BasisForm::WeakPopov)? {
            return Ok(a);
        }
    }
    known_degrees::square_form(
        &a,
        &pivot_degrees(&a, shift, None, algorithm, context)?,
        algorithm,
        context,
    )
}

/// If the lowest column can take the `total` degree of the determinant without reaching another, the
/// shift that keeps just that of the given one.
fn lowest_alone(shift: &[i64], total: usize) -> Option<Vec<i64>> {
    let floor = least(shift);
    let cut: Vec<i64> = shift.iter().map(|shift| (shift - floor).min(total as i64)).collect();
    (cut.iter().filter(|&&height| height < total as i64).count() == 1).then_some(cut)
}
