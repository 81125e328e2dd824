//! Constant matrices.

use proptest::prelude::*;
use zp_algos::{Error, Field, Matrix, Side, Triangle};

use crate::inputs::{Inputs, PRIMES, contexts, inputs, seeded};
use crate::naive::{self, constant_product};

pub fn check_lsp(a: &Matrix) -> Result<(), TestCaseError> {
    let (profile, determinant) = naive::eliminate(a);
    for context in contexts() {
        let lsp = a.lsp_with(context)?;
        let (l, s) = (lsp.l()?, lsp.s()?);
        prop_assert_eq!(lsp.row_rank_profile(), &profile[..]);
        let mut pivot_cols = lsp.permutation()[..lsp.rank()].to_vec();
        pivot_cols.sort_unstable();
        prop_assert_eq!(pivot_cols, naive::eliminate(&a.transpose()).0);
        prop_assert_eq!(&constant_product(&constant_product(&l, &s), &lsp.p()?), a);
        for (i, (column, row)) in l.transpose().to_rows().iter().zip(s.to_rows()).enumerate() {
            prop_assert_eq!(row.iter().position(|&c| c != 0), profile.iter().position(|&r| r == i));
            prop_assert!(column[i] == 1 && column[..i].iter().all(|&c| c == 0));
            prop_assert!(profile.contains(&i) || column[i + 1..].iter().all(|&c| c == 0));
        }
        prop_assert_eq!(lsp.determinant().ok(), (a.rows() == a.cols()).then_some(determinant));
    }
    Ok(())
}

pub fn check_systems(x: &mut Inputs, a: &Matrix) -> Result<(), TestCaseError> {
    let (m, n) = a.shape();
    let rank = naive::eliminate(a).0.len();
    let (solvable, any) = (constant_product(a, &x.matrix(n, 3)), x.matrix(m, 1));
    let joined = Matrix::from_fn(x.field, m, n + 1, |i, j| a.get(i, j).or(any.get(i, 0)).unwrap())?;
    let is_consistent = naive::eliminate(&joined).0.len() == rank;
    for context in contexts() {
        let lsp = a.lsp_with(context)?;
        let check =
            |b: &Matrix| lsp.solve_with(b, context).map(|solution| constant_product(a, &solution));
        prop_assert_eq!(check(&solvable), Ok(solvable.clone()));
        prop_assert_eq!(
            check(&any),
            if is_consistent { Ok(any.clone()) } else { Err(Error::Inconsistent) }
        );

        let identity = if m != n {
            Err(Error::NotSquare(m, n))
        } else if rank < m {
            Err(Error::Singular)
        } else {
            Matrix::identity(x.field, m)
        };
        prop_assert_eq!(
            lsp.inverse_with(context).map(|inverse| constant_product(&inverse, a)),
            identity
        );

        let (left, right) =
            (lsp.nullspace_with(Side::Rows, context)?, lsp.nullspace_with(Side::Columns, context)?);
        prop_assert!(constant_product(&left, a).is_zero() && constant_product(a, &right).is_zero());
        prop_assert_eq!([left.rows(), naive::eliminate(&left).0.len()], [m - rank; 2]);
        prop_assert_eq!([right.cols(), naive::eliminate(&right).0.len()], [n - rank; 2]);
    }
    Ok(())
}

