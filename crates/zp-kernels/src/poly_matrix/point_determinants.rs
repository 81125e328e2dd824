//! Constant determinants of one matrix at many points.

use std::ops::Range;
use std::sync::Mutex;

use super::PolyMatrix;
use super::arithmetic::estimate_product_ns;
use crate::error::Result;
use crate::poly::geometric::Progression;
use crate::runtime::context::Context;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::runtime::stages::Stages;
use crate::seam::Arithmetic;
use crate::seam::product::Product;
use crate::seam::product::reused::{Factor, Reused};
use crate::selection::{coefficient_bytes, with_arithmetic};
use crate::storage::{Element, Entries, Span};

/// The determinants of a square matrix with rows at the `points`. The one at gʲ comes out times
/// g^(n·T(j)), which [`Progression::interpolate`] undoes with the twist n. Only the `wanted` ones are computed.
pub fn determinants_at(
    a: &PolyMatrix,
    points: &Progression,
    wanted: Range<usize>,
    context: &Context,
) -> Result<Vec<u64>> {
    Ok(with_arithmetic!(a.field, |A| values::<A>(a, points, wanted, context.exec()))?.to_vec())
}

/// A bound on the work space of each thread of [`determinants_at`].
pub fn determinants_at_bytes(a: &PolyMatrix) -> usize {
    // Two transforms of up to six times the length, modulo three or six primes, and the values.
    let per_term = coefficient_bytes(a.field, 85).div_ceil(2);
    a.spans.len().saturating_mul(per_term * (a.degree().unwrap_or(0) + 1))
}

/// Each thread takes bands of points from evaluation to elimination, so the threads share no data.
fn values<A: Arithmetic>(
    a: &PolyMatrix,
    points: &Progression,
    wanted: Range<usize>,
    exec: Exec<'_>,
) -> Result<Buffer<u64>> {
    let (field, n, unit, count) = (a.field, a.rows, A::DETERMINANTS_AT_ONCE, wanted.len());
    let len = a.degree().unwrap_or(0) + 1;
    let (column, (factor, degrees)) =
        (weighted::<A::Element>(a, &points.weights(len), exec)?, points.factor(len));
    let ns = estimate_product_ns(field, [n * n, 1, 1], [len, count], exec.context);
    let exec = exec.for_job(ns).within_memory(determinants_at_bytes(a));
    // Transforms are then about three quarters full. Where memory is short, they are half as long, and none is kept.
    let is_frugal = determinants_at_bytes(a) > exec.context.memory_limit();
    let transform = (if is_frugal { 3 * len / 2 } else { 3 * len }).next_power_of_two();
    let widest = (transform + 1 - len).max(4 * unit) / unit;
    let groups = count.div_ceil(unit);
    let band = unit * groups.div_ceil(groups.div_ceil(widest).next_multiple_of(exec.threads));
    let (mut values, threads) = (exec.zeroed(count)?, exec.threads);
    // A thread puts the transform of A here between its bands.
    let idle = Mutex::new(Vec::new());
    let stages = Stages::begin();
    exec.for_each(values.chunks_mut(band).enumerate(), |(index, values), exec| {
        stages.step(index, count.div_ceil(band).div_ceil(threads));
        let known = idle.lock().ok().and_then(|mut idle| idle.pop());
        let mut reused = known.unwrap_or_else(|| Reused::<A>::new(Factor::Left));
        let (window, mut span) = (degrees.start..degrees.start + values.len(), Span::default());
        // The values come from the last point to the first.
        let start = points.count - wanted.end + index * band;
        let chirp = factor.operand(&mut span).cut(start..start + window.end);
        let (product, lens) = (Product { exec, field }, [len, chirp.len()]);
        let evaluated = match is_frugal {
            true => product.multiply::<A>(&column.operand(), &chirp, window),
            false => reused.multiply(product, [column.operand(), chirp], lens, window),
        }?;
        A::determinants(exec, field, n, &evaluated.operand(), values)?;
        if let Ok(mut idle) = idle.lock() {
            idle.push(reused);
        }
        Ok(())
    })?;
    values.reverse();
    Ok(values)
}

/// The entries of A in one column, with each coefficient times the weight of its degree.
fn weighted<E: Element>(a: &PolyMatrix, weights: &[u64], exec: Exec<'_>) -> Result<Entries<E>> {
    let (field, a) = (a.field, a.operand::<E>());
    let weights: Vec<u64> = weights.iter().map(|&weight| field.prepare(weight)).collect();
    let lens = a.spans.iter().map(|span| span.len);
    let mut column = Entries::<E>::with_lengths(exec, a.spans.len(), 1, lens)?;
    for (to, &from) in column.spans.iter().zip(a.spans.iter()) {
        let terms = a.run(from).values().zip(&weights);
        let words = &mut column.words[E::words_for(to.start)..][..E::words_for(to.len)];
        E::fill(words, terms.map(|(term, &weight)| field.mul_prepared(weight, term)));
    }
    Ok(column)
}
