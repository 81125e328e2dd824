//! Polynomials over the field.

mod arithmetic;
mod division;
mod gcd;
pub(crate) mod geometric;
mod multipoint;
mod taylor_shift;

use std::fmt;
use std::ops::Range;

use crate::field::word::{Word, Words, trimmed_len, with_word};
use crate::poly_matrix::storage::{Entries, Operand, Span};
use crate::runtime::memory::Buffer;
use crate::{Field, PolyMatrix, Result};

/// A polynomial in x over a [`Field`].
///
/// Costs below count operations in the field; M(n) = O(n·log n) is that of a product of length n.
///
/// ```
/// use zp_kernels::{Field, Poly};
///
/// let f = Poly::new(Field::new(7)?, &[1, 1]);
/// assert_eq!(f.mul(&f)?.to_string(), "x^2 + 2*x + 1");
/// # Ok::<(), zp_kernels::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Poly {
    field: Field,
    /// The last is not zero.
    words: Words,
}

impl Poly {
    /// The polynomial with these coefficients modulo p, from the constant term up.
    pub fn new(field: Field, coefficients: &[u64]) -> Poly {
        Poly::from_residues(field, coefficients.iter().map(|&c| field.reduce(c)))
    }

    /// The polynomial 0.
    pub fn zero(field: Field) -> Poly {
        Poly::new(field, &[])
    }

    /// The polynomial 1.
    pub fn one(field: Field) -> Poly {
        Poly::new(field, &[1])
    }

    /// A polynomial with `len` uniformly random coefficients, the same for the same `seed`.
    pub fn random(field: Field, len: usize, seed: u64) -> Result<Poly> {
        PolyMatrix::random(field, 1, 1, len, seed)?.get(0, 0)
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// Whether this is the polynomial 0.
    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// The coefficient of x^`degree`.
    pub fn coefficient(&self, degree: usize) -> u64 {
        if degree < self.len() { self.words.get(degree) } else { 0 }
    }

    /// The coefficient of the highest power, or 0 for zero.
    pub fn leading_coefficient(&self) -> u64 {
        self.coefficient(self.len().saturating_sub(1))
    }

    /// The coefficients from the constant term up to the leading one.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone {
        (0..self.len()).map(|degree| self.words.get(degree))
    }

    /// The polynomial modulo x^`len`.
    #[must_use]
    pub fn truncate(&self, len: usize) -> Poly {
        self.slice(0..len)
    }

    /// The terms whose degrees lie in `degrees`, divided by x^`degrees.start`.
    #[must_use]
    pub fn slice(&self, degrees: Range<usize>) -> Poly {
        let kept = Span { start: 0, len: self.len() }.cut(degrees).range();
        with_word!(self.field, |W| Poly::from_words(self.field, W::of(&self.words)[kept].into()))
    }

    /// The product by x^`exponent`.
    pub fn mul_x_power(&self, exponent: usize) -> Result<Poly> {
        self.rewritten(self.len().saturating_add(exponent), |degree| degree + exponent)
    }

    /// The first `len` coefficients in reverse order: x^(`len` − 1)·f(1/x) if f has no more.
    pub fn reverse(&self, len: usize) -> Result<Poly> {
        self.rewritten(len, |degree| len - 1 - degree)
    }

    /// A polynomial of at most `len` terms, with each of the first `len` terms at a `new_degree`.
    fn rewritten(&self, len: usize, new_degree: impl Fn(usize) -> usize) -> Result<Poly> {
        with_word!(self.field, |W| {
            let mut words = Buffer::<W>::zeroed(if self.is_zero() { 0 } else { len })?;
            W::of(&self.words)
                .iter()
                .take(len)
                .enumerate()
                .for_each(|(degree, &word)| words[new_degree(degree)] = word);
            Ok(Poly::from_words(self.field, words))
        })
    }

    /// The number of coefficients.
    fn len(&self) -> usize {
        self.words.len()
    }

    fn from_residues(field: Field, residues: impl Iterator<Item = u64>) -> Poly {
        with_word!(field, |W| Poly::from_words(field, residues.map(W::new).collect()))
    }

    pub(crate) fn from_words<W: Word>(field: Field, mut words: Buffer<W>) -> Poly {
        words.truncate(trimmed_len(&words));
        Poly { field, words: W::wrap(words) }
    }

    /// The entry of a 1×1 matrix.
    fn from_entry<W: Word>(field: Field, Entries { mut words, spans, .. }: Entries<W>) -> Poly {
        if spans[0].start > 0 {
            words.copy_within(spans[0].range(), 0);
        }
        words.truncate(spans[0].len);
        Poly::from_words(field, words)
    }

    pub(crate) fn operand<W: Word>(&self) -> Operand<'_, W> {
        Operand {
            rows: 1,
            cols: 1,
            words: W::of(&self.words),
            spans: vec![Span { start: 0, len: self.len() }].into(),
        }
    }
}

/// The value at `point` of the polynomial with these coefficients.
pub(crate) fn horner<W: Word>(field: &Field, coefficients: &[W], point: u64) -> u64 {
    let point = field.reduce(point);
    coefficients.iter().rev().fold(0, |value, c| {
        field.div_rem(u128::from(value) * u128::from(point) + u128::from(c.get())).1
    })
}

/// Writes a polynomial from its highest term down, as `2*x^2 + x + 3`.
pub fn write_terms(
    f: &mut fmt::Formatter<'_>,
    coefficients: impl DoubleEndedIterator<Item = u64> + ExactSizeIterator,
) -> fmt::Result {
    if coefficients.len() == 0 {
        return f.write_str("0");
    }
    for (index, (degree, c)) in coefficients.enumerate().rev().filter(|&(_, c)| c != 0).enumerate()
    {
        f.write_str(if index == 0 { "" } else { " + " })?;
        match (c, degree) {
            (_, 0) => write!(f, "{c}"),
            (1, 1) => write!(f, "x"),
            (_, 1) => write!(f, "{c}*x"),
            (1, _) => write!(f, "x^{degree}"),
            _ => write!(f, "{c}*x^{degree}"),
        }?;
    }
    Ok(())
}

impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_terms(f, self.coefficients())
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {:?}", self.field)
    }
}
