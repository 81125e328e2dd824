//! Answers over Q, against schoolbook arithmetic, and against those modulo a prime that the library never uses.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proptest::prelude::*;
use zp_algos::{
    ApproximantOptions, BasisForm, BasisOptions, DeterminantOptions, FormOptions, HermiteOptions,
    SmithOptions, SolveOptions,
};
use zp_certify::{Certifier, Image};
use zp_kernels::internal::control::Control;
use zp_rational::internal::primes;
use zp_rational::*;

use crate::inputs::{Inputs, contexts, seeded};

const P: u64 = 882705526964617217;

/// Small, large, rational, or made of the primes that are tried first.
pub fn number(x: &mut Inputs, style: usize) -> Rational {
    let small = |x: &mut Inputs| Rational::from(x.below(19) as i64 - 9);
    let prime = |x: &mut Inputs| Rational::from(primes().nth(x.below(4)).unwrap().modulus() as i64);
    match (style, x.below(4)) {
        (1, _) => {
            &Rational::from_limbs(false, &Vec::from_iter((0..x.below(4)).map(|_| x.residue())))
                * &small(x)
        }
        (2, _) => &small(x) * &Rational::from(1 + x.below(12) as i64).inverse().unwrap(),
        (3, 0) => &(&prime(x) * &prime(x)) * &small(x),
        (3, 1) => &prime(x) + &small(x),
        (3, 2) if x.below(4) == 0 => prime(x).inverse().unwrap(),
        (4, 0) if x.below(8) == 0 => Rational::from(-3).pow(700).unwrap(),
        _ => small(x),
    }
}

fn dense(x: &mut Inputs, m: usize, n: usize, len: usize, style: usize) -> QPolyMatrix {
    let is_uneven = x.below(2) == 0;
    QPolyMatrix::from_fn(m, n, |_, _| {
        let len = if is_uneven { x.below(len + 1) } else { len };
        QPoly::new(&Vec::from_iter((0..len).map(|_| number(x, style)))).unwrap()
    })
    .unwrap()
}

/// It may have a low rank, or repeated factors.
pub fn matrix(x: &mut Inputs, m: usize, n: usize) -> QPolyMatrix {
    let (style, len, inner) = (x.below(5), 1 + x.below(3), x.below(n + 2));
    match x.below(4) {
        0 => schoolbook(&dense(x, m, inner, len, style), &dense(x, inner, n, 2, 0)),
        1 => {
            let common = dense(x, 1, 1, 2, style).entries()[0].clone();
            let diagonal = |i, j| {
                if i != j {
                    QPoly::zero()
                } else if i % 3 == 0 {
                    QPoly::one()
                } else {
                    common.clone()
                }
            };
            schoolbook(
                &schoolbook(
                    &dense(x, m, n, len.min(2), 0),
                    &QPolyMatrix::from_fn(n, n, diagonal).unwrap(),
                ),
                &dense(x, n, n, 1, 0),
            )
        }
        _ => dense(x, m, n, len, style),
    }
}

pub fn schoolbook(a: &QPolyMatrix, b: &QPolyMatrix) -> QPolyMatrix {
    let len = a.degree().unwrap_or(0) + b.degree().unwrap_or(0) + 1;
    let entry = |i, j| {
        let mut sums = vec![Rational::from(0); len];
        for k in 0..a.cols() {
            for (d, c) in a.get(i, k).unwrap().coefficients().enumerate() {
                for (e, other) in b.get(k, j).unwrap().coefficients().enumerate() {
                    sums[d + e] = &sums[d + e] + &(&c * &other);
                }
            }
        }
        QPoly::new(&sums).unwrap()
    };
    QPolyMatrix::from_fn(a.rows(), b.cols(), entry).unwrap()
}

pub fn image(a: &QPolyMatrix) -> PolyMatrix {
    a.modulo(Field::new(P).unwrap()).unwrap()
}

fn images(polys: &[QPoly]) -> Vec<Poly> {
    Image(Field::new(P).unwrap()).polys(polys).unwrap()
}

pub fn cases() -> impl Strategy<Value = (Inputs, &'static Context)> {
    (
        any::<u64>().prop_map(|seed| Inputs::new(P, seed)),
        prop::sample::select(Vec::from_iter(contexts())),
    )
        .no_shrink()
}

