//! Greatest common divisors of two matrices (Villard 1996, §1).

use zp_kernels::internal::checks::check_shapes;

use crate::forms::reduced::{popov, popov_with};
use crate::options::forms::FormOptions;
use crate::series::quotient::quotient_by_popov;
use crate::side::{by_rows, to_side};
use crate::{Context, PolyMatrix, Result, Side, shift};

/// A greatest common divisor G of A and B. By columns, every product below is reversed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gcd {
    /// G, in Popov form.
    pub divisor: PolyMatrix,
    /// The coprime A′ and B′ with A = A′·G and B = B′·G.
    pub cofactors: [PolyMatrix; 2],
    /// S and T with S·A + T·B = G, if the options ask for a transform.
    pub bezout: Option<[PolyMatrix; 2]>,
}

/// The greatest common right divisor, in Popov form: the basis of the rows of A and B together.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, gcd};
///
/// let field = Field::new(7)?;
/// let (a, b) = (PolyMatrix::from_entries(field, 1, 1, [[6, 0, 1]])?, PolyMatrix::from_entries(field, 1, 1, [[1, 2, 1]])?);
/// assert_eq!(gcd(&a, &b)?.to_string(), "[[x + 1]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn gcd(a: &PolyMatrix, b: &PolyMatrix) -> Result<PolyMatrix> {
    popov(&a.stack(b)?)
}

/// [`gcd`] with its cofactors. `Side::Columns` gives the greatest common left divisor.
pub fn gcd_with(
    a: &PolyMatrix,
    b: &PolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<Gcd> {
    let (side, shapes) = (options.side, (a.shape(), b.shape()));
    let (a, b) = (by_rows(a, side), by_rows(b, side));
    check_shapes(a.cols() == b.cols(), "find a common divisor of", shapes.0, shapes.1)?;
    let stacked = a.stack(&b)?;
    let popov = popov_with(&stacked, &options.clone().side(Side::Rows), context)?;
    let cofactors = quotient_by_popov(
        &stacked,
        &popov.form,
        &shift::checked(options.shift.as_deref(), a.cols())?,
        context,
    )?;
    let (parts, rank) = ([0..a.rows(), a.rows()..stacked.rows()], popov.form.rows());
    let [first, second] = parts.clone().map(|part| cofactors.submatrix(part, 0..rank));
    let bezout = popov.transform.map(|transform| {
        let [first, second] = parts.map(|part| transform.submatrix(0..rank, part));
        Result::Ok([to_side(first?, side), to_side(second?, side)])
    });
    Ok(Gcd {
        divisor: to_side(popov.form, side),
        cofactors: [to_side(first?, side), to_side(second?, side)],
        bezout: bezout.transpose()?,
    })
}
