//! Polynomials.

use proptest::prelude::*;
use zp_algos::{Error, Field, Poly, PolyMatrix};

use crate::inputs::{contexts, inputs, seeded};
use crate::naive::{self, list, poly_product};

fn naive_value(f: &Poly, point: u64) -> u64 {
    f.coefficients().rev().fold(0, |value, c| naive::mul_add(value, point, c, f.field()))
}

/// Euclid's remainders, from `a` and `b` down to zero.
fn remainders(a: &Poly, b: &Poly) -> Vec<Poly> {
    let (field, mut sequence) = (a.field(), vec![list(a), list(b)]);
    while let [.., rest, divisor] = &sequence[..]
        && let Some(&leading) = divisor.last()
    {
        let (mut rest, minus_inverse) =
            (rest.clone(), naive::neg(naive::inverse(leading, field), field));
        while let Some(shift) = rest.len().checked_sub(divisor.len()) {
            let factor = naive::mul_add(rest[rest.len() - 1], minus_inverse, 0, field);
            naive::add_multiple(&mut rest, factor, shift, divisor, field);
        }
        sequence.push(rest);
    }
    sequence.iter().map(|f| Poly::new(a.field(), f)).collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn products_and_their_parts(mut x in inputs(), la in 0..300usize, lb in 0..300usize) {
        let (f, g) = (x.poly(la), x.poly(lb));
        let (expected, start, end) = (poly_product(&f, &g), x.below(la + lb), x.below(la + lb + 9));
        prop_assert_eq!(f.mul_truncated(&g, end)?, expected.truncate(end));
        for context in contexts() {
            prop_assert_eq!(&f.mul_with(&g, context)?, &expected);
            prop_assert_eq!(f.mul_middle_with(&g, start..end, context)?, expected.slice(start..end));
        }
    }

    #[test]
    fn short_products_and_their_parts(mut x in inputs(), la in 0..24usize, lb in 0..70usize) {
        let (f, g) = (x.poly(la), x.poly(lb));
        let (expected, start, end) = (poly_product(&f, &g), x.below(la + lb), x.below(la + lb + 3));
        for (context, degrees) in contexts().iter().flat_map(|context| [(context, 0..usize::MAX), (context, start..end)]) {
            prop_assert_eq!(f.mul_middle_with(&g, degrees.clone(), context)?, expected.slice(degrees.clone()));
            prop_assert_eq!(g.mul_middle_with(&f, degrees.clone(), context)?, expected.slice(degrees));
        }
    }

    #[test]
    fn tiny_products_and_interpolants(mut x in inputs()) {
        let minus_ones = Poly::new(x.field, &[x.field.neg(1); 9]);
        for (la, lb) in (1..10).flat_map(|la| (1..10).map(move |lb| (la, lb))) {
            for (f, g) in [(x.poly(la), x.poly(lb)), (minus_ones.truncate(la), minus_ones.truncate(lb))] {
                let (expected, end) = (poly_product(&f, &g), x.below(la + lb));
                prop_assert_eq!((f.mul(&g)?, f.mul_truncated(&g, end)?), (expected.clone(), expected.truncate(end)));
            }
        }
        for count in 0..=x.field.order().min(23) as u64 {
            let (f, start) = (x.poly(count as usize), x.residue());
            let points: Vec<u64> = (0..count).map(|i| x.field.sub(start, i)).collect();
            let values: Vec<u64> = points.iter().map(|&point| naive_value(&f, point)).collect();
            prop_assert_eq!(&f.evaluate_many(&points)?, &values);
            prop_assert_eq!(Poly::interpolate(x.field, &points, &values)?, f);
        }
    }

    #[test]
    fn series_inverse_and_division(mut x in inputs(), la in 0..300usize, lb in 0..200usize) {
        let (f, g) = (x.poly(la), x.poly(lb));
        for context in contexts() {
            let one = if g.coefficient(0) == 0 { Err(Error::DivisionByZero) } else { Ok(Poly::one(x.field).truncate(la)) };
            prop_assert_eq!(g.inverse_series_with(la, context).map(|inverse| poly_product(&inverse, &g).truncate(la)), one);
            match f.div_rem_with(&g, context) {
                Ok((q, r)) => prop_assert!(r.degree() < g.degree() && &poly_product(&q, &g) + &r == f),
                Err(error) => prop_assert!(g.is_zero() && error == Error::DivisionByZero),
            }
        }
    }

    #[test]
    fn gcds_follow_euclid(mut x in inputs(), la in 0..130usize, lb in 0..130usize, common in 1..30usize) {
        let factor = x.poly(common);
        let (a, b) = (poly_product(&x.poly(la), &factor), poly_product(&x.poly(lb), &factor));
        let sequence = remainders(&a, &b);
        let gcd = sequence[sequence.len() - 2].monic();
        let bound = a.degree().unwrap_or(0).div_ceil(2);
        let halfway = sequence.windows(2).find(|pair| pair[1].degree() < Some(bound)).unwrap();
        let column = |pair: &[Poly]| PolyMatrix::from_fn(x.field, 2, 1, |i, _| pair[i].clone()).unwrap();
        for context in contexts() {
            prop_assert_eq!(&a.gcd_with(&b, context)?, &gcd);
            let (g, u, v) = a.extended_gcd_with(&b, context)?;
            prop_assert_eq!([&g, &(&poly_product(&u, &a) + &poly_product(&v, &b))], [&gcd; 2]);
            let room = |f: &Poly| Some(f.degree().unwrap_or(0).saturating_sub(g.degree().unwrap_or(0)).max(1));
            prop_assert!(u.degree() < room(&b) && v.degree() < room(&a));
            prop_assert_eq!(naive::product(&a.half_gcd_with(&b, context)?, &column(&sequence)), column(halfway));
        }
    }

    #[test]
    fn taylor_shifts_match_substitution(mut x in inputs(), len in 0..150usize) {
        let (f, offset) = (x.poly(len), x.residue());
        let step = Poly::new(x.field, &[offset, 1]);
        let expected = f.coefficients().rev().fold(Poly::zero(x.field), |sum, c| &poly_product(&step, &sum) + &Poly::new(x.field, &[c]));
        for context in contexts() {
            prop_assert_eq!(&f.taylor_shift_with(offset, context)?, &expected);
        }
    }

    #[test]
    fn many_points_there_and_back(mut x in inputs(), len in 0..150usize, count in 0..150usize) {
        let f = x.poly(len);
        let mut points: Vec<u64> = (0..count).map(|_| x.residue()).collect();
        let values = |points: &[u64]| points.iter().map(|&point| naive_value(&f, point)).collect::<Vec<_>>();
        for context in contexts() {
            prop_assert_eq!(f.evaluate_many_with(&points, context)?, values(&points));
        }
        points.sort_unstable();
        points.dedup();
        for context in contexts() {
            let g = Poly::interpolate_with(x.field, &points, &values(&points), context)?;
            prop_assert!(g.degree() < Some(points.len()) && points.iter().all(|&point| naive_value(&g, point) == f.evaluate(point)));
        }
    }
}

