//! The last levels of a transform along one polynomial.
//!
//! A row is a square of lanes. Its first levels pair whole vectors; a transposition then gives each
//! lane a node of its own, and the last levels pair vectors again. Values stay transposed.

use std::ops::Range;
use std::sync::Arc;

use super::butterfly::{Butterflies, Walk};
use super::twiddles::LeafTwiddles;
use super::{Ntt, with_walk};
use crate::error::Result;
use crate::prime::vectors::packed::Multiplier;
use crate::prime::vectors::word::Word;
use crate::simd::{Lanes, enter};
use crate::storage::view::{MatMut, MatRef};

/// The leaves of one transform. They run on a band of rows at a time, for many polynomials.
pub(crate) struct Leaves<'a, W> {
    ntt: &'a Ntt<W>,
    twiddles: Arc<LeafTwiddles<W>>,
}

impl<'a, W: Word> Leaves<'a, W> {
    /// A band has at most this many rows, and does not straddle a multiple of it.
    pub const MOST_ROWS: usize = LeafTwiddles::<W>::STORED_ROWS;
    /// The words of work space per row of a band.
    pub const SPACE_PER_ROW: usize = LeafTwiddles::<W>::ROW_WORDS;

    pub fn new(ntt: &'a Ntt<W>) -> Result<Self> {
        Ok(Leaves { ntt, twiddles: LeafTwiddles::cached(ntt.field, ntt.backend, ntt.rows)? })
    }

    /// Finishes the `band` of each row of `trunks`, which holds just that band. Row i of `values`
    /// gets the residues of the band's row i, polynomial by polynomial; in 32 bits, centred.
    pub fn forward(
        &self,
        band: Range<usize>,
        trunks: MatRef<'_, W>,
        values: MatMut<'_, W>,
        space: &mut [W],
    ) {
        let table = self.twiddles.of(self.ntt.backend, band.clone(), false, space);
        let paired = self.paired(trunks.rows());
        let (first, last) = values.split_cols(paired * W::LANES * W::LANES);
        with_walk!(with_widest, self.ntt, |walk| walk.forward_leaves(
            band.start,
            table,
            trunks.row_range(0..paired),
            first
        ));
        with_walk!(with_token, self.ntt, |walk| walk.forward_leaves(
            band.start,
            table,
            trunks.row_range(paired..trunks.rows()),
            last
        ));
    }

    /// The inverse of [`Leaves::forward`], times the size of a row.
    pub fn inverse(
        &self,
        band: Range<usize>,
        values: MatRef<'_, W>,
        trunks: MatMut<'_, W>,
        space: &mut [W],
    ) {
        let table = self.twiddles.of(self.ntt.backend, band.clone(), true, space);
        let paired = self.paired(trunks.rows());
        let ((first, last), rest) =
            (trunks.split_rows(paired), paired * W::LANES * W::LANES..values.cols());
        with_walk!(with_widest, self.ntt, |walk| walk
            .inverse_leaves(band.start, table, values, first));
        with_walk!(with_token, self.ntt, |walk| walk.inverse_leaves(
            band.start,
            table,
            values.col_range(rest),
            last
        ));
    }

    /// Those of so many polynomials that go two by two, one to each part of a vector.
    fn paired(&self, count: usize) -> usize {
        if self.ntt.backend.doubled().is_some() { count & !1 } else { 0 }
    }
}

/// One level of a square, in 2^`LEVEL` groups; `root` maps a level and a group to its twiddle.
#[inline(always)]
fn level<S: Lanes, W: Word, const ROOM: u32, const FORWARD: bool, const LEVEL: usize>(
    b: Butterflies<S, W, ROOM>,
    square: &mut [S::Vector; 8],
    root: &impl Fn(usize, usize) -> Multiplier<S::Vector>,
) {
    let half = W::LANES >> (LEVEL + 1);
    for pair in 0..if half == 0 { 0 } else { W::LANES / 2 } {
        let group = pair / half;
        let (i, w) = (pair + group * half, root(LEVEL, group));
        let (x, y) = (square[i], square[i + half]);
        (square[i], square[i + half]) =
            if FORWARD { b.forward::<false>(x, y, w) } else { b.inverse::<false>(x, y, w) };
    }
}

#[inline(always)]
pub(super) fn levels<S: Lanes, W: Word, const ROOM: u32, const FORWARD: bool>(
    b: Butterflies<S, W, ROOM>,
    square: &mut [S::Vector; 8],
    root: impl Fn(usize, usize) -> Multiplier<S::Vector>,
) {
    if FORWARD {
        level::<S, W, ROOM, true, 0>(b, square, &root);
        level::<S, W, ROOM, true, 1>(b, square, &root);
        level::<S, W, ROOM, true, 2>(b, square, &root);
    } else {
        level::<S, W, ROOM, false, 2>(b, square, &root);
        level::<S, W, ROOM, false, 1>(b, square, &root);
        level::<S, W, ROOM, false, 0>(b, square, &root);
    }
}