pub fn check_triangular(
    x: &mut Inputs,
    n: usize,
    systems: usize,
    lower: bool,
    by_rows: bool,
) -> Result<(), TestCaseError> {
    let mut full = x.matrix(n, n);
    (0..n).try_for_each(|i| full.set(i, i, x.residue().max(1)))?;
    let t = Matrix::from_fn(x.field, n, n, |i, j| {
        if i == j || (j < i) == lower { full.get(i, j).unwrap() } else { 0 }
    })?;
    let triangle = if lower { Triangle::Lower } else { Triangle::Upper };
    let (side, b) = if by_rows {
        (Side::Rows, x.matrix(systems, n))
    } else {
        (Side::Columns, x.matrix(n, systems))
    };
    for context in contexts() {
        let solution = full.solve_triangular_with(triangle, side, &b, context)?;
        prop_assert_eq!(
            &if by_rows {
                constant_product(&solution, &t)
            } else {
                constant_product(&t, &solution)
            },
            &b
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn products_match_the_naive_product(mut x in inputs(), m in 0..22usize, k in 0..45usize, n in 0..37usize) {
        let (a, b) = (x.matrix(m, k), x.matrix(k, n));
        let expected = constant_product(&a, &b);
        for context in contexts() {
            prop_assert_eq!(&a.mul_with(&b, context)?, &expected, "{:?}", context);
        }
    }

    #[test]
    fn lsp_has_its_shape_and_property_a1(mut x in inputs(), m in 0..45usize, n in 0..45usize, square: bool) {
        let a = x.matrix_of_any_rank(m, if square { m } else { n });
        check_lsp(&a)?;
    }

    #[test]
    fn systems_inverses_and_nullspaces(mut x in inputs(), m in 0..30usize, n in 0..30usize, square: bool) {
        let n = if square { m } else { n };
        let a = x.matrix_of_any_rank(m, n);
        check_systems(&mut x, &a)?;
    }

    #[test]
    fn triangular_solves_read_one_triangle(mut x in inputs(), n in 0..40usize, systems in 0..45usize, lower: bool, by_rows: bool) {
        check_triangular(&mut x, n, systems, lower, by_rows)?;
    }
}

/// The residues whose products, limbs or bytes are largest in some kernel.
pub fn extreme_residues(p: u64) -> Vec<u64> {
    let limb = 1 << (p.ilog2() / 2);
    let extremes = [
        p - 1,
        p / 2,
        p / 2 + 1,
        (p / 2) & !(2 * limb - 1) ^ limb,
        ((p / 2) & !255) | 128,
        (p / 2).saturating_sub(limb) | (limb - 1),
        p - ((p / 2).saturating_sub(limb) & !(2 * limb - 1) | limb),
    ];
    extremes.map(|value| value % p).to_vec()
}

#[test]
fn extreme_entries_survive_the_longest_accumulations() -> Result<(), Error> {
    for p in PRIMES.into_iter().chain([131071, 262139, 4194301, 4194319, 8388593, 8388617]) {
        let (field, extremes) = (Field::new(p)?, extreme_residues(p));
        // Each kernel's longest panel, and several panels.
        for (k, n) in [8, 9, 128, 240, 256, 512, 1100].into_iter().flat_map(|k| [(k, 17), (k, 31)])
        {
            let a = Matrix::from_fn(field, 7, k, |i, _| extremes[i % extremes.len()])?;
            let b = Matrix::from_fn(field, k, n, |_, j| extremes[j % extremes.len()])?;
            let expected = constant_product(&a, &b);
            for context in contexts() {
                assert_eq!(a.mul_with(&b, context)?, expected, "p = {p}, k = {k}, {context:?}");
            }
        }
    }
    Ok(())
}

#[test]
fn large_products_cross_every_block_boundary() -> Result<(), Error> {
    for p in [3, 65521, 8388593, 998244353, 1152921504606846883, 18446744073709551557] {
        let field = Field::new(p)?;
        let (a, b, v) = (
            Matrix::random(field, 531, 525, 1)?,
            Matrix::random(field, 525, 403, 2)?,
            Matrix::random(field, 403, 8, 3)?,
        );
        assert_eq!(
            constant_product(&a.mul(&b)?, &v),
            constant_product(&a, &constant_product(&b, &v))
        );
    }
    Ok(())
}

#[test]
fn the_example_of_property_a1() -> Result<(), Error> {
    let field = Field::new(5)?;
    let lsp = Matrix::from_rows(field, &[[0, 0], [0, 1]])?.lsp()?;
    assert_eq!(
        [lsp.l()?.to_rows(), lsp.s()?.to_rows(), lsp.p()?.to_rows()],
        [[[1, 0], [0, 1]], [[0, 0], [1, 0]], [[0, 1], [1, 0]]]
    );
    Ok(())
}

#[test]
fn bad_matrices_give_typed_errors() -> Result<(), Error> {
    let field = Field::new(5)?;
    let (a, zero) = (Matrix::zero(field, 2, 3)?, Matrix::zero(field, 2, 2)?);
    assert!(matches!(a.mul(&a), Err(Error::ShapeMismatch { left: (2, 3), right: (2, 3), .. })));
    assert_eq!(a.add(&Matrix::zero(Field::new(7)?, 2, 3)?), Err(Error::MixedModuli(5, 7)));
    assert!(matches!(a.get(2, 0), Err(Error::OutOfRange { index: 2, bound: 2, .. })));
    assert!(matches!(
        Matrix::from_rows(field, &[&[1, 2][..], &[3]]),
        Err(Error::WrongLength { .. })
    ));
    assert_eq!(zero.solve_triangular(Triangle::Lower, Side::Columns, &a), Err(Error::Singular));
    assert!(matches!(Matrix::zero(field, usize::MAX, 2), Err(Error::OutOfMemory(_))));
    assert_eq!(Matrix::zero(field, 0, 0)?.determinant(), Ok(1));
    Ok(())
}
