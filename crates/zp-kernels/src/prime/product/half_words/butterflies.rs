//! Transforms on one coset. Node 1 is the root of a tree, and node i has the children 2i and 2i + 1.

use super::modulus::{HalfWords, Pair, Twiddle};
use crate::simd::Lanes;

/// The butterflies below `node`, whose twiddles are in `tree`.
///
/// `DOWN` takes (x, y) to (x + wy, x − wy) from the root down, on loose values. The transpose takes
/// (x, y) to (x + y, w·(x − y)) from the leaves up, on tight ones.
///
/// Meanwhile it prefetches as many lines after its own, and as many from `upcoming` on.
#[inline(always)]
pub(super) fn transform<S: Lanes, const DOWN: bool>(
    f: HalfWords<S>,
    lines: &mut [S::Line],
    tree: &[Twiddle],
    node: usize,
    upcoming: Option<*const S::Line>,
) {
    let (levels, next) = (lines.len().ilog2(), lines.as_ptr_range().end);
    if DOWN && levels % 2 == 1 {
        one_level::<S, DOWN>(f, lines, &tree[node]);
    }
    for pass in 0..levels / 2 {
        let depth = levels % 2 + 2 * if DOWN { pass } else { levels / 2 - 1 - pass };
        let (first, count, len) = (node << depth, 1 << depth, lines.len() >> depth);
        let children = tree[2 * first..][..2 * count].as_chunks::<2>().0;
        let twiddles = tree[first..][..count].iter().zip(children);
        if len == 4 {
            let blocks = lines.as_chunks_mut::<4>().0.iter_mut();
            for (index, (block, (top, below))) in blocks.zip(twiddles).enumerate() {
                f.s.prefetch_run(next.wrapping_add(4 * index), 4);
                if let Some(upcoming) = upcoming {
                    f.s.prefetch_run(upcoming.wrapping_add(4 * index), 4);
                }
                two_levels::<S, DOWN>(f, block, top, below);
            }
        } else {
            for (index, (top, below)) in twiddles.enumerate() {
                two_levels::<S, DOWN>(f, &mut lines[index * len..][..len], top, below);
            }
        }
    }
    if !DOWN && levels % 2 == 1 {
        one_level::<S, DOWN>(f, lines, &tree[node]);
    }
}

#[inline(always)]
fn butterfly<S: Lanes, const DOWN: bool>(
    f: HalfWords<S>,
    x: S::Vector,
    y: S::Vector,
    w: Pair<S>,
) -> (S::Vector, S::Vector) {
    let s = f.s;
    if DOWN {
        let (x, product) = (f.tighten(x), f.mul(y, w));
        (s.add16(x, product), s.sub16(x, product))
    } else {
        (f.tighten(s.add16(x, y)), f.mul(s.sub16(x, y), w))
    }
}

#[inline(always)]
fn one_level<S: Lanes, const DOWN: bool>(f: HalfWords<S>, lines: &mut [S::Line], w: &Twiddle) {
    let (w, (low, high)) = (w.splat(f.s), lines.split_at_mut(lines.len() / 2));
    for (x, y) in low.iter_mut().zip(high) {
        for v in 0..S::PER_LINE {
            (x[v], y[v]) = butterfly::<S, DOWN>(f, x[v], y[v], w);
        }
    }
}

#[inline(always)]
fn two_levels<S: Lanes, const DOWN: bool>(
    f: HalfWords<S>,
    block: &mut [S::Line],
    top: &Twiddle,
    [left, right]: &[Twiddle; 2],
) {
    let (top, left, right) = (top.splat(f.s), left.splat(f.s), right.splat(f.s));
    let quarter = block.len() / 4;
    let (q0, rest) = block.split_at_mut(quarter);
    let (q1, rest) = rest.split_at_mut(quarter);
    let (q2, rest) = rest.split_at_mut(quarter);
    let q3 = &mut rest[..quarter];
    for i in 0..quarter {
        let mut x = [q0[i], q1[i], q2[i], q3[i]];
        let (above, below) = ([(0, 2, top), (1, 3, top)], [(0, 1, left), (2, 3, right)]);
        let [first, second] = if DOWN { [above, below] } else { [below, above] };
        for (a, b, w) in [first[0], first[1], second[0], second[1]] {
            for v in 0..S::PER_LINE {
                (x[a][v], x[b][v]) = butterfly::<S, DOWN>(f, x[a][v], x[b][v], w);
            }
        }
        [q0[i], q1[i], q2[i], q3[i]] = x;
    }
}