#[inline(always)]
fn lane_roots<S: Lanes, W: Word>(
    s: S,
    table: &[W],
    level: usize,
    group: usize,
) -> Multiplier<S::Vector> {
    let table = &table[2 * W::LANES * ((1 << level) - 1 + group)..];
    Multiplier { value: s.load_apart(table, 0), helper: s.load_apart(&table[W::LANES..], 0) }
}

impl<S: Lanes, W: Word, const ROOM: u32> Walk<'_, S, W, ROOM> {
    fn forward_leaves(
        self,
        first: usize,
        table: &[W],
        trunks: MatRef<'_, W>,
        mut values: MatMut<'_, W>,
    ) {
        if trunks.rows() == 0 {
            return;
        }
        enter!(self.s, {
            let (s, b, unit) = (self.s, self.butterflies(), W::LANES * W::LANES);
            for (row, table) in table.chunks_exact(LeafTwiddles::<W>::ROW_WORDS).enumerate() {
                let roots = &self.twiddles.forward;
                let roots =
                    [0, 1, 2].map(|level| &roots[((first + row) << level).min(roots.len())..]);
                for (index, out) in values.row(row).chunks_exact_mut(S::PARTS * unit).enumerate() {
                    let entries = [0, S::PARTS - 1].map(|part| index * S::PARTS + part);
                    for &entry in &entries[..S::PARTS] {
                        s.prefetch_run(trunks.upcoming(entry, row * unit), unit);
                    }
                    let mut square =
                        load_square(s, entries.map(|entry| &trunks.row(entry)[row * unit..]));
                    levels::<S, W, ROOM, true>(
                        b,
                        &mut square,
                        #[inline(always)]
                        |level, group| roots[level][group].splat(s),
                    );
                    square = W::transpose(s, square);
                    levels::<S, W, ROOM, true>(
                        b,
                        &mut square,
                        #[inline(always)]
                        |level, group| lane_roots(s, table, level, group),
                    );
                    for i in 0..W::LANES {
                        let residue = b.residue(square[i]);
                        s.store_apart(
                            &mut out[i * W::LANES..],
                            unit,
                            if W::BITS == 32 { b.f.center(residue) } else { residue },
                        );
                    }
                }
            }
        })
    }

    fn inverse_leaves(
        self,
        first: usize,
        table: &[W],
        values: MatRef<'_, W>,
        mut trunks: MatMut<'_, W>,
    ) {
        if trunks.rows() == 0 {
            return;
        }
        enter!(self.s, {
            let (s, b, unit) = (self.s, self.butterflies(), W::LANES * W::LANES);
            for (row, table) in table.chunks_exact(LeafTwiddles::<W>::ROW_WORDS).enumerate() {
                let roots = &self.twiddles.inverse;
                let roots =
                    [0, 1, 2].map(|level| &roots[((first + row) << level).min(roots.len())..]);
                let squares = values.row(row).chunks_exact(S::PARTS * unit);
                for (index, values) in squares.take(trunks.rows() / S::PARTS).enumerate() {
                    let mut square = load_square(s, [values, &values[(S::PARTS - 1) * unit..]]);
                    levels::<S, W, ROOM, false>(
                        b,
                        &mut square,
                        #[inline(always)]
                        |level, group| lane_roots(s, table, level, group),
                    );
                    square = W::transpose(s, square);
                    levels::<S, W, ROOM, false>(
                        b,
                        &mut square,
                        #[inline(always)]
                        |level, group| roots[level][group].splat(s),
                    );
                    for part in 0..S::PARTS {
                        let entry = index * S::PARTS + part;
                        s.prefetch_run(trunks.as_ref().upcoming(entry, row * unit), unit);
                        let out = &mut trunks.row(entry)[row * unit..][..unit];
                        for i in 0..W::LANES {
                            s.single().store(&mut out[i * W::LANES..], s.part(square[i], part));
                        }
                    }
                }
            }
        })
    }
}

#[inline(always)]
fn load_square<S: Lanes, W: Word>(s: S, [first, last]: [&[W]; 2]) -> [S::Vector; 8] {
    let (mut square, unit, one) = ([s.zero(); 8], W::LANES * W::LANES, s.single());
    let (first, last) = (&first[..unit], &last[..unit]);
    for i in 0..W::LANES {
        square[i] = s.join([one.load(&first[i * W::LANES..]), one.load(&last[i * W::LANES..])]);
    }
    square
}
