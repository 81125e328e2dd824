//! From residues modulo the small primes to coefficients modulo p, by the explicit Chinese remainder
//! theorem (Bernstein and Sorenson 2007).
//!
//! With M = ∏ qᵢ and yᵢ ≡ x·(M/qᵢ)⁻¹, the integer x is Σ yᵢ·M/qᵢ − r·M, where r is the integer nearest
//! Σ yᵢ/qᵢ. The weights M/qᵢ mod p are cut into limbs of 15 bits, so both sums take `dot_pairs16`.

use std::ops::Range;

use super::modulus::{Line, Modulus, SLOTS, halves};
use crate::field::Field;
use crate::prime::ntt::crt::product_without;
use crate::prime::vectors::delayed::Delay;
use crate::prime::vectors::packed::{Form, Multiplier, Packed};
use crate::prime::vectors::word::Word;
use crate::simd::{Backend, Lanes, dispatch_widest};
use crate::storage::view::MatRef;

/// The sum of fractions is off by less than 2⁻¹¹, so r is right if |x| is at most this share of M.
pub(super) const LARGEST_SHARE: f64 = 0.499;
/// Then Σ yᵢ/qᵢ lies within `ROUNDS`, and limbs below 2¹⁴ keep their sums below 2³¹.
pub(super) const MOST_PRIMES: usize = 14;
const ROUNDS: u64 = 8;

/// 2²⁷/q fits a lane for q > 2¹².
const FRACTION_BITS: u32 = 27;
const LIMB_BITS: u32 = 15;
const MOST_LIMBS: usize = 5;

/// About how many limbs the weights of a field take. The last may have 16 bits.
pub(super) fn limbs_for(field: &Field) -> usize {
    field.modulus().ilog2().div_ceil(LIMB_BITS) as usize
}

/// Two primes, and the halves of their weights.
struct Term {
    rows: [usize; 2],
    moduli: [Modulus; 2],
    reciprocals: u32,
    limbs: [u32; MOST_LIMBS],
}

pub(super) struct Recovery {
    field: Field,
    terms: Vec<Term>,
    limbs: usize,
    /// The limbs of −M, and of `ROUNDS`·M, which makes up for the bias of r.
    minus_product: [u32; MOST_LIMBS],
    start: [u32; MOST_LIMBS],
    delay: Delay,
}

/// `count` signed limbs, of which the last takes all that is left.
fn cut(number: i64, count: usize) -> [i64; MOST_LIMBS] {
    let (mut limbs, mut rest) = ([0; MOST_LIMBS], i128::from(number));
    for limb in &mut limbs[..count - 1] {
        let high = (rest + (1 << (LIMB_BITS - 1))) >> LIMB_BITS;
        (*limb, rest) = ((rest - (high << LIMB_BITS)) as i64, high);
    }
    limbs[count - 1] = rest as i64;
    limbs
}

impl Recovery {
    pub fn new(field: Field, primes: &[Field]) -> Recovery {
        let product = product_without(primes, 0, &field);
        let mut weights: Vec<u64> =
            primes.iter().map(|prime| product_without(primes, prime.modulus(), &field)).collect();
        weights.extend([field.neg(product), field.mul(ROUNDS, product)]);
        // With several limbs, the last reduction divides by 2³².
        let cut = |weight: u64, count: usize| {
            cut(field.centered(field.mul(weight, if count == 1 { 1 } else { 1 << 32 })), count)
        };
        let factors = primes.iter().map(|prime| prime.modulus().div_ceil(2)).sum::<u64>();
        let largest = (((1 << 31) - (1 << 17)) / (factors + 2 * ROUNDS + 1)).min(i16::MAX as u64);
        let fits = |&count: &usize| {
            weights.iter().all(|&weight| cut(weight, count)[count - 1].unsigned_abs() <= largest)
        };
        let limbs = (limbs_for(&field)..MOST_LIMBS).find(fits).unwrap_or(MOST_LIMBS);
        let term = |first: usize| {
            let rows = [first, (first + 1).min(primes.len() - 1)];
            let paired =
                |low: i64, high: i64| halves(low, if rows[0] < rows[1] { high } else { 0 });
            let [low, high] = rows.map(|row| cut(weights[row], limbs));
            // With one prime, which may be tiny, r is 0.
            let [left, right] = rows.map(|row| {
                let q = primes[row].modulus() as i64;
                if primes.len() == 1 { 0 } else { ((1 << FRACTION_BITS) + q / 2) / q }
            });
            Term {
                rows,
                moduli: rows.map(|row| Modulus::new(&primes[row])),
                reciprocals: paired(left, right),
                limbs: std::array::from_fn(|limb| paired(low[limb], high[limb])),
            }
        };
        Recovery {
            field,
            terms: (0..primes.len()).step_by(2).map(term).collect(),
            limbs,
            minus_product: cut(weights[primes.len()], limbs).map(|limb| halves(limb, 0)),
            start: cut(weights[primes.len() + 1], limbs).map(|limb| limb as u32),
            delay: Delay::new(if field.is_narrow() { field } else { primes[0] }),
        }
    }

    /// Row i of `residues` has −R·yᵢ, loose. `out` gets the coefficients of some of its columns, in the order
    /// of the tile.
    pub fn combine<W: Word>(
        &self,
        backend: Backend,
        residues: MatRef<'_, Line>,
        cols: Range<usize>,
        out: &mut [W],
    ) {
        let residues = residues.col_range(cols);
        match self.limbs {
            1 if const { W::BITS == 32 } => self.by_limbs::<W, 1>(backend, residues, out),
            2 if const { W::BITS == 32 } => self.by_limbs::<W, 2>(backend, residues, out),
            4 if const { W::BITS == 64 } => self.by_limbs::<W, 4>(backend, residues, out),
            5 if const { W::BITS == 64 } => self.by_limbs::<W, 5>(backend, residues, out),
            _ => self.by_limbs::<W, 3>(backend, residues, out),
        }
    }

