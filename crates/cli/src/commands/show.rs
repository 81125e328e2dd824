//! A description of a matrix that fits a screen, whatever its size.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use zp_algos::{PolyMatrix, Side};
use zp_certify::{Form, Frame};
use zp_formats::internal::DegreeBlocks;
use zp_formats::{Answer, Value, picture, rational_picture};
use zp_rational::internal::degree_pattern;

use super::forms::Convention;
use crate::output;
use crate::session::Session;

/// A larger matrix is shown in blocks, and a longer list by its ends.
const MOST_SHOWN: usize = 16;

#[derive(Args, Clone)]
pub struct Show {
    /// The matrix
    a: PathBuf,
    #[command(flatten)]
    convention: Convention,
    /// Also write a picture of the degrees, with the pivots marked, to this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Show {
    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        let (a, frame) = (session.read(&self.a)?, self.convention.frame());
        let field = match a.field() {
            field if field.degree() > 1 => format!("over {field:?}"),
            field => format!("modulo {}", field.modulus()),
        };
        let answer = describe(&a, &field, Form::Reduced.holds(&a, &frame)?, &frame)?;
        self.draw(|| picture(&a, frame.side, frame.shift.as_deref())).map(|()| answer)
    }

    pub fn run_over_rationals(self, session: &Session<'_>) -> Result<Answer> {
        let (a, frame) = (session.read_rational(&self.a)?, self.convention.frame());
        let is_reduced = zp_rational::is_reduced_with(&a, &frame.options(), &session.context)?;
        let answer = describe(&degree_pattern(&a)?, "over QQ", is_reduced, &frame)?;
        self.draw(|| rational_picture(&a, frame.side, frame.shift.as_deref())).map(|()| answer)
    }

    fn draw(&self, svg: impl FnOnce() -> zp_algos::Result<String>) -> Result<()> {
        let Some(path) = &self.svg else { return Ok(()) };
        let svg = svg()?;
        output::write(Some(path), |out| out.write_all(svg.as_bytes()))
    }
}

/// Of A, only the degrees count, and which entries are monic.
fn describe(a: &PolyMatrix, field: &str, is_reduced: bool, frame: &Frame) -> Result<Answer> {
    let mut forms = Vec::from_iter(is_reduced.then_some("reduced"));
    for (form, name) in [
        (Form::WeakPopov, "weak Popov"),
        (Form::Popov, "Popov"),
        (Form::Hermite, "Hermite"),
        (Form::LowerHermite, "lower Hermite"),
    ] {
        forms.extend(form.holds(a, frame)?.then_some(name));
    }
    let degrees = |side| {
        let degrees = a.degrees(side, frame.shift.as_deref().filter(|_| side == frame.side))?;
        anyhow::Ok(Value::Text(runs(&degrees)))
    };
    let degree = a.degree().map_or("zero".to_owned(), |degree| format!("degree {degree}"));
    Ok(Answer::new(Value::Text(format!("{} x {} matrix {field}, {degree}", a.rows(), a.cols())))
        .with("coefficients", Value::Integer(a.entries().map(|entry| entry.len()).sum()))
        .with("forms", Value::Text(if forms.is_empty() { "none".into() } else { forms.join(", ") }))
        .with("row_degrees", degrees(Side::Rows)?)
        .with("column_degrees", degrees(Side::Columns)?)
        .with("degree_pattern", Value::Text(pattern(a))))
}

/// A dot stands for zero.
fn label(degree: Option<impl ToString>) -> String {
    degree.map_or(".".to_owned(), |degree| degree.to_string())
}

fn runs(degrees: &[Option<i128>]) -> String {
    let run = |run: &[Option<i128>]| match run.len() {
        count @ 4.. => vec![format!("{} ({count} times)", label(run[0]))],
        count => vec![label(run[0]); count],
    };
    let mut parts: Vec<String> = degrees.chunk_by(|a, b| a == b).flat_map(run).collect();
    if parts.len() > MOST_SHOWN {
        parts.splice(MOST_SHOWN / 2..parts.len() - MOST_SHOWN / 2, ["...".to_owned()]);
    }
    parts.join(", ")
}

fn pattern(a: &PolyMatrix) -> String {
    let DegreeBlocks { block: [height, width], degrees } = DegreeBlocks::new(a, MOST_SHOWN);
    let digits = label(a.degree()).len();
    let line = |row: &Vec<Option<usize>>| {
        row.iter().map(|&degree| format!(" {:>digits$}", label(degree))).collect::<String>()
    };
    let title = if (height, width) == (1, 1) {
        "each entry".to_owned()
    } else {
        format!("the largest in each block of {height} x {width}")
    };
    [title].into_iter().chain(degrees.iter().map(line)).collect::<Vec<_>>().join("\n ")
}
