//! The LSP factorisation, and the linear algebra that follows from it.

use super::{Matrix, product_ns};
use crate::error::{Error, Result, check_shapes, check_square};
use crate::runtime::context::Context;
use crate::runtime::stages::expect;
use crate::seam::factors::Elimination;
use crate::seam::{Arithmetic, Update};
use crate::selection::with_arithmetic;
use crate::side::Side;
use crate::storage::Element;

/// A factorisation A = L·S·P of an m×n matrix of rank r.
///
/// L is m×m and unit lower triangular. S is m×n; its r nonzero rows form an upper triangular
/// matrix with a nonzero diagonal. P is a permutation matrix. Where row i of S is zero, column i
/// of L is the i-th unit vector (Giorgi, Jeannerod and Villard 2003, Property A.1).
///
/// ```
/// use zp_kernels::{Field, Matrix};
///
/// let a = Matrix::from_rows(Field::new(7)?, &[[0, 1, 2], [0, 2, 4], [3, 0, 1]])?;
/// let lsp = a.lsp()?;
/// assert_eq!(lsp.row_rank_profile(), [0, 2]);
/// assert_eq!(lsp.l()?.mul(&lsp.s()?)?.mul(&lsp.p()?)?, a);
/// # Ok::<(), zp_kernels::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lsp {
    factored: Matrix,
    elimination: Elimination,
}

impl Matrix {
    /// The LSP factorisation, in O(m·n·r^(ω−2)) operations (Ibarra, Moran and Hui 1982).
    pub fn lsp(&self) -> Result<Lsp> {
        self.lsp_with(Context::shared())
    }

    /// [`Matrix::lsp`] in a context.
    pub fn lsp_with(&self, context: &Context) -> Result<Lsp> {
        let (field, mut factored) = (self.field, self.copy(context)?);
        let (rows, cols) = self.shape();
        expect(|| 0.5 * product_ns(field, [rows, rows.min(cols), cols], context));
        let elimination = with_arithmetic!(field, |A, E| {
            A::eliminate(context.exec(), field, factored.words_mut::<E>(), self.shape())
        })?;
        Ok(Lsp { factored, elimination })
    }

    /// The rank. To ask several questions of one matrix, keep its [`Matrix::lsp`].
    pub fn rank(&self) -> Result<usize> {
        Ok(self.lsp()?.rank())
    }

    /// The determinant of a square matrix.
    pub fn determinant(&self) -> Result<u64> {
        self.lsp()?.determinant()
    }

    /// The inverse of a square matrix. Fails if it is singular.
    pub fn inverse(&self) -> Result<Matrix> {
        self.lsp()?.inverse_with(Context::shared())
    }

    /// A solution X of A·X = B, for A of any shape and rank. Fails if there is none.
    pub fn solve(&self, b: &Matrix) -> Result<Matrix> {
        self.lsp()?.solve_with(b, Context::shared())
    }

    /// A basis N of the nullspace: its rows, with N·A = 0, or its columns, with A·N = 0.
    pub fn nullspace(&self, side: Side) -> Result<Matrix> {
        self.lsp()?.nullspace_with(side, Context::shared())
    }
}

impl Lsp {
    /// The rank r.
    pub fn rank(&self) -> usize {
        self.elimination.rank()
    }

    /// The rows that are independent of the rows above them; they are the nonzero rows of S.
    pub fn row_rank_profile(&self) -> &[usize] {
        &self.elimination.rows[..self.rank()]
    }

    /// P as a list: column j of L·S is column `permutation()[j]` of A. For j < r it is
    /// the leftmost nonzero column of the j-th nonzero row of S·P; those are the column rank profile.
    pub fn permutation(&self) -> &[usize] {
        &self.elimination.cols
    }

    /// The factor L.
    pub fn l(&self) -> Result<Matrix> {
        let rows = &self.elimination.rows;
        let mut l = Matrix::identity(self.factored.field, rows.len())?;
        for (i, &row) in rows.iter().enumerate() {
            for j in 0..i.min(self.rank()) {
                l.put(row, rows[j], self.factored.at(i, j));
            }
        }
        Ok(l)
    }

    /// The factor S.
    pub fn s(&self) -> Result<Matrix> {
        let (m, n) = self.factored.shape();
        let mut s = Matrix::zero(self.factored.field, m, n)?;
        for (i, &row) in self.row_rank_profile().iter().enumerate() {
            (i..n).for_each(|j| s.put(row, j, self.factored.at(i, j)));
        }
        Ok(s)
    }

    /// The factor P.
    pub fn p(&self) -> Result<Matrix> {
        let (cols, n) = (self.permutation(), self.factored.cols);
        Matrix::from_fn(self.factored.field, n, n, |i, j| u64::from(cols[i] == j))
    }

    /// The determinant of A, which must be square.
    pub fn determinant(&self) -> Result<u64> {
        check_square(self.factored.shape())?;
        Ok(self.elimination.determinant(self.factored.field, |i| self.factored.at(i, i)))
    }

