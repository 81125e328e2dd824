//! Signed residues in 16-bit lanes, modulo an odd prime q < 2¹⁴, by Montgomery's method with R = 2¹⁶
//! (Seiler 2018).
//!
//! A value is *loose* up to 1.75·q in magnitude, *tight* up to q, and *centred* up to (q + 1)/2.

use crate::field::Field;
use crate::simd::Lanes;

/// One coefficient, or one value, of 32 entries: a cache line.
pub(super) type Line = [i16; SLOTS];
pub(super) const SLOTS: usize = 32;

pub(super) type Pair<S> = [<S as Lanes>::Vector; 2];

pub(super) const R: u64 = 1 << 16;

/// Two signed numbers as the halves of a word, for `dot_pairs16`.
pub(super) fn halves(low: i64, high: i64) -> u32 {
    u32::from(low as u16) | (high as u32) << 16
}

/// A constant w as w·R, centred, and as w·R·q⁻¹ modulo R. Each fills both halves of a word, since only
/// words are broadcast for free.
#[derive(Clone, Copy, Default)]
pub(super) struct Twiddle([u32; 2]);

impl Twiddle {
    /// From the residue of w·R.
    #[inline]
    pub fn of_scaled(prime: &Field, scaled: u64) -> Twiddle {
        let value = prime.centered(scaled);
        let helper = value.wrapping_mul(prime.word_inverse as i64);
        Twiddle([halves(value, value), halves(helper, helper)])
    }

    #[inline(always)]
    pub fn splat<S: Lanes>(&self, s: S) -> Pair<S> {
        [s.splat32(self.0[0]), s.splat32(self.0[1])]
    }
}

/// The constants of a prime, ready to be broadcast.
#[derive(Clone, Copy)]
pub(super) struct Modulus {
    q: u32,
    /// q⁻¹ modulo R.
    inverse: u32,
    /// The multiple of q that is nearest 2¹⁵, over q.
    bias: u32,
}

impl Modulus {
    pub fn new(prime: &Field) -> Modulus {
        let q = prime.modulus() as u32;
        let twice = |number: u32| halves(number.into(), number.into());
        Modulus {
            q: twice(q),
            inverse: twice(prime.word_inverse as u32),
            bias: twice(((1 << 15) + q / 2) / q),
        }
    }

    #[inline(always)]
    pub fn splat<S: Lanes>(self, s: S) -> HalfWords<S> {
        let (q, inverse, bias) = (s.splat32(self.q), s.splat32(self.inverse), s.splat32(self.bias));
        HalfWords { s, q, inverse, bias }
    }
}

#[derive(Clone, Copy)]
pub(super) struct HalfWords<S: Lanes> {
    pub s: S,
    q: S::Vector,
    inverse: S::Vector,
    bias: S::Vector,
}

impl<S: Lanes> HalfWords<S> {
    /// x·w, of magnitude at most 0.75·q, for any x.
    #[inline(always)]
    pub fn mul(self, x: S::Vector, [value, helper]: Pair<S>) -> S::Vector {
        let s = self.s;
        s.sub16(s.mul_high16(x, value), s.mul_high16(s.mul_low16(x, helper), self.q))
    }

    /// Moves x towards zero by q, which makes it tight if it was within 2q.
    #[inline(always)]
    pub fn tighten(self, x: S::Vector) -> S::Vector {
        self.s.toward_zero16(x, self.q)
    }

    /// −x/R, centred, for |x| ≤ 2¹⁵ − q/2 or a loose x. The bias makes x an unsigned lane u. Then m·q is
    /// u plus a multiple of R, which its high half counts.
    #[inline(always)]
    pub fn centre(self, x: S::Vector) -> S::Vector {
        let s = self.s;
        s.mul_high16(s.add16(s.mul_low16(x, self.inverse), self.bias), self.q)
    }

    /// Sums of magnitude up to 1.2·q·R, over R and loose, in the order of `unzip16`.
    #[inline(always)]
    pub fn reduce_short(self, sums: Pair<S>) -> S::Vector {
        let [low, high] = self.s.unzip16(sums);
        self.reduce_halves(low, high)
    }

    /// The same for sums up to 2·q·R. Any sum gives a result that [`HalfWords::centre`] takes.
    #[inline(always)]
    pub fn reduce(self, sums: Pair<S>) -> S::Vector {
        let [low, high] = self.s.unzip16(sums);
        self.reduce_halves(low, self.tighten(high))
    }

    #[inline(always)]
    fn reduce_halves(self, low: S::Vector, high: S::Vector) -> S::Vector {
        let s = self.s;
        s.sub16(high, s.mul_high16(s.mul_low16(low, self.inverse), self.q))
    }
}