pub fn side_and_shift(x: &mut Inputs, [by_rows, by_columns]: [usize; 2]) -> (Side, Vec<i64>) {
    let (side, len) =
        if x.below(2) == 0 { (Side::Rows, by_rows) } else { (Side::Columns, by_columns) };
    let step = [0, 1, 1 << 50][x.below(3)];
    (side, (0..len).map(|_| step * (x.below(7) as i64 - 3)).collect())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn products((mut x, context) in cases(), m in 0..8usize, k in 0..6usize, n in 0..8usize, len in 0..9usize) {
        let styles = [x.below(5), x.below(5)];
        let (a, b) = (dense(&mut x, m, k, 1 + len, styles[0]), dense(&mut x, k, n, 1 + len % 3, styles[1]));
        let expected = schoolbook(&a, &b);
        prop_assert_eq!(a.mul_truncated_with(&b, len, context)?, expected.map(|entry| entry.slice(0..len)));
        prop_assert_eq!(a.mul_middle_with(&b, k..len, context)?, expected.map(|entry| entry.slice(k..len)));
        prop_assert_eq!(a.mul_with(&b, context)?, expected);
    }

    #[test]
    fn square_matrices((mut x, context) in cases(), n in 0..7usize, order in 0..6usize) {
        let a = matrix(&mut x, n, n);
        let (p, det) = (image(&a), determinant_with(&a, &DeterminantOptions::new(), context)?);
        prop_assert_eq!(images(&[det]), [zp_algos::determinant(&p)?]);
        prop_assert_eq!(image(&adjugate_with(&a, context)?), zp_algos::adjugate(&p)?);
        let found = inverse_with(&a, context).map(|x| (image(&x.numerator), images(&[x.denominator])));
        prop_assert_eq!(found, zp_algos::inverse(&p).map(|x| (x.numerator, vec![x.denominator])));
        prop_assert_eq!(inverse_series_with(&a, order, context).map(|x| image(&x)), zp_algos::inverse_series(&p, order));
    }

    #[test]
    fn systems((mut x, context) in cases(), m in 0..6usize, n in 0..6usize, k in 0..3usize, left: bool) {
        let n = if x.below(2) == 0 { m } else { n };
        let a = matrix(&mut x, m, n);
        let b = if x.below(2) == 0 { matrix(&mut x, m, k) } else { schoolbook(&a, &matrix(&mut x, n, k)) };
        let turned = |a: &QPolyMatrix| if left { a.transpose() } else { a.clone() };
        let found = solve_with(&turned(&a), &turned(&b), &SolveOptions::new().left(left), context);
        let expected = zp_algos::solve(&image(&a), &image(&b)).map(|x| vec![x.denominator]);
        prop_assert_eq!(found.clone().map(|x| images(&[x.denominator])), expected);
        if let Ok(RationalMatrix { numerator, denominator, .. }) = found {
            prop_assert_eq!(schoolbook(&a, &turned(&numerator)), b.mul_poly_with(&denominator, context)?);
        }
    }

    #[test]
    fn bases((mut x, context) in cases(), m in 0..6usize, n in 0..6usize) {
        let (f, (side, shift)) = (matrix(&mut x, m, n), side_and_shift(&mut x, [m, n]));
        let (p, options) = (image(&f), BasisOptions::new().side(side).shift(&shift[..]).form(BasisForm::Popov));
        prop_assert_eq!(rank_with(&f, context)?, zp_algos::rank(&p)?);
        prop_assert_eq!(image(&kernel_basis_with(&f, &options, context)?), zp_algos::kernel_basis_with(&p, &options, context)?);
        let orders = Vec::from_iter((0..m + n - shift.len()).map(|_| x.below(5)));
        let options = ApproximantOptions::new().side(side).shift(shift).form(BasisForm::Popov);
        let expected = zp_algos::approximant_basis_with(&p, &orders[..], &options, context)?;
        prop_assert_eq!(image(&approximant_basis_with(&f, orders, &options, context)?), expected);
    }

    #[test]
    fn forms((mut x, context) in cases(), m in 0..5usize, n in 0..5usize, transform: bool, lower: bool) {
        let n = if x.below(2) == 0 { m } else { n };
        let (a, (side, shift)) = (matrix(&mut x, m, n), side_and_shift(&mut x, [n, m]));
        let (p, options) = (image(&a), FormOptions::new().side(side).shift(shift).transform(transform));
        let agree = |found: NormalForm, expected: zp_algos::NormalForm| {
            (image(&found.form), found.transform.as_ref().map(image)) == (expected.form, expected.transform)
        };
        prop_assert!(agree(popov_with(&a, &options, context)?, zp_algos::popov_with(&p, &options, context)?));
        let b = if side == Side::Rows { matrix(&mut x, 1, n) } else { matrix(&mut x, m, 1) };
        let (found, expected) = (gcd_with(&a, &b, &options, context)?, zp_algos::gcd_with(&p, &image(&b), &options, context)?);
        let pair = |pair: [QPolyMatrix; 2]| pair.each_ref().map(image);
        prop_assert_eq!((image(&found.divisor), pair(found.cofactors), found.bezout.map(pair)), (expected.divisor, expected.cofactors, expected.bezout));
        let options = HermiteOptions::new().side(side).lower(lower).transform(transform);
        prop_assert!(agree(hermite_with(&a, &options, context)?, zp_algos::hermite_with(&p, &options, context)?));
    }

    #[test]
    fn smith_forms((mut x, context) in cases(), m in 0..5usize, n in 0..5usize) {
        let n = if x.below(2) == 0 { m } else { n };
        let (a, options) = (matrix(&mut x, m, n), SmithOptions::new().transform(m + n < 6));
        let found = smith_with(&a, &options, context)?;
        prop_assert_eq!(images(&found.factors), zp_algos::smith(&image(&a))?);
        let transforms = found.transforms.map(|pair| pair.each_ref().map(image));
        prop_assert!(Certifier(context).smith(&image(&a), &images(&found.factors), transforms.as_ref()).is_ok());
    }

    #[test]
    fn similarity((mut x, context) in cases(), size in 0..5usize, copies in 1..4usize, rest in 0..3usize) {
        let (n, style) = (size * copies + rest, x.below(5));
        let (block, basis) = (dense(&mut x, size, size, 1, style), dense(&mut x, n, n, 1, 0));
        let form = QPolyMatrix::from_fn(n, n, |i, j| match i.max(j) < size * copies {
            true if i / size == j / size => block.get(i % size, j % size).unwrap().clone(),
            _ => QPoly::from_integers([(j == i + size && x.below(3) == 0).into()]),
        })?;
        let a = inverse(&basis).map_or(form.clone(), |inverse| schoolbook(&schoolbook(&basis, &form), &inverse.numerator));
        let (p, found) = (image(&a).coefficient(0)?, frobenius_form_with(&a, context)?);
        prop_assert_eq!(images(&[characteristic_polynomial_with(&a, context)?]), [zp_algos::characteristic_polynomial(&p)?]);
        prop_assert_eq!(images(&[minimal_polynomial_with(&a, context)?]), [zp_algos::minimal_polynomial(&p)?]);
        prop_assert_eq!(schoolbook(&found.transform, &a), schoolbook(&found.form, &found.transform));
        let [form, transform] = [&found.form, &found.transform].map(|c| image(c).coefficient(0).unwrap());
        prop_assert!(Certifier(context).frobenius_form(&p, &images(&found.factors), &form, &transform).is_ok());
    }
}

