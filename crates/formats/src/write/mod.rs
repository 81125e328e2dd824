//! Answers, and how they are written.

mod binary;
mod dialect;
mod rings;
mod table;

use std::io::{self, Write};

use dialect::Dialect;
pub(crate) use rings::{MODULUS_NOTE, RATIONALS_NOTE};
use serde::ser::{Serialize, SerializeMap, Serializer};
use table::{Entry, Fractions, Terms};
use zp_kernels::{Field, Poly, PolyMatrix};
use zp_rational::{QPoly, QPolyMatrix};

use crate::ModularMatrix;

/// A way to write an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Nested lists of polynomials in x, for people.
    #[default]
    Text,
    /// One JSON object.
    Json,
    /// SageMath's `matrix(R, [[…]])`, after the definition of R.
    Sage,
    /// Aligned rows in brackets, as SageMath and Magma print a matrix. It omits the field.
    Table,
    /// PARI/GP's `[a, b; c, d]*Mod(1, p)`.
    Gp,
    /// NTL's nested lists of coefficients. It omits the field.
    Ntl,
    /// Magma's `Matrix(R, [[…]])`, after the definition of R.
    Magma,
    /// Maple's `Matrix([[…]])`, with the modulus in a comment.
    Maple,
    /// Mathematica's `{{…}}`, with the modulus in a comment.
    Mathematica,
    /// zpx's own, with checksums, at about the speed of a copy. It holds each value as a matrix, and no `Value::Text`.
    Binary,
}

/// One value of an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A matrix.
    Matrix(PolyMatrix),
    /// A polynomial.
    Poly(Poly),
    /// A list of polynomials over a field.
    Polys(Field, Vec<Poly>),
    /// A matrix for any modulus.
    ModularMatrix(ModularMatrix),
    /// A modulus, and the coefficients of a polynomial for it.
    ModularPoly(u128, Vec<u64>),
    /// A count.
    Integer(usize),
    /// A list of indices.
    Integers(Vec<usize>),
    /// Yes or no.
    Boolean(bool),
    /// One line for people, which is not read back.
    Text(String),
    /// A matrix over Q.
    QMatrix(QPolyMatrix),
    /// A polynomial over Q.
    QPoly(QPoly),
    /// A list of polynomials over Q.
    QPolys(Vec<QPoly>),
}

impl From<PolyMatrix> for Value {
    fn from(matrix: PolyMatrix) -> Value {
        Value::Matrix(matrix)
    }
}

impl From<Poly> for Value {
    fn from(poly: Poly) -> Value {
        Value::Poly(poly)
    }
}

impl From<QPolyMatrix> for Value {
    fn from(matrix: QPolyMatrix) -> Value {
        Value::QMatrix(matrix)
    }
}

impl From<QPoly> for Value {
    fn from(poly: QPoly) -> Value {
        Value::QPoly(poly)
    }
}

impl Value {
    fn modulus(&self) -> Option<u128> {
        match self {
            Value::Matrix(matrix) => Some(matrix.field().modulus().into()),
            Value::Poly(poly) => Some(poly.field().modulus().into()),
            Value::Polys(field, _) => Some(field.modulus().into()),
            Value::ModularMatrix(ModularMatrix { modulus, .. })
            | Value::ModularPoly(modulus, _) => Some(*modulus),
            Value::QMatrix(_) | Value::QPoly(_) | Value::QPolys(_) => Some(0),
            Value::Integer(_) | Value::Integers(_) | Value::Boolean(_) | Value::Text(_) => None,
        }
    }

    fn extension(&self) -> Option<Field> {
        let field = match self {
            Value::Matrix(matrix) => matrix.field(),
            Value::Poly(poly) => poly.field(),
            Value::Polys(field, _) => *field,
            _ => return None,
        };
        (field.degree() > 1).then_some(field)
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Value::Matrix(matrix) => table::of(matrix).write_text(out),
            Value::ModularMatrix(matrix) => table::of_residues(matrix).write_text(out),
            Value::ModularPoly(_, coefficients) => {
                writeln!(out, "{}", Terms(coefficients.iter().copied()).text(None))
            }
            Value::Poly(poly) => writeln!(out, "{poly}"),
            Value::Polys(_, polys) => writeln!(
                out,
                "[{}]",
                polys.iter().map(Poly::to_string).collect::<Vec<_>>().join(", ")
            ),
            Value::QMatrix(matrix) => table::of_fractions(matrix).write_text(out),
            Value::QPoly(poly) => writeln!(out, "{poly}"),
            Value::QPolys(polys) => writeln!(out, "{polys:?}"),
            Value::Integer(integer) => writeln!(out, "{integer}"),
            Value::Integers(integers) => writeln!(out, "{integers:?}"),
            Value::Boolean(boolean) => writeln!(out, "{boolean}"),
            Value::Text(text) => writeln!(out, "{text}"),
        }
    }
}

/// A result, and any further named values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    result: Value,
    further: Vec<(&'static str, Value)>,
}

impl Answer {
    /// An answer that is one value.
    pub fn new(result: impl Into<Value>) -> Answer {
        Answer { result: result.into(), further: Vec::new() }
    }

    /// Adds a value, whose `name` is made of lower-case letters and underscores.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Answer {
        self.further.push((name, value.into()));
        self
    }

    /// Writes the answer, in a form from which [`read_matrix`](crate::read_matrix) gets the result.
    ///
    /// `Table`, `Ntl` and `Mathematica` lose the number of columns of a matrix with no rows, and
    /// `Table` the rows of one with no columns.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(&mut out),
            Format::Json => serde_json::to_writer(&mut out, &Json(self))
                .map_err(io::Error::from)
                .and_then(|()| writeln!(out)),
            Format::Binary => binary::write(self, &mut out),
            _ => Dialect(format, self.result.extension()).write(self, &mut out),
        }
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        rings::define(Format::Text, &self.result, out)?;
        self.result.write_text(out)?;
        self.further.iter().try_for_each(|(name, value)| {
            write!(
                out,
                "{name}:{}",
                if matches!(value, Value::Matrix(_) | Value::ModularMatrix(_) | Value::QMatrix(_)) {
                    '\n'
                } else {
                    ' '
                }
            )?;
            value.write_text(out)
        })
    }
}

/// The JSON form of a value.
struct Json<'a, T>(&'a T);

impl Serialize for Json<'_, Answer> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("result", &Json(&self.0.result))?;
        self.0
            .further
            .iter()
            .try_for_each(|(name, value)| object.serialize_entry(name, &Json(value)))?;
        object.end()
    }
}

impl Serialize for Json<'_, Value> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Matrix(matrix) => table::of(matrix).serialize(serializer),
            Value::ModularMatrix(matrix) => table::of_residues(matrix).serialize(serializer),
            Value::ModularPoly(_, coefficients) => coefficients.serialize(serializer),
            Value::Poly(poly) => Terms(poly.coefficients()).serialize(serializer),
            Value::Polys(_, polys) => {
                serializer.collect_seq(polys.iter().map(|poly| Terms(poly.coefficients())))
            }
            Value::QMatrix(matrix) => table::of_fractions(matrix).serialize(serializer),
            Value::QPoly(poly) => Fractions(poly).serialize(serializer),
            Value::QPolys(polys) => serializer.collect_seq(polys.iter().map(Fractions)),
            Value::Integer(integer) => integer.serialize(serializer),
            Value::Integers(integers) => integers.serialize(serializer),
            Value::Boolean(boolean) => boolean.serialize(serializer),
            Value::Text(text) => text.serialize(serializer),
        }
    }
}
