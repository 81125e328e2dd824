//! Determinants, linear systems and constant matrices.

use pyo3::prelude::*;
use zp_algos::internal::{constant, without_division_modulo};
use zp_algos::*;

use crate::running::run;
use crate::storage::Storage::{Finite, Rational};
use crate::storage::{Matrix, Wrap, either, wrap_all, wrap_constants};

#[pyfunction]
pub fn is_unimodular(py: Python<'_>, a: &Matrix) -> PyResult<bool> {
    either!(a; library => run(py, |context| library::is_unimodular_with(a, context)))
}

/// The entries of the adjugate, or else the determinant alone. No `modulus` means 2⁶⁴.
#[pyfunction]
pub fn without_division(
    py: Python<'_>,
    modulus: Option<u64>,
    shape: [usize; 2],
    entries: Vec<Vec<u64>>,
    is_adjugate: bool,
) -> PyResult<Vec<Vec<u64>>> {
    run(py, |context| without_division_modulo(modulus, shape, entries, is_adjugate, context))
}

/// The transform and the diagonal.
#[pyfunction]
pub fn diagonalize(py: Python<'_>, a: &Matrix) -> PyResult<(Matrix, Vec<Matrix>)> {
    let a = a.finite()?;
    run(py, |context| {
        let found = diagonalize_with(a, context)?;
        Ok((found.transform.into(), wrap_all(&found.diagonal)?))
    })
}

#[pyfunction]
pub fn lsp(py: Python<'_>, a: &Matrix) -> PyResult<Vec<Matrix>> {
    let a = a.finite()?;
    run(py, |context| {
        let lsp = constant(a)?.lsp_with(context)?;
        wrap_constants(&[lsp.l()?, lsp.s()?, lsp.p()?])
    })
}

#[pyfunction]
pub fn determinant(py: Python<'_>, a: &Matrix) -> PyResult<Matrix> {
    let options = DeterminantOptions::new();
    either!(a; library => run(py, |context| library::determinant_with(a, &options, context)?.wrap()))
}

#[pyfunction]
pub fn adjugate(py: Python<'_>, a: &Matrix) -> PyResult<Matrix> {
    either!(a; library => run(py, |context| library::adjugate_with(a, context)).map(Matrix::from))
}

#[pyfunction]
pub fn inverse(py: Python<'_>, a: &Matrix) -> PyResult<(Matrix, Matrix)> {
    either!(a; library => run(py, |context| {
        let x = library::inverse_with(a, context)?;
        Ok((x.numerator.into(), x.denominator.wrap()?))
    }))
}

#[pyfunction]
pub fn solve(py: Python<'_>, a: &Matrix, b: &Matrix, left: bool) -> PyResult<(Matrix, Matrix)> {
    either!(a, b; library => run(py, |context| {
        let x = library::solve_with(a, b, &SolveOptions::new().left(left), context)?;
        Ok((x.numerator.into(), x.denominator.wrap()?))
    }))
}

#[pyfunction]
pub fn charpoly(py: Python<'_>, a: &Matrix) -> PyResult<Matrix> {
    run(py, |context| match &a.0 {
        Finite(a) => characteristic_polynomial_with(&constant(a)?, context)?.wrap(),
        Rational(a) => zp_rational::characteristic_polynomial_with(a, context)?.wrap(),
    })
}

#[pyfunction]
pub fn minpoly(py: Python<'_>, a: &Matrix) -> PyResult<Matrix> {
    run(py, |context| match &a.0 {
        Finite(a) => minimal_polynomial_with(&constant(a)?, context)?.wrap(),
        Rational(a) => zp_rational::minimal_polynomial_with(a, context)?.wrap(),
    })
}

/// The factors, or else the Frobenius form and its transform.
#[pyfunction]
pub fn invariants(py: Python<'_>, a: &Matrix, transform: bool) -> PyResult<Vec<Matrix>> {
    run(py, |context| match &a.0 {
        Finite(a) if transform => {
            let found = frobenius_form_with(&constant(a)?, context)?;
            wrap_constants(&[found.form, found.transform])
        }
        Finite(a) => wrap_all(&invariant_factors_with(&constant(a)?, context)?),
        Rational(a) if transform => zp_rational::frobenius_form_with(a, context)
            .map(|found| vec![found.form.into(), found.transform.into()]),
        Rational(a) => wrap_all(&zp_rational::invariant_factors_with(a, context)?),
    })
}
