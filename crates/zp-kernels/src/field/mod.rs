//! Finite fields, on single elements.

mod conway;
pub(crate) mod digits;
mod extension;
pub(crate) mod polynomial_bits;
pub(crate) mod primitive_root;
pub(crate) mod text;

use std::hash::{Hash, Hasher};
use std::hint::select_unpredictable;

use num_modular::Normalized2by1Divisor;
use rand::{Rng, RngExt};

use crate::error::{Error, Result};

/// A finite field of up to 2⁶⁴ elements: the integers modulo a prime p, or GF(pᵏ) = GF(p)\[a\]/(f).
///
/// The element Σ cᵢ·aⁱ is the number Σ cᵢ·pⁱ, so the elements are those below the order. Methods and
/// constructors accept any `u64`, and [`reduce`](Field::reduce) it. Polynomials and matrices store a
/// coefficient in one bit over GF(2), in one byte up to GF(2⁸), and else in four or eight.
///
/// ```
/// let field = zp_kernels::Field::new(97)?;
/// assert_eq!(field.mul(50, 2), 3);
/// assert_eq!(field.inverse(2)?, 49);
/// assert!(zp_kernels::Field::new(91).is_err());
///
/// let aes = zp_kernels::Field::extension(2, &[1, 1, 0, 1, 1, 0, 0, 0, 1])?;
/// assert_eq!(aes.mul(0x57, 0x83), 0xc1);
/// # Ok::<(), zp_kernels::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Field {
    p: u64,
    /// Divides by p shifted left until its top bit is set.
    divisor: Normalized2by1Divisor<u64>,
    /// p⁻¹ modulo 2⁶⁴, for odd p.
    pub(crate) word_inverse: u64,
    /// The order less one.
    last: u64,
    degree: u32,
    /// The element f − aᵏ, or 0 for a prime field.
    tail: u64,
    /// What divides an element of an extension: by p if that is odd, and else by f.
    reciprocal: u64,
}

impl Field {
    /// The field of `modulus` elements. Fails if `modulus` is not prime.
    pub fn new(modulus: u64) -> Result<Field> {
        if primal_check::miller_rabin(modulus) {
            Ok(Field::of_prime(modulus))
        } else {
            Err(Error::NotPrime(modulus))
        }
    }

