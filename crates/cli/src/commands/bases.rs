//! Minimal bases: approximants, kernels, relations, interpolants and generators.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use zp_algos::{
    ApproximantAlgorithm, ApproximantOptions, BasisForm, BasisOptions, Order, PolyMatrix, Side,
    approximant_basis_with, interpolant_basis_with, kernel_basis_with, minimal_generator_with,
    relation_basis_with, verify,
};
use zp_certify::valid;
use zp_formats::Answer;

use super::matrices::point;
use crate::arguments::{List, Shifted, list, named, shape};
use crate::session::Session;

#[derive(Clone, Subcommand)]
pub enum Command {
    /// Compute a minimal basis P of the solutions of P·F ≡ 0 modulo x^order
    #[command(after_help = "Example: zpx approximant f.txt --order 8 --shift=0,-2 --popov")]
    Approximant {
        /// The matrix F
        f: PathBuf,
        #[command(flatten)]
        problem: Approximation,
        /// The algorithm
        #[arg(long, value_name = "NAME", default_value_t, value_parser = named(ApproximantAlgorithm::ALL))]
        algorithm: ApproximantAlgorithm,
    },
    /// Compute a minimal basis N of the solutions of N·F = 0
    #[command(after_help = "Example: zpx kernel f.txt --popov")]
    Kernel {
        /// The matrix F
        f: PathBuf,
        #[command(flatten)]
        basis: Basis,
    },
    /// Compute a minimal basis of the rows p with p·F in the row space of M
    #[command(after_help = "Example: zpx relations f.txt m.txt --popov")]
    Relations {
        /// The matrix F
        f: PathBuf,
        /// The nonsingular matrix M
        m: PathBuf,
        #[command(flatten)]
        basis: Basis,
    },
    /// Compute a minimal basis of the rows p for which p·F vanishes at given points
    #[command(after_help = "Example: zpx interpolant f.txt --points 1,2,2,5")]
    Interpolant {
        /// The matrix F
        f: PathBuf,
        /// The points: one list for all columns of F, or this option once per column. Over an
        /// extension field, each is an integer as in JSON, or a polynomial in a; over Q, it may be a fraction
        #[arg(long, value_name = "A,...", required = true, value_parser = list::<String>, allow_hyphen_values = true)]
        points: Vec<List<String>>,
        #[command(flatten)]
        basis: Basis,
    },
    /// Compute the minimal generator of the sequence of a matrix's coefficients
    #[command(
        after_help = "Example: echo '[[x + x^2 + 2x^3 + 3x^4]]' | zpx generator - --terms 5 --popov --modulus 97"
    )]
    Generator {
        /// The sequence, as the matrix S0 + S1·x + ...; one of numbers is written [[[s0, s1, ...]]]
        sequence: PathBuf,
        /// The number of known terms [default with --cado: all]
        #[arg(long, value_name = "N", required_unless_present = "cado")]
        terms: Option<usize>,
        /// The sequence is a file of CADO-NFS, whose terms are bit matrices of this shape, such as 64x64
        #[arg(long, value_name = "MxN", value_parser = shape, conflicts_with = "from")]
        cado: Option<(usize, usize)>,
        #[command(flatten)]
        basis: Basis,
    },
}

#[derive(Args, Clone)]
pub struct Basis {
    #[command(flatten)]
    pub shifted: Shifted,
    /// The Popov form, instead of an ordered weak Popov form
    #[arg(long)]
    popov: bool,
}

impl Basis {
    pub fn form(&self) -> BasisForm {
        if self.popov { BasisForm::Popov } else { BasisForm::WeakPopov }
    }

    pub fn options(&self) -> BasisOptions {
        self.shifted.apply(
            BasisOptions::new().side(self.shifted.columns.side()).form(self.form()),
            BasisOptions::shift,
        )
    }
}

#[derive(Args, Clone)]
pub struct Approximation {
    /// One order, or one per column of F
    #[arg(long, value_name = "N,...", value_parser = list::<usize>, allow_hyphen_values = true)]
    order: List<usize>,
    #[command(flatten)]
    basis: Basis,
}