    fn by_limbs<W: Word, const L: usize>(
        &self,
        backend: Backend,
        residues: MatRef<'_, Line>,
        out: &mut [W],
    ) {
        let mut rows = [[&[][..]; 2]; MOST_PRIMES / 2];
        for (rows, term) in rows.iter_mut().zip(&self.terms) {
            *rows = term.rows.map(|row| residues.row(row).as_flattened());
        }
        let (p, one) = (self.field.modulus(), Multiplier::<W>::new(&self.field, 1));
        let (delay, multiple) = (self.delay, ((1 << 31) / p * p) as u32);
        dispatch_widest!(backend, |s| {
            let form = if L == 1 { Form::Shoup } else { Form::Montgomery };
            let f = Packed::<_, W>::in_form(s, &self.field, form);
            let (lanes, apart) = (s.lanes::<i16>(), SLOTS / 2);
            for (index, out) in out[..SLOTS * residues.cols()].chunks_exact_mut(lanes).enumerate() {
                let sums = self.sums::<_, L>(s, &rows, index * lanes);
                for v in 0..2 {
                    let out = &mut out[8 * v..];
                    if L == 1 {
                        s.store_apart(
                            out,
                            apart,
                            f.mul(s.add32(sums[v][0], s.splat32(multiple)), one.splat(s)),
                        );
                        continue;
                    }
                    let mut odd = sums[v];
                    for limb in &mut odd {
                        *limb = s.odd(*limb);
                    }
                    if W::BITS == 32 {
                        let sums = [weighted(s, &sums[v], 0), weighted(s, &odd, 0)];
                        s.store_apart(out, apart, delay.montgomery(f, sums));
                    } else {
                        s.store_apart(out, apart, wide_residues(f, p, &sums[v]));
                        s.store_apart(&mut out[4..], apart, wide_residues(f, p, &odd));
                    }
                }
            }
        })
    }

    /// The limbs of two vectors of coefficients.
    #[inline(always)]
    fn sums<S: Lanes, const L: usize>(
        &self,
        s: S,
        rows: &[[&[i16]; 2]],
        start: usize,
    ) -> [[S::Vector; L]; 2] {
        let mut sums = [[s.zero(); L]; 2];
        for limb in 0..L {
            (sums[0][limb], sums[1][limb]) =
                (s.splat32(self.start[limb]), s.splat32(self.start[limb]));
        }
        let mut fractions = [s.splat32((2 * ROUNDS as u32 + 1) << (FRACTION_BITS - 1)); 2];
        for (term, [low, high]) in self.terms.iter().zip(rows) {
            let y = s.zip16(
                term.moduli[0].splat(s).centre(s.load(&low[start..])),
                term.moduli[1].splat(s).centre(s.load(&high[start..])),
            );
            for v in 0..2 {
                fractions[v] = add_pairs(s, fractions[v], y[v], term.reciprocals);
                for limb in 0..L {
                    sums[v][limb] = add_pairs(s, sums[v][limb], y[v], term.limbs[limb]);
                }
            }
        }
        for v in 0..2 {
            let rounds = s.shr32(fractions[v], FRACTION_BITS);
            for limb in 0..L {
                sums[v][limb] = add_pairs(s, sums[v][limb], rounds, self.minus_product[limb]);
            }
        }
        sums
    }
}

#[inline(always)]
fn add_pairs<S: Lanes>(s: S, sum: S::Vector, pairs: S::Vector, weights: u32) -> S::Vector {
    s.add_dot_pairs16(sum, pairs, s.splat32(weights))
}

/// Σ limbs[i]·2^(15i + `shift`) in the even lanes, for exponents up to 30.
#[inline(always)]
fn weighted<S: Lanes>(s: S, limbs: &[S::Vector], shift: u32) -> S::Vector {
    let mut sum = s.zero();
    for (i, &limb) in limbs.iter().enumerate() {
        let weight = s.splat32(1 << (LIMB_BITS * i as u32 + shift));
        sum = s.add64(sum, s.mul_even_signed(limb, weight));
    }
    sum
}

/// The number with these limbs, in the even lanes, over 2³².
///
/// It is low + high·2³² with |low| < 2⁶², and below 2¹⁷·p in magnitude. So a bias of 2¹⁸·p makes it positive
/// and leaves it below p·2³², as Montgomery's reduction needs.
#[inline(always)]
fn wide_residues<S: Lanes, W: Word>(f: Packed<S, W>, p: u64, limbs: &[S::Vector]) -> S::Vector {
    let (s, (low, high)) = (f.s, limbs.split_at(limbs.len().min(3)));
    let low = s.add64(weighted(s, low, 0), s.splat64(1 << 62 | u64::from((p << 18) as u32)));
    let high =
        s.add64(weighted(s, high, 3 * LIMB_BITS - 32), s.splat64((p >> 14).wrapping_sub(1 << 30)));
    let factor = s.mul_even(low, f.inverse);
    let multiple = s.add64(s.mul_even(factor, s.odd(f.p)), s.shr64(s.mul_even(factor, f.p), 32));
    f.sub(s.add64(high, s.shr64(low, 32)), multiple)
}
