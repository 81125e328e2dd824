//! Popov and Hermite forms, for any shape, rank and shift.

pub(crate) mod hankel;
pub(crate) mod known_degrees;
pub(crate) mod pivot_degrees;
pub(crate) mod quotient_space;

mod normalize;
mod substitution;

pub(crate) mod steep;

pub(crate) mod select;

pub(crate) mod multiples;

pub(crate) mod transform;

mod together;

pub(crate) mod reduced;

pub(crate) mod hermite;
