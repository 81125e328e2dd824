//! Minimal kernel bases, and what follows from them.

pub(crate) mod rank_bound;

pub(crate) mod minimal;

pub(crate) mod rank;
pub(crate) mod saturation;

pub(crate) mod blocks;
pub(crate) mod row_basis;
