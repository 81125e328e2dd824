//! Products over the integers, computed modulo fixed NTT primes and brought back modulo p.

use std::sync::Arc;

use bytemuck::cast_slice;

use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, Packed, with_packed};
use crate::prime::vectors::word::Word;
use crate::runtime::memory::cache::{Table, cached};
use crate::simd::{Backend, Lanes, dispatch_widest};
use crate::storage::view::MatRef;

/// Primes that serve alone for tiny p, and whose matrix products take the 16-bit kernel.
pub(crate) static SMALL_PRIMES: [Field; 2] =
    [Field::of_prime(3 << 12 | 1), Field::of_prime(5 << 13 | 1)];

/// The largest primes below 2³⁰ that have 2²³-th roots of unity.
pub(crate) static NARROW_PRIMES: [Field; 6] = [
    Field::of_prime(119 << 23 | 1),
    Field::of_prime(107 << 23 | 1),
    Field::of_prime(105 << 23 | 1),
    Field::of_prime(90 << 23 | 1),
    Field::of_prime(77 << 23 | 1),
    Field::of_prime(71 << 23 | 1),
];

/// The largest primes below 2⁶⁰ that have 2⁴⁰-th roots of unity, for still longer transforms.
pub static WIDE_PRIMES: [Field; 3] = [
    Field::of_prime(1048570 << 40 | 1),
    Field::of_prime(1048516 << 40 | 1),
    Field::of_prime(1048510 << 40 | 1),
];

/// The fewest of `primes` that determine a sum of `terms` products of residues, if they can.
pub(crate) fn enough_primes(
    primes: &'static [Field],
    field: &Field,
    terms: f64,
) -> Option<&'static [Field]> {
    let largest = terms * ((field.modulus() - 1) as f64).powi(2);
    let mut range = 1.0;
    let last = primes.iter().enumerate().position(|(index, prime)| {
        range *= prime.modulus() as f64;
        // Several primes need the margin that `Crt` describes.
        largest < if index == 0 && prime.is_narrow() { range } else { 0.9 * range }
    })?;
    Some(&primes[..=last])
}

/// ∏ q in `ring`, over the primes other than `skipped`.
pub(crate) fn product_without(primes: &[Field], skipped: u64, ring: &Field) -> u64 {
    let others = primes.iter().map(Field::modulus).filter(|&q| q != skipped);
    others.fold(1, |product, q| ring.mul(product, q))
}

const FRACTION_BITS: u32 = 26;
const LEADING_BITS: u32 = 14;

/// The explicit Chinese remainder theorem (Bernstein and Sorenson 2007).
///
/// With M = ∏ qᵢ and yᵢ = x·(M/qᵢ)⁻¹ mod qᵢ, the integer x is Σ yᵢ·M/qᵢ − r·M, where r is the
/// integer part of Σ yᵢ/qᵢ. Each fraction is underestimated by less than 2⁻¹¹, and x < 0.9·M, so
/// adding 1/32 before rounding down gives r exactly.
pub(crate) struct Crt<W> {
    field: Field,
    primes: &'static [Field],
    terms: Vec<Term<W>>,
    minus_product: Weight<W>,
}

/// A residue c modulo p, ready for either way of summing.
#[derive(Clone, Copy)]
struct Weight<W> {
    value: u64,
    multiplier: Multiplier<W>,
    /// ⌊c·2³¹ / p⌋.
    ratio: u32,
}

impl<W: Word> Weight<W> {
    fn new(field: &Field, c: u64) -> Self {
        Weight {
            value: c,
            multiplier: Multiplier::new(field, c),
            ratio: field.div_rem(u128::from(c) << 31).0 as u32,
        }
    }
}

#[derive(Clone, Copy)]
struct Term<W> {
    modulus: u64,
    /// (M/q)⁻¹ mod q.
    scale: u64,
    /// M/q mod p.
    cofactor: Weight<W>,
    /// y/q ≈ (y >> shift)·reciprocal / 2^FRACTION_BITS.
    shift: u32,
    reciprocal: u32,
}

impl<W: Word> Table for Crt<W> {
    fn bytes(&self) -> usize {
        size_of_val(&self.terms[..])
    }
}

impl<W: Word> Crt<W> {
    pub fn cached(field: Field, primes: &'static [Field]) -> Result<Arc<Self>> {
        cached(&field, |crt: &Self| crt.primes == primes, || Crt::new(field, primes))
    }

    fn new(field: Field, primes: &'static [Field]) -> Result<Self> {
        let term = |prime: &Field| {
            let q = prime.modulus();
            let shift = q.ilog2() + 1 - LEADING_BITS;
            Ok(Term {
                modulus: q,
                scale: prime.inverse(product_without(primes, q, prime))?,
                cofactor: Weight::new(&field, product_without(primes, q, &field)),
                shift,
                reciprocal: ((1u128 << (shift + FRACTION_BITS)) / u128::from(q)) as u32,
            })
        };
        let minus_product = Weight::new(&field, field.neg(product_without(primes, 0, &field)));
        Ok(Crt {
            field,
            primes,
            terms: primes.iter().map(term).collect::<Result<_>>()?,
            minus_product,
        })
    }

