//! Short transforms whose elements are long rows of residues.

use std::sync::Arc;

use super::twiddles::Twiddles;
use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, Packed, with_packed};
use crate::prime::vectors::word::Word;
use crate::simd::{Backend, Lanes, dispatch};
use crate::storage::view::MatMut;

/// Transforms of `size` points, a power of two that divides p − 1.
pub(crate) struct RowTransform<W> {
    field: Field,
    size: usize,
    twiddles: Arc<Twiddles<W>>,
}

impl<W: Word> RowTransform<W> {
    pub fn new(field: Field, backend: Backend, size: usize) -> Result<Self> {
        Ok(RowTransform { field, size, twiddles: Twiddles::cached(field, backend, size / 2)? })
    }

    /// With t·size rows of whole vectors, transforms rows j, t + j, 2t + j, … for each j < t.
    ///
    /// `DOWN` evaluates, and otherwise this is the transpose of that. With `inverted` roots, they are the
    /// transpose of `size` times the inverse, and `size` times the inverse.
    pub fn apply<const DOWN: bool>(
        &self,
        backend: Backend,
        inverted: bool,
        mut rows: MatMut<'_, W>,
    ) {
        let (roots, count, levels) = (
            if inverted { &self.twiddles.inverse } else { &self.twiddles.forward },
            rows.rows() / self.size,
            self.size.ilog2(),
        );
        dispatch!(backend, |s| with_packed!(s, &self.field, W, |f| {
            for j in 0..count {
                for level in 0..levels {
                    let depth = if DOWN { level } else { levels - 1 - level };
                    let half = self.size >> (depth + 1);
                    for pair in 0..self.size / 2 {
                        let node = pair >> half.trailing_zeros();
                        let low = (pair + node * half) * count + j;
                        let (mut above, mut below) = rows.reborrow().split_rows(low + half * count);
                        let root = (node > 0).then_some(roots[node]);
                        butterflies::<_, W, DOWN>(f, above.row(low), below.row(0), root);
                    }
                }
            }
        }))
    }
}

/// No root stands for 1.
#[inline(always)]
fn butterflies<S: Lanes, W: Word, const DOWN: bool>(
    f: Packed<S, W>,
    low: &mut [W],
    high: &mut [W],
    root: Option<Multiplier<W>>,
) {
    let s = f.s;
    for (low, high) in low.chunks_exact_mut(W::LANES).zip(high.chunks_exact_mut(W::LANES)) {
        let (x, mut y) = (s.load(low), s.load(high));
        if let (true, Some(root)) = (DOWN, root) {
            y = f.mul(y, root.splat(s));
        }
        let mut difference = f.sub(x, y);
        if let (false, Some(root)) = (DOWN, root) {
            difference = f.mul(difference, root.splat(s));
        }
        s.store(low, f.add(x, y));
        s.store(high, difference);
    }
}
