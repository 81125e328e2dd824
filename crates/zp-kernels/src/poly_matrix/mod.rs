//! Matrices of polynomials.

mod arithmetic;
mod blocks;
mod builder;
mod degrees;
pub(crate) mod narrow;
mod point_determinants;
mod prepared;
mod row_operations;
mod series_rows;
mod term_division;

use std::fmt;

pub use arithmetic::estimate_product_ns;
pub use blocks::{add_block, raise_columns};
pub use builder::Builder;
pub use degrees::{Pivot, outer_zeros, row_lengths};
pub use point_determinants::{determinants_at, determinants_at_bytes};
pub use prepared::Prepared;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
pub use row_operations::RowOperations;
pub use series_rows::{SeriesRows, rank_near_zero};
pub use term_division::{divide_by_terms, divide_by_terms_ns};

use crate::error::{Error, Result, check_index, check_length, check_shapes};
use crate::field::Field;
use crate::field::text::write_terms_in;
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::runtime::context::{Context, Control};
use crate::runtime::memory::Buffer;
use crate::selection::with_element;
use crate::simd::dispatch;
use crate::storage::view::positions;
use crate::storage::{Element, Entries, Operand, Run, Span, Words, room_for_spans};

/// A matrix of polynomials over a [`Field`]. It may have no rows or no columns.
///
/// Its memory is proportional to the sum of its entries' lengths.
///
/// ```
/// use zp_kernels::{Field, PolyMatrix};
///
/// let field = Field::new(97)?;
/// let a = PolyMatrix::from_entries(field, 2, 2, [&[1, 0, 1][..], &[3], &[], &[0, 1]])?;
/// assert_eq!(a.to_string(), "[[x^2 + 1, 3], [0, x]]");
/// assert_eq!(a.mul(&a)?.get(0, 1)?.to_string(), "3*x^2 + 3*x + 3");
/// # Ok::<(), zp_kernels::Error>(())
/// ```
#[derive(Clone)]
pub struct PolyMatrix {
    field: Field,
    rows: usize,
    cols: usize,
    words: Words,
    /// Row by row. None ends in a zero.
    spans: Buffer<Span>,
    /// The sum of the spans' lengths.
    used: usize,
    /// The largest of them, unless an entry of that length has been replaced.
    longest: Option<usize>,
}

/// Fails if there are too many rows or columns. Even a matrix with no entries needs memory for each.
pub fn check_dimensions(rows: usize, cols: usize) -> Result<()> {
    let (limit, what) = (PolyMatrix::MAX_DIMENSION, if rows >= cols { "rows" } else { "columns" });
    let found = rows.max(cols);
    if found <= limit { Ok(()) } else { Err(Error::TooLarge { what, found, limit }) }
}

impl PolyMatrix {
    /// The most rows, and the most columns, of a matrix that is read or constructed.
    pub const MAX_DIMENSION: usize = 1 << 21;

    /// The zero matrix.
    pub fn zero(field: Field, rows: usize, cols: usize) -> Result<PolyMatrix> {
        check_dimensions(rows, cols)?;
        let exec = Context::shared().exec();
        let mut spans = room_for_spans(exec, rows.saturating_mul(cols))?;
        spans.resize(rows * cols);
        let words = with_element!(field, |E| E::wrap(Buffer::default()));
        Ok(PolyMatrix { field, rows, cols, words, spans, used: 0, longest: Some(0) })
    }

    /// The n×n identity matrix.
    pub fn identity(field: Field, n: usize) -> Result<PolyMatrix> {
        let mut identity = PolyMatrix::zero(field, n, n)?;
        (0..n).try_for_each(|i| identity.put_residues(i * n + i, [1].into_iter()))?;
        Ok(identity)
    }

    /// The matrix with these entries, row by row. Each is a list of coefficients from the constant
    /// term up, reduced into the field. Fails unless there are `rows`·`cols` of them.
    pub fn from_entries(
        field: Field,
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item: AsRef<[u64]>>,
    ) -> Result<PolyMatrix> {
        let (mut matrix, mut count) = (PolyMatrix::zero(field, rows, cols)?, 0);
        for entry in entries {
            if count < matrix.spans.len() {
                matrix.put_residues(count, entry.as_ref().iter().map(|&c| field.reduce(c)))?;
            }
            count += 1;
        }
        check_length("the list of entries", matrix.spans.len(), count).map(|()| matrix)
    }

    /// The matrix of the polynomials `entry(i, j)`, taken row by row.
    pub fn from_fn(
        field: Field,
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> Poly,
    ) -> Result<PolyMatrix> {
        let mut matrix = PolyMatrix::zero(field, rows, cols)?;
        positions(rows, cols).try_for_each(|(i, j)| matrix.set(i, j, &entry(i, j)))?;
        Ok(matrix)
    }

