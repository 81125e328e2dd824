//! Matrices over the field.

pub(crate) mod dependencies;
pub(crate) mod determinants;
mod elimination;
pub(crate) mod gemm;
mod lsp;
pub(crate) mod pointwise;
mod trsm;
pub(crate) mod view;

use std::fmt;

use gemm::Gemm;
pub use lsp::Lsp;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
pub use trsm::Triangle;
use trsm::Triangular;
use view::{MatMut, MatRef};

use crate::error::{check_index, check_length, check_shapes, check_square};
use crate::field::slices::Update;
use crate::field::word::{Word, Words, with_word};
use crate::runtime::exec::Exec;
use crate::{Context, Error, Field, Result, Side};

/// A dense matrix over a [`Field`]. It may have no rows or no columns.
///
/// ```
/// use zp_kernels::{Field, Matrix};
///
/// let a = Matrix::from_rows(Field::new(7)?, &[[1, 2], [3, 4]])?;
/// assert_eq!(a.determinant()?, 5);
/// assert_eq!(a.mul(&a.inverse()?)?, Matrix::identity(a.field(), 2)?);
/// # Ok::<(), zp_kernels::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix {
    field: Field,
    rows: usize,
    cols: usize,
    words: Words,
}

impl Matrix {
    /// The zero matrix.
    pub fn zero(field: Field, rows: usize, cols: usize) -> Result<Matrix> {
        Matrix::zero_in(field, rows, cols, Context::shared().exec())
    }

    pub(crate) fn zero_in(
        field: Field,
        rows: usize,
        cols: usize,
        exec: Exec<'_>,
    ) -> Result<Matrix> {
        let words = with_word!(field, |W| W::wrap(exec.zeroed(rows.saturating_mul(cols))?));
        Ok(Matrix { field, rows, cols, words })
    }

    /// The n×n identity matrix.
    pub fn identity(field: Field, n: usize) -> Result<Matrix> {
        let mut identity = Matrix::zero(field, n, n)?;
        (0..n).for_each(|i| identity.put(i, i, 1));
        Ok(identity)
    }

    /// The matrix of the values `entry(i, j)` modulo p, taken row by row.
    pub fn from_fn(
        field: Field,
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> u64,
    ) -> Result<Matrix> {
        let mut matrix = Matrix::zero(field, rows, cols)?;
        with_word!(field, |W| {
            for (i, row) in matrix.words_mut::<W>().chunks_exact_mut(cols.max(1)).enumerate() {
                row.iter_mut()
                    .enumerate()
                    .for_each(|(j, word)| *word = W::new(field.reduce(entry(i, j))));
            }
        });
        Ok(matrix)
    }

    /// The matrix with these rows, modulo p. Fails if their lengths differ.
    pub fn from_rows(field: Field, rows: &[impl AsRef<[u64]>]) -> Result<Matrix> {
        let cols = rows.first().map_or(0, |row| row.as_ref().len());
        rows.iter().try_for_each(|row| check_length("a row", cols, row.as_ref().len()))?;
        Matrix::from_fn(field, rows.len(), cols, |i, j| rows[i].as_ref()[j])
    }

