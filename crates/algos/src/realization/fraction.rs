//! Irreducible matrix fractions (Villard 1996, §2.3).

use zp_kernels::internal::checks::{check_shapes, check_square};

use crate::degrees::{compress_for, minor_degree, pivots};
use crate::forms::hankel;
use crate::forms::reduced::popov_with;
use crate::forms::transform::left_quotient;
use crate::indices::{cols, rows, sorted_by};
use crate::kernel::rank::rank_with;
use crate::kernel::saturation::Saturated;
use crate::options::forms::{FormOptions, ReductionAlgorithm};
use crate::side::{by_rows, to_side};
use crate::{Context, Error, PolyMatrix, Result, Side, shift};

/// The fraction D⁻¹·N by rows, or N·D⁻¹ by columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixFraction {
    /// N.
    pub numerator: PolyMatrix,
    /// D.
    pub denominator: PolyMatrix,
}

/// The unique irreducible form of D⁻¹·N whose denominator is in Popov form. Fails if D is singular.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, reduce_fraction};
///
/// let entry = |coefficients: [u64; 3]| PolyMatrix::from_entries(Field::new(7)?, 1, 1, [coefficients]);
/// let fraction = reduce_fraction(&entry([2, 2, 0])?, &entry([6, 0, 1])?)?;
/// assert_eq!([fraction.numerator.to_string(), fraction.denominator.to_string()], ["[[2]]", "[[x + 6]]"]);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn reduce_fraction(numerator: &PolyMatrix, denominator: &PolyMatrix) -> Result<MatrixFraction> {
    reduce_fraction_with(numerator, denominator, &FormOptions::new(), Context::shared())
}

/// [`reduce_fraction`] with the options of the denominator's form, in a context. `Side::Columns`
/// reduces N·D⁻¹, and [`ReductionAlgorithm::Hankel`] follows Villard's Lemma 1.
pub fn reduce_fraction_with(
    numerator: &PolyMatrix,
    denominator: &PolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<MatrixFraction> {
    check_square(denominator.shape())?;
    let (n, d, m) =
        (by_rows(numerator, options.side), by_rows(denominator, options.side), denominator.rows());
    check_shapes(n.rows() == m, "form a fraction of", numerator.shape(), denominator.shape())?;
    let (joined, shift) = (d.augment(&n)?, shift::checked(options.shift.as_deref(), m)?);
    if rank_with(&d, context)? < m {
        return Err(Error::Singular);
    }
    // The rows of (D, N) are saturated exactly when the fraction is irreducible.
    let coprime = Saturated::new(&joined, &vec![0; joined.cols()], context)?.saturation;
    let popov = if options.algorithm == ReductionAlgorithm::Hankel {
        let form =
            hankel::denominator(&d, &n, minor_degree(&d, m)?, &compress_for(&d, &shift)?, context)?;
        let pivots = pivots(&form, &shift)?;
        rows(&form, sorted_by(m, |i| options.order.key(&pivots[i])))?
    } else {
        popov_with(
            &cols(&coprime, 0..m)?,
            &options.clone().side(Side::Rows).transform(false),
            context,
        )?
        .form
    };
    let transform = left_quotient(&cols(&coprime, 0..m)?, &popov, context)?;
    let numerator = transform.mul_with(&cols(&coprime, m..joined.cols())?, context)?;
    Ok(MatrixFraction {
        numerator: to_side(numerator, options.side),
        denominator: to_side(popov, options.side),
    })
}
