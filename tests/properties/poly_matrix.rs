//! Construction, rearrangement and degrees of polynomial matrices.

use proptest::prelude::*;
use zp_algos::{Error, Field, Poly, PolyMatrix, Side};

use crate::inputs::{inputs, seeded};
use crate::naive::poly_product;

fn entrywise(a: &PolyMatrix, map: impl Fn(Poly, usize, usize) -> Poly) -> PolyMatrix {
    PolyMatrix::from_fn(a.field(), a.rows(), a.cols(), |i, j| map(a.get(i, j).unwrap(), i, j))
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn operations_act_on_each_entry(mut x in inputs(), m in 0..5usize, n in 0..5usize, len in 0..20usize, cut in 0..22usize) {
        let (a, b, g, c) = (x.poly_matrix(m, n, len), x.poly_matrix(m, n, cut), x.poly(cut), x.residue());
        prop_assert_eq!(&a + &b, entrywise(&a, |f, i, j| &f + &b.get(i, j).unwrap()));
        prop_assert_eq!(&a - &b, &a + &-&b);
        prop_assert_eq!(a.scale(c), entrywise(&a, |f, _, _| poly_product(&f, &Poly::new(x.field, &[c]))));
        prop_assert_eq!(a.mul_poly(&g)?, entrywise(&a, |f, _, _| poly_product(&f, &g)));
        prop_assert_eq!(&a.truncate(cut) + &a.slice(cut..usize::MAX).mul_x_power(cut)?, a.clone());
        prop_assert_eq!(a.truncate(cut), entrywise(&a, |f, _, _| f.truncate(cut)));
        prop_assert_eq!(a.reverse(cut)?, entrywise(&a, |f, _, _| f.reverse(cut).unwrap()));
        prop_assert_eq!(a.reverse_entries(|_, j| cut + j)?, entrywise(&a, |f, _, j| f.reverse(cut + j).unwrap()));
        prop_assert_eq!(a.slice_entries(|i, _| i..cut), entrywise(&a, |f, i, _| f.slice(i..cut)));
        prop_assert_eq!(PolyMatrix::try_from(&a.evaluate(c)?)?, entrywise(&a, |f, _, _| Poly::new(x.field, &[f.evaluate(c)])));
        let coefficients = (0..len).map(|degree| a.coefficient(degree)).collect::<Result<Vec<_>, _>>()?;
        prop_assert_eq!(PolyMatrix::from_coefficients(x.field, m, n, &coefficients)?, a);
    }

    #[test]
    fn blocks_come_apart_as_they_were_joined(mut x in inputs(), m in 0..5usize, n in 0..5usize, extra in 0..4usize) {
        let (a, b) = (x.poly_matrix(m, n, 6), x.poly_matrix(extra, n, 9));
        let stacked = a.stack(&b)?;
        prop_assert_eq!((stacked.submatrix(0..m, 0..n)?, stacked.submatrix(m..m + extra, 0..n)?), (a.clone(), b.clone()));
        prop_assert_eq!(a.transpose().augment(&b.transpose())?, stacked.transpose());
        let zero = |rows| PolyMatrix::zero(x.field, rows, n);
        prop_assert_eq!(a.direct_sum(&b)?, a.augment(&zero(m)?)?.stack(&zero(extra)?.augment(&b)?)?);
    }

    #[test]
    fn entries_can_be_replaced_again_and_again(mut x in inputs()) {
        let (mut a, mut model) = (PolyMatrix::zero(x.field, 2, 3)?, vec![Poly::zero(x.field); 6]);
        for _ in 0..60 {
            let (index, len) = (x.below(6), x.below(30));
            model[index] = x.poly(len);
            a.set(index / 3, index % 3, &model[index])?;
            prop_assert_eq!(&a, &PolyMatrix::from_fn(x.field, 2, 3, |i, j| model[3 * i + j].clone())?);
        }
    }
}

#[test]
fn degrees_pivots_and_leading_matrices() -> Result<(), Error> {
    let a =
        zp_formats::read_matrix(b"modulus 7 [[3x + 1, 2x, 5], [0, 0, 0], [x^3, 0, 4x^2]]", None)
            .unwrap();
    let indices = |side, shift| {
        a.pivots(side, shift)
            .unwrap()
            .iter()
            .map(|pivot| pivot.map(|pivot| pivot.index))
            .collect::<Vec<_>>()
    };
    assert_eq!(a.degree(), Some(3));
    assert_eq!(indices(Side::Rows, None), [Some(1), None, Some(0)]);
    assert_eq!(indices(Side::Rows, Some(&[0, 0, 1])), [Some(2), None, Some(2)]);
    assert_eq!(indices(Side::Columns, Some(&[2, 0, 0])), [Some(2), Some(0), Some(2)]);
    assert_eq!(
        a.leading_matrix(Side::Rows, Some(&[0, 0, 1]))?.to_rows(),
        [[3, 2, 5], [0, 0, 0], [1, 0, 4]]
    );
    assert_eq!(a.leading_matrix(Side::Columns, None)?.to_rows(), [[0, 2, 0], [0, 0, 0], [1, 0, 4]]);
    let top = i128::from(i64::MAX);
    assert_eq!(
        a.degrees(Side::Rows, Some(&[i64::MAX, i64::MIN, 0]))?,
        [Some(top + 1), None, Some(top + 3)]
    );
    assert_eq!(a.valuations(Side::Rows)?, [Some(0), None, Some(2)]);
    assert!(matches!(
        a.degrees(Side::Rows, Some(&[0])),
        Err(Error::WrongLength { expected: 3, found: 1, .. })
    ));
    Ok(())
}

#[test]
fn bad_operands_give_typed_errors() -> Result<(), Error> {
    let field = Field::new(5)?;
    let a = PolyMatrix::random(field, 2, 3, 4, 1)?;
    assert!(matches!(a.mul(&a), Err(Error::ShapeMismatch { .. })));
    assert!(matches!(a.stack(&a.transpose()), Err(Error::ShapeMismatch { .. })));
    assert_eq!(a.mul(&PolyMatrix::zero(Field::new(7)?, 3, 3)?), Err(Error::MixedModuli(5, 7)));
    assert!(matches!(a.submatrix([0], 0..usize::MAX), Err(Error::OutOfRange { index: 3, .. })));
    assert!(matches!(PolyMatrix::from_entries(field, 1, 2, [[1]]), Err(Error::WrongLength { .. })));
    assert!(matches!(a.mul_x_power(usize::MAX), Err(Error::OutOfMemory(_))));
    assert!(matches!(PolyMatrix::zero(field, 1 << 21, 1 << 21), Err(Error::OutOfMemory(_))));
    Ok(())
}

/// Short sums take narrower integers than long ones.
#[test]
fn shifted_degrees_around_the_ends_of_32_bits() -> Result<(), Error> {
    let a = PolyMatrix::from_entries(Field::new(7)?, 2, 2, [&[0, 0, 1][..], &[], &[], &[1]])?;
    for bound in [1i64 << 30, 1 << 31, 1 << 32] {
        for weight in (bound - 3..bound + 2).flat_map(|weight| [weight, -weight]) {
            let expected = vec![Some(i128::from(weight + 2)), Some(i128::from(-weight))];
            for side in [Side::Rows, Side::Columns] {
                assert_eq!(a.degrees(side, Some(&[weight, -weight]))?, expected);
            }
        }
    }
    Ok(())
}
