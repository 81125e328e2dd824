//! The proof that V has a polynomial inverse on one side, where A = V·P.
//!
//! Let g be the gcd of the largest minors of V, with coprime integer coefficients. It divides those of A too. Modulo a
//! prime where V is invertible, g is a constant. So either g = 1, or each such prime divides its leading coefficient,
//! and with it that of every largest nonzero minor.
//!
//! In the columns of the pivots, such a minor of A is one of V times the monic determinant of P. So its leading
//! coefficient is a multiple of that of g times any denominator in that determinant.

use dashu_int::ops::BitTest;
use serde::{Deserialize, Serialize};
use zp_algos::FormOptions;
use zp_kernels::internal::control::Control;

use super::rank::leading_matrix;
use crate::integers::primes::bits_of_all;
use crate::modular::lifting::holds_further;
use crate::modular::source::Source;
use crate::modular::work::{Image, OnImages, verdict};
use crate::values::denominators::Cleared;
use crate::values::heights::MinorBounds;
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, PolyMatrix, Result, Side};

/// For a `factor` V that is invertible modulo the `known` primes, which are in their order. An unlucky prime may give
/// `false` wrongly, but not once the known ones are enough.
pub(super) fn is_invertible(
    factor: &QPolyMatrix,
    form: &QPolyMatrix,
    a: &QPolyMatrix,
    side: Side,
    known: &[Field],
    context: &Context,
) -> Result<bool> {
    let (rank, last) = (factor.rows.min(factor.cols), known[known.len() - 1]);
    let cleared = Cleared::cheaply(a, context)?;
    let missing = MinorBounds::new(&[&cleared.matrix]).bits(rank)
        - bits_of_all(known)
        - (second_coefficient(form, side).denominator.bit_len() - 1) as f64;
    if missing < 0.0 {
        return Ok(true);
    }
    // A leading matrix of that rank shows a leading coefficient that this prime does not divide.
    for (matrix, side) in [(a, Side::Rows), (a, Side::Columns), (factor, side)] {
        if let Some(image) = Source::new(&leading_matrix(matrix, side)).image(last, context)?
            && image.coefficient(0)?.lsp_with(context)?.rank() == rank
        {
            return Ok(true);
        }
    }
    context.trace("rational/invertible");
    holds_further(&[factor], known, missing, context, &Invertible(side))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Invertible(Side);

impl OnImages for Invertible {
    const NAME: &'static str = "invertible";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let (factor, options) = (&inputs[0], FormOptions::new().side(self.0));
        let (form, rank) = (
            zp_algos::popov_with(factor, &options, context)?.form,
            factor.rows().min(factor.cols()),
        );
        verdict(factor.field(), form.shape() == (rank, rank) && form.degree() == Some(0))
    }
}

/// The coefficient below the leading one, in the determinant of some largest minor of a Popov or Hermite form. Like
/// the pivots, its diagonal entries are monic and higher than the rest of their columns, so only they contribute.
fn second_coefficient(form: &QPolyMatrix, side: Side) -> QPoly {
    let at = |i: usize, j: usize| if side == Side::Rows { form.at(i, j) } else { form.at(j, i) };
    let (rank, width) = (form.rows.min(form.cols), form.rows.max(form.cols));
    let mut diagonal = vec![None; rank];
    for j in 0..width {
        let Some(top) = (0..rank).max_by_key(|&i| at(i, j).degree()) else { break };
        let entry = at(top, j);
        if entry.numerators.last() == Some(entry.denominator.as_ibig())
            && (0..rank).all(|i| i == top || at(i, j).degree() < entry.degree())
        {
            diagonal[top] = Some(entry);
        }
    }
    let below = |entry: Option<&QPoly>| {
        let entry = entry.expect("each row has a pivot");
        let degree = entry.numerators.len() - 1;
        entry.slice(degree.saturating_sub(1)..degree)
    };
    diagonal.into_iter().map(below).fold(QPoly::zero(), |sum, term| &sum + &term)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{determinant, hermite, popov};

    #[test]
    fn the_second_coefficient_is_that_of_the_determinant() -> Result<()> {
        for (n, len) in [(1, 2), (2, 2), (3, 4), (4, 3)] {
            let a = QPolyMatrix::random(n, n, len, 9, 1)?;
            let degree = n * (len - 1);
            let expected = determinant(&a)?.monic().slice(degree - 1..degree);
            for form in [popov(&a)?, hermite(&a)?] {
                // The further columns are neither monic nor highest alone.
                let tripled = form.map(|entry| entry.scale(&3.into()));
                let level = QPolyMatrix::from_fn(n, usize::from(n > 1), |_, _| QPoly::one())?;
                let wide = form.augment(&tripled)?.augment(&level)?;
                assert_eq!(second_coefficient(&wide, Side::Rows), expected);
                assert_eq!(second_coefficient(&wide.transpose(), Side::Columns), expected);
            }
        }
        Ok(())
    }
}
