//! Number-theoretic transforms, and the primes and CRT that stand in where p has no roots of unity.
//!
//! A transform works on *rows* of vectors: row i holds coefficient i of as many polynomials as it
//! has lanes, so twiddles are broadcasts and nothing is shuffled. It walks a tree whose node j
//! stands for a modulus Xⁿ − w(j)², with children 2j and 2j + 1 for X^(n/2) ∓ w(j).

mod butterfly;
pub(crate) mod crt;
mod full;
mod leaves;
mod rows;
pub(crate) mod short;
#[cfg(test)]
mod tests;
mod truncated;
mod twiddles;

use std::any::Any;
use std::sync::Arc;

pub(crate) use butterfly::room;
use butterfly::{Butterflies, Walk};
use bytemuck::{cast_slice, cast_slice_mut};
pub(crate) use leaves::Leaves;
pub(crate) use rows::RowTransform;
use twiddles::Twiddles;

use super::vectors::word::Word;
use crate::error::Result;
use crate::field::Field;
use crate::runtime::context::Context;
use crate::simd::{Backend, Lanes, enter, with_widest};
use crate::storage::view::{MatMut, MatRef};
use crate::tuning::Layout;

/// The longest transform that `field` has roots of unity for.
pub(crate) fn longest_transform(field: &Field) -> usize {
    1 << (field.modulus() - 1).trailing_zeros().min(usize::BITS - 2)
}

/// The words in a row: one cache line of entries, or a square of lanes along one polynomial.
pub(crate) const fn row_words(layout: Layout, lanes: usize) -> usize {
    match layout {
        Layout::Across => 2 * lanes,
        Layout::Along => lanes * lanes,
    }
}

/// Transforms of one size, modulo a prime that has the roots of unity.
///
/// The *trunk* is the levels that pair rows. Along a polynomial, the [`Leaves`] do the rest.
pub(crate) struct Ntt<W> {
    field: Field,
    backend: Backend,
    rows: usize,
    layout: Layout,
    twiddles: Arc<Twiddles<W>>,
}

/// Evaluates `$body` with `$walk` set up for the transform's size of prime, and the token that `$with` picks.
macro_rules! with_walk {
    ($with:ident, $ntt:expr, |$walk:ident| $body:expr) => {
        $crate::simd::$with!($ntt.backend, |s| match $crate::prime::ntt::room(&$ntt.field) {
            0 => {
                let $walk = $ntt.walk::<_, 0>(s);
                $body
            }
            2 => {
                let $walk = $ntt.walk::<_, 2>(s);
                $body
            }
            _ if const { W::BITS == 64 } => {
                let $walk = $ntt.walk::<_, 4>(s);
                $body
            }
            _ => unreachable!("the field fixes the width"),
        })
    };
}
use with_walk;

impl<W: Word> Ntt<W> {
    /// For `size` points, a power of two; along a polynomial, at least one row of them.
    pub fn new(field: Field, backend: Backend, layout: Layout, size: usize) -> Result<Self> {
        let (rows, nodes) = match layout {
            Layout::Across => (size, size / 2),
            Layout::Along => (size / (W::LANES * W::LANES), size / W::LANES / 2),
        };
        Ok(Ntt { field, backend, rows, layout, twiddles: Twiddles::cached(field, backend, nodes)? })
    }

    /// The same transform, for a caller that knows its prime to be narrow.
    pub fn narrow(&self) -> &Ntt<u32> {
        (self as &dyn Any).downcast_ref().expect("the field fixes the width")
    }

    /// The words of work space that a transform needs, aligned to a cache line.
    pub fn work_words(&self) -> usize {
        self.rows * row_words(self.layout, W::LANES)
    }

    fn walk<S: Lanes, const ROOM: u32>(&self, s: S) -> Walk<'_, S, W, ROOM> {
        let width = row_words(self.layout, W::LANES) / s.lanes::<W>();
        Walk { s, field: &self.field, twiddles: &self.twiddles, width }
    }

    /// Transforms the residues in the first `filled` ≥ 1 rows of `work` into `wanted` rows.
    pub fn forward_trunk(
        &self,
        context: &Context,
        work: &mut [W],
        filled: usize,
        wanted: usize,
    ) -> Result<()> {
        let work = &mut work[..self.work_words()];
        with_walk!(with_widest, self, |walk| {
            walk.forward_truncated(
                context,
                cast_slice_mut(work),
                0,
                filled * walk.width,
                wanted * walk.width,
            )
        })
    }

    /// Takes the first `known` rows of `work` to the size times the coefficients, given that all
    /// later coefficients are zero. They still need [`Ntt::has_lazy_output`]'s correction.
    pub fn inverse_trunk(&self, context: &Context, work: &mut [W], known: usize) -> Result<()> {
        let work = &mut work[..self.work_words()];
        work[known * row_words(self.layout, W::LANES)..].fill(W::ZERO);
        with_walk!(with_widest, self, |walk| walk.inverse_truncated(
            context,
            cast_slice_mut(work),
            0,
            known * walk.width
        ))
    }

    /// A whole transform across entries, into as many rows of residues as `values` has.
    pub fn forward(
        &self,
        context: &Context,
        work: &mut [W],
        filled: usize,
        values: MatMut<'_, W>,
    ) -> Result<()> {
        self.forward_trunk(context, work, filled, values.rows())?;
        with_walk!(with_widest, self, |walk| store_rows(
            walk,
            cast_slice(&work[..self.work_words()]),
            values
        ));
        Ok(())
    }

    /// The inverse of [`Ntt::forward`], as [`Ntt::inverse_trunk`] describes it.
    pub fn inverse(&self, context: &Context, values: MatRef<'_, W>, work: &mut [W]) -> Result<()> {
        let work = &mut work[..self.work_words()];
        with_widest!(self.backend, |s| load_rows(s, values, cast_slice_mut(work)));
        self.inverse_trunk(context, work, values.rows())
    }

    /// Whether the inverse leaves values in [0, 2p).
    pub fn has_lazy_output(&self) -> bool {
        room(&self.field) > 0
    }
}

fn store_rows<S: Lanes, W: Word, const ROOM: u32>(
    walk: Walk<'_, S, W, ROOM>,
    work: &[S::Line],
    mut values: MatMut<'_, W>,
) {
    enter!(walk.s, {
        let b: Butterflies<S, W, ROOM> = walk.butterflies();
        for (i, row) in work.iter().take(values.rows()).enumerate() {
            for v in 0..S::PER_LINE {
                walk.s.store(&mut values.row(i)[v * W::LANES..], b.residue(row[v]));
            }
        }
    })
}

fn load_rows<S: Lanes, W: Word>(s: S, values: MatRef<'_, W>, work: &mut [S::Line]) {
    enter!(s, {
        for (i, row) in work.iter_mut().take(values.rows()).enumerate() {
            for v in 0..S::PER_LINE {
                row[v] = s.load(&values.row(i)[v * W::LANES..]);
            }
        }
    })
}
