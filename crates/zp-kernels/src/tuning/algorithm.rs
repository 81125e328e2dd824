//! The names by which a user forces a product algorithm.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, parse_name};

/// How polynomials and polynomial matrices are multiplied. Each choice works for any input.
///
/// Modulo 2 the choices work on words of 64 coefficients, and the last three all mean the additive FFT.
/// Over an extension, all but `Schoolbook` name the method over the prime field that the product moves to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProductAlgorithm {
    /// The cheapest of the others, by a cost model.
    #[default]
    Auto,
    /// Every product of two coefficients; quadratic in the length.
    Schoolbook,
    /// Three half-length products in place of four, down to the schoolbook method.
    Karatsuba,
    /// Evaluation and interpolation as products by Vandermonde matrices. It works modulo larger
    /// primes if the field has too few points, and halves long entries by Karatsuba first.
    Vandermonde,
    /// Number-theoretic transforms modulo p if it has the roots of unity. If not, as `NttCrt`, or by another
    /// transform modulo p where p − 1 or p + 1 is smooth and that is faster.
    Ntt,
    /// Number-theoretic transforms modulo fixed primes, then the Chinese remainder theorem.
    NttCrt,
}

impl ProductAlgorithm {
    /// Every choice.
    pub const ALL: &[ProductAlgorithm] = &[
        Self::Auto,
        Self::Schoolbook,
        Self::Karatsuba,
        Self::Vandermonde,
        Self::Ntt,
        Self::NttCrt,
    ];
}

impl fmt::Display for ProductAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Schoolbook => "schoolbook",
            Self::Karatsuba => "karatsuba",
            Self::Vandermonde => "vandermonde",
            Self::Ntt => "ntt",
            Self::NttCrt => "ntt-crt",
        })
    }
}

impl FromStr for ProductAlgorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        parse_name("product algorithm", name, Self::ALL)
    }
}
