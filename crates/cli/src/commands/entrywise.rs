//! Sums, transposes and values.

use std::path::PathBuf;

use anyhow::Result;
use clap::Subcommand;
use zp_formats::Answer;

use super::matrices::{constant, point};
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
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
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
            Command::Transpose { a } => {
                let a = session.read(&a)?;
                let c = a.transpose();
                session.verify(|check| check.transpose(&a, &c)).map(|()| c)?
            }
            Command::Evaluate { a, point: text } => {
                let a = session.read(&a)?;
                let at = point(&text, a.field())?;
                let values = constant(&a.evaluate(at)?)?;
                session.verify(|check| check.values(&a, at, &values)).map(|()| values)?
            }
        }))
    }
}