    /// [`Matrix::inverse`] from this factorisation, in a context.
    pub fn inverse_with(&self, context: &Context) -> Result<Matrix> {
        check_square(self.factored.shape())?;
        if self.rank() < self.factored.rows {
            return Err(Error::Singular);
        }
        self.solve_with(&Matrix::identity(self.factored.field, self.rank())?, context)
    }

    /// [`Matrix::solve`] from this factorisation, in a context. Free unknowns are zero.
    pub fn solve_with(&self, b: &Matrix, context: &Context) -> Result<Matrix> {
        let (field, (m, n), r) = (self.factored.field, self.factored.shape(), self.rank());
        field.check_same(b.field)?;
        check_shapes(b.rows == m, "solve a system with", (m, n), b.shape())?;
        let exec = context.exec();
        let (mut work, mut x) =
            (Matrix::zero_in(field, m, b.cols, exec)?, Matrix::zero_in(field, n, b.cols, exec)?);
        with_arithmetic!(field, |A, E| {
            let (factored, mut work) = (self.factored.view::<E>(), work.view_mut::<E>());
            for (i, &row) in self.elimination.rows.iter().enumerate() {
                work.row(i).copy_from_slice(b.view::<E>().row(row));
            }
            let (mut top, mut bottom) = work.split_rows(r);
            let (lower, upper) =
                (self.elimination.lower::<E>(factored), self.elimination.upper::<E>(factored));
            A::solve_triangular(exec, field, lower, Side::Columns, top.reborrow())?;
            let multipliers = factored.part(r..m, 0..E::words_for(r));
            A::multiply_constants(
                exec,
                field,
                Update::Sub,
                bottom.reborrow(),
                multipliers,
                top.as_ref(),
            )?;
            if (0..m - r).any(|i| bottom.row(i).iter().any(|&word| word != 0)) {
                return Err(Error::Inconsistent);
            }
            A::solve_triangular(exec, field, upper, Side::Columns, top.reborrow())?;
            for (i, &col) in self.permutation()[..r].iter().enumerate() {
                x.view_mut::<E>().row(col).copy_from_slice(top.row(i));
            }
        });
        Ok(x)
    }

    /// [`Matrix::nullspace`] from this factorisation, in a context.
    pub fn nullspace_with(&self, side: Side, context: &Context) -> Result<Matrix> {
        let (field, (m, n), r) = (self.factored.field, self.factored.shape(), self.rank());
        let exec = context.exec();
        with_arithmetic!(field, |A, E| {
            let factored = self.factored.view::<E>();
            let (order, rows, cols, system) = match side {
                Side::Rows => {
                    (&self.elimination.rows, r..m, 0..r, self.elimination.lower::<E>(factored))
                }
                Side::Columns => {
                    (&self.elimination.cols, 0..r, r..n, self.elimination.upper::<E>(factored))
                }
            };
            // The dependent rows or columns, as combinations of the others.
            let mut combinations = Matrix::zero_in(field, rows.len(), cols.len(), exec)?;
            let mut block = combinations.view_mut::<E>();
            for (i, row) in rows.enumerate() {
                E::place(block.row(i), 0, self.factored.row(row).cut(cols.clone()));
            }
            A::solve_triangular(exec, field, system, side, block)?;
            let combinations =
                if side == Side::Rows { combinations.transpose() } else { combinations };
            let mut basis = Matrix::zero_in(field, order.len(), order.len() - r, exec)?;
            for (i, &line) in order[..r].iter().enumerate() {
                A::merge(
                    exec,
                    &field,
                    Update::Sub,
                    basis.view_mut::<E>().row(line),
                    0,
                    combinations.row(i),
                );
            }
            order[r..].iter().enumerate().for_each(|(vector, &line)| basis.put(line, vector, 1));
            Ok(if side == Side::Rows { basis.transpose() } else { basis })
        })
    }
}

/// The C for which these `dependent` rows of a factored matrix are C times those of its row rank profile.
///
/// # Panics
///
/// If one of them is in that profile.
pub fn combinations(lsp: &Lsp, dependent: &[usize], context: &Context) -> Result<Matrix> {
    let (Lsp { factored, elimination }, r, exec) = (lsp, lsp.rank(), context.exec());
    let mut places = vec![None; factored.rows];
    (r..factored.rows).for_each(|place| places[elimination.rows[place]] = Some(place));
    let mut weights = Matrix::zero_in(factored.field, dependent.len(), r, exec)?;
    with_arithmetic!(factored.field, |A, E| {
        let mut block = weights.view_mut::<E>();
        for (i, &row) in dependent.iter().enumerate() {
            let place = places[row].expect("the row is dependent");
            E::place(block.row(i), 0, factored.row(place).cut(0..r));
        }
        let lower = elimination.lower::<E>(factored.view::<E>());
        A::solve_triangular(exec, factored.field, lower, Side::Rows, block)
    })?;
    Ok(weights)
}
