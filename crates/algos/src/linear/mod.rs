//! Linear algebra over the polynomials: determinant, inverse, systems and the Smith form.

pub(crate) mod rational;

pub(crate) mod lifting;

pub(crate) mod pencil;
mod presentation;

pub(crate) mod by_points;

pub(crate) mod determinant;

pub(crate) mod inverse;
pub(crate) mod smith;

pub(crate) mod solve;
pub(crate) mod unimodular;
