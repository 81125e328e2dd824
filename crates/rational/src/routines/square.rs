//! The inverse of a nonsingular matrix, and its systems.
//!
//! Two proofs race. If the denominator is the whole determinant, Cramer's rule makes the answer integers of bounded
//! size, and spares half of the primes. A smaller answer is guessed as fractions, and proved by A·N = d·B. Either is
//! in lowest terms because it is so modulo a prime, where d keeps its degree.

use dashu_int::IBig;
use serde::{Deserialize, Serialize};
use zp_algos::{DeterminantOptions, SolveOptions};
use zp_kernels::internal::checks::check_square;
use zp_kernels::internal::control::Control;

use super::determinant::tiny;
use super::identity::is_product;
use super::rank::rank_with;
use crate::integers::crt::Crt;
use crate::integers::primes::primes;
use crate::modular::bounded::{SPARE_BITS, recombined, row};
use crate::modular::lifting::{Group, Lifting};
use crate::modular::saved::resumable;
use crate::modular::work::{Image, OnImages};
use crate::values::denominators::{Cleared, scaled};
use crate::values::heights::MinorBounds;
use crate::values::kronecker::{self, Minors};
use crate::values::matrix::QPolyMatrix;
use crate::values::number::Rational;
use crate::values::poly::QPoly;
use crate::values::words;
use crate::{Context, Error, Poly, PolyMatrix, Result, Side};

/// A matrix of rational functions N / d, with d monic and of least degree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalMatrix {
    /// N.
    pub numerator: QPolyMatrix,
    /// d.
    pub denominator: QPoly,
}

/// The inverse as a numerator and its least denominator, in time softly linear in its generic size. Fails if A is
/// singular.
pub fn inverse(a: &QPolyMatrix) -> Result<RationalMatrix> {
    inverse_with(a, Context::shared())
}

/// [`inverse`] in a context.
pub fn inverse_with(a: &QPolyMatrix, context: &Context) -> Result<RationalMatrix> {
    resumable!("inverse", [a], (), |context| inverse_with(a, context));
    check_square(a.shape())?;
    let cleared = Cleared::cheaply(a, context)?;
    let found =
        integral(&cleared.matrix, None, &SolveOptions::new(), context)?.ok_or(Error::Singular)?;
    if cleared.factors.is_empty() {
        return Ok(found);
    }
    let other = if cleared.side == Side::Rows { Side::Columns } else { Side::Rows };
    Ok(RationalMatrix {
        numerator: scaled(&found.numerator, other, &cleared.factors, context)?.into_owned(),
        ..found
    })
}

/// The solution of A·X = B for a square A; `None` if that is singular.
pub(super) fn nonsingular(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    options: &SolveOptions,
    context: &Context,
) -> Result<Option<RationalMatrix>> {
    let left = Cleared::new(a, Side::Rows, context)?;
    let b = scaled(b, Side::Rows, &left.factors, context)?;
    let (b, factor) = Cleared::evenly(&b, context)?;
    let (found, inverse) =
        (integral(&left.matrix, Some(&b), options, context)?, Rational::new(IBig::ONE, factor));
    Ok(found.map(|found| match inverse.is_integer() {
        true => found,
        false => RationalMatrix {
            numerator: found.numerator.map(|entry| entry.scale(&inverse)),
            ..found
        },
    }))
}

