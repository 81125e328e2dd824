//! The inverse by block diagonalisation (Jeannerod and Villard 2002), and the adjugate.

use zp_kernels::internal::checks::check_square;
use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::primitives::estimate_product_ns;

use super::determinant;
use super::rational::{RationalMatrix, cofactor, content, without_factor};
use crate::degrees::{degree, nonzero};
use crate::entries::{diagonal_matrix, entries};
use crate::indices::{cols, others};
use crate::kernel::minimal::{any_kernel, right_kernel};
use crate::kernel::rank::rank_with;
use crate::series::newton;
use crate::{Context, Error, Poly, PolyMatrix, Result, Side};

/// U·A = B with B diagonal and nonsingular, so that A⁻¹ = B⁻¹·U.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagonalization {
    /// U, which need not be unimodular.
    pub transform: PolyMatrix,
    /// The diagonal of B.
    pub diagonal: Vec<Poly>,
}

/// The inverse in the form U·A = B, in Õ(n³·d) operations. Fails if A is singular.
///
/// The kernel of each half of the columns, times the other half, is a diagonal block of half the
/// size and about twice the degree (Jeannerod and Villard 2002, §2).
pub fn diagonalize(a: &PolyMatrix) -> Result<Diagonalization> {
    diagonalize_with(a, Context::shared())
}

/// [`diagonalize`] in a context.
pub fn diagonalize_with(a: &PolyMatrix, context: &Context) -> Result<Diagonalization> {
    check_square(a.shape())?;
    if rank_with(a, context)? < a.rows() {
        return Err(Error::Singular);
    }
    nonsingular_diagonalization(a, context)
}

/// A lower estimate of the time of one half, in products of the size of A.
const PRODUCTS_PER_HALF: f64 = 10.0;

fn nonsingular_diagonalization(a: &PolyMatrix, context: &Context) -> Result<Diagonalization> {
    let (field, n) = (a.field(), a.rows());
    if degree(a) == 0 {
        return Ok(Diagonalization {
            transform: newton::inverse(a, 1, context)?,
            diagonal: vec![Poly::one(field); n],
        });
    }
    if n == 1 {
        return Ok(Diagonalization {
            transform: PolyMatrix::identity(field, 1)?,
            diagonal: vec![a.get(0, 0)?],
        });
    }
    if n == 2 {
        // The kernel of a column of two is known, if a common factor may stay.
        let adjugate = [a.get(1, 1)?, -&a.get(0, 1)?, -&a.get(1, 0)?, a.get(0, 0)?];
        let transform = PolyMatrix::from_fn(field, 2, 2, |i, j| adjugate[2 * i + j].clone())?;
        return Ok(Diagonalization { transform, diagonal: vec![determinant::of(a, context)?; 2] });
    }
    let (halves, len) = ([cols(a, 0..n / 2)?, cols(a, n / 2..n)?], degree(a) + 1);
    let ns = PRODUCTS_PER_HALF * estimate_product_ns(field, [n; 3], [len; 2], context);
    let [top, bottom] = context.both(ns, |kept, context| {
        let stages = Stages::begin(); // Each level of the recursion takes about as long.
        let level = 1.0 / f64::from(n.ilog2());
        stages.until(0.5 * level);
        let kernel = any_kernel(&halves[1 - kept], context)?;
        stages.until(0.6 * level);
        let block = kernel.mul_with(&halves[kept], context)?;
        stages.until(1.0 - 0.4 * level);
        let block = nonsingular_diagonalization(&block, context)?;
        stages.until(1.0);
        Ok((block.transform.mul_with(&kernel, context)?, block.diagonal))
    })?;
    Ok(Diagonalization { transform: top.0.stack(&bottom.0)?, diagonal: [top.1, bottom.1].concat() })
}

/// The inverse as a numerator and its least denominator, in Õ(n³·d) operations: about the size of
/// the answer. Fails if A is singular.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, inverse};
///
/// let a = PolyMatrix::from_entries(Field::new(7)?, 2, 2, [&[0, 1][..], &[], &[], &[0, 0, 1]])?;
/// let inverse = inverse(&a)?;
/// assert_eq!([inverse.numerator.to_string(), inverse.denominator.to_string()], ["[[x, 0], [0, 1]]", "x^2"]);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn inverse(a: &PolyMatrix) -> Result<RationalMatrix> {
    inverse_with(a, Context::shared())
}

/// [`inverse`] in a context.
pub fn inverse_with(a: &PolyMatrix, context: &Context) -> Result<RationalMatrix> {
    let stages = Stages::begin();
    stages.until(0.8);
    let Diagonalization { transform, diagonal } = diagonalize_with(a, context)?;
    stages.until(1.0);
    let mut denominator = Poly::one(a.field());
    for entry in &diagonal {
        let missing = cofactor(entry, &entry.gcd_with(&denominator, context)?, context)?;
        denominator = denominator.mul_with(&missing.monic(), context)?;
    }
    let scales = diagonal
        .iter()
        .map(|entry| cofactor(&denominator, entry, context))
        .collect::<Result<Vec<_>>>()?;
    let numerator = diagonal_matrix(a.field(), &scales)?.mul_with(&transform, context)?;
    drop(transform);

    let common = content(entries(&numerator), denominator.clone(), context)?;
    Ok(RationalMatrix {
        numerator: without_factor(numerator, &common, context)?,
        denominator: cofactor(&denominator, &common, context)?,
    })
}

/// The adjugate A* of any square matrix, with A·A* = det A·I, in Õ(n³·d) operations.
pub fn adjugate(a: &PolyMatrix) -> Result<PolyMatrix> {
    adjugate_with(a, Context::shared())
}

/// [`adjugate`] in a context.
pub fn adjugate_with(a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    check_square(a.shape())?;
    let n = a.rows();
    match n - rank_with(a, context)? {
        0 => {
            let stages = Stages::begin();
            stages.until(0.9);
            let RationalMatrix { numerator, denominator } = inverse_with(a, context)?;
            stages.until(1.0);
            numerator.mul_poly_with(
                &cofactor(&determinant::of(a, context)?, &denominator, context)?,
                context,
            )
        }
        1 => {
            // It is a multiple of the product of the two kernel vectors; one cofactor gives the factor.
            let (column, row) = (right_kernel(a, context)?, any_kernel(a, context)?);
            let (j, i) = (nonzero(&column, Side::Rows)?[0], nonzero(&row, Side::Columns)?[0]);
            let minor = determinant::of(&a.submatrix(others(&[i], n), others(&[j], n))?, context)?;
            let factor =
                cofactor(&minor, &column.get(j, 0)?.mul_with(&row.get(0, i)?, context)?, context)?;
            column
                .mul_poly_with(&if (i + j) % 2 == 0 { factor } else { -&factor }, context)?
                .mul_with(&row, context)
        }
        _ => PolyMatrix::zero(a.field(), n, n),
    }
}
