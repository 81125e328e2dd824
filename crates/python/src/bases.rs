//! Minimal bases, and their checks.

use pyo3::prelude::*;

use crate::field::word;
use crate::options::{Basis, approximant_options, basis_options, side};
use crate::rational::number;
use crate::running::run;
use crate::storage::Storage::{Finite, Rational};
use crate::storage::{Matrix, either};

#[pyfunction]
pub fn approximant_basis(
    py: Python<'_>,
    f: &Matrix,
    orders: Vec<usize>,
    basis: Basis,
) -> PyResult<Matrix> {
    let options = approximant_options(basis);
    either!(f; library => {
        run(py, |context| library::approximant_basis_with(f, orders, &options, context)).map(Matrix::from)
    })
}

#[pyfunction]
pub fn kernel_basis(py: Python<'_>, f: &Matrix, basis: Basis) -> PyResult<Matrix> {
    let options = basis_options(basis);
    either!(f; library => run(py, |context| library::kernel_basis_with(f, &options, context)).map(Matrix::from))
}

#[pyfunction]
pub fn relation_basis(py: Python<'_>, f: &Matrix, m: &Matrix, basis: Basis) -> PyResult<Matrix> {
    let options = basis_options(basis);
    either!(f, m; library => {
        run(py, |context| library::relation_basis_with(f, m, &options, context)).map(Matrix::from)
    })
}

type Points<'py> = Vec<Vec<Bound<'py, PyAny>>>;

fn each<T>(
    points: &Points<'_>,
    convert: impl Fn(&Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<Vec<T>>> {
    points.iter().map(|list| list.iter().map(&convert).collect()).collect()
}

#[pyfunction]
pub fn interpolant_basis(
    py: Python<'_>,
    f: &Matrix,
    points: Points<'_>,
    basis: Basis,
) -> PyResult<Matrix> {
    let options = basis_options(basis);
    match &f.0 {
        Finite(f) => {
            let points = each(&points, |point| word(point, f.field()))?;
            run(py, |context| zp_algos::interpolant_basis_with(f, &points, &options, context))
                .map(Matrix::from)
        }
        Rational(f) => {
            let points = each(&points, number)?;
            run(py, |context| zp_rational::interpolant_basis_with(f, &points, &options, context))
                .map(Matrix::from)
        }
    }
}

#[pyfunction]
pub fn generator(
    py: Python<'_>,
    sequence: &Matrix,
    terms: usize,
    basis: Basis,
) -> PyResult<Matrix> {
    let (sequence, options) = (sequence.finite()?, basis_options(basis));
    run(py, |context| zp_algos::minimal_generator_with(sequence, terms, &options, context))
        .map(Matrix::from)
}

#[pyfunction]
pub fn completion(py: Python<'_>, a: &Matrix, row_wise: bool) -> PyResult<Matrix> {
    either!(a; library => {
        run(py, |context| library::unimodular_completion_with(a, side(row_wise), context)).map(Matrix::from)
    })
}

#[pyfunction]
pub fn is_approximant_basis(
    py: Python<'_>,
    claim: &Matrix,
    f: &Matrix,
    orders: Vec<usize>,
    basis: Basis,
) -> PyResult<bool> {
    let options = approximant_options(basis);
    either!(claim, f; library => run(py, |context| {
        Ok(library::verify::approximant_basis_with(claim, f, orders, &options, context)?.is_valid())
    }))
}

#[pyfunction]
pub fn is_kernel_basis(py: Python<'_>, claim: &Matrix, f: &Matrix, basis: Basis) -> PyResult<bool> {
    let options = basis_options(basis);
    either!(claim, f; library => run(py, |context| {
        Ok(library::verify::kernel_basis_with(claim, f, &options, context)?.is_valid())
    }))
}
