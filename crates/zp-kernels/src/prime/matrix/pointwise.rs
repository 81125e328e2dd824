//! Products of small matrices at many points at once, with one lane per point.
//!
//! Each entry is a *square* of points: as many vectors as one has lanes. B is stored transposed, so that both factors of an
//! entry are consecutive.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::field::Field;
use crate::prime::vectors::delayed::Delay;
use crate::prime::vectors::limbs::{BIAS, Limbs, TWO_LIMB_BITS};
use crate::prime::vectors::packed::Packed;
use crate::prime::vectors::word::Word;
use crate::seam::Update;
use crate::simd::{Backend, Lanes, dispatch};
use crate::storage::view::{MatMut, positions, ranges};

/// An m×k by k×n product. The rows of A, and the columns of B, start `stride` entries apart.
#[derive(Clone, Copy)]
pub(crate) struct Dots {
    pub m: usize,
    pub k: usize,
    pub n: usize,
    pub stride: usize,
}

/// The pointwise product modulo an odd prime, divided by its `radix`.
#[derive(Clone, Copy)]
pub(crate) enum Pointwise {
    Narrow(Delay),
    TwoLimbs(Field, Limbs),
    /// Vectors gain nothing on the scalar multiplier with three limbs, or with one or two terms.
    Scalar(Field),
}

impl Pointwise {
    /// For sums of about `terms` products.
    pub fn new(field: Field, terms: usize) -> Pointwise {
        match field.modulus().ilog2() + 1 {
            ..=32 => Pointwise::Narrow(Delay::new(field)),
            33..=TWO_LIMB_BITS if terms > 2 => Pointwise::TwoLimbs(field, Limbs::new(field)),
            _ => Pointwise::Scalar(field),
        }
    }

    pub fn radix(&self) -> u64 {
        match self {
            Pointwise::Narrow(delay) => delay.field.power_of_two(32),
            Pointwise::TwoLimbs(_, limbs) => limbs.radix(),
            Pointwise::Scalar(field) => field.power_of_two(64),
        }
    }

    /// Turns what the leaves give into factors. Two limbs go side by side.
    pub fn prepare<Q: Word>(&self, backend: Backend, mut values: MatMut<'_, Q>) {
        let Pointwise::TwoLimbs(field, limbs) = self else { return };
        dispatch!(backend, |s| {
            let f = Packed::<_, u64>::new(s, field);
            for row in 0..values.rows() {
                for words in values.row(row).chunks_exact_mut(Q::LANES) {
                    let [low, high, _] = limbs.planes(f, s.load(words));
                    s.store(words, s.low_halves(low, high));
                }
            }
        })
    }

    /// The same for residues, which the leaves would have centred.
    pub fn prepare_residues<Q: Word>(&self, backend: Backend, residues: &mut [Q]) {
        let Pointwise::Narrow(delay) = self else {
            return self.prepare(backend, MatMut::new(residues, 1, residues.len()));
        };
        dispatch!(backend, |s| {
            let f = Packed::<_, Q>::new(s, &delay.field);
            for words in residues.chunks_exact_mut(Q::LANES) {
                s.store(words, f.center(s.load(words)));
            }
        })
    }

    /// Sets the first m·n squares of C to residues.
    pub fn multiply<Q: Word>(&self, backend: Backend, dots: Dots, a: &[Q], b: &[Q], c: &mut [Q]) {
        match self {
            Pointwise::Narrow(delay) => {
                let kernel = if dots.k == 1 { narrow_outer } else { narrow };
                kernel(delay, backend, dots, cast_slice(a), cast_slice(b), cast_slice_mut(c))
            }
            Pointwise::TwoLimbs(field, limbs) => {
                let (a, b, c) = (cast_slice(a), cast_slice(b), cast_slice_mut(c));
                dispatch!(backend, |s| two_limbs(Packed::new(s, field), limbs, dots, a, b, c))
            }
            Pointwise::Scalar(field) => {
                // Dispatch also unlocks the three-operand scalar product.
                let (a, b, c) = (cast_slice(a), cast_slice(b), cast_slice_mut(c));
                dispatch!(backend, |_s| scalar(field, dots, a, b, c))
            }
        }
    }
}

