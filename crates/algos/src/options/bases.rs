//! What a caller may choose about a basis.

use super::macros::{choices, options};
use crate::Side;

/// The normal form of a basis.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub enum BasisForm {
    /// Ordered weak Popov form: the pivots' positions increase strictly.
    #[default]
    WeakPopov,
    /// The unique such basis whose pivots are monic and exceed the rest of their columns in degree.
    Popov,
}

options! {
    /// Shift, side and form of a kernel, relation or interpolant basis. The default is no shift, by
    /// rows, in ordered weak Popov form.
    BasisOptions with shift:
    /// Whether the vectors of the basis are rows or columns.
    side: Side,
    /// The normal form of the basis.
    form: BasisForm,
}

/// The order of approximation: one number, or a list with one number per column of F (per row, if
/// the basis is by columns).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order(pub(crate) Orders);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Orders {
    Uniform(usize),
    Each(Vec<usize>),
}

impl Order {
    /// That of each of `len` columns, if the list has that length.
    pub(crate) fn each(&self, len: usize) -> Vec<usize> {
        match &self.0 {
            Orders::Uniform(order) => vec![*order; len],
            Orders::Each(orders) => orders.clone(),
        }
    }
}

impl From<usize> for Order {
    fn from(order: usize) -> Order {
        Order(Orders::Uniform(order))
    }
}

impl From<Vec<usize>> for Order {
    fn from(orders: Vec<usize>) -> Order {
        Order(Orders::Each(orders))
    }
}

impl From<&[usize]> for Order {
    fn from(orders: &[usize]) -> Order {
        orders.to_vec().into()
    }
}

choices! {
    /// How an approximant basis is computed. Every choice gives the same basis.
    ApproximantAlgorithm, "approximant algorithm":
    /// One LSP factorisation per order; quadratic in the order.
    MBasis = "m-basis",
    /// Divide and conquer on the order, down to M-Basis; softly linear.
    PmBasis = "pm-basis",
}

options! {
    /// Shift, side, form and algorithm of an approximant basis. The default is no shift, by rows,
    /// in ordered weak Popov form.
    ApproximantOptions with shift:
    /// `Side::Rows` gives P·F ≡ 0, and `Side::Columns` gives F·P ≡ 0.
    side: Side,
    /// The normal form of the basis.
    form: BasisForm,
    /// The algorithm.
    algorithm: ApproximantAlgorithm,
}
