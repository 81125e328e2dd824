//! Division with remainder, and reduction modulo a basis.
//!
//! A candidate is a quotient. Its remainder is computed exactly, and only one quotient leaves so low a one.

use serde::{Deserialize, Serialize};
use zp_algos::FormOptions;
use zp_algos::internal::{Shifted, Sided};
use zp_kernels::internal::checks::check_shapes;

use super::forms::popov_with;
use super::identity::{by_rows, to_side};
use super::rank::rank_with;
use crate::modular::lifting::Lifting;
use crate::modular::saved::resumable;
use crate::modular::work::{Image, OnImages, one};
use crate::values::entrywise::sum;
use crate::values::footprint::degree_pattern;
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Error, PolyMatrix, Result, Side};

/// A = Q·B + R by rows, or A = B·Q + R by columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Division {
    /// Q.
    pub quotient: QPolyMatrix,
    /// R.
    pub remainder: QPolyMatrix,
}

impl Division {
    fn new(
        a: &QPolyMatrix,
        b: &QPolyMatrix,
        quotient: QPolyMatrix,
        context: &Context,
    ) -> Result<Division> {
        Ok(Division {
            remainder: sum(a, &quotient.mul_with(b, context)?, true, context)?,
            quotient,
        })
    }

    fn on(self, side: Side) -> Division {
        Division {
            quotient: to_side(self.quotient, side),
            remainder: to_side(self.remainder, side),
        }
    }
}

fn check_divides(a: &QPolyMatrix, b: &QPolyMatrix, side: Side) -> Result<()> {
    let fit = if side == Side::Rows { a.cols == b.cols } else { a.rows == b.rows };
    check_shapes(fit, "divide", a.shape(), b.shape())
}

/// A = Q·B + R with R·B⁻¹ strictly proper, or the same by columns. A singular or rectangular B must divide A
/// exactly; if it does not, the system is inconsistent.
///
/// ```
/// use zp_rational::{QPoly, Side, divide};
///
/// let [a, b] = [&[1, 0, 1][..], &[1, 2]].map(|f| QPoly::from_integers(f.iter().copied()).into());
/// let division = divide(&a, &b, Side::Rows)?;
/// assert_eq!([division.quotient.to_string(), division.remainder.to_string()], ["[[1/2*x - 1/4]]", "[[5/4]]"]);
/// # Ok::<(), zp_rational::Error>(())
/// ```
pub fn divide(a: &QPolyMatrix, b: &QPolyMatrix, side: Side) -> Result<Division> {
    divide_with(a, b, side, Context::shared())
}

/// [`divide`] in a context.
pub fn divide_with(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    side: Side,
    context: &Context,
) -> Result<Division> {
    resumable!("division", [a, b], side, |context| divide_with(a, b, side, context));
    check_divides(a, b, side)?;
    if b.rows != b.cols || rank_with(b, context)? < b.rows {
        let division = reduce_modulo_with(a, b, &FormOptions::new().side(side), context)?;
        return if division.remainder.is_zero() { Ok(division) } else { Err(Error::Inconsistent) };
    }
    // Column operations on both change neither A·B⁻¹ nor its polynomial part. Monic pivots suit every prime.
    let (a, b) = (by_rows(a, side), by_rows(b, side));
    let popov = popov_with(&b, &FormOptions::new().side(Side::Columns).transform(true), context)?;
    let dividend = a.mul_with(&popov.transform.expect("it was asked for"), context)?;
    let limits = Vec::from_iter((0..b.rows).map(|j| popov.form.at(j, j).degree()));
    let quotient = lifted(&dividend, &popov.form, &limits, context, &Quotient::Proper)?.quotient;
    Ok(Division::new(&a, &b, quotient, context)?.on(side))
}

/// A = Q·B + R, where each row of R is the canonical representative of its row of A modulo the row space of B: below
/// the pivots of the Popov form of B in their columns. B may have any shape and rank.
pub fn reduce_modulo(a: &QPolyMatrix, b: &QPolyMatrix) -> Result<Division> {
    reduce_modulo_with(a, b, &FormOptions::new(), Context::shared())
}

/// [`reduce_modulo`] with the shift and the side of that Popov form, in a context.
pub fn reduce_modulo_with(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<Division> {
    resumable!("remainder", [a, b], options, |context| reduce_modulo_with(a, b, options, context));
    let side = options.chosen_side();
    check_divides(a, b, side)?;
    let (a, b, options) = (by_rows(a, side), by_rows(b, side), options.clone().side(Side::Rows));
    let popov = popov_with(&b, &options.clone().transform(true), context)?;
    let Division { quotient, remainder } = by_popov(&a, &popov.form, &options, context)?;
    let transform =
        popov.transform.expect("it was asked for").submatrix(0..popov.form.rows, 0..b.rows)?;
    Ok(Division { quotient: quotient.mul_with(&transform, context)?, remainder }.on(side))
}

/// By rows, for the Popov form that the `options` gave.
pub(super) fn by_popov(
    a: &QPolyMatrix,
    popov: &QPolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<Division> {
    let mut limits = vec![None; a.cols];
    let pivots = degree_pattern(popov)?.pivots(Side::Rows, Some(&options.chosen_shift(a.cols)?))?;
    pivots.iter().flatten().for_each(|pivot| limits[pivot.index] = Some(pivot.degree));
    lifted(a, popov, &limits, context, &Quotient::ByPopov(options.clone()))
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Quotient {
    Proper,
    ByPopov(FormOptions),
}

impl OnImages for Quotient {
    const NAME: &'static str = "quotient";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let (a, b) = (&inputs[0], &inputs[1]);
        let division = match self {
            Quotient::Proper => zp_algos::divide_with(a, b, Side::Rows, context),
            Quotient::ByPopov(options) => zp_algos::reduce_modulo_with(a, b, options, context),
        };
        Ok(one(division?.quotient))
    }
}

/// The division whose remainder stays below these degrees, in the columns that have one.
fn lifted(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    limits: &[Option<usize>],
    context: &Context,
    work: &Quotient,
) -> Result<Division> {
    Lifting::new("quotient over Q", &[a, b], context, work).until(|mut candidate| {
        let division = Division::new(a, b, candidate.parts.remove(0), context)?;
        let mut entries = division.remainder.entries.iter().zip(limits.iter().cycle());
        let is_low = entries.all(|(entry, limit)| limit.is_none() || entry.degree() < *limit);
        Ok(is_low.then_some(division))
    })
}
