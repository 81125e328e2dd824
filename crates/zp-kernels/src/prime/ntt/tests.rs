use proptest::prelude::*;

use super::crt::{Crt, NARROW_PRIMES, SMALL_PRIMES, WIDE_PRIMES, enough_primes};
use super::{Leaves, Ntt, longest_transform, row_words};
use crate::field::Field;
use crate::poly::Poly;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Context;
use crate::runtime::memory::Scratch;
use crate::simd::Backend;
use crate::storage::view::{MatMut, MatRef, ranges};
use crate::testing::{add_mod, backends, mul_mod, seeded, with_word};
use crate::tuning::Layout;

/// Lazy and strict butterflies in both widths, each near its upper limit too.
const NTT_PRIMES: [u64; 9] = [
    40961,
    998244353,
    1073692673,
    2013265921,
    4293918721,
    882705526964617217,
    4611686018427322369,
    9223372036853661697,
    18446744069414584321,
];

const BAND: usize = 16;

struct Transform<W> {
    ntt: Ntt<W>,
    field: Field,
    layout: Layout,
    row: usize,
}

impl<W: Word> Transform<W> {
    /// The words of polynomial number `lane`, in order.
    fn lane(&self, words: &[u64], lane: usize) -> Vec<u64> {
        words.iter().copied().skip(lane).step_by(self.lanes()).collect()
    }

    fn lanes(&self) -> usize {
        if self.layout == Layout::Across { self.row } else { 1 }
    }

    fn forward(&self, coefficients: &[u64], rows: usize) -> Vec<u64> {
        let mut work = Scratch::new(self.ntt.work_words() * size_of::<W>()).unwrap();
        work.get_mut().fill(u64::MAX);
        work.get_mut::<W>().iter_mut().zip(coefficients).for_each(|(word, &c)| *word = W::new(c));
        let mut values = vec![W::ZERO; rows * self.row];
        let (filled, out) =
            (coefficients.len() / self.row, MatMut::new(&mut values, rows, self.row));
        if self.layout == Layout::Across {
            self.ntt.forward(Context::shared(), work.get_mut(), filled, out).unwrap();
        } else {
            self.ntt.forward_trunk(Context::shared(), work.get_mut(), filled, rows).unwrap();
            for (band, out) in out.row_bands(BAND) {
                let trunk =
                    MatRef::new(&work.get()[band.start * self.row..], 1, band.len() * self.row);
                Leaves::new(&self.ntt).unwrap().forward(
                    band,
                    trunk,
                    out,
                    &mut [W::ZERO; 128 * BAND],
                );
            }
        }
        if self.layout == Layout::Along && W::BITS == 32 {
            let p = self.field.modulus() as i64;
            return values
                .iter()
                .map(|word| i64::from(word.get() as i32).rem_euclid(p) as u64)
                .collect();
        }
        values.into_iter().map(W::get).collect()
    }

    fn inverse(&self, values: &[u64]) -> Vec<u64> {
        let mut work = Scratch::new(self.ntt.work_words() * size_of::<W>()).unwrap();
        let words: Vec<W> = values.iter().map(|&value| W::new(value)).collect();
        let rows = MatRef::new(&words, values.len() / self.row, self.row);
        if self.layout == Layout::Across {
            self.ntt.inverse(Context::shared(), rows, work.get_mut()).unwrap();
        } else {
            for band in ranges(rows.rows(), BAND) {
                let trunk = MatMut::new(
                    &mut work.get_mut()[band.start * self.row..],
                    1,
                    band.len() * self.row,
                );
                Leaves::new(&self.ntt).unwrap().inverse(
                    band.clone(),
                    rows.row_range(band),
                    trunk,
                    &mut [W::ZERO; 128 * BAND],
                );
            }
            self.ntt.inverse_trunk(Context::shared(), work.get_mut(), rows.rows()).unwrap();
        }
        work.get::<W>()[..values.len()]
            .iter()
            .map(|word| word.get() % self.field.modulus())
            .collect()
    }
}