    /// The matrix Σ `coefficients[k]`·xᵏ.
    pub fn from_coefficients(
        field: Field,
        rows: usize,
        cols: usize,
        coefficients: &[Matrix],
    ) -> Result<PolyMatrix> {
        for coefficient in coefficients {
            field.check_same(coefficient.field())?;
            check_shapes(
                coefficient.shape() == (rows, cols),
                "add",
                (rows, cols),
                coefficient.shape(),
            )?;
        }
        check_dimensions(rows, cols)?;
        let len = coefficients.len();
        with_element!(field, |E| {
            let mut entries = Entries::<E>::uniform(Context::shared().exec(), rows, cols, len)?;
            let words = &mut entries.words[..];
            for (degree, coefficient) in coefficients.iter().enumerate() {
                for (i, spans) in entries.spans.chunks_exact(cols.max(1)).enumerate() {
                    for (span, value) in spans.iter().zip(coefficient.row::<E>(i).values()) {
                        E::write(words, span.start + degree, value);
                    }
                }
            }
            Ok(PolyMatrix::new(field, entries))
        })
    }

    /// A matrix whose entries have `len` uniformly random coefficients, the same for the same `seed`.
    pub fn random(
        field: Field,
        rows: usize,
        cols: usize,
        len: usize,
        seed: u64,
    ) -> Result<PolyMatrix> {
        check_dimensions(rows, cols)?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        with_element!(field, |E| {
            let mut entries = Entries::<E>::uniform(Context::shared().exec(), rows, cols, len)?;
            for entry in entries.words.chunks_exact_mut(E::words_for(len).max(1)) {
                E::fill(entry, (0..len).map(|_| field.random(&mut rng)));
            }
            Ok(PolyMatrix::new(field, entries))
        })
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.used == 0
    }

    /// A copy of the entry in row `i` and column `j`.
    pub fn get(&self, i: usize, j: usize) -> Result<Poly> {
        Ok(self.poly(self.spans[self.index(i, j)?]))
    }

    fn poly(&self, span: Span) -> Poly {
        with_element!(self.field, |E| Poly::from_run(self.field, self.operand::<E>().run(span)))
    }

    /// Replaces the entry in row `i` and column `j`.
    pub fn set(&mut self, i: usize, j: usize, entry: &Poly) -> Result<()> {
        self.field.check_same(entry.field())?;
        let index = self.index(i, j)?;
        with_element!(self.field, |E| self.put::<E>(index, entry.len(), |words| E::place(
            words,
            0,
            entry.run()
        )))
    }

    /// The coefficients of every entry, row by row, each from the constant term up.
    pub fn entries(
        &self,
    ) -> impl ExactSizeIterator<
        Item = impl DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone,
    > + Clone {
        self.spans.iter().map(|span| span.range().map(|index| self.words.get(index)))
    }

    /// The constant matrix that multiplies x^`degree`.
    pub fn coefficient(&self, degree: usize) -> Result<Matrix> {
        self.constants(|_, _, _| degree)
    }

    /// For each entry, the coefficient of the `degree` that its row, its column and its length give.
    fn constants(&self, degree: impl Fn(usize, usize, usize) -> usize) -> Result<Matrix> {
        let mut constants = Matrix::zero(self.field, self.rows, self.cols)?;
        with_element!(self.field, |E| {
            let (a, mut rows) = (self.operand::<E>(), constants.view_mut::<E>());
            dispatch!(Context::shared().backend, |_s| for (i, spans) in
                self.spans.chunks_exact(self.cols.max(1)).enumerate()
            {
                let value = |(j, &span): (usize, &Span)| {
                    E::coefficient(a.run(span), degree(i, j, span.len))
                };
                E::fill(rows.row(i), spans.iter().enumerate().map(value));
            });
        });
        Ok(constants)
    }

    /// The length of the longest entry.
    fn longest(&self) -> usize {
        self.longest.unwrap_or_else(|| self.spans.iter().map(|span| span.len).fold(0, usize::max))
    }

    fn index(&self, i: usize, j: usize) -> Result<usize> {
        check_index(i, self.rows).and(check_index(j, self.cols)).map(|()| i * self.cols + j)
    }

    #[inline]
    fn span(&self, i: usize, j: usize) -> Span {
        self.spans[i * self.cols + j]
    }

    fn put_residues(
        &mut self,
        index: usize,
        residues: impl ExactSizeIterator<Item = u64>,
    ) -> Result<()> {
        with_element!(self.field, |E| self
            .put::<E>(index, residues.len(), |words| E::fill(words, residues)))
    }

