//! Matrices over the field.

mod blocks;
mod lsp;

use std::fmt;

pub use blocks::{picked_cols, picked_rows, remove_rows, stacked};
pub use lsp::{Lsp, combinations};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::error::{Error, Result, check_index, check_length, check_shapes, check_square};
use crate::field::Field;
use crate::runtime::context::Context;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::runtime::stages::expect;
use crate::seam::factors::{Triangle, Triangular};
use crate::seam::product::Product;
use crate::seam::{Arithmetic, Update};
use crate::selection::{with_arithmetic, with_element};
use crate::side::Side;
use crate::storage::view::{MatMut, MatRef};
use crate::storage::{Element, Run, Span, Words};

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
    /// The elements from one row to the next. Each row starts on a word, and is padded with zeros.
    stride: usize,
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
        with_element!(field, |E| {
            let words = E::wrap(exec.zeroed(rows.saturating_mul(E::words_for(cols)))?);
            Ok(Matrix { field, rows, cols, stride: E::padded(cols), words })
        })
    }

    /// The n×n identity matrix.
    pub fn identity(field: Field, n: usize) -> Result<Matrix> {
        let mut identity = Matrix::zero(field, n, n)?;
        (0..n).for_each(|i| identity.put(i, i, 1));
        Ok(identity)
    }

    /// The matrix of the values `entry(i, j)`, reduced into the field and taken row by row.
    pub fn from_fn(
        field: Field,
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> u64,
    ) -> Result<Matrix> {
        let mut matrix = Matrix::zero(field, rows, cols)?;
        with_element!(field, |E| {
            let rows = matrix.words_mut::<E>().chunks_exact_mut(E::words_for(cols).max(1));
            for (i, row) in rows.enumerate() {
                E::fill(row, (0..cols).map(|j| field.reduce(entry(i, j))));
            }
        });
        Ok(matrix)
    }

    /// The matrix with these rows, reduced into the field. Fails if their lengths differ.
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

    /// Sets the entry in row `i` and column `j` to `value`, reduced into the field.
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
        with_element!(self.field, |E| E::of(&self.words).iter().all(|&word| word == 0))
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Matrix {
        with_element!(self.field, |E| {
            let (rows, cols, mut words) = (self.cols, self.rows, Buffer::default());
            words.resize(rows * E::words_for(cols));
            let mut transpose = Matrix {
                field: self.field,
                rows,
                cols,
                stride: E::padded(cols),
                words: E::wrap(words),
            };
            E::transpose_matrix(
                Context::shared().backend,
                transpose.view_mut::<E>(),
                self.view::<E>(),
            );
            transpose
        })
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
        with_arithmetic!(self.field, |A, E| {
            let all = Run::first(E::of(&other.words), self.rows * self.stride);
            A::merge(
                Context::shared().exec(),
                &self.field,
                update,
                result.words_mut::<E>(),
                0,
                all,
            );
        });
        Ok(result)
    }

    /// The product, by register-tiled kernels under Strassen–Winograd; modulo 2, by the four Russians.
    pub fn mul(&self, other: &Matrix) -> Result<Matrix> {
        self.mul_with(other, Context::shared())
    }

    /// [`Matrix::mul`] in a context.
    pub fn mul_with(&self, other: &Matrix, context: &Context) -> Result<Matrix> {
        self.field.check_same(other.field)?;
        check_shapes(self.cols == other.rows, "multiply", self.shape(), other.shape())?;
        let (field, exec) = (self.field, context.exec());
        let mut product = Matrix::zero_in(field, self.rows, other.cols, exec)?;
        expect(|| product_ns(field, [self.rows, self.cols, other.cols], context));
        with_arithmetic!(field, |A, E| {
            let (c, a, b) = (product.view_mut::<E>(), self.view::<E>(), other.view::<E>());
            A::multiply_constants(exec, field, Update::Set, c, a, b)
        })?;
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
        with_arithmetic!(self.field, |A, E| {
            let system =
                Triangular { entries: self.view::<E>(), triangle, inverses: Some(&inverses) };
            A::solve_triangular(context.exec(), self.field, system, side, x.view_mut::<E>())
        })?;
        Ok(x)
    }

    /// A clone within the context's memory limit.
    fn copy(&self, context: &Context) -> Result<Matrix> {
        let mut copy = Matrix::zero_in(self.field, self.rows, self.cols, context.exec())?;
        with_element!(self.field, |E| copy.words_mut::<E>().copy_from_slice(E::of(&self.words)));
        Ok(copy)
    }

    #[inline]
    pub(crate) fn at(&self, i: usize, j: usize) -> u64 {
        self.words.get(i * self.stride + j)
    }

    #[inline]
    fn put(&mut self, i: usize, j: usize, residue: u64) {
        let index = i * self.stride + j;
        with_element!(self.field, |E| E::write(self.words_mut::<E>(), index, residue));
    }

    pub(crate) fn row<E: Element>(&self, i: usize) -> Run<'_, E> {
        Run { words: E::of(&self.words), span: Span { start: i * self.stride, len: self.cols } }
    }

    pub(crate) fn words_mut<E: Element>(&mut self) -> &mut [E::Word] {
        E::of_mut(&mut self.words)
    }

    pub(crate) fn view<E: Element>(&self) -> MatRef<'_, E::Word> {
        MatRef::new(E::of(&self.words), self.rows, E::words_for(self.cols))
    }

    pub(crate) fn view_mut<E: Element>(&mut self) -> MatMut<'_, E::Word> {
        MatMut::new(E::of_mut(&mut self.words), self.rows, E::words_for(self.cols))
    }
}

/// Takes A·B from C.
///
/// # Panics
///
/// Unless the fields and the shapes fit.
pub fn subtract_product(c: &mut Matrix, a: &Matrix, b: &Matrix, context: &Context) -> Result<()> {
    assert!(
        (a.field, b.field) == (c.field, c.field)
            && (a.rows, a.cols, b.cols) == (c.rows, b.rows, c.cols)
    );
    with_arithmetic!(a.field, |A, E| {
        A::multiply_constants(
            context.exec(),
            a.field,
            Update::Sub,
            c.view_mut::<E>(),
            a.view::<E>(),
            b.view::<E>(),
        )
    })
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{} over {:?}: {:?}", self.rows, self.cols, self.field, self.to_rows())
    }
}

/// The estimated time of a product of these dimensions, on all threads.
fn product_ns(field: Field, dims: [usize; 3], context: &Context) -> f64 {
    let product = Product { exec: context.exec(), field };
    with_arithmetic!(field, |A| product.estimate_ns::<A>(dims, [1, 1])) / context.threads() as f64
}
