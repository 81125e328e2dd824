//! Division, relations and predicates over Q, against those modulo a prime that the library never uses.

use proptest::prelude::*;
use zp_algos::{ApproximantOptions, BasisForm, BasisOptions, FormOptions, HermiteOptions};
use zp_certify::Certifier;
use zp_rational::*;

use crate::inputs::seeded;
use crate::rational::{cases, image, matrix, number, schoolbook, side_and_shift};

fn turned(a: QPolyMatrix, side: Side) -> QPolyMatrix {
    if side == Side::Rows { a } else { a.transpose() }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn quotients((mut x, context) in cases(), m in 0..4usize, n in 0..4usize, k in 0..3usize, start in 0..3usize) {
        let m = if x.below(2) == 0 { n } else { m };
        let ((side, shift), b) = (side_and_shift(&mut x, [n, n]), matrix(&mut x, m, n));
        let a = if x.below(3) == 0 { schoolbook(&matrix(&mut x, k, m), &b) } else { matrix(&mut x, k, n) };
        let remainder_of = |found: Division| {
            let [quotient, remainder] = [found.quotient, found.remainder.clone()].map(|part| turned(part, side));
            assert_eq!(schoolbook(&quotient, &b).add(&remainder).unwrap(), a);
            image(&found.remainder)
        };
        let (a, b) = (turned(a.clone(), side), turned(b.clone(), side));
        let (p, q, options) = (image(&a), image(&b), FormOptions::new().side(side).shift(shift));
        prop_assert_eq!(divide_with(&a, &b, side, context).map(remainder_of), zp_algos::divide(&p, &q, side).map(|it| it.remainder));
        let expected = zp_algos::reduce_modulo_with(&p, &q, &options, context)?.remainder;
        prop_assert_eq!(remainder_of(reduce_modulo_with(&a, &b, &options, context)?), expected);
        let expected = zp_algos::solve_series_with(&q, &p, start..4, side, context);
        prop_assert_eq!(solve_series_with(&b, &a, start..4, side, context).map(|x| image(&x)), expected);
    }

    #[test]
    fn relations((mut x, context) in cases(), m in 0..4usize, n in 0..4usize) {
        let (side, shift) = side_and_shift(&mut x, [m, m]);
        let (f, modulus) = (turned(matrix(&mut x, m, n), side), matrix(&mut x, n, n));
        let (p, options) = (image(&f), BasisOptions::new().side(side).shift(shift).form(BasisForm::Popov));
        let expected = zp_algos::relation_basis_with(&p, &image(&modulus), &options, context);
        prop_assert_eq!(relation_basis_with(&f, &modulus, &options, context).map(|basis| image(&basis)), expected);

        let choices = [0, 2, 3].map(|style| number(&mut x, style));
        let points = Vec::from_iter((0..n).map(|_| Vec::from_iter((0..x.below(4)).map(|_| choices[x.below(3)].clone()))));
        let residues = Vec::from_iter(points.iter().map(|list| Vec::from_iter(list.iter().map(|at| at.modulo(p.field()).unwrap()))));
        let expected = zp_algos::interpolant_basis_with(&p, &residues, &options, context)?;
        prop_assert_eq!(image(&interpolant_basis_with(&f, &points, &options, context)?), expected);

        let rows = unimodular_completion_with(&f, side, context)?;
        prop_assert!(Certifier(context).completion(&p, &image(&rows), side).is_ok());
        prop_assert_eq!(image(&f.evaluate(&choices[1])?).coefficient(0)?, p.evaluate(choices[1].modulo(p.field())?)?);
        prop_assert_eq!(image(&f.map(QPoly::derivative)), zp_algos::internal::derivative(&p, context)?);
    }

    #[test]
    fn predicates((mut x, context) in cases(), m in 0..4usize, n in 0..4usize, lower: bool) {
        let (side, shift) = side_and_shift(&mut x, [n, n]);
        let (a, options) = (turned(matrix(&mut x, m, n), side), FormOptions::new().side(side).shift(shift).transform(true));
        let (popov, echelon) = (popov_with(&a, &options, context)?, HermiteOptions::new().side(side).lower(lower));
        let doubled = popov.form.map(|entry| entry.scale(&2.into()));
        prop_assert!(is_popov(&popov.form, &options)? && is_unimodular(&popov.transform.unwrap())?);
        for b in [popov.form, doubled, hermite_with(&a, &echelon, context)?.form, a.map(|f| f.slice(0..1)), a.clone()] {
            let p = image(&b);
            prop_assert_eq!(is_reduced_with(&b, &options, context)?, zp_algos::is_reduced(&p, &options)?);
            prop_assert_eq!(is_weak_popov(&b, &options)?, zp_algos::is_weak_popov(&p, &options)?);
            prop_assert_eq!(is_popov(&b, &options)?, zp_algos::is_popov(&p, &options)?);
            prop_assert_eq!(is_hermite(&b, &echelon)?, zp_algos::is_hermite(&p, &echelon)?);
            prop_assert_eq!(is_unimodular_with(&b, context)?, zp_algos::is_unimodular(&p)?);
            prop_assert_eq!(verify::same_row_space(&a, &b, side)?, zp_algos::verify::same_row_space(&image(&a), &p, side)?);
        }
    }

    #[test]
    fn claims((mut x, context) in cases(), m in 1..5usize, n in 0..3usize, order in 0..4usize, is_popov: bool) {
        let (side, shift) = side_and_shift(&mut x, [m, m]);
        let (f, form) = (turned(matrix(&mut x, m, n), side), if is_popov { BasisForm::Popov } else { BasisForm::WeakPopov });
        // The right answer, and multiples that may leave the form, the least degrees or the module.
        let mut variants = |basis: QPolyMatrix| {
            let (rows, t) = (turned(basis.clone(), side), QPoly::from_integers([0, 1]));
            let mixed = schoolbook(&matrix(&mut x, rows.rows(), rows.rows()), &rows);
            [basis.map(|f| f.scale(&3.into())), basis.mul_poly_with(&t, context).unwrap(), basis.map(|f| f.slice(0..1)), turned(mixed, side), basis]
        };
        let options = BasisOptions::new().side(side).shift(&shift[..]).form(form);
        for claim in variants(kernel_basis_with(&f, &options, context)?) {
            let expected = zp_algos::verify::kernel_basis_with(&image(&claim), &image(&f), &options, context)?;
            prop_assert_eq!(verify::kernel_basis_with(&claim, &f, &options, context)?.is_valid(), expected.is_valid());
        }
        let options = ApproximantOptions::new().side(side).shift(shift).form(form);
        for claim in variants(approximant_basis_with(&f, order, &options, context)?) {
            let expected = zp_algos::verify::approximant_basis_with(&image(&claim), &image(&f), order, &options, context)?;
            prop_assert_eq!(verify::approximant_basis_with(&claim, &f, order, &options, context)?.is_valid(), expected.is_valid());
        }
    }
}
