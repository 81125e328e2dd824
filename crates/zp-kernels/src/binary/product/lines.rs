//! A product by a [`Plan`]: each entry is converted once, and each sum is reduced once.

use std::ops::Range;

use super::plan::{Plan, Scheme};
use super::{across, along, planes};
use crate::error::Result;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Scratch;
use crate::seam::product::Product;
use crate::seam::product::reused::Factor;
use crate::seam::product::shape::Shape;
use crate::simd::carryless::{Carryless, with_clmul};
use crate::storage::view::{MatMut, MatRef, ranges};
use crate::storage::{Bit, Entries, Operand, Run, Span};

/// Some rows of A, or columns of B.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    words: &'a [u64],
    spans: &'a [Span],
    pub count: usize,
    /// The entries of a line.
    pub len: usize,
    /// The spans from one line to the next, and from one entry to the next.
    steps: [usize; 2],
    /// The lane of entry l is l ^ `swap`, which is 1 for held lines.
    pub swap: usize,
}

impl<'a> Lines<'a> {
    fn of([a, b]: [&'a Operand<'_, Bit>; 2], factor: Factor, held: Factor) -> Lines<'a> {
        let (operand, count, steps) = match factor {
            Factor::Left => (a, a.rows, [a.cols, 1]),
            Factor::Right => (b, b.cols, [1, b.cols]),
        };
        let swap = usize::from(factor == held);
        Lines { words: operand.words, spans: &operand.spans, count, len: a.cols, steps, swap }
    }

    fn part(self, lines: Range<usize>) -> Lines<'a> {
        Lines { spans: &self.spans[lines.start * self.steps[0]..], count: lines.len(), ..self }
    }

    /// Visits each entry with its line and its item of `places`, in the order of the spans.
    #[inline(always)]
    pub fn for_each<T: Copy>(&self, places: &[T], mut visit: impl FnMut(usize, T, Run<'a, Bit>)) {
        let words = self.words;
        if self.steps[1] == 1 {
            for line in 0..self.count {
                for (&place, &span) in places.iter().zip(&self.spans[line * self.steps[0]..]) {
                    visit(line, place, Run { words, span });
                }
            }
        } else {
            for (&place, spans) in places.iter().zip(self.spans.chunks(self.steps[1])) {
                for (line, &span) in spans[..self.count].iter().enumerate() {
                    visit(line, place, Run { words, span });
                }
            }
        }
    }

    #[inline(always)]
    pub fn entry(&self, line: usize, l: usize) -> Run<'a, Bit> {
        Run { words: self.words, span: self.spans[line * self.steps[0] + l * self.steps[1]] }
    }
}

/// Rows of vectors in work space.
pub(crate) struct Table {
    space: Scratch,
    rows: usize,
    pub(super) cols: usize,
    pub(super) stride: usize,
}

impl Table {
    pub(super) fn new(exec: Exec<'_>, rows: usize, cols: usize) -> Result<Table> {
        // An odd number of cache lines spreads a column over all cache sets.
        let stride = if rows > 8 { 2 * (cols.div_ceil(2) | 1) } else { cols };
        Ok(Table {
            space: exec.scratch(stride.saturating_mul(rows).saturating_mul(32))?,
            rows,
            cols,
            stride,
        })
    }

    pub(super) fn vectors<S: Carryless>(&self) -> &[S::Vector] {
        self.space.get()
    }

    pub(super) fn view<S: Carryless>(&self) -> MatRef<'_, S::Vector> {
        MatRef::strided(self.space.get(), self.rows, self.cols, self.stride)
    }

    pub(super) fn view_mut<S: Carryless>(&mut self) -> MatMut<'_, S::Vector> {
        MatMut::strided(self.space.get_mut(), self.rows, self.cols, self.stride)
    }
}

