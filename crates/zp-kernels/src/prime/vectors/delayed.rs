//! Sums of products that are reduced once, at the end.

use super::packed::{Multiplier, Packed};
use super::word::Word;
use crate::field::Field;
use crate::simd::Lanes;
use crate::storage::view::ranges;

/// Signed 64-bit sums of products of centred residues, for p < 2³².
///
/// With h = ⌊p/2⌋ a product is at most h² in magnitude. A *fold* replaces the high half of a sum
/// by its product with c = 2³² mod p (centred), which leaves at most 2³¹·|c| + 2³². Then `chunk`
/// more products fit below 2⁶³; that is at least one for every p.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Delay {
    pub field: Field,
    /// Products that may be added between two folds.
    pub chunk: usize,
    /// Products whose sum stays below p·2³¹, and so needs no fold before its reduction.
    pub unfolded: usize,
    radix: i32,
}

impl Delay {
    pub fn new(field: Field) -> Delay {
        let p = field.modulus();
        let radix = field.centered(field.power_of_two(32));
        let (square, folded) = ((p / 2).pow(2), (radix.unsigned_abs() << 31) + (1 << 32));
        let count = |room: u64| (room / square).min(1 << 30) as usize;
        let chunk = count(i64::MAX as u64 - folded);
        Delay { field, chunk, unfolded: count((p << 31) - 1).min(chunk), radix: radix as i32 }
    }

    #[inline(always)]
    pub fn fold<S: Lanes>(&self, s: S, sum: S::Vector) -> S::Vector {
        let high = s.mul_even_signed(s.odd(sum), s.splat32(self.radix as u32));
        s.add64(high, s.and(sum, s.splat64(u32::MAX.into())))
    }

    /// The low and high halves of the sums of the even and the odd lanes, made nonnegative.
    #[inline(always)]
    fn halves<S: Lanes>(&self, s: S, [even, odd]: [S::Vector; 2]) -> (S::Vector, S::Vector) {
        let bias = s.splat64(self.field.modulus() << 31);
        let (even, odd) = (s.add64(even, bias), s.add64(odd, bias));
        (s.low_halves(even, odd), s.high_halves(even, odd))
    }

    /// The sums times 2⁻³², for odd p and sums below p·2³¹ in magnitude, as after a fold.
    #[inline(always)]
    pub fn montgomery<S: Lanes, W: Word>(
        &self,
        f: Packed<S, W>,
        sums: [S::Vector; 2],
    ) -> S::Vector {
        let s = f.s;
        let (low, high) = self.halves(s, sums);
        let factor = s.mul_low32(low, s.splat32(self.field.word_inverse as u32));
        f.sub(high, s.mul_high32(factor, f.p))
    }

    /// What [`Delay::reduce`] multiplies the two halves by.
    pub fn half_weights(&self) -> [Multiplier<u32>; 2] {
        [1, self.field.power_of_two(32)].map(|weight| Multiplier::new(&self.field, weight))
    }

    /// The residues of folded sums, for any p.
    #[inline(always)]
    pub fn reduce<S: Lanes>(
        &self,
        f: Packed<S, u32>,
        sums: [S::Vector; 2],
        weights: [Multiplier<u32>; 2],
    ) -> S::Vector {
        let (low, high) = self.halves(f.s, sums);
        f.add(f.mul(low, weights[0].splat(f.s)), f.mul(high, weights[1].splat(f.s)))
    }
}

/// Dot products of residues for any p, summed in 192 bits.
#[derive(Clone, Copy)]
pub(crate) struct WideDot {
    field: Field,
    /// 2⁶⁴ mod p.
    radix: u64,
    /// Products whose sum fits 128 bits.
    chunk: usize,
}

impl WideDot {
    pub fn new(field: Field) -> WideDot {
        let spare_bits = 2 * field.modulus().leading_zeros();
        WideDot { field, radix: field.power_of_two(64), chunk: 1 << spare_bits.min(30) }
    }

    #[inline(always)]
    pub fn of(&self, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for terms in ranges(a.len(), self.chunk) {
            let (a, b) = (&a[terms.clone()], &b[terms]);
            let part =
                a.iter().zip(b).fold(0, |part, (&a, &b)| part + u128::from(a) * u128::from(b));
            let (next, carry) = sum.overflowing_add(part);
            (sum, carries) = (next, carries + u64::from(carry));
        }
        // A word times the radix, plus a word, is below p·2⁶⁴.
        let reduce = |high: u64, low: u64| {
            self.field.div_rem(u128::from(high) * u128::from(self.radix) + u128::from(low)).1
        };
        let high = (sum >> 64) as u64;
        reduce(if carries == 0 { high } else { reduce(carries, high) }, sum as u64)
    }
}

/// Σ a\[i\]·b\[len − 1 − i\] for two runs of residues of one length, through a linear `reduce` of sums below p·2⁶⁴.
#[inline(always)]
pub(crate) fn convolved<W: Word>(
    a: &[W],
    b: &[W],
    field: &Field,
    reduce: impl Fn(u128) -> u64,
) -> u64 {
    let sum = |a: &[W], b: &[W]| {
        let terms = a.iter().zip(b.iter().rev());
        reduce(terms.map(|(x, y)| u128::from(x.get()) * u128::from(y.get())).sum())
    };
    let chunk = 1 << field.modulus().leading_zeros().min(30);
    if a.len() <= chunk {
        return sum(a, b);
    }
    a.chunks(chunk)
        .zip(b.rchunks(chunk))
        .fold(0, |total, (a, b)| field.add_residues(total, sum(a, b)))
}

/// Reduces any word modulo a narrow prime by two products.
#[derive(Clone, Copy)]
pub(crate) struct Reciprocal {
    p: u64,
    value: u64,
}

impl Reciprocal {
    #[inline(always)]
    pub fn new(field: &Field) -> Reciprocal {
        Reciprocal { p: field.modulus(), value: u64::MAX / field.modulus() }
    }

    /// To [0, 2p).
    #[inline(always)]
    pub fn lazy(self, a: u64) -> u64 {
        a - ((u128::from(a) * u128::from(self.value)) >> 64) as u64 * self.p
    }

    /// From [0, 2p).
    #[inline(always)]
    pub fn residue(self, a: u64) -> u64 {
        a.min(a.wrapping_sub(self.p))
    }
}
