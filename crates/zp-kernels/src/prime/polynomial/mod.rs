//! The quadratic base cases of the algorithms on single polynomials.

pub(super) mod euclid;
pub(super) mod points;
pub(super) mod series;
