//! Matrices of truncated power series in z over a ring.

use super::ring::{Ring, RingMatrix};
use crate::{Context, Result};

/// The coefficient matrices; there is at least one.
#[derive(Clone)]
pub(super) struct Series<E> {
    pub terms: Vec<RingMatrix<E>>,
}

impl<E: Clone> Series<E> {
    pub fn new(terms: Vec<RingMatrix<E>>) -> Self {
        Series { terms }
    }

    pub fn rows(&self) -> usize {
        self.terms[0].rows()
    }

    pub fn cols(&self) -> usize {
        self.terms[0].cols()
    }

    pub fn transpose(&self) -> Self {
        Series::new(
            self.terms
                .iter()
                .map(|term| {
                    RingMatrix::from_fn(term.cols(), term.rows(), |i, j| term.at(j, i).clone())
                })
                .collect(),
        )
    }
}

/// Arithmetic modulo z^`precision`.
pub(super) struct SeriesRing<'a, R> {
    pub ring: &'a R,
    pub precision: usize,
    pub context: &'a Context,
}

impl<R: Ring> SeriesRing<'_, R> {
    pub fn with_precision(&self, precision: usize) -> Self {
        SeriesRing { precision, ..*self }
    }

    /// The matrix whose entry (i, j) is entry `source(i, j)`, row by row, of `a`, or zero for `None`.
    pub fn gather(
        &self,
        a: &Series<R::Element>,
        rows: usize,
        cols: usize,
        source: impl Fn(usize, usize) -> Option<usize>,
    ) -> Series<R::Element> {
        let entry = |term: &RingMatrix<R::Element>, i, j| {
            source(i, j)
                .and_then(|index| term.entries().get(index))
                .cloned()
                .unwrap_or_else(|| self.ring.zero())
        };
        Series::new(
            a.terms
                .iter()
                .map(|term| RingMatrix::from_fn(rows, cols, |i, j| entry(term, i, j)))
                .collect(),
        )
    }

    pub fn entry(&self, a: &Series<R::Element>, index: usize) -> Series<R::Element> {
        self.gather(a, 1, 1, |_, _| Some(index))
    }

    /// One row for each of `vectors`, of which there is at least one.
    pub fn stack(&self, vectors: &[Series<R::Element>]) -> Series<R::Element> {
        let (len, cols) = (
            vectors.iter().map(|vector| vector.terms.len()).fold(1, usize::max),
            vectors[0].terms[0].entries().len(),
        );
        let entry = |degree: usize, i: usize, j: usize| {
            vectors[i]
                .terms
                .get(degree)
                .map_or_else(|| self.ring.zero(), |term| term.entries()[j].clone())
        };
        Series::new(
            (0..len)
                .map(|degree| RingMatrix::from_fn(vectors.len(), cols, |i, j| entry(degree, i, j)))
                .collect(),
        )
    }

    pub fn add(&self, a: &Series<R::Element>, b: &Series<R::Element>) -> Series<R::Element> {
        self.termwise(a, b, R::add)
    }

    pub fn sub(&self, a: &Series<R::Element>, b: &Series<R::Element>) -> Series<R::Element> {
        self.termwise(a, b, R::sub)
    }

    pub fn neg(&self, a: &Series<R::Element>) -> Series<R::Element> {
        self.sub(&self.gather(a, a.rows(), a.cols(), |_, _| None), a)
    }

    fn termwise(
        &self,
        a: &Series<R::Element>,
        b: &Series<R::Element>,
        op: fn(&R, &R::Element, &R::Element) -> R::Element,
    ) -> Series<R::Element> {
        let zero = self.ring.zero();
        let term = |degree: usize| {
            let (left, right) = (a.terms.get(degree), b.terms.get(degree));
            RingMatrix::from_fn(a.rows(), a.cols(), |i, j| {
                op(
                    self.ring,
                    left.map_or(&zero, |term| term.at(i, j)),
                    right.map_or(&zero, |term| term.at(i, j)),
                )
            })
        };
        Series::new((0..a.terms.len().max(b.terms.len())).map(term).collect())
    }

    pub fn mul(
        &self,
        a: &Series<R::Element>,
        b: &Series<R::Element>,
    ) -> Result<Series<R::Element>> {
        let [a, b] = [a, b].map(|series| &series.terms[..series.terms.len().min(self.precision)]);
        self.ring
            .mul_series(a, b, self.precision.min(a.len() + b.len() - 1), self.context)
            .map(Series::new)
    }

    /// The inverse of a scalar, by Newton iteration from that of its constant term.
    pub fn inverse(
        &self,
        a: &Series<R::Element>,
        constant_inverse: &R::Element,
    ) -> Result<Series<R::Element>> {
        if self.precision <= 1 {
            return Ok(Series::new(vec![RingMatrix::from_fn(1, 1, |_, _| {
                constant_inverse.clone()
            })]));
        }
        let half = self.with_precision(self.precision.div_ceil(2)).inverse(a, constant_inverse)?;
        Ok(self.sub(&self.add(&half, &half), &self.mul(&half, &self.mul(a, &half)?)?))
    }

    /// The value at z = 1.
    pub fn at_one(&self, a: &Series<R::Element>) -> RingMatrix<R::Element> {
        RingMatrix::from_fn(a.rows(), a.cols(), |i, j| {
            a.terms.iter().fold(self.ring.zero(), |sum, term| self.ring.add(&sum, term.at(i, j)))
        })
    }

    /// The derivative of the polynomial whose coefficients are the column `f`, in a column as long.
    pub fn derivative(&self, f: &Series<R::Element>) -> Series<R::Element> {
        let counts: Vec<_> = std::iter::successors(Some(self.ring.one()), |count| {
            Some(self.ring.add(count, &self.ring.one()))
        })
        .take(f.rows())
        .collect();
        let shifted = self.gather(f, f.rows(), 1, |i, _| Some(i + 1));
        Series::new(
            shifted
                .terms
                .iter()
                .map(|term| {
                    RingMatrix::from_fn(f.rows(), 1, |i, _| {
                        self.ring.mul(term.at(i, 0), &counts[i])
                    })
                })
                .collect(),
        )
    }

    /// The product of two polynomials given as columns, by Kronecker substitution.
    pub fn convolve(
        &self,
        f: &Series<R::Element>,
        g: &Series<R::Element>,
    ) -> Result<Series<R::Element>> {
        let stride = f.rows() + g.rows() - 1;
        let spread = |f: &Series<R::Element>| {
            let scalar = |k: usize| {
                f.terms[k / stride]
                    .entries()
                    .get(k % stride)
                    .cloned()
                    .unwrap_or_else(|| self.ring.zero())
            };
            Series::new(
                (0..f.terms.len() * stride)
                    .map(|k| RingMatrix::from_fn(1, 1, |_, _| scalar(k)))
                    .collect(),
            )
        };
        let product = self.with_precision(self.precision * stride).mul(&spread(f), &spread(g))?;
        Ok(Series::new(
            product
                .terms
                .chunks_exact(stride)
                .map(|terms| RingMatrix::from_fn(stride, 1, |i, _| terms[i].at(0, 0).clone()))
                .collect(),
        ))
    }
}
