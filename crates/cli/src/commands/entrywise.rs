//! Sums, multiples, transposes, derivatives, shifts and values.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use zp_algos::Field;
use zp_algos::internal::{check_is_poly, derivative, evaluate_many, interpolate, taylor_shift};
use zp_formats::Answer;

use super::matrices::{constant, point};
use crate::arguments::{List, list};
use crate::session::Session;

#[derive(Clone, Subcommand)]
pub enum Command {
    /// Add two matrices
    #[command(after_help = "Example: zpx add a.txt b.txt")]
    Add {
        /// The first matrix
        a: PathBuf,
        /// The second matrix
        b: PathBuf,
    },
    /// Subtract B from A
    #[command(after_help = "Example: zpx sub a.txt b.txt")]
    Sub {
        /// The first matrix
        a: PathBuf,
        /// The second matrix
        b: PathBuf,
    },
    /// Multiply each entry of a matrix by a polynomial
    #[command(after_help = "Example: echo '[[x + 2]]' | zpx mul-poly a.txt - --modulus 97")]
    MulPoly {
        /// The matrix
        a: PathBuf,
        /// The polynomial, as a 1x1 matrix
        f: PathBuf,
    },
    /// Transpose a matrix
    #[command(after_help = "Example: zpx transpose a.txt")]
    Transpose {
        /// The matrix
        a: PathBuf,
    },
    /// Compute the value of a matrix at a point
    #[command(after_help = "Example: zpx evaluate a.txt --point 3")]
    Evaluate {
        /// The matrix
        a: PathBuf,
        /// An integer. Over an extension field it is as in JSON, or a polynomial in a; over Q it may be a fraction
        #[arg(long, value_name = "A", allow_hyphen_values = true)]
        point: String,
    },
    /// Compute the values of a matrix at many points; that at the k-th becomes the coefficient of x^k
    #[command(after_help = "Example: zpx evaluate-many a.txt --points 0,1,2")]
    EvaluateMany {
        /// The matrix
        a: PathBuf,
        #[command(flatten)]
        points: Points,
    },
    /// Find the matrix of least degree that has given values at distinct points
    #[command(after_help = "Example: zpx interpolate a.txt --points 0,1,2")]
    Interpolate {
        /// The values: that at the k-th point is the coefficient of x^k
        values: PathBuf,
        #[command(flatten)]
        points: Points,
    },
    /// Differentiate a matrix by x
    #[command(after_help = "Example: zpx derivative a.txt")]
    Derivative {
        /// The matrix
        a: PathBuf,
    },
    /// Put x + A in place of x
    #[command(after_help = "Example: zpx taylor-shift a.txt --point 3")]
    TaylorShift {
        /// The matrix
        a: PathBuf,
        /// An integer. Over an extension field it is as in JSON, or a polynomial in a
        #[arg(long, value_name = "A", allow_hyphen_values = true)]
        point: String,
    },
}

#[derive(Args, Clone)]
pub struct Points {
    /// Integers. Over an extension field each is as in JSON, or a polynomial in a
    #[arg(long, value_name = "A,...", value_parser = list::<String>, allow_hyphen_values = true)]
    points: List<String>,
}

impl Points {
    fn over(&self, field: Field) -> Result<Vec<u64>> {
        self.points.0.iter().map(|text| point(text, field)).collect()
    }
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        let context = &session.context;
        Ok(Answer::new(match self {
            Command::Add { a, b } => {
                let (a, b) = session.read_pair(&a, &b)?;
                let c = a.add(&b)?;
                session.verify(|check| check.sum(&a, &b, &c)).map(|()| c)?
            }
            Command::Sub { a, b } => {
                let (a, b) = session.read_pair(&a, &b)?;
                let c = a.sub(&b)?;
                session.verify(|check| check.sum(&c, &b, &a)).map(|()| c)?
            }
            Command::MulPoly { a, f } => {
                let (a, f) = session.read_pair(&a, &f)?;
                check_is_poly(a.shape(), f.shape())?;
                let c = a.mul_poly_with(&f.get(0, 0)?, context)?;
                session.verify(|check| check.multiple(&a, &f, &c)).map(|()| c)?
            }
            Command::Transpose { a } => {
                let a = session.read(&a)?;
                let c = a.transpose();
                session.verify(|check| check.transpose(&a, &c)).map(|()| c)?
            }
            Command::Evaluate { a, point: text } => {
                let a = session.read(&a)?;
                let at = point(&text, a.field())?;
                let values = constant(&a.evaluate(at)?)?;
                session.verify(|check| check.values(&a, &[at], &values)).map(|()| values)?
            }
            Command::EvaluateMany { a, points } => {
                let a = session.read(&a)?;
                let points = points.over(a.field())?;
                let values = evaluate_many(&a, &points, context)?;
                session.verify(|check| check.values(&a, &points, &values)).map(|()| values)?
            }
            Command::Interpolate { values, points } => {
                let values = session.read(&values)?;
                let points = points.over(values.field())?;
                let a = interpolate(&values, &points, context)?;
                session.verify(|check| check.interpolation(&values, &points, &a)).map(|()| a)?
            }
            Command::Derivative { a } => {
                let a = session.read(&a)?;
                let c = derivative(&a, context)?;
                session.verify(|check| check.derivative(&a, &c)).map(|()| c)?
            }
            Command::TaylorShift { a, point: text } => {
                let a = session.read(&a)?;
                let offset = point(&text, a.field())?;
                let c = taylor_shift(&a, offset, context)?;
                session.verify(|check| check.taylor_shift(&a, offset, &c)).map(|()| c)?
            }
        }))
    }
}