/// With no B, the inverse.
fn integral(
    a: &QPolyMatrix,
    b: Option<&QPolyMatrix>,
    options: &SolveOptions,
    context: &Context,
) -> Result<Option<RationalMatrix>> {
    if let Some(numerator) = in_words(a, b, context) {
        return Ok(Some(RationalMatrix { numerator, denominator: QPoly::one() }));
    }
    if let Some(found) = by_minors(a, b, context)? {
        return Ok(Some(found));
    }
    if rank_with(a, context)? < a.rows {
        return Ok(None);
    }
    let work = System(options.clone());
    let inputs = Vec::from_iter([a].into_iter().chain(b));
    let bound = MinorBounds::new(&inputs).bits(a.rows) + SPARE_BITS;
    let mut lifting = Lifting::new(
        if b.is_some() { "system over Q" } else { "inverse over Q" },
        &inputs,
        context,
        &work,
    )
    .growing(a.rows as f64);
    // The primes that Cramer's rule still needs, while it applies.
    let mut missing = Some((bound / 29.8) as usize + 1);
    loop {
        let tried = lifting.tried();
        let count = match missing {
            Some(missing) if missing <= 3 * tried + 3 => missing,
            Some(_) => tried.max(2),
            None => tried / 4 + 1,
        };
        let Some(group) = lifting.extend(count)? else { continue };
        let applies = group.images[0][2].degree() == Some(0);
        if applies && group.bits() > bound {
            return by_cramer(group, context).map(Some);
        }
        missing = applies.then(|| ((bound - group.bits()) / 29.5) as usize + 1);
        if missing.is_none_or(|missing| missing > 2)
            && let Some(candidate) = group.candidate(2, context)?
            && let Ok([mut denominator, numerator]) = <[_; 2]>::try_from(candidate.parts)
        {
            let denominator = denominator.entries.remove(0);
            let expected = b.map_or_else(
                || QPolyMatrix::scalar(a.rows, &denominator),
                |b| b.mul_poly_with(&denominator, context),
            )?;
            if is_product([a, &numerator], &expected, &candidate.primes, context)? {
                context.trace("rational/early");
                return Ok(Some(RationalMatrix { numerator, denominator }));
            }
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct System(SolveOptions);

impl OnImages for System {
    const NAME: &'static str = "system";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        image(&inputs[0], inputs.get(1), &self.0, context)
    }
}

/// d, N, and the leading term of det A over d. `None` if A is singular.
fn image(
    a: &PolyMatrix,
    b: Option<&PolyMatrix>,
    options: &SolveOptions,
    context: &Context,
) -> Result<Image> {
    if b.is_none() && a.degree() == Some(0) {
        let (field, lsp) = (a.field(), a.coefficient(0)?.lsp_with(context)?);
        let Ok(determinant @ 1..) = lsp.determinant() else { return Ok(None) };
        let (inverse, constant) =
            (lsp.inverse_with(context)?, |c| row(field, &[Poly::new(field, &[c])]));
        return Ok(Some(vec![
            constant(1)?,
            PolyMatrix::try_from(&inverse)?,
            constant(determinant)?,
        ]));
    }
    let found = match b.map_or_else(
        || zp_algos::inverse_with(a, context),
        |b| zp_algos::solve_with(a, b, options, context),
    ) {
        Err(Error::Singular | Error::Inconsistent) => return Ok(None),
        found => found?,
    };
    let Some((leading, degree)) = leading_term(a, context)? else { return Ok(None) };
    let cofactor = Poly::new(a.field(), &[leading])
        .mul_x_power(degree - found.denominator.degree().unwrap_or(0))?;
    Ok(Some(vec![
        row(a.field(), &[found.denominator])?,
        found.numerator,
        row(a.field(), &[cofactor])?,
    ]))
}

/// That of the determinant, as a coefficient and a degree.
fn leading_term(a: &PolyMatrix, context: &Context) -> Result<Option<(u64, usize)>> {
    for side in [Side::Rows, Side::Columns] {
        let leading = a.leading_matrix(side, None)?.lsp_with(context)?.determinant()?;
        if leading != 0 {
            return Ok(Some((
                leading,
                a.degrees(side, None)?.into_iter().flatten().sum::<i128>() as usize,
            )));
        }
    }
    let determinant = zp_algos::determinant_with(a, &DeterminantOptions::new(), context)?;
    Ok(determinant.degree().map(|degree| (determinant.leading_coefficient(), degree)))
}

fn by_cramer(group: &Group, context: &Context) -> Result<RationalMatrix> {
    context.trace("rational/cramer");
    let mut crt = Crt::new(&group.primes()).into_owned();
    crt.scale(group.constants(2));
    let part = |part: usize| Vec::from_iter(group.images.iter().map(|image| &image[part]));
    let determinant =
        recombined(&part(0), Some(&crt), context, &|_, integers| QPoly::integral(integers))?
            .entries
            .remove(0);
    let leading = determinant.leading_coefficient().numerator;
    let numerator =
        recombined(&part(1), Some(&crt), context, &|_, integers| QPoly::over(integers, &leading))?;
    Ok(RationalMatrix { numerator, denominator: determinant.monic() })
}

/// [`words::quotient`], unless the tuning allows no base cases.
pub(super) fn in_words(
    a: &QPolyMatrix,
    b: Option<&QPolyMatrix>,
    context: &Context,
) -> Option<QPolyMatrix> {
    (context.tuning().evaluation_dim > 0)
        .then(|| words::quotient(a, b))?
        .inspect(|_| context.trace("rational/words"))
}

/// Base case for a tiny A; `None` unless the first prime shows that Cramer's rule gives lowest terms.
fn by_minors(
    a: &QPolyMatrix,
    b: Option<&QPolyMatrix>,
    context: &Context,
) -> Result<Option<RationalMatrix>> {
    let (n, cols) = (a.rows, b.map_or(a.cols, |b| b.cols));
    let Some(mut point) = tiny(a, b, context).filter(|_| cols <= 2 * kronecker::MOST_DIMENSION)
    else {
        return Ok(None);
    };
    let mut minors = Minors::new(point.values_beside(a, b.filter(|b| b.cols == 1)), n);
    let values = match b {
        None => minors.adjugate(),
        Some(_) if cols == 1 => minors.solution(),
        Some(b) => kronecker::product(&minors.adjugate(), &point.values(b), [n, n, cols]).collect(),
    };
    let determinant = point.poly(&minors.determinant());
    let (entries, field) = (
        Vec::from_iter(values.iter().map(|value| point.poly(value))),
        primes().next().expect("there are primes"),
    );
    let mut common = determinant.modulo(field)?;
    let Some(leading) =
        determinant.numerators.last().filter(|_| common.degree() == determinant.degree())
    else {
        return Ok(None);
    };
    for entry in &entries {
        if common.degree() > Some(0) {
            common = common.gcd_with(&entry.modulo(field)?, context)?;
        }
    }
    if common.degree() > Some(0) {
        return Ok(None);
    }
    let entries = entries.into_iter().map(|entry| QPoly::over(entry.numerators, leading)).collect();
    Ok(Some(RationalMatrix {
        numerator: QPolyMatrix { rows: n, cols, entries },
        denominator: determinant.monic(),
    }))
}
