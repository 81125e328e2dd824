//! Constant matrices up to similarity.

use dashu_int::{IBig, UBig};
use serde::{Deserialize, Serialize};
use zp_algos::internal::transform_from;
use zp_kernels::internal::checks::check_square;
use zp_kernels::internal::control::Stages;
use zp_kernels::internal::primitives::polys;

use super::determinant::by_diagonal_blocks;
use super::projection;
use super::rank::rank_with;
use super::smith::{degree, proved};
use crate::integers::euclid::lcm;
use crate::integers::primes::{bits_of_all, primes};
use crate::modular::bounded::{from_all_primes, row};
use crate::modular::job::Job;
use crate::modular::lifting::{Lifting, at_some_prime};
use crate::modular::saved::resumable;
use crate::modular::source::Source;
use crate::modular::work::{Image, OnImages, Work, one};
use crate::values::denominators::Cleared;
use crate::values::heights::{MinorBounds, combined, log2, norm, row_norm};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, Matrix, PolyMatrix, Result};

/// S·A·S⁻¹ = F.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrobeniusForm {
    /// The invariant factors other than 1, each dividing the next.
    pub factors: Vec<QPoly>,
    /// F, which has their companion matrices on its diagonal. Each has ones below its own diagonal, and the opposites
    /// of the factor's coefficients in its last column.
    pub form: QPolyMatrix,
    /// S.
    pub transform: QPolyMatrix,
}

fn check(a: &QPolyMatrix) -> Result<()> {
    check_square(a.shape()).and_then(|()| a.check_constant())
}

/// det(x·I − A) for a constant A, by a bound. With entries of b bits it takes Õ(n^ω·n·b) bit operations, and far
/// fewer unless A has many invariant factors (Kaltofen and Villard 2004).
///
/// ```
/// use zp_rational::{QPoly, QPolyMatrix, characteristic_polynomial};
///
/// let a = QPolyMatrix::from_entries(2, 2, [1, 2, 3, 4].map(|c| QPoly::from_integers([c])))?;
/// assert_eq!(characteristic_polynomial(&a)?.to_string(), "x^2 - 5*x - 2");
/// # Ok::<(), zp_rational::Error>(())
/// ```
pub fn characteristic_polynomial(a: &QPolyMatrix) -> Result<QPoly> {
    characteristic_polynomial_with(a, Context::shared())
}

/// [`characteristic_polynomial`] in a context.
pub fn characteristic_polynomial_with(a: &QPolyMatrix, context: &Context) -> Result<QPoly> {
    resumable!("characteristic polynomial", [a], (), |context| characteristic_polynomial_with(
        a, context
    ));
    check(a)?;
    if let Some(product) =
        by_diagonal_blocks(a, context, |block| characteristic_polynomial_with(block, context))?
    {
        return Ok(product);
    }
    let (cleared, n) = (Cleared::cheaply(a, context)?, a.rows);
    // One denominator for all serves best, unless it is much longer than those of the rows.
    let common =
        cleared.factors.iter().cloned().fold(UBig::ONE, |common, factor| lcm(common, &factor));
    if !common.is_one() && n as f64 * log2(&common) <= 1.5 * log2(&cleared.product()) {
        let (a, factor) = Cleared::evenly(a, context)?;
        return Ok(with_roots_over(characteristic_polynomial_with(&a, context)?, &factor));
    }
    // With the denominators D of its rows or columns, that is det(x·D − D·A) over det D.
    let diagonal = |i: usize| {
        QPoly::integral(vec![
            -cleared.matrix.at(i, i).coefficient(0).numerator,
            cleared.factor(i).clone().into(),
        ])
    };
    let bits =
        MinorBounds::with_diagonal(&cleared.matrix, &Vec::from_iter((0..n).map(diagonal))).bits(n);
    let factors = QPolyMatrix::from_fn(1, cleared.factors.len(), |_, j| {
        QPoly::integral(vec![cleared.factors[j].clone().into()])
    })?;
    let stages = Stages::begin();
    stages.at_most(0.6);
    let series = if common.is_one() { projection::series(a, bits, context)? } else { None };
    stages.at_most(1.0);
    let work = Characteristic { n, has_denominators: !cleared.factors.is_empty() };
    let inputs = Vec::from_iter([&*cleared.matrix, &factors].into_iter().chain(&series));
    let job = Job::new("characteristic polynomial over Q", &work, &inputs, context);
    let finish = |_, integers| QPoly::fraction(integers, cleared.product());
    Ok(from_all_primes(&job, bits, &finish)?.entries.remove(0))
}

