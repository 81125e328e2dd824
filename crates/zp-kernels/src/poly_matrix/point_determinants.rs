//! Constant determinants of one matrix at many points, with one lane per point.

use std::sync::Mutex;

use super::PolyMatrix;
use super::prepared::Reused;
use super::product::evaluation::Factor;
use super::product::{Product, estimate_product_ns};
use super::storage::Entries;
use crate::field::word::{Word, with_word};
use crate::matrix::determinants::{Determinants, square};
use crate::poly::geometric::Progression;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::{Context, Result};

/// The determinants of a square matrix with rows at the `points`. The one at gʲ comes out times
/// g^(n·T(j)), which [`Progression::interpolate`] undoes with the twist n.
pub fn determinants_at(
    a: &PolyMatrix,
    points: &Progression,
    context: &Context,
) -> Result<Vec<u64>> {
    Ok(with_word!(a.field, |W| values::<W>(a, points, context.exec()))?.to_vec())
}

/// A bound on the work space of each thread of [`determinants_at`].
pub fn determinants_at_bytes(a: &PolyMatrix) -> usize {
    // Two transforms of up to six times the length, modulo three or six primes, and the values.
    let per_term = if a.field.is_narrow() { 170 } else { 340 };
    a.spans.len().saturating_mul(per_term * (a.degree().unwrap_or(0) + 1))
}

/// Each thread takes bands of points from evaluation to elimination, so the threads share no data.
fn values<W: Word>(a: &PolyMatrix, points: &Progression, exec: Exec<'_>) -> Result<Buffer<u64>> {
    let (field, n, unit, count) = (a.field, a.rows, square::<W>(), points.count);
    let len = a.operand::<W>().len().max(1);
    let (column, (factor, degrees)) =
        (weighted::<W>(a, &points.weights(len), exec)?, points.factor(len));
    let ns = estimate_product_ns(field, [n * n, 1, 1], [len, count], exec.context);
    let exec = exec.for_job(ns).within_memory(determinants_at_bytes(a));
    // Transforms are then about three quarters full.
    let widest = ((3 * len).next_power_of_two() + 1 - len).max(4 * unit) / unit;
    let squares = count.div_ceil(unit);
    let band = unit * squares.div_ceil(squares.div_ceil(widest).next_multiple_of(exec.threads));
    let mut values = exec.zeroed(count)?;
    let bands = Mutex::new(values.chunks_mut(band).enumerate());
    exec.for_each(0..exec.threads.min(count.div_ceil(band)), |_, exec| {
        let mut determinants = Determinants::new::<W>(exec, field, n)?;
        let (product, mut reused) = (Product { exec, field }, Reused::new(Factor::Left));
        while let Some((index, values)) = bands.lock().ok().and_then(|mut bands| bands.next()) {
            let window = degrees.start..degrees.start + values.len();
            let chirp = factor.operand().cut(index * band..index * band + window.end);
            let evaluated = reused.multiply(product, [column.operand(), chirp], window)?;
            for (index, values) in values.chunks_mut(unit).enumerate() {
                let points = index * unit..index * unit + values.len();
                let entries = evaluated.spans.iter().map(|span| span.cut(points.clone()));
                determinants.compute(entries.map(|span| &evaluated.words[span.range()]), values)?;
            }
        }
        Ok(())
    })?;
    values.reverse();
    Ok(values)
}

/// The entries of A in one column, with each coefficient times the weight of its degree.
fn weighted<W: Word>(a: &PolyMatrix, weights: &[u64], exec: Exec<'_>) -> Result<Entries<W>> {
    let (field, a) = (a.field, a.operand::<W>());
    let weights: Vec<u64> = weights.iter().map(|&weight| field.to_montgomery(weight)).collect();
    let lens = a.spans.iter().map(|span| span.len);
    let mut column = Entries::with_lengths(exec, a.spans.len(), 1, lens)?;
    for (index, span) in a.spans.iter().enumerate() {
        let terms = a.words[span.range()].iter().zip(&weights);
        for (to, (term, &weight)) in column.entry_mut(index, 0).iter_mut().zip(terms) {
            *to = W::new(field.montgomery_mul(term.get(), weight));
        }
    }
    Ok(column)
}
