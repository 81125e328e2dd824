//! The first independent rows of a matrix, and the combinations of them that give the other rows.

use super::{elimination, trsm};
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::runtime::memory::reserve;
use crate::side::Side;
use crate::simd::{Lanes, dispatch};
use crate::storage::bits::{self, load};
use crate::storage::view::{MatMut, MatRef};
use crate::storage::{Bit, Run};

/// The answer for one matrix, in buffers that serve again.
#[derive(Default)]
pub(crate) struct BitDependencies {
    /// The independent rows, then the dependent ones, each group in increasing order.
    pub rows: Vec<usize>,
    pub rank: usize,
    dependent: Vec<usize>,
    work: Vec<u64>,
    combinations: Vec<u64>,
}

impl BitDependencies {
    /// For the matrix with these rows of n columns.
    pub fn solve<'a>(
        &mut self,
        exec: Exec<'_>,
        rows: impl ExactSizeIterator<Item = Run<'a, Bit>>,
        n: usize,
    ) -> Result<()> {
        let m = rows.len();
        let is_narrow = n <= 8 * exec.tuning().lsp_base;
        let words = if is_narrow { n + n.min(m) } else { n }.div_ceil(64).max(1);
        self.work.clear();
        reserve(&mut self.work, m.next_multiple_of(4) * words)?;
        self.work.resize(m.next_multiple_of(4) * words, 0);
        self.rows.clear();
        self.combinations.clear();
        if !is_narrow {
            self.work.chunks_exact_mut(words).zip(rows).for_each(|(to, row)| bits::add(to, 0, row));
            return self.factor(exec, m, n);
        }
        for (i, row) in rows.enumerate() {
            (0..n.div_ceil(64)).for_each(|word| self.work[place(i, word, words)] = row.word(word));
        }
        dispatch!(exec.backend(), |s| match words {
            1 => self.eliminate(s, m, n, 1),
            2 => self.eliminate(s, m, n, 2),
            3 => self.eliminate(s, m, n, 3),
            _ => self.eliminate(s, m, n, words),
        });
        Ok(())
    }

    /// The K for which the dependent rows equal K times the independent ones.
    pub fn combinations(&self) -> MatRef<'_, u64> {
        MatRef::new(&self.combinations, self.rows.len() - self.rank, self.rank.div_ceil(64))
    }

    fn factor(&mut self, exec: Exec<'_>, m: usize, n: usize) -> Result<()> {
        let found = elimination::run(exec, &mut self.work, (m, n))?;
        let (factored, rank) = (MatRef::new(&self.work, m, n.div_ceil(64)), found.rank());
        (rank..m).for_each(|i| self.combinations.extend(&factored.row(i)[..rank.div_ceil(64)]));
        let combinations = MatMut::new(&mut self.combinations, m - rank, rank.div_ceil(64));
        trsm::solve(exec, found.lower::<Bit>(factored), Side::Rows, combinations)?;
        (self.rank, self.rows) = (rank, found.rows);
        Ok(())
    }

    /// Base case, with one lane per row. After its n bits, each row records the independent rows that
    /// were added to it.
    #[inline(always)]
    fn eliminate<S: Lanes>(&mut self, s: S, m: usize, n: usize, words: usize) {
        let (work, mut rank) = (&mut self.work[..], 0);
        self.dependent.clear();
        for i in 0..m {
            let first = (0..words).find_map(|word| {
                bits::ones(work[place(i, word, words)]).next().map(|bit| 64 * word + bit)
            });
            let Some(pivot) = first.filter(|&pivot| pivot < n) else {
                self.dependent.push(i);
                continue;
            };
            let (own, later) = work[place(i & !3, 0, words)..].split_at_mut(4 * words);
            let (mark, lane) = (n + rank, i % 4);
            own[mark / 64 * 4 + lane] |= 1 << (mark % 64);
            for rows in later.chunks_exact_mut(4 * words) {
                let targets = having(s, rows, pivot);
                for word in 0..words {
                    add_masked(s, &mut rows[4 * word..], targets, own[4 * word + lane]);
                }
            }
            // Of the earlier lanes, dependent rows lack the pivot and the others are not read again.
            let targets = having(s, own, pivot);
            for word in 0..words {
                let source = own[4 * word + lane];
                add_masked(s, &mut own[4 * word..], targets, source);
            }
            self.rows.push(i);
            rank += 1;
        }
        for &i in &self.dependent {
            for first in (n..n + rank).step_by(64) {
                let word = |word: usize| if word < words { work[place(i, word, words)] } else { 0 };
                self.combinations.push(load(
                    &[word(first / 64), word(first / 64 + 1)],
                    first % 64,
                    64,
                ));
            }
        }
        self.rank = rank;
        self.rows.extend(&self.dependent);
    }
}

/// Where a word of row i lies, when four rows of so many `words` are interleaved.
#[inline(always)]
fn place(i: usize, word: usize, words: usize) -> usize {
    4 * (i / 4 * words + word) + i % 4
}

/// All ones in the lanes of those of four rows that have this bit.
#[inline(always)]
fn having<S: Lanes>(s: S, rows: &[u64], bit: usize) -> S::Vector {
    let moved = s.shr64(s.load(&rows[bit / 64 * 4..]), bit as u32 % 64);
    s.sub64(s.zero(), s.and(moved, s.splat64(1)))
}

#[inline(always)]
fn add_masked<S: Lanes>(s: S, words: &mut [u64], mask: S::Vector, source: u64) {
    s.store(words, s.xor(s.load(words), s.and(mask, s.splat64(source))));
}
