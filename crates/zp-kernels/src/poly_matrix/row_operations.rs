//! The work space of iterative reduction: each elementary row operation is one vector operation.

use super::PolyMatrix;
use super::product::estimate_product_ns;
use super::storage::Entries;
use crate::field::slices::Update;
use crate::field::word::{Word, Words, with_word};
use crate::matrix::positions;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::{Context, Field, Result};

/// A check may read a clock, which takes as long as a short row operation.
const WORDS_PER_CHECK: usize = 1 << 14;

/// A matrix whose rows hold their coefficients by rising degree, each degree across all columns.
pub struct RowOperations<'a> {
    exec: Exec<'a>,
    field: Field,
    cols: usize,
    /// None ends in a zero.
    rows: Vec<Words>,
    /// The words that may be touched before the next check for cancellation.
    until_check: usize,
}

impl<'a> RowOperations<'a> {
    /// A copy of `a`.
    pub fn new(a: &PolyMatrix, context: &'a Context) -> Result<RowOperations<'a>> {
        let (exec, cols) = (context.exec(), a.cols);
        let row = |i| {
            with_word!(a.field, |W| {
                let a = a.operand::<W>();
                let end = |j: usize| match a.span(i, j).len {
                    0 => 0,
                    len => (len - 1).saturating_mul(cols).saturating_add(j + 1),
                };
                let mut row = exec.zeroed::<W>((0..cols).map(end).max().unwrap_or(0))?;
                for j in 0..cols {
                    a.entry(i, j)
                        .iter()
                        .enumerate()
                        .for_each(|(degree, &word)| row[degree * cols + j] = word);
                }
                Ok(W::wrap(row))
            })
        };
        let rows = (0..a.rows).map(row).collect::<Result<_>>()?;
        Ok(RowOperations { exec, field: a.field, cols, rows, until_check: 0 })
    }

    /// About how many words row operations touch in the time of one product of this size.
    pub fn words_per_product(field: Field, dims: [usize; 3], len: usize, context: &Context) -> f64 {
        estimate_product_ns(field, dims, [len, len], context)
            / context.tuning().costs.of_words(&field).row
    }

    /// The length of the longest entry of a row.
    #[inline]
    pub fn longest(&self, row: usize) -> usize {
        self.rows[row].len().div_ceil(self.cols.max(1))
    }

    /// The coefficient of x^`degree` in an entry.
    #[inline]
    pub fn coefficient(&self, row: usize, col: usize, degree: usize) -> u64 {
        let (words, index) =
            (&self.rows[row], degree.saturating_mul(self.cols).saturating_add(col));
        if index < words.len() { words.get(index) } else { 0 }
    }

    /// Subtracts c·x^`shift` times row `source` from another row, and returns the words touched.
    pub fn subtract(
        &mut self,
        target: usize,
        c: u64,
        shift: usize,
        source: usize,
    ) -> Result<usize> {
        if self.until_check == 0 {
            self.exec.context.check_cancelled()?;
            self.until_check = WORDS_PER_CHECK;
        }
        let n = self.cols;
        let [to, from] = self.rows.get_disjoint_mut([target, source]).expect("two different rows");
        let touched = from.len();
        self.until_check = self.until_check.saturating_sub(touched);
        with_word!(self.field, |W| {
            let (to, from) = (W::of_mut(to), W::of(from));
            if let Some(more) = (shift * n + touched).checked_sub(to.len()) {
                self.exec.context.check_memory((to.len() + more) * size_of::<W>())?;
                to.reserve(more)?;
                to.resize(to.len() + more);
            }
            self.exec.slices(self.field).merge_scaled(
                Update::Sub,
                &mut to[shift * n..][..touched],
                c,
                from,
            );
            to.truncate(to.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        });
        Ok(touched)
    }

    /// These rows, as a matrix.
    pub fn to_matrix(&self, rows: &[usize]) -> Result<PolyMatrix> {
        let n = self.cols;
        with_word!(self.field, |W| {
            let mut lens = vec![0; rows.len() * n];
            for (&i, lens) in rows.iter().zip(lens.chunks_mut(n.max(1))) {
                for (degree, words) in W::of(&self.rows[i]).chunks(n).enumerate() {
                    for (len, &word) in lens.iter_mut().zip(words) {
                        *len = if word == 0 { *len } else { degree + 1 };
                    }
                }
            }
            let mut entries =
                Entries::with_lengths(self.exec, rows.len(), n, lens.iter().copied())?;
            for (i, j) in positions(rows.len(), n) {
                let row = W::of(&self.rows[rows[i]]);
                entries
                    .entry_mut(i, j)
                    .iter_mut()
                    .enumerate()
                    .for_each(|(degree, word)| *word = row[degree * n + j]);
            }
            Ok(PolyMatrix::new(self.field, entries))
        })
    }
}
