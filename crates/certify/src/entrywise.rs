//! Sums, transposes and values, one coefficient at a time.

use anyhow::{Result, ensure};
use zp_algos::PolyMatrix;

use crate::Certifier;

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

    /// By Horner's rule.
    pub fn values(self, a: &PolyMatrix, point: u64, claimed: &PolyMatrix) -> Result<()> {
        let field = a.field();
        let values =
            a.entries().map(|entry| [entry.rfold(0, |sum, c| field.add(field.mul(sum, point), c))]);
        ensure!(
            PolyMatrix::from_entries(field, a.rows(), a.cols(), values)? == *claimed,
            "the values are wrong"
        );
        Ok(())
    }
}
