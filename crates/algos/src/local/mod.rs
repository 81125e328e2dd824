//! The structure of a matrix at x = 0.

pub(crate) mod chains;

pub(crate) mod laurent;
