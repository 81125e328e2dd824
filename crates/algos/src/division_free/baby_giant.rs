//! Algorithms DET and ADJOINT of Villard (2011), over truncated power series. At precision 1 they
//! are his algorithms over a field.

use super::ring::{Ring, RingMatrix};
use super::series::{Series, SeriesRing};
use crate::Result;

/// Steps I to IV of DET, with all that ADJOINT reads again.
pub(super) struct Krylov<'a, R: Ring> {
    pub ring: SeriesRing<'a, R>,
    /// A, A², A⁴, …, B = Aʳ.
    powers: Vec<Series<R::Element>>,
    /// The r baby steps Aⁱ·v, as columns.
    babies: Vec<Series<R::Element>>,
    /// The s giant steps u·Bʲ, as rows.
    giants: Vec<Series<R::Element>>,
    /// Row by row, the sequence hₖ = u·Aᵏ·v.
    pub sequence: Series<R::Element>,
}

/// Step V, for the n×n Hankel matrix H of the sequence. Polynomials are columns of n + 1 entries.
pub(super) struct Generator<E> {
    /// The minimum polynomial f, of degree n.
    pub f: Series<E>,
    /// The last column of H⁻¹.
    pub g: Series<E>,
    /// The inverse of the constant term in z of f(0). Only ADJOINT reads it.
    pub constant_inverse: E,
}

impl<E: Clone> Generator<E> {
    /// (−1)ⁿ·f(0).
    pub fn determinant<R: Ring<Element = E>>(&self, ring: &SeriesRing<'_, R>) -> Series<E> {
        let constant = ring.entry(&self.f, 0);
        if self.f.rows() % 2 == 1 { constant } else { ring.neg(&constant) }
    }
}

impl<'a, R: Ring> Krylov<'a, R> {
    pub fn new(
        ring: SeriesRing<'a, R>,
        a: Series<R::Element>,
        u: RingMatrix<R::Element>,
        v: RingMatrix<R::Element>,
    ) -> Result<Self> {
        let n = a.rows();
        let r = n.isqrt().next_power_of_two().max(2);
        let (mut powers, mut babies, mut giants) =
            (vec![a], vec![Series::new(vec![v])], vec![Series::new(vec![u])]);
        for i in 1..r {
            babies.push(ring.mul(&powers[0], &babies[i - 1])?);
        }
        for level in 0..r.ilog2() as usize {
            powers.push(ring.mul(&powers[level], &powers[level])?);
        }
        for j in 1..(2 * n).div_ceil(r).max(2) {
            giants.push(ring.mul(&giants[j - 1], &powers[powers.len() - 1])?);
        }
        let sequence = ring.mul(&ring.stack(&giants), &ring.stack(&babies).transpose())?;
        Ok(Krylov { ring, powers, babies, giants, sequence })
    }

    fn size(&self) -> usize {
        self.powers[0].rows()
    }

    /// Step V by the three-term recurrence of the sequence's orthogonal polynomials, when every
    /// leading minor of H has constant term 1 and det A has constant term ±1.
    pub fn generator_without_division(&self) -> Result<Generator<R::Element>> {
        let (ring, n, one) = (&self.ring, self.size(), self.ring.ring.one());
        let unit = Series::new(vec![RingMatrix::from_fn(1, 1, |_, _| one.clone())]);
        let (mut current, mut g) = (
            ring.gather(&unit, n + 1, 1, |i, _| Some(i)),
            ring.gather(&unit, n + 1, 1, |_, _| None),
        );
        let mut last_ratio = ring.entry(&g, 0);
        for k in 0..n {
            // `g` is the previous polynomial over its first moment that is not zero.
            let window = ring.gather(&self.sequence, 2, k + 1, |row, i| Some(k + row + i));
            let moments = ring.mul(&window, &ring.gather(&current, k + 1, 1, |i, _| Some(i)))?;
            let (first, second) = (ring.entry(&moments, 0), ring.entry(&moments, 1));
            let inverse = ring.inverse(&first, &one)?;
            let ratio = ring.mul(&second, &inverse)?;
            let lower = ring
                .add(&ring.mul(&current, &ring.sub(&ratio, &last_ratio))?, &ring.mul(&g, &first)?);
            let next = ring.sub(&ring.gather(&current, n + 1, 1, |i, _| i.checked_sub(1)), &lower);
            (g, current, last_ratio) = (ring.mul(&current, &inverse)?, next, ratio);
        }
        Ok(Generator { constant_inverse: current.terms[0].at(0, 0).clone(), f: current, g })
    }

