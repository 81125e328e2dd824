//! The checks behind `--verify` accept right answers, and refuse damaged ones.

use proptest::prelude::*;
use zp_algos::*;
use zp_certify::{Certifier, Form, Frame};

use crate::inputs::{Inputs, inputs, seeded};

fn certifier() -> Certifier<'static> {
    Certifier(Context::shared())
}

/// `a` with one term added, if it has an entry.
fn damaged(a: &PolyMatrix, x: &mut Inputs) -> Option<PolyMatrix> {
    let (i, j, mut changed) = (x.below(a.rows()), x.below(a.cols()), a.clone());
    let term = Poly::one(x.field).mul_x_power(x.below(a.degree().unwrap_or(0) + 2)).ok()?;
    let term = term.scale(x.residue().max(1));
    changed.set(i, j, &(&a.get(i, j).ok()? + &term)).ok().map(|()| changed)
}

/// For an answer that is unique: it passes, and neither a damaged copy nor a multiple by x does.
#[track_caller]
fn only<E: std::fmt::Debug>(
    answer: &PolyMatrix,
    x: &mut Inputs,
    check: impl Fn(&PolyMatrix) -> Result<(), E>,
) {
    check(answer).unwrap();
    for wrong in [damaged(answer, x), answer.mul_x_power(1).ok()]
        .iter()
        .flatten()
        .filter(|&wrong| wrong != answer)
    {
        assert!(check(wrong).is_err(), "{wrong} passes for {answer}");
    }
}

fn turned(a: PolyMatrix, side: Side) -> PolyMatrix {
    if side == Side::Rows { a } else { a.transpose() }
}

