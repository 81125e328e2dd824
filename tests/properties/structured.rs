//! Every route on the families that benchmarks sweep, at sizes where long rows, steep shifts and long
//! chains take the routes made for them.

use std::cmp::Ordering;

use proptest::prelude::*;
use zp_algos::*;
use zp_certify::{Certifier, Form, Frame};

use crate::family::{Family, scattered_shift};
use crate::inputs::{Inputs, contexts, inputs, seeded};
use crate::naive::{self, poly_product, product};

fn family() -> impl Strategy<Value = Family> {
    prop::sample::select(Family::ALL.map(|(_, family)| family).to_vec())
}

/// Half of them in a small field, where most pivots are not generic.
fn fields() -> impl Strategy<Value = Inputs> {
    let small = (prop::sample::select(&[2u64, 3, 7][..]), any::<u64>());
    prop_oneof![inputs(), small.prop_map(|(p, seed)| Inputs::new(p, seed)).no_shrink()]
}

/// A matrix of the family, at times with its columns shuffled, or with rows cut off or added.
fn draw(x: &mut Inputs, family: Family, n: usize, len: usize, is_square: bool) -> PolyMatrix {
    let a = family.matrix(x.field, n, len, x.below(1 << 30) as u64).unwrap();
    let mut order: Vec<usize> = (0..n).collect();
    if x.below(3) == 0 {
        (1..n).for_each(|j| order.swap(j, x.below(j + 1)));
    }
    match if is_square { 0 } else { x.below(6) } {
        1 => a.submatrix(x.below(n)..n, order),
        2 => a.submatrix(0..n, order[x.below(n)..].to_vec()),
        _ => a.submatrix(0..n, order),
    }
    .unwrap()
}

fn shift(x: &mut Inputs, n: usize, len: usize) -> Vec<i64> {
    let steps = [1, len / 2, len, 3 * len].map(|step| step as i64);
    match x.below(4) {
        0 => x.shift(n),
        1 => scattered_shift(n, len),
        _ => {
            let (step, levels) = (steps[x.below(4)], 2 + x.below(n));
            (0..n).map(|_| x.below(levels) as i64 * step).collect()
        }
    }
}

