//! Integer answers whose size has a bound.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;
use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::narrow;

use super::job::Job;
use super::parcel::unpack;
use super::work::Image;
use crate::integers::crt::{BATCH, Crt, Digits};
use crate::integers::primes::enough_primes;
use crate::values::footprint::integer_bytes;
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, Poly, PolyMatrix, Result};

/// Makes an entry of the answer from its index and its integer coefficients.
pub(crate) type Finish<'a> = &'a (dyn Fn(usize, Vec<IBig>) -> QPoly + Sync);

/// The Chinese remainder theorem needs a modulus of four times the bound.
pub(crate) const SPARE_BITS: f64 = 2.0;

/// The matrix whose coefficients are at most 2^`bits` in size, and of which the `job` gives the image modulo any
/// prime.
pub(crate) fn from_all_primes(job: &Job, bits: f64, finish: Finish<'_>) -> Result<QPolyMatrix> {
    let context = job.context;
    // Centred residues modulo one prime need only twice the bound.
    let primes = enough_primes(if bits <= 28.5 { 0.0 } else { bits + SPARE_BITS })?;
    // A checkpoint needs to see the images.
    if context.journal().is_none()
        && let Some(shipment) = job.shipment(primes.len())?
    {
        return centred(&shipment.remainders(primes.len())?, context, finish);
    }
    // The first images mostly show at once if the others cannot fit.
    let few = if primes.len() > 16 { context.threads().max(job.width()) } else { 16 };
    let (first, rest) = primes.split_at(primes.len().min(few));
    let stages = Stages::begin();
    stages.until(0.8 * first.len() as f64 / primes.len() as f64);
    let mut images = matrices(job.run(first, 0)?);
    if !rest.is_empty() {
        let count = images.iter().map(coefficients).max().unwrap_or(0);
        context
            .check_room(count.saturating_mul(4 * rest.len() + integer_bytes(primes.len() / 2)))?;
        stages.until(0.8);
        images.extend(matrices(job.run(rest, first.len())?));
    }
    stages.until(1.0);
    let crt = (primes.len() > 1).then(|| Crt::new(&primes));
    recombined(&Vec::from_iter(&images), crt.as_deref(), context, finish)
}

/// From a job that has no unlucky prime, and one matrix for each.
pub(crate) fn matrices(images: Vec<Image>) -> Vec<PolyMatrix> {
    images.into_iter().map(|image| image.expect("no prime is unlucky").swap_remove(0)).collect()
}

/// The least integers that agree with a matrix modulo a number. The `parcel` has both.
fn centred(parcel: &[u8], context: &Context, finish: Finish<'_>) -> Result<QPolyMatrix> {
    let mut parts = unpack(parcel, context)?;
    let (modulus, mut a) =
        (parts.remove(1).entries.remove(0).numerators.remove(0), parts.remove(0));
    let half: IBig = &modulus / 2;
    for (index, entry) in a.entries.iter_mut().enumerate() {
        context.check_cancelled()?;
        let least = |c: IBig| IBig::from((c + &half).rem_euclid(&modulus)) - &half;
        *entry = finish(index, entry.numerators.drain(..).map(least).collect());
    }
    Ok(a)
}

pub(crate) fn coefficients(a: &PolyMatrix) -> usize {
    a.entries().map(|entry| entry.len()).sum()
}

/// The integers with these `images`. One image needs no `crt`.
pub(crate) fn recombined(
    images: &[&PolyMatrix],
    crt: Option<&Crt>,
    context: &Context,
    finish: Finish<'_>,
) -> Result<QPolyMatrix> {
    let ((rows, cols), count, primes) = (
        images[0].shape(),
        coefficients(images[0]).max(coefficients(images[images.len() - 1])),
        images.len(),
    );
    context.check_memory(
        count.saturating_mul(integer_bytes(primes / 2)) + rows * cols * size_of::<QPoly>(),
    )?;
    let ns = count as f64 * (primes * (10 + primes.min(4000) / 8)) as f64;
    let chunk =
        (rows * cols).div_ceil(if context.threads() == 1 || ns < 1e4 { 1 } else { 64 }).max(1);
    let p = images[0].field().modulus() as i64;
    let mut parts = context.each((rows * cols).div_ceil(chunk), ns, 0, |part, context| {
        let (indices, mut runs, mut space) =
            (part * chunk..(rows * cols).min((part + 1) * chunk), Vec::new(), Digits::default());
        let mut entries = Vec::with_capacity(indices.len());
        for index in indices {
            let Some(crt) = crt else {
                let centred =
                    |&c: &u32| IBig::from(i64::from(c) - (p & (p / 2 - i64::from(c)) >> 63));
                entries.push(finish(
                    index,
                    narrow::entry(images[0], index).iter().map(centred).collect(),
                ));
                continue;
            };
            runs.clear();
            runs.extend(images.iter().map(|image| narrow::entry(image, index)));
            let len = runs.iter().map(|run| run.len()).max().unwrap_or(0);
            let mut integers = Vec::with_capacity(len);
            for start in (0..len).step_by(BATCH) {
                context.check_cancelled()?;
                crt.integers(&runs, start..len.min(start + BATCH), &mut space, &mut integers);
            }
            entries.push(finish(index, integers));
        }
        Ok(entries)
    })?;
    let entries =
        if parts.len() == 1 { parts.swap_remove(0) } else { parts.into_iter().flatten().collect() };
    Ok(QPolyMatrix { rows, cols, entries })
}

/// Polynomials as the one row of a matrix.
pub(crate) fn row(field: Field, polys: &[Poly]) -> Result<PolyMatrix> {
    PolyMatrix::from_fn(field, 1, polys.len(), |_, j| polys[j].clone())
}
