//! The characteristic polynomial of an integer matrix from the blocks U·Aⁱ·V (Kaltofen and Villard 2004).
//!
//! With w vectors on each side, 2n/w blocks decide it. They have about 2/w of its bits, so only that share of the
//! primes meets A. The others need a small approximant basis, whose degrees prove it right.

use serde::{Deserialize, Serialize};
use zp_algos::{ApproximantOptions, DeterminantOptions};
use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::primitives::stacked;

use crate::modular::bounded::from_all_primes;
use crate::modular::job::Job;
use crate::modular::lifting::at_some_prime;
use crate::modular::source::Source;
use crate::modular::work::{Image, Work, one};
use crate::values::heights::{row_norm, sum_bits};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, Matrix, Poly, PolyMatrix, Result, Side};

/// The entries of U and V. Smaller ones would often miss a factor.
const VECTOR_BITS: usize = 12;

/// The powers of A, and the trial modulo one prime, cost as much as the primes for so many bits.
const OVERHEAD_BITS: f64 = 250.0;

/// A smaller matrix costs less than its approximant basis.
const LEAST_DIMENSION: usize = 96;

/// The series Σ U·Aⁱ·V·xⁱ, as far as it is needed. `None` if it would not repay its cost, for an answer of so many
/// `bits`, or if A has more invariant factors than there are vectors.
pub(super) fn series(a: &QPolyMatrix, bits: f64, context: &Context) -> Result<Option<QPolyMatrix>> {
    let (n, is_eager) = (a.rows, context.tuning().evaluation_dim == 0);
    if n < if is_eager { 1 } else { LEAST_DIMENSION } {
        return Ok(None);
    }
    let width = if is_eager {
        n.isqrt()
    } else {
        8 * ((n as f64).powf(0.4) / 8.0).round().max(1.0) as usize
    };
    let (len, growth) = (terms(n, width), row_norm(a).max(0.0));
    // One long row makes the powers grow, and not the answer.
    if len as f64 * growth + OVERHEAD_BITS > bits && !is_eager {
        return Ok(None);
    }
    let vectors = QPolyMatrix::random(2 * width, n, 1, VECTOR_BITS, 0)?;
    let is_complete = at_some_prime(a, context, |image| {
        let (a, vectors) = (image.coefficient(0)?, vectors.modulo(image.field())?.coefficient(0)?);
        let series = by_steps(&a, (&a, 1), &vectors, len, context)?;
        Ok(Some(characteristic_polynomial(&series, n, context)?.is_some()))
    })?;
    if !is_complete {
        return Ok(None);
    }
    context.trace("rational/projection");
    let stages = Stages::begin();
    let (mut power, mut step) = (a.mul_with(a, context)?, 2);
    while 8 * step * step <= len {
        (power, step) = (power.mul_with(&power, context)?, 2 * step);
    }
    let work = Projections { step, len };
    let steps = (step - 1) as f64 * growth + ((len - 1) / step) as f64 * row_norm(&power).max(0.0);
    let (job, bits) = (
        Job::new("projections over Q", &work, &[a, &power, &vectors], context),
        steps + (2 * VECTOR_BITS + sum_bits(n)) as f64,
    );
    stages.until(1.0);
    from_all_primes(&job, bits, &|_, integers| QPoly::integral(integers)).map(Some)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Projections {
    step: usize,
    len: usize,
}

impl Work for Projections {
    const NAME: &'static str = "projections";

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        let [a, power, vectors] = [0, 1, 2].map(|i| sources[i].constant_image(field, context));
        by_steps(&a?, (&power?, self.step), &vectors?, self.len, context).map(one)
    }
}

fn terms(n: usize, width: usize) -> usize {
    2 * n.div_ceil(width)
}

/// So many terms modulo a prime, by baby steps with A and giant steps with a power of it. The `vectors` are U above
/// the transpose of V.
fn by_steps(
    a: &Matrix,
    (power, step): (&Matrix, usize),
    vectors: &Matrix,
    len: usize,
    context: &Context,
) -> Result<PolyMatrix> {
    let (rows, field, width) = (vectors.to_rows(), a.field(), vectors.rows() / 2);
    let mut lefts = vec![Matrix::from_rows(field, &rows[..width])?];
    while lefts.len() < step {
        lefts.push(lefts[lefts.len() - 1].mul_with(a, context)?);
    }
    let (lefts, mut right) =
        (stacked(&lefts)?, Matrix::from_rows(field, &rows[width..])?.transpose());
    let mut blocks = lefts.mul_with(&right, context)?.to_rows();
    while blocks.len() < len * width {
        right = power.mul_with(&right, context)?;
        blocks.extend(lefts.mul_with(&right, context)?.to_rows());
    }
    let entry = |index: usize| {
        Vec::from_iter((0..len).map(|k| blocks[k * width + index / width][index % width]))
    };
    PolyMatrix::from_entries(field, width, width, (0..width * width).map(entry))
}

/// That of the n×n matrix with this `series` S, modulo a prime; `None` unless the series proves it.
///
/// The whole series is Q⁻¹·R, where the rows of [Q R] have degrees that sum to δ ≤ n, with x·R counted for R. If
/// δ = n, then det Q is det(I − x·A) up to a constant. The rows of [Q −R] are approximants of [S; I]. So if the least
/// w degrees of a basis sum to n, and the next is larger, then δ = n, and those w rows are the same up to a unimodular
/// factor.
pub(super) fn characteristic_polynomial(
    series: &PolyMatrix,
    n: usize,
    context: &Context,
) -> Result<Option<Poly>> {
    let (field, width) = (series.field(), series.rows());
    let shift = Vec::from_iter((0..2 * width).map(|i| i64::from(i >= width)));
    let basis = zp_algos::approximant_basis_with(
        &series.stack(&PolyMatrix::identity(field, width)?)?,
        terms(n, width),
        &ApproximantOptions::new().shift(shift.clone()),
        context,
    )?;
    let degrees = Vec::from_iter(basis.degrees(Side::Rows, Some(&shift))?.into_iter().flatten());
    let least = Vec::from_iter((0..2 * width).filter(|&i| degrees[i] <= n.div_ceil(width) as i128));
    if least.len() != width || least.iter().map(|&i| degrees[i]).sum::<i128>() != n as i128 {
        return Ok(None);
    }
    let denominator = basis.submatrix(least, 0..width)?;
    let reversed = zp_algos::determinant_with(&denominator, &DeterminantOptions::new(), context)?;
    Ok(Some(reversed.reverse(n + 1)?.monic()))
}
