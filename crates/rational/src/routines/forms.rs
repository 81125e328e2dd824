//! Popov and Hermite forms, and greatest common divisors.
//!
//! A candidate P is in its form, like its image, and comes with a V for which A = V·P holds exactly. The two have the
//! same rows if V has a polynomial inverse on the left, or if U·A = P holds too.

use serde::{Deserialize, Serialize};
use zp_algos::internal::{Sided, hermite_factor, popov_factor, unshifted};
use zp_algos::{FormOptions, HermiteOptions};
use zp_kernels::internal::checks::check_shapes;
use zp_kernels::internal::control::Stages;

use super::identity::{is_product, on_side};
use super::invertible::is_invertible;
use super::rank::leading_matrix;
use super::square::{in_words, inverse_with};
use crate::modular::lifting::Lifting;
use crate::modular::saved::resumable;
use crate::modular::work::{AnyWork, Image, OnImages};
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Error, PolyMatrix, Result, Side};

/// A normal form, with as many rows as the rank (or as many columns, if it is by columns).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NormalForm {
    /// The form.
    pub form: QPolyMatrix,
    /// If asked for, the U for which U·A is the form above zero rows. Its determinant is a nonzero rational number.
    pub transform: Option<QPolyMatrix>,
}

/// A greatest common divisor G of A and B. By columns, every product below is reversed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gcd {
    /// G, in Popov form.
    pub divisor: QPolyMatrix,
    /// The coprime A′ and B′ with A = A′·G and B = B′·G.
    pub cofactors: [QPolyMatrix; 2],
    /// S and T with S·A + T·B = G, if the options ask for a transform.
    pub bezout: Option<[QPolyMatrix; 2]>,
}

/// The Popov form over Q\[x\]. It is a reduced form and an ordered weak Popov form too.
///
/// ```
/// use zp_rational::{QPoly, QPolyMatrix, popov};
///
/// let a = QPolyMatrix::from_entries(1, 2, [QPoly::from_integers([3]), QPoly::from_integers([1, 2])])?;
/// assert_eq!(popov(&a)?.to_string(), "[[3/2, x + 1/2]]");
/// # Ok::<(), zp_rational::Error>(())
/// ```
pub fn popov(a: &QPolyMatrix) -> Result<QPolyMatrix> {
    Ok(popov_with(a, &FormOptions::new(), Context::shared())?.form)
}

/// [`popov`] with options, in a context.
pub fn popov_with(a: &QPolyMatrix, options: &FormOptions, context: &Context) -> Result<NormalForm> {
    resumable!("Popov form", [a], options, |context| popov_with(a, options, context));
    Ok(popov_and_factor(a, options, context)?.0)
}

