//! Determinant, adjugate, inverse, linear systems and the Smith form.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, Subcommand};
use zp_algos::division_free::RingMatrix;
use zp_algos::internal::{self, without_division_modulo};
use zp_algos::{
    DeterminantAlgorithm, DeterminantOptions, Matrix, Poly, PolyMatrix, SmithAlgorithm,
    SmithOptions, SolveAlgorithm, SolveOptions, adjugate_with, determinant_with, diagonalize_with,
    inverse_with, krylov_adjugate, krylov_determinant, krylov_inverse, smith_with, solve_with,
};
use zp_formats::{Answer, Value};

use super::matrices::{TRANSFORMS, constant, on_the_right, with_pair};
use crate::arguments::named;
use crate::session::{AnyMatrix, Session};

#[derive(Clone, Subcommand)]
pub enum Command {
    /// Compute the determinant
    #[command(
        after_help = "Example: echo '[[2, 3], [4, 9]]' | zpx det - --division-free --modulus 12"
    )]
    Det {
        #[command(flatten)]
        square: Square,
        /// The algorithm
        #[arg(long, value_name = "NAME", default_value_t, value_parser = named(DeterminantAlgorithm::ALL))]
        algorithm: DeterminantAlgorithm,
    },
    /// Compute the adjugate
    #[command(after_help = "Example: zpx adjugate a.txt")]
    Adjugate(Square),
    /// Compute the inverse as N/d; the result is N
    #[command(after_help = "Example: zpx inverse a.txt")]
    Inverse {
        /// The matrix
        a: PathBuf,
        /// Give U and the diagonal of B with U·A = B instead
        #[arg(long, conflicts_with = "krylov")]
        diagonal: bool,
        /// Use baby steps and giant steps; the matrix must be constant
        #[arg(long)]
        krylov: bool,
    },
    /// Solve A·N = d·B with d of least degree; the result is N
    #[command(after_help = "Example: zpx solve a.txt b.txt")]
    Solve {
        /// The matrix
        a: PathBuf,
        /// The right side
        b: PathBuf,
        /// Solve N·A = d·B instead
        #[arg(long)]
        left: bool,
        /// The algorithm
        #[arg(long, value_name = "NAME", default_value_t, value_parser = named(SolveAlgorithm::ALL))]
        algorithm: SolveAlgorithm,
    },
    /// Compute the nonzero invariant factors; for integers, those over the polynomials with rational coefficients
    #[command(after_help = "Example: zpx smith a.txt --transform")]
    Smith {
        /// The matrix
        a: PathBuf,
        /// Also give the unimodular U and V with U·A·V diagonal
        #[arg(long)]
        transform: bool,
        /// The algorithm
        #[arg(long, value_name = "NAME", default_value_t, value_parser = named(SmithAlgorithm::ALL))]
        algorithm: SmithAlgorithm,
    },
}