    pub(crate) const fn of_prime(p: u64) -> Field {
        // Newton's iteration doubles the three correct bits of p⁻¹ ≡ p (mod 8).
        let (mut word_inverse, mut bits) = (p, 3);
        while bits < 64 {
            word_inverse =
                word_inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(word_inverse)));
            bits *= 2;
        }
        Field {
            p,
            divisor: Normalized2by1Divisor::<u64>::new(p << p.leading_zeros()),
            word_inverse,
            last: p - 1,
            degree: 1,
            tail: 0,
            reciprocal: 0,
        }
    }

    /// The characteristic p.
    #[inline]
    pub const fn modulus(&self) -> u64 {
        self.p
    }

    /// The number of elements.
    #[inline]
    pub const fn order(&self) -> u128 {
        self.last as u128 + 1
    }

    /// The degree k over the prime field.
    #[inline]
    pub const fn degree(&self) -> u32 {
        self.degree
    }

    /// GF(p).
    #[must_use]
    pub const fn prime_field(&self) -> Field {
        Field { last: self.p - 1, degree: 1, tail: 0, reciprocal: 0, ..*self }
    }

    #[inline(always)]
    pub(crate) const fn is_prime(&self) -> bool {
        self.degree == 1
    }

    /// `a` modulo p. In an extension, the digits of `a` in base p as a polynomial, modulo f; the image
    /// of an integer there is what the [`prime_field`](Field::prime_field) reduces it to.
    #[inline]
    pub fn reduce(&self, a: u64) -> u64 {
        match self.is_prime() {
            _ if a <= self.last => a,
            true => self.div_rem(a.into()).1,
            false => self.extension_reduce(a),
        }
    }

    /// `a + b`.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        let (a, b) = (self.reduce(a), self.reduce(b));
        if self.is_prime() { self.add_residues(a, b) } else { self.extension_sum(a, b, false) }
    }

    /// `a − b`.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (a, b) = (self.reduce(a), self.reduce(b));
        if self.is_prime() { self.sub_residues(a, b) } else { self.extension_sum(a, b, true) }
    }

    /// `−a`.
    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a·b`.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        if !self.is_prime() {
            return self.extension_mul(self.reduce(a), self.reduce(b));
        }
        let a = if a < self.p { a } else { self.div_rem(a.into()).1 };
        self.div_rem(u128::from(a) * u128::from(b)).1
    }

    /// `base` to the power `exponent`, with 0⁰ = 1.
    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(base, square) } else { square }
        })
    }

    /// `a⁻¹`. Fails if `a` reduces to zero.
    pub fn inverse(&self, a: u64) -> Result<u64> {
        let a = self.reduce(a);
        if a <= 1 {
            return if a == 1 { Ok(1) } else { Err(Error::DivisionByZero) };
        } else if !self.is_prime() {
            return self.extension_inverse(a).ok_or(Error::DivisionByZero);
        }
        // Elimination inverts every pivot, so this is the binary method, with no division (Kaliski
        // 1995). With u and v odd, p = u·s + v·r bounds the cofactors, a·s = ±v·2ᵏ and a·r = ∓u·2ᵏ.
        let mut k = a.trailing_zeros();
        let (mut u, mut v, mut r, mut s, mut is_negative) = (self.p, a >> k, 0u64, 1u64, false);
        while u != v {
            let (zeros, swaps) = (u.wrapping_sub(v).trailing_zeros(), u < v);
            (u, v) = (u.abs_diff(v) >> zeros, u.min(v));
            (r, s) = (r + s, select_unpredictable(swaps, r, s) << zeros);
            (k, is_negative) = (k + zeros, is_negative ^ swaps);
        }
        // Each round at least halves u·v, so k < 128.
        let halved = |a: u64, times: u32| self.montgomery(u128::from(a) << (64 - times));
        let inverse = halved(halved(s, k / 2), k - k / 2);
        Ok(if is_negative { self.p - inverse } else { inverse })
    }

    /// The inverses of all `values`, for one inversion and three products each.
    pub(crate) fn inverses(&self, values: &[u64]) -> Result<Vec<u64>> {
        // The constant factors of cheaper products cancel on the way back.
        let mul =
            |a: u64, b: u64| if self.p == 2 { self.mul(a, b) } else { self.mul_prepared(a, b) };
        let mut product = 1;
        let mut inverses = Vec::with_capacity(values.len());
        for &value in values {
            inverses.push(product);
            product = mul(product, value);
        }
        let mut rest = self.inverse(product)?;
        for (inverse, &value) in inverses.iter_mut().zip(values).rev() {
            *inverse = mul(*inverse, rest);
            rest = mul(rest, value);
        }
        Ok(inverses)
    }

    /// 1, `base`, `base`², …
    pub(crate) fn powers(self, base: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(1), move |&power| Some(self.mul(power, base)))
    }

    /// The sum of `count` ones.
    #[inline]
    pub(crate) fn of_integer(&self, count: usize) -> u64 {
        self.prime_field().reduce(count as u64)
    }

    /// `a` in the form that [`Field::mul_prepared`] takes first, in a field of more than two elements.
    #[inline]
    pub(crate) fn prepare(self, a: u64) -> u64 {
        if self.is_prime() { self.to_montgomery(a) } else { a }
    }

    /// A cheaper product. It is prepared too if `b` is.
    #[inline(always)]
    pub(crate) fn mul_prepared(&self, prepared: u64, b: u64) -> u64 {
        if self.is_prime() { self.montgomery_mul(prepared, b) } else { self.mul(prepared, b) }
    }

    pub(crate) fn random(&self, rng: &mut impl Rng) -> u64 {
        rng.random_range(0..=self.last)
    }

    #[inline(always)]
    pub(crate) fn add_residues(&self, a: u64, b: u64) -> u64 {
        self.sub_residues(a, self.p - b)
    }

    /// For `a` < p and `b` ≤ p.
    #[inline(always)]
    pub(crate) fn sub_residues(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    /// Quotient and remainder by p, for `a` < p·2⁶⁴.
    #[inline(always)]
    pub(crate) fn div_rem(&self, a: u128) -> (u64, u64) {
        let shift = self.p.leading_zeros() & 63;
        let (quotient, remainder) = self.divisor.div_rem_2by1(a << shift);
        (quotient, remainder >> shift)
    }

    /// `a`·2⁻⁶⁴ modulo an odd p, for `a` < p·2⁶⁴ (Montgomery 1985).
    #[inline(always)]
    pub(crate) fn montgomery(&self, a: u128) -> u64 {
        let multiple = u128::from((a as u64).wrapping_mul(self.word_inverse)) * u128::from(self.p);
        self.sub_residues((a >> 64) as u64, (multiple >> 64) as u64)
    }

    /// `a·b`·2⁻⁶⁴ modulo an odd p, for a residue `a`.
    #[inline(always)]
    pub(crate) fn montgomery_mul(&self, a: u64, b: u64) -> u64 {
        self.montgomery(u128::from(a) * u128::from(b))
    }

    /// `a`·2⁶⁴ modulo p, for a residue `a`: the factor that [`Field::montgomery_mul`] takes as `a`.
    #[inline]
    pub(crate) fn to_montgomery(self, a: u64) -> u64 {
        self.div_rem(u128::from(a) << 64).1
    }

    /// 2^`bits` modulo p, for `bits` ≤ 64.
    pub(crate) fn power_of_two(&self, bits: u32) -> u64 {
        self.div_rem(1 << bits).1
    }

    /// The representative of a residue that is nearest zero.
    pub(crate) fn centered(&self, a: u64) -> i64 {
        (if a > self.p / 2 { a.wrapping_sub(self.p) } else { a }) as i64
    }

    /// Whether elements fit 32 bits.
    #[inline]
    pub(crate) const fn is_narrow(&self) -> bool {
        self.last >> 32 == 0
    }

    pub(crate) fn check_same(&self, other: Field) -> Result<()> {
        if *self == other { Ok(()) } else { Err(self.mixed_with(other)) }
    }

    #[cold]
    pub(crate) fn mixed_with(&self, other: Field) -> Error {
        if self.is_prime() && other.is_prime() {
            Error::MixedModuli(self.p, other.p)
        } else {
            Error::MixedFields(format!("{self:?}").into(), format!("{other:?}").into())
        }
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Field) -> bool {
        (self.last, self.tail) == (other.last, other.tail)
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.last, self.tail).hash(state);
    }
}