fn popov_and_factor(
    a: &QPolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<(NormalForm, QPolyMatrix)> {
    let (side, degree) = (options.chosen_side(), a.degree());
    // A generic matrix needs only the inverse of its leading term.
    if let Some(wants_transform) = unshifted(options, a.rows)
        && a.rows == a.cols
        && a.entries
            .chunks(a.cols.max(1))
            .all(|row| row.iter().any(|entry| entry.degree() == degree))
        && (0..a.cols).all(|j| (0..a.rows).any(|i| a.at(i, j).degree() == degree))
    {
        let leading = leading_matrix(a, side);
        let form = match side {
            _ if wants_transform => None,
            Side::Rows => in_words(&leading, Some(a), context),
            Side::Columns => in_words(&leading.transpose(), Some(&a.transpose()), context)
                .map(|form| form.transpose()),
        };
        if let Some(form) = form {
            return Ok((NormalForm { form, transform: None }, leading));
        }
        let stages = Stages::begin();
        stages.at_most(0.3);
        match inverse_with(&leading, context) {
            Err(Error::Singular) => {}
            inverse => {
                let inverse = inverse?.numerator;
                let [left, right] = on_side(&inverse, a, side);
                stages.at_most(1.0);
                let form = left.mul_with(right, context)?;
                return Ok((
                    NormalForm { form, transform: wants_transform.then_some(inverse) },
                    leading,
                ));
            }
        }
    }
    lifted("Popov form over Q", 2 * a.rows, a, side, context, &Popov(options.clone()))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Popov(FormOptions);

impl OnImages for Popov {
    const NAME: &'static str = "Popov form";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let found = zp_algos::popov_with(&inputs[0], &self.0, context)?;
        Ok(parts(popov_factor(&inputs[0], &found.form, &self.0, context)?, found))
    }
}

/// The Hermite form over Q\[x\], with monic pivots. That over Z\[x\] or Z is another matter.
pub fn hermite(a: &QPolyMatrix) -> Result<QPolyMatrix> {
    Ok(hermite_with(a, &HermiteOptions::new(), Context::shared())?.form)
}

/// [`hermite`] with options, in a context.
pub fn hermite_with(
    a: &QPolyMatrix,
    options: &HermiteOptions,
    context: &Context,
) -> Result<NormalForm> {
    resumable!("Hermite form", [a], options, |context| hermite_with(a, options, context));
    let growth = (4 * a.rows * a.cols).saturating_mul(a.degree().unwrap_or(0));
    let work = Hermite(options.clone());
    Ok(lifted("Hermite form over Q", growth, a, options.chosen_side(), context, &work)?.0)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Hermite(HermiteOptions);

impl OnImages for Hermite {
    const NAME: &'static str = "Hermite form";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let found = zp_algos::hermite_with(&inputs[0], &self.0, context)?;
        Ok(parts(hermite_factor(&inputs[0], &found.form, &self.0, context)?, found))
    }
}

/// The form, V and any transform, modulo a prime.
fn parts(factor: PolyMatrix, found: zp_algos::NormalForm) -> Image {
    Some([found.form, factor].into_iter().chain(found.transform).collect())
}

fn lifted(
    task: &'static str,
    growth: usize,
    a: &QPolyMatrix,
    side: Side,
    context: &Context,
    work: &dyn AnyWork,
) -> Result<(NormalForm, QPolyMatrix)> {
    Lifting::new(task, &[a], context, work).growing(growth as f64).until(|candidate| {
        let mut parts = candidate.parts.into_iter();
        let (Some(form), Some(factor), transform) = (parts.next(), parts.next(), parts.next())
        else {
            return Ok(None);
        };
        if !is_product(on_side(&factor, &form, side), a, &candidate.primes, context)? {
            return Ok(None);
        }
        let has_same_rows = match &transform {
            None => is_invertible(&factor, &form, a, side, &candidate.primes, context)?,
            // The last rows of U are a kernel basis, for the reason that any lifted one is. So U is unimodular.
            Some(transform) => {
                let padded = match side {
                    Side::Rows => form.stack(&QPolyMatrix::zero(a.rows - form.rows, a.cols)?),
                    Side::Columns => form.augment(&QPolyMatrix::zero(a.rows, a.cols - form.cols)?),
                }?;
                is_product(on_side(transform, a, side), &padded, &candidate.primes, context)?
            }
        };
        Ok(has_same_rows.then_some((NormalForm { form, transform }, factor)))
    })
}

/// The greatest common right divisor, in Popov form: the basis of the rows of A and B together.
pub fn gcd(a: &QPolyMatrix, b: &QPolyMatrix) -> Result<QPolyMatrix> {
    Ok(gcd_with(a, b, &FormOptions::new(), Context::shared())?.divisor)
}

/// [`gcd`] with its cofactors. `Side::Columns` gives the greatest common left divisor.
pub fn gcd_with(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<Gcd> {
    resumable!("gcd", [a, b], options, |context| gcd_with(a, b, options, context));
    let is_by_rows = options.chosen_side() == Side::Rows;
    let fit = if is_by_rows { a.cols == b.cols } else { a.rows == b.rows };
    check_shapes(fit, "find a common divisor of", a.shape(), b.shape())?;
    let (both, first) = if is_by_rows { (a.stack(b)?, a.rows) } else { (a.augment(b)?, a.cols) };
    let (NormalForm { form, transform }, factor) = popov_and_factor(&both, options, context)?;
    let rank = if is_by_rows { form.rows } else { form.cols };
    let halves = |whole: &QPolyMatrix, cuts_rows: bool| {
        let [first, second] = [0..first, first..if cuts_rows { whole.rows } else { whole.cols }]
            .map(|part| {
                if cuts_rows {
                    whole.submatrix(part, 0..rank)
                } else {
                    whole.submatrix(0..rank, part)
                }
            });
        Result::Ok([first?, second?])
    };
    let bezout = transform.map(|transform| halves(&transform, !is_by_rows)).transpose()?;
    Ok(Gcd { divisor: form, cofactors: halves(&factor, is_by_rows)?, bezout })
}
