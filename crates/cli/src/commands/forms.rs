//! Normal forms, rank, and other questions about a row space.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use zp_algos::{
    FormOptions, HermiteAlgorithm, HermiteOptions, NormalForm, PolyMatrix, ReductionAlgorithm,
    RowOrder, Side, gcd_with, hermite_with, popov_decomposition_with, popov_with,
    rank_profile_with, rank_with, reduce_modulo_with, reduce_with, row_basis_with,
    unimodular_completion_with, weak_popov_with,
};
use zp_certify::{Form as Kind, Frame};
use zp_formats::{Answer, Value};

use super::matrices::{BEZOUT, COFACTORS, with_pair};
use crate::arguments::{Columns, Shifted, named};
use crate::session::Session;

#[derive(Clone, Subcommand)]
pub enum Command {
    /// Compute a reduced form
    #[command(after_help = "Example: zpx reduce a.txt --columns")]
    Reduce(Reduction),
    /// Compute a weak Popov form
    #[command(after_help = "Example: zpx weak-popov a.txt --shift=0,5")]
    WeakPopov(Reduction),
    /// Compute the Popov form
    #[command(after_help = "Example: zpx popov a.txt --transform")]
    Popov(Reduction),
    /// Write A as U·P, with P its Popov form; the result is P
    #[command(after_help = "Example: zpx decompose a.txt")]
    Decompose {
        /// The matrix
        a: PathBuf,
        #[command(flatten)]
        form: Form,
    },
    /// Compute the Hermite form; for integers, that over the polynomials with rational coefficients
    #[command(after_help = "Example: zpx hermite a.txt --transform")]
    Hermite {
        /// The matrix
        a: PathBuf,
        #[command(flatten)]
        echelon: Echelon,
        /// Also give the unimodular U with U·A = the form above zero rows
        #[arg(long)]
        transform: bool,
        /// The algorithm
        #[arg(long, value_name = "NAME", default_value_t, value_parser = named(HermiteAlgorithm::ALL))]
        algorithm: HermiteAlgorithm,
    },
    /// Compute the greatest common right divisor G, in Popov form
    #[command(after_help = "Example: zpx gcd a.txt b.txt --cofactors")]
    Gcd {
        /// The first matrix
        a: PathBuf,
        /// The second matrix
        b: PathBuf,
        #[command(flatten)]
        form: Form,
        /// Also give A′ and B′ with A = A′·G and B = B′·G
        #[arg(long)]
        cofactors: bool,
        /// Also give S and T with S·A + T·B = G
        #[arg(long)]
        transform: bool,
    },
    /// Reduce the rows of A modulo those of B: A = Q·B + R; the result is R
    #[command(after_help = "Example: zpx reduce-modulo a.txt b.txt")]
    ReduceModulo {
        /// The rows to reduce
        a: PathBuf,
        /// Any generators of the module
        b: PathBuf,
        #[command(flatten)]
        form: Form,
    },
    /// Compute the rank
    #[command(after_help = "Example: zpx rank a.txt --profiles")]
    Rank {
        /// The matrix
        a: PathBuf,
        /// Also give the row and the column rank profile, counted from 0
        #[arg(long)]
        profiles: bool,
    },
    /// Compute a basis of the row space
    #[command(after_help = "Example: zpx row-basis a.txt")]
    RowBasis {
        /// The matrix
        a: PathBuf,
        #[command(flatten)]
        columns: Columns,
    },
    /// Compute rows that complete a matrix to a unimodular one, as far as that is possible
    #[command(after_help = "Example: echo '[[x^2 + 1, x]]' | zpx complete - --modulus 7")]
    Complete {
        /// The matrix
        a: PathBuf,
        #[command(flatten)]
        columns: Columns,
    },
}

/// Which reduced or Popov form is meant.
#[derive(Args, Clone)]
pub struct Convention {
    #[command(flatten)]
    shifted: Shifted,
    /// Order the rows by degree and then by pivot, instead of by pivot alone
    #[arg(long)]
    by_degree: bool,
}

impl Convention {
    pub fn frame(&self) -> Frame {
        let order = if self.by_degree { RowOrder::ByDegree } else { RowOrder::ByPivot };
        Frame { order, ..self.shifted.frame() }
    }
}

#[derive(Args, Clone)]
pub struct Form {
    #[command(flatten)]
    convention: Convention,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value_t, value_parser = named(ReductionAlgorithm::ALL))]
    algorithm: ReductionAlgorithm,
}

impl Form {
    pub fn options(&self) -> FormOptions {
        self.frame().options().algorithm(self.algorithm)
    }

    pub fn frame(&self) -> Frame {
        self.convention.frame()
    }
}

#[derive(Args, Clone)]
pub struct Reduction {
    /// The matrix
    pub a: PathBuf,
    #[command(flatten)]
    pub form: Form,
    /// Also give the unimodular U with U·A = the form above zero rows
    #[arg(long)]
    pub transform: bool,
}

