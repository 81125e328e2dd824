//! Values at many points, interpolation, derivatives and Taylor shifts.

use pyo3::prelude::*;
use zp_algos::{PolyMatrix, internal};
use zp_rational::QPoly;

use crate::field::word;
use crate::running::run;
use crate::storage::Matrix;
use crate::storage::Storage::{Finite, Rational};

fn words(points: &[Bound<'_, PyAny>], a: &PolyMatrix) -> PyResult<Vec<u64>> {
    points.iter().map(|point| word(point, a.field())).collect()
}

/// The value at the k-th point is the coefficient of xᵏ.
#[pyfunction]
pub fn evaluate_many(
    py: Python<'_>,
    a: &Matrix,
    points: Vec<Bound<'_, PyAny>>,
) -> PyResult<Matrix> {
    let a = a.finite()?;
    let points = words(&points, a)?;
    run(py, |context| internal::evaluate_many(a, &points, context)).map(Matrix::from)
}

/// The inverse of `evaluate_many`.
#[pyfunction]
pub fn interpolate(
    py: Python<'_>,
    values: &Matrix,
    points: Vec<Bound<'_, PyAny>>,
) -> PyResult<Matrix> {
    let values = values.finite()?;
    let points = words(&points, values)?;
    run(py, |context| internal::interpolate(values, &points, context)).map(Matrix::from)
}

#[pyfunction]
pub fn derivative(py: Python<'_>, a: &Matrix) -> PyResult<Matrix> {
    run(py, |context| match &a.0 {
        Finite(a) => internal::derivative(a, context).map(Matrix::from),
        Rational(a) => Ok(a.map(QPoly::derivative).into()),
    })
}

#[pyfunction]
pub fn taylor_shift(py: Python<'_>, a: &Matrix, offset: &Bound<'_, PyAny>) -> PyResult<Matrix> {
    let a = a.finite()?;
    let offset = word(offset, a.field())?;
    run(py, |context| internal::taylor_shift(a, offset, context)).map(Matrix::from)
}
