//! Tables of the roots w(j). A table for one size starts with that for any smaller size.

use std::ops::Range;
use std::sync::Arc;

use super::longest_transform;
use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, Packed, with_packed};
use crate::prime::vectors::slices::Slices;
use crate::prime::vectors::word::Word;
use crate::runtime::memory::cache::{Table, cached};
use crate::runtime::memory::{reserve, zeroed};
use crate::seam::Update;
use crate::simd::{Backend, Lanes, dispatch};

/// w(1), w(2), w(4), …, or their inverses. Any w(j) is the product of those at the bits of j.
fn generators(field: Field, inverted: bool) -> Result<Vec<u64>> {
    let (order, count) = (field.modulus() - 1, longest_transform(&field).ilog2().saturating_sub(1));
    let nonsquare = (2..=order).find(|&a| field.pow(a, order / 2) != 1).unwrap_or(1);
    let nonsquare = if inverted { field.inverse(nonsquare)? } else { nonsquare };
    let last = field.pow(nonsquare, order >> (count + 1));
    let squares = std::iter::successors(Some(last), |&root| Some(field.mul(root, root)));
    let mut generators: Vec<u64> = squares.take(count as usize).collect();
    generators.reverse();
    Ok(generators)
}

/// w(j) for j < `count`, a power of two: the powers of a root of unity in bit-reversed order. A first product
/// spends much of its time here, so this runs on vectors.
fn roots<W: Word>(
    field: &Field,
    backend: Backend,
    generators: &[u64],
    count: usize,
) -> Result<Vec<Multiplier<W>>> {
    let mut roots = zeroed(count.max(W::LANES))?;
    roots[0] = W::new(1);
    for (level, &step) in generators[..count.ilog2() as usize].iter().enumerate() {
        let (known, next) = roots[..2 << level].split_at_mut(1 << level);
        Slices { field, backend }.merge_scaled(Update::Set, next, step, known);
    }
    let (shifts, mut table) = (Multiplier::<W>::shifts(field), Vec::new());
    reserve(&mut table, roots.len())?;
    dispatch!(backend, |s| {
        let (f, mut lanes) = (Packed::<_, W>::new(s, field), [[W::ZERO; 8]; 2]);
        for roots in roots.chunks_exact(W::LANES) {
            let each = f.multipliers(s.load(roots), [shifts[0].splat(s), shifts[1].splat(s)]);
            s.store(&mut lanes[0], each.value);
            s.store(&mut lanes[1], each.helper);
            table.extend(
                (0..W::LANES).map(|i| Multiplier { value: lanes[0][i], helper: lanes[1][i] }),
            );
        }
    });
    table.truncate(count);
    Ok(table)
}

/// The roots of the nodes, to be broadcast.
pub(super) struct Twiddles<W> {
    pub forward: Vec<Multiplier<W>>,
    pub inverse: Vec<Multiplier<W>>,
}

impl<W: Word> Table for Twiddles<W> {
    fn bytes(&self) -> usize {
        2 * size_of_val(&self.forward[..])
    }
}

impl<W: Word> Twiddles<W> {
    pub fn cached(field: Field, backend: Backend, nodes: usize) -> Result<Arc<Self>> {
        let nodes = nodes.max(1);
        let table = |inverted| roots(&field, backend, &generators(field, inverted)?, nodes);
        cached(
            &field,
            |table: &Self| table.forward.len() >= nodes,
            || Ok(Twiddles { forward: table(false)?, inverse: table(true)? }),
        )
    }
}

/// The roots of the last levels along a polynomial, where each lane is a node of its own.
///
/// A row has `LANES − 1` multipliers, level by level, each a vector of values and one of helpers.
/// Only the first rows are stored, since a whole table would be larger than the transform.
pub(super) struct LeafTwiddles<W> {
    field: Field,
    /// Forward, then inverse.
    tables: [Vec<W>; 2],
    generators: [Vec<u64>; 2],
}

impl<W: Word> Table for LeafTwiddles<W> {
    fn bytes(&self) -> usize {
        2 * size_of_val(&self.tables[0][..])
    }
}

impl<W: Word> LeafTwiddles<W> {
    pub const ROW_WORDS: usize = 2 * W::LANES * (W::LANES - 1);
    pub const STORED_ROWS: usize = 256;

    pub fn cached(field: Field, backend: Backend, rows: usize) -> Result<Arc<Self>> {
        let rows = rows.min(Self::STORED_ROWS);
        let table = |generators: &[u64]| {
            let roots = roots::<W>(&field, backend, generators, rows * W::LANES * W::LANES / 2)?;
            let mut table = zeroed(rows * Self::ROW_WORDS)?;
            for (row, table) in table.chunks_exact_mut(Self::ROW_WORDS).enumerate() {
                for (place, table) in (1usize..).zip(table.chunks_exact_mut(2 * W::LANES)) {
                    let level = place.ilog2();
                    for lane in 0..W::LANES {
                        let node = ((row * W::LANES + lane) << level) + place - (1 << level);
                        let root = roots[node];
                        (table[lane], table[W::LANES + lane]) = (root.value, root.helper);
                    }
                }
            }
            Result::Ok(table)
        };
        cached(
            &field,
            |twiddles: &Self| twiddles.tables[0].len() >= rows * Self::ROW_WORDS,
            || {
                let generators = [generators(field, false)?, generators(field, true)?];
                let tables = [table(&generators[0])?, table(&generators[1])?];
                Ok(LeafTwiddles { field, tables, generators })
            },
        )
    }

    /// The table of `rows`, which do not straddle a multiple of `STORED_ROWS`. Later rows are
    /// multiples of the stored ones, and are computed into `space`.
    pub fn of<'a>(
        &'a self,
        backend: Backend,
        rows: Range<usize>,
        inverse: bool,
        space: &'a mut [W],
    ) -> &'a [W] {
        let (field, direction, offset) =
            (&self.field, usize::from(inverse), rows.start % Self::STORED_ROWS);
        let stored =
            &self.tables[direction][offset * Self::ROW_WORDS..][..rows.len() * Self::ROW_WORDS];
        if rows.start < Self::STORED_ROWS {
            return stored;
        }
        let factors = [0, 1, 2].map(|level| {
            let node = ((rows.start - offset) * W::LANES) << level;
            let bits = self.generators[direction]
                .iter()
                .enumerate()
                .filter(|&(bit, _)| node >> bit & 1 == 1);
            let root = bits.fold(1, |root, (_, &generator)| field.mul(root, generator));
            [root, field.mul(root, field.power_of_two(W::BITS))]
                .map(|c| Multiplier::<W>::new(field, c))
        });
        let space = &mut space[..stored.len()];
        dispatch!(backend, |s| with_packed!(s, field, W, |f| {
            for (from, to) in
                stored.chunks_exact(Self::ROW_WORDS).zip(space.chunks_exact_mut(Self::ROW_WORDS))
            {
                for place in 1..W::LANES {
                    let ([root, shifted], at) =
                        (factors[place.ilog2() as usize], 2 * W::LANES * (place - 1));
                    let old = Multiplier {
                        value: s.load(&from[at..]),
                        helper: s.load(&from[at + W::LANES..]),
                    };
                    let new = f.scale_multiplier(old, [root.splat(s), shifted.splat(s)]);
                    s.store(&mut to[at..], new.value);
                    s.store(&mut to[at + W::LANES..], new.helper);
                }
            }
        }));
        space
    }
}
