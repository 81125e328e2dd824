//! The row operations of M-Basis on elements that have a word each.

use std::ops::Deref;

use super::Kernels;
use super::dependencies::Dependencies;
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::{SeriesSteps, Update};
use crate::storage::Unpacked;
use crate::storage::view::{MatMut, MatRef, spread_stride};
use crate::storage::{Entries, Operand, Span, Words};

/// Rows of coefficients by rising degree, each in a stretch of its own. A product by x only moves
/// where a row starts.
struct Rows<W: Unpacked> {
    words: Buffer<W>,
    starts: Vec<usize>,
    /// Where the rows of the pending operation start: the independent ones, then the dependent ones.
    pending: Vec<usize>,
    pending_words: usize,
}

impl<W: Unpacked> Rows<W> {
    fn new(exec: Exec<'_>, m: usize, room: usize, start: usize) -> Result<Self> {
        let stride = spread_stride::<W>(room);
        let words = exec.zeroed(stride.saturating_mul(m))?;
        let starts = (0..m).map(|i| i * stride + start).collect();
        Ok(Rows { words, starts, pending: Vec::new(), pending_words: 0 })
    }

    /// The `len` words from `offset` on of these rows, which are distinct, await an operation.
    fn postpone(&mut self, rows: &[usize], offset: usize, len: usize) {
        self.pending.clear();
        self.pending.extend(rows.iter().map(|&i| self.starts[i] + offset));
        self.pending_words = len;
    }

    /// The targets and the sources of the pending operation.
    fn operands(&mut self, rank: usize) -> (MatMut<'_, W>, MatRef<'_, W>) {
        let (sources, targets) = self.pending.split_at(rank);
        // SAFETY: the rows are distinct, and each stays within its stretch.
        unsafe { MatMut::windows(&mut self.words, targets, sources, self.pending_words) }
    }
}

/// Column i of P is a unit vector until row i is first added to another, and is stored only from then
/// on: with a steep shift, most never are. The row operation of one step is left pending, so that
/// other threads can apply it during the elimination of the next.
pub(crate) struct WordRows<'a, W: Unpacked, K> {
    exec: Exec<'a>,
    kernels: K,
    m: usize,
    n: usize,
    /// The coefficients of P·F that are not yet cleared; its rows start at the first of them.
    left: usize,
    residual: Rows<W>,
    basis: Rows<W>,
    /// A bound on the length of each row of P.
    lens: Vec<usize>,
    /// The length that a row of P has room for, by growth at either end.
    capacity: usize,
    /// The columns of P that a row has room for.
    width: usize,
    /// Where each stored column of P is, and how many there are.
    slots: Vec<Option<usize>>,
    stored: usize,
    /// Those of the pending step, and the buffers for the next.
    dependencies: [Dependencies<W>; 2],
    /// The independent rows of the last step, then the dependent ones.
    rows: Vec<usize>,
}

enum Task<'a, W: Unpacked> {
    Eliminate(&'a mut Dependencies<W>),
    Subtract(MatMut<'a, W>, MatRef<'a, W>),
}

impl<'a, W: Unpacked, K: Deref<Target: Kernels<W>>> WordRows<'a, W, K> {
    /// Starts from `f` modulo x^`order`.
    pub fn new(exec: Exec<'a>, kernels: K, f: &Operand<'_, W>, order: usize) -> Result<Self> {
        let (m, n) = (f.rows, f.cols);
        let (capacity, width) = (order.saturating_mul(n.min(m)) / m.max(1) + 2, m.min(2 * n));
        let (stride, room) = (order.saturating_mul(n), capacity.saturating_mul(width));
        let mut residual = Rows::new(exec, m, stride, 0)?;
        for (&start, spans) in residual.starts.iter().zip(f.spans.chunks(n.max(1))) {
            W::interleave(
                exec.backend(),
                &mut residual.words[start..][..stride],
                [order, n],
                f.words,
                spans,
            );
        }
        Ok(WordRows {
            exec,
            kernels,
            m,
            n,
            left: order,
            residual,
            basis: Rows::new(exec, m, room.saturating_mul(2), room)?,
            lens: vec![1; m],
            capacity,
            width,
            slots: vec![None; m],
            stored: 0,
            dependencies: [Dependencies::new(exec, m, n)?, Dependencies::new(exec, m, n)?],
            rows: Vec::new(),
        })
    }

