//! Polynomials with rational coefficients.

use std::fmt;
use std::ops::{Add, Neg, Range, Sub};

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use zp_kernels::internal::control::Control;

use super::number::{Rational, residue};
use crate::integers::euclid::{gcd, lcm};
use crate::{Context, Field, Poly, Result};

/// A polynomial over Q: one with integer coefficients, over their least common denominator.
///
/// ```
/// use zp_rational::{QPoly, Rational};
///
/// let f = QPoly::new(&["-3/4".parse()?, Rational::from(0), "1/2".parse()?])?;
/// assert_eq!([f.to_string(), f.monic().to_string()], ["1/2*x^2 - 3/4", "x^2 - 3/2"]);
/// # Ok::<(), zp_rational::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct QPoly {
    /// The last is not zero.
    pub(crate) numerators: Vec<IBig>,
    /// It has no factor in common with all of them.
    pub(crate) denominator: UBig,
}

impl QPoly {
    /// The polynomial with these coefficients, from the constant term up. Fails if their common denominator
    /// makes it too large for the memory.
    pub fn new(coefficients: &[Rational]) -> Result<QPoly> {
        let denominator = common_denominator(coefficients);
        if !denominator.is_one() {
            let nonzero = coefficients.iter().filter(|c| !c.is_zero()).count();
            Context::shared()
                .check_room(nonzero.saturating_mul(size_of_val(denominator.as_words())))?;
        }
        let scaled = |c: &Rational| match c.is_zero() || c.denominator == denominator {
            true => c.numerator.clone(),
            false => &denominator / &c.denominator * &c.numerator,
        };
        let numerators = QPoly::integral(coefficients.iter().map(scaled).collect()).numerators;
        Ok(QPoly { numerators, denominator })
    }

    /// The polynomial with these coefficients, from the constant term up.
    pub fn from_integers(coefficients: impl IntoIterator<Item = i64>) -> QPoly {
        QPoly::integral(coefficients.into_iter().map(IBig::from).collect())
    }

    #[inline]
    pub(crate) fn integral(mut numerators: Vec<IBig>) -> QPoly {
        while numerators.pop_if(|last| last.is_zero()).is_some() {}
        QPoly { numerators, denominator: UBig::ONE }
    }

    /// The denominator is not zero.
    pub(crate) fn fraction(numerators: Vec<IBig>, denominator: UBig) -> QPoly {
        let (mut numerators, mut common) =
            (QPoly::integral(numerators).numerators, denominator.clone());
        // The leading one often is the denominator, which would tell nothing.
        for numerator in numerators.iter().filter(|numerator| !numerator.is_zero()) {
            if common.is_one() {
                return QPoly { numerators, denominator };
            }
            common = gcd(&numerator.unsigned_abs(), &common);
        }
        numerators.iter_mut().for_each(|numerator| *numerator /= common.as_ibig());
        QPoly { numerators, denominator: denominator / common }
    }

    /// Zero.
    pub const fn zero() -> QPoly {
        QPoly { numerators: Vec::new(), denominator: UBig::ONE }
    }

    /// One.
    pub fn one() -> QPoly {
        QPoly::from_integers([1])
    }

    /// The degree; `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.numerators.len().checked_sub(1)
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    /// Whether every coefficient is an integer.
    pub fn is_integral(&self) -> bool {
        self.denominator.is_one()
    }

    /// The coefficient of x^`degree`.
    pub fn coefficient(&self, degree: usize) -> Rational {
        Rational::new(
            self.numerators.get(degree).cloned().unwrap_or_default(),
            self.denominator.clone(),
        )
    }

    /// The coefficients from the constant term up, with no trailing zeros.
    pub fn coefficients(
        &self,
    ) -> impl DoubleEndedIterator<Item = Rational> + ExactSizeIterator + Clone {
        (0..self.numerators.len()).map(|degree| self.coefficient(degree))
    }

    /// The highest coefficient, which is 0 for zero.
    pub fn leading_coefficient(&self) -> Rational {
        self.coefficient(self.degree().unwrap_or(0))
    }

    /// The least positive integer that makes every coefficient an integer.
    pub fn denominator(&self) -> Rational {
        Rational::integer(self.denominator.clone())
    }

    /// The product by a number.
    #[must_use]
    pub fn scale(&self, factor: &Rational) -> QPoly {
        let common = gcd(&(&factor.numerator).unsigned_abs(), &self.denominator);
        let (multiplier, denominator) = (&factor.numerator / &common, &self.denominator / common);
        let mut scaled = QPoly::fraction(
            self.numerators.iter().map(|c| c * &multiplier).collect(),
            factor.denominator.clone(),
        );
        if !scaled.is_zero() {
            scaled.denominator *= denominator;
        }
        scaled
    }

