//! Truncated transforms (van der Hoeven 2004), whose cost follows the number of values.

use super::butterfly::Walk;
use crate::error::Result;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Context;
use crate::simd::{Lanes, enter};

impl<S: Lanes, W: Word, const ROOM: u32> Walk<'_, S, W, ROOM> {
    /// The first `wanted` values of the polynomial in `data[..filled]`; the rest is not read.
    pub fn forward_truncated(
        self,
        context: &Context,
        data: &mut [S::Vector],
        node: usize,
        filled: usize,
        wanted: usize,
    ) -> Result<()> {
        if filled == data.len() && wanted == data.len() {
            return self.forward_full(context, data, node);
        }
        let half = data.len() / 2;
        let (low, high) = data.split_at_mut(half);
        let (paired, filled) = (filled.saturating_sub(half), filled.min(half));
        if wanted == 2 * half && (paired, filled) == (0, half) {
            self.forward_copy(context, low, high, 2 * node + 1)?;
        } else if wanted > half {
            enter!(self.s, self.one_level::<true>(low, &mut high[..paired], node));
            high[paired..filled].copy_from_slice(&low[paired..filled]);
            self.forward_truncated(context, high, 2 * node + 1, filled, wanted - half)?;
        } else {
            enter!(self.s, {
                let (b, w) = (self.butterflies(), self.root(node));
                for (x, y) in low.iter_mut().zip(&high[..paired]) {
                    *x = b.forward::<false>(*x, *y, w).0;
                }
            });
        }
        self.forward_truncated(context, low, 2 * node, filled, wanted.min(half))
    }

    /// With n rows in `data`: from values in `data[..known]`, and n times the coefficients in the
    /// rest, to n times the coefficients in `data[..known]`.
    ///
    /// The polynomial is a + X^(n/2)·b, and its children are l = a + w·b and r = a − w·b.
    pub fn inverse_truncated(
        self,
        context: &Context,
        data: &mut [S::Vector],
        node: usize,
        known: usize,
    ) -> Result<()> {
        if known == data.len() {
            return self.inverse_full(context, data, node);
        }
        if known == 0 {
            return Ok(());
        }
        let half = data.len() / 2;
        let (low, high) = data.split_at_mut(half);
        if let Some(paired) = known.checked_sub(half) {
            self.inverse_full(context, low, 2 * node)?;
            // Where b is known, l gives r = l − 2w·b and a = (l + r)/2.
            enter!(self.s, {
                let (b, w) = (self.butterflies(), self.root(node));
                for (x, y) in low[paired..].iter_mut().zip(&mut high[paired..]) {
                    // The known coefficients of node 0 are those of the whole: zeros.
                    *y = if node == 0 { *x } else { b.sub(*x, b.mul(*y, w)) };
                    *x = b.add(*x, *y);
                }
            });
            self.inverse_truncated(context, high, 2 * node + 1, paired)?;
            enter!(self.s, self.one_level::<false>(low, &mut high[..paired], node));
        } else {
            // Where a and b are known, so is l; then l gives the rest of a = l − w·b.
            enter!(self.s, {
                let (b, w) = (self.butterflies(), self.root(node));
                for (x, y) in low[known..].iter_mut().zip(&high[known..]) {
                    *x = b.halve(b.add(*x, b.mul(*y, w)));
                }
            });
            self.inverse_truncated(context, low, 2 * node, known)?;
            enter!(self.s, {
                let (b, w) = (self.butterflies(), self.root(node));
                for (x, y) in low[..known].iter_mut().zip(&*high) {
                    *x = b.sub(b.add(*x, *x), b.mul(*y, w));
                }
            });
        }
        Ok(())
    }
}
