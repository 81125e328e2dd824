//! Products, series, division, and constant or random matrices.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use clap::Subcommand;
use zp_algos::{
    PolyMatrix, ProductAlgorithm, Side, divide_with, inverse_series_with, solve_series_with,
};
use zp_formats::internal::Wanted;
use zp_formats::{Answer, Value};

use super::matrices::{constant, on_the_right};
use crate::arguments::{Columns, MissingOption, named};
use crate::session::Session;

#[derive(Clone, Subcommand)]
pub enum Command {
    /// Multiply two matrices
    #[command(after_help = "Example: zpx mul a.txt b.txt --modulus 97")]
    Mul {
        /// The left factor
        a: PathBuf,
        /// The right factor
        b: PathBuf,
        /// Give only this many terms [default: all]
        #[arg(long, value_name = "N")]
        order: Option<usize>,
        /// The degree of the first term; the result is divided by that power of x
        #[arg(long, value_name = "H", default_value_t = 0)]
        start: usize,
        /// The algorithm
        #[arg(long, value_name = "NAME", default_value_t, value_parser = named(ProductAlgorithm::ALL))]
        algorithm: ProductAlgorithm,
    },
    /// Divide with remainder: A = Q·B + R; the result is Q
    #[command(after_help = "Example: zpx divide a.txt b.txt")]
    Divide {
        /// The dividend
        a: PathBuf,
        /// The divisor
        b: PathBuf,
        #[command(flatten)]
        columns: Columns,
    },
    /// Invert a matrix modulo x^order
    #[command(after_help = "Example: zpx inverse-series a.txt --order 10")]
    InverseSeries {
        /// The matrix
        a: PathBuf,
        /// The number of terms
        #[arg(long, value_name = "N")]
        order: usize,
    },
    /// Compute terms of the power series X with A·X = B
    #[command(after_help = "Example: zpx solve-series a.txt b.txt --order 5 --start 1000000")]
    SolveSeries {
        /// The matrix
        a: PathBuf,
        /// The right side
        b: PathBuf,
        /// The number of terms
        #[arg(long, value_name = "N")]
        order: usize,
        /// The degree of the first term
        #[arg(long, value_name = "H", default_value_t = 0)]
        start: usize,
        /// Solve X·A = B instead
        #[arg(long)]
        left: bool,
    },
    /// Factor a constant matrix as L·S·P; the result is S
    #[command(after_help = "Example: echo '[[0, 1], [2, 3]]' | zpx lsp - --modulus 7")]
    Lsp {
        /// The matrix
        a: PathBuf,
    },
    /// Write a matrix as it is, in the form that --format names
    #[command(after_help = "Example: zpx convert a.txt --format gp")]
    Convert {
        /// The matrix
        a: PathBuf,
        /// Take this further value of an answer in a binary file, such as transform
        #[arg(long, value_name = "NAME")]
        value: Option<String>,
    },
    /// Make a uniformly random matrix
    #[command(after_help = "Example: zpx random --rows 4 --cols 2 --degree 10 --modulus 97")]
    Random {
        /// The number of rows
        #[arg(long, value_name = "M")]
        rows: usize,
        /// The number of columns
        #[arg(long, value_name = "N")]
        cols: usize,
        /// The largest degree of an entry
        #[arg(long, value_name = "D")]
        degree: usize,
        /// The same seed gives the same matrix
        #[arg(long, value_name = "S", default_value_t = 0)]
        seed: u64,
        /// With --field QQ, the coefficients are integers of up to this many bits [default: 8]
        #[arg(long, value_name = "B")]
        bits: Option<usize>,
    },
}

/// The degrees of so many terms, or of all from the `start`.
pub fn window(start: usize, order: Option<usize>) -> Range<usize> {
    start..start.saturating_add(order.unwrap_or(usize::MAX))
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        let context = &session.context;
        Ok(match self {
            Command::Mul { a, b, order, start, algorithm } => {
                let (a, b) = session.read_pair(&a, &b)?;
                let (context, degrees) =
                    (context.clone().with_product_algorithm(algorithm), window(start, order));
                let c = a.mul_middle_with(&b, degrees.clone(), &context)?;
                session.verify(|check| check.product_terms(&a, &b, degrees, &c))?;
                Answer::new(c)
            }
            Command::Divide { a, b, columns } => {
                let (a, b) = session.read_pair(&a, &b)?;
                let division = divide_with(&a, &b, columns.side(), context)?;
                session.verify(|check| {
                    check.division(
                        &a,
                        &b,
                        [&division.quotient, &division.remainder],
                        columns.side(),
                    )
                })?;
                Answer::new(division.quotient).with("remainder", division.remainder)
            }
            Command::InverseSeries { a, order } => {
                let a = session.read(&a)?;
                let inverse = inverse_series_with(&a, order, context)?;
                session.verify(|check| {
                    check.series(
                        &a,
                        &PolyMatrix::identity(a.field(), a.rows())?,
                        0,
                        order,
                        &inverse,
                    )
                })?;
                Answer::new(inverse)
            }
            Command::SolveSeries { a, b, order, start, left } => {
                ensure!(start.checked_add(order).is_some(), "the last term's degree is too large");
                let ((a, b), side) =
                    (session.read_pair(&a, &b)?, if left { Side::Rows } else { Side::Columns });
                let x = solve_series_with(&a, &b, start..start + order, side, context)?;
                session.verify(|check| {
                    check.series(
                        &on_the_right(&a, left),
                        &on_the_right(&b, left),
                        start,
                        order,
                        &on_the_right(&x, left),
                    )
                })?;
                Answer::new(x)
            }
            Command::Lsp { a } => {
                let a = session.read_constant(&a)?;
                let lsp = a.lsp_with(context)?;
                session.verify(|check| check.lsp(&a, &lsp))?;
                Answer::new(constant(&lsp.s()?)?)
                    .with("lower", constant(&lsp.l()?)?)
                    .with("permutation", constant(&lsp.p()?)?)
                    .with("rank", Value::Integer(lsp.rank()))
                    .with("row_rank_profile", Value::Integers(lsp.row_rank_profile().to_vec()))
            }
            Command::Convert { a, value } => {
                session.refuse_to_verify()?;
                Answer::new(session.read_as(&a, value.as_deref(), Wanted::Matrix)?.over_a_field())
            }
            Command::Random { rows, cols, degree, seed, bits } => {
                ensure!(bits.is_none(), MissingOption("--bits needs --field QQ"));
                session.check_resumes()?;
                let field = session
                    .field()?
                    .context(MissingOption("random needs --modulus <P> or --field <Q>"))?;
                session.refuse_to_verify()?;
                Answer::new(PolyMatrix::random(field, rows, cols, degree.saturating_add(1), seed)?)
            }
        })
    }
}