/// Equal coefficients of full size meet the bounds, at the ends of each number of primes.
#[test]
fn the_bounds_are_reached() -> Result<()> {
    for (bits, context) in (1..100).zip(contexts().iter().cycle()) {
        let most = &Rational::from(2).pow(bits)? - &1.into();
        let a = QPolyMatrix::from_fn(4, 4, |i, j| {
            let c = if (i & j).count_ones() % 2 == 0 { most.clone() } else { -&most };
            QPoly::new(&vec![c; 1 << (bits % 3)]).unwrap()
        })?;
        assert_eq!(
            a.mul_with(&a.map(|entry| -entry), context)?,
            schoolbook(&a, &a.map(|entry| -entry))
        );
        let entry = QPolyMatrix::from(a.get(0, 0)?.clone());
        let square = schoolbook(&entry, &entry);
        let expected = schoolbook(&square, &square).entries()[0].scale(&16.into());
        assert_eq!(determinant_with(&a, &DeterminantOptions::new(), context)?, expected);
    }
    Ok(())
}

#[test]
fn huge_coefficients_go_through_the_trees() -> Result<()> {
    let (a, b) = (QPolyMatrix::random(2, 2, 2, 130_000, 1)?, QPolyMatrix::random(2, 1, 1, 9, 2)?);
    assert_eq!(a.mul_with(&b, &contexts()[1])?, schoolbook(&a, &b));
    let column = schoolbook(&a, &b);
    assert_eq!(
        image(&kernel_basis(&column)?),
        zp_algos::kernel_basis_with(
            &image(&column),
            &BasisOptions::new().form(BasisForm::Popov),
            Context::shared()
        )?
    );
    Ok(())
}