    /// Stores an entry of up to `len` coefficients, which `write` puts over zeros, after all others. Its
    /// old words lie idle until the next compaction.
    fn put<E: Element>(
        &mut self,
        index: usize,
        len: usize,
        write: impl FnOnce(&mut [E::Word]),
    ) -> Result<()> {
        let words = E::of_mut(&mut self.words);
        let (first, more) = (words.len(), E::words_for(len));
        if first + more > words.capacity() {
            Context::shared().check_growth(size_of_val(&words[..]), E::bytes_for(len))?;
        }
        words.reserve(more)?;
        words.resize(first + more);
        write(&mut words[first..]);
        let len = E::trimmed_len(Run::first(&words[first..], len));
        words.truncate(first + E::words_for(len));
        self.used = self.used - self.spans[index].len + len;
        let is_kept = |&longest: &usize| len >= longest || self.spans[index].len < longest;
        self.longest = self.longest.filter(is_kept).map(|longest| longest.max(len));
        self.spans[index] = Span { start: first * E::PER_WORD, len };
        self.compact_if_wasteful::<E>();
        Ok(())
    }

    pub(crate) fn new<E: Element>(field: Field, entries: Entries<E>) -> PolyMatrix {
        let Entries { rows, cols, words, mut spans } = entries;
        let (used, longest) = measure::<E>(&words, &mut spans, true);
        let mut matrix =
            PolyMatrix { field, rows, cols, words: E::wrap(words), spans, used, longest };
        matrix.compact_if_wasteful::<E>();
        matrix
    }

    fn compact_if_wasteful<E: Element>(&mut self) {
        if is_wasteful::<E>(E::of(&self.words), self.used, self.spans.len()) {
            self.words = E::wrap(E::compact(E::of(&self.words), &mut self.spans));
        }
    }

    pub(crate) fn spans(&self) -> &[Span] {
        &self.spans
    }

    pub(crate) fn operand<E: Element>(&self) -> Operand<'_, E> {
        Operand {
            rows: self.rows,
            cols: self.cols,
            words: E::of(&self.words),
            spans: self.spans[..].into(),
        }
    }
}

/// Whether over half of the `words` lie idle, when `count` entries have `used` coefficients.
fn is_wasteful<E: Element>(words: &[E::Word], used: usize, count: usize) -> bool {
    words.len() > 2 * (E::words_for(used) + count)
}

/// The sum and the largest of the lengths. Spans that `may_end_in_zeros` lose those first.
fn measure<E: Element>(
    words: &[E::Word],
    spans: &mut [Span],
    may_end_in_zeros: bool,
) -> (usize, Option<usize>) {
    dispatch!(Context::shared().backend, |_s| {
        let (mut used, mut longest) = (0, 0);
        for span in spans {
            if may_end_in_zeros {
                span.len = E::trimmed_len(Run { words, span: *span });
            }
            (used, longest) = (used + span.len, span.len.max(longest));
        }
        (used, Some(longest))
    })
}

/// Copies of the entries, row by row. Unlike lists of coefficients, they stay packed.
pub fn polys(a: &PolyMatrix) -> impl ExactSizeIterator<Item = Poly> {
    a.spans.iter().map(|&span| a.poly(span))
}

impl TryFrom<&Matrix> for PolyMatrix {
    type Error = Error;

    fn try_from(constant: &Matrix) -> Result<PolyMatrix> {
        PolyMatrix::from_coefficients(
            constant.field(),
            constant.rows(),
            constant.cols(),
            std::slice::from_ref(constant),
        )
    }
}

impl PartialEq for PolyMatrix {
    fn eq(&self, other: &PolyMatrix) -> bool {
        (self.field, self.shape()) == (other.field, other.shape())
            && with_element!(self.field, |E| {
                let (a, b) = (self.operand::<E>(), other.operand());
                self.spans
                    .iter()
                    .zip(&other.spans[..])
                    .all(|(&left, &right)| E::are_equal(a.run(left), b.run(right)))
            })
    }
}

impl Eq for PolyMatrix {}

/// Nested lists such as `[[x^2 + 1, 3], [0, x]]`; `{:#}` puts each row on a line of its own.
impl fmt::Display for PolyMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut entries, between_rows) =
            (self.entries(), if f.alternate() { ",\n [" } else { ", [" });
        f.write_str("[")?;
        for i in 0..self.rows {
            f.write_str(if i == 0 { "[" } else { between_rows })?;
            for (j, entry) in entries.by_ref().take(self.cols).enumerate() {
                f.write_str(if j == 0 { "" } else { ", " })?;
                write_terms_in(f, self.field, entry)?;
            }
            f.write_str("]")?;
        }
        f.write_str("]")
    }
}

impl fmt::Debug for PolyMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{} over {:?}: {self}", self.rows, self.cols, self.field)
    }
}
