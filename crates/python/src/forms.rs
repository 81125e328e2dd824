//! Normal forms, and other questions about a row space.

use pyo3::prelude::*;
use zp_algos::{HermiteOptions, SmithOptions};

use crate::options::{Convention, Shift, form_options, side};
use crate::running::run;
use crate::storage::Storage::Finite;
use crate::storage::{Matrix, either, wrap_all};

/// The Popov form, or else a weak one.
#[pyfunction]
pub fn form(
    py: Python<'_>,
    a: &Matrix,
    popov: bool,
    convention: Convention,
    transform: bool,
) -> PyResult<(Matrix, Option<Matrix>)> {
    let options = form_options(convention).transform(transform);
    if let (Finite(a), false) = (&a.0, popov) {
        let found = run(py, |context| zp_algos::weak_popov_with(a, &options, context))?;
        return Ok((found.form.into(), found.transform.map(Matrix::from)));
    }
    either!(a; library => {
        let found = run(py, |context| library::popov_with(a, &options, context))?;
        Ok((found.form.into(), found.transform.map(Matrix::from)))
    })
}

/// The factor and the form.
#[pyfunction]
pub fn decomposition(
    py: Python<'_>,
    a: &Matrix,
    convention: Convention,
) -> PyResult<(Matrix, Matrix)> {
    let (a, options) = (a.finite()?, form_options(convention));
    let (factor, form) =
        run(py, |context| zp_algos::popov_decomposition_with(a, &options, context))?;
    Ok((factor.into(), form.into()))
}

/// The divisor, the two cofactors, and if they are asked for, the two factors of Bézout's identity.
#[pyfunction]
pub fn gcd(
    py: Python<'_>,
    a: &Matrix,
    b: &Matrix,
    convention: Convention,
    transform: bool,
) -> PyResult<Vec<Matrix>> {
    let options = form_options(convention).transform(transform);
    either!(a, b; library => {
        let found = run(py, |context| library::gcd_with(a, b, &options, context))?;
        let pairs = [found.cofactors].into_iter().chain(found.bezout).flatten();
        Ok([found.divisor].into_iter().chain(pairs).map(Matrix::from).collect())
    })
}

#[pyfunction]
pub fn hermite(
    py: Python<'_>,
    a: &Matrix,
    lower: bool,
    transform: bool,
) -> PyResult<(Matrix, Option<Matrix>)> {
    let options = HermiteOptions::new().lower(lower).transform(transform);
    either!(a; library => {
        let found = run(py, |context| library::hermite_with(a, &options, context))?;
        Ok((found.form.into(), found.transform.map(Matrix::from)))
    })
}

/// The factors, and the transforms if they are asked for.
#[pyfunction]
pub fn smith(py: Python<'_>, a: &Matrix, transform: bool) -> PyResult<(Vec<Matrix>, Vec<Matrix>)> {
    either!(a; library => run(py, |context| {
        let form = library::smith_with(a, &SmithOptions::new().transform(transform), context)?;
        Ok((wrap_all(&form.factors)?, form.transforms.into_iter().flatten().map(Matrix::from).collect()))
    }))
}

/// By rows: whether A is in Popov form, or else whether it is reduced.
#[pyfunction]
pub fn is_form(py: Python<'_>, a: &Matrix, popov: bool, shift: Shift) -> PyResult<bool> {
    let options = form_options((shift, true, false));
    either!(a; library => run(py, |context| {
        if popov { library::is_popov(a, &options) } else { library::is_reduced_with(a, &options, context) }
    }))
}

#[pyfunction]
pub fn same_row_space(py: Python<'_>, a: &Matrix, b: &Matrix, row_wise: bool) -> PyResult<bool> {
    either!(a, b; library => run(py, |context| library::verify::same_row_space_with(a, b, side(row_wise), context)))
}

#[pyfunction]
pub fn rank(py: Python<'_>, a: &Matrix) -> PyResult<usize> {
    either!(a; library => run(py, |context| library::rank_with(a, context)))
}

#[pyfunction]
pub fn rank_profile(py: Python<'_>, a: &Matrix, row_wise: bool) -> PyResult<Vec<usize>> {
    let a = a.finite()?;
    run(py, |context| zp_algos::rank_profile_with(a, side(row_wise), context))
}

#[pyfunction]
pub fn row_basis(py: Python<'_>, a: &Matrix, row_wise: bool) -> PyResult<Matrix> {
    let Finite(a) = &a.0 else { return Ok(form(py, a, true, (None, row_wise, false), false)?.0) };
    run(py, |context| zp_algos::row_basis_with(a, side(row_wise), context)).map(Matrix::from)
}