    /// A uniformly random matrix, the same for the same `seed`.
    pub fn random(field: Field, rows: usize, cols: usize, seed: u64) -> Result<Matrix> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Matrix::from_fn(field, rows, cols, |_, _| field.random(&mut rng))
    }

    /// The field of the entries.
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

    /// The entry in row `i` and column `j`.
    pub fn get(&self, i: usize, j: usize) -> Result<u64> {
        check_index(i, self.rows).and(check_index(j, self.cols)).map(|()| self.at(i, j))
    }

    /// Sets the entry in row `i` and column `j` to `value` modulo p.
    pub fn set(&mut self, i: usize, j: usize, value: u64) -> Result<()> {
        check_index(i, self.rows)
            .and(check_index(j, self.cols))
            .map(|()| self.put(i, j, self.field.reduce(value)))
    }

    /// The entries, row by row.
    pub fn to_rows(&self) -> Vec<Vec<u64>> {
        (0..self.rows).map(|i| (0..self.cols).map(|j| self.at(i, j)).collect()).collect()
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        (0..self.words.len()).all(|index| self.words.get(index) == 0)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Matrix {
        let mut transpose = Matrix { rows: self.cols, cols: self.rows, ..self.clone() };
        positions(self.rows, self.cols).for_each(|(i, j)| transpose.put(j, i, self.at(i, j)));
        transpose
    }

    /// The sum.
    pub fn add(&self, other: &Matrix) -> Result<Matrix> {
        self.merged(Update::Add, "add", other)
    }

    /// The difference.
    pub fn sub(&self, other: &Matrix) -> Result<Matrix> {
        self.merged(Update::Sub, "subtract", other)
    }

    fn merged(&self, update: Update, verb: &'static str, other: &Matrix) -> Result<Matrix> {
        self.field.check_same(other.field)?;
        check_shapes(self.shape() == other.shape(), verb, self.shape(), other.shape())?;
        let mut result = self.copy(Context::shared())?;
        let slices = Context::shared().exec().slices(self.field);
        with_word!(self.field, |W| slices.merge(update, result.words_mut(), W::of(&other.words)));
        Ok(result)
    }

    /// The product, by register-tiled kernels under Strassen–Winograd.
    pub fn mul(&self, other: &Matrix) -> Result<Matrix> {
        self.mul_with(other, Context::shared())
    }

    /// [`Matrix::mul`] in a context.
    pub fn mul_with(&self, other: &Matrix, context: &Context) -> Result<Matrix> {
        self.field.check_same(other.field)?;
        check_shapes(self.cols == other.rows, "multiply", self.shape(), other.shape())?;
        let (gemm, exec) = (Gemm::new(self.field), context.exec());
        let mut product = Matrix::zero_in(self.field, self.rows, other.cols, exec)?;
        with_word!(self.field, |W| gemm.multiply::<W>(
            exec,
            Update::Set,
            product.view_mut(),
            self.view(),
            other.view()
        ))?;
        Ok(product)
    }

    /// The X with X·T = B (`Side::Rows`) or T·X = B (`Side::Columns`), where T is the given
    /// triangle of this square matrix. Fails if the diagonal has a zero.
    pub fn solve_triangular(&self, triangle: Triangle, side: Side, b: &Matrix) -> Result<Matrix> {
        self.solve_triangular_with(triangle, side, b, Context::shared())
    }

    /// [`Matrix::solve_triangular`] in a context.
    pub fn solve_triangular_with(
        &self,
        triangle: Triangle,
        side: Side,
        b: &Matrix,
        context: &Context,
    ) -> Result<Matrix> {
        self.field.check_same(b.field)?;
        check_square(self.shape())?;
        let unknowns = if side == Side::Rows { b.cols } else { b.rows };
        check_shapes(unknowns == self.rows, "solve a system with", self.shape(), b.shape())?;
        let diagonal: Vec<u64> = (0..self.rows).map(|i| self.at(i, i)).collect();
        let inverses = self.field.inverses(&diagonal).map_err(|_| Error::Singular)?;
        let mut x = b.copy(context)?;
        with_word!(self.field, |W| {
            let system =
                Triangular { entries: self.view::<W>(), triangle, inverses: Some(&inverses) };
            system.solve(&Gemm::new(self.field), context.exec(), side, x.view_mut())
        })?;
        Ok(x)
    }

    /// A clone within the context's memory limit.
    fn copy(&self, context: &Context) -> Result<Matrix> {
        let mut copy = Matrix::zero_in(self.field, self.rows, self.cols, context.exec())?;
        with_word!(self.field, |W| copy.words_mut().copy_from_slice(W::of(&self.words)));
        Ok(copy)
    }

    #[inline]
    pub(crate) fn at(&self, i: usize, j: usize) -> u64 {
        self.words.get(i * self.cols + j)
    }

    #[inline]
    fn put(&mut self, i: usize, j: usize, residue: u64) {
        self.words.set(i * self.cols + j, residue);
    }

    /// The entries, row by row.
    pub(crate) fn words<W: Word>(&self) -> &[W] {
        W::of(&self.words)
    }

    fn words_mut<W: Word>(&mut self) -> &mut [W] {
        W::of_mut(&mut self.words)
    }

    fn view<W: Word>(&self) -> MatRef<'_, W> {
        MatRef::new(W::of(&self.words), self.rows, self.cols)
    }

    fn view_mut<W: Word>(&mut self) -> MatMut<'_, W> {
        MatMut::new(W::of_mut(&mut self.words), self.rows, self.cols)
    }
}

/// The positions of a matrix, row by row. Rows without columns take no time.
pub(crate) fn positions(rows: usize, cols: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..if cols == 0 { 0 } else { rows }).flat_map(move |i| (0..cols).map(move |j| (i, j)))
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{} over {:?}: {:?}", self.rows, self.cols, self.field, self.to_rows())
    }
}
