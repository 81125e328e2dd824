//! A nonsingular system by a series solution and rational reconstruction.

use zp_kernels::internal::control::{Control, Stages};

use super::rational::RationalMatrix;
use crate::approximant::weak_popov_basis;
use crate::degrees::{degree, minor_degree, row_degrees};
use crate::local::laurent::solve_laurent;
use crate::series::newton::inverse;
use crate::{Context, Poly, PolyMatrix, Result, Side};

/// For nonsingular A. Cramer's rule bounds the degrees, and so the terms that determine X.
pub(super) fn by_lifting(
    a: &PolyMatrix,
    b: &PolyMatrix,
    context: &Context,
) -> Result<RationalMatrix> {
    context.trace("solve/lifting");
    if degree(a) == 0 {
        let numerator = inverse(a, 1, context)?.mul_with(b, context)?;
        return Ok(RationalMatrix { numerator, denominator: Poly::one(a.field()) });
    }
    let (field, below) = (a.field(), minor_degree(a, a.rows())?);
    let cramer = minor_degree(a, a.rows().saturating_sub(1))? + degree(b);
    let stages = Stages::begin();
    stages.until(0.6);
    let (mut scaled, pole) = solve_laurent(a, b, cramer + below + 1, context)?;
    let (above, mut denominator) = (cramer + pole, Poly::one(field));
    let order = above + below + 1;
    // A series that is not yet a polynomial reveals a further factor of the denominator. A random
    // combination of the entries usually reveals it all, where each alone may have only a part.
    let mut seed = 0;
    while let Some(index) = { scaled.entries().position(|entry| entry.len() > above + 1) } {
        stages.at_most(0.5);
        let mut weights = |rows, cols| {
            seed += 1;
            PolyMatrix::random(field, rows, cols, 1, seed)
        };
        let mixed = weights(1, b.rows())?
            .mul_with(&scaled, context)?
            .mul_with(&weights(b.cols(), 1)?, context)?;
        let series = if degree(&mixed) > above {
            mixed
        } else {
            scaled.submatrix([index / b.cols()], [index % b.cols()])?
        };
        let series = series.stack(&PolyMatrix::identity(field, 1)?)?;
        let shift = [above as i64, below as i64];
        let basis = weak_popov_basis(&series, order, &shift, context)?;
        let degrees = row_degrees(&basis, &shift)?;
        let factor = basis.get(usize::from(degrees[1] < degrees[0]), 0)?.monic();
        (scaled, denominator) = (
            scaled.mul_poly_with(&factor, context)?.truncate(order),
            denominator.mul_with(&factor, context)?,
        );
    }
    let cancelled = scaled.valuations(Side::Rows)?.into_iter().flatten().fold(pole, usize::min);
    Ok(RationalMatrix {
        numerator: scaled.slice(cancelled..usize::MAX),
        denominator: denominator.mul_x_power(pole - cancelled)?,
    })
}
