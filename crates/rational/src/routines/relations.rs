//! Relation and interpolant bases, and completions. Each is read off a kernel basis, which has its own proof.

use zp_algos::internal::{Shifted, Sided};
use zp_algos::{BasisOptions, FormOptions};
use zp_kernels::internal::checks::{check_length, check_shapes, check_square};

use super::bases::kernel_basis_with;
use super::division::by_popov;
use super::forms::popov_with;
use super::identity::{by_rows, to_side};
use super::product::multiplied;
use crate::modular::saved::resumable;
use crate::values::matrix::QPolyMatrix;
use crate::values::number::Rational;
use crate::values::poly::QPoly;
use crate::{Context, Error, Result, Side};

/// The basis in Popov form of the rows p for which p·F lies in the row space of the nonsingular `modulus`.
///
/// It costs a kernel basis of the modulus above F (Neiger and Vu 2017).
pub fn relation_basis(f: &QPolyMatrix, modulus: &QPolyMatrix) -> Result<QPolyMatrix> {
    relation_basis_with(f, modulus, &BasisOptions::new(), Context::shared())
}

/// [`relation_basis`] with options, in a context. It is in Popov form, even if a weak one would do.
pub fn relation_basis_with(
    f: &QPolyMatrix,
    modulus: &QPolyMatrix,
    options: &BasisOptions,
    context: &Context,
) -> Result<QPolyMatrix> {
    resumable!("relation basis", [f, modulus], options, |context| relation_basis_with(
        f, modulus, options, context
    ));
    check_square(modulus.shape())?;
    let (side, n) = (options.chosen_side(), modulus.rows);
    let rows = by_rows(f, side);
    check_shapes(rows.cols == n, "find relations for", f.shape(), modulus.shape())?;
    let (modulus, shift) = (by_rows(modulus, side), options.chosen_shift(rows.rows)?);
    // Any Popov form will do, and this shift keeps one that is given, such as a Hermite form.
    let column_degree = |j| (0..n).filter_map(|i| modulus.at(i, j).degree()).max().unwrap_or(0);
    let order =
        FormOptions::new().shift(Vec::from_iter((0..n).map(|j| -(column_degree(j) as i64))));
    let popov = popov_with(&modulus, &order, context)?.form;
    if popov.rows < n {
        return Err(Error::Singular);
    }
    let stacked = popov.stack(&by_popov(&rows, &popov, &order, context)?.remainder)?;
    // A quotient has a lower degree than its relation, so at the least shift it holds no pivot.
    let extended = [vec![shift.iter().copied().min().unwrap_or(0); n], shift].concat();
    let kernel = kernel_basis_with(&stacked, &BasisOptions::new().shift(extended), context)?;
    Ok(to_side(kernel.submatrix(0..kernel.rows, n..kernel.cols)?, side))
}

/// The basis in Popov form of the rows p for which column j of p·F vanishes at all of `points[j]`. A point that is
/// repeated is a zero of that multiplicity.
///
/// It costs a relation basis, whose modulus has a row for each column of F.
pub fn interpolant_basis(
    f: &QPolyMatrix,
    points: &[impl AsRef<[Rational]>],
) -> Result<QPolyMatrix> {
    interpolant_basis_with(f, points, &BasisOptions::new(), Context::shared())
}

/// [`interpolant_basis`] with options, in a context.
pub fn interpolant_basis_with(
    f: &QPolyMatrix,
    points: &[impl AsRef<[Rational]>],
    options: &BasisOptions,
    context: &Context,
) -> Result<QPolyMatrix> {
    let named = |points: &[Rational]| Vec::from_iter(points.iter().map(Rational::to_string));
    resumable!(
        "interpolant basis",
        [f],
        (Vec::from_iter(points.iter().map(|points| named(points.as_ref()))), options),
        |context| interpolant_basis_with(f, points, options, context)
    );
    let n = if options.chosen_side() == Side::Rows { f.cols } else { f.rows };
    check_length("the list of lists of points", n, points.len())?;
    let mut modulus = QPolyMatrix::zero(n, n)?;
    for (j, points) in points.iter().enumerate() {
        let factors = points.as_ref().iter().map(|point| QPoly::new(&[-point, 1.into()]));
        modulus.set(j, j, multiplied(&factors.collect::<Result<Vec<_>>>()?, context)?)?;
    }
    relation_basis_with(f, &modulus, options, context)
}

/// Rows C that complete the rows of A (or its columns, with `Side::Columns`) to full rank without adding an invariant
/// factor other than 1. C is a left inverse of the right kernel basis of A (Zhou and Labahn 2014).
pub fn unimodular_completion(a: &QPolyMatrix, side: Side) -> Result<QPolyMatrix> {
    unimodular_completion_with(a, side, Context::shared())
}

/// [`unimodular_completion`] in a context.
pub fn unimodular_completion_with(
    a: &QPolyMatrix,
    side: Side,
    context: &Context,
) -> Result<QPolyMatrix> {
    resumable!("completion", [a], side, |context| unimodular_completion_with(a, side, context));
    let null =
        kernel_basis_with(&by_rows(a, side), &BasisOptions::new().side(Side::Columns), context)?;
    // The Popov form of a kernel basis is the identity.
    let transform = popov_with(&null, &FormOptions::new().transform(true), context)?.transform;
    Ok(to_side(transform.expect("it was asked for").submatrix(0..null.cols, 0..null.rows)?, side))
}
