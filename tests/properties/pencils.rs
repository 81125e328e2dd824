//! Determinants and Smith forms of pencils whose Kronecker form is known.

use std::collections::BTreeMap;

use proptest::prelude::*;
use zp_algos::*;

use crate::inputs::{Inputs, contexts, inputs, seeded};
use crate::naive::{self, poly_product, product};

fn fields() -> impl Strategy<Value = Inputs> {
    prop_oneof![inputs(), any::<u64>().prop_map(|seed| Inputs::new(2, seed)).no_shrink()]
}

fn bidiagonal(m: usize, n: usize, diagonal: &Poly, above: &Poly) -> Result<PolyMatrix> {
    PolyMatrix::from_fn(diagonal.field(), m, n, |i, j| match j.checked_sub(i) {
        Some(0) => diagonal.clone(),
        Some(1) => above.clone(),
        _ => Poly::zero(diagonal.field()),
    })
}

/// Jordan blocks with few eigenvalues, blocks at infinity and perhaps singular ones, under random constant
/// changes of basis; and the invariant factors.
fn kronecker(
    x: &mut Inputs,
    blocks: usize,
    longest: usize,
    may_be_singular: bool,
) -> Result<(PolyMatrix, Vec<Poly>)> {
    let (field, one, variable) = (x.field, Poly::one(x.field), Poly::new(x.field, &[0, 1]));
    let (values, odd_one_in) = ([0, x.residue(), 1, field.neg(1), x.residue()], 2 + x.below(20));
    let (mut a, mut rank, kinds) = (PolyMatrix::zero(field, 0, 0)?, 0, 1 + x.below(values.len()));
    let mut sizes = BTreeMap::<u64, Vec<usize>>::new();
    for _ in 0..blocks {
        let (size, value) = (1 + x.below(longest), values[x.below(kinds)]);
        let block = match x.below(3 * odd_one_in) {
            0 => bidiagonal(size, size, &one, &variable)?,
            1 if may_be_singular => bidiagonal(size - 1, size, &variable, &one)?,
            2 if may_be_singular => bidiagonal(size - 1, size, &variable, &one)?.transpose(),
            _ => {
                sizes.entry(value).or_default().push(size);
                bidiagonal(size, size, &Poly::new(field, &[field.neg(value), 1]), &one)?
            }
        };
        (rank, a) = (rank + block.rows().min(block.cols()), a.direct_sum(&block)?);
    }
    let mut factors = vec![one; rank];
    for (value, mut sizes) in sizes {
        sizes.sort_unstable();
        for (factor, &size) in factors.iter_mut().rev().zip(sizes.iter().rev()) {
            (0..size).for_each(|_| {
                *factor = poly_product(factor, &Poly::new(field, &[field.neg(value), 1]))
            });
        }
    }
    Ok((product(&product(&x.unimodular(a.rows(), 1), &a), &x.unimodular(a.cols(), 1)), factors))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn smith_forms_show_the_jordan_blocks(mut x in fields(), blocks in 1..28usize, longest in 1..6usize, may_be_singular: bool) {
        let (a, factors) = kronecker(&mut x, blocks, longest, may_be_singular)?;
        for context in contexts() {
            prop_assert_eq!(&smith_with(&a, &SmithOptions::new(), context)?.factors, &factors);
        }
    }

    #[test]
    fn determinants_have_the_right_scale(mut x in fields(), blocks in 1..20usize, longest in 1..5usize) {
        let (a, factors) = kronecker(&mut x, blocks, longest, false)?;
        let a = a.scale(x.residue().max(1));
        let (monic, point) = (factors.iter().fold(Poly::one(x.field), |all, factor| poly_product(&all, factor)), x.residue());
        for context in contexts() {
            let found = determinant_with(&a, &DeterminantOptions::new(), context)?;
            prop_assert_eq!(found.evaluate(point), naive::eliminate(&a.evaluate(point)?).1);
            prop_assert_eq!(&found, &monic.scale(found.leading_coefficient()));
            prop_assert_eq!(found, determinant_with(&a, &DeterminantOptions::new().algorithm(DeterminantAlgorithm::Kernel), context)?);
        }
    }

    /// These are often singular, at infinity too, and have long chains in their kernels.
    #[test]
    fn sparse_pencils(mut x in fields(), n in 5..26usize, density in 1..5usize, missing in 0..3usize) {
        let a = PolyMatrix::from_fn(x.field, n, n, |i, j| {
            let len = if i == j || x.below(n) < density { 2 } else { 0 };
            x.poly(len)
        })?;
        let wide = a.submatrix(missing..n, 0..n)?;
        let (determinant, smith) = (naive::determinant(&a), smith_with(&wide, &SmithOptions::new().transform(true), Context::shared())?);
        for context in contexts() {
            prop_assert_eq!(&determinant_with(&a, &DeterminantOptions::new(), context)?, &determinant);
            prop_assert_eq!(&smith_with(&wide, &SmithOptions::new(), context)?.factors, &smith.factors);
        }
    }
}