    /// Step I*: the derivatives of the determinant by the hₖ, as an s×r matrix.
    fn sequence_derivatives(
        &self,
        generator: &Generator<R::Element>,
    ) -> Result<Series<R::Element>> {
        let (ring, n, Generator { f, g, constant_inverse }) = (&self.ring, self.size(), generator);
        let ratio =
            ring.mul(&ring.entry(g, 0), &ring.inverse(&ring.entry(f, 0), constant_inverse)?)?;
        let shifted_g =
            ring.gather(&ring.sub(g, &ring.mul(f, &ratio)?), n + 1, 1, |i, _| Some(i + 1));
        // The anti-diagonal sums of the inverse of a Hankel matrix are the coefficients of f′·g − g′·f,
        // for its last column g (Appendix, (44) to (47)).
        let sums = |g| {
            Result::Ok(ring.sub(
                &ring.convolve(&ring.derivative(f), g)?,
                &ring.convolve(&ring.derivative(g), f)?,
            ))
        };
        let difference = ring.sub(
            &ring.gather(&sums(&shifted_g)?, 2 * n + 1, 1, |k, _| k.checked_sub(1)),
            &sums(g)?,
        );
        let r = self.babies.len();
        Ok(ring.gather(
            &ring.mul(&difference, &generator.determinant(ring))?,
            self.giants.len(),
            r,
            |j, i| Some(j * r + i),
        ))
    }

    /// Algorithm ADJOINT, evaluated at z = 1.
    pub fn adjugate(&self, generator: &Generator<R::Element>) -> Result<RingMatrix<R::Element>> {
        let (ring, n, by_sequence) =
            (&self.ring, self.size(), self.sequence_derivatives(generator)?);
        // Step II*.
        let (by_giants, by_babies) = (
            ring.mul(&by_sequence, &ring.stack(&self.babies))?,
            ring.mul(&by_sequence.transpose(), &ring.stack(&self.giants))?,
        );
        // Steps III* and V* run back through a chain of vectors times a matrix, and sum outer products.
        let back = |direct: &Series<R::Element>,
                    matrix: &Series<R::Element>,
                    chain: &[Series<R::Element>]| {
            let row = |index: usize| ring.gather(direct, 1, n, |_, j| Some(index * n + j));
            let mut derivatives = vec![row(chain.len() - 1)];
            for index in (1..chain.len() - 1).rev() {
                derivatives.push(
                    ring.add(&row(index), &ring.mul(&derivatives[derivatives.len() - 1], matrix)?),
                );
            }
            derivatives.reverse();
            ring.mul(&ring.stack(&chain[..chain.len() - 1]).transpose(), &ring.stack(&derivatives))
        };
        let by_power =
            back(&by_giants, &self.powers[self.powers.len() - 1].transpose(), &self.giants)?
                .transpose();
        let direct = ring.at_one(&back(&by_babies, &self.powers[0], &self.babies)?);

        // Step IV*, lazily (34): the low terms of ∂B are never truncated, so they are summed first.
        let reach = (self.babies.len() - 1) * (self.powers[0].terms.len() - 1);
        let (low, high) =
            by_power.terms.split_at(ring.precision.saturating_sub(reach).min(by_power.terms.len()));
        let mut parts = vec![direct];
        if !low.is_empty() {
            let constant = |series: &Series<R::Element>| Series::new(vec![ring.at_one(series)]);
            let (scalars, mut powers) = (ring.with_precision(1), vec![constant(&self.powers[0])]);
            for level in 0..self.powers.len() - 1 {
                powers.push(scalars.mul(&powers[level], &powers[level])?);
            }
            parts.push(through_squarings(&scalars, &powers, constant(&Series::new(low.to_vec())))?);
        }
        if !high.is_empty() {
            parts.push(through_squarings(
                &ring.with_precision(ring.precision - low.len()),
                &self.powers,
                Series::new(high.to_vec()),
            )?);
        }
        Ok(ring.at_one(&Series::new(parts)))
    }
}

/// From the derivatives by the last of the repeated squares to those by the first (26), at z = 1.
fn through_squarings<R: Ring>(
    ring: &SeriesRing<'_, R>,
    powers: &[Series<R::Element>],
    mut derivatives: Series<R::Element>,
) -> Result<RingMatrix<R::Element>> {
    for power in powers.iter().rev().skip(1) {
        derivatives = ring.add(&ring.mul(power, &derivatives)?, &ring.mul(&derivatives, power)?);
    }
    Ok(ring.at_one(&derivatives))
}

/// What Algorithm DET leaves for the determinant or for Algorithm ADJOINT.
pub(super) type Run<'a, R> = (Krylov<'a, R>, Generator<<R as Ring>::Element>);
