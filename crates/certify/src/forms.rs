//! Normal forms, and what follows from a row space.

use anyhow::{Context as _, Result, ensure};
use zp_algos::{
    HermiteOptions, Poly, PolyMatrix, Side, SmithOptions, hermite_with, is_hermite, is_popov,
    is_reduced, is_weak_popov, popov_with, row_basis_with, smith_with,
};

use crate::{Certifier, Frame, by_rows};

/// A kind of normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Reduced.
    Reduced,
    /// Weak Popov.
    WeakPopov,
    /// Popov.
    Popov,
    /// Hermite, in upper echelon form.
    Hermite,
    /// Hermite, in lower echelon form.
    LowerHermite,
}

impl Form {
    /// Whether A is in this form, by its definition.
    pub fn holds(self, a: &PolyMatrix, frame: &Frame) -> Result<bool> {
        Ok(match self {
            Form::Reduced => is_reduced(a, &frame.options()),
            Form::WeakPopov => is_weak_popov(a, &frame.options()),
            Form::Popov => is_popov(a, &frame.options()),
            Form::Hermite | Form::LowerHermite => is_hermite(
                a,
                &HermiteOptions::new().side(frame.side).lower(self == Form::LowerHermite),
            ),
        }?)
    }

    pub(crate) fn check(self, a: &PolyMatrix, frame: &Frame) -> Result<()> {
        ensure!(self.holds(a, frame)?, "a matrix is not in its form");
        Ok(())
    }
}

