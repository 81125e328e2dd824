//! The interface of a commutative ring.

use zp_kernels::internal::checks::check_length;
use zp_kernels::internal::control::Control;

use crate::{Context, Result};

/// A commutative ring. Nothing here divides, or even compares.
pub trait Ring {
    /// An element.
    type Element: Clone;

    /// The element 0.
    fn zero(&self) -> Self::Element;
    /// The element 1.
    fn one(&self) -> Self::Element;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a − b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a·b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The first `len` coefficients of the product of two polynomial matrices, each given by its
    /// coefficient matrices. Neither list is empty, the shapes fit, and the product is that long.
    ///
    /// The default is the schoolbook method, with which a determinant takes O(n^4.5) operations. A
    /// softly linear one brings that to Õ(n^3.5).
    fn mul_series(
        &self,
        a: &[RingMatrix<Self::Element>],
        b: &[RingMatrix<Self::Element>],
        len: usize,
        context: &Context,
    ) -> Result<Vec<RingMatrix<Self::Element>>> {
        schoolbook(self, a, b, len, context)
    }
}

pub(super) fn schoolbook<R: Ring + ?Sized>(
    ring: &R,
    a: &[RingMatrix<R::Element>],
    b: &[RingMatrix<R::Element>],
    len: usize,
    context: &Context,
) -> Result<Vec<RingMatrix<R::Element>>> {
    let coefficient = |degree: usize| {
        let pairs = (degree.saturating_sub(b.len() - 1)..a.len().min(degree + 1))
            .map(|k| (&a[k], &b[degree - k]));
        let entry = |i, j| {
            let products = pairs
                .clone()
                .flat_map(|(a, b)| (0..a.cols).map(move |l| ring.mul(a.at(i, l), b.at(l, j))));
            products.reduce(|sum, product| ring.add(&sum, &product)).unwrap_or_else(|| ring.zero())
        };
        context.check_cancelled().map(|()| RingMatrix::from_fn(a[0].rows, b[0].cols, entry))
    };
    (0..len).map(coefficient).collect()
}

/// A dense matrix of ring elements.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RingMatrix<E> {
    rows: usize,
    cols: usize,
    entries: Vec<E>,
}

impl<E> RingMatrix<E> {
    /// The matrix with these entries, row by row. Fails unless there are `rows`·`cols` of them.
    pub fn new(rows: usize, cols: usize, entries: Vec<E>) -> Result<Self> {
        check_length("the list of entries", rows.saturating_mul(cols), entries.len())
            .map(|()| RingMatrix { rows, cols, entries })
    }

    /// The matrix of the values `entry(i, j)`, taken row by row.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        let mut entries = Vec::with_capacity(rows * cols);
        (0..rows).for_each(|i| entries.extend((0..cols).map(|j| entry(i, j))));
        RingMatrix { rows, cols, entries }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[E] {
        &self.entries
    }

    pub(super) fn at(&self, i: usize, j: usize) -> &E {
        &self.entries[i * self.cols + j]
    }
}
