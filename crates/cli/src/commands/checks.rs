//! Predicates and verifiers.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, Subcommand};
use zp_algos::{is_hermite, is_unimodular_with, verify};
use zp_certify::{Form, valid};
use zp_formats::{Answer, Value};

use super::bases::{Approximation, Basis};
use super::forms::{Convention, Echelon};
use crate::arguments::Columns;
use crate::session::Session;

#[derive(Clone, Subcommand)]
pub enum Command {
    /// Say whether a matrix is in a form: true or false
    #[command(subcommand, after_help = "Example: zpx is popov a.txt --shift=0,3")]
    Is(Predicate),
    /// Check a claimed answer; a wrong one gives its fault and exit status 1
    #[command(subcommand, after_help = "Example: zpx kernel f.txt | zpx verify kernel - f.txt")]
    Verify(Claim),
}

#[derive(Clone, Subcommand)]
pub enum Predicate {
    /// Its leading matrix has full rank
    #[command(after_help = "Example: zpx is reduced a.txt --columns")]
    Reduced(Candidate),
    /// Its pivots are distinct and in order
    #[command(after_help = "Example: zpx is weak-popov a.txt")]
    WeakPopov(Candidate),
    /// It is its own Popov form
    #[command(after_help = "Example: zpx popov a.txt | zpx is popov -")]
    Popov(Candidate),
    /// It is its own Hermite form
    #[command(after_help = "Example: zpx is hermite a.txt --lower")]
    Hermite {
        /// The matrix
        a: PathBuf,
        #[command(flatten)]
        echelon: Echelon,
    },
    /// Its determinant is a nonzero constant
    #[command(after_help = "Example: zpx is unimodular a.txt")]
    Unimodular {
        /// The matrix
        a: PathBuf,
    },
}

#[derive(Args, Clone)]
pub struct Candidate {
    /// The matrix
    a: PathBuf,
    #[command(flatten)]
    convention: Convention,
}

#[derive(Clone, Subcommand)]
pub enum Claim {
    /// P is a minimal approximant basis of F
    #[command(
        after_help = "Example: zpx approximant f.txt --order 8 | zpx verify approximant - f.txt --order 8"
    )]
    Approximant {
        /// The basis
        p: PathBuf,
        /// The matrix F
        f: PathBuf,
        #[command(flatten)]
        problem: Approximation,
    },
    /// N is a minimal kernel basis of F
    #[command(after_help = "Example: zpx kernel f.txt --popov | zpx verify kernel - f.txt --popov")]
    Kernel {
        /// The basis
        n: PathBuf,
        /// The matrix F
        f: PathBuf,
        #[command(flatten)]
        basis: Basis,
    },
    /// A and B have the same row space
    #[command(after_help = "Example: zpx hermite a.txt | zpx verify row-space - a.txt")]
    RowSpace {
        /// The first matrix
        a: PathBuf,
        /// The second matrix
        b: PathBuf,
        #[command(flatten)]
        columns: Columns,
    },
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        let context = &session.context;
        let holds = match self {
            Command::Is(Predicate::Reduced(candidate)) => candidate.is(Form::Reduced, session)?,
            Command::Is(Predicate::WeakPopov(candidate)) => {
                candidate.is(Form::WeakPopov, session)?
            }
            Command::Is(Predicate::Popov(candidate)) => candidate.is(Form::Popov, session)?,
            Command::Is(Predicate::Hermite { a, echelon }) => {
                is_hermite(&session.read(&a)?, &echelon.options())?
            }
            Command::Is(Predicate::Unimodular { a }) => {
                is_unimodular_with(&session.read(&a)?, context)?
            }
            Command::Verify(claim) => claim.check(session).map(|()| true)?,
        };
        Ok(Answer::new(Value::Boolean(holds)))
    }

    pub fn run_over_rationals(self, session: &Session<'_>) -> Result<Answer> {
        let (context, read) = (&session.context, |path: PathBuf| session.read_rational(&path));
        let holds = match self {
            Command::Is(Predicate::Reduced(Candidate { a, convention })) => {
                zp_rational::is_reduced_with(&read(a)?, &convention.frame().options(), context)?
            }
            Command::Is(Predicate::WeakPopov(Candidate { a, convention })) => {
                zp_rational::is_weak_popov(&read(a)?, &convention.frame().options())?
            }
            Command::Is(Predicate::Popov(Candidate { a, convention })) => {
                zp_rational::is_popov(&read(a)?, &convention.frame().options())?
            }
            Command::Is(Predicate::Hermite { a, echelon }) => {
                zp_rational::is_hermite(&read(a)?, &echelon.options())?
            }
            Command::Is(Predicate::Unimodular { a }) => {
                zp_rational::is_unimodular_with(&read(a)?, context)?
            }
            Command::Verify(claim) => claim.check_over_rationals(session).map(|()| true)?,
        };
        Ok(Answer::new(Value::Boolean(holds)))
    }
}

impl Candidate {
    fn is(&self, form: Form, session: &Session<'_>) -> Result<bool> {
        form.holds(&session.read(&self.a)?, &self.convention.frame())
    }
}

impl Claim {
    fn check(self, session: &Session<'_>) -> Result<()> {
        let context = &session.context;
        match self {
            Claim::Approximant { p, f, problem } => {
                let (p, f) = session.read_pair(&p, &f)?;
                valid(verify::approximant_basis_with(
                    &p,
                    &f,
                    problem.order(),
                    &problem.options(),
                    context,
                )?)
            }
            Claim::Kernel { n, f, basis } => {
                let (n, f) = session.read_pair(&n, &f)?;
                valid(verify::kernel_basis_with(&n, &f, &basis.options(), context)?)
            }
            Claim::RowSpace { a, b, columns } => {
                let (a, b) = session.read_pair(&a, &b)?;
                same_space(verify::same_row_space_with(&a, &b, columns.side(), context)?)
            }
        }
    }

    fn check_over_rationals(self, session: &Session<'_>) -> Result<()> {
        use zp_rational::verify::{approximant_basis_with, kernel_basis_with, same_row_space_with};
        let (Claim::Approximant { p: a, f: b, .. }
        | Claim::Kernel { n: a, f: b, .. }
        | Claim::RowSpace { a, b, .. }) = &self;
        let ((a, b), context) = (session.read_rational_pair(a, b)?, &session.context);
        match self {
            Claim::Approximant { problem, .. } => {
                valid(approximant_basis_with(&a, &b, problem.order(), &problem.options(), context)?)
            }
            Claim::Kernel { basis, .. } => {
                valid(kernel_basis_with(&a, &b, &basis.options(), context)?)
            }
            Claim::RowSpace { columns, .. } => {
                same_space(same_row_space_with(&a, &b, columns.side(), context)?)
            }
        }
    }
}

fn same_space(is_same: bool) -> Result<()> {
    ensure!(is_same, "the two spaces differ");
    Ok(())
}