impl Reduction {
    fn run(self, kind: Kind, session: &Session<'_>) -> Result<Answer> {
        let reduce = match kind {
            Kind::Reduced => reduce_with,
            Kind::WeakPopov => weak_popov_with,
            _ => popov_with,
        };
        let a = session.read(&self.a)?;
        let found = reduce(&a, &self.form.options().transform(self.transform), &session.context)?;
        answer(session, kind, &a, found, &self.form.frame())
    }
}

#[derive(Args, Clone)]
pub struct Echelon {
    #[command(flatten)]
    columns: Columns,
    /// Lower echelon form: each pivot is the last nonzero entry of its row
    #[arg(long)]
    lower: bool,
}

impl Echelon {
    pub fn options(&self) -> HermiteOptions {
        HermiteOptions::new().side(self.columns.side()).lower(self.lower)
    }

    pub fn kind(&self) -> Kind {
        if self.lower { Kind::LowerHermite } else { Kind::Hermite }
    }

    pub fn frame(&self) -> Frame {
        Frame { side: self.columns.side(), ..Frame::default() }
    }
}

fn answer(
    session: &Session<'_>,
    kind: Kind,
    a: &PolyMatrix,
    found: NormalForm,
    frame: &Frame,
) -> Result<Answer> {
    session.verify(|check| check.form(kind, a, &found.form, found.transform.as_ref(), frame))?;
    Ok(found
        .transform
        .into_iter()
        .fold(Answer::new(found.form), |answer, transform| answer.with("transform", transform)))
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        let context = &session.context;
        Ok(match self {
            Command::Reduce(task) => task.run(Kind::Reduced, session)?,
            Command::WeakPopov(task) => task.run(Kind::WeakPopov, session)?,
            Command::Popov(task) => task.run(Kind::Popov, session)?,
            Command::Decompose { a, form } => {
                let a = session.read(&a)?;
                let (factor, popov) = popov_decomposition_with(&a, &form.options(), context)?;
                session.verify(|check| check.decomposition(&a, &factor, &popov, &form.frame()))?;
                Answer::new(popov).with("factor", factor)
            }
            Command::Hermite { a, echelon, transform, algorithm } => {
                let a = session.read(&a)?;
                let found = hermite_with(
                    &a,
                    &echelon.options().transform(transform).algorithm(algorithm),
                    context,
                )?;
                answer(session, echelon.kind(), &a, found, &echelon.frame())?
            }
            Command::Gcd { a, b, form, cofactors, transform } => {
                let (a, b) = session.read_pair(&a, &b)?;
                let gcd = gcd_with(&a, &b, &form.options().transform(transform), context)?;
                session.verify(|check| {
                    check.gcd(
                        [&a, &b],
                        &gcd.divisor,
                        &gcd.cofactors,
                        gcd.bezout.as_ref(),
                        &form.frame(),
                    )
                })?;
                let answer = with_pair(
                    Answer::new(gcd.divisor),
                    COFACTORS,
                    cofactors.then_some(gcd.cofactors),
                );
                with_pair(answer, BEZOUT, gcd.bezout)
            }
            Command::ReduceModulo { a, b, form } => {
                let (a, b) = session.read_pair(&a, &b)?;
                let division = reduce_modulo_with(&a, &b, &form.options(), context)?;
                session.verify(|check| {
                    check.remainder(
                        &a,
                        &b,
                        [&division.quotient, &division.remainder],
                        &form.frame(),
                    )
                })?;
                Answer::new(division.remainder).with("quotient", division.quotient)
            }
            Command::Rank { a, profiles: false } => {
                let a = session.read(&a)?;
                let rank = rank_with(&a, context)?;
                session.verify(|check| check.rank(&a, rank))?;
                Answer::new(Value::Integer(rank))
            }
            Command::Rank { a, profiles: true } => {
                let a = session.read(&a)?;
                let profile = |side| {
                    let profile = rank_profile_with(&a, side, context)?;
                    session.verify(|check| check.rank_profile(&a, &profile, side)).map(|()| profile)
                };
                let (rows, cols) = (profile(Side::Rows)?, profile(Side::Columns)?);
                Answer::new(Value::Integer(rows.len()))
                    .with("row_rank_profile", Value::Integers(rows))
                    .with("column_rank_profile", Value::Integers(cols))
            }
            Command::RowBasis { a, columns } => {
                let a = session.read(&a)?;
                let basis = row_basis_with(&a, columns.side(), context)?;
                session.verify(|check| check.row_basis(&a, &basis, columns.side()))?;
                Answer::new(basis)
            }
            Command::Complete { a, columns } => {
                let a = session.read(&a)?;
                let rows = unimodular_completion_with(&a, columns.side(), context)?;
                session.verify(|check| check.completion(&a, &rows, columns.side()))?;
                Answer::new(rows)
            }
        })
    }
}
