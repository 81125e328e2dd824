//! A matrix over a finite field or over Q, and the way to treat both alike.

use pyo3::prelude::*;
use zp_algos::{Poly, PolyMatrix};
use zp_rational::{QPoly, QPolyMatrix};

use crate::field::needs_finite_field;
use crate::running::ModulusError;

#[derive(PartialEq)]
pub enum Storage {
    Finite(PolyMatrix),
    Rational(QPolyMatrix),
}

#[pyclass(module = "zpx._native", eq)]
#[derive(PartialEq)]
pub struct Matrix(pub Storage);

impl Matrix {
    pub fn finite(&self) -> PyResult<&PolyMatrix> {
        if let Storage::Finite(a) = &self.0 { Ok(a) } else { Err(needs_finite_field()) }
    }
}

impl From<PolyMatrix> for Matrix {
    fn from(a: PolyMatrix) -> Matrix {
        Matrix(Storage::Finite(a))
    }
}

impl From<QPolyMatrix> for Matrix {
    fn from(a: QPolyMatrix) -> Matrix {
        Matrix(Storage::Rational(a))
    }
}

/// A polynomial is stored as a 1×1 matrix.
pub trait Wrap {
    fn wrap(&self) -> zp_algos::Result<Matrix>;
}

impl Wrap for Poly {
    fn wrap(&self) -> zp_algos::Result<Matrix> {
        PolyMatrix::from_fn(self.field(), 1, 1, |_, _| self.clone()).map(Matrix::from)
    }
}

impl Wrap for QPoly {
    fn wrap(&self) -> zp_algos::Result<Matrix> {
        Ok(QPolyMatrix::from(self.clone()).into())
    }
}

pub fn wrap_all(polys: &[impl Wrap]) -> zp_algos::Result<Vec<Matrix>> {
    polys.iter().map(Wrap::wrap).collect()
}

pub fn wrap_constants(matrices: &[zp_algos::Matrix]) -> zp_algos::Result<Vec<Matrix>> {
    matrices.iter().map(|constant| PolyMatrix::try_from(constant).map(Matrix::from)).collect()
}

pub fn mixed_fields() -> PyErr {
    ModulusError::new_err("one operand lies over a finite field, and one over QQ")
}

/// Evaluates `$body` with each operand bound to its matrix, and `$library` to the crate for their field.
macro_rules! either {
    ($($a:ident $(= $operand:expr)?),+ $(; $library:ident)? => $body:expr) => {
        match ($(&either!(@operand $a $($operand)?).0,)+) {
            ($($crate::storage::Storage::Finite($a),)+) => {
                $(use zp_algos as $library;)?
                $body
            }
            ($($crate::storage::Storage::Rational($a),)+) => {
                $(use zp_rational as $library;)?
                $body
            }
            #[allow(unreachable_patterns)]
            _ => return Err($crate::storage::mixed_fields()),
        }
    };
    (@operand $a:ident) => { $a };
    (@operand $a:ident $operand:expr) => { $operand };
}
pub(crate) use either;
