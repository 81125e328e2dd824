//! The import, export and rearrangements of the storage behind both `PolyMatrix` and `Poly`.

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyInt, PyList};
use zp_algos::{BitOrder, PolyMatrix};
use zp_formats::{ReadOptions, picture, rational_picture};
use zp_kernels::internal::checks::check_length;
use zp_kernels::internal::control::Control;
use zp_kernels::internal::primitives::{polys, raise_columns};
use zp_rational::internal::{bytes_of, degree_pattern, leading_matrix, sum, values_at};
use zp_rational::{QPoly, QPolyMatrix};

use crate::field::{AnyField, admits, no_element, word};
use crate::messages::read_exception;
use crate::options::{Shift, side};
use crate::rational::{number, object, rearranged, text};
use crate::running::{LimitError, ShapeError, context, exception, run, run_briefly};
use crate::storage::Storage::{Finite, Rational};
use crate::storage::{Matrix, either, mixed_fields};

fn make<T: Into<Matrix>>(
    py: Python<'_>,
    call: impl FnOnce() -> zp_algos::Result<T>,
) -> PyResult<Matrix> {
    run_briefly(py, call).map(T::into)
}

fn signed_sum(py: Python<'_>, a: &Matrix, b: &Matrix, subtracts: bool) -> PyResult<Matrix> {
    match (&a.0, &b.0) {
        (Finite(a), Finite(b)) => make(py, || if subtracts { a.sub(b) } else { a.add(b) }),
        (Rational(a), Rational(b)) => {
            run(py, |context| sum(a, b, subtracts, context)).map(Matrix::from)
        }
        _ => Err(mixed_fields()),
    }
}

/// With eight bytes to a coefficient, `what` is exported may be far larger than the matrix.
fn check_export(py: Python<'_>, what: &str, bytes: usize) -> PyResult<()> {
    if bytes <= context(py).memory_limit() {
        return Ok(());
    }
    Err(LimitError::new_err(format!("{what} of {bytes} bytes exceeds the memory limit")))
}

fn bit_order(is_little: bool) -> BitOrder {
    if is_little { BitOrder::Little } else { BitOrder::Big }
}

