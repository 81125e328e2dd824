//! Products, quotients and series.

use pyo3::prelude::*;

use crate::options::{Convention, form_options, side};
use crate::running::run;
use crate::storage::Storage::{Finite, Rational};
use crate::storage::{Matrix, Wrap, either, mixed_fields};

/// The terms from degree `start` to below `end`.
#[pyfunction]
pub fn multiply(
    py: Python<'_>,
    a: &Matrix,
    b: &Matrix,
    start: usize,
    end: Option<usize>,
) -> PyResult<Matrix> {
    let end = end.unwrap_or(usize::MAX);
    either!(a, b => run(py, |context| a.mul_middle_with(b, start..end, context)).map(Matrix::from))
}

#[pyfunction]
pub fn multiply_by_poly(py: Python<'_>, a: &Matrix, f: &Matrix) -> PyResult<Matrix> {
    match (&a.0, &f.0) {
        (Finite(a), Finite(f)) => {
            run(py, |context| a.mul_poly_with(&f.get(0, 0)?, context)).map(Matrix::from)
        }
        (Rational(a), Rational(f)) => {
            run(py, |context| a.mul_poly_with(f.get(0, 0)?, context)).map(Matrix::from)
        }
        _ => Err(mixed_fields()),
    }
}

/// The quotient and the remainder.
#[pyfunction]
pub fn divide(py: Python<'_>, a: &Matrix, b: &Matrix) -> PyResult<(Matrix, Matrix)> {
    either!(a, b; library => {
        let found = run(py, |context| library::divide_with(a, b, side(true), context))?;
        Ok((found.quotient.into(), found.remainder.into()))
    })
}

/// The quotient and the remainder.
#[pyfunction]
pub fn reduce_modulo(
    py: Python<'_>,
    a: &Matrix,
    b: &Matrix,
    convention: Convention,
) -> PyResult<(Matrix, Matrix)> {
    let options = form_options(convention);
    either!(a, b; library => {
        let found = run(py, |context| library::reduce_modulo_with(a, b, &options, context))?;
        Ok((found.quotient.into(), found.remainder.into()))
    })
}

/// For two polynomials.
#[pyfunction]
pub fn extended_gcd(py: Python<'_>, f: &Matrix, g: &Matrix) -> PyResult<(Matrix, Matrix, Matrix)> {
    match (&f.0, &g.0) {
        (Finite(f), Finite(g)) => run(py, |context| {
            let (gcd, u, v) = f.get(0, 0)?.extended_gcd_with(&g.get(0, 0)?, context)?;
            Ok((gcd.wrap()?, u.wrap()?, v.wrap()?))
        }),
        (Rational(f), Rational(g)) => run(py, |context| {
            let found = zp_rational::gcd_with(
                f,
                g,
                &zp_algos::FormOptions::new().transform(true),
                context,
            )?;
            Ok(match found.bezout.filter(|_| found.divisor.rows() > 0) {
                Some([u, v]) => (found.divisor.into(), u.into(), v.into()),
                None => (f.clone().into(), f.clone().into(), f.clone().into()),
            })
        }),
        _ => Err(mixed_fields()),
    }
}

#[pyfunction]
pub fn inverse_series(py: Python<'_>, a: &Matrix, order: usize) -> PyResult<Matrix> {
    either!(a; library => run(py, |context| library::inverse_series_with(a, order, context)).map(Matrix::from))
}

/// The terms from degree `start` to below `end` of the X with X·A = B.
#[pyfunction]
pub fn solve_series(
    py: Python<'_>,
    a: &Matrix,
    b: &Matrix,
    start: usize,
    end: usize,
) -> PyResult<Matrix> {
    either!(a, b; library => {
        run(py, |context| library::solve_series_with(a, b, start..end, side(true), context)).map(Matrix::from)
    })
}
