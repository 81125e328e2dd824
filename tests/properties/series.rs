//! Series inverse, solving and high-order lifting.

use proptest::prelude::*;
use zp_algos::{
    Error, Field, PolyMatrix, Side, inverse_series, inverse_series_with, solve_series,
    solve_series_with,
};
use zp_kernels::internal::primitives::divide_by_terms;

use crate::inputs::{contexts, inputs, seeded};
use crate::naive::{self, product};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn solutions_and_their_later_terms(mut x in inputs(), n in 0..5usize, k in 0..4usize, la in 1..7usize, lb in 0..12usize, order in 0..200usize) {
        let (a, b, start) = (x.poly_matrix(n, n, la), x.poly_matrix(n, k, lb), x.below(order + 1));
        if naive::eliminate(&a.coefficient(0)?).1 == 0 {
            prop_assert_eq!(solve_series(&a, &b, order), Err(Error::Singular));
            return Ok(());
        }
        let solution = solve_series(&a, &b, order)?;
        prop_assert!(solution.degree() < Some(order) && product(&a, &solution).truncate(order) == b.truncate(order));
        for context in contexts() {
            prop_assert_eq!(product(&a, &inverse_series_with(&a, order, context)?).truncate(order), PolyMatrix::identity(x.field, n)?.truncate(order));
            let later = solve_series_with(&a.transpose(), &b.transpose(), start..order, Side::Rows, context)?;
            prop_assert_eq!(later.transpose(), solution.slice(start..order));
        }
    }

    #[test]
    fn division_term_by_term(mut x in inputs(), (n, order) in prop_oneof![(0..5usize, 0..140usize), (62..67usize, 0..5usize)], m in 0..11usize, la in 1..70usize, lb in 0..70usize, is_monic: bool) {
        let (any, identity) = (x.poly_matrix(n, n, la.min(order + 2)), PolyMatrix::identity(x.field, n)?);
        let a = &any.mul_x_power(1)? + &if is_monic { identity } else { x.unimodular(n, 1) };
        let (b, short) = (x.poly_matrix(m, n, lb.min(order + 2)), x.poly_matrix(m, n, order / 3));
        for context in contexts() {
            let solution = divide_by_terms(&b, &a, order, context)?;
            prop_assert!(solution.degree() < Some(order) && product(&solution, &a).truncate(order) == b.truncate(order));
        }
        prop_assert_eq!(divide_by_terms(&product(&short, &a), &a, order, &contexts()[0])?, short);
        prop_assert!(n == 0 || divide_by_terms(&b, &any.mul_x_power(1)?, order, &contexts()[0]) == Err(Error::Singular));
    }
}

#[test]
fn a_huge_order_is_refused_unless_the_series_ends() -> Result<(), Error> {
    let matrix = |corner: &[u64]| {
        PolyMatrix::from_entries(Field::new(7)?, 2, 2, [corner, &[0, 1], &[], &[1]])
    };
    let (unimodular, other, order) = (matrix(&[1])?, matrix(&[1, 1])?, 1 << 60);
    assert_eq!(inverse_series(&unimodular, order)?.to_string(), "[[1, 6*x], [0, 1]]");
    assert!(matches!(inverse_series(&other, order), Err(Error::OutOfMemory(_))));
    assert!(matches!(solve_series(&other, &unimodular, order), Err(Error::OutOfMemory(_))));
    assert_eq!(solve_series(&matrix(&[0, 1])?, &other, order), Err(Error::Singular));
    Ok(())
}
