//! The proof of an identity L·R = T that holds modulo the primes of a candidate.
//!
//! Without its denominators, the difference is a matrix of integers that those primes divide. Fractions take twice
//! the bits of their numerators to reconstruct, so those primes are most of what it takes to exceed it.

use std::borrow::Cow;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use serde::{Deserialize, Serialize};

use crate::integers::euclid::lcm;
use crate::integers::primes::bits_of_all;
use crate::modular::lifting::holds_further;
use crate::modular::work::{Image, OnImages, verdict};
use crate::values::denominators::{denominators, line_of};
use crate::values::heights::{height, sum_bits};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, PolyMatrix, Result, Side};

/// The factors of A·B by rows, and of B·A by columns.
pub(super) fn on_side<'a>(
    a: &'a QPolyMatrix,
    b: &'a QPolyMatrix,
    side: Side,
) -> [&'a QPolyMatrix; 2] {
    if side == Side::Rows { [a, b] } else { [b, a] }
}

/// A by rows, or else its transpose.
pub(super) fn by_rows(a: &QPolyMatrix, side: Side) -> Cow<'_, QPolyMatrix> {
    if side == Side::Rows { Cow::Borrowed(a) } else { Cow::Owned(a.transpose()) }
}

/// Undoes [`by_rows`].
pub(super) fn to_side(a: QPolyMatrix, side: Side) -> QPolyMatrix {
    if side == Side::Rows { a } else { a.transpose() }
}

/// Whether the product of the `factors` is the `target`, as it is modulo the `known` primes.
pub(super) fn is_product(
    factors: [&QPolyMatrix; 2],
    target: &QPolyMatrix,
    known: &[Field],
    context: &Context,
) -> Result<bool> {
    agrees_below(factors, target, Identity::below(usize::MAX), known, context)
}

/// The same for the terms of each entry below its order. The target has no others.
pub(super) fn agrees_below(
    [left, right]: [&QPolyMatrix; 2],
    target: &QPolyMatrix,
    identity: Identity,
    known: &[Field],
    context: &Context,
) -> Result<bool> {
    let missing = difference_bits([left, right], target) as f64 - bits_of_all(known);
    holds_further(&[left, right, target], known, missing, context, &identity)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Identity {
    /// One for all entries, or one for each of their rows or columns.
    pub orders: Vec<usize>,
    pub lines: Side,
}

impl Identity {
    pub fn below(order: usize) -> Identity {
        Identity { orders: vec![order], lines: Side::Rows }
    }
}

impl OnImages for Identity {
    const NAME: &'static str = "identity";
    const IS_PRODUCT: bool = true;

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let highest = self.orders.iter().copied().max().unwrap_or(0);
        let difference =
            inputs[0].mul_middle_with(&inputs[1], 0..highest, context)?.sub(&inputs[2])?;
        let order = |index: usize| match (&self.orders[..], self.lines) {
            (&[order], _) => order,
            (orders, Side::Rows) => orders[index / difference.cols()],
            (orders, Side::Columns) => orders[index % difference.cols()],
        };
        let mut entries = difference.entries().enumerate();
        let holds = entries.all(|(index, entry)| entry.take(order(index)).all(|c| c == 0));
        verdict(difference.field(), holds)
    }
}

/// No coefficient of L·R − T reaches 2 to this power, once it is multiplied by the denominators of its rows in L and
/// T, and of its column in R.
fn difference_bits([left, right]: [&QPolyMatrix; 2], target: &QPolyMatrix) -> usize {
    let rows = denominators(left, Side::Rows).into_iter().zip(denominators(target, Side::Rows));
    let rows = Vec::from_iter(rows.map(|(first, second)| lcm(first, &second)));
    let cols = denominators(right, Side::Columns);
    let terms = left.cols * left.degree().min(right.degree()).map_or(0, |degree| degree + 1);
    let of_product = cleared_height(left, Side::Rows, &rows)
        + cleared_height(right, Side::Columns, &cols)
        + sum_bits(terms);
    let of_target = cleared_height(target, Side::Rows, &rows)
        + cols.iter().map(BitTest::bit_len).max().unwrap_or(0);
    of_product.max(of_target) + 1
}

/// At least the height of A with each line times its factor, which is a multiple of its denominators.
fn cleared_height(a: &QPolyMatrix, side: Side, factors: &[UBig]) -> usize {
    let of_entry = |(index, entry): (usize, &QPoly)| {
        height(entry) + factors[line_of(a, side, index)].bit_len() + 1 - entry.denominator.bit_len()
    };
    let entries = a.entries.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
    entries.map(of_entry).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;
    use crate::integers::primes::{primes, product};

    /// Each target is off by the product of the known primes, over the denominators.
    #[test]
    fn an_identity_that_holds_only_modulo_the_primes_is_refused() -> Result<()> {
        let (context, one) = (Context::shared(), Rational::from(1));
        for count in 1..6 {
            let known = Vec::from_iter(primes().take(count));
            let modulus = Rational::integer(product(&known));
            for (bits, twos, threes) in (0..40).flat_map(|bits| {
                [(0, 0), (bits, 0), (0, bits), (4 * bits, bits)].map(|(a, b)| (bits, a, b))
            }) {
                let over = |base: i64, exponent| Rational::from(base).pow(exponent)?.inverse();
                let (row, col) = (over(2, twos)?, over(3, threes)?);
                let left = QPolyMatrix::random(1, 4, 2, bits as _, 1)?.map(|f| f.scale(&row));
                let right = QPolyMatrix::random(4, 1, 2, bits as _, 2)?.map(|f| f.scale(&col));
                let exact = left.mul(&right)?;
                assert!(is_product([&left, &right], &exact, &known, context)?);
                for scale in [&one, &row, &col, &(&row * &col), &over(5, 4 * bits)?] {
                    let wrong = exact.add(&QPoly::from(&modulus * scale).into())?;
                    assert!(!is_product([&left, &right], &wrong, &known, context)?);
                }
            }
            // Here the product is the large side.
            let [low, high] = <[_; 2]>::from(known.split_at(count / 2))
                .map(|part| QPolyMatrix::from(QPoly::from(Rational::integer(product(part)))));
            assert!(!is_product([&low, &high], &QPolyMatrix::zero(1, 1)?, &known, context)?);
        }
        Ok(())
    }
}