/// Its inputs are the integers, the denominators of their rows or columns, and perhaps projections.
#[derive(Serialize, Deserialize)]
pub(crate) struct Characteristic {
    n: usize,
    has_denominators: bool,
}

impl Work for Characteristic {
    const NAME: &'static str = "characteristic polynomial";

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        let (n, finish) = (self.n, |f| row(field, &[f]).map(one));
        if let Some(series) = sources.get(2)
            && let series = series.integral_image(field, context)?
            && let Some(f) = projection::characteristic_polynomial(&series, n, context)?
        {
            return finish(f);
        }
        let image = sources[0].constant_image(field, context)?;
        if !self.has_denominators {
            return finish(zp_algos::characteristic_polynomial_with(&image, context)?);
        }
        let factors = sources[1].constant_image(field, context)?.to_rows().remove(0);
        let terms = [
            Matrix::zero(field, n, n)?.sub(&image)?,
            Matrix::from_fn(field, n, n, |i, j| factors[i] * u64::from(i == j))?,
        ];
        let pencil = PolyMatrix::from_coefficients(field, n, n, &terms)?;
        finish(zp_algos::determinant_with(&pencil, &Default::default(), context)?)
    }
}

/// Whether one prime shows that the minimal polynomial is the characteristic one.
fn is_surely_cyclic(a: &QPolyMatrix, context: &Context) -> Result<bool> {
    at_some_prime(a, context, |image| {
        Ok(Some(zp_algos::invariant_factors_with(&image.coefficient(0)?, context)?.len() == 1))
    })
}

/// The monic polynomial whose roots are those of f over `factor`.
fn with_roots_over(f: QPoly, factor: &UBig) -> QPoly {
    let powers = std::iter::successors(Some(UBig::ONE), |power| Some(power * factor));
    QPoly::integral(f.numerators.into_iter().zip(powers).map(|(c, power)| c * power).collect())
        .monic()
}

/// The monic f of least degree with f(A) = 0, for a constant A.
pub fn minimal_polynomial(a: &QPolyMatrix) -> Result<QPoly> {
    minimal_polynomial_with(a, Context::shared())
}

/// [`minimal_polynomial`] in a context.
pub fn minimal_polynomial_with(a: &QPolyMatrix, context: &Context) -> Result<QPoly> {
    resumable!("minimal polynomial", [a], (), |context| minimal_polynomial_with(a, context));
    check(a)?;
    if a.rows == 0 || is_surely_cyclic(a, context)? {
        return characteristic_polynomial_with(a, context);
    }
    let (a, factor) = Cleared::evenly(a, context)?;
    let growth = row_norm(&a).max(0.0);
    // The degree over Q is at least that modulo p. And f(A) is zero once the primes modulo which it is exceed its size.
    let found = Lifting::new("minimal polynomial over Q", &[&a], context, &Minimal).until(
        |mut candidate| {
            let f = candidate.parts.remove(0).entries.remove(0);
            let terms = f
                .numerators
                .iter()
                .enumerate()
                .map(|(k, c)| norm(&QPoly::integral(vec![c.clone()])) + k as f64 * growth);
            let vanishes =
                f.is_integral() && combined(terms, 1.0) + 1.0 < bits_of_all(&candidate.primes);
            Ok(vanishes.then_some(f))
        },
    )?;
    Ok(with_roots_over(found, &factor))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Minimal;

impl OnImages for Minimal {
    const NAME: &'static str = "minimal polynomial";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let a = inputs[0].coefficient(0)?;
        row(a.field(), &[zp_algos::minimal_polynomial_with(&a, context)?]).map(one)
    }
}

/// The invariant factors of x·I − A other than 1, each dividing the next, for a constant A. Two matrices are similar
/// over Q if and only if they have the same ones.
pub fn invariant_factors(a: &QPolyMatrix) -> Result<Vec<QPoly>> {
    invariant_factors_with(a, Context::shared())
}

/// [`invariant_factors`] in a context.
pub fn invariant_factors_with(a: &QPolyMatrix, context: &Context) -> Result<Vec<QPoly>> {
    resumable!("invariant factors", [a], (), |context| invariant_factors_with(a, context));
    check(a)?;
    if a.rows == 0 {
        return Ok(Vec::new());
    }
    if is_surely_cyclic(a, context)? {
        return Ok(vec![characteristic_polynomial_with(a, context)?]);
    }
    let (a, factor) = Cleared::evenly(a, context)?;
    // As for any Smith form. The determinant is monic, so no prime needs a guard, and the sum is the nullity of s(A).
    let stages = Stages::begin();
    stages.until(0.4);
    let product = characteristic_polynomial_with(&a, context)?;
    stages.until(1.0);
    let lifting = Lifting::new("invariant factors over Q", &[&a], context, &LowerFactors);
    let factors = proved(
        lifting,
        Some(&product),
        &|s| Ok(a.rows - rank_with(&value_at(s, &a, context)?, context)?),
        context,
    )?;
    Ok(factors.into_iter().map(|f| with_roots_over(f, &factor)).collect())
}

