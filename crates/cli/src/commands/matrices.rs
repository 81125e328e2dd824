//! Conversions that several commands need.

use anyhow::{Context as _, Result, anyhow};
use zp_algos::{Field, Matrix, PolyMatrix};
use zp_formats::{Answer, Value, read_element};
use zp_rational::Rational;

use crate::arguments::MissingOption;

pub const COFACTORS: [&str; 2] = ["cofactor_a", "cofactor_b"];
pub const BEZOUT: [&str; 2] = ["transform_a", "transform_b"];
pub const TRANSFORMS: [&str; 2] = ["left_transform", "right_transform"];
pub const FROBENIUS: [&str; 2] = ["form", "transform"];

/// An answer with two further matrices, if there are any.
pub fn with_pair(
    answer: Answer,
    names: [&'static str; 2],
    pair: Option<[impl Into<Value>; 2]>,
) -> Answer {
    names
        .into_iter()
        .zip(pair.into_iter().flatten())
        .fold(answer, |answer, (name, matrix)| answer.with(name, matrix))
}

pub fn constant(matrix: &Matrix) -> Result<PolyMatrix> {
    Ok(PolyMatrix::try_from(matrix)?)
}

/// A matrix of a system, transposed if the unknown is on the `left`.
pub fn on_the_right(a: &PolyMatrix, left: bool) -> PolyMatrix {
    if left { a.transpose() } else { a.clone() }
}

pub fn point(text: &str, field: Field) -> Result<u64> {
    if field.degree() > 1 {
        return read_element(text, field)
            .map_err(|error| anyhow!("the point '{text}': {}", error.cause));
    }
    let integer: i128 = text.parse().ok().context(MissingOption(
        "over a prime field, --points needs integers, and so does --point",
    ))?;
    Ok(integer.rem_euclid(field.modulus().into()) as u64)
}

pub fn rational_point(text: &str) -> Result<Rational> {
    text.parse().ok().context(MissingOption("over Q, a point is an integer or a fraction"))
}
