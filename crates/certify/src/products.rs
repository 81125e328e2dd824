//! Products, on which all other checks rest.

use std::ops::Range;

use anyhow::{Result, ensure};
use zp_algos::{Field, Lsp, Matrix, Poly, PolyMatrix, Side, divide_with};

use crate::{CERTAINTY_BITS, Certifier};

/// Polynomials modulo x^degree − x − c: a ring with millions of elements, even over GF(2).
struct Ring {
    field: Field,
    degree: usize,
    constant: u64,
}

impl Ring {
    fn reduce(&self, mut f: Vec<u64>) -> Vec<u64> {
        for top in (self.degree..f.len()).rev() {
            let low = top - self.degree;
            f[low + 1] = self.field.add(f[low + 1], f[top]);
            f[low] = self.field.add(f[low], self.field.mul(f[top], self.constant));
        }
        f.resize(self.degree, 0);
        f
    }

    /// A piece at a time, since a list may take 64 times the room of a packed entry.
    fn remainder(
        &self,
        entry: impl DoubleEndedIterator<Item = u64> + ExactSizeIterator,
    ) -> Vec<u64> {
        let (mut falling, mut remainder) = (entry.rev(), Vec::new());
        while falling.len() > 0 {
            let mut piece: Vec<u64> = falling.by_ref().take(1 << 12).collect();
            piece.reverse();
            piece.extend(remainder);
            remainder = self.reduce(piece);
        }
        remainder
    }

    fn apply(&self, a: &PolyMatrix, column: &[Vec<u64>]) -> Vec<Vec<u64>> {
        let mut entries = a.entries();
        let mut next_row = || {
            let mut sum = vec![0; 2 * self.degree];
            for (g, entry) in column.iter().zip(entries.by_ref()) {
                for (i, c) in self.remainder(entry).into_iter().enumerate().filter(|&(_, c)| c != 0)
                {
                    sum[i..]
                        .iter_mut()
                        .zip(g)
                        .for_each(|(sum, &d)| *sum = self.field.add(*sum, self.field.mul(c, d)));
                }
            }
            self.reduce(sum)
        };
        (0..a.rows()).map(|_| next_row()).collect()
    }
}

impl Certifier<'_> {
    /// C = A·B, tested as A·(B·v) = C·v for a pseudo-random column v over a small ring (after
    /// Freivalds 1977). It uses no vector, transform or thread.
    pub fn product(self, a: &PolyMatrix, b: &PolyMatrix, c: &PolyMatrix) -> Result<()> {
        let field = a.field();
        ensure!(b.field() == field && c.field() == field, "a matrix lies over another field");
        let degree = CERTAINTY_BITS.div_ceil(field.order().ilog2()).max(2) as usize;
        let ring = Ring { field, degree, constant: field.reduce(0x9e37_79b9_7f4a_7c15).max(1) };
        let column = Matrix::random(field, b.cols(), degree, 3)?.to_rows();
        ensure!(
            a.cols() == b.rows() && c.shape() == (a.rows(), b.cols()),
            "a matrix has the wrong shape"
        );
        ensure!(
            ring.apply(a, &ring.apply(b, &column)) == ring.apply(c, &column),
            "a product identity does not hold"
        );
        Ok(())
    }

    /// C is the terms of A·B in these `degrees`, divided by the lowest power.
    pub fn product_terms(
        self,
        a: &PolyMatrix,
        b: &PolyMatrix,
        degrees: Range<usize>,
        c: &PolyMatrix,
    ) -> Result<()> {
        if degrees == (0..usize::MAX) {
            return self.product(a, b, c);
        }
        let whole = self.times(&a.truncate(degrees.end), &b.truncate(degrees.end))?;
        ensure!(whole.slice(degrees) == *c, "the terms are not those of the product");
        Ok(())
    }

    /// The same for constant matrices.
    pub fn constant_product(self, a: &Matrix, b: &Matrix, c: &Matrix) -> Result<()> {
        self.product(&a.try_into()?, &b.try_into()?, &c.try_into()?)
    }

    /// A·B, checked.
    pub(crate) fn times(self, a: &PolyMatrix, b: &PolyMatrix) -> Result<PolyMatrix> {
        let c = a.mul_with(b, self.0)?;
        self.product(a, b, &c).map(|()| c)
    }

    /// The Q with A = Q·B, which must exist.
    pub(crate) fn quotient(self, a: &PolyMatrix, b: &PolyMatrix) -> Result<PolyMatrix> {
        // Dividing by a matrix that is not square costs the square of all rows together.
        let (m, part) = (a.rows(), |rows| self.quotient(&a.submatrix(rows, 0..a.cols())?, b));
        if b.rows() != b.cols() && m > 2 * b.rows() + 16 {
            return Ok(part(0..m / 2)?.stack(&part(m / 2..m)?)?);
        }
        let quotient = divide_with(a, b, Side::Rows, self.0)?.quotient;
        self.product(&quotient, b, a).map(|()| quotient)
    }

    /// A = L·S·P with triangular factors.
    pub fn lsp(self, a: &Matrix, lsp: &Lsp) -> Result<()> {
        let (l, s, rows) = (lsp.l()?, lsp.s()?, a.to_rows());
        let is_lower = l
            .to_rows()
            .iter()
            .enumerate()
            .all(|(i, row)| row.iter().rposition(|&c| c != 0) == Some(i) && row[i] == 1);
        let starts: Vec<_> =
            s.to_rows().iter().map(|row| row.iter().position(|&c| c != 0)).collect();
        ensure!(
            is_lower && starts.iter().flatten().copied().eq(0..lsp.rank()),
            "a factor is not triangular"
        );
        ensure!(
            (0..a.rows())
                .filter(|&i| starts[i].is_some())
                .eq(lsp.row_rank_profile().iter().copied()),
            "the rank profile is wrong"
        );
        let permuted =
            Matrix::from_fn(a.field(), a.rows(), a.cols(), |i, j| rows[i][lsp.permutation()[j]])?;
        self.constant_product(&l, &s, &permuted)
    }
}

/// The m×n matrix with these entries on its diagonal, and zeros after them.
pub(crate) fn diagonal(
    field: Field,
    (m, n): (usize, usize),
    entries: &[Poly],
) -> Result<PolyMatrix> {
    let mut matrix = PolyMatrix::zero(field, m, n)?;
    entries.iter().enumerate().try_for_each(|(i, entry)| matrix.set(i, i, entry))?;
    Ok(matrix)
}