/// All invariant factors but the last.
#[derive(Serialize, Deserialize)]
pub(crate) struct LowerFactors;

impl OnImages for LowerFactors {
    const NAME: &'static str = "invariant factors";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let factors = zp_algos::invariant_factors_with(&inputs[0].coefficient(0)?, context)?;
        row(inputs[0].field(), &factors[..factors.len() - 1]).map(one)
    }
}

/// A multiple of f(A), for a matrix of integers, by baby steps and giant steps (Paterson and Stockmeyer 1973).
fn value_at(f: &QPoly, a: &QPolyMatrix, context: &Context) -> Result<QPolyMatrix> {
    let (n, step) = (a.rows, f.numerators.len().isqrt().max(2));
    let mut powers = vec![QPolyMatrix::identity(n)?, a.clone()];
    while powers.len() <= step.min(degree(f)) {
        powers.push(powers[powers.len() - 1].mul_with(a, context)?);
    }
    f.numerators.chunks(step).rev().try_fold(QPolyMatrix::zero(n, n)?, |high, terms| {
        let high = high.mul_with(&powers[powers.len() - 1], context)?;
        QPolyMatrix::from_fn(n, n, |i, j| {
            let products = terms
                .iter()
                .zip(&powers)
                .filter_map(|(c, power)| Some(c * power.at(i, j).numerators.first()?));
            QPoly::integral(vec![
                products.chain(high.at(i, j).numerators.first().cloned()).sum::<IBig>(),
            ])
        })
    })
}

/// The Frobenius form of a constant matrix, and a transform to it.
pub fn frobenius_form(a: &QPolyMatrix) -> Result<FrobeniusForm> {
    frobenius_form_with(a, Context::shared())
}

/// [`frobenius_form`] in a context.
pub fn frobenius_form_with(a: &QPolyMatrix, context: &Context) -> Result<FrobeniusForm> {
    resumable!("Frobenius form", [a], (), |context| frobenius_form_with(a, context));
    let (factors, n) = (invariant_factors_with(a, context)?, a.rows);
    let (mut form, mut start) = (QPolyMatrix::zero(n, n)?, 0);
    for factor in &factors {
        let end = start + degree(factor);
        (start + 1..end).try_for_each(|i| form.set(i, i - 1, QPoly::one()))?;
        (start..end)
            .try_for_each(|i| form.set(i, end - 1, (-&factor.coefficient(i - start)).into()))?;
        start = end;
    }
    let listed = QPolyMatrix::from_entries(1, factors.len(), factors.iter().cloned())?;
    let work = FrobeniusTransform;
    // Small vectors keep S small. Those that serve modulo one prime serve over Q, and so modulo almost all.
    for (attempt, field) in primes().enumerate() {
        let vectors =
            QPolyMatrix::random(factors.len(), n, 1, 1 + attempt.min(30), attempt as u64)?;
        let inputs = [a, &listed, &vectors];
        if work.modulo(field, &inputs.map(Source::new), context)?.is_some() {
            // S has an inverse, since its image has.
            let transform = Lifting::new("Frobenius form over Q", &inputs, context, &work).until(
                |mut candidate| {
                    let transform = candidate.parts.remove(0);
                    Ok((transform.mul_with(a, context)? == form.mul_with(&transform, context)?)
                        .then_some(transform))
                },
            )?;
            return Ok(FrobeniusForm { factors, form, transform });
        }
    }
    unreachable!("almost all vectors and primes serve")
}

/// Its inputs are A, its invariant factors, and a vector for each.
#[derive(Serialize, Deserialize)]
pub(crate) struct FrobeniusTransform;

impl OnImages for FrobeniusTransform {
    const NAME: &'static str = "Frobenius transform";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        let (a, vectors) = (inputs[0].coefficient(0)?, inputs[2].coefficient(0)?);
        let transform = transform_from(&a, &Vec::from_iter(polys(&inputs[1])), &vectors, context)?;
        transform.map_or(Ok(None), |transform| PolyMatrix::try_from(&transform).map(one))
    }
}
