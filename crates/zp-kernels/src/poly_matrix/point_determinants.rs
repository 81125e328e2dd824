//! Constant determinants of one matrix at many points.

use std::ops::Range;
use std::sync::Mutex;

use super::PolyMatrix;
use super::arithmetic::estimate_product_ns;
use crate::error::Result;
use crate::poly::geometric::Progression;
use crate::runtime::context::{Context, Control};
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

/// Beyond this, work space comes from fresh pages each time, which costs more than transforming A again.
const MOST_KEPT_BYTES: usize = 256 << 20;

/// The work space of a thread that keeps the transform of A, unless that is too much.
fn bytes_if_kept(a: &PolyMatrix, context: &Context) -> Option<usize> {
    // Two transforms of up to six times the length, modulo three or six primes, and the values.
    let per_term = coefficient_bytes(a.field, 85).div_ceil(2);
    let bytes = a.spans.len().saturating_mul(per_term * (a.degree().unwrap_or(0) + 1));
    (bytes <= context.tuning().free_bytes.unwrap_or(MOST_KEPT_BYTES)).then_some(bytes)
}

/// A bound on the work space of each thread of [`determinants_at`].
pub fn determinants_at_bytes(a: &PolyMatrix, context: &Context) -> usize {
    // Else the values of up to five times the length, and the product of one row.
    let row = coefficient_bytes(a.field, a.cols.saturating_mul(a.degree().unwrap_or(0) + 1));
    bytes_if_kept(a, context).unwrap_or(row.saturating_mul(6 * a.rows + 32))
}

/// Each thread takes bands of points from evaluation to elimination, so the threads share no data.
fn values<A: Arithmetic>(
    a: &PolyMatrix,
    points: &Progression,
    wanted: Range<usize>,
    exec: Exec<'_>,
) -> Result<Buffer<u64>> {
    let (field, n, unit, count) = (a.field, a.rows, A::DETERMINANTS_AT_ONCE, wanted.len());
    let (len, is_kept) = (a.degree().unwrap_or(0) + 1, bytes_if_kept(a, exec.context).is_some());
    let (column, (factor, degrees)) =
        (weighted::<A::Element>(a, &points.weights(len), exec)?, points.factor(len));
    let ns = estimate_product_ns(field, [n * n, 1, 1], [len, count], exec.context);
    let exec = exec.for_job(ns).within_memory(determinants_at_bytes(a, exec.context));
    // Transforms are then about three quarters full.
    let widest = ((3 * len).next_power_of_two() + 1 - len).max(4 * unit) / unit;
    let groups = count.div_ceil(unit);
    let band = unit * groups.div_ceil(groups.div_ceil(widest).next_multiple_of(exec.threads));
    let (mut values, threads) = (exec.zeroed(count)?, exec.threads);
    // A thread puts the transform of A, or else its room for values, here between its bands.
    let idle = Mutex::new(Vec::new());
    let stages = Stages::begin();
    exec.for_each(values.chunks_mut(band).enumerate(), |(index, values), exec| {
        stages.step(index, count.div_ceil(band).div_ceil(threads));
        let known = idle.lock().ok().and_then(|mut idle| idle.pop());
        let (mut reused, mut room) =
            known.unwrap_or_else(|| (Reused::<A>::new(Factor::Left), None));
        let (window, mut span) = (degrees.start..degrees.start + values.len(), Span::default());
        // The values come from the last point to the first.
        let start = points.count - wanted.end + index * band;
        let chirp = factor.operand(&mut span).cut(start..start + window.end);
        let (product, lens) = (Product { exec, field }, [len, chirp.len()]);
        let evaluated = if is_kept {
            reused.multiply(product, [column.operand(), chirp], lens, window)?
        } else {
            let mut room =
                room.take().map_or_else(|| Entries::unfilled(exec, n * n, 1, band), Ok)?;
            for i in 0..n {
                let row = column.operand().respan(n, 1, |j, _| column.spans[i * n + j]);
                replace(&mut room, i * n, &product.multiply::<A>(&row, &chirp, window.clone())?);
            }
            room
        };
        A::determinants(exec, field, n, &evaluated.operand(), values)?;
        if let Ok(mut idle) = idle.lock() {
            idle.push((reused, (!is_kept).then_some(evaluated)));
        }
        Ok(())
    })?;
    values.reverse();
    Ok(values)
}

/// Copies entries over those of a column from row `top` on, which start on words and have the room.
fn replace<E: Element>(column: &mut Entries<E>, top: usize, entries: &Entries<E>) {
    for (to, &from) in column.spans[top..].iter_mut().zip(entries.spans.iter()) {
        let words = &mut column.words[E::words_for(to.start)..][..E::words_for(from.len)];
        bytemuck::fill_zeroes(words);
        E::place(words, 0, entries.operand().run(from));
        to.len = from.len;
    }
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
