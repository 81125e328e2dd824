//! Products modulo a 16-bit prime for which p − 1 is 16 times a smooth number, such as 65521, by a mixed-radix
//! transform modulo p itself.
//!
//! A *line* has 16 consecutive coefficients of two entries, in 16-bit lanes. Each stage of the transform is a small
//! matrix times lines, down to the remainders modulo binomials of degree 16. A transposition then makes those
//! lines too.

mod bytes;
mod leaves;
mod passes;
mod plan;
mod stage;
mod tables;

pub(crate) use plan::Plan;
