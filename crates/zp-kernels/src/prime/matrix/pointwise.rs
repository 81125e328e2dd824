//! Products of small matrices at many points at once, with one lane per point.
//!
//! Each entry is a *square* of points: as many vectors as one has lanes. B is stored transposed, so that both factors of an
//! entry are consecutive.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::field::Field;
use crate::prime::vectors::delayed::Delay;
use crate::prime::vectors::limbs::{BIAS, Limbs, TWO_LIMB_BITS};
use crate::prime::vectors::packed::Packed;
use crate::prime::vectors::word::Word;
use crate::seam::Update;
use crate::simd::{Backend, Lanes, dispatch, dispatch_widest};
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
        dispatch_widest!(backend, |s| {
            let f = Packed::<_, u64>::new(s, field);
            for row in 0..values.rows() {
                for words in values.row(row).chunks_exact_mut(s.lanes::<Q>()) {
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
                dispatch_widest!(backend, |s| two_limbs(
                    Packed::new(s, field),
                    limbs,
                    dots,
                    a,
                    b,
                    c
                ))
            }
            Pointwise::Scalar(field) => {
                // Dispatch also unlocks the three-operand scalar product.
                let (a, b, c) = (cast_slice(a), cast_slice(b), cast_slice_mut(c));
                dispatch!(backend, |_s| scalar(field, dots, a, b, c))
            }
        }
    }
}

type Row = [u32; 64];

fn narrow(delay: &Delay, backend: Backend, dots: Dots, a: &[Row], b: &[Row], c: &mut [Row]) {
    let Dots { m, n, stride, .. } = dots;
    dispatch_widest!(backend, |s| {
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
        let lanes = s.lanes::<u32>();
        for first in (0..64 / lanes / V).map(|group| group * V) {
            let mut sums = [[[[s.zero(); 2]; V]; C]; R];
            for steps in ranges(k, self.delay.chunk) {
                for l in steps.start..steps.end.min(k) {
                    for v in 0..V {
                        for i in 0..R {
                            for j in 0..C {
                                let (x, y) = (
                                    s.load(&a[i][l][(first + v) * lanes..]),
                                    s.load(&b[j][l][(first + v) * lanes..]),
                                );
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
                            &mut c[i * n + j][(first + v) * lanes..],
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
    dispatch_widest!(backend, |s| {
        let (f, delay) = (Packed::<_, u32>::new(s, &delay.field), *delay);
        for (i, c) in c.chunks_exact_mut(dots.n).take(dots.m).enumerate() {
            for (j, c) in c.iter_mut().enumerate() {
                let (a, b) = (&a[i * dots.stride], &b[j * dots.stride]);
                for at in (0..64).step_by(s.lanes::<u32>()) {
                    let (x, y) = (s.load(&a[at..]), s.load(&b[at..]));
                    let sums = [s.mul_even_signed(x, y), s.mul_even_signed(s.odd(x), s.odd(y))];
                    s.store(&mut c[at..], delay.montgomery(f, sums));
                }
            }
        }
    })
}

type WideRow = [u64; 16];

/// [`Limbs`] gives the bounds. Twice the registers hold a tile of 2×2, whose entries share their planes.
#[inline(always)]
fn two_limbs<S: Lanes>(
    f: Packed<S, u64>,
    limbs: &Limbs,
    dots: Dots,
    a: &[WideRow],
    b: &[WideRow],
    c: &mut [WideRow],
) {
    let Dots { m, k, n, stride } = dots;
    let [rows, cols] = if S::PARTS == 2 { [m & !1, n & !1] } else { [0; 2] };
    for terms in ranges(k, Limbs::MOST_TERMS) {
        for (i, j) in positions(m, n) {
            let (a, b, c) = (&a[i * stride..], &b[j * stride..], &mut c[i * n + j..]);
            if i >= rows || j >= cols {
                two_limb_tile::<S, 1>(f, limbs, dots, terms.clone(), [a, b], c);
            } else if (i | j) % 2 == 0 {
                two_limb_tile::<S, 2>(f, limbs, dots, terms.clone(), [a, b], c);
            }
        }
    }
}

/// These `terms` of an R×R tile.
#[inline(always)]
fn two_limb_tile<S: Lanes, const R: usize>(
    f: Packed<S, u64>,
    limbs: &Limbs,
    Dots { n, stride, .. }: Dots,
    terms: Range<usize>,
    [a, b]: [&[WideRow]; 2],
    c: &mut [WideRow],
) {
    let (s, k) = (f.s, terms.len());
    let update = if terms.start == 0 { Update::Set } else { Update::Add };
    let (a, b) = (&a[terms.start..], &b[terms.start..]);
    let (a, b) = ([&a[..k], &a[(R - 1) * stride..][..k]], [&b[..k], &b[(R - 1) * stride..][..k]]);
    let first = limbs.first_digits(s, if k <= limbs.chunk { 1 } else { k.div_ceil(limbs.chunk) });
    // A single entry takes all its vectors at once.
    let (lanes, vectors) = (s.lanes::<u64>(), if R == 1 { 16 / s.lanes::<u64>() } else { 1 });
    let place = |start: usize, sum: usize| {
        (sum / vectors / R, sum / vectors % R, start + sum % vectors * lanes)
    };
    for start in (0..16).step_by(vectors * lanes) {
        let mut digits = [first; 4];
        for steps in ranges(k, limbs.chunk) {
            let mut sums = [[s.splat64(BIAS); 3]; 4];
            for l in steps.start..steps.end.min(k) {
                for sum in 0..R * R * vectors {
                    let (i, j, at) = place(start, sum);
                    let (x, y) = (s.load(&a[i][l][at..]), s.load(&b[j][l][at..]));
                    let factors = [
                        (x, y),
                        (s.odd(x), s.odd(y)),
                        (s.add32(x, s.odd(x)), s.add32(y, s.odd(y))),
                    ];
                    for plane in 0..3 {
                        let product = s.mul_even_signed(factors[plane].0, factors[plane].1);
                        sums[sum][plane] = s.add64(sums[sum][plane], product);
                    }
                }
            }
            for sum in 0..R * R * vectors {
                digits[sum] = limbs.add_chunk(s, digits[sum], sums[sum]);
            }
        }
        for sum in 0..R * R * vectors {
            let (i, j, at) = place(start, sum);
            let c = &mut c[i * n + j][at..];
            s.store(c, update.vector(f, s.load(c), limbs.reduce(s, digits[sum])));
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
