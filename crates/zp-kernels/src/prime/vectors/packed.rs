//! Modular arithmetic on a vector of residues.

use std::marker::PhantomData;

use super::word::Word;
use crate::field::Field;
use crate::simd::Lanes;

/// Evaluates `$body` with `$f` bound to the `Packed` field, once compiled for each form, so that its
/// loops do not ask for the form again.
macro_rules! with_packed {
    ($s:expr, $field:expr, $W:ty, |$f:ident| $body:expr) => {{
        use $crate::prime::vectors::packed::{Form, Packed};
        match Form::of::<$W>($field) {
            Form::Halves if const { <$W>::BITS == 64 } => {
                let $f = Packed::<_, $W>::in_form($s, $field, Form::Halves);
                $body
            }
            Form::Montgomery => {
                let $f = Packed::<_, $W>::in_form($s, $field, Form::Montgomery);
                $body
            }
            _ => {
                let $f = Packed::<_, $W>::in_form($s, $field, Form::Shoup);
                $body
            }
        }
    }};
}
pub(crate) use with_packed;

/// A constant c with the precomputation that makes products by it cheap, in the [`Form`] of its field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiplier<T> {
    pub value: T,
    pub helper: T,
}

/// How a constant multiplies, with B the width of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// For B = 64 and odd p < 2⁶⁰: (c·2³², c·2⁶³) modulo p, one for each half of the other factor. It
    /// takes seven 32-bit products, or five if p is 1 modulo 2³², where Shoup's form takes ten.
    Halves,
    /// For p < 2^(B−1): Shoup's pair (c, ⌊c·2^B / p⌋).
    Shoup,
    /// A larger p leaves no room for a result in [0, 2p): Montgomery's pair (m, m·p⁻¹ mod 2^B), with
    /// m = c·2^B mod p.
    Montgomery,
}

impl Form {
    #[inline(always)]
    pub fn of<W: Word>(field: &Field) -> Form {
        if W::BITS == 64 && field.modulus() >> 60 == 0 {
            Form::Halves
        } else if field.modulus() >> (W::BITS - 1) == 0 {
            Form::Shoup
        } else {
            Form::Montgomery
        }
    }
}

impl<W: Word> Multiplier<W> {
    /// For a residue `c` of a field that fits `W`.
    #[inline(always)]
    pub fn new(field: &Field, c: u64) -> Self {
        let shifted = |bits: u32| field.div_rem(u128::from(c) << bits);
        let (value, helper) = match Form::of::<W>(field) {
            Form::Halves => (shifted(32).1, shifted(63).1),
            Form::Shoup => (c, shifted(W::BITS).0),
            Form::Montgomery => {
                let value = shifted(W::BITS).1;
                (value, value.wrapping_mul(field.word_inverse))
            }
        };
        Multiplier { value: W::new(value), helper: W::new(helper) }
    }

    /// The powers of two in this field's form.
    pub fn shifts(field: &Field) -> [Self; 2] {
        let bits = if Form::of::<W>(field) == Form::Halves { [32, 63] } else { [W::BITS; 2] };
        bits.map(|bits| Multiplier::new(field, field.power_of_two(bits)))
    }

    #[inline(always)]
    pub fn splat<S: Lanes>(self, s: S) -> Multiplier<S::Vector> {
        Multiplier { value: W::splat(s, self.value), helper: W::splat(s, self.helper) }
    }
}

/// A field whose residues fit `W`, with its modulus in every lane. Operands and results are in
/// [0, p) unless a method says otherwise.
#[derive(Clone, Copy)]
pub(crate) struct Packed<S: Lanes, W> {
    pub s: S,
    pub p: S::Vector,
    /// p⁻¹ modulo 2^B.
    pub inverse: S::Vector,
    form: Form,
    /// Whether p is 1 modulo 2³², as wide primes with many roots of unity are.
    has_unit_low: bool,
    word: PhantomData<W>,
}

impl<S: Lanes, W: Word> Packed<S, W> {
    #[inline(always)]
    pub fn new(s: S, field: &Field) -> Self {
        Packed::in_form(s, field, Form::of::<W>(field))
    }

    /// For callers that know the field's form at compile time.
    #[inline(always)]
    pub fn in_form(s: S, field: &Field, form: Form) -> Self {
        let (p, inverse) =
            (W::splat(s, W::new(field.modulus())), W::splat(s, W::new(field.word_inverse)));
        Packed { s, p, inverse, form, has_unit_low: field.modulus() as u32 == 1, word: PhantomData }
    }

