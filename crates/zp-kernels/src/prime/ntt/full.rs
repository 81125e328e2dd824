//! Whole transforms below one node: radix 4, depth first until a block fits the L1 cache.

use super::butterfly::{Butterflies, Walk};
use crate::error::Result;
use crate::prime::vectors::word::Word;
use crate::runtime::context::{Context, Control};
use crate::simd::{Lanes, enter};

const CACHED_BYTES: usize = 16 << 10;

impl<S: Lanes, W: Word, const ROOM: u32> Walk<'_, S, W, ROOM> {
    pub fn forward_full(
        self,
        context: &Context,
        data: &mut [S::Vector],
        node: usize,
    ) -> Result<()> {
        if size_of_val(data) > CACHED_BYTES {
            enter!(self.s, self.two_levels::<true>(data, node, data.len()));
            return self.forward_quarters(context, data, node);
        }
        enter!(self.s, {
            let (mut node, mut len) = (node, data.len());
            if self.has_odd_levels(len) {
                let (low, high) = data.split_at_mut(len / 2);
                self.one_level::<true>(low, high, node);
                (node, len) = (2 * node, len / 2);
            }
            while len > self.width {
                self.two_levels::<true>(data, node, len);
                (node, len) = (4 * node, len / 4);
            }
        });
        Ok(())
    }

    /// The same for a copy of `source`. The first pass makes a large copy on its way.
    pub fn forward_copy(
        self,
        context: &Context,
        source: &[S::Vector],
        data: &mut [S::Vector],
        node: usize,
    ) -> Result<()> {
        if size_of_val(data) <= CACHED_BYTES {
            data.copy_from_slice(source);
            return self.forward_full(context, data, node);
        }
        enter!(self.s, self.radix4::<true, false>(self.butterflies(), Some(source), data, node));
        self.forward_quarters(context, data, node)
    }

    fn forward_quarters(
        self,
        context: &Context,
        data: &mut [S::Vector],
        node: usize,
    ) -> Result<()> {
        context.check_cancelled()?;
        let mut quarters = data.chunks_exact_mut(data.len() / 4).enumerate();
        quarters.try_for_each(|(child, data)| self.forward_full(context, data, 4 * node + child))
    }

    pub fn inverse_full(
        self,
        context: &Context,
        data: &mut [S::Vector],
        node: usize,
    ) -> Result<()> {
        if size_of_val(data) > CACHED_BYTES {
            for (child, data) in data.chunks_exact_mut(data.len() / 4).enumerate() {
                self.inverse_full(context, data, 4 * node + child)?;
            }
            enter!(self.s, self.two_levels::<false>(data, node, data.len()));
            return context.check_cancelled();
        }
        enter!(self.s, {
            let mut len = 4 * self.width;
            while len <= data.len() {
                self.two_levels::<false>(data, node << (data.len().ilog2() - len.ilog2()), len);
                len *= 4;
            }
            if self.has_odd_levels(data.len()) {
                let (low, high) = data.split_at_mut(data.len() / 2);
                self.one_level::<false>(low, high, node);
            }
        });
        Ok(())
    }

    #[inline(always)]
    fn has_odd_levels(self, len: usize) -> bool {
        (len.trailing_zeros() ^ self.width.trailing_zeros()) & 1 == 1
    }

    /// The butterflies of `node`, as far as both halves reach.
    #[inline(always)]
    pub fn one_level<const FORWARD: bool>(
        self,
        low: &mut [S::Vector],
        high: &mut [S::Vector],
        node: usize,
    ) {
        let b = self.butterflies();
        let w = if FORWARD { self.root(node) } else { self.inverse_root(node) };
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = match (FORWARD, node) {
                (true, 0) => b.forward::<true>(*x, *y, w),
                (true, _) => b.forward::<false>(*x, *y, w),
                (false, 0) => b.inverse::<true>(*x, *y, w),
                (false, _) => b.inverse::<false>(*x, *y, w),
            };
        }
    }

    /// Two levels of each block of `len` vectors; the blocks are consecutive nodes from `node` on.
    #[inline(always)]
    fn two_levels<const FORWARD: bool>(
        self,
        mut data: &mut [S::Vector],
        mut node: usize,
        len: usize,
    ) {
        let b = self.butterflies();
        while let Some((block, rest)) = data.split_at_mut_checked(len) {
            if node == 0 {
                self.radix4::<FORWARD, true>(b, None, block, node);
            } else {
                self.radix4::<FORWARD, false>(b, None, block, node);
            }
            (data, node) = (rest, node + 1);
        }
    }

    /// `FIRST` says that this is node 0, where three of the four roots are 1. A forward pass may read from
    /// another `source`.
    #[inline(always)]
    fn radix4<const FORWARD: bool, const FIRST: bool>(
        self,
        b: Butterflies<S, W, ROOM>,
        source: Option<&[S::Vector]>,
        block: &mut [S::Vector],
        node: usize,
    ) {
        let roots = if FORWARD { &self.twiddles.forward } else { &self.twiddles.inverse };
        let (right, left, top) = (
            roots[2 * node + 1].splat(self.s),
            roots[2 * node].splat(self.s),
            roots[node].splat(self.s),
        );
        let quarter = block.len() / 4;
        let (q0, rest) = block.split_at_mut(quarter);
        let (q1, rest) = rest.split_at_mut(quarter);
        let (q2, rest) = rest.split_at_mut(quarter);
        let q3 = &mut rest[..quarter];
        for i in 0..quarter {
            if FORWARD {
                let x = match source {
                    Some(x) => [x[i], x[quarter + i], x[2 * quarter + i], x[3 * quarter + i]],
                    None => [q0[i], q1[i], q2[i], q3[i]],
                };
                let (x0, x2) = b.forward::<FIRST>(x[0], x[2], top);
                let (x1, x3) = b.forward::<FIRST>(x[1], x[3], top);
                (q0[i], q1[i]) = b.forward::<FIRST>(x0, x1, left);
                (q2[i], q3[i]) = b.forward::<false>(x2, x3, right);
            } else {
                let (x0, x1) = b.inverse::<FIRST>(q0[i], q1[i], left);
                let (x2, x3) = b.inverse::<false>(q2[i], q3[i], right);
                (q0[i], q2[i]) = b.inverse::<FIRST>(x0, x2, top);
                (q1[i], q3[i]) = b.inverse::<FIRST>(x1, x3, top);
            }
        }
    }
}
