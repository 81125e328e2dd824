//! The characteristic and minimal polynomials, and the invariant factors.

use zp_kernels::internal::checks::check_square;
use zp_kernels::internal::control::Stages;

use crate::linear::determinant::of_factors;
use crate::linear::pencil::space::Space;
use crate::linear::pencil::{Factors, pencil_of};
use crate::linear::smith::{SmithOptions, smith_with};
use crate::{Context, Matrix, Poly, Result};

/// det(x·I − A), in O(n^ω) operations up to a logarithm, over any field.
///
/// A block Krylov matrix turns A into a polynomial matrix of a sixteenth of its dimension (Villard 1996, §4).
/// What that leaves has short chains, which need no polynomials (after Pernet and Storjohann 2007). Unlucky
/// vectors leave a determinant, which needs no luck.
///
/// ```
/// use zp_algos::{Field, Matrix, characteristic_polynomial};
///
/// let a = Matrix::from_rows(Field::new(7)?, &[[1, 2], [3, 4]])?;
/// assert_eq!(characteristic_polynomial(&a)?.to_string(), "x^2 + 2*x + 5");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn characteristic_polynomial(a: &Matrix) -> Result<Poly> {
    characteristic_polynomial_with(a, Context::shared())
}

/// [`characteristic_polynomial`] in a context.
pub fn characteristic_polynomial_with(a: &Matrix, context: &Context) -> Result<Poly> {
    check_square(a.shape())?;
    let stages = Stages::begin();
    stages.until(0.8);
    let factors = Factors::of(Space::whole(a.clone())?, context)?;
    stages.until(1.0);
    of_factors(a.field(), factors, context)
}

/// The monic f of least degree with f(A) = 0: the last of the [`invariant_factors`].
pub fn minimal_polynomial(a: &Matrix) -> Result<Poly> {
    minimal_polynomial_with(a, Context::shared())
}

/// [`minimal_polynomial`] in a context.
pub fn minimal_polynomial_with(a: &Matrix, context: &Context) -> Result<Poly> {
    Ok(invariant_factors_with(a, context)?.pop().unwrap_or_else(|| Poly::one(a.field())))
}

/// The invariant factors of x·I − A other than 1, each dividing the next. Two matrices are similar if and only
/// if they have the same ones. They are the Smith form of a block Krylov matrix's relations.
///
/// ```
/// use zp_algos::{Field, Matrix, invariant_factors};
///
/// let a = Matrix::from_rows(Field::new(2)?, &[[0, 1, 0], [0, 0, 0], [0, 0, 0]])?;
/// assert_eq!(invariant_factors(&a)?.iter().map(|f| f.to_string()).collect::<Vec<_>>(), ["x", "x^2"]);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn invariant_factors(a: &Matrix) -> Result<Vec<Poly>> {
    invariant_factors_with(a, Context::shared())
}

/// [`invariant_factors`] in a context.
pub fn invariant_factors_with(a: &Matrix, context: &Context) -> Result<Vec<Poly>> {
    check_square(a.shape())?;
    let pencil = pencil_of(&Space::whole(a.clone())?)?;
    let mut factors = smith_with(&pencil, &SmithOptions::new(), context)?.factors;
    factors.retain(|factor| factor.degree() > Some(0));
    Ok(factors)
}
