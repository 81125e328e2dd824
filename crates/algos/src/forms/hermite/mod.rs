//! The Hermite form.

mod elimination;
mod krylov;

use zp_kernels::internal::Control;

use super::select::Popov;
use super::transform::{NormalForm, transform};
use crate::indices::cols;
use crate::kernel::rank_bound::rank_lower_bound;
use crate::options::forms::{HermiteAlgorithm, HermiteOptions};
use crate::predicates::is_hermite;
use crate::shift::echelon;
use crate::side::by_rows;
use crate::{Context, PolyMatrix, Result};

/// The unique basis of the rows of A in upper echelon form, with monic pivots and lower degrees
/// above them.
///
/// A nonsingular n×n matrix of average row or column degree d takes Õ(n^ω·d) operations, with no randomness (Labahn,
/// Neiger and Zhou 2017).
///
/// ```
/// use zp_algos::{Field, PolyMatrix, hermite};
///
/// let a = PolyMatrix::from_entries(Field::new(7)?, 2, 2, [&[0, 1][..], &[1], &[1], &[0, 1]])?;
/// assert_eq!(hermite(&a)?.to_string(), "[[1, x], [0, x^2 + 6]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn hermite(a: &PolyMatrix) -> Result<PolyMatrix> {
    Ok(hermite_with(a, &HermiteOptions::new(), Context::shared())?.form)
}

/// [`hermite`] with options, in a context.
pub fn hermite_with(
    a: &PolyMatrix,
    options: &HermiteOptions,
    context: &Context,
) -> Result<NormalForm> {
    let a = by_rows(a, options.side);
    let turned = |a: &PolyMatrix| a.submatrix((0..a.rows()).rev(), (0..a.cols()).rev());
    let oriented = |a: &PolyMatrix| if options.lower { turned(a) } else { Ok(a.clone()) };
    let (upper, n) = (oriented(&a)?, a.rows());
    let mut answer = None;
    if is_hermite(&upper, &HermiteOptions::new())? {
        let identity = options.transform.then(|| PolyMatrix::identity(a.field(), n));
        answer = Some((upper.clone(), identity.transpose()?));
    } else if options.algorithm == HermiteAlgorithm::Auto
        && n == a.cols()
        && rank_lower_bound(&a, context)? == n
    {
        answer = by_elimination(&upper, options.transform, context)?;
    }
    if let Some((form, transform)) = answer {
        let transform = transform.as_ref().map(oriented).transpose()?;
        return Ok(NormalForm { form: oriented(&form)?, transform }.on(options.side));
    }
    let form = oriented(&if options.algorithm == HermiteAlgorithm::Krylov {
        krylov::hermite(&upper, context)
    } else {
        context.trace("kernel");
        // A square matrix has had its try at elimination.
        let may_eliminate = options.algorithm == HermiteAlgorithm::Auto && n != a.cols();
        let route = if may_eliminate {
            Popov::auto(context)
        } else {
            Popov::auto(context).without_elimination()
        };
        route.without_iteration(&upper, &echelon(a.cols(), false))
    }?)?;
    let shift = echelon(a.cols(), options.lower);
    let transform = options.transform.then(|| transform(&a, &form, &shift, context)).transpose()?;
    Ok(NormalForm { form, transform }.on(options.side))
}

/// The form of a nonsingular matrix, and the transform if it is wanted: the eliminations then act on
/// the identity too.
fn by_elimination(
    a: &PolyMatrix,
    with_transform: bool,
    context: &Context,
) -> Result<Option<(PolyMatrix, Option<PolyMatrix>)>> {
    let n = a.rows();
    if !with_transform {
        return Ok(elimination::hermite(a, n, context)?.map(|form| (form, None)));
    }
    let both = elimination::hermite(&a.augment(&PolyMatrix::identity(a.field(), n)?)?, n, context)?;
    both.map(|both| Ok((cols(&both, 0..n)?, Some(cols(&both, n..2 * n)?)))).transpose()
}