    /// The derivative by x.
    #[must_use]
    pub fn derivative(&self) -> QPoly {
        let terms = self.numerators.iter().enumerate().skip(1).map(|(k, c)| c * k);
        QPoly::fraction(terms.collect(), self.denominator.clone())
    }

    /// The multiple whose leading coefficient is 1; zero stays.
    #[must_use]
    pub fn monic(&self) -> QPoly {
        self.numerators
            .last()
            .map_or_else(QPoly::zero, |leading| QPoly::over(self.numerators.clone(), leading))
    }

    /// As `fraction`, for a denominator of either sign.
    pub(crate) fn over(mut numerators: Vec<IBig>, denominator: &IBig) -> QPoly {
        numerators.iter_mut().for_each(|numerator| *numerator *= denominator.sign());
        QPoly::fraction(numerators, denominator.unsigned_abs())
    }

    /// The terms of these degrees, divided by the lowest such power of x.
    #[must_use]
    pub fn slice(&self, degrees: Range<usize>) -> QPoly {
        let kept = self.numerators.get(degrees.start..degrees.end.min(self.numerators.len()));
        QPoly::fraction(kept.unwrap_or_default().to_vec(), self.denominator.clone())
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &Rational) -> Rational {
        // For Σ cᵢ·aⁱ·bⁿ⁻ⁱ, half by half.
        fn homogeneous(terms: &[IBig], a: &IBig, b: &UBig) -> IBig {
            match terms.split_at(terms.len() / 2) {
                ([], only) => only.first().cloned().unwrap_or_default(),
                (low, high) => {
                    homogeneous(low, a, b) * b.pow(high.len())
                        + homogeneous(high, a, b) * a.pow(low.len())
                }
            }
        }
        let denominator = &self.denominator * point.denominator.pow(self.degree().unwrap_or(0));
        Rational::new(
            homogeneous(&self.numerators, &point.numerator, &point.denominator),
            denominator,
        )
    }

    /// Its image over a field. Fails if the characteristic divides the denominator.
    pub fn modulo(&self, field: Field) -> Result<Poly> {
        let residues =
            Vec::from_iter(self.numerators.iter().map(|numerator| residue(numerator, field)));
        Ok(Poly::new(field, &residues)
            .scale(field.inverse(residue(self.denominator.as_ibig(), field))?))
    }
}

fn common_denominator(coefficients: &[Rational]) -> UBig {
    match coefficients.split_at(coefficients.len() / 2) {
        ([], only) => only.first().map_or(UBig::ONE, |c| c.denominator.clone()),
        (low, high) => lcm(common_denominator(low), &common_denominator(high)),
    }
}

impl From<Rational> for QPoly {
    fn from(Rational { numerator, denominator }: Rational) -> QPoly {
        QPoly { denominator, ..QPoly::integral(vec![numerator]) }
    }
}

impl Add for &QPoly {
    type Output = QPoly;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "it takes a common denominator")]
    fn add(self, other: &QPoly) -> QPoly {
        let denominator = lcm(self.denominator.clone(), &other.denominator);
        let mut sums = vec![IBig::ZERO; self.numerators.len().max(other.numerators.len())];
        for term in [self, other] {
            let factor = &denominator / &term.denominator;
            sums.iter_mut().zip(&term.numerators).for_each(|(sum, c)| *sum += c * &factor);
        }
        QPoly::fraction(sums, denominator)
    }
}

impl Sub for &QPoly {
    type Output = QPoly;

    fn sub(self, other: &QPoly) -> QPoly {
        self + &-other
    }
}

impl Neg for &QPoly {
    type Output = QPoly;

    fn neg(self) -> QPoly {
        QPoly {
            numerators: self.numerators.iter().map(Neg::neg).collect(),
            denominator: self.denominator.clone(),
        }
    }
}

/// From the highest term down, as `x^2 - 3/4*x + 5`.
impl fmt::Display for QPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        for (degree, c) in self.coefficients().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let signs = if Some(degree) == self.degree() { ["", "-"] } else { [" + ", " - "] };
            f.write_str(signs[usize::from(c.is_negative())])?;
            let size = if c.is_negative() { -&c } else { c };
            if degree == 0 || size != Rational::from(1) {
                write!(f, "{size}{}", if degree > 0 { "*" } else { "" })?;
            }
            match degree {
                0 => {}
                1 => f.write_str("x")?,
                _ => write!(f, "x^{degree}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for QPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