type Row = [[u32; 8]; 8];

fn narrow(delay: &Delay, backend: Backend, dots: Dots, a: &[Row], b: &[Row], c: &mut [Row]) {
    let Dots { m, n, stride, .. } = dots;
    dispatch!(backend, |s| {
        let tiles = Tiles { delay, f: Packed::new(s, &delay.field), dots };
        for rows in ranges(m, 2) {
            for cols in ranges(n, 2) {
                let (a, b, c) = (
                    &a[rows.start * stride..],
                    &b[cols.start * stride..],
                    &mut c[rows.start * n + cols.start..],
                );
                match (rows.len(), cols.len()) {
                    (2, 2) => tiles.multiply::<2, 2, 1>(a, b, c),
                    (2, _) => tiles.multiply::<2, 1, 2>(a, b, c),
                    (_, 2) => tiles.multiply::<1, 2, 2>(a, b, c),
                    _ => tiles.multiply::<1, 1, 4>(a, b, c),
                }
            }
        }
    })
}

struct Tiles<'a, S: Lanes> {
    delay: &'a Delay,
    f: Packed<S, u32>,
    dots: Dots,
}

impl<S: Lanes> Tiles<'_, S> {
    /// An R×C tile of the product of centred values, V vectors at a time; [`Delay`] gives the bounds.
    #[inline(always)]
    fn multiply<const R: usize, const C: usize, const V: usize>(
        &self,
        a: &[Row],
        b: &[Row],
        c: &mut [Row],
    ) {
        let (s, Dots { k, n, stride, .. }) = (self.f.s, self.dots);
        let (a, b) =
            ([&a[..k], &a[(R - 1) * stride..][..k]], [&b[..k], &b[(C - 1) * stride..][..k]]);
        let c = &mut c[..(R - 1) * n + C];
        for first in (0..8 / V).map(|group| group * V) {
            let mut sums = [[[[s.zero(); 2]; V]; C]; R];
            for steps in ranges(k, self.delay.chunk) {
                for l in steps.start..steps.end.min(k) {
                    for v in 0..V {
                        for i in 0..R {
                            for j in 0..C {
                                let (x, y) =
                                    (s.load(&a[i][l][first + v]), s.load(&b[j][l][first + v]));
                                let [even, odd] = sums[i][j][v];
                                sums[i][j][v] = [
                                    s.add64(even, s.mul_even_signed(x, y)),
                                    s.add64(odd, s.mul_even_signed(s.odd(x), s.odd(y))),
                                ];
                            }
                        }
                    }
                }
                if k > self.delay.unfolded {
                    for sum in sums.as_flattened_mut().as_flattened_mut().as_flattened_mut() {
                        *sum = self.delay.fold(s, *sum);
                    }
                }
            }
            for i in 0..R {
                for j in 0..C {
                    for v in 0..V {
                        s.store(
                            &mut c[i * n + j][first + v],
                            self.delay.montgomery(self.f, sums[i][j][v]),
                        );
                    }
                }
            }
        }
    }
}

/// With one term per entry, a tile would spend more on its set-up than on its products.
fn narrow_outer(delay: &Delay, backend: Backend, dots: Dots, a: &[Row], b: &[Row], c: &mut [Row]) {
    dispatch!(backend, |s| {
        let (f, delay) = (Packed::<_, u32>::new(s, &delay.field), *delay);
        for (i, c) in c.chunks_exact_mut(dots.n).take(dots.m).enumerate() {
            for (j, c) in c.iter_mut().enumerate() {
                let (a, b) = (&a[i * dots.stride], &b[j * dots.stride]);
                for v in 0..8 {
                    let (x, y) = (s.load(&a[v]), s.load(&b[v]));
                    let sums = [s.mul_even_signed(x, y), s.mul_even_signed(s.odd(x), s.odd(y))];
                    s.store(&mut c[v], delay.montgomery(f, sums));
                }
            }
        }
    })
}

