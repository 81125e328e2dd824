//! Division with remainder, and reduction modulo a basis.

use zp_kernels::internal::checks::check_shapes;
use zp_kernels::internal::control::Stages;

use crate::degrees::degrees;
use crate::forms::reduced::{popov_with, reduce_with};
use crate::forms::transform::left_quotient;
use crate::indices::rows;
use crate::kernel::rank::rank_with;
use crate::options::forms::FormOptions;
use crate::predicates::has_reduced_rows;
use crate::series::quotient::{quotient, quotient_by_popov};
use crate::shift::{self, negated};
use crate::side::{by_rows, to_side};
use crate::{Context, PolyMatrix, Result, Side};

/// A = Q·B + R by rows, or A = B·Q + R by columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Division {
    /// Q.
    pub quotient: PolyMatrix,
    /// R.
    pub remainder: PolyMatrix,
}

impl Division {
    fn new(
        a: &PolyMatrix,
        b: &PolyMatrix,
        quotient: PolyMatrix,
        context: &Context,
    ) -> Result<Division> {
        Ok(Division { remainder: a.sub(&quotient.mul_with(b, context)?)?, quotient })
    }

    fn on(self, side: Side) -> Division {
        Division {
            quotient: to_side(self.quotient, side),
            remainder: to_side(self.remainder, side),
        }
    }
}

fn check_divides(a: &PolyMatrix, b: &PolyMatrix, side: Side) -> Result<()> {
    check_shapes(
        if side == Side::Rows { a.cols() == b.cols() } else { a.rows() == b.rows() },
        "divide",
        a.shape(),
        b.shape(),
    )
}

/// A = Q·B + R with R·B⁻¹ strictly proper, or the same by columns. If B is column reduced, each
/// column of R then has a lower degree than that of B.
///
/// It costs a series solution if B is reduced, and a reduction first if not. A singular or
/// rectangular B must divide A exactly; if it does not, the system is inconsistent.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, Side, divide};
///
/// let field = Field::new(7)?;
/// let a = PolyMatrix::from_entries(field, 1, 1, [[2, 0, 1]])?;
/// let division = divide(&a, &PolyMatrix::from_entries(field, 1, 1, [[1, 1]])?, Side::Rows)?;
/// assert_eq!([division.quotient.to_string(), division.remainder.to_string()], ["[[x + 6]]", "[[3]]"]);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn divide(a: &PolyMatrix, b: &PolyMatrix, side: Side) -> Result<Division> {
    divide_with(a, b, side, Context::shared())
}

/// [`divide`] in a context.
pub fn divide_with(
    a: &PolyMatrix,
    b: &PolyMatrix,
    side: Side,
    context: &Context,
) -> Result<Division> {
    check_divides(a, b, side)?;
    let (a, b) = (by_rows(a, side), by_rows(b, side));
    let stages = Stages::begin();
    stages.until(0.75);
    let quotient = if b.rows() != b.cols() || rank_with(&b, context)? < b.rows() {
        left_quotient(&b, &a, context)?
    } else if has_reduced_rows(&b, &vec![0; b.cols()], context)? {
        quotient(&a, &b, &vec![0; b.cols()], context)?
    } else {
        // Column operations on both change neither A·B⁻¹ nor its polynomial part.
        let reduced =
            reduce_with(&b, &FormOptions::new().side(Side::Columns).transform(true), context)?;
        let a = a.mul_with(reduced.transform.as_ref().expect("it was asked for"), context)?;
        quotient(&a, &reduced.form, &negated(&degrees(&reduced.form, Side::Columns)?), context)?
    };
    stages.until(1.0);
    Ok(Division::new(&a, &b, quotient, context)?.on(side))
}

/// A = Q·B + R, where each row of R is the canonical representative of its row of A modulo the row
/// space of B: below the pivots of the Popov form of B in their columns.
///
/// B may have any shape and rank. `options` gives the shift and the side of that Popov form.
pub fn reduce_modulo(a: &PolyMatrix, b: &PolyMatrix) -> Result<Division> {
    reduce_modulo_with(a, b, &FormOptions::new(), Context::shared())
}

/// [`reduce_modulo`] with options, in a context.
pub fn reduce_modulo_with(
    a: &PolyMatrix,
    b: &PolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<Division> {
    check_divides(a, b, options.side)?;
    let (a, b) = (by_rows(a, options.side), by_rows(b, options.side));
    let stages = Stages::begin();
    stages.at_most(0.6);
    let popov = popov_with(&b, &options.clone().side(Side::Rows).transform(true), context)?;
    let shift = shift::checked(options.shift.as_deref(), b.cols())?;
    stages.at_most(0.6);
    let Division { quotient, remainder } = Division::new(
        &a,
        &popov.form,
        quotient_by_popov(&a, &popov.form, &shift, context)?,
        context,
    )?;
    let transform = rows(&popov.transform.expect("it was asked for"), 0..popov.form.rows())?;
    Ok(Division { quotient: quotient.mul_with(&transform, context)?, remainder }.on(options.side))
}