/// The default thresholds, and those that leave nothing to a base case.
fn both_tunings() -> &'static [Context] {
    &contexts()[contexts().len() - 3..contexts().len() - 1]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn popov_forms_match_the_naive_one(mut x in fields(), family in family(), n in 2..13usize, len in 1..8usize) {
        let a = draw(&mut x, family, n, len, false);
        let shift = shift(&mut x, a.cols(), len);
        let (expected, options) = (naive::popov(&a, &naive::widen(&shift)), FormOptions::new().shift(shift).transform(true));
        let answers: Vec<_> = both_tunings().iter().map(|context| popov_with(&a, &options, context)).collect::<Result<_>>()?;
        prop_assert_eq!(&answers[0].form, &expected);
        prop_assert_eq!(&answers[0], &answers[1]);
        let zeros = PolyMatrix::zero(x.field, a.rows() - expected.rows(), a.cols())?;
        prop_assert_eq!(product(answers[0].transform.as_ref().unwrap(), &a), expected.stack(&zeros)?);
    }

    #[test]
    fn larger_popov_forms_are_certified(mut x in fields(), family in family(), n in 12..28usize, len in 2..12usize) {
        let a = draw(&mut x, family, n, len, false);
        let frame = Frame { shift: Some(shift(&mut x, a.cols(), len)), ..Frame::default() };
        let form = popov_with(&a, &frame.options(), &both_tunings()[0])?.form;
        prop_assert!(Certifier(Context::shared()).form(Form::Popov, &a, &form, None, &frame).is_ok());
        prop_assert_eq!(popov_with(&a, &frame.options().algorithm(ReductionAlgorithm::Lifting), Context::shared())?.form, form);
    }

    /// Long pivots in any column, under shifts about as steep, make the blocks of a split overlap.
    #[test]
    fn overlapping_blocks(mut x in fields(), n in 3..12usize, longest in 4..24usize, missing in 0..3usize) {
        let degrees: Vec<usize> = (0..n).map(|_| { let most = [3, 3, longest][x.below(3)]; x.below(most) }).collect();
        let (one, zero) = (Poly::one(x.field), Poly::zero(x.field));
        let triangle = PolyMatrix::from_fn(x.field, n, n, |i, j| match i.cmp(&j) {
            Ordering::Less => x.poly(degrees[j]),
            Ordering::Equal => &x.poly(degrees[j]) + &one.mul_x_power(degrees[j]).unwrap(),
            Ordering::Greater => zero.clone(),
        })?;
        let a = product(&x.unimodular(n, 1), &triangle).submatrix(missing / 2..n, 0..n)?;
        for step in [1, 2, 4] {
            let shift: Vec<i64> = (0..n as i64).map(|j| (n as i64 - j + x.below(4) as i64) * step * longest as i64 / 4).collect();
            let expected = naive::popov(&a, &naive::widen(&shift));
            prop_assert_eq!(popov_with(&a, &FormOptions::new().shift(shift), &both_tunings()[1])?.form, expected);
        }
    }

    /// Few monomials give blocks that are triangular, unimodular or alone in their rows by chance.
    #[test]
    fn sparse_monomial_matrices(mut x in fields(), n in 1..9usize, wider in 0..3usize) {
        for _ in 0..12 {
            let (field, m, highest) = (x.field, n + x.below(2), [2, 2, 10][x.below(3)]);
            let a = PolyMatrix::from_fn(field, m, n + wider, |_, _| Poly::new(field, &[u64::from(x.below(n + 2) < 3)]).mul_x_power(x.below(2) * x.below(highest)).unwrap())?;
            let falling: Vec<i128> = (0..a.cols() as i128).map(|j| -j << 40).collect();
            prop_assert_eq!(hermite(&a)?, naive::popov(&a, &falling));
            let shift: Vec<i64> = (0..a.cols()).map(|_| x.below(4) as i64 * 30).collect();
            prop_assert_eq!(popov_with(&a, &FormOptions::new().shift(&shift[..]), &both_tunings()[1])?.form, naive::popov(&a, &naive::widen(&shift)));
            prop_assert_eq!(smith(&a)?, smith_with(&a, &SmithOptions::new().transform(true), Context::shared())?.factors);
        }
    }

    #[test]
    fn hermite_forms_agree_and_are_certified(mut x in fields(), family in family(), n in 2..22usize, len in 1..8usize, lower: bool) {
        let (a, options) = (draw(&mut x, family, n, len, false), HermiteOptions::new().lower(lower));
        let answer = hermite_with(&a, &options.clone().transform(true), &both_tunings()[0])?;
        let kind = if lower { Form::LowerHermite } else { Form::Hermite };
        prop_assert!(Certifier(Context::shared()).form(kind, &a, &answer.form, answer.transform.as_ref(), &Frame::default()).is_ok());
        prop_assert_eq!(&hermite_with(&a, &options, &both_tunings()[1])?.form, &answer.form);
        prop_assert_eq!(hermite_with(&a, &options.algorithm(HermiteAlgorithm::Kernel), Context::shared())?.form, answer.form);
    }

    /// From few entries above the diagonal to more than back substitution takes on.
    #[test]
    fn sparse_triangles(mut x in fields(), n in 1..14usize, rarity in 1..7usize, pivot_len in 1..4usize) {
        let a = PolyMatrix::from_fn(x.field, n, n, |i, j| {
            let len = if i == j { pivot_len } else { 5 * usize::from(i < j && x.below(rarity) == 0) };
            x.poly(len)
        })?;
        let falling: Vec<i128> = (0..n as i128).map(|j| -j << 40).collect();
        let answer = hermite_with(&a, &HermiteOptions::new().transform(true), Context::shared())?;
        prop_assert_eq!(&answer.form, &naive::popov(&a, &falling));
        prop_assert_eq!(product(&answer.transform.unwrap(), &a).submatrix(0..answer.form.rows(), 0..n)?, answer.form);
        prop_assert_eq!(determinant(&a.transpose())?, naive::determinant(&a));
        for a in [a.transpose(), a] {
            let answer = popov_with(&a, &FormOptions::new().shift(x.shift(n)).transform(true), Context::shared())?;
            prop_assert_eq!(product(&answer.transform.unwrap(), &a).submatrix(0..answer.form.rows(), 0..n)?, answer.form);
        }
    }

    /// The pivots of the short rows may leave any column to the long ones, or none.
    #[test]
    fn transforms_with_long_rows(mut x in fields(), m in 8..20usize, wider in 0..3usize, long in 1..3usize, is_one_entry: bool) {
        let (n, first, len) = (m + wider, x.below(m - long), 1 + x.below(3));
        let a = PolyMatrix::from_fn(x.field, m, n, |i, j| {
            let is_long = (first..first + long).contains(&i) && (!is_one_entry || j == i % 2);
            Poly::random(x.field, if is_long { 60 } else { len }, x.below(1 << 30) as u64).unwrap()
        })?;
        let frame = Frame { shift: Some((0..n).map(|_| x.below(len) as i64).collect()), ..Frame::default() };
        for context in both_tunings() {
            let answer = popov_with(&a, &frame.options().transform(true), context)?;
            prop_assert!(Certifier(Context::shared()).form(Form::Popov, &a, &answer.form, answer.transform.as_ref(), &frame).is_ok());
        }
    }

    #[test]
    fn determinants_systems_and_smith_forms(mut x in fields(), family in family(), n in 2..13usize, len in 1..7usize, k in 1..3usize) {
        let (a, b) = (draw(&mut x, family, n, len, true), x.poly_matrix(n, k, len));
        let expected = naive::determinant(&a);
        let factors = smith_with(&a, &SmithOptions::new().transform(true), Context::shared())?;
        prop_assert!(Certifier(Context::shared()).smith(&a, &factors.factors, factors.transforms.as_ref()).is_ok());
        for context in both_tunings() {
            prop_assert_eq!(&determinant_with(&a, &DeterminantOptions::new().algorithm(DeterminantAlgorithm::Kernel), context)?, &expected);
            prop_assert_eq!(&smith_with(&a, &SmithOptions::new(), context)?.factors, &factors.factors);
            prop_assert_eq!(is_unimodular_with(&a, context)?, expected.degree() == Some(0));
        }
        if !expected.is_zero() {
            let solution = solve(&a, &b)?;
            prop_assert_eq!(product(&a, &solution.numerator), b.mul_poly(&solution.denominator)?);
            prop_assert_eq!(solve_with(&a, &b, &SolveOptions::new().algorithm(SolveAlgorithm::Lifting), &both_tunings()[1])?, solution);
        }
    }

    /// From 12 rows on, a band or an arrow is sparse enough to have its columns mixed.
    #[test]
    fn larger_determinants_and_systems_are_certified(mut x in fields(), family in family(), n in 12..26usize, len in 1..4usize) {
        let (a, b) = (draw(&mut x, family, n, len, true), x.poly_matrix(n, 1, len));
        let determinant = determinant_with(&a, &DeterminantOptions::new().algorithm(DeterminantAlgorithm::Kernel), Context::shared())?;
        prop_assert_eq!(&determinant_with(&a, &DeterminantOptions::new().algorithm(DeterminantAlgorithm::Lifting), Context::shared())?, &determinant);
        if !determinant.is_zero() {
            let solution = solve_with(&a, &b, &SolveOptions::new().algorithm(SolveAlgorithm::Kernel), Context::shared())?;
            prop_assert_eq!(product(&a, &solution.numerator), b.mul_poly(&solution.denominator)?);
        }
    }

    /// A basis of the columns has the same least denominator, and a unique solution.
    #[test]
    fn wide_systems_with_a_long_column(mut x in fields(), m in 1..6usize, n in 6..12usize, k in 1..3usize, len in 1..4usize) {
        let columns = x.poly_matrix(m, n, len).augment(&x.poly_matrix(m, 1, 30 * len))?;
        let (a, b) = (product(&x.poly_matrix(m, m, 2), &columns), x.poly_matrix(m, k, len));
        let basis = naive::popov(&a.transpose(), &vec![0; m]).transpose();
        match solve(&basis, &b) {
            Ok(expected) => {
                let solution = solve(&a, &b)?;
                prop_assert_eq!(product(&a, &solution.numerator), b.mul_poly(&solution.denominator)?);
                prop_assert_eq!(solution.denominator, expected.denominator);
            }
            Err(error) => prop_assert_eq!(solve(&a, &b), Err(error)),
        }
    }

    /// In a small field some of the rank may vanish at every point, so the first guess falls short.
    #[test]
    fn kernels_of_low_rank_or_with_a_long_row(mut x in fields(), m in 2..12usize, n in 2..14usize, seen in 0..3usize, hidden in 0..3usize, is_long: bool) {
        let p = x.field.modulus().min(7) as usize;
        let vanishing = &Poly::one(x.field).mul_x_power(p)? - &Poly::new(x.field, &[0, 1]);
        let right = x.poly_matrix(seen, n, 2).stack(&x.poly_matrix(hidden, n, 2).mul_poly(&vanishing)?)?;
        let left = x.poly_matrix(m - 1, right.rows(), 2).stack(&x.poly_matrix(1, right.rows(), if is_long { 90 } else { 2 }))?;
        let (a, shift) = (product(&left, &right), x.shift(m));
        let rank = naive::popov(&a, &vec![0; n]).rows();
        prop_assert_eq!(rank_with(&a, Context::shared())?, rank);
        let basis = kernel_basis_with(&a, &BasisOptions::new().shift(&shift[..]), Context::shared())?;
        prop_assert!(product(&basis, &a).is_zero());
        // Its columns span everything, so it has the whole kernel, and its pivots make it minimal.
        prop_assert_eq!(naive::popov(&basis.transpose(), &vec![0; m - rank]), PolyMatrix::identity(x.field, m - rank)?);
        let pivots = basis.pivots(Side::Rows, Some(&shift))?;
        prop_assert!(pivots.is_sorted_by(|a, b| a.map(|pivot| pivot.index) < b.map(|pivot| pivot.index)));
    }

    /// Long rows and columns are lifted apart from the rest, and one right side goes in strides.
    #[test]
    fn series_solutions_of_uneven_matrices(mut x in fields(), family in family(), n in 1..9usize, len in 1..6usize, k in 1..3usize, order in 0..150usize) {
        let a = draw(&mut x, family, n, len, true).mul_x_power(1)?.add(&x.unimodular(n, 1))?;
        let long = x.below(2) * order + len;
        let b = x.poly_matrix(n, k, long);
        for context in both_tunings() {
            let series = solve_series_with(&a, &b, 0..order, Side::Columns, context)?;
            prop_assert!(series.degree() < Some(order));
            prop_assert_eq!(product(&a, &series).truncate(order), b.truncate(order));
        }
    }

    /// Their inverses are so long that lifting moves to longer blocks on the way.
    #[test]
    fn long_transforms(mut x in fields(), n in 10..20usize, len in 3..6usize, extra in 0..8usize) {
        let u = Family::Unimodular.matrix(x.field, n, len, x.below(1 << 30) as u64)?;
        let a = product(&PolyMatrix::identity(x.field, n)?.stack(&x.poly_matrix(extra, n, 2))?, &u);
        let transform = popov_with(&a, &FormOptions::new().transform(true), Context::shared())?.transform.unwrap();
        prop_assert_eq!(product(&transform, &a), PolyMatrix::identity(x.field, n + extra)?.submatrix(0..n + extra, 0..n)?);
    }

    /// Entries that are multiples of each other make unnormalised bases grow.
    #[test]
    fn approximants_of_dependent_entries_for_steep_shifts(mut x in fields(), m in 2..11usize, n in 1..3usize, order in 1..40usize) {
        let (first, dependent) = (x.poly_matrix(1, n, order), 1 + x.below(m));
        let f = product(&x.poly_matrix(dependent, 1, 3), &first).stack(&x.poly_matrix(m - dependent, n, order))?;
        let shift: Vec<i64> = (0..m).map(|_| (x.below(4) * 6 * order) as i64).collect();
        let expected = naive::popov_approximant_basis(&f, &vec![order; n], &shift);
        let options = ApproximantOptions::new().shift(shift).form(BasisForm::Popov);
        for context in both_tunings() {
            prop_assert_eq!(&approximant_basis_with(&f, order, &options, context)?, &expected);
        }
    }

    #[test]
    fn interpolants_of_many_columns(mut x in fields(), m in 1..4usize, n in 0..36usize, range in 1..60usize, most in 1..12usize) {
        let (f, shift, field) = (x.poly_matrix(m, n, 3), x.shift(m), x.field);
        let points: Vec<Vec<u64>> = (0..n).map(|_| (0..x.below(most + 1)).map(|_| x.below(range) as u64).collect()).collect();
        let vanishing = |points: &[u64]| points.iter().fold(Poly::one(field), |f, &point| poly_product(&f, &Poly::new(field, &[field.neg(field.reduce(point)), 1])));
        let modulus = PolyMatrix::from_fn(field, n, n, |i, j| if i == j { vanishing(&points[j]) } else { Poly::zero(field) })?;
        let options = BasisOptions::new().shift(&shift[..]);
        let expected = relation_basis_with(&f, &modulus, &options.clone().form(BasisForm::Popov), Context::shared())?;
        let weak = interpolant_basis_with(&f, &points, &options, Context::shared())?;
        prop_assert_eq!(weak.pivots(Side::Rows, Some(&shift))?, expected.pivots(Side::Rows, Some(&shift))?);
        prop_assert_eq!(interpolant_basis_with(&f, &points, &options.form(BasisForm::Popov), &both_tunings()[1])?, expected);
    }
}

