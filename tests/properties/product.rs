//! Products of polynomial matrices.

use proptest::prelude::*;
use zp_algos::{Context, Error, Field, Poly, PolyMatrix, Prepared, ProductAlgorithm};
use zp_kernels::internal::control::Control;
use zp_kernels::internal::measure::{Layout, Tuning};

use crate::inputs::{PRIMES, contexts, inputs, seeded};
use crate::matrix::extreme_residues;
use crate::naive;

/// Every algorithm in every context, and in each layout and width of lane that it has.
pub fn forced_contexts() -> Vec<Context> {
    let mut all = Vec::new();
    for (context, &algorithm) in contexts()
        .iter()
        .flat_map(|context| ProductAlgorithm::ALL.iter().map(move |algorithm| (context, algorithm)))
    {
        let has_layouts = matches!(
            algorithm,
            ProductAlgorithm::Schoolbook | ProductAlgorithm::Ntt | ProductAlgorithm::NttCrt
        );
        for &layout in
            if has_layouts { &[Some(Layout::Across), Some(Layout::Along)][..] } else { &[None] }
        {
            all.push(
                context
                    .clone()
                    .with_product_algorithm(algorithm)
                    .with_tuning(Tuning { layout, ..context.tuning().clone() }),
            );
        }
        if algorithm == ProductAlgorithm::Ntt {
            all.push(in_half_words(context));
        }
    }
    all
}

pub fn in_half_words(context: &Context) -> Context {
    let tuning = Tuning { half_words: Some(true), ..context.tuning().clone() };
    context.clone().with_product_algorithm(ProductAlgorithm::Ntt).with_tuning(tuning)
}