    /// The factor that the residues modulo one prime must carry.
    pub fn scale(&self, prime: usize) -> u64 {
        self.terms[prime].scale
    }

    /// Row i of `residues` has the scaled residues of `out` modulo prime i, below twice that prime and
    /// followed by 15 words or more. `Q` is no wider than `W`.
    pub fn combine<Q: Word>(&self, backend: Backend, residues: MatRef<'_, Q>, out: &mut [W]) {
        dispatch_widest!(backend, |s| {
            let f = Packed::<_, W>::new(s, &self.field);
            if Q::BITS < W::BITS && self.field.modulus() >> 62 == 0 {
                self.combine_from(LateSum { f, parts: [s.zero(); 3] }, residues, out);
            } else {
                with_packed!(s, &self.field, W, |f| self.combine_from(
                    ExactSum { f, sum: s.zero() },
                    residues,
                    out
                ));
            }
        })
    }

    /// Two vectors at a time, which share the loads of the constants.
    #[inline(always)]
    fn combine_from<S: Lanes, Q: Word>(
        &self,
        zero: impl Sum<S, W>,
        residues: MatRef<'_, Q>,
        out: &mut [W],
    ) {
        let (s, lanes) = (zero.token(), zero.token().lanes::<W>());
        for (index, out) in out.chunks_mut(2 * lanes).enumerate() {
            let starts = [0, lanes * usize::from(out.len() > lanes)];
            // Fractions stay below 2³², so 32-bit operations serve either width.
            let (mut sums, mut fractions) =
                ([zero; 2], [W::splat(s, W::new(1 << (FRACTION_BITS - 5))); 2]);
            for (prime, term) in self.terms.iter().enumerate() {
                let residues = &residues.row(prime)[2 * index * lanes..];
                let q = W::splat(s, W::new(term.modulus));
                for v in 0..2 {
                    let y = &residues[starts[v]..][..lanes];
                    let y = if Q::BITS == W::BITS { s.load(y) } else { s.widen(cast_slice(y)) };
                    let y = Q::reduce_once(s, y, q);
                    sums[v] = sums[v].plus(y, term.cofactor);
                    fractions[v] = s.add32(
                        fractions[v],
                        s.mul_low32(W::shr(s, y, term.shift), s.splat32(term.reciprocal)),
                    );
                }
            }
            for v in 0..2 {
                if self.terms.len() > 1 {
                    sums[v] =
                        sums[v].plus(W::shr(s, fractions[v], FRACTION_BITS), self.minus_product);
                }
                s.store_clipped(&mut out[starts[v]..], sums[v].residue());
            }
        }
    }
}

/// A running Σ y·c modulo p.
trait Sum<S: Lanes, W>: Copy {
    fn token(self) -> S;
    fn plus(self, y: S::Vector, c: Weight<W>) -> Self;
    fn residue(self) -> S::Vector;
}

/// Reduces every term.
#[derive(Clone, Copy)]
struct ExactSum<S: Lanes, W> {
    f: Packed<S, W>,
    sum: S::Vector,
}

impl<S: Lanes, W: Word> Sum<S, W> for ExactSum<S, W> {
    #[inline(always)]
    fn token(self) -> S {
        self.f.s
    }

    #[inline(always)]
    fn plus(self, y: S::Vector, c: Weight<W>) -> Self {
        ExactSum { sum: self.f.add(self.sum, self.f.mul(y, c.multiplier.splat(self.f.s))), ..self }
    }

    #[inline(always)]
    fn residue(self) -> S::Vector {
        self.sum
    }
}

/// One Shoup reduction of the whole sum, in 64-bit lanes, for p < 2⁶² and Σ y < 6·2³⁰. The
/// estimated quotient is short by less than 1 + Σ y / 2³¹, so the remainder is below 4p.
#[derive(Clone, Copy)]
struct LateSum<S: Lanes, W> {
    f: Packed<S, W>,
    /// The sums of y times the low half of c, its high half, and its ratio.
    parts: [S::Vector; 3],
}

impl<S: Lanes, W: Word> Sum<S, W> for LateSum<S, W> {
    #[inline(always)]
    fn token(self) -> S {
        self.f.s
    }

    #[inline(always)]
    fn plus(mut self, y: S::Vector, c: Weight<W>) -> Self {
        let (s, value) = (self.f.s, c.value);
        for (part, factor) in
            self.parts.iter_mut().zip([value as u32, (value >> 32) as u32, c.ratio])
        {
            *part = s.add64(*part, s.mul_even(y, s.splat32(factor)));
        }
        self
    }

    #[inline(always)]
    fn residue(self) -> S::Vector {
        let (Packed { s, p, .. }, [low, high, quotient]) = (self.f, self.parts);
        let remainder =
            s.sub64(s.add64(low, s.shl64(high, 32)), s.mul_low64(s.shr64(quotient, 31), p));
        W::reduce_once(s, W::reduce_once(s, remainder, s.add64(p, p)), p)
    }
}