/// Its inverse has a higher degree than its determinant, and the columns beside it need all of that.
#[test]
fn an_eliminated_block_may_be_unimodular_and_not_constant() -> Result<()> {
    let read = |text: &str| zp_formats::read_matrix(text.as_bytes(), Field::new(97).ok()).unwrap();
    let a = read("[[0, 0, 0, 1, 0], [x, 1, 0, 0, 0], [1, 0, 1, 0, 0], [0, 0, 0, 0, 1]]");
    assert_eq!(
        hermite(&a)?,
        read("[[1, 0, 1, 0, 0], [0, 1, -x, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1]]")
    );
    Ok(())
}

/// The completion of the first would have 64² entries of its whole degree; the solution of the second
/// would be carried through every kernel.
#[test]
fn thin_transforms_and_long_right_sides_need_little_memory() -> Result<()> {
    let (field, context) = (Field::new(998244353)?, Context::new().with_memory_limit(24 << 20));
    let column = PolyMatrix::random(field, 64, 1, 2000, 1)?;
    let transform =
        hermite_with(&column, &HermiteOptions::new().transform(true), &context)?.transform.unwrap();
    assert_eq!(&transform * &column, PolyMatrix::identity(field, 64)?.submatrix(0..64, [0])?);
    let (a, b) =
        (PolyMatrix::random(field, 200, 200, 1, 1)?, PolyMatrix::random(field, 200, 1, 2000, 2)?);
    assert_eq!(&a * &solve_with(&a, &b, &SolveOptions::new(), &context)?.numerator, b);
    Ok(())
}