impl Certifier<'_> {
    /// Some polynomial matrix times A is the identity.
    pub(crate) fn left_invertible(self, a: &PolyMatrix) -> Result<()> {
        if a.rows() == a.cols() {
            return self.unimodular(a);
        }
        self.quotient(&PolyMatrix::identity(a.field(), a.cols())?, &self.shortened(a)?).map(drop)
    }

    /// The determinant has one value at 0 and at a point of a large extension field, and that is not 0.
    fn unimodular(self, a: &PolyMatrix) -> Result<()> {
        let (field, constant) = (a.field(), a.coefficient(0)?.lsp_with(self.0)?.determinant()?);
        ensure!(constant != 0, "a factor is not unimodular");
        self.determinant(a, &Poly::new(field, &[constant])).context("a factor is not unimodular")
    }

    /// Few combinations of the rows of a tall A, which should span them all.
    fn shortened(self, a: &PolyMatrix) -> Result<PolyMatrix> {
        let (m, n) = a.shape();
        if m <= 4 * n + 16 {
            return Ok(a.clone());
        }
        let half = |rows| {
            let part = self.shortened(&a.submatrix(rows, 0..n)?)?;
            let basis = row_basis_with(&part, Side::Rows, self.0)?;
            self.quotient(&basis, &part).map(|_| basis)
        };
        Ok(half(0..m / 2)?.stack(&half(m / 2..m)?)?)
    }

    /// `form` is of this kind, and A is a left-invertible multiple of it. The `transform` is
    /// unimodular, and takes A to `form` above zero rows.
    pub fn form(
        self,
        kind: Form,
        a: &PolyMatrix,
        form: &PolyMatrix,
        transform: Option<&PolyMatrix>,
        frame: &Frame,
    ) -> Result<()> {
        kind.check(form, frame)?;
        let (a, form) = (frame.by_rows(a), frame.by_rows(form));
        let Some(transform) = transform.map(|transform| frame.by_rows(transform)) else {
            return self.left_invertible(&self.quotient(&a, &form)?);
        };
        let zeros = PolyMatrix::zero(a.field(), a.rows().saturating_sub(form.rows()), a.cols())?;
        ensure!(transform.rows() == transform.cols(), "the transform is not square");
        self.product(&transform, &a, &form.stack(&zeros)?)?;
        self.left_invertible(&transform)
    }

    /// The Popov form of A, checked.
    pub(crate) fn popov(self, a: &PolyMatrix, frame: &Frame) -> Result<PolyMatrix> {
        let popov = popov_with(a, &frame.options(), self.0)?.form;
        self.form(Form::Popov, a, &popov, None, frame).map(|()| popov)
    }

    /// A = `factor`·`popov`.
    pub fn decomposition(
        self,
        a: &PolyMatrix,
        factor: &PolyMatrix,
        popov: &PolyMatrix,
        frame: &Frame,
    ) -> Result<()> {
        Form::Popov.check(popov, frame)?;
        self.product(&frame.by_rows(factor), &frame.by_rows(popov), &frame.by_rows(a))?;
        self.left_invertible(&frame.by_rows(factor))
    }

    /// The `cofactors` are coprime, and any `bezout` identity holds.
    pub fn gcd(
        self,
        [a, b]: [&PolyMatrix; 2],
        divisor: &PolyMatrix,
        cofactors: &[PolyMatrix; 2],
        bezout: Option<&[PolyMatrix; 2]>,
        frame: &Frame,
    ) -> Result<()> {
        let stacked = |a, b| frame.by_rows(a).stack(&frame.by_rows(b));
        let (both, divisor) = (stacked(a, b)?, frame.by_rows(divisor));
        self.decomposition(
            &both,
            &stacked(&cofactors[0], &cofactors[1])?,
            &divisor,
            &frame.turned(),
        )?;
        let Some([s, t]) = bezout else { return Ok(()) };
        self.product(&frame.by_rows(s).augment(&frame.by_rows(t))?, &both, &divisor)
    }

    /// A = Q·B + R, with R below the pivots of the Popov form of B.
    pub fn remainder(
        self,
        a: &PolyMatrix,
        b: &PolyMatrix,
        [quotient, remainder]: [&PolyMatrix; 2],
        frame: &Frame,
    ) -> Result<()> {
        let (b, remainder) = (frame.by_rows(b), frame.by_rows(remainder));
        self.product(&frame.by_rows(quotient), &b, &frame.by_rows(a).sub(&remainder)?)?;
        let pivots = self.popov(&b, &frame.turned())?.pivots(Side::Rows, frame.shift.as_deref())?;
        let degrees = remainder.degrees(Side::Columns, None)?;
        ensure!(
            pivots.iter().flatten().all(|pivot| degrees[pivot.index] < Some(pivot.degree as i128)),
            "the remainder is not reduced"
        );
        Ok(())
    }

    /// A checked Popov form has this many rows.
    pub fn rank(self, a: &PolyMatrix, rank: usize) -> Result<()> {
        ensure!(self.popov(a, &Frame::default())?.rows() == rank, "the rank is wrong");
        Ok(())
    }

    /// A checked Hermite form on the other side has its pivots in `profile`.
    pub fn rank_profile(self, a: &PolyMatrix, profile: &[usize], side: Side) -> Result<()> {
        let a = by_rows(a, side).transpose();
        let hermite = hermite_with(&a, &HermiteOptions::new(), self.0)?.form;
        self.form(Form::Hermite, &a, &hermite, None, &Frame::default())?;
        let lens: Vec<usize> = hermite.entries().map(|entry| entry.len()).collect();
        let pivots =
            lens.chunks(a.cols().max(1)).filter_map(|row| row.iter().position(|&len| len > 0));
        ensure!(pivots.eq(profile.iter().copied()), "the rank profile is wrong");
        Ok(())
    }

    /// Both have the same checked Popov form, with as many rows as `basis`.
    pub fn row_basis(self, a: &PolyMatrix, basis: &PolyMatrix, side: Side) -> Result<()> {
        let (a, basis, frame) = (by_rows(a, side), by_rows(basis, side), Frame::default());
        let popov = self.popov(&a, &frame)?;
        ensure!(popov.rows() == basis.rows(), "the rows are not independent");
        self.form(Form::Popov, &basis, &popov, None, &frame)
    }

    /// A above `rows` has the invariant factors of A, and a 1 for each of `rows`, up to full rank.
    pub fn completion(self, a: &PolyMatrix, rows: &PolyMatrix, side: Side) -> Result<()> {
        let factors = |a: &PolyMatrix| {
            let form = smith_with(a, &SmithOptions::new().transform(true), self.0)?;
            self.smith(a, &form.factors, form.transforms.as_ref()).map(|()| form.factors)
        };
        let (a, rows) = (by_rows(a, side), by_rows(rows, side));
        let (before, after) = (factors(&a)?, factors(&a.stack(&rows)?)?);
        let added = after
            .strip_suffix(&before[..])
            .filter(|added| added.iter().all(|factor| factor.degree() == Some(0)));
        ensure!(
            after.len() == a.cols() && added.is_some_and(|added| added.len() == rows.rows()),
            "the rows are no completion"
        );
        Ok(())
    }
}