/// The products of a band of streamed lines by all held ones.
pub(super) struct Band<'a> {
    pub exec: Exec<'a>,
    /// Its own: m is the number of its lines.
    pub shape: Shape,
    pub streamed: &'a Table,
    pub held: &'a Table,
    /// The entries of the answer, each of which takes the whole words of the window.
    pub out: &'a mut [u64],
}

/// The product of operands that fit `shape`. The `held` lines are made unless they are given.
pub(crate) fn multiply(
    product: Product<'_>,
    plan: &Plan,
    operands: [&Operand<'_, Bit>; 2],
    shape: &Shape,
    held: &mut Option<Table>,
) -> Result<Entries<Bit>> {
    let c = with_clmul!(product.exec.clmul(), |s| run(s, product, plan, operands, shape, held))?;
    Ok(if plan.held == Factor::Left { c.transpose() } else { c })
}

fn run<S: Carryless>(
    s: S,
    product: Product<'_>,
    plan: &Plan,
    operands: [&Operand<'_, Bit>; 2],
    shape: &Shape,
    held: &mut Option<Table>,
) -> Result<Entries<Bit>> {
    let [held_ns, rest_ns] =
        if product.exec.threads > 1 { plan.ns(product, shape) } else { [0.0; 2] };
    let shape = plan.oriented(shape);
    let table = |exec: Exec<'_>, lines: Lines<'_>, len: usize| {
        let vectors = plan.line_vectors(shape.k);
        let mut table =
            Table::new(exec, plan.table_rows(len), vectors.saturating_mul(lines.count))?;
        let bands = table.view_mut::<S>().col_bands(vectors * exec.task_size(lines.count));
        exec.for_each(bands, |(cols, out), exec| {
            let lines = lines.part(cols.start / vectors..cols.end / vectors);
            match plan.scheme {
                Scheme::Planes { per_word, spacing, .. } => {
                    planes::gather(s, lines, per_word, spacing, out);
                    Ok(())
                }
                Scheme::Across { .. } => across::evaluate(s, exec, lines, out),
                Scheme::Along { points } => along::evaluate(s, exec, lines, points, out),
            }
        })?;
        Ok(table)
    };
    let held = match held {
        Some(held) => held,
        None => held.insert(table(
            product.exec.for_job(held_ns),
            Lines::of(operands, plan.held, plan.held),
            shape.lb,
        )?),
    };
    let other = if plan.held == Factor::Left { Factor::Right } else { Factor::Left };
    let (lines, exec) = (Lines::of(operands, other, plan.held), product.exec.for_job(rest_ns));
    let mut c = Entries::<Bit>::uniform(exec, shape.m, shape.n, shape.window().len())?;
    let size = plan.band_lines(&shape).min(shape.m.div_ceil(exec.threads));
    let bands = ranges(shape.m, size)
        .zip(c.words.chunks_mut(size * shape.n * shape.window().len().div_ceil(64)));
    exec.for_each(bands, |(rows, out), exec| {
        exec.context.check_cancelled()?;
        let streamed = &table(exec, lines.part(rows.clone()), shape.la)?;
        let band = Band { exec, shape: Shape { m: rows.len(), ..shape }, streamed, held, out };
        match plan.scheme {
            Scheme::Planes { per_word, spacing, base_len } => {
                planes::multiply(s, band, (per_word - 1) * spacing, base_len)
            }
            Scheme::Across { points } => across::multiply(s, band, points),
            Scheme::Along { points } => along::multiply(s, band, points),
        }
    })?;
    Ok(c)
}

/// Fills `out` with the bits from `first` on of the polynomial with these words.
#[inline(always)]
pub(super) fn extract(out: &mut [u64], first: usize, word: impl Fn(usize) -> u64) {
    let mut low = word(first / 64);
    for (index, out) in out.iter_mut().enumerate() {
        let high = word(first / 64 + index + 1);
        *out = ((u128::from(high) << 64 | u128::from(low)) >> (first % 64)) as u64;
        low = high;
    }
}