/// Lengths are often just past a power of two, and often far apart.
fn length() -> impl Strategy<Value = usize> {
    prop_oneof![
        0..6usize,
        0..40usize,
        (2..7u32, 0..3usize).prop_map(|(bits, extra)| (1 << bits) + extra),
        100..200usize
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_algorithm_matches_the_naive_product(mut x in inputs(), m in 0..6usize, k in 0..6usize, n in 0..6usize, la in length(), lb in length()) {
        let (a, b) = (x.poly_matrix(m, k, la), x.poly_matrix(k, n, lb));
        let expected = naive::product(&a, &b);
        let (start, end) = (x.below(la + lb + 1), x.below(la + lb + 3));
        for context in forced_contexts() {
            for degrees in [0..usize::MAX, 0..end, start..start + end] {
                prop_assert_eq!(a.mul_middle_with(&b, degrees.clone(), &context)?, expected.slice(degrees), "{:?} {:?}", context, context.tuning());
            }
        }
    }

    #[test]
    fn the_middle_of_a_short_factor_times_a_long_one(mut x in inputs(), m in 1..9usize, n in 1..3usize, short in 1..70usize, ratio in 2..7usize) {
        let (a, b) = (x.poly_matrix(m, m, short), x.poly_matrix(m, n, ratio * short));
        let degrees = short - 1..ratio * short + x.below(short) - x.below(short);
        let expected = naive::product(&a, &b).slice(degrees.clone());
        for context in forced_contexts().iter().skip(x.below(3)).step_by(3) {
            prop_assert_eq!(&a.mul_middle_with(&b, degrees.clone(), context)?, &expected, "{:?}", context);
            prop_assert_eq!(&b.transpose().mul_middle_with(&a.transpose(), degrees.clone(), context)?.transpose(), &expected);
        }
    }

    #[test]
    fn wide_matrices_of_short_entries(mut x in inputs(), m in 1..20usize, k in 1..20usize, n in 1..20usize, la in 1..4usize, lb in 1..6usize) {
        let (a, b) = (x.poly_matrix(m, k, la), x.poly_matrix(k, n, lb));
        let expected = naive::product(&a, &b);
        for context in forced_contexts() {
            prop_assert_eq!(&a.mul_with(&b, &context)?, &expected, "{:?}", context);
        }
    }

    #[test]
    fn prepared_operands_serve_any_partner(mut x in inputs(), n in 1..5usize, len in length(), other_len in length(), choice: prop::sample::Index) {
        let (fixed, all) = (x.poly_matrix(n, n, len), forced_contexts());
        let (mut left, mut right) = (Prepared::left(fixed.clone()), Prepared::right(fixed.clone()));
        let start = x.below(2) * x.below(len);
        for round in 0..6 {
            // Partners and windows shrink, so that the transform is reused, and then grow again.
            let (count, less) = (1 + x.below(4), round % 3);
            let other = x.poly_matrix(n, count, other_len.saturating_sub(less) + round / 3);
            let (degrees, context) = (start + less..len + other_len, choice.get(&all));
            prop_assert_eq!(left.mul_middle_with(&other, degrees.clone(), context)?, naive::product(&fixed, &other).slice(degrees.clone()));
            let other = other.transpose();
            prop_assert_eq!(right.mul_middle_with(&other, degrees.clone(), context)?, naive::product(&other, &fixed).slice(degrees));
        }
    }
}

#[test]
fn extreme_coefficients_survive_long_inner_dimensions() -> Result<(), Error> {
    for p in PRIMES {
        let (field, extremes) = (Field::new(p)?, extreme_residues(p));
        for (k, len) in [(300, 1), (70, 3), (1, 70)] {
            let a =
                PolyMatrix::from_fn(field, 3, k, |i, _| Poly::new(field, &vec![extremes[i]; len]))?;
            let (b, expected) = (a.transpose(), naive::product(&a, &a.transpose()));
            for context in forced_contexts() {
                assert_eq!(a.mul_with(&b, &context)?, expected, "p = {p}, {context:?}");
            }
        }
    }
    Ok(())
}

/// Every coefficient of these products is known, and the middle ones are as large as their primes allow.
#[test]
fn small_primes_hold_the_largest_sums_of_both_signs() -> Result<(), Error> {
    let contexts: Vec<Context> = contexts().iter().step_by(2).map(in_half_words).collect();
    for p in PRIMES.into_iter().skip(1).chain([17, 251, 3329, 16381]) {
        let field = Field::new(p)?;
        for (k, len) in (0..14).map(|step| (3usize.pow(step % 7), 4 + 3 * (step as usize / 7))) {
            let filled = |c: u64| Poly::new(field, &vec![c; len]);
            let a = PolyMatrix::from_fn(field, 2, k, |i, _| filled(p / 2 + i as u64))?;
            let b = PolyMatrix::from_fn(field, k, 1, |_, _| filled(p / 2))?;
            let one = naive::product(&a.submatrix(0..2, 0..1)?, &b.submatrix(0..1, 0..1)?);
            for context in &contexts {
                assert_eq!(a.mul_with(&b, context)?, one.scale(k as u64), "p = {p}, k = {k}");
            }
        }
    }
    Ok(())
}

/// Lengths that take from 2 to 32 cosets, with and without the point at infinity. Thirty-bit lanes give the
/// expected values.
#[test]
fn small_primes_reach_past_their_roots_of_unity() -> Result<(), Error> {
    let plain = Context::new().with_tuning(Tuning { half_words: Some(false), ..Tuning::default() });
    let primes = [3, 257, 7681, 65521, 4294967291, (1 << 61) - 1, u64::MAX - 58];
    for (index, len) in
        [97, 257, 385, 700, 1025, 1400, 2048, 2049, 2900, 3700].into_iter().enumerate()
    {
        for p in primes.into_iter().skip(index % 2).step_by(2) {
            let field = Field::new(p)?;
            let a = PolyMatrix::random(field, 2, 3, len, 1)?;
            for (other, degrees) in
                [(len, 0..2 * len), (2 * len, len - 1..2 * len), (len + 9, 5..len)]
            {
                let b = PolyMatrix::random(field, 3, 1, other, 2)?;
                let expected = a.mul_middle_with(&b, degrees.clone(), &plain)?;
                for context in contexts().iter().step_by(2).map(in_half_words) {
                    let found = a.mul_middle_with(&b, degrees.clone(), &context)?;
                    assert!(found == expected, "p = {p}, length {len}, {degrees:?}");
                }
            }
        }
    }
    Ok(())
}

/// Where p + 1 is smooth, the lengths take one to three binomials. Where p − 1 is, they take each radix, and one
/// wraps around the whole group. Other primes give the expected values.
#[test]
fn primes_with_a_smooth_neighbour_serve_for_themselves() -> Result<(), Error> {
    let plain = Context::new().with_product_algorithm(ProductAlgorithm::NttCrt);
    let shapes = [
        ([1, 1, 1], 9000),
        ([2, 3, 1], 128),
        ([3, 1, 2], 129),
        ([1, 9, 2], 330),
        ([2, 2, 2], 830),
        ([1, 2, 1], 3300),
        ([9, 8, 9], 190),
        ([3, 127, 1], 40),
        ([1, 1, 3], 32790),
    ];
    for p in [3583, 8191, 524287, 1073479679, 2147483647, 32801, 40961, 55441, 65521] {
        let field = Field::new(p)?;
        for ([m, k, n], len) in shapes {
            let largest =
                PolyMatrix::from_fn(field, m, k, |_, _| Poly::new(field, &vec![p - 1; len]))?;
            let a = PolyMatrix::random(field, m, k, len, 1)?;
            for (a, other, degrees) in [
                (&a, len, 0..2 * len),
                (&largest, 2 * len, len - 1..2 * len),
                (&a, len / 3, 5..len),
            ] {
                let b = PolyMatrix::random(field, k, n, other, 2)?;
                let expected = a.mul_middle_with(&b, degrees.clone(), &plain)?;
                for context in contexts().iter().step_by(2) {
                    let tuning = Tuning { layout: Some(Layout::Along), ..context.tuning().clone() };
                    let context = context
                        .clone()
                        .with_product_algorithm(ProductAlgorithm::Ntt)
                        .with_tuning(tuning);
                    let found = a.mul_middle_with(&b, degrees.clone(), &context)?;
                    assert!(found == expected, "p = {p}, length {len}, {degrees:?}");
                }
            }
        }
    }
    Ok(())
}

#[test]
fn lengths_past_the_roots_of_unity() -> Result<(), Error> {
    // 7681 has transforms up to 2⁹, and the 30-bit primes up to 2²³.
    for (p, len) in [(7681, 600), (7681, (1 << 22) + (1 << 21))] {
        let field = Field::new(p)?;
        let (f, g) = (Poly::random(field, len, 1)?, Poly::random(field, len, 2)?);
        let h = f.mul_with(&g, &Context::new().with_product_algorithm(ProductAlgorithm::Ntt))?;
        for point in [2, 3, 1000] {
            assert_eq!(h.evaluate(point), field.mul(f.evaluate(point), g.evaluate(point)));
        }
    }
    Ok(())
}

/// Padding these operands to their longest entry would need over 200 MB.
#[test]
fn memory_follows_the_average_degree() -> Result<(), Error> {
    let (field, n) = (Field::new(998244353)?, 48);
    let context = Context::new().with_memory_limit(32 << 20);
    let shaped = |is_long: &dyn Fn(usize, usize) -> bool, short| {
        PolyMatrix::from_fn(field, n, n, |i, j| {
            Poly::random(field, if is_long(i, j) { 8000 } else { short }, (i * n + j) as u64)
                .unwrap()
        })
    };
    let (short, row, column, diagonal) = (
        shaped(&|_, _| false, 3)?,
        shaped(&|i, _| i == 5, 3)?,
        shaped(&|_, j| j == 7, 3)?,
        shaped(&|i, j| i == j, 0)?,
    );
    for (a, b) in [(&row, &short), (&short, &column), (&row, &column), (&diagonal, &diagonal)] {
        assert_eq!(
            a.mul_with(b, &context)?.evaluate(12345)?,
            naive::constant_product(&a.evaluate(12345)?, &b.evaluate(12345)?)
        );
    }
    Ok(())
}