#[pymethods]
impl Matrix {
    /// `residue` turns each coefficient that is not an `int` into one, or over Q into a `Fraction`; by default, `__index__` does.
    #[staticmethod]
    #[pyo3(signature = (field, rows, cols, entries, residue = None))]
    fn from_lists<'py>(
        py: Python<'py>,
        field: &AnyField,
        rows: usize,
        cols: usize,
        entries: &Bound<'py, PyAny>,
        residue: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Matrix> {
        let plain = |value: PyResult<Bound<'py, PyAny>>| match (value?, residue) {
            (value, Some(residue)) if !value.is_exact_instance_of::<PyInt>() => {
                residue.call1((value,))
            }
            (value, _) => Ok(value),
        };
        let (Some(field), mut failure) = (field.0, None) else {
            let read = |entry: PyResult<Bound<'py, PyAny>>| {
                let numbers = entry?
                    .try_iter()?
                    .map(|value| number(&plain(value)?))
                    .collect::<PyResult<Vec<_>>>()?;
                run_briefly(py, || QPoly::new(&numbers))
            };
            let entries = entries.try_iter()?.map(read).collect::<PyResult<Vec<_>>>()?;
            return make(py, || QPolyMatrix::from_entries(rows, cols, entries));
        };
        let read = |entry: PyResult<Bound<'py, PyAny>>| {
            entry?
                .try_iter()?
                .map(|value| word(&plain(value)?, field))
                .collect::<PyResult<Vec<u64>>>()
        };
        let entries = entries
            .try_iter()?
            .map_while(|entry| read(entry).map_err(|error| failure = Some(error)).ok());
        let matrix = make(py, || PolyMatrix::from_entries(field, rows, cols, entries));
        failure.map_or(matrix, Err)
    }

    /// From 64-bit integers in the machine's byte order, `length` per entry.
    #[staticmethod]
    fn from_bytes(
        py: Python<'_>,
        field: &AnyField,
        rows: usize,
        cols: usize,
        length: usize,
        bytes: &[u8],
        is_signed: bool,
    ) -> PyResult<Matrix> {
        let (field, words, count) =
            (field.finite()?, bytes.as_chunks::<8>().0, rows.saturating_mul(cols));
        if words.len() != count.saturating_mul(length) {
            return Err(ShapeError::new_err("the array does not have this shape"));
        }
        if field.degree() > 1 {
            for word in words.iter().map(|&bytes| u64::from_ne_bytes(bytes)) {
                if is_signed && (word as i64) < 0 {
                    return Err(no_element(field, word as i64));
                }
                if !admits(field, word) {
                    return Err(no_element(field, word));
                }
            }
        }
        let read = |&bytes: &[u8; 8]| match i64::from_ne_bytes(bytes) {
            negative @ ..0 if is_signed => field.neg(negative.unsigned_abs()),
            other => other as u64,
        };
        let entry = |k: usize| words[k * length..][..length].iter().map(read).collect::<Vec<_>>();
        make(py, || PolyMatrix::from_entries(field, rows, cols, (0..count).map(entry)))
    }

    #[staticmethod]
    fn from_packed(
        py: Python<'_>,
        rows: usize,
        cols: usize,
        length: usize,
        bytes: &[u8],
        is_little: bool,
    ) -> PyResult<Matrix> {
        make(py, || PolyMatrix::from_packed(rows, cols, length, bytes, bit_order(is_little)))
    }

    #[staticmethod]
    fn parse(
        py: Python<'_>,
        text: &str,
        field: Option<&AnyField>,
        system: Option<&str>,
    ) -> PyResult<Matrix> {
        let options = ReadOptions::new()
            .field(field.and_then(|field| field.0))
            .system(system.map(str::parse).transpose().map_err(exception)?);
        let read = run(py, |context| {
            let rational =
                || options.read_rational_matrix(text.as_bytes(), context).map(Matrix::from);
            if field == Some(&AnyField(None)) {
                return Ok(rational());
            }
            let finite = options.read_matrix(text.as_bytes(), context).map(Matrix::from);
            Ok(finite.or_else(|error| if error.states_rationals { rational() } else { Err(error) }))
        })?;
        read.map_err(read_exception)
    }

    #[staticmethod]
    fn random(
        py: Python<'_>,
        field: &AnyField,
        rows: usize,
        cols: usize,
        length: usize,
        seed: u64,
        bits: usize,
    ) -> PyResult<Matrix> {
        match field.0 {
            Some(field) => make(py, || PolyMatrix::random(field, rows, cols, length, seed)),
            None => make(py, || QPolyMatrix::random(rows, cols, length, bits, seed)),
        }
    }

    #[staticmethod]
    fn identity(py: Python<'_>, field: &AnyField, n: usize) -> PyResult<Matrix> {
        field.0.map_or_else(
            || make(py, || QPolyMatrix::identity(n)),
            |field| make(py, || PolyMatrix::identity(field, n)),
        )
    }

    #[getter]
    pub fn field(&self) -> AnyField {
        AnyField(if let Finite(a) = &self.0 { Some(a.field()) } else { None })
    }

    #[getter]
    fn shape(&self) -> PyResult<(usize, usize)> {
        Ok(either!(a = self => a.shape()))
    }

    /// The length of the longest entry.
    #[getter]
    fn length(&self) -> PyResult<usize> {
        Ok(either!(a = self => a.degree()).map_or(0, |degree| degree + 1))
    }

    /// The bytes of its numbers over Q, where they have any size; else 0.
    #[getter]
    fn rational_bytes(&self) -> usize {
        if let Rational(a) = &self.0 { bytes_of(a.entries()) } else { 0 }
    }

    fn to_lists<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        match &self.0 {
            Finite(a) => {
                check_export(py, "a list", a.entries().map(|entry| 8 * entry.len()).sum())?;
                a.entries().map(|entry| PyList::new(py, entry)).collect()
            }
            Rational(a) => {
                check_export(py, "a list", bytes_of(a.entries()))?;
                let numbers = |f: &QPoly| {
                    f.coefficients()
                        .map(|c| py.check_signals().and_then(|()| object(py, &c)))
                        .collect::<PyResult<Vec<_>>>()
                };
                a.entries().iter().map(|entry| PyList::new(py, numbers(entry)?)).collect()
            }
        }
    }

    /// As `from_bytes` takes them; longer entries are truncated.
    fn to_bytes<'py>(&self, py: Python<'py>, length: usize) -> PyResult<Bound<'py, PyByteArray>> {
        let (a, entry_bytes) = (self.finite()?, length.saturating_mul(8));
        let bytes = a.entries().len().saturating_mul(entry_bytes);
        check_export(py, "an array", bytes)?;
        PyByteArray::new_with(py, bytes, |out| {
            for (entry, out) in a.entries().zip(out.chunks_exact_mut(entry_bytes.max(1))) {
                out.as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(entry)
                    .for_each(|(out, c)| *out = c.to_ne_bytes());
            }
            Ok(())
        })
    }

    fn to_packed<'py>(
        &self,
        py: Python<'py>,
        length: usize,
        is_little: bool,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let a = self.finite()?;
        Ok(PyByteArray::new(py, &run_briefly(py, || a.to_packed(length, bit_order(is_little)))?))
    }

    fn to_strings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        match &self.0 {
            Finite(a) => Ok(polys(a).map(|entry| entry.to_string()).collect()),
            Rational(a) => {
                run(py, |context| a.entries().iter().map(|f| text(f, context)).collect())
            }
        }
    }

    /// The index and the shifted degree of each pivot.
    fn pivots(&self, row_wise: bool, shift: Shift) -> PyResult<Vec<Option<(usize, i128)>>> {
        let of = |a: &PolyMatrix| a.pivots(side(row_wise), shift.as_deref());
        let pivots = match &self.0 {
            Finite(a) => of(a),
            Rational(a) => degree_pattern(a).and_then(|pattern| of(&pattern)),
        };
        Ok(pivots
            .map_err(exception)?
            .iter()
            .map(|pivot| pivot.map(|pivot| (pivot.index, pivot.shifted_degree)))
            .collect())
    }

    fn leading(&self, py: Python<'_>, row_wise: bool, shift: Shift) -> PyResult<Matrix> {
        match &self.0 {
            Finite(a) => make(py, || {
                PolyMatrix::try_from(&a.leading_matrix(side(row_wise), shift.as_deref())?)
            }),
            Rational(a) => make(py, || leading_matrix(a, side(row_wise), shift.as_deref())),
        }
    }

    fn evaluate(&self, point: &Bound<'_, PyAny>) -> PyResult<Matrix> {
        match &self.0 {
            Finite(a) => word(point, a.field())
                .and_then(|at| make(point.py(), || PolyMatrix::try_from(&a.evaluate(at)?))),
            Rational(a) => number(point)
                .and_then(|at| run(point.py(), |context| values_at(a, &at, context)))
                .map(Matrix::from),
        }
    }

    fn submatrix(&self, py: Python<'_>, rows: Vec<usize>, cols: Vec<usize>) -> PyResult<Matrix> {
        either!(a = self => make(py, || a.submatrix(rows, cols)))
    }

    fn set(&mut self, py: Python<'_>, i: usize, j: usize, entry: &Matrix) -> PyResult<()> {
        // No check may follow the change.
        let context = context(py);
        match (&mut self.0, &entry.0) {
            (Rational(a), Rational(entry)) => {
                entry.get(0, 0).and_then(|entry| a.set(i, j, entry.clone()))
            }
            (Finite(a), Finite(entry)) => context.enter(|| a.set(i, j, &entry.get(0, 0)?)),
            _ => unreachable!("an entry is converted to the field of its matrix"),
        }
        .map_err(exception)
    }

    fn transpose(&self, py: Python<'_>) -> PyResult<Matrix> {
        either!(a = self => make(py, || Ok(a.transpose())))
    }

    fn stack(&self, py: Python<'_>, other: &Matrix) -> PyResult<Matrix> {
        either!(a = self, other => make(py, || a.stack(other)))
    }

    fn augment(&self, py: Python<'_>, other: &Matrix) -> PyResult<Matrix> {
        either!(a = self, other => make(py, || a.augment(other)))
    }

    fn add(&self, py: Python<'_>, other: &Matrix) -> PyResult<Matrix> {
        signed_sum(py, self, other, false)
    }

    fn sub(&self, py: Python<'_>, other: &Matrix) -> PyResult<Matrix> {
        signed_sum(py, self, other, true)
    }

    fn picture(&self, py: Python<'_>, row_wise: bool, shift: Shift) -> PyResult<String> {
        run_briefly(py, || match &self.0 {
            Finite(a) => picture(a, side(row_wise), shift.as_deref()),
            Rational(a) => rational_picture(a, side(row_wise), shift.as_deref()),
        })
    }

    /// The length of each entry, row by row.
    fn lengths(&self) -> Vec<usize> {
        match &self.0 {
            Finite(a) => a.entries().map(|entry| entry.len()).collect(),
            Rational(a) => a.entries().iter().map(|f| f.coefficients().len()).collect(),
        }
    }

    /// Each row keeps its own degrees: from a start to below an end, divided by x to the start.
    fn slice(&self, py: Python<'_>, degrees: Vec<(usize, Option<usize>)>) -> PyResult<Matrix> {
        let of_row = self.by_row(degrees)?;
        let range = |index| of_row(index).0..of_row(index).1.unwrap_or(usize::MAX);
        match &self.0 {
            Finite(a) => make(py, || Ok(a.slice_entries(|i, j| range(i * a.cols() + j)))),
            Rational(a) => {
                let entries =
                    a.entries().iter().enumerate().map(|(index, f)| f.slice(range(index)));
                make(py, || QPolyMatrix::from_entries(a.rows(), a.cols(), entries))
            }
        }
    }

    /// Each row by its own power of x.
    fn mul_x_power(&self, py: Python<'_>, exponents: Vec<usize>) -> PyResult<Matrix> {
        let exponent = self.by_row(exponents.clone())?;
        match (&self.0, &exponents[..]) {
            (Finite(a), &[shared]) => make(py, || a.mul_x_power(shared)),
            (Finite(a), _) => {
                make(py, || Ok(raise_columns(&a.transpose(), &exponents)?.transpose()))
            }
            (Rational(a), _) => make(py, || {
                rearranged(
                    a,
                    |index, len| len.saturating_add(exponent(index)),
                    |index, degree| degree.checked_sub(exponent(index)),
                )
            }),
        }
    }

    /// Each row by its own length, or without those, each entry.
    fn reverse(&self, py: Python<'_>, lengths: Option<Vec<usize>>) -> PyResult<Matrix> {
        let own = if lengths.is_none() { self.lengths() } else { Vec::new() };
        let of_row = lengths.map(|lengths| self.by_row(lengths)).transpose()?;
        let len = |index: usize| of_row.as_ref().map_or_else(|| own[index], |of_row| of_row(index));
        match &self.0 {
            Finite(a) => make(py, || a.reverse_entries(|i, j| len(i * a.cols() + j))),
            Rational(a) => make(py, || {
                rearranged(a, |index, _| len(index), |index, degree| Some(len(index) - 1 - degree))
            }),
        }
    }

    /// Over Q: each entry over its own integer.
    fn divided(&self, py: Python<'_>, denominators: Vec<Bound<'_, PyAny>>) -> PyResult<Matrix> {
        let Rational(a) = &self.0 else { return Err(mixed_fields()) };
        let denominators = denominators.iter().map(number).collect::<PyResult<Vec<_>>>()?;
        make(py, || {
            let entries =
                a.entries().iter().zip(denominators).map(|(f, d)| Ok(f.scale(&d.inverse()?)));
            QPolyMatrix::from_entries(
                a.rows(),
                a.cols(),
                entries.collect::<zp_algos::Result<Vec<_>>>()?,
            )
        })
    }

    /// Over Q: the integer entries, and the denominators, that `divided` makes this of.
    fn cleared<'py>(&self, py: Python<'py>) -> PyResult<(Matrix, Vec<Bound<'py, PyAny>>)> {
        let Rational(a) = &self.0 else { return Err(mixed_fields()) };
        let denominators = a.entries().iter().map(|f| object(py, &f.denominator()));
        Ok((
            make(py, || Ok(a.map(|f| f.scale(&f.denominator()))))?,
            denominators.collect::<PyResult<_>>()?,
        ))
    }
}

impl Matrix {
    /// From the index of an entry to the value of its row. One value serves all rows.
    fn by_row<T: Copy>(&self, values: Vec<T>) -> PyResult<impl Fn(usize) -> T + use<T>> {
        let (rows, cols) = self.shape()?;
        if values.len() != 1 {
            check_length("the list of degrees", rows, values.len()).map_err(exception)?;
        }
        Ok(move |index: usize| values[if values.len() == 1 { 0 } else { index / cols }])
    }
}