#[derive(Args, Clone)]
pub struct Square {
    /// The matrix
    pub a: PathBuf,
    /// Use no division, so that the modulus may be any integer from 2 to 2^64
    #[arg(long, conflicts_with = "krylov")]
    pub division_free: bool,
    /// Use baby steps and giant steps over the field; the matrix must be constant
    #[arg(long)]
    pub krylov: bool,
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        let context = &session.context;
        Ok(match self {
            Command::Det { square: Square { a, division_free: true, .. }, .. } => {
                without_division(&a, false, session)?
            }
            Command::Adjugate(Square { a, division_free: true, .. }) => {
                without_division(&a, true, session)?
            }
            Command::Det { square, algorithm } => {
                let (a, krylov) = read_square(&square.a, square.krylov, session)?;
                let det = match krylov {
                    Some(krylov) => Poly::new(a.field(), &[krylov_determinant(&krylov, context)?]),
                    None => determinant_with(
                        &a,
                        &DeterminantOptions::new().algorithm(algorithm),
                        context,
                    )?,
                };
                session.verify(|check| check.determinant(&a, &det))?;
                Answer::new(det)
            }
            Command::Adjugate(square) => {
                let (a, krylov) = read_square(&square.a, square.krylov, session)?;
                let adjugate = match krylov {
                    Some(krylov) => constant(&krylov_adjugate(&krylov, context)?)?,
                    None => adjugate_with(&a, context)?,
                };
                session.verify(|check| check.adjugate(&a, &adjugate))?;
                Answer::new(adjugate)
            }
            Command::Inverse { a, diagonal: true, .. } => {
                let a = session.read(&a)?;
                let form = diagonalize_with(&a, context)?;
                session
                    .verify(|check| check.diagonalization(&a, &form.transform, &form.diagonal))?;
                Answer::new(form.transform).with("diagonal", Value::Polys(a.field(), form.diagonal))
            }
            Command::Inverse { a, krylov, .. } => {
                let (a, krylov) = read_square(&a, krylov, session)?;
                let (n, d) = match krylov {
                    Some(krylov) => {
                        (constant(&krylov_inverse(&krylov, context)?)?, Poly::one(a.field()))
                    }
                    None => inverse_with(&a, context).map(|x| (x.numerator, x.denominator))?,
                };
                session.verify(|check| {
                    check.solution(&a, &PolyMatrix::identity(a.field(), a.rows())?, &n, &d)
                })?;
                Answer::new(n).with("denominator", d)
            }
            Command::Solve { a, b, left, algorithm } => {
                let ((a, b), turned) = (session.read_pair(&a, &b)?, |a| on_the_right(a, left));
                let x = solve_with(
                    &a,
                    &b,
                    &SolveOptions::new().left(left).algorithm(algorithm),
                    context,
                )?;
                session.verify(|check| {
                    check.solution(&turned(&a), &turned(&b), &turned(&x.numerator), &x.denominator)
                })?;
                Answer::new(x.numerator).with("denominator", x.denominator)
            }
            Command::Smith { a, transform, algorithm } => {
                let a = session.read(&a)?;
                let form = smith_with(
                    &a,
                    &SmithOptions::new().transform(transform).algorithm(algorithm),
                    context,
                )?;
                session.verify(|check| check.smith(&a, &form.factors, form.transforms.as_ref()))?;
                with_pair(
                    Answer::new(Value::Polys(a.field(), form.factors)),
                    TRANSFORMS,
                    form.transforms,
                )
            }
        })
    }
}

/// The matrix, and for `--krylov` the same as a constant one.
fn read_square(
    path: &Path,
    krylov: bool,
    session: &Session<'_>,
) -> Result<(PolyMatrix, Option<Matrix>)> {
    if !krylov {
        return Ok((session.read(path)?, None));
    }
    let a = session.read_constant(path)?;
    Ok((constant(&a)?, Some(a)))
}

/// The adjugate, or else the determinant.
fn without_division(path: &Path, is_adjugate: bool, session: &Session<'_>) -> Result<Answer> {
    let mut a = match session.read_over_any_ring(path)? {
        AnyMatrix::Modular(a) => a,
        AnyMatrix::OverAnExtension(a) => {
            let (field, (rows, cols)) = (a.field(), a.shape());
            let matrix = RingMatrix::new(rows, cols, a.entries().map(Vec::from_iter).collect())?;
            let found = internal::without_division(field, &matrix, is_adjugate, &session.context)?;
            if !is_adjugate {
                let det = Poly::new(field, &found[0]);
                session.verify(|check| check.determinant(&a, &det))?;
                return Ok(Answer::new(det));
            }
            let adjugate = PolyMatrix::from_entries(field, rows, cols, &found)?;
            session.verify(|check| check.adjugate(&a, &adjugate))?;
            return Ok(Answer::new(adjugate));
        }
    };
    let (modulus, entries) = (u64::try_from(a.modulus).ok(), std::mem::take(&mut a.entries));
    a.entries = without_division_modulo(
        modulus,
        [a.rows, a.cols],
        entries.clone(),
        is_adjugate,
        &session.context,
    )?;
    session.verify(|check| check.modular(a.modulus, a.rows, &entries, is_adjugate, &a.entries))?;
    Ok(Answer::new(if is_adjugate {
        Value::ModularMatrix(a)
    } else {
        Value::ModularPoly(a.modulus, a.entries.remove(0))
    }))
}
