//! Matrices over Q: their numbers in Python, and the rearrangements that the library leaves to its users.

use std::fmt::{self, Write};

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyType};
use zp_algos::{Error, Result};
use zp_kernels::internal::control::Control;
use zp_rational::{Context, QPoly, QPolyMatrix, Rational};

use crate::running::exception;

/// By bytes, since Python limits the decimal digits that it converts.
fn integer(value: &Bound<'_, PyAny>) -> PyResult<Rational> {
    if let Ok(small) = value.extract::<i64>() {
        return Ok(small.into());
    }
    let (py, size) = (value.py(), value.abs()?);
    let limbs = size.call_method0(intern!(py, "bit_length"))?.extract::<usize>()?.div_ceil(64);
    let bytes = size.call_method1(intern!(py, "to_bytes"), (8 * limbs, "little"))?;
    let words =
        bytes.extract::<&[u8]>()?.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
    Ok(Rational::from_limbs(value.lt(0)?, &Vec::from_iter(words)))
}

/// From an `int` or a `Fraction`.
pub fn number(value: &Bound<'_, PyAny>) -> PyResult<Rational> {
    if value.is_exact_instance_of::<PyInt>() {
        return integer(value);
    }
    let part = |name| integer(&value.getattr(name)?);
    Ok(&part("numerator")? * &part("denominator")?.inverse().map_err(exception)?)
}

/// An `int` if it is one, and else a `Fraction`.
pub fn object<'py>(py: Python<'py>, number: &Rational) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let natural = |limbs: &[u64]| match limbs {
        &[limb] => Ok(limb.into_pyobject(py)?.into_any()),
        _ => {
            let bytes =
                PyBytes::new(py, &Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes())));
            py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, "little"))
        }
    };
    let size = natural(number.numerator_limbs())?;
    let numerator = if number.is_negative() { size.neg()? } else { size };
    if number.is_integer() {
        return Ok(numerator);
    }
    FRACTION
        .import(py, "fractions", "Fraction")?
        .call1((numerator, natural(number.denominator_limbs())?))
}

/// Lowest terms and decimal digits take long, so Ctrl-C may stop it after each number.
pub fn text(f: &QPoly, context: &Context) -> Result<String> {
    struct Stoppable<'a>(String, &'a Context);

    impl Write for Stoppable<'_> {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            self.1.check_cancelled().map_err(|_| fmt::Error)?;
            self.0.write_str(part)
        }
    }

    let mut text = Stoppable(String::new(), context);
    write!(text, "{f}").map(|()| text.0).map_err(|_| Error::Cancelled)
}

/// Entry `index`, of length n, gets `len(index, n)` coefficients. That of degree d is its own of `source(index, d)`.
pub fn rearranged(
    a: &QPolyMatrix,
    len: impl Fn(usize, usize) -> usize,
    source: impl Fn(usize, usize) -> Option<usize>,
) -> Result<QPolyMatrix> {
    let entry = |(index, f): (usize, &QPoly)| {
        let (len, denominator) =
            (f.degree().map_or(0, |degree| len(index, degree + 1)), f.denominator());
        Context::shared().check_room(len.saturating_mul(2 * size_of::<Rational>()))?;
        let integral = f.scale(&denominator);
        let moved = (0..len).map(|degree| {
            source(index, degree).map_or(0.into(), |from| integral.coefficient(from))
        });
        Ok(QPoly::new(&Vec::from_iter(moved))?.scale(&denominator.inverse()?))
    };
    QPolyMatrix::from_entries(
        a.rows(),
        a.cols(),
        a.entries().iter().enumerate().map(entry).collect::<Result<Vec<_>>>()?,
    )
}
