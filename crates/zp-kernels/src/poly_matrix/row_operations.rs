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

/// A matrix whose rows hold their coefficients by rising degree, each degree across all columns.
pub struct RowOperations<'a> {
    exec: Exec<'a>,
    field: Field,
    cols: usize,
    /// Each is as long as its longest entry needs.
    rows: Vec<Words>,
    /// The length of each entry.
    lens: Vec<usize>,
}

impl<'a> RowOperations<'a> {
    /// A copy of `a`.
    pub fn new(a: &PolyMatrix, context: &'a Context) -> Result<RowOperations<'a>> {
        let (exec, cols) = (context.exec(), a.cols);
        let row = |i| {
            with_word!(a.field, |W| {
                let (a, len) =
                    (a.operand::<W>(), (0..cols).map(|j| a.span(i, j).len).max().unwrap_or(0));
                let mut row = exec.zeroed::<W>(len.saturating_mul(cols))?;
                for j in 0..cols {
                    a.entry(i, j)
                        .iter()
                        .enumerate()
                        .for_each(|(degree, &word)| row[degree * cols + j] = word);
                }
                Ok(W::wrap(row))
            })
        };
        let (rows, lens) = (
            (0..a.rows).map(row).collect::<Result<_>>()?,
            a.spans.iter().map(|span| span.len).collect(),
        );
        Ok(RowOperations { exec, field: a.field, cols, rows, lens })
    }

    /// About how many words row operations touch in the time of one product of this size.
    pub fn words_per_product(field: Field, dims: [usize; 3], len: usize, context: &Context) -> f64 {
        estimate_product_ns(field, dims, [len, len], context)
            / context.tuning().costs.of_words(&field).row
    }

    /// The lengths of the entries of one row.
    pub fn lens(&self, row: usize) -> &[usize] {
        &self.lens[row * self.cols..][..self.cols]
    }

    /// The leading coefficient of a nonzero entry.
    pub fn leading(&self, row: usize, col: usize) -> u64 {
        self.rows[row].get((self.lens(row)[col] - 1) * self.cols + col)
    }

    /// Subtracts c·x^`shift` times row `source` from another row, and returns the words touched.
    pub fn subtract(
        &mut self,
        target: usize,
        c: u64,
        shift: usize,
        source: usize,
    ) -> Result<usize> {
        self.exec.context.check_cancelled()?;
        let n = self.cols;
        let [to, from] = self.rows.get_disjoint_mut([target, source]).expect("two different rows");
        let touched = from.len();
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
            let mut longest = 0;
            for j in 0..n {
                let added = self.lens[source * n + j];
                let len = &mut self.lens[target * n + j];
                *len = if added == 0 { *len } else { (added + shift).max(*len) };
                while *len > 0 && to[(*len - 1) * n + j] == 0 {
                    *len -= 1;
                }
                longest = longest.max(*len);
            }
            to.truncate(longest * n);
        });
        Ok(touched)
    }

    /// These rows, as a matrix.
    pub fn to_matrix(&self, rows: &[usize]) -> Result<PolyMatrix> {
        let n = self.cols;
        with_word!(self.field, |W| {
            let mut entries = Entries::with_lengths(
                self.exec,
                rows.len(),
                n,
                rows.iter().flat_map(|&i| self.lens(i)).copied(),
            )?;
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
