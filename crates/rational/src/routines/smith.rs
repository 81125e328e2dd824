//! The Smith form.
//!
//! Let the tᵢ be the invariant factors, and the sᵢ a candidate. Modulo a guarded prime the gcd of the minors of size
//! j can only grow, so deg t₁⋯tⱼ ≤ deg s₁⋯sⱼ. Then Σ deg gcd(tᵢ, sⱼ) is at most Σ min(deg sᵢ, deg sⱼ), with equality
//! only if those two degrees agree and tⱼ divides sⱼ. So that sum is computed exactly, for each distinct sⱼ.

use serde::{Deserialize, Serialize};
use zp_algos::internal::wants_transforms;
use zp_algos::{DeterminantOptions, FormOptions, SmithOptions, SolveOptions};

use super::determinant::determinant_with;
use super::forms::popov_with;
use super::product::multiplied;
use super::rank::{Guard, rank_with};
use super::square::nonsingular;
use crate::modular::bounded::row;
use crate::modular::lifting::Lifting;
use crate::modular::saved::resumable;
use crate::modular::work::{Image, OnImages, one};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, PolyMatrix, Result};

/// A Smith form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmithForm {
    /// The nonzero invariant factors: monic, and each dividing the next.
    pub factors: Vec<QPoly>,
    /// If asked for, the U and V, unimodular over Q\[x\], for which U·A·V has the factors on its diagonal, and zeros
    /// elsewhere.
    pub transforms: Option<[QPolyMatrix; 2]>,
}

/// The nonzero invariant factors over Q\[x\] of any matrix. Those over Z are another matter. Generic input costs one
/// determinant.
pub fn smith(a: &QPolyMatrix) -> Result<Vec<QPoly>> {
    Ok(smith_with(a, &SmithOptions::new(), Context::shared())?.factors)
}

/// [`smith`] with options, in a context.
pub fn smith_with(a: &QPolyMatrix, options: &SmithOptions, context: &Context) -> Result<SmithForm> {
    resumable!("Smith form", [a], options, |context| smith_with(a, options, context));
    let factors = factors(a, &options.clone().transform(false), context)?;
    let transforms =
        wants_transforms(options).then(|| transforms(a, &factors, context)).transpose()?;
    Ok(SmithForm { factors, transforms })
}

fn factors(a: &QPolyMatrix, options: &SmithOptions, context: &Context) -> Result<Vec<QPoly>> {
    let rank = rank_with(a, context)?;
    let is_nonsingular = rank > 0 && a.shape() == (rank, rank);
    let determinant = is_nonsingular
        .then(|| determinant_with(a, &DeterminantOptions::new(), context))
        .transpose()?;
    let guard = determinant
        .as_ref()
        .map_or_else(|| Guard::new(a, rank, context), |minor| Ok(Guard::of_minor(minor)))?;
    let count = rank - usize::from(is_nonsingular);
    let work = SmithFactors { options: options.clone(), guarded: guard.size, count };
    // The rows of A and of s·I have the codimension Σ deg gcd(tᵢ, s), with zeros past the rank.
    let common_degree = |s: &QPoly| {
        let (tall, n) = if a.rows < a.cols { (&a.transpose(), a.rows) } else { (a, a.cols) };
        let form =
            popov_with(&tall.stack(&QPolyMatrix::scalar(n, s)?)?, &FormOptions::new(), context)?
                .form;
        Ok((0..n).map(|i| degree(form.at(i, i))).sum::<usize>() - (n - rank) * degree(s))
    };
    proved(
        Lifting::new("Smith form over Q", &[a, &guard.witness], context, &work),
        determinant.as_ref(),
        &common_degree,
        context,
    )
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SmithFactors {
    options: SmithOptions,
    /// The size of the guard.
    guarded: usize,
    /// So many of the first factors are wanted.
    count: usize,
}

impl OnImages for SmithFactors {
    const NAME: &'static str = "Smith factors";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        if !Guard::admits(&inputs[1], self.guarded, context)? {
            return Ok(None);
        }
        let factors = zp_algos::smith_with(&inputs[0], &self.options, context)?.factors;
        row(inputs[0].field(), &factors[..self.count]).map(one)
    }
}

pub(super) fn degree(f: &QPoly) -> usize {
    f.degree().unwrap_or(0)
}

/// The factors that `lifting` gives as one row. With their `product`, it leaves out the last. `common_degree` is
/// Σ deg gcd(tᵢ, s).
pub(super) fn proved(
    lifting: Lifting<'_>,
    product: Option<&QPoly>,
    common_degree: &dyn Fn(&QPoly) -> Result<usize>,
    context: &Context,
) -> Result<Vec<QPoly>> {
    let mut factors = lifting.until(|mut candidate| {
        let factors = candidate.parts.remove(0).entries;
        for s in factors.chunk_by(|a, b| a == b).map(|equal| &equal[0]).filter(|s| degree(s) > 0) {
            let claimed: usize =
                factors.iter().chain(product).map(|other| degree(other).min(degree(s))).sum();
            if common_degree(s)? != claimed {
                return Ok(None);
            }
        }
        Ok(Some(factors))
    })?;
    if let Some(product) = product {
        let (others, mut last) = (multiplied(&factors, context)?, product.monic());
        if degree(&others) > 0 {
            let quotient =
                nonsingular(&others.into(), &last.into(), &SolveOptions::new(), context)?;
            last = quotient.expect("no factor is zero").numerator.entries.remove(0);
        }
        factors.push(last);
    }
    Ok(factors)
}

/// The steps that give them are the same modulo almost all primes.
fn transforms(a: &QPolyMatrix, factors: &[QPoly], context: &Context) -> Result<[QPolyMatrix; 2]> {
    let entry =
        |i: usize, j: usize| factors.get(i).filter(|_| i == j).cloned().unwrap_or_else(QPoly::zero);
    let form = QPolyMatrix::from_fn(a.rows, a.cols, entry)?;
    let is_unimodular = |u: &QPolyMatrix| {
        Result::Ok(determinant_with(u, &DeterminantOptions::new(), context)?.degree() == Some(0))
    };
    Lifting::new("Smith transforms over Q", &[a], context, &SmithTransforms).until(|candidate| {
        let Ok([u, v]) = <[_; 2]>::try_from(candidate.parts) else { return Ok(None) };
        // For a nonsingular A, the degrees of the determinants leave U and V no room.
        let holds = u.mul_with(a, context)?.mul_with(&v, context)? == form
            && (a.shape() == (factors.len(), factors.len())
                || is_unimodular(&u)? && is_unimodular(&v)?);
        Ok(holds.then_some([u, v]))
    })
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SmithTransforms;

impl OnImages for SmithTransforms {
    const NAME: &'static str = "Smith transforms";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let options = SmithOptions::new().transform(true);
        Ok(zp_algos::smith_with(&inputs[0], &options, context)?.transforms.map(Vec::from))
    }
}
