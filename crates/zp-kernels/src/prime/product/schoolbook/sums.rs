//! Eight sums of products at a time, for each size of prime.

use crate::field::Field;
use crate::prime::gemm::Half;
use crate::prime::vectors::delayed::Delay;
use crate::prime::vectors::limbs::{BIAS, Limbs};
use crate::prime::vectors::packed::{Form, Multiplier, Packed};
use crate::prime::vectors::word::Word;
use crate::simd::Lanes;

/// A factor, or its 32-bit *planes*, of which a kernel uses the first few.
pub(super) type Planes<S> = [<S as Lanes>::Vector; 3];
/// The sums of each plane, in the even and the odd lanes.
pub(super) type Running<S> = [Planes<S>; 2];
/// What has been moved out of those.
pub(super) type Digits<S> = [[<S as Lanes>::Vector; 4]; 2];

pub(super) trait Sums: Copy {
    type Word: Word;
    const PLANES: usize = 1;
    /// The rows whose sums fit the registers.
    const ROWS: usize = 4;
    const START: u64 = 0;

    fn packed<S: Lanes>(&self, s: S) -> Packed<S, Self::Word>;
    /// The steps between two reliefs.
    fn chunk(&self) -> usize;
    /// The planes of eight residues of A or of B.
    fn planes<S: Lanes>(&self, s: S, is_left: bool, residues: &[Self::Word]) -> Planes<S>;
    /// Makes room for `chunk` more steps.
    fn relieve<S: Lanes>(&self, s: S, sums: &mut Running<S>, digits: &mut Digits<S>);
    /// After a last relief: eight narrow residues, or the wide ones of the even and the odd lanes.
    fn finish<S: Lanes>(
        &self,
        s: S,
        sums: Running<S>,
        digits: Digits<S>,
        reliefs: usize,
    ) -> [S::Vector; 2];

    #[inline(always)]
    fn step<S: Lanes>(s: S, sums: &mut Running<S>, plane: usize, a: S::Vector, b: S::Vector) {
        sums[0][plane] = s.add64(sums[0][plane], s.mul_even_signed(a, b));
        sums[1][plane] = s.add64(sums[1][plane], s.mul_even_signed(a, s.odd(b)));
    }
}

/// For p < 2¹⁶.
impl Sums for Half {
    type Word = u32;

    #[inline(always)]
    fn packed<S: Lanes>(&self, s: S) -> Packed<S, u32> {
        Packed::in_form(s, &self.field, Form::Shoup)
    }

    #[inline(always)]
    fn chunk(&self) -> usize {
        self.chunk
    }

    #[inline(always)]
    fn planes<S: Lanes>(&self, s: S, is_left: bool, residues: &[u32]) -> Planes<S> {
        let (f, residues) = (self.packed(s), s.load(residues));
        [if is_left { self.with_multiple(f, residues) } else { Half::bytes(f, residues) }; 3]
    }

    #[inline(always)]
    fn step<S: Lanes>(s: S, sums: &mut Running<S>, _: usize, a: S::Vector, b: S::Vector) {
        sums[0][0] = s.add32(sums[0][0], s.dot_pairs16(a, b));
    }

    #[inline(always)]
    fn relieve<S: Lanes>(&self, s: S, sums: &mut Running<S>, _: &mut Digits<S>) {
        sums[0][0] = self.fold(s, sums[0][0]);
    }

    #[inline(always)]
    fn finish<S: Lanes>(&self, s: S, sums: Running<S>, _: Digits<S>, _: usize) -> [S::Vector; 2] {
        [self.residues(self.packed(s), sums[0][0]); 2]
    }
}

/// For p < 2³². A carries the radix that the reduction divides by.
#[derive(Clone, Copy)]
pub(super) struct Narrow(Delay, Multiplier<u32>);

impl Narrow {
    pub fn new(field: Field) -> Narrow {
        Narrow(Delay::new(field), Multiplier::new(&field, field.power_of_two(32)))
    }
}

impl Sums for Narrow {
    type Word = u32;

    #[inline(always)]
    fn packed<S: Lanes>(&self, s: S) -> Packed<S, u32> {
        Packed::new(s, &self.0.field)
    }

    #[inline(always)]
    fn chunk(&self) -> usize {
        self.0.chunk
    }

    #[inline(always)]
    fn planes<S: Lanes>(&self, s: S, is_left: bool, residues: &[u32]) -> Planes<S> {
        let (f, residues) = (self.packed(s), s.load(residues));
        [f.center(if is_left { f.mul(residues, self.1.splat(s)) } else { residues }); 3]
    }

    #[inline(always)]
    fn relieve<S: Lanes>(&self, s: S, sums: &mut Running<S>, _: &mut Digits<S>) {
        (sums[0][0], sums[1][0]) = (self.0.fold(s, sums[0][0]), self.0.fold(s, sums[1][0]));
    }

    #[inline(always)]
    fn finish<S: Lanes>(&self, s: S, sums: Running<S>, _: Digits<S>, _: usize) -> [S::Vector; 2] {
        [self.0.montgomery(self.packed(s), [sums[0][0], sums[1][0]]); 2]
    }
}

/// For at most `Limbs::MOST_TERMS` steps. A carries the radix here too.
#[derive(Clone, Copy)]
pub(super) struct TwoLimbs(Field, Limbs, Multiplier<u64>);

impl TwoLimbs {
    pub fn new(field: Field) -> TwoLimbs {
        let limbs = Limbs::new(field);
        TwoLimbs(field, limbs, Multiplier::new(&field, limbs.radix()))
    }
}

impl Sums for TwoLimbs {
    type Word = u64;
    const PLANES: usize = 3;
    const ROWS: usize = 2;
    const START: u64 = BIAS;

    #[inline(always)]
    fn packed<S: Lanes>(&self, s: S) -> Packed<S, u64> {
        Packed::new(s, &self.0)
    }

    #[inline(always)]
    fn chunk(&self) -> usize {
        self.1.chunk
    }

    #[inline(always)]
    fn planes<S: Lanes>(&self, s: S, is_left: bool, residues: &[u64]) -> Planes<S> {
        let (f, mut halves) = (self.packed(s), [[s.zero(); 3]; 2]);
        for half in 0..2 {
            let x = s.load(&residues[4 * half..]);
            halves[half] = self.1.planes(f, if is_left { f.mul(x, self.2.splat(s)) } else { x });
        }
        let [[a, b, c], [x, y, z]] = halves;
        [s.split64(a, x)[0], s.split64(b, y)[0], s.split64(c, z)[0]]
    }

    #[inline(always)]
    fn relieve<S: Lanes>(&self, s: S, sums: &mut Running<S>, digits: &mut Digits<S>) {
        for half in 0..2 {
            digits[half] = self.1.add_chunk(s, digits[half], sums[half]);
            sums[half] = [s.splat64(BIAS); 3];
        }
    }

    #[inline(always)]
    fn finish<S: Lanes>(
        &self,
        s: S,
        _: Running<S>,
        mut digits: Digits<S>,
        reliefs: usize,
    ) -> [S::Vector; 2] {
        let first = self.1.first_digits(s, reliefs);
        for half in 0..2 {
            for i in 1..4 {
                digits[half][i] = s.add64(digits[half][i], first[i]);
            }
        }
        [self.1.reduce(s, digits[0]), self.1.reduce(s, digits[1])]
    }
}
