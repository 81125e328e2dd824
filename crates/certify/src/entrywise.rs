//! Sums, multiples, transposes, derivatives, shifts and values, one entry at a time.

use anyhow::{Result, ensure};
use zp_algos::PolyMatrix;
use zp_kernels::internal::primitives::polys;

use crate::extension::Extension;
use crate::{CERTAINTY_BITS, Certifier};

impl Certifier<'_> {
    /// A + B = C.
    pub fn sum(self, a: &PolyMatrix, b: &PolyMatrix, c: &PolyMatrix) -> Result<()> {
        let adds_up = |((mut f, mut g), mut h): ((_, _), _)| {
            let len = [&f, &g, &h].map(ExactSizeIterator::len).into_iter().fold(0, usize::max);
            let next = |terms: &mut dyn Iterator<Item = u64>| terms.next().unwrap_or(0);
            (0..len).all(|_| a.field().add(next(&mut f), next(&mut g)) == next(&mut h))
        };
        let fit = a.shape() == b.shape() && a.shape() == c.shape();
        ensure!(
            fit && a.entries().zip(b.entries()).zip(c.entries()).all(adds_up),
            "the sum is wrong"
        );
        Ok(())
    }

    /// Each row of the `claimed` matrix is the 1×1 `factor` times that of A.
    pub fn multiple(self, a: &PolyMatrix, factor: &PolyMatrix, claimed: &PolyMatrix) -> Result<()> {
        ensure!(a.shape() == claimed.shape(), "the product is wrong");
        let row = |a: &PolyMatrix, i| a.submatrix([i], 0..a.cols());
        (0..a.rows()).try_for_each(|i| self.product(factor, &row(a, i)?, &row(claimed, i)?))
    }

    /// Each entry of A stands mirrored in the `claimed` matrix.
    pub fn transpose(self, a: &PolyMatrix, claimed: &PolyMatrix) -> Result<()> {
        let mut places = (0..a.rows() * a.cols()).map(|index| (index / a.cols(), index % a.cols()));
        let fit = claimed.shape() == (a.cols(), a.rows());
        ensure!(
            fit && places.all(|(i, j)| a.get(i, j) == claimed.get(j, i)),
            "the transpose is wrong"
        );
        Ok(())
    }

    /// The coefficient of xᵏ⁻¹ is k times that of xᵏ in A.
    pub fn derivative(self, a: &PolyMatrix, claimed: &PolyMatrix) -> Result<()> {
        let field = a.field();
        let entries = a.entries().map(|entry| {
            entry.skip(1).scan(0, move |k, c| {
                *k = field.add(*k, 1);
                Some(field.mul(*k, c))
            })
        });
        ensure!(is_made_of(a, entries.map(Vec::from_iter), claimed)?, "the derivative is wrong");
        Ok(())
    }

    /// A(x + `offset`) has the `claimed` value at a point of an extension field.
    pub fn taylor_shift(self, a: &PolyMatrix, offset: u64, claimed: &PolyMatrix) -> Result<()> {
        let degree = a.degree().unwrap_or(0).max(1);
        ensure!(
            a.shape() == claimed.shape() && a.degree() == claimed.degree(),
            "the shift is wrong"
        );
        let extension = Extension::new(a.field(), degree.ilog2() + CERTAINTY_BITS, self.0)?;
        for (f, g) in polys(a).zip(polys(claimed)) {
            ensure!(extension.shifted(&f, offset)? == extension.reduce(&g)?, "the shift is wrong");
        }
        Ok(())
    }

    /// The `claimed` coefficient of xᵏ is the value of A at the k-th point, by Horner's rule.
    pub fn values(self, a: &PolyMatrix, points: &[u64], claimed: &PolyMatrix) -> Result<()> {
        let field = a.field();
        let entries = a.entries().map(|entry| {
            let value = |&at| entry.clone().rfold(0, |sum, c| field.add(field.mul(sum, at), c));
            points.iter().map(value).collect()
        });
        ensure!(is_made_of(a, entries, claimed)?, "the values are wrong");
        Ok(())
    }

    /// The `claimed` matrix has those values, and no more terms than there are points.
    pub fn interpolation(
        self,
        values: &PolyMatrix,
        points: &[u64],
        claimed: &PolyMatrix,
    ) -> Result<()> {
        ensure!(claimed.degree() < Some(points.len()), "the degree is too large");
        self.values(claimed, points, values)
    }
}

/// Whether the `claimed` matrix has the field and shape of A, and these entries.
fn is_made_of(
    a: &PolyMatrix,
    entries: impl Iterator<Item = Vec<u64>>,
    claimed: &PolyMatrix,
) -> Result<bool> {
    Ok(PolyMatrix::from_entries(a.field(), a.rows(), a.cols(), entries)? == *claimed)
}
