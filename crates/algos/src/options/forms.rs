//! What a caller may choose about a normal form.

use super::macros::{choices, options};
use crate::{Pivot, Side};

choices! {
    /// How a matrix is brought to its form. Every choice gives the same one.
    ReductionAlgorithm, "reduction algorithm":
    /// One cancellation at a time (Mulders and Storjohann 2003); quadratic in the degree.
    MuldersStorjohann = "mulders-storjohann",
    /// Lifting at infinity and an approximant basis (after Giorgi, Jeannerod and Villard 2003, §3,
    /// and Gupta, Sarkar, Storjohann and Valeriote 2012); softly linear in the degree.
    Lifting = "lifting",
    /// Dependent rows of a block Hankel matrix (Villard 1996, Algorithm 1); cubic in the degree.
    Hankel = "hankel",
}

/// The order of the rows of a weak Popov or Popov form.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub enum RowOrder {
    /// By the position of the pivot.
    #[default]
    ByPivot,
    /// By shifted degree, and then by the position of the pivot.
    ByDegree,
}

impl RowOrder {
    pub(crate) fn key(self, pivot: &Pivot) -> (i128, usize) {
        (if self == RowOrder::ByDegree { pivot.shifted_degree } else { 0 }, pivot.index)
    }
}

options! {
    /// Shift, side, transform, order and algorithm of a reduced, weak Popov or Popov form. The
    /// default is no shift, by rows, with no transform, ordered by pivot.
    FormOptions with shift:
    /// Whether operations act on rows (U·A) or on columns (A·U).
    side: Side,
    /// Whether to compute the unimodular transform too.
    transform: bool,
    /// The order of the rows.
    order: RowOrder,
    /// The algorithm.
    algorithm: ReductionAlgorithm,
}

choices! {
    /// How a Hermite form is computed. Every choice gives the same one.
    HermiteAlgorithm, "Hermite algorithm":
    /// The diagonal by kernel bases, then the rest from its degrees (Labahn, Neiger and Zhou 2017);
    /// softly linear in the degree.
    Kernel = "kernel",
    /// Dependent rows of a block Krylov matrix (Villard 1996, Algorithm 2); cubic in the degree.
    Krylov = "krylov",
}

options! {
    /// Side, shape, transform and algorithm of a Hermite form. The default is upper echelon form by
    /// rows, with no transform.
    HermiteOptions:
    /// Whether operations act on rows (U·A) or on columns (A·U).
    side: Side,
    /// Whether each pivot is the last nonzero entry of its row, instead of the first.
    lower: bool,
    /// Whether to compute the unimodular transform too.
    transform: bool,
    /// The algorithm.
    algorithm: HermiteAlgorithm,
}
