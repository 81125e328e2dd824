//! Lists of rows or columns, and the submatrices that they pick.

use std::borrow::Cow;

use crate::{Field, Poly, PolyMatrix, Result};

pub(crate) fn rows(a: &PolyMatrix, rows: impl IntoIterator<Item = usize>) -> Result<PolyMatrix> {
    a.submatrix(rows, 0..a.cols())
}

pub(crate) fn cols(a: &PolyMatrix, cols: impl IntoIterator<Item = usize>) -> Result<PolyMatrix> {
    a.submatrix(0..a.rows(), cols)
}

/// As [`rows`], without a copy if those are all the rows as they stand.
pub(crate) fn kept_rows<'a>(a: Cow<'a, PolyMatrix>, kept: &[usize]) -> Result<Cow<'a, PolyMatrix>> {
    if kept.iter().copied().eq(0..a.rows()) {
        Ok(a)
    } else {
        rows(&a, kept.iter().copied()).map(Cow::Owned)
    }
}

/// These rows of the n×n identity matrix.
pub(crate) fn unit_rows(field: Field, n: usize, picked: &[usize]) -> Result<PolyMatrix> {
    let (mut units, one) = (PolyMatrix::zero(field, picked.len(), n)?, Poly::one(field));
    picked.iter().enumerate().try_for_each(|(i, &j)| units.set(i, j, &one)).map(|()| units)
}

/// The indices below `len` that are not in `taken`.
pub(crate) fn others(taken: &[usize], len: usize) -> Vec<usize> {
    let mut is_free = vec![true; len];
    taken.iter().for_each(|&index| is_free[index] = false);
    (0..len).filter(|&index| is_free[index]).collect()
}

/// The indices `0..len`, ordered by `key` and then by themselves.
pub(crate) fn sorted_by<K: Ord>(len: usize, key: impl Fn(usize) -> K) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by_key(|&index| key(index));
    order
}

/// Where each index stands in a permutation.
pub(crate) fn places(permutation: &[usize]) -> Vec<usize> {
    sorted_by(permutation.len(), |place| permutation[place])
}

/// The `values` at these indices.
pub(crate) fn picked<T: Copy>(values: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| values[index]).collect()
}

/// The indices of the `values` that are `kept`.
pub(crate) fn indices_where<T>(values: &[T], kept: impl Fn(&T) -> bool) -> Vec<usize> {
    (0..values.len()).filter(|&index| kept(&values[index])).collect()
}

/// The matrix that has `part` in the columns `at`, and `rest` in the others.
pub(crate) fn interleaved(
    part: &PolyMatrix,
    at: &[usize],
    rest: &PolyMatrix,
) -> Result<PolyMatrix> {
    let order = [at.to_vec(), others(at, part.cols() + rest.cols())].concat();
    cols(&part.augment(rest)?, places(&order))
}

/// Whether A should go half by half, since a square matrix with as many rows would be far larger.
pub(crate) fn is_tall(a: &PolyMatrix) -> bool {
    a.rows() > 4 * a.cols() + 4
}

/// Whether a permutation has an odd number of inversions.
pub(crate) fn is_odd(permutation: &[usize]) -> bool {
    let (mut is_seen, mut cycles) = (vec![false; permutation.len()], 0);
    for start in 0..permutation.len() {
        cycles += usize::from(!is_seen[start]);
        let mut index = start;
        while !std::mem::replace(&mut is_seen[index], true) {
            index = permutation[index];
        }
    }
    (permutation.len() - cycles) % 2 == 1
}
