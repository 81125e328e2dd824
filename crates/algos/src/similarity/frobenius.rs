//! The Frobenius form, and its transform.

use zp_kernels::internal::control::Stages;
use zp_kernels::internal::primitives::{combinations, picked_rows, stacked};

use super::generators::generators;
use super::polynomials::invariant_factors_with;
use crate::indices::others;
use crate::linear::pencil::chains::Powers;
use crate::linear::pencil::space::Space;
use crate::{Context, Matrix, Poly, Result};

/// S·A·S⁻¹ = F.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrobeniusForm {
    /// The invariant factors other than 1, each dividing the next.
    pub factors: Vec<Poly>,
    /// F, which has their companion matrices on its diagonal. Each has ones below its own diagonal, and the
    /// opposites of the factor's coefficients in its last column.
    pub form: Matrix,
    /// S.
    pub transform: Matrix,
}

/// The Frobenius form and a transform to it, in O(n^ω·log n) expected operations over any field.
///
/// ```
/// use zp_algos::{Field, Matrix, frobenius_form};
///
/// let a = Matrix::from_rows(Field::new(7)?, &[[1, 2], [3, 4]])?;
/// let found = frobenius_form(&a)?;
/// assert_eq!(found.form.to_rows(), [[0, 2], [1, 5]]);
/// assert_eq!(found.transform.mul(&a)?, found.form.mul(&found.transform)?);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn frobenius_form(a: &Matrix) -> Result<FrobeniusForm> {
    frobenius_form_with(a, Context::shared())
}

/// [`frobenius_form`] in a context.
pub fn frobenius_form_with(a: &Matrix, context: &Context) -> Result<FrobeniusForm> {
    let stages = Stages::begin();
    stages.until(0.15);
    let (factors, field) = (invariant_factors_with(a, context)?, a.field());
    stages.until(1.0);
    let vectors = generators(&Space::whole(a.clone())?, &falling_degrees(&factors), context)?;
    let transform =
        transform_from(a, &factors, &vectors, context)?.expect("the chains form a basis");
    let (mut form, mut start) = (Matrix::zero(field, a.rows(), a.rows())?, 0);
    for factor in &factors {
        let end = start + factor.degree().unwrap_or(0);
        (start + 1..end).try_for_each(|i| form.set(i, i - 1, 1))?;
        (start..end)
            .try_for_each(|i| form.set(i, end - 1, field.neg(factor.coefficient(i - start))))?;
        start = end;
    }
    Ok(FrobeniusForm { factors, form, transform })
}

fn falling_degrees(factors: &[Poly]) -> Vec<usize> {
    factors.iter().rev().map(|factor| factor.degree().unwrap_or(0)).collect()
}

/// The transform that `vectors` give, one for each of the `factors` from the last to the first. `None` unless
/// their chains form a basis.
pub fn transform_from(
    a: &Matrix,
    factors: &[Poly],
    vectors: &Matrix,
    context: &Context,
) -> Result<Option<Matrix>> {
    let (field, n, degrees, mut powers) =
        (a.field(), a.rows(), falling_degrees(factors), Powers::new(a));
    let add = |sum: &mut usize, degree: &usize| Some(std::mem::replace(sum, *sum + degree));
    let starts = Vec::from_iter(degrees.iter().scan(0, add));
    let longer = powers.chains(
        vectors,
        &Vec::from_iter(degrees.iter().map(|degree| degree + 1)),
        context,
    )?;
    let ends = Vec::from_iter((0..degrees.len()).map(|i| starts[i] + degrees[i] + i));
    let mut basis = picked_rows(&longer, &others(&ends, longer.rows()))?;
    let lsp = stacked(&[basis.clone(), picked_rows(&longer, &ends)?])?.lsp_with(context)?;
    if !lsp.row_rank_profile().iter().copied().eq(0..n) {
        return Ok(None);
    }
    if degrees.first() != degrees.last() {
        // A relation, read as one polynomial along all chains, is a multiple of its factor. The quotient is a
        // vector that the factor annihilates, and that differs from its own only by earlier chains.
        let relations =
            combinations(&lsp, &Vec::from_iter(n..n + degrees.len()), context)?.to_rows();
        let quotient = |(i, factor): (usize, &Poly)| {
            let lower = relations[i][..starts[i] + degrees[i]].iter().map(|&c| field.neg(c));
            Ok(Poly::new(field, &Vec::from_iter(lower.chain([1]))).div_rem_with(factor, context)?.0)
        };
        let quotients =
            factors.iter().rev().enumerate().map(quotient).collect::<Result<Vec<_>>>()?;
        let weights = Matrix::from_fn(field, degrees.len(), n, |i, j| quotients[i].coefficient(j))?;
        basis = powers.chains(&weights.mul_with(&basis, context)?, &degrees, context)?;
    }
    // The partial sums of Horner's rule transpose each companion matrix.
    let mut blocks = vec![Matrix::zero(field, 0, n)?];
    for (factor, (&start, &degree)) in factors.iter().zip(starts.iter().zip(&degrees).rev()) {
        let hankel = Matrix::from_fn(field, degree, degree, |i, j| factor.coefficient(i + j + 1))?;
        blocks.push(
            hankel
                .mul_with(&picked_rows(&basis, &Vec::from_iter(start..start + degree))?, context)?,
        );
    }
    stacked(&blocks).map(Some)
}