/// The context, and the most primes that it has seen reported.
pub fn counting() -> (Context, Arc<AtomicUsize>) {
    let count = Arc::new(AtomicUsize::new(0));
    let seen = count.clone();
    (Context::new().with_progress(move |step| _ = seen.fetch_max(step.done, Relaxed)), count)
}

#[test]
fn a_small_answer_takes_few_primes() -> Result<()> {
    let (a, x) = (QPolyMatrix::random(12, 12, 2, 1000, 1)?, QPolyMatrix::random(12, 1, 2, 4, 2)?);
    let (b, (context, count)) = (a.mul(&x)?, counting());
    assert_eq!(solve_with(&a, &b, &SolveOptions::new(), &context)?.numerator, x);
    assert_eq!(rank_with(&a.augment(&b)?.stack(&a.augment(&b)?)?, &context)?, 12);
    let singular = a
        .submatrix(0..12, 0..11)?
        .augment(&a.submatrix(0..12, 0..11)?.mul(&x.submatrix(0..11, [0])?)?)?;
    let (limited, seen) = counting();
    assert!(
        determinant_with(&singular, &DeterminantOptions::new(), &limited)?.is_zero()
            && seen.load(Relaxed) < 100
    );
    // The identities take about 35, and the bounds would take 400.
    assert!((1..=36).contains(&count.load(Relaxed)));
    Ok(())
}

#[test]
fn limits_and_bad_input() -> Result<()> {
    let (a, wide) = (QPolyMatrix::random(9, 9, 9, 200, 1)?, QPolyMatrix::random(2, 3, 1, 8, 1)?);
    assert_eq!(inverse_with(&a, &Context::new().with_cancel_check(|| true)), Err(Error::Cancelled));
    let tight = Context::new().with_memory_limit(1 << 20);
    assert!(matches!(inverse_with(&a, &tight), Err(Error::OutOfMemory(_))));
    assert!(matches!(adjugate_with(&a, &tight), Err(Error::OutOfMemory(_))));
    assert!(matches!(hermite_with(&a, &HermiteOptions::new(), &tight), Err(Error::OutOfMemory(_))));
    let tiny = Rational::from(3).pow(100_000)?.inverse()?;
    let fractions = a.map(|_| tiny.clone().into());
    assert!(matches!(tight.enter(|| a.add(&fractions)), Err(Error::OutOfMemory(_))));
    assert!(matches!(internal::values_at(&a, &tiny, &tight), Err(Error::OutOfMemory(_))));
    assert_eq!(characteristic_polynomial(&a), Err(Error::NotConstant(8)));
    assert_eq!(minimal_polynomial(&wide), Err(Error::NotSquare(2, 3)));
    assert!(matches!(a.mul(&wide), Err(Error::ShapeMismatch { .. })));
    assert!(matches!(
        popov_with(&a, &FormOptions::new().shift([0]), Context::shared()),
        Err(Error::WrongLength { .. })
    ));
    assert_eq!("1/0".parse::<Rational>(), Err(Error::DivisionByZero));
    for text in ["", "-", "1.5", "1/-2", "1_0", "0x1", "--1", "1/2/3", " 1"] {
        assert!(matches!(text.parse::<Rational>(), Err(Error::NotRational(_))), "{text}");
    }
    Ok(())
}

#[test]
fn a_wrong_answer_is_refused() -> Result<()> {
    let (a, check) = (QPolyMatrix::random(3, 3, 2, 8, 1)?, Certifier(Context::shared()));
    let holds = |det: &QPoly| {
        check.over_rationals(det, &|p| check.determinant(&p.of(&a)?, &p.poly(det)?)).is_ok()
    };
    // It is right modulo the primes of the computation.
    let error = primes()
        .take(9)
        .fold(Rational::from(1), |product, p| &product * &(p.modulus() as i64).into());
    assert!(holds(&determinant(&a)?) && !holds(&(&determinant(&a)? + &error.into())));
    Ok(())
}