fn check_transform<W: Word>(
    field: Field,
    backend: Backend,
    layout: Layout,
    [rows, filled, wanted]: [usize; 3],
    largest: bool,
) {
    let (p, row) = (field.modulus(), row_words(layout, W::LANES));
    let size = if layout == Layout::Across { rows } else { rows * row };
    let t =
        Transform { ntt: Ntt::<W>::new(field, backend, layout, size).unwrap(), field, layout, row };
    let random = Poly::random(field, filled * row, 1).unwrap();
    let coefficients: Vec<u64> =
        (0..filled * row).map(|i| if largest { p - 1 } else { random.coefficient(i) }).collect();

    // The transform of x lists the points: distinct roots of x^size − 1.
    let mut x = vec![0; rows * row];
    x[t.lanes()] = 1;
    let points = t.lane(&t.forward(&x, wanted), 0);
    assert!(points.iter().all(|&point| field.pow(point, size as u64) == 1));
    assert_eq!(points.iter().collect::<std::collections::HashSet<_>>().len(), points.len());

    let values = t.forward(&coefficients, wanted);
    for lane in [0, t.lanes() - 1] {
        let f = t.lane(&coefficients, lane);
        for (&point, value) in
            points.iter().zip(t.lane(&values, lane)).step_by(points.len() / 40 + 1)
        {
            assert_eq!(
                value,
                f.iter().rev().fold(0, |sum, &c| add_mod(mul_mod(sum, point, p), c, p))
            );
        }
    }
    if filled <= wanted {
        let expected: Vec<u64> = (0..values.len())
            .map(|i| mul_mod(*coefficients.get(i).unwrap_or(&0), size as u64, p))
            .collect();
        assert_eq!(t.inverse(&values), expected);
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn transforms_evaluate_and_invert(p in prop::sample::select(&NTT_PRIMES[..]), along: bool, levels in 1..11u32, filled: usize, wanted: usize, whole: bool, largest: bool) {
        let field = Field::new(p).unwrap();
        let (layout, rows) = if along { (Layout::Along, 1 << (levels % 8)) } else { (Layout::Across, 1 << levels) };
        let wanted = if whole { rows } else { wanted % rows + 1 };
        for backend in backends() {
            for filled in [filled % rows + 1, wanted] {
                with_word!(field, |W| check_transform::<W>(field, backend, layout, [rows, filled, wanted], largest));
            }
        }
    }
}

#[test]
fn leaves_past_the_stored_roots() {
    for field in NTT_PRIMES
        .map(|p| Field::new(p).unwrap())
        .into_iter()
        .filter(|field| longest_transform(field) >= 1 << 16)
    {
        for backend in backends() {
            with_word!(field, |W| check_transform::<W>(
                field,
                backend,
                Layout::Along,
                [1024, 700, 900],
                false
            ));
        }
    }
}

#[test]
fn the_fixed_primes_are_prime_and_have_their_roots() {
    for (primes, levels) in [(&SMALL_PRIMES[..], 12), (&NARROW_PRIMES, 23), (&WIDE_PRIMES, 40)] {
        assert!(
            primes.iter().all(|prime| Field::new(prime.modulus()).is_ok()
                && longest_transform(prime) >= 1 << levels)
        );
    }
}

fn check_crt<W: Word, Q: Word>(field: Field, primes: &'static [Field], terms: u64) {
    let (p, crt) = (field.modulus(), Crt::<W>::cached(field, primes).unwrap());
    // Sums of `terms` products, from zero up to the largest possible.
    let sum = |lane: u64, q: u64| {
        mul_mod(
            mul_mod(p - 1, (p - 1) - (p - 1) / 6 * lane.min(6), q),
            terms * u64::from(lane < 7),
            q,
        )
    };
    let scaled = |(index, prime): (usize, &Field)| {
        let (q, scale) = (prime.modulus(), crt.scale(index));
        (0..24).map(move |lane| Q::new(mul_mod(sum(lane, q), scale, q) + lane % 2 * q))
    };
    let residues: Vec<Q> = primes.iter().enumerate().flat_map(scaled).collect();
    for backend in backends() {
        let mut out = [W::ZERO; 8];
        crt.combine(backend, MatRef::new(&residues, primes.len(), 24), &mut out);
        assert_eq!(
            out.map(W::get),
            std::array::from_fn(|lane| sum(lane as u64, p)),
            "p = {p}, {terms} terms"
        );
    }
}

#[test]
fn the_crt_recovers_the_largest_sum_that_each_set_of_primes_admits() {
    for p in [
        3,
        97,
        65521,
        2147483647,
        4294967291,
        4294967311,
        (1 << 61) - 1,
        (1 << 62) - 57,
        u64::MAX - 58,
    ] {
        let field = Field::new(p).unwrap();
        for family in [&SMALL_PRIMES[..1], &SMALL_PRIMES[1..], &NARROW_PRIMES, &WIDE_PRIMES] {
            for primes in (1..=family.len()).map(|count| &family[..count]) {
                let admits = |terms: u64| enough_primes(primes, &field, terms as f64).is_some();
                let most = (0..63).rev().fold(0, |most, bit| {
                    if admits(most | 1 << bit) { most | 1 << bit } else { most }
                });
                if primes[0].is_narrow() {
                    with_word!(field, |W| check_crt::<W, u32>(field, primes, most));
                } else {
                    check_crt::<u64, u64>(field, primes, most);
                }
            }
        }
    }
}