fn frame(x: &mut Inputs, len: usize) -> Frame {
    Frame {
        side: [Side::Rows, Side::Columns][x.below(2)],
        shift: Some(x.shift(len)),
        order: RowOrder::ByPivot,
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn products_and_series(mut x in inputs(), n in 0..4usize, k in 0..4usize, len in 1..30usize, start in prop_oneof![0..40usize, Just(1 << 50)]) {
        let (check, a, b) = (certifier(), x.nonsingular(n, len.min(5)), x.poly_matrix(n, k, len));
        only(&(&a * &b), &mut x, |c| check.product(&a, &b, c));
        let (c, point) = (x.poly_matrix(n, k, len), start as u64 % 2);
        only(&(&b + &c), &mut x, |sum| check.sum(&b, &c, sum));
        only(&b.transpose(), &mut x, |turned| check.transpose(&b, turned));
        only(&PolyMatrix::try_from(&b.evaluate(point)?)?, &mut x, |values| check.values(&b, &[point], values));
        let factor = x.poly_matrix(1, 1, 3);
        only(&b.mul_poly(&factor.get(0, 0)?)?, &mut x, |c| check.multiple(&b, &factor, c));
        only(&a.mul_middle(&b, 2..len)?, &mut x, |terms| check.product_terms(&a, &b, 2..len, terms));
        let division = divide(&b, &a, Side::Columns)?;
        only(&division.quotient, &mut x, |quotient| {
            check.division(&b, &a, [quotient, &(&b - &(&a * quotient))], Side::Columns)
        });
        if let Ok(series) = solve_series_with(&a, &b, start..start + len, Side::Columns, Context::shared()) {
            only(&series, &mut x, |series| check.series(&a, &b, start, len, series));
        }
    }

    #[test]
    fn values_and_shifts(mut x in inputs(), m in 0..3usize, n in 0..3usize, len in 0..90usize) {
        let (check, context, a, offset) = (certifier(), Context::shared(), x.poly_matrix(m, n, len), x.residue());
        only(&internal::derivative(&a, context)?, &mut x, |slopes| check.derivative(&a, slopes));
        only(&internal::taylor_shift(&a, offset, context)?, &mut x, |moved| check.taylor_shift(&a, offset, moved));
        let points = Vec::from_iter(0..x.field.order().min(x.below(70) as u128) as u64);
        let values = internal::evaluate_many(&a, &points, context)?;
        only(&values, &mut x, |values| check.values(&a, &points, values));
        only(&internal::interpolate(&values, &points, context)?, &mut x, |f| check.interpolation(&values, &points, f));
    }

    #[test]
    fn forms(mut x in inputs(), m in 0..5usize, n in 0..5usize, len in 0..4usize) {
        let (check, frame, context) = (certifier(), frame(&mut x, n), Context::shared());
        let (a, b) = (turned(x.hard_poly_matrix(m, n, len), frame.side), turned(x.poly_matrix(2, n, len), frame.side));
        let found = popov_with(&a, &frame.options().transform(true), context)?;
        for transform in [None, found.transform.as_ref()] {
            only(&found.form, &mut x, |form| check.form(Form::Popov, &a, form, transform, &frame));
        }
        let hermite = hermite_with(&a, &HermiteOptions::new().side(frame.side).lower(true), context)?.form;
        only(&hermite, &mut x, |form| check.form(Form::LowerHermite, &a, form, None, &frame));
        let gcd = gcd_with(&a, &b, &frame.options().transform(true), context)?;
        only(&gcd.divisor, &mut x, |divisor| {
            let mut claimed = gcd.clone();
            claimed.divisor = divisor.clone();
            check.gcd([&a, &b], &claimed.divisor, &claimed.cofactors, claimed.bezout.as_ref(), &frame)
        });
        let division = reduce_modulo_with(&b, &a, &frame.options(), context)?;
        check.remainder(&b, &a, [&division.quotient, &division.remainder], &frame).unwrap();
        let is_reduced = division.remainder == b;
        prop_assert_eq!(check.remainder(&b, &a, [&division.quotient.scale(0), &b], &frame).is_ok(), is_reduced);

        let (rank, profile) = (rank(&a)?, rank_profile(&a, frame.side)?);
        prop_assert!(check.rank(&a, rank).is_ok() && check.rank(&a, rank + 1).is_err());
        check.rank_profile(&a, &profile, frame.side).unwrap();
        prop_assert!(rank == 0 || check.rank_profile(&a, &profile.iter().map(|i| i + 1).collect::<Vec<_>>(), frame.side).is_err());
        let (basis, rows) = (row_basis(&a, frame.side)?, unimodular_completion(&a, frame.side)?);
        for (times_x, is_right) in [(0, true), (1, false)] {
            prop_assert_eq!(check.row_basis(&a, &basis.mul_x_power(times_x)?, frame.side).is_ok(), is_right || rank == 0);
            prop_assert_eq!(check.completion(&a, &rows.mul_x_power(times_x)?, frame.side).is_ok(), is_right || rank == n);
        }
    }

    #[test]
    fn bases(mut x in inputs(), m in 0..4usize, n in 0..3usize, len in 0..8usize) {
        let (check, frame, context) = (certifier(), frame(&mut x, m), Context::shared());
        let options = BasisOptions::new().side(frame.side).shift(frame.shift.clone().unwrap()).form(BasisForm::Popov);
        let (f, modulus) = (turned(x.poly_matrix(m, n, len), frame.side), x.nonsingular(n, 3));
        only(&relation_basis_with(&f, &modulus, &options, context)?, &mut x, |basis| check.relation_basis(&f, &modulus, basis, BasisForm::Popov, &frame));
        let points = vec![vec![0, 1, 1, 5]; n];
        only(&interpolant_basis_with(&f, &points, &options, context)?, &mut x, |basis| check.interpolant_basis(&f, &points, basis, BasisForm::Popov, &frame));
        // Too few terms leave several generators right.
        let generator = minimal_generator_with(&f, len, &options, context)?;
        check.generator(&f, len, &generator, BasisForm::Popov, &frame).unwrap();
        prop_assert!(m == 0 || check.generator(&f, len, &generator.mul_x_power(1)?, BasisForm::Popov, &frame).is_err());
    }

    #[test]
    fn linear_algebra(mut x in inputs(), n in 0..5usize, len in 0..4usize) {
        let (check, a, field) = (certifier(), x.hard_poly_matrix(n, n, len), x.field);
        let row = |entries: Vec<Poly>| PolyMatrix::from_fn(field, 1, entries.len(), |_, j| entries[j].clone());
        let entries = |row: &PolyMatrix| (0..row.cols()).map(|j| row.get(0, j).unwrap()).collect::<Vec<_>>();
        only(&row(vec![determinant(&a)?])?, &mut x, |det| check.determinant(&a, &entries(det)[0]));
        only(&adjugate(&a)?, &mut x, |adjugate| check.adjugate(&a, adjugate));
        only(&row(smith(&a)?)?, &mut x, |factors| check.smith(&a, &entries(factors), None));
        let lists = |a: &PolyMatrix| a.entries().map(Iterator::collect).collect::<Vec<Vec<u64>>>();
        if field.degree() == 1 {
            only(&adjugate(&a)?, &mut x, |adjugate| check.modular(field.modulus().into(), n, &lists(&a), true, &lists(adjugate)));
        }
        if let (Ok(inverse), Ok(form)) = (inverse(&a), diagonalize(&a)) {
            let (one, d) = (PolyMatrix::identity(field, n)?, &inverse.denominator);
            only(&inverse.numerator, &mut x, |numerator| check.solution(&a, &one, numerator, d));
            prop_assert!(check.solution(&a, &one, &inverse.numerator.mul_x_power(1)?, &d.mul_x_power(1)?).is_err());
            only(&form.transform, &mut x, |transform| check.diagonalization(&a, transform, &form.diagonal));
        }
        let (constant, other) = (a.coefficient(0)?, x.matrix(n, n));
        prop_assert_eq!(check.lsp(&constant, &other.lsp()?).is_ok(), constant == other);
        check.lsp(&constant, &constant.lsp()?).unwrap();
    }

    #[test]
    fn fractions(mut x in inputs(), m in 0..4usize, k in 0..3usize, len in 0..6usize) {
        let (check, frame, context) = (certifier(), frame(&mut x, m), Context::shared());
        let (n, d) = (turned(x.poly_matrix(m, k, len), frame.side), x.nonsingular(m, 3));
        let fraction = reduce_fraction_with(&n, &d, &frame.options(), context)?;
        only(&fraction.numerator, &mut x, |numerator| {
            let mut claimed = fraction.clone();
            claimed.numerator = numerator.clone();
            check.fraction(&n, &d, &claimed, &frame)
        });
        let found = realize_fraction_with(&n, &d, &frame.options(), context)?;
        only(&found.polynomial_part, &mut x, |part| {
            let mut claimed = found.clone();
            claimed.polynomial_part = part.clone();
            check.realization(&n, &d, &claimed, &frame)
        });
        let markov = realize_markov(&n, len)?;
        check.markov_realization(&n, len, &markov).unwrap();
        if let Some(other) = damaged(&n, &mut x).filter(|other| other.truncate(len) != n) {
            prop_assert!(check.markov_realization(&other, len, &markov).is_err());
        }
    }
}

/// It has the right value at every point of the field.
#[test]
fn a_determinant_is_checked_beyond_a_small_field() -> Result<()> {
    for (p, k) in [(2, 1), (3, 1), (7, 1), (2, 2), (3, 2), (2, 4), (2, 8)] {
        let field = Field::conway(p, k)?;
        let a = PolyMatrix::random(field, 6, 6, 5, 1)?;
        let (right, zero_everywhere) = (
            determinant(&a)?,
            &Poly::one(field).mul_x_power(field.order() as usize)? - &Poly::new(field, &[0, 1]),
        );
        assert!(certifier().determinant(&a, &right).is_ok());
        assert!(certifier().determinant(&a, &(&right + &zero_everywhere)).is_err());
    }
    Ok(())
}

/// A conjugate agrees with the answer on the prime field, and a copy over another field in every word.
#[test]
fn answers_are_told_from_their_conjugates_and_from_other_fields() -> Result<()> {
    for (p, k) in [(2, 2), (2, 8), (2, 64), (3, 5), (65521, 2)] {
        let (check, field) = (certifier(), Field::conway(p, k)?);
        let mapped = |a: &PolyMatrix, to: Field, map: &dyn Fn(u64) -> u64| {
            let entries = a.entries().map(|entry| entry.map(map).collect::<Vec<_>>());
            PolyMatrix::from_entries(to, a.rows(), a.cols(), entries)
        };
        let conjugate = |a: &PolyMatrix| mapped(a, field, &|c| field.pow(c, p));
        let a = PolyMatrix::random(field, 4, 4, 4, 1)?;
        let (square, form) = (&a * &a, hermite(&a)?);
        for (b, is_right) in [(a.clone(), true), (conjugate(&a)?, false)] {
            assert_eq!(check.product(&b, &b, &square).is_ok(), is_right);
            assert_eq!(check.determinant(&b, &determinant(&a)?).is_ok(), is_right);
            assert_eq!(check.adjugate(&b, &adjugate(&a)?).is_ok(), is_right);
            let verdict = check.form(Form::Hermite, &b, &form, None, &Frame::default());
            assert_eq!(verdict.is_ok(), is_right);
        }
        let elsewhere = mapped(&square, Field::new(18446744073709551557)?, &|c| c)?;
        assert!(check.product(&a, &a, &elsewhere).is_err());
    }
    Ok(())
}