    /// Applies the pending operation, and finds the next.
    fn eliminate(&mut self, ranking: &[usize], cols: usize) -> Result<()> {
        let ([last, next], kernels) = (&mut self.dependencies, &*self.kernels);
        let (rank, factors, words) = (
            last.rank,
            last.combinations(),
            self.residual.pending_words + self.basis.pending_words,
        );
        let exec = self.exec.for_job(kernels.blocked_ns(self.exec, [factors.rows(), rank, words]));
        let subtract = |exec: Exec<'_>, targets: MatMut<'_, W>, sources: MatRef<'_, W>| {
            kernels.multiply(exec, Update::Sub, targets, factors, sources)
        };
        // With one thread the whole residual goes first; with more, only what the elimination needs.
        let urgent =
            self.residual.pending_words.min(if exec.threads == 1 { usize::MAX } else { self.n });
        let (targets, sources) = self.residual.operands(rank);
        subtract(self.exec, targets.split_cols(urgent).0, sources.col_range(0..urgent))?;
        let Rows { words: residual, starts, .. } = &self.residual;
        next.load(exec, ranking.iter().map(|&i| &residual[starts[i]..][..cols]), cols);
        if exec.threads == 1 {
            let (targets, sources) = self.basis.operands(rank);
            subtract(exec, targets, sources)?;
            next.solve(kernels, exec)?;
        } else {
            let (mut tasks, size) = (
                vec![Task::Eliminate(next)],
                words.div_ceil(3 * exec.threads).next_multiple_of(32).max(32),
            );
            for (rows, start) in [(&mut self.residual, urgent), (&mut self.basis, 0)] {
                let (targets, sources) = rows.operands(rank);
                let (targets, sources) =
                    (targets.split_cols(start).1, sources.col_range(start..sources.cols()));
                tasks.extend(
                    targets
                        .col_bands(size)
                        .map(|(cols, targets)| Task::Subtract(targets, sources.col_range(cols))),
                );
            }
            exec.for_each(tasks.into_iter(), |task, exec| match task {
                Task::Eliminate(next) => next.solve(kernels, exec),
                Task::Subtract(targets, sources) => subtract(exec, targets, sources),
            })?;
        }
        self.dependencies.swap(0, 1);
        Ok(())
    }

    /// Makes the operation that was found the pending one.
    fn advance(&mut self) -> Result<()> {
        let (rank, n) = (self.dependencies[0].rank, self.n);
        let len = self.rows[..rank].iter().map(|&i| self.lens[i]).max().unwrap_or(0);
        self.make_room(rank, len)?;
        self.left -= 1;
        self.residual.postpone(&self.rows, n, self.left * n);
        self.basis.postpone(&self.rows, 0, len * self.width);
        let (sources, targets) = self.rows.split_at(rank);
        for (place, &i) in targets.iter().enumerate() {
            self.residual.starts[i] += n;
            // A long row is seldom added to a short one, whose length must then not follow it.
            let added = if len <= self.lens[i] {
                len
            } else {
                let factors = self.dependencies[0].combinations().row(place).iter().zip(sources);
                factors
                    .filter(|(factor, _)| **factor != W::ZERO)
                    .map(|(_, &source)| self.lens[source])
                    .fold(0, usize::max)
            };
            self.lens[i] = self.lens[i].max(added);
        }
        for &i in sources {
            self.basis.starts[i] -= self.width;
            self.lens[i] += 1;
        }
        Ok(())
    }

    fn basis_row(&self, i: usize) -> MatRef<'_, W> {
        MatRef::new(&self.basis.words[self.basis.starts[i]..], self.lens[i], self.width)
    }

    /// Stores the columns of the first `rank` of `rows`, and leaves room for a degree above `len`.
    fn make_room(&mut self, rank: usize, len: usize) -> Result<()> {
        let needed =
            self.stored + self.rows[..rank].iter().filter(|&&i| self.slots[i].is_none()).count();
        if needed > self.width || len == self.capacity {
            let width = if needed > self.width { self.m.min(4 * needed) } else { self.width };
            let capacity = if len == self.capacity { 2 * len } else { self.capacity };
            let mut basis = Rows::new(self.exec, self.m, 2 * capacity * width, capacity * width)?;
            for (i, &start) in basis.starts.iter().enumerate() {
                MatMut::strided(&mut basis.words[start..], self.lens[i], self.width, width)
                    .copy_from(self.basis_row(i));
            }
            (self.basis, self.width, self.capacity) = (basis, width, capacity);
        }
        for &i in &self.rows[..rank] {
            if self.slots[i].is_none() {
                self.slots[i] = Some(self.stored);
                self.basis.words[self.basis.starts[i] + self.stored] = W::new(1);
                self.stored += 1;
            }
        }
        Ok(())
    }
}

impl<W: Unpacked, K: Deref<Target: Kernels<W>>> SeriesSteps for WordRows<'_, W, K> {
    fn independent_rows(&mut self, ranking: &[usize], cols: usize) -> Result<&[usize]> {
        self.eliminate(ranking, cols)?;
        self.rows.clear();
        self.rows.extend(self.dependencies[0].rows.iter().map(|&place| ranking[place]));
        Ok(&self.rows[..self.dependencies[0].rank])
    }

    fn subtract_and_shift(&mut self) -> Result<()> {
        self.advance()
    }

    fn longest_row(&self) -> usize {
        self.lens.iter().max().map_or(0, |len| len * self.width)
    }

    fn into_transform(mut self: Box<Self>) -> Result<(Words, Buffer<Span>)> {
        let m = self.m;
        let (targets, sources) = self.basis.operands(self.dependencies[0].rank);
        self.kernels.multiply(
            self.exec,
            Update::Sub,
            targets,
            self.dependencies[0].combinations(),
            sources,
        )?;
        // Each row gets its stored entries, and then the 1 of its diagonal in case that is not one.
        let lens =
            self.lens.iter().flat_map(|&len| std::iter::repeat_n(len, self.stored).chain([1]));
        let mut stored = Entries::<W>::with_lengths(self.exec, m, self.stored + 1, lens)?;
        for (i, &len) in self.lens.iter().enumerate() {
            let out = &mut stored.words[stored.spans[i * stored.cols].start..];
            self.kernels.transpose(
                self.exec,
                self.basis_row(i),
                MatMut::new(out, self.stored, len),
            );
            out[self.stored * len] = W::new(1);
        }
        let entries = stored.operand();
        let span = |i: usize, j: usize| {
            self.slots[j]
                .or((i == j).then_some(self.stored))
                .map_or(Span::default(), |slot| entries.span(i, slot))
        };
        let spans = entries.respan(m, m, span).spans.into_owned();
        Ok((W::wrap(stored.words), spans))
    }
}
