//! The algorithms. Each file says why its answers are right.

pub(crate) mod product;

pub(crate) mod identity;

pub(crate) mod bases;

pub(crate) mod determinant;

pub(crate) mod rank;

pub(crate) mod invertible;
pub(crate) mod series;
pub(crate) mod square;

pub(crate) mod forms;

pub(crate) mod smith;
pub(crate) mod solve;

pub(crate) mod division;
pub(crate) mod predicates;

pub(crate) mod relations;
pub mod verify;

pub(crate) mod projection;

pub(crate) mod similarity;