/// Each side of the lengths at which quadratic base cases hand over.
#[test]
fn long_polynomials_meet_their_base_cases() -> Result<(), Error> {
    for p in [65521, 2147483647, 4294967291, (1 << 61) - 1, u64::MAX - 58] {
        let field = Field::new(p)?;
        for (len, count) in [(5000, 200), (5000, 300), (2000, 2300), (2300, 2300)] {
            let (f, points) = (
                Poly::random(field, len, 1)?,
                (0..count).map(|i| p - 1 - 7 * i).collect::<Vec<_>>(),
            );
            let values = f.evaluate_many(&points)?;
            assert!(
                points
                    .iter()
                    .zip(&values)
                    .step_by(37)
                    .all(|(&x, &value)| naive_value(&f, x) == value)
            );
            assert!(
                len > points.len() || Poly::interpolate(field, &points, &values)? == f,
                "p = {p}"
            );
        }
        for len in [1900, 2400] {
            let (common, f) = (Poly::random(field, 50, 2)?, Poly::random(field, len, 3)?);
            let g = Poly::random(field, len - 3, 4)?;
            let (a, b) = (&f * &common, &g * &common);
            assert_eq!(a.gcd(&b)?, a.extended_gcd(&b)?.0, "p = {p}");
            assert!(a.gcd(&b)?.div_rem(&common)?.1.is_zero());
        }
    }
    Ok(())
}

#[test]
fn small_operations() -> Result<(), Error> {
    let field = Field::new(7)?;
    let f = Poly::new(field, &[0, 9, 1, 3, 7]);
    assert_eq!(
        (f.to_string().as_str(), f.degree(), f.leading_coefficient()),
        ("3*x^3 + x^2 + 2*x", Some(3), 3)
    );
    assert_eq!(list(&f.derivative()), [2, 2, 2]);
    assert_eq!(list(&f.reverse(5)?), [0, 3, 1, 2]);
    assert_eq!(list(&f.reverse(2)?), [2]);
    assert_eq!(list(&f.mul_x_power(1)?), [0, 0, 2, 1, 3]);
    assert_eq!(list(&-&f), [0, 5, 6, 4]);
    assert_eq!(Poly::interpolate(field, &[1, 8], &[0, 0]), Err(Error::RepeatedPoint(1)));
    assert!(matches!(f.mul_x_power(usize::MAX), Err(Error::OutOfMemory(_))));
    Ok(())
}