/// The columns go in several bands, of which the first and the last do not vanish with the first guess.
#[test]
fn a_low_rank_may_hide_from_every_point() -> Result<()> {
    let field = Field::new(2)?;
    let (thin, zero_everywhere) =
        (PolyMatrix::random(field, 9, 1, 3, 1)?, Poly::new(field, &[0, 1, 1]));
    let mut a = &thin * &PolyMatrix::random(field, 1, 200, 3, 2)?;
    for (i, j) in [(2, 30), (5, 199)] {
        a.set(i, j, &(&a.get(i, j)? + &zero_everywhere))?;
    }
    assert_eq!(rank(&a)?, 3);
    Ok(())
}

/// A square modulus with an entry for each pair of columns would take 6.4 GB.
#[test]
fn one_point_per_column_needs_little_memory() -> Result<()> {
    let (field, n, context) =
        (Field::new(65521)?, 20_000, Context::new().with_memory_limit(64 << 20));
    let (f, points) = (
        PolyMatrix::random(field, 2, n, 1, 1)?,
        Vec::from_iter((0..n as u64).map(|point| [point])),
    );
    let basis = interpolant_basis_with(&f, &points, &BasisOptions::new(), &context)?;
    assert_eq!(basis.degrees(Side::Rows, None)?.into_iter().flatten().sum::<i128>(), n as i128);
    for j in (0..n).step_by(997) {
        assert!(basis.evaluate(j as u64)?.mul(&f.submatrix(0..2, [j])?.coefficient(0)?)?.is_zero());
    }
    Ok(())
}
