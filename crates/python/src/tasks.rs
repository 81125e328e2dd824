//! The steps of `zpx.distributed` that are no methods of a matrix.

use std::path::PathBuf;

use pyo3::prelude::*;
use zp_algos::internal::{ByPoints, diagonal_blocks};
use zp_algos::{Error, Field, MeteredAllocator, Poly};
use zp_kernels::internal::control::{self, Control};
use zp_kernels::internal::primitives::{coefficient_bytes, estimate_product_ns};
use zp_rational::internal;

use crate::field::AnyField;
use crate::running::{context, exception, run, run_briefly};
use crate::storage::{Matrix, Wrap};

#[pyclass(module = "zpx._native", frozen)]
pub struct ShippedJob(internal::ShippedJob);

#[pymethods]
impl ShippedJob {
    #[new]
    fn new(py: Python<'_>, work: &str, inputs: &[u8]) -> PyResult<ShippedJob> {
        run(py, |context| internal::ShippedJob::new(work, inputs, context)).map(ShippedJob)
    }

    fn images(&self, py: Python<'_>, primes: Vec<u32>) -> PyResult<Vec<u8>> {
        run(py, |context| self.0.images(&primes, context))
    }

    fn leaf(&self, py: Python<'_>, start: usize, end: usize, count: usize) -> PyResult<Vec<u8>> {
        run(py, |context| self.0.leaf(start..end, count, context))
    }
}

#[pyfunction]
pub fn merge_remainders(py: Python<'_>, left: &[u8], right: &[u8]) -> PyResult<Vec<u8>> {
    run(py, |context| internal::merge_remainders([left, right], context))
}

/// How many points the determinant of a square matrix takes. `None` if the field has too few, or the matrix is block
/// triangular or constant, which points would not notice.
#[pyfunction]
pub fn determinant_points(py: Python<'_>, a: &Matrix) -> PyResult<Option<usize>> {
    let a = a.finite()?;
    run(py, |_| {
        let count = ByPoints::count(a)?;
        let suits =
            count > 1 && diagonal_blocks(a).len() == 1 && (count as u128) < a.field().order();
        Ok(suits.then_some(count))
    })
}

fn points(field: Field, count: usize) -> ByPoints {
    ByPoints::new(field, count).expect("the field has so many")
}

/// The values at some of those points, as the coefficients of a polynomial.
#[pyfunction]
pub fn determinant_values(
    py: Python<'_>,
    a: &Matrix,
    count: usize,
    start: usize,
    end: usize,
) -> PyResult<Matrix> {
    let a = a.finite()?;
    run(py, |context| {
        Poly::new(a.field(), &points(a.field(), count).values(a, start..end, context)?).wrap()
    })
}

/// From a column of such polynomials, and the number of values in each. The matrix has `n` rows.
#[pyfunction]
pub fn determinant_from_values(
    py: Python<'_>,
    column: &Matrix,
    counts: Vec<usize>,
    n: usize,
) -> PyResult<Matrix> {
    let column = column.finite()?;
    run(py, |context| {
        let padded = column
            .entries()
            .zip(counts)
            .flat_map(|(values, count)| values.chain(std::iter::repeat(0)).take(count));
        let values = Vec::from_iter(padded);
        points(column.field(), values.len()).determinant(&values, n, context)?.wrap()
    })
}

/// The estimated time of a product on one thread, from its dimensions and the bytes of an entry of each factor.
#[pyfunction]
pub fn product_seconds(
    py: Python<'_>,
    field: &AnyField,
    dims: [usize; 3],
    entry_bytes: [usize; 2],
) -> PyResult<f64> {
    // Over Q, all primes together cost about as much as one with entries of that size.
    let field = field.0.unwrap_or_else(|| internal::primes().next().expect("there are primes"));
    let (lens, context) =
        (entry_bytes.map(|bytes| 1 + bytes * 64 / coefficient_bytes(field, 64)), context(py));
    run_briefly(py, || Ok(1e-9 * estimate_product_ns(field, dims, lens, &context)))
}

#[pyfunction]
pub fn has_checkpoint(py: Python<'_>) -> bool {
    context(py).awaits_claim()
}

/// Claims this thread's checkpoint, and gives what `job` makes of its folder.
#[pyfunction]
pub fn claim<'py>(
    operation: &str,
    identity: u128,
    job: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let mut raised = None;
    let answer = context(job.py()).claim(operation, identity, |context| {
        let folder = context.journal().map(|journal| PathBuf::from(journal.folder()));
        job.call1((folder,)).map_err(|error| {
            raised = Some(error);
            Error::Cancelled
        })
    });
    answer.map_err(|error| raised.unwrap_or_else(|| exception(error)))
}

#[pyfunction]
pub fn memory_in_use() -> usize {
    MeteredAllocator::new().in_use()
}

#[pyfunction]
pub fn limit_idle_pages(bytes: usize) {
    control::limit_idle_pages(bytes);
}
