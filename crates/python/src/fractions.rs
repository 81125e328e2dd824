//! Matrix fractions and realisations.

use pyo3::prelude::*;
use zp_algos::{
    Realization, Result, realize_fraction_with, realize_markov_with, reduce_fraction_with,
};

use crate::options::{Convention, form_options};
use crate::running::run;
use crate::storage::{Matrix, wrap_constants};

/// A, B, C and the polynomial part.
fn parts(Realization { a, b, c, polynomial_part, .. }: Realization) -> Result<Vec<Matrix>> {
    Ok(wrap_constants(&[a, b, c])?.into_iter().chain([polynomial_part.into()]).collect())
}

#[pyfunction]
pub fn reduce_fraction(
    py: Python<'_>,
    n: &Matrix,
    d: &Matrix,
    convention: Convention,
) -> PyResult<(Matrix, Matrix)> {
    let (n, d, options) = (n.finite()?, d.finite()?, form_options(convention));
    let found = run(py, |context| reduce_fraction_with(n, d, &options, context))?;
    Ok((found.numerator.into(), found.denominator.into()))
}

#[pyfunction]
pub fn realize_fraction(
    py: Python<'_>,
    n: &Matrix,
    d: &Matrix,
    convention: Convention,
) -> PyResult<Vec<Matrix>> {
    let (n, d, options) = (n.finite()?, d.finite()?, form_options(convention));
    run(py, |context| parts(realize_fraction_with(n, d, &options, context)?))
}

#[pyfunction]
pub fn realize_markov(py: Python<'_>, parameters: &Matrix, terms: usize) -> PyResult<Vec<Matrix>> {
    let parameters = parameters.finite()?;
    run(py, |context| parts(realize_markov_with(parameters, terms, context)?))
}
