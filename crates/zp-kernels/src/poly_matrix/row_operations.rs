//! The work space of iterative reduction: each elementary row operation is one vector operation.

use super::PolyMatrix;
use super::arithmetic::estimate_product_ns;
use crate::error::Result;
use crate::field::Field;
use crate::runtime::context::{Context, Control};
use crate::runtime::exec::Exec;
use crate::seam::Arithmetic;
use crate::seam::product::Product;
use crate::selection::{with_arithmetic, with_element};
use crate::storage::{Element, Entries, Run, Words};

/// A check may read a clock, which takes as long as a short row operation.
const WORDS_PER_CHECK: usize = 1 << 14;

struct Row {
    /// Zero after the first `len` elements.
    words: Words,
    /// The last of those is not zero.
    len: usize,
}

/// A matrix whose rows hold their coefficients by rising degree, each degree across all columns.
pub struct RowOperations<'a> {
    exec: Exec<'a>,
    field: Field,
    cols: usize,
    rows: Vec<Row>,
    /// The words that may be touched before the next check for cancellation.
    until_check: usize,
}

impl<'a> RowOperations<'a> {
    /// A copy of `a`.
    pub fn new(a: &PolyMatrix, context: &'a Context) -> Result<RowOperations<'a>> {
        let (exec, cols) = (context.exec(), a.cols);
        let row = |i| {
            with_element!(a.field, |E| {
                let a = a.operand::<E>();
                let end = |j: usize| match a.span(i, j).len {
                    0 => 0,
                    len => (len - 1).saturating_mul(cols).saturating_add(j + 1),
                };
                let len = (0..cols).map(end).max().unwrap_or(0);
                let mut words = exec.zeroed(E::words_for(len))?;
                E::interleave(
                    exec.backend(),
                    &mut words,
                    [usize::MAX, cols],
                    a.words,
                    &a.spans[i * cols..][..cols],
                );
                Ok(Row { words: E::wrap(words), len })
            })
        };
        let rows = (0..a.rows).map(row).collect::<Result<_>>()?;
        Ok(RowOperations { exec, field: a.field, cols, rows, until_check: 0 })
    }

    /// About how many words row operations touch in the time of one product of this size.
    pub fn words_per_product(field: Field, dims: [usize; 3], len: usize, context: &Context) -> f64 {
        let word_ns =
            with_arithmetic!(field, |A| A::row_ns(Product { exec: context.exec(), field }));
        estimate_product_ns(field, dims, [len, len], context) / word_ns
    }

    /// The length of the longest entry of a row.
    #[inline]
    pub fn longest(&self, row: usize) -> usize {
        self.rows[row].len.div_ceil(self.cols.max(1))
    }

    /// The coefficient of x^`degree` in an entry.
    #[inline]
    pub fn coefficient(&self, row: usize, col: usize, degree: usize) -> u64 {
        let (Row { words, len }, index) =
            (&self.rows[row], degree.saturating_mul(self.cols).saturating_add(col));
        if index < *len { words.get(index) } else { 0 }
    }

    /// The column and the degree of the last term of a row: the rightmost of the highest degree.
    #[inline]
    pub fn last_term(&self, row: usize) -> Option<(usize, usize)> {
        let index = self.rows[row].len.checked_sub(1)?;
        Some((index % self.cols, index / self.cols))
    }

    /// Subtracts c·x^`shift` times row `source` from another row, and returns the words touched.
    #[inline]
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
        let touched = from.len;
        with_arithmetic!(self.field, |A, E| {
            let (words, len) = (E::of_mut(&mut to.words), to.len.max(shift * n + touched));
            if E::words_for(len) > words.len() {
                self.exec.context.check_memory(E::bytes_for(len))?;
                words.reserve(E::words_for(len) - words.len())?;
                words.resize(E::words_for(len));
            }
            let from = Run::first(E::of(&from.words), touched);
            A::add_scaled(self.exec, &self.field, words, shift * n, self.field.neg(c), from);
            to.len = E::trimmed_len(Run::first(words, len));
            self.until_check = self.until_check.saturating_sub(E::words_for(touched));
            Ok(E::words_for(touched))
        })
    }

    /// These rows, as a matrix.
    pub fn to_matrix(&self, rows: &[usize]) -> Result<PolyMatrix> {
        let n = self.cols;
        with_element!(self.field, |E| {
            let mut lens = self.exec.zeroed::<usize>(rows.len() * n)?;
            lens.chunks_mut(n.max(1)).zip(rows).for_each(|(lens, &i)| lens.fill(self.longest(i)));
            let mut entries =
                Entries::<E>::with_lengths(self.exec, rows.len(), n, lens.iter().copied())?;
            for (&i, spans) in rows.iter().zip(entries.spans.chunks(n.max(1))) {
                let row = Run::first(E::of(&self.rows[i].words), self.rows[i].len);
                E::separate(self.exec.backend(), row, n, &mut entries.words, spans);
            }
            Ok(PolyMatrix::new(self.field, entries))
        })
    }
}
