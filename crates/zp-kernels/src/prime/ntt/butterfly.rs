//! The butterflies, lazy where the prime leaves two spare bits (Harvey 2014).

use super::twiddles::Twiddles;
use crate::field::Field;
use crate::prime::vectors::packed::{Form, Multiplier, Packed};
use crate::prime::vectors::word::Word;
use crate::simd::Lanes;

/// The spare bits that a prime's butterflies rely on: none, 2 to be lazy, or 4 to be lazy in
/// `Form::Halves`.
pub(crate) fn room(field: &Field) -> u32 {
    match field.modulus().leading_zeros() % 32 {
        0 | 1 => 0,
        4.. if !field.is_narrow() => 4,
        _ => 2,
    }
}

/// What every level of a transform shares. Lengths count vectors, `width` to a row.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a, S, W, const ROOM: u32> {
    pub s: S,
    pub field: &'a Field,
    pub twiddles: &'a Twiddles<W>,
    pub width: usize,
}

impl<S: Lanes, W: Word, const ROOM: u32> Walk<'_, S, W, ROOM> {
    #[inline(always)]
    pub fn butterflies(self) -> Butterflies<S, W, ROOM> {
        let form = match ROOM {
            4 => Form::Halves,
            2 => Form::Shoup,
            _ => Form::of::<W>(self.field),
        };
        let f = Packed::in_form(self.s, self.field, form);
        Butterflies { f, twice: W::add(self.s, f.p, f.p) }
    }

    #[inline(always)]
    pub fn root(self, node: usize) -> Multiplier<S::Vector> {
        self.twiddles.forward[node].splat(self.s)
    }

    #[inline(always)]
    pub fn inverse_root(self, node: usize) -> Multiplier<S::Vector> {
        self.twiddles.inverse[node].splat(self.s)
    }
}

/// With `ROOM`, forward values lie in [0, 4p) and all others in [0, 2p). Without, all are residues.
#[derive(Clone, Copy)]
pub(super) struct Butterflies<S: Lanes, W, const ROOM: u32> {
    pub f: Packed<S, W>,
    twice: S::Vector,
}

impl<S: Lanes, W: Word, const ROOM: u32> Butterflies<S, W, ROOM> {
    const LAZY: bool = ROOM > 0;

    /// From [0, 4p) to [0, 2p).
    #[inline(always)]
    pub fn lower(self, x: S::Vector) -> S::Vector {
        if Self::LAZY { W::reduce_once(self.f.s, x, self.twice) } else { x }
    }

    #[inline(always)]
    pub fn residue(self, x: S::Vector) -> S::Vector {
        if Self::LAZY { W::reduce_once(self.f.s, self.lower(x), self.f.p) } else { x }
    }

    /// From [0, 4p) to [0, 2p).
    #[inline(always)]
    pub fn mul(self, x: S::Vector, w: Multiplier<S::Vector>) -> S::Vector {
        if Self::LAZY { self.f.mul_lazy(x, w) } else { self.f.mul(x, w) }
    }

    /// x + y and x − y, from [0, 2p) to [0, 4p).
    #[inline(always)]
    pub fn sum_and_difference(self, x: S::Vector, y: S::Vector) -> (S::Vector, S::Vector) {
        let s = self.f.s;
        if Self::LAZY {
            (W::add(s, x, y), W::sub(s, W::add(s, x, self.twice), y))
        } else {
            (self.f.add(x, y), self.f.sub(x, y))
        }
    }

    #[inline(always)]
    pub fn add(self, x: S::Vector, y: S::Vector) -> S::Vector {
        self.lower(self.sum_and_difference(x, y).0)
    }

    #[inline(always)]
    pub fn sub(self, x: S::Vector, y: S::Vector) -> S::Vector {
        self.lower(self.sum_and_difference(x, y).1)
    }

    #[inline(always)]
    pub fn halve(self, x: S::Vector) -> S::Vector {
        let s = self.f.s;
        let one = W::splat(s, W::new(1));
        let is_odd = W::sub(s, s.zero(), s.and(x, one));
        W::add(s, W::shr(s, x, 1), s.and(is_odd, W::add(s, W::shr(s, self.f.p, 1), one)))
    }

    /// (x + wy, x − wy). `ONE` says that w = 1.
    #[inline(always)]
    pub fn forward<const ONE: bool>(
        self,
        x: S::Vector,
        y: S::Vector,
        w: Multiplier<S::Vector>,
    ) -> (S::Vector, S::Vector) {
        self.sum_and_difference(self.lower(x), if ONE { self.lower(y) } else { self.mul(y, w) })
    }

    /// (x + y, w(x − y)). `ONE` says that w = 1.
    #[inline(always)]
    pub fn inverse<const ONE: bool>(
        self,
        x: S::Vector,
        y: S::Vector,
        w: Multiplier<S::Vector>,
    ) -> (S::Vector, S::Vector) {
        let (sum, difference) = self.sum_and_difference(x, y);
        (self.lower(sum), if ONE { self.lower(difference) } else { self.mul(difference, w) })
    }
}