impl Approximation {
    pub fn order(&self) -> Order {
        match &self.order.0[..] {
            &[order] => order.into(),
            orders => orders.into(),
        }
    }

    pub fn options(&self) -> ApproximantOptions {
        let shifted = &self.basis.shifted;
        shifted.apply(
            ApproximantOptions::new().side(shifted.columns.side()).form(self.basis.form()),
            ApproximantOptions::shift,
        )
    }
}

/// One list for each column of an F of this shape, or for each row.
pub fn point_lists<T: Clone>(
    points: &[List<String>],
    (rows, cols): (usize, usize),
    side: Side,
    point: impl Fn(&str) -> Result<T>,
) -> Result<Vec<Vec<T>>> {
    let list = |list: &List<String>| list.0.iter().map(|text| point(text)).collect();
    let lists = points.iter().map(list).collect::<Result<Vec<Vec<T>>>>()?;
    Ok(match &lists[..] {
        [shared] => vec![shared.clone(); if side == Side::Rows { cols } else { rows }],
        _ => lists,
    })
}

/// A constant row or column is valid, but is more likely the sequence itself.
fn warn_of_one_term(sequence: &PolyMatrix, terms: usize) {
    let (rows, cols) = sequence.shape();
    if sequence.degree() == Some(0) && rows.min(cols) == 1 && rows.max(cols) > 1 && terms > 1 {
        let advice = "a sequence of numbers is written [[[s0, s1, ...]]]";
        let note = format!("this sequence is one {rows}x{cols} term and then zeros; {advice}");
        let _ = writeln!(std::io::stderr(), "zpx: note: {note}");
    }
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        let context = &session.context;
        Ok(Answer::new(match self {
            Command::Approximant { f, problem, algorithm } => {
                let (f, options) = (session.read(&f)?, problem.options().algorithm(algorithm));
                let found = approximant_basis_with(&f, problem.order(), &options, context)?;
                session.verify(|_| {
                    valid(verify::approximant_basis_with(
                        &found,
                        &f,
                        problem.order(),
                        &options,
                        context,
                    )?)
                })?;
                found
            }
            Command::Kernel { f, basis } => {
                let f = session.read(&f)?;
                let found = kernel_basis_with(&f, &basis.options(), context)?;
                session.verify(|_| {
                    valid(verify::kernel_basis_with(&found, &f, &basis.options(), context)?)
                })?;
                found
            }
            Command::Relations { f, m, basis } => {
                let (f, m) = session.read_pair(&f, &m)?;
                let found = relation_basis_with(&f, &m, &basis.options(), context)?;
                session.verify(|check| {
                    check.relation_basis(&f, &m, &found, basis.form(), &basis.shifted.frame())
                })?;
                found
            }
            Command::Interpolant { f, points, basis } => {
                let (f, frame) = (session.read(&f)?, basis.shifted.frame());
                let lists =
                    point_lists(&points, f.shape(), frame.side, |text| point(text, f.field()))?;
                let found = interpolant_basis_with(&f, &lists, &basis.options(), context)?;
                session.verify(|check| {
                    check.interpolant_basis(&f, &lists, &found, basis.form(), &frame)
                })?;
                found
            }
            Command::Generator { sequence, terms, cado, basis } => {
                let (sequence, terms) = match cado {
                    Some(shape) => session.read_cado_sequence(&sequence, shape, terms)?,
                    None => {
                        let terms = terms.expect("it is required");
                        let sequence = session.read_sequence(&sequence)?;
                        warn_of_one_term(&sequence, terms);
                        (sequence, terms)
                    }
                };
                let found = minimal_generator_with(&sequence, terms, &basis.options(), context)?;
                session.verify(|check| {
                    check.generator(&sequence, terms, &found, basis.form(), &basis.shifted.frame())
                })?;
                found
            }
        }))
    }
}