type WideRow = [[u64; 4]; 4];

/// [`Limbs`] gives the bounds.
#[inline(always)]
fn two_limbs<S: Lanes>(
    f: Packed<S, u64>,
    limbs: &Limbs,
    dots: Dots,
    a: &[WideRow],
    b: &[WideRow],
    c: &mut [WideRow],
) {
    let (s, Dots { m, k, n, stride }) = (f.s, dots);
    for terms in ranges(k, Limbs::MOST_TERMS) {
        let first = limbs.first_digits(s, terms.len().div_ceil(limbs.chunk));
        let update = if terms.start == 0 { Update::Set } else { Update::Add };
        for ((i, j), c) in positions(m, n).zip(&mut *c) {
            let (a, b) = (&a[i * stride..][terms.clone()], &b[j * stride..][terms.clone()]);
            let mut digits = [first; 4];
            for steps in ranges(terms.len(), limbs.chunk) {
                let mut sums = [[s.splat64(BIAS); 3]; 4];
                for (a, b) in a[steps.clone()].iter().zip(&b[steps]) {
                    for v in 0..4 {
                        let (x, y) = (s.load(&a[v]), s.load(&b[v]));
                        let factors = [
                            (x, y),
                            (s.odd(x), s.odd(y)),
                            (s.add32(x, s.odd(x)), s.add32(y, s.odd(y))),
                        ];
                        for plane in 0..3 {
                            sums[v][plane] = s.add64(
                                sums[v][plane],
                                s.mul_even_signed(factors[plane].0, factors[plane].1),
                            );
                        }
                    }
                }
                for v in 0..4 {
                    digits[v] = limbs.add_chunk(s, digits[v], sums[v]);
                }
            }
            for v in 0..4 {
                let sum = update.vector(f, s.load(&c[v]), limbs.reduce(s, digits[v]));
                s.store(&mut c[v], sum);
            }
        }
    }
}

#[inline(always)]
fn scalar(field: &Field, dots: Dots, a: &[[u64; 16]], b: &[[u64; 16]], c: &mut [[u64; 16]]) {
    // This many products stay below p·2⁶⁴.
    let (Dots { m, k, n, stride }, chunk) = (dots, (u64::MAX / field.modulus()) as usize);
    let field = *field;
    for ((i, j), c) in positions(m, n).zip(c) {
        for steps in ranges(k, chunk) {
            let (a, b) = (&a[i * stride..][steps.clone()], &b[j * stride..][steps.clone()]);
            let sums = match steps.len() {
                1 => scalar_dots(field, &a[..1], &b[..1]),
                2 => scalar_dots(field, &a[..2], &b[..2]),
                _ => scalar_dots(field, a, b),
            };
            if steps.start == 0 {
                *c = sums;
            } else {
                c.iter_mut().zip(sums).for_each(|(c, sum)| *c = field.add_residues(*c, sum));
            }
        }
    }
}

/// For sums below p·2⁶⁴. It is compiled apart for one and two terms, which unrolls it.
#[inline(always)]
fn scalar_dots(field: Field, a: &[[u64; 16]], b: &[[u64; 16]]) -> [u64; 16] {
    let mut dots = [0; 16];
    for pair in 0..8 {
        let mut sums = [0u128; 2];
        for (a, b) in a.iter().zip(b) {
            for t in 0..2 {
                sums[t] += u128::from(a[2 * pair + t]) * u128::from(b[2 * pair + t]);
            }
        }
        for t in 0..2 {
            dots[2 * pair + t] = field.montgomery(sums[t]);
        }
    }
    dots
}