    #[inline(always)]
    pub fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        if self.form != Form::Montgomery {
            W::reduce_once(self.s, W::add(self.s, a, b), self.p)
        } else {
            self.sub_by_comparison(a, W::sub(self.s, self.p, b))
        }
    }

    #[inline(always)]
    pub fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        if self.form != Form::Montgomery {
            W::reduce_once(self.s, W::add(self.s, W::sub(self.s, a, b), self.p), self.p)
        } else {
            self.sub_by_comparison(a, b)
        }
    }

    #[inline(always)]
    fn sub_by_comparison(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let s = self.s;
        W::add(s, W::sub(s, a, b), s.and(W::less(s, a, b), self.p))
    }

    /// `a·c`, for any word `a`; in `Form::Halves`, for `a` < 2⁶².
    #[inline(always)]
    pub fn mul(self, a: S::Vector, c: Multiplier<S::Vector>) -> S::Vector {
        let s = self.s;
        if self.form != Form::Montgomery {
            W::reduce_once(s, self.mul_lazy(a, c), self.p)
        } else {
            let multiple = W::mul_high(s, W::mul_low(s, a, c.helper), self.p);
            self.sub_by_comparison(W::mul_high(s, a, c.value), multiple)
        }
    }

    /// As `mul`, with a result in [0, 2p), for p < 2^(B−1).
    #[inline(always)]
    pub fn mul_lazy(self, a: S::Vector, c: Multiplier<S::Vector>) -> S::Vector {
        let s = self.s;
        if W::BITS == 64 && self.form == Form::Halves {
            // The halves have 31 bits, so `low` does not wrap and low + high·2³² < p·2³².
            let (a0, a1) = (s.and(a, s.splat64((1 << 31) - 1)), s.shr64(a, 31));
            let low = s.add64(s.mul_even(a0, c.value), s.mul_even(a1, c.helper));
            let high = s.add64(s.mul_even(a0, s.odd(c.value)), s.mul_even(a1, s.odd(c.helper)));
            let multiple = if self.has_unit_low {
                s.mul_even(low, s.odd(self.p))
            } else {
                let factor = s.mul_even(low, self.inverse);
                s.add64(s.mul_even(factor, s.odd(self.p)), s.shr64(s.mul_even(factor, self.p), 32))
            };
            return s.sub64(s.add64(s.add64(high, self.p), s.shr64(low, 32)), multiple);
        }
        let quotient = W::mul_high(s, a, c.helper);
        W::sub(s, W::mul_low(s, a, c.value), W::mul_low(s, quotient, self.p))
    }

    /// The multipliers of the residues in `a`, given [`Multiplier::shifts`].
    #[inline(always)]
    pub fn multipliers(
        self,
        a: S::Vector,
        shifts: [Multiplier<S::Vector>; 2],
    ) -> Multiplier<S::Vector> {
        let (s, shifted) = (self.s, self.mul(a, shifts[0]));
        let (value, helper) = match self.form {
            Form::Halves => (shifted, self.mul(a, shifts[1])),
            Form::Shoup => (a, W::mul_low(s, shifted, W::sub(s, s.zero(), self.inverse))),
            Form::Montgomery => (shifted, W::mul_low(s, shifted, self.inverse)),
        };
        Multiplier { value, helper }
    }

    /// The multipliers of c·w, from those of c, of w and of w·2^B.
    #[inline(always)]
    pub fn scale_multiplier(
        self,
        c: Multiplier<S::Vector>,
        [w, shifted]: [Multiplier<S::Vector>; 2],
    ) -> Multiplier<S::Vector> {
        let (s, value) = (self.s, self.mul(c.value, w));
        let helper = match self.form {
            Form::Halves => self.mul(c.helper, w),
            // The quotient times p, plus the remainder, is 0 modulo 2^B.
            Form::Shoup => {
                W::mul_low(s, self.mul(c.value, shifted), W::sub(s, s.zero(), self.inverse))
            }
            Form::Montgomery => W::mul_low(s, value, self.inverse),
        };
        Multiplier { value, helper }
    }

    /// The signed representative, of magnitude at most ⌊p/2⌋.
    #[inline(always)]
    pub fn center(self, a: S::Vector) -> S::Vector {
        let s = self.s;
        W::sub(s, a, s.and(W::less(s, W::shr(s, self.p, 1), a), self.p))
    }
}
