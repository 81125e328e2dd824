//! Between the graded basis and values, truncated as by van der Hoeven (2004).
//!
//! A block of 2ⁱ⁺¹ rows holds f₀ + sᵢ·f₁. On the points of block number b, sᵢ takes the value w of point
//! 2·b in the first half, and w + 1 in the second. So the halves become f₀ + w·f₁, and that plus f₁.

use super::field::{EVEN_POINTS, multiply, point};
use crate::error::Result;
use crate::runtime::context::{Context, Control};
use crate::simd::carryless::{Carryless, enter_carryless};

/// Up to this size a block fits the L1 cache, and its factors one table.
const CACHED_ROWS: usize = 512;

/// Gives the first `wanted` values of a block, from its first `len` rows; the others count as zero.
pub(super) fn forward<S: Carryless>(
    s: S,
    context: &Context,
    rows: &mut [S::Vector],
    block: usize,
    len: usize,
    wanted: usize,
) -> Result<()> {
    let (size, half) = (rows.len(), rows.len() / 2);
    if wanted == 0 || len == 0 {
        rows[..wanted].fill(s.splat(0));
        return Ok(());
    } else if len == size && wanted == size && size <= CACHED_ROWS {
        enter_carryless!(s, levels::<S, true>(s, rows, block));
        return context.check_cancelled();
    }
    let ((low, high), paired, len) =
        (rows.split_at_mut(half), len.saturating_sub(half), len.min(half));
    enter_carryless!(s, {
        let factor = point(2 * block);
        if wanted > half {
            butterflies::<S, true>(s, low, &mut high[..paired], factor);
            high[paired..len].copy_from_slice(&low[paired..len]);
        } else {
            add_multiple(s, low, &high[..paired], factor);
        }
    });
    forward(s, context, low, 2 * block, len, wanted.min(half))?;
    forward(s, context, high, 2 * block + 1, len, wanted.saturating_sub(half))
}

/// Gives the first `known` coefficients of a block, from as many values and the other coefficients.
pub(super) fn inverse<S: Carryless>(
    s: S,
    context: &Context,
    rows: &mut [S::Vector],
    block: usize,
    known: usize,
) -> Result<()> {
    let (size, half, factor) = (rows.len(), rows.len() / 2, point(2 * block));
    if known == 0 {
        return Ok(());
    } else if known == size && size <= CACHED_ROWS {
        enter_carryless!(s, levels::<S, false>(s, rows, block));
        return context.check_cancelled();
    }
    let (low, high) = rows.split_at_mut(half);
    let Some(rest) = known.checked_sub(half) else {
        enter_carryless!(s, add_multiple(s, &mut low[known..], &high[known..], factor));
        inverse(s, context, low, 2 * block, known)?;
        enter_carryless!(s, add_multiple(s, &mut low[..known], high, factor));
        return Ok(());
    };
    inverse(s, context, low, 2 * block, half)?;
    enter_carryless!(
        s,
        for (low, high) in low[rest..].iter_mut().zip(&mut high[rest..]) {
            let product =
                if factor == 0 { s.splat(0) } else { multiply(s, *high, s.splat(factor)) };
            (*low, *high) = (s.xor(*low, product), s.xor(*low, *high));
        }
    );
    inverse(s, context, high, 2 * block + 1, rest)?;
    enter_carryless!(s, butterflies::<S, false>(s, low, &mut high[..rest], factor));
    Ok(())
}

#[inline(always)]
fn add_multiple<S: Carryless>(s: S, to: &mut [S::Vector], from: &[S::Vector], factor: u64) {
    if factor != 0 {
        for (to, from) in to.iter_mut().zip(from) {
            *to = s.xor(*to, multiply(s, *from, s.splat(factor)));
        }
    }
}

#[inline(always)]
fn butterfly<S: Carryless, const FORWARD: bool>(
    s: S,
    low: &mut S::Vector,
    high: &mut S::Vector,
    factor: S::Vector,
) {
    let top = if FORWARD { *high } else { s.xor(*low, *high) };
    let sum = s.xor(*low, multiply(s, top, factor));
    (*low, *high) = (sum, if FORWARD { s.xor(sum, top) } else { top });
}

#[inline(always)]
fn butterflies<S: Carryless, const FORWARD: bool>(
    s: S,
    low: &mut [S::Vector],
    high: &mut [S::Vector],
    factor: u64,
) {
    for (low, high) in low.iter_mut().zip(high) {
        if factor == 0 {
            *high = s.xor(*low, *high);
        } else {
            butterfly::<S, FORWARD>(s, low, high, s.splat(factor));
        }
    }
}

/// All levels of a block, one after another.
#[inline(always)]
fn levels<S: Carryless, const FORWARD: bool>(s: S, rows: &mut [S::Vector], block: usize) {
    let count = rows.len().ilog2();
    for step in 0..count {
        let level = if FORWARD { step } else { count - 1 - step };
        let first = point(block << (level + 1));
        match rows.len() >> (level + 1) {
            1 => short_level::<S, FORWARD, 1>(s, rows, first),
            2 => short_level::<S, FORWARD, 2>(s, rows, first),
            4 => short_level::<S, FORWARD, 4>(s, rows, first),
            half => {
                for (rows, offset) in rows.chunks_exact_mut(2 * half).zip(&EVEN_POINTS) {
                    let (low, high) = rows.split_at_mut(half);
                    butterflies::<S, FORWARD>(s, low, high, first ^ offset);
                }
            }
        }
    }
}

#[inline(always)]
fn short_level<S: Carryless, const FORWARD: bool, const HALF: usize>(
    s: S,
    rows: &mut [S::Vector],
    first: u64,
) {
    for (rows, &offset) in rows.chunks_exact_mut(2 * HALF).zip(&EVEN_POINTS) {
        let ((low, high), factor) =
            (rows.split_at_mut(HALF), s.xor(s.splat(first), s.splat(offset)));
        for index in 0..HALF {
            butterfly::<S, FORWARD>(s, &mut low[index], &mut high[index], factor);
        }
    }
}
