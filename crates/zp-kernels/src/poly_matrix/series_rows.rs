//! Row operations on a matrix of power series, one coefficient at a time, and their product.

use super::PolyMatrix;
use super::storage::{Entries, Span};
use super::transposition::by_entry;
use crate::field::slices::Update;
use crate::field::word::{Word, Words, with_word};
use crate::matrix::dependencies::Dependencies;
use crate::matrix::gemm::{Gemm, Rates};
use crate::matrix::view::{MatMut, MatRef};
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::{Context, Result};

/// Rows of coefficients by rising degree, each in a stretch of its own. A product by x only moves
/// where a row starts.
struct Rows {
    words: Words,
    starts: Vec<usize>,
    /// Where the rows of the pending operation start: the independent ones, then the dependent ones.
    pending: Vec<usize>,
    pending_words: usize,
}

impl Rows {
    fn new<W: Word>(exec: Exec<'_>, m: usize, stride: usize, start: usize) -> Result<Rows> {
        let words = W::wrap(exec.zeroed(stride.saturating_mul(m))?);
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
    fn operands<W: Word>(&mut self, rank: usize) -> (MatMut<'_, W>, MatRef<'_, W>) {
        let (sources, targets) = self.pending.split_at(rank);
        // SAFETY: the rows are distinct, and each stays within its stretch.
        unsafe { MatMut::windows(W::of_mut(&mut self.words), targets, sources, self.pending_words) }
    }
}

/// The pair (P·F mod x^order, P) for an m×n matrix F, starting from P = I.
///
/// Column i of P is a unit vector until row i is first added to another, and is stored only from then
/// on: with a steep shift, most never are. The row operation of one step is left pending, so that
/// other threads can apply it during the elimination of the next.
pub struct SeriesRows<'a> {
    exec: Exec<'a>,
    gemm: Gemm,
    m: usize,
    n: usize,
    /// The coefficients of P·F that are not yet cleared; its rows start at the first of them.
    left: usize,
    residual: Rows,
    basis: Rows,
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
    dependencies: [Dependencies; 2],
    /// The independent rows of the last step, then the dependent ones.
    rows: Vec<usize>,
    /// Whether those rows have been found, and not yet used.
    is_split: bool,
}

enum Task<'a, W> {
    Eliminate(&'a mut Dependencies),
    Subtract(MatMut<'a, W>, MatRef<'a, W>),
}

impl<'a> SeriesRows<'a> {
    /// Starts from `f` modulo x^`order`.
    pub fn new(f: &PolyMatrix, order: usize, context: &'a Context) -> Result<SeriesRows<'a>> {
        let (exec, (m, n)) = (context.exec(), f.shape());
        let (capacity, width) = (order.saturating_mul(n.min(m)) / m.max(1) + 2, m.min(2 * n));
        with_word!(f.field, |W| {
            let (stride, room) = (order.saturating_mul(n), capacity.saturating_mul(width));
            let mut residual = Rows::new::<W>(exec, m, stride, 0)?;
            for (i, row) in
                W::of_mut(&mut residual.words).chunks_exact_mut(stride.max(1)).enumerate()
            {
                for j in 0..n {
                    let entry = &W::of(&f.words)[f.span(i, j).cut(0..order).range()];
                    entry.iter().enumerate().for_each(|(degree, &word)| row[degree * n + j] = word);
                }
            }
            Ok(SeriesRows {
                exec,
                gemm: Gemm::new(f.field),
                m,
                n,
                left: order,
                residual,
                basis: Rows::new::<W>(exec, m, room.saturating_mul(2), room)?,
                lens: vec![1; m],
                capacity,
                width,
                slots: vec![None; m],
                stored: 0,
                dependencies: [
                    Dependencies::new::<W>(exec, &f.field, m, n)?,
                    Dependencies::new::<W>(exec, &f.field, m, n)?,
                ],
                rows: Vec::new(),
                is_split: false,
            })
        })
    }

    /// Eliminates in the first `cols` columns of the next coefficient of P·F, with its rows in the order
    /// `ranking`. Returns those that are independent of the rows before them.
    ///
    /// # Panics
    ///
    /// Unless `ranking` is a permutation of the rows, a coefficient is left, and the last one is cleared.
    pub fn independent_rows(&mut self, ranking: &[usize], cols: usize) -> Result<&[usize]> {
        self.exec.context.check_cancelled()?;
        assert!(!self.is_split && self.left > 0 && cols <= self.n);
        assert!(is_permutation(ranking, self.m, &mut self.rows));
        with_word!(self.gemm.field, |W| self.eliminate::<W>(ranking, cols))?;
        self.rows.clear();
        self.rows.extend(self.dependencies[0].rows.iter().map(|&place| ranking[place]));
        self.is_split = true;
        Ok(&self.rows[..self.dependencies[0].rank])
    }

    /// Subtracts from each other row its combination of those, and multiplies them by x.
    ///
    /// # Panics
    ///
    /// Unless the independent rows have just been found.
    pub fn subtract_and_shift(&mut self) -> Result<()> {
        assert!(std::mem::take(&mut self.is_split));
        with_word!(self.gemm.field, |W| self.advance::<W>())
    }

    /// The number of terms that are stored for the longest row of P.
    pub fn longest_row(&self) -> usize {
        self.lens.iter().max().map_or(0, |len| len * self.width)
    }

    /// Applies the pending operation, and finds the next.
    fn eliminate<W: Word>(&mut self, ranking: &[usize], cols: usize) -> Result<()> {
        let ([last, next], gemm) = (&mut self.dependencies, &self.gemm);
        let (rank, factors, words) = (
            last.rank,
            last.combinations::<W>(),
            self.residual.pending_words + self.basis.pending_words,
        );
        let exec = self.exec.for_job(Rates::of(&gemm.field, &self.exec.tuning().costs).blocked_ns(
            factors.rows(),
            rank,
            words,
        ));
        let subtract = |exec: Exec<'_>, targets: MatMut<'_, W>, sources: MatRef<'_, W>| {
            gemm.multiply(exec, Update::Sub, targets, factors, sources)
        };
        // With one thread the whole residual goes first; with more, only what the elimination needs.
        let urgent =
            self.residual.pending_words.min(if exec.threads == 1 { usize::MAX } else { self.n });
        let (targets, sources) = self.residual.operands::<W>(rank);
        subtract(self.exec, targets.split_cols(urgent).0, sources.col_range(0..urgent))?;
        let Rows { words: residual, starts, .. } = &self.residual;
        next.load(exec, ranking.iter().map(|&i| &W::of(residual)[starts[i]..][..cols]), cols);
        if exec.threads == 1 {
            let (targets, sources) = self.basis.operands::<W>(rank);
            subtract(exec, targets, sources)?;
            next.solve::<W>(gemm, exec)?;
        } else {
            let (mut tasks, size) = (
                vec![Task::Eliminate(next)],
                words.div_ceil(3 * exec.threads).next_multiple_of(16).max(16),
            );
            for (rows, start) in [(&mut self.residual, urgent), (&mut self.basis, 0)] {
                let (targets, sources) = rows.operands::<W>(rank);
                let (targets, sources) =
                    (targets.split_cols(start).1, sources.col_range(start..sources.cols()));
                tasks.extend(
                    targets
                        .col_bands(size)
                        .map(|(cols, targets)| Task::Subtract(targets, sources.col_range(cols))),
                );
            }
            exec.for_each(tasks.into_iter(), |task, exec| match task {
                Task::Eliminate(next) => next.solve::<W>(gemm, exec),
                Task::Subtract(targets, sources) => subtract(exec, targets, sources),
            })?;
        }
        self.dependencies.swap(0, 1);
        Ok(())
    }

