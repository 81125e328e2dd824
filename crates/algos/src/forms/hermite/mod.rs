//! The Hermite form.

mod elimination;
mod krylov;

use zp_kernels::internal::control::{Control, Stages};

use super::select::Popov;
use super::steep::Weight;
use super::substitution;
use super::transform::{NormalForm, transform};
use crate::indices::cols;
use crate::kernel::rank_bound::rank_lower_bound;
use crate::options::forms::{HermiteAlgorithm, HermiteOptions};
use crate::predicates::is_hermite;
use crate::reduction::lowered_cheaply;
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
    let stages = Stages::begin();
    stages.at_most(if options.transform { 0.9 } else { 1.0 });
    let (form, direct) = upper(&oriented(&a)?, options, context)?;
    stages.at_most(1.0);
    let form = oriented(&form)?;
    let transform = match direct {
        Some(direct) => Some(oriented(&direct)?),
        None if options.transform => {
            Some(transform(&a, &form, &echelon(a.cols(), options.lower), context)?)
        }
        None => None,
    };
    Ok(NormalForm { form, transform }.on(options.side))
}

/// The upper form, and the transform if it is wanted and comes with it.
fn upper(
    a: &PolyMatrix,
    options: &HermiteOptions,
    context: &Context,
) -> Result<(PolyMatrix, Option<PolyMatrix>)> {
    let (n, identity) = (a.rows(), || PolyMatrix::identity(a.field(), a.rows()));
    if is_hermite(a, &HermiteOptions::new())? {
        return Ok((a.clone(), options.transform.then(identity).transpose()?));
    }
    let (mut route, stages) = (Popov::auto(context), Stages::begin());
    match options.algorithm {
        HermiteAlgorithm::Krylov => {
            stages.until(1.0);
            return Ok((krylov::hermite(a, context)?, None));
        }
        HermiteAlgorithm::Kernel => {
            context.trace("hermite/kernel");
            route = route.without_elimination(Weight::Spread);
        }
        HermiteAlgorithm::Auto if n == a.cols() => {
            // For the transform, the eliminations act on the identity too.
            let both = if options.transform { &a.augment(&identity()?)? } else { a };
            let outcome = match substitution::hermite(both, context)? {
                None if rank_lower_bound(a, context)? == n => {
                    let lowered =
                        if options.transform { None } else { lowered_cheaply(a, context)? };
                    stages.at_most(0.95);
                    Some(elimination::hermite(lowered.as_ref().unwrap_or(both), n, context)?)
                }
                form => form.map(Ok),
            };
            match outcome {
                Some(Ok(form)) if !options.transform => return Ok((form, None)),
                Some(Ok(both)) => return Ok((cols(&both, 0..n)?, Some(cols(&both, n..2 * n)?))),
                Some(Err(weight)) => route = route.without_elimination(weight),
                None => {}
            }
        }
        HermiteAlgorithm::Auto => {}
    }
    stages.at_most(1.0);
    Ok((route.without_iteration(a, &echelon(a.cols(), false))?, None))
}
