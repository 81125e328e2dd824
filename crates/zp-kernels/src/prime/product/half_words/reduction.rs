//! From coefficients modulo p, centred, to multiples of their residues modulo the small primes.

use bytemuck::cast_slice_mut;

use super::modulus::{Line, Modulus, R, SLOTS, halves};
use crate::field::Field;
use crate::prime::vectors::packed::{Form, Packed};
use crate::prime::vectors::word::Word;
use crate::simd::{Backend, Lanes, dispatch, dispatch_widest};

/// With h = ⌊p/2⌋, a centred coefficient is u − h for some u in [0, p). Flipping the top bit of each
/// 16-bit limb of u makes it a signed limb less 2¹⁵. So the coefficient is a constant plus a sum of
/// signed limbs times powers of R, and four of those with centred weights stay below q·R + q.
pub(super) struct Reduction {
    modulus: Modulus,
    weights: [u32; 2],
    constant: u32,
}

impl Reduction {
    pub fn new(field: &Field, prime: &Field, factor: u64) -> Reduction {
        let scale = prime.mul(factor, R);
        let weight = |limb: u32| prime.centered(prime.mul(scale, 1 << (16 * limb)));
        let flipped = 0x8000_8000_8000_8000 >> if field.is_narrow() { 32 } else { 0 };
        Reduction {
            modulus: Modulus::new(prime),
            weights: [halves(weight(0), weight(1)), halves(weight(2), weight(3))],
            constant: prime.centered(prime.mul(scale, flipped - field.modulus() / 2)) as u32,
        }
    }

    /// Sets each line to loose residues, from what [`to_limbs`] left.
    pub fn apply<W: Word>(&self, backend: Backend, limbs: &[W], lines: &mut [Line]) {
        dispatch_widest!(backend, |s| {
            let (f, constant) = (self.modulus.splat(s), s.splat32(self.constant));
            let weights = [s.splat32(self.weights[0]), s.splat32(self.weights[1])];
            for (limbs, out) in limbs.chunks_exact(s.lanes::<i16>()).zip(cast_slice_mut(lines)) {
                let mut sums = [constant; 2];
                for v in 0..2 {
                    for word in 0..8 / W::LANES {
                        let limbs = s.load_apart(&limbs[8 * v + word * W::LANES..], SLOTS / 2);
                        sums[v] = s.add_dot_pairs16(sums[v], limbs, weights[word]);
                    }
                }
                *out = f.reduce_short(sums);
            }
        })
    }
}

/// Turns each eight residues into signed limbs: a vector of the low two, and for wide words one of the
/// high two.
pub(super) fn to_limbs<W: Word>(backend: Backend, field: &Field, words: &mut [W]) {
    dispatch!(backend, |s| {
        // This form adds modulo any p.
        let f = Packed::<_, W>::in_form(s, field, Form::Montgomery);
        let (half, flips) = (W::shr(s, f.p, 1), s.splat32(0x8000_8000));
        for words in words.chunks_exact_mut(8) {
            let first = s.xor(f.add(s.load(words), half), flips);
            if W::BITS == 32 {
                s.store(words, first);
            } else {
                let [low, high] = s.split64(first, s.xor(f.add(s.load(&words[4..]), half), flips));
                s.store(words, low);
                s.store(&mut words[4..], high);
            }
        }
    })
}