    /// Makes the operation that was found the pending one.
    fn advance<W: Word>(&mut self) -> Result<()> {
        let (rank, n) = (self.dependencies[0].rank, self.n);
        let len = self.rows[..rank].iter().map(|&i| self.lens[i]).max().unwrap_or(0);
        self.make_room::<W>(rank, len)?;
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
                let factors =
                    self.dependencies[0].combinations::<W>().row(place).iter().zip(sources);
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

    fn basis_row<W: Word>(&self, i: usize) -> MatRef<'_, W> {
        MatRef::new(&W::of(&self.basis.words)[self.basis.starts[i]..], self.lens[i], self.width)
    }

    /// Stores the columns of the first `rank` of `rows`, and leaves room for a degree above `len`.
    fn make_room<W: Word>(&mut self, rank: usize, len: usize) -> Result<()> {
        let needed =
            self.stored + self.rows[..rank].iter().filter(|&&i| self.slots[i].is_none()).count();
        if needed > self.width || len == self.capacity {
            let width = if needed > self.width { self.m.min(4 * needed) } else { self.width };
            let capacity = if len == self.capacity { 2 * len } else { self.capacity };
            let mut basis =
                Rows::new::<W>(self.exec, self.m, 2 * capacity * width, capacity * width)?;
            for (i, &start) in basis.starts.iter().enumerate() {
                MatMut::strided(
                    &mut W::of_mut(&mut basis.words)[start..],
                    self.lens[i],
                    self.width,
                    width,
                )
                .copy_from(self.basis_row(i));
            }
            (self.basis, self.width, self.capacity) = (basis, width, capacity);
        }
        for &i in &self.rows[..rank] {
            if self.slots[i].is_none() {
                self.slots[i] = Some(self.stored);
                self.basis.words.set(self.basis.starts[i] + self.stored, 1);
                self.stored += 1;
            }
        }
        Ok(())
    }

    /// The product P of all row operations.
    pub fn into_transform(mut self) -> Result<PolyMatrix> {
        assert!(!self.is_split);
        let (m, field) = (self.m, self.gemm.field);
        with_word!(field, |W| {
            let (targets, sources) = self.basis.operands::<W>(self.dependencies[0].rank);
            self.gemm.multiply(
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
                by_entry(
                    self.exec.backend(),
                    None,
                    self.basis_row(i),
                    MatMut::new(out, self.stored, len),
                );
                out[self.stored * len] = 1;
            }
            let entries = stored.operand();
            let span = |i: usize, j: usize| {
                self.slots[j]
                    .or((i == j).then_some(self.stored))
                    .map_or(Span::default(), |slot| entries.span(i, slot))
            };
            let spans = entries.respan(m, m, span).spans.into_owned();
            Ok(PolyMatrix::new(field, Entries { cols: m, spans, ..stored }))
        })
    }
}

fn is_permutation(list: &[usize], len: usize, seen: &mut Vec<usize>) -> bool {
    seen.clear();
    seen.resize(len, 0);
    list.len() == len
        && list.iter().all(|&index| index < len && std::mem::replace(&mut seen[index], 1) == 0)
}
