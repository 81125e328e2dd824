//! Determinant, inverse, adjugate, linear systems and the Smith form.

use proptest::prelude::*;
use zp_algos::*;

use crate::inputs::{Inputs, contexts, inputs, seeded};
use crate::naive::{self, poly_product, product, row_space};

fn is_lowest(x: &RationalMatrix) -> bool {
    let entries = x
        .numerator
        .entries()
        .map(|entry| Poly::new(x.numerator.field(), &entry.collect::<Vec<_>>()));
    x.denominator.leading_coefficient() == 1
        && entries.fold(x.denominator.clone(), |common, entry| common.gcd(&entry).unwrap()).degree()
            == Some(0)
}

/// Up to p − 1 points can be had, and at that count the progression closes on itself.
#[test]
fn evaluation_uses_every_nonzero_point() {
    let options = DeterminantOptions::new().algorithm(DeterminantAlgorithm::Evaluation);
    for (p, degree) in
        [3, 5, 7, 97].into_iter().flat_map(|p| (p - 3..=p).map(move |degree| (p, degree)))
    {
        let field = Field::new(p as u64).unwrap();
        let entry = |i, j| {
            let degree = if j == 0 { degree } else { 0 };
            &Poly::random(field, degree, (3 * i + j) as u64).unwrap()
                + &Poly::new(field, &[u64::from(i <= j)]).mul_x_power(degree).unwrap()
        };
        let a = PolyMatrix::from_fn(field, 3, 3, entry).unwrap();
        assert_eq!(
            determinant_with(&a, &options, Context::shared()).unwrap(),
            naive::determinant(&a)
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_algorithm_gives_the_determinant(mut x in inputs(), n in 0..10usize, len in 0..5usize) {
        let (a, b) = (x.hard_poly_matrix(n, n, len), x.poly_matrix(n, n, 2));
        let expected = naive::determinant(&a);
        for (&algorithm, context) in DeterminantAlgorithm::ALL.iter().flat_map(|algorithm| contexts()[..2].iter().map(move |context| (algorithm, context))) {
            let determinant = |a: &PolyMatrix| determinant_with(a, &DeterminantOptions::new().algorithm(algorithm), context);
            prop_assert_eq!(&determinant(&a)?, &expected, "{}", algorithm);
            prop_assert_eq!(determinant(&product(&a, &b))?, poly_product(&expected, &determinant(&b)?));
        }
    }

    /// Long entries give many bands of points; in small fields, many pivots vanish.
    #[test]
    fn evaluation_agrees_with_kernel_bases(mut x in inputs(), n in 1..24usize, len in 1..400usize) {
        let len = (len / n).min(x.field.modulus() as usize / n) + 1;
        let (a, order) = (x.poly_matrix(n, n, len), x.below(n));
        let a = a.submatrix((order..n).chain(0..order), 0..n)?;
        let by = |algorithm, context| determinant_with(&a, &DeterminantOptions::new().algorithm(algorithm), context);
        let expected = by(DeterminantAlgorithm::Kernel, &contexts()[0])?;
        for context in contexts() {
            prop_assert_eq!(&by(DeterminantAlgorithm::Evaluation, context)?, &expected);
            prop_assert_eq!(&by(DeterminantAlgorithm::Auto, context)?, &expected);
        }
    }

    #[test]
    fn inverses_and_adjugates(mut x in inputs(), n in 0..7usize, len in 0..5usize, corank_one: bool) {
        let a = if corank_one && n > 0 { product(&x.hard_poly_matrix(n, n - 1, len), &x.poly_matrix(n - 1, n, 2)) } else { x.hard_poly_matrix(n, n, len) };
        let cofactor = |j: usize, i: usize| {
            let minor = naive::determinant(&a.submatrix((0..n).filter(|&row| row != i), (0..n).filter(|&col| col != j)).unwrap());
            if (i + j).is_multiple_of(2) { minor } else { -&minor }
        };
        let (adjugate, determinant, identity) = (adjugate(&a)?, naive::determinant(&a), PolyMatrix::identity(x.field, n)?);
        prop_assert_eq!(&adjugate, &PolyMatrix::from_fn(x.field, n, n, cofactor)?);
        prop_assert_eq!(product(&a, &adjugate), identity.mul_poly(&determinant)?);
        if determinant.is_zero() {
            prop_assert_eq!(inverse(&a), Err(Error::Singular));
            return Ok(());
        }
        let (inverse, form) = (inverse(&a)?, diagonalize(&a)?);
        prop_assert!(is_lowest(&inverse) && product(&inverse.numerator, &a) == identity.mul_poly(&inverse.denominator)?);
        prop_assert!(form.diagonal.iter().all(|entry| !entry.is_zero()));
        prop_assert_eq!(product(&form.transform, &a), PolyMatrix::from_fn(x.field, n, n, |i, j| form.diagonal[i].scale(u64::from(i == j)))?);
    }

    #[test]
    fn systems_of_any_shape(mut x in inputs(), m in 0..6usize, n in 0..6usize, k in 0..3usize, square: bool, len in 0..9usize) {
        let n = if square { m } else { n };
        let a = x.hard_poly_matrix(m, n, 4);
        let (solvable, any) = (product(&a, &x.poly_matrix(n, k, 3)), x.poly_matrix(m, k, len));
        prop_assert_eq!(solve(&a, &solvable)?.denominator, Poly::one(x.field));
        let is_consistent = row_space(&a.augment(&any)?).rows() == row_space(&a).rows();
        let first = solve(&a, &any);
        match &first {
            Ok(solution) => prop_assert!(is_lowest(solution) && product(&a, &solution.numerator) == any.mul_poly(&solution.denominator)?),
            Err(error) => prop_assert!(!is_consistent && *error == Error::Inconsistent),
        }
        for &algorithm in SolveAlgorithm::ALL {
            let left = solve_with(&a.transpose(), &any.transpose(), &SolveOptions::new().left(true).algorithm(algorithm), &contexts()[1]);
            prop_assert_eq!(left.map(|x| (x.numerator.transpose(), x.denominator)), first.clone().map(|x| (x.numerator, x.denominator)));
        }
    }

    #[test]
    fn smith_forms_are_certified_by_their_transforms(mut x in inputs(), m in 0..6usize, n in 0..6usize, square: bool, len in 0..4usize) {
        let n = if square { m } else { n };
        let a = x.hard_poly_matrix(m, n, len);
        let SmithForm { factors, transforms, .. } = smith_with(&a, &SmithOptions::new().transform(true), Context::shared())?;
        let ([u, v], zero) = (transforms.unwrap(), Poly::zero(x.field));
        prop_assert_eq!(product(&product(&u, &a), &v), PolyMatrix::from_fn(x.field, m, n, |i, j| factors.get(i).filter(|_| i == j).unwrap_or(&zero).clone())?);
        prop_assert!(naive::is_unimodular(&u) && naive::is_unimodular(&v));
        prop_assert!(factors.iter().all(|factor| factor.leading_coefficient() == 1) && factors.windows(2).all(|pair| pair[1].div_rem(&pair[0]).unwrap().1.is_zero()));
        for &algorithm in SmithAlgorithm::ALL {
            prop_assert_eq!(&smith_with(&a, &SmithOptions::new().algorithm(algorithm), Context::shared())?.factors, &factors, "{}", algorithm);
        }
        if m == n && factors.len() == n {
            prop_assert_eq!(factors.iter().fold(Poly::one(x.field), |all, factor| poly_product(&all, factor)), naive::determinant(&a).monic());
        }
    }
}

#[test]
fn the_constant_is_right_where_the_determinant_vanishes_everywhere() -> Result<()> {
    for (p, seed) in [3, 5, 7].into_iter().flat_map(|p| (0..5).map(move |seed| (p, seed))) {
        let mut x = Inputs::new(p, seed);
        let everywhere =
            &Poly::one(x.field).mul_x_power(p as usize)? - &Poly::new(x.field, &[0, 1]);
        let factor = PolyMatrix::from_fn(x.field, 1, 1, |_, _| everywhere.clone())?
            .direct_sum(&PolyMatrix::identity(x.field, 6)?)?;
        let a = product(&product(&x.nonsingular(7, 2), &factor), &x.unimodular(7, 2));
        for &algorithm in DeterminantAlgorithm::ALL {
            assert_eq!(
                determinant_with(
                    &a,
                    &DeterminantOptions::new().algorithm(algorithm),
                    Context::shared()
                )?,
                naive::determinant(&a)
            );
        }
    }
    Ok(())
}

#[test]
fn long_entries_are_evaluated_on_a_tree() -> Result<()> {
    let a = PolyMatrix::random(Field::new(65521)?, 2, 2, 4200, 1)?;
    assert_eq!(
        determinant_with(
            &a,
            &DeterminantOptions::new().algorithm(DeterminantAlgorithm::Evaluation),
            Context::shared()
        )?,
        determinant(&a)?
    );
    Ok(())
}
