//! Evaluation, pointwise product and interpolation modulo one prime, with one lane per entry.

use std::sync::Arc;

use super::plan::{Plan, Scheme};
use super::setup::inverse_size;
use super::vandermonde::Vandermonde;
use crate::error::Result;
use crate::field::Field;
use crate::prime::gemm::Gemm;
use crate::prime::ntt::{Ntt, row_words};
use crate::prime::product::lagrange::Map;
use crate::prime::product::transposition::Lift;
use crate::prime::vectors::word::Word;
use crate::runtime::exec::Exec;
use crate::seam::Update;
use crate::seam::product::reused::Factor;
use crate::seam::product::shape::Shape;
use crate::storage::Span;
use crate::storage::view::{MatMut, MatRef};

enum Engine<Q> {
    Ntt(Ntt<Q>),
    Vandermonde { table: Arc<Vandermonde<Q>>, transposed: bool, points: usize },
}

/// The entries that share one product by a Vandermonde matrix. Packing that matrix takes about as long
/// as four of them, and their values should stay in the L2 cache. They fill whole tiles, and twice an odd number of
/// cache lines keeps the rows of a class in different sets.
fn vandermonde_batch(points: usize) -> usize {
    32 * (((1 << 10) / points).clamp(2, 6) | 1)
}

pub(super) struct Stage<'a, Q> {
    prime: Field,
    shape: &'a Shape,
    engine: Engine<Q>,
    pub gemm: Gemm,
    /// The entries that are transformed together.
    pub batch: usize,
    /// The factor that cancels those of the pointwise product and of the interpolation.
    pub correction: u64,
}

impl<'a, Q: Word> Stage<'a, Q> {
    pub fn new(exec: Exec<'_>, plan: &Plan, prime: Field, shape: &'a Shape) -> Result<Self> {
        let (gemm, radix) = Gemm::up_to_a_factor(prime);
        let (engine, batch, correction) = match plan.scheme {
            Scheme::Ntt { layout, size } => (
                Engine::Ntt(Ntt::new(prime, exec.backend(), layout, size)?),
                row_words(layout, Q::LANES),
                prime.mul(inverse_size(&prime, size), radix),
            ),
            // Four constant products each divide by the radix: two evaluations, the pointwise
            // product and the interpolation.
            Scheme::Vandermonde { transposed, coset } => {
                let (table, points) =
                    (Vandermonde::cached(prime, exec.backend(), plan.points, coset)?, plan.points);
                (
                    Engine::Vandermonde { table, transposed, points },
                    vandermonde_batch(points),
                    prime.mul(inverse_size(&prime, coset), prime.pow(radix, 4)),
                )
            }
        };
        Ok(Stage { prime, shape, engine, gemm, batch, correction })
    }

    /// The columns that the values of this many entries take.
    pub fn padded(&self, entries: usize) -> usize {
        entries.next_multiple_of(if matches!(self.engine, Engine::Ntt(_)) {
            self.batch
        } else {
            Q::LANES
        })
    }

    /// The work space of one batch.
    pub fn work_words(&self) -> usize {
        match &self.engine {
            Engine::Ntt(ntt) => ntt.work_words(),
            Engine::Vandermonde { points, .. } => 2 * points * self.batch,
        }
    }

    /// Evaluates one batch of entries.
    pub fn forward<W: Word>(
        &self,
        exec: Exec<'_>,
        Batch { factor, lift, words, entries }: Batch<'_, W, Q>,
        work: &mut [Q],
        values: MatMut<'_, Q>,
    ) -> Result<()> {
        let (len, cols) =
            (entries.iter().map(|entry| entry.len).fold(1, usize::max), values.cols());
        let read =
            |out: &mut [Q]| lift.by_coefficient(exec.backend(), words, entries, 0, out, cols);
        let Shape { la, lb, lo, .. } = *self.shape;
        match &self.engine {
            Engine::Ntt(ntt) => {
                read(&mut work[..len * cols]);
                ntt.forward(exec.context, work, len, values)
            }
            Engine::Vandermonde { table, transposed: false, .. } => {
                read(&mut work[..len * cols]);
                table.there(exec, &self.gemm, Map::Evaluation, &work[..len * cols], values)
            }
            // A middle product is the transpose of the product by the shorter operand, reversed (Hanrot,
            // Quercia and Zimmermann 2004).
            Engine::Vandermonde { table, .. } if (factor == Factor::Left) == (la <= lb) => {
                let (work, spare) = work.split_at_mut(work.len() / 2);
                let work = &mut work[..la.min(lb) * cols];
                read(&mut spare[..work.len()]);
                for (to, from) in work.chunks_exact_mut(cols).rev().zip(spare.chunks_exact(cols)) {
                    to.copy_from_slice(from);
                }
                table.there(exec, &self.gemm, Map::Evaluation, work, values)
            }
            Engine::Vandermonde { table, .. } => {
                let zeros = (la.min(lb) - 1 - lo) * cols;
                let work = &mut work[..zeros + len * cols];
                work[..zeros].fill(Q::ZERO);
                read(&mut work[zeros..]);
                table.there(exec, &self.gemm, Map::Interpolation, work, values)
            }
        }
    }

    /// Multiplies the values at one point.
    pub fn multiply(&self, exec: Exec<'_>, a: &[Q], b: &[Q], c: &mut [Q]) -> Result<()> {
        let Shape { m, k, n, .. } = *self.shape;
        self.gemm.multiply(
            exec,
            Update::Set,
            MatMut::new(c, m, n),
            MatRef::new(a, m, k),
            MatRef::new(b, k, n),
        )
    }

    /// Interpolates one batch into `work`, in rows as wide as `values`, by rising degree.
    pub fn back(&self, exec: Exec<'_>, values: MatRef<'_, Q>, work: &mut [Q]) -> Result<()> {
        match &self.engine {
            Engine::Ntt(ntt) => ntt.inverse(exec.context, values, work),
            Engine::Vandermonde { table, transposed, .. } => {
                let map = if *transposed { Map::Evaluation } else { Map::Interpolation };
                let wanted = self.window_row()..self.window_row() + self.shape.window().len();
                table.back(exec, &self.gemm, map, values, (work, wanted))
            }
        }
    }

    /// The row of an interpolated batch at which the window starts.
    pub fn window_row(&self) -> usize {
        if matches!(self.engine, Engine::Vandermonde { transposed: true, .. }) {
            0
        } else {
            self.shape.lo
        }
    }

    /// The prime, if interpolated values may be up to twice as large.
    pub fn lazy_prime(&self) -> Option<&Field> {
        matches!(&self.engine, Engine::Ntt(ntt) if ntt.has_lazy_output()).then_some(&self.prime)
    }
}

/// Entries of one operand that are evaluated together.
pub(super) struct Batch<'a, W, Q> {
    pub factor: Factor,
    pub lift: &'a Lift<W, Q>,
    pub words: &'a [W],
    pub entries: &'a [Span],
}
