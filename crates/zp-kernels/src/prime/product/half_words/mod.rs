//! Products modulo primes of 14 bits, in 16-bit lanes, with one lane per entry.
//!
//! An instruction takes four times as many products of such residues as of 30-bit ones, and a butterfly
//! costs under a third. So twice as many primes are the cheaper way to the product over the integers, even
//! where p has roots of unity itself.

mod butterflies;
mod cosets;
mod mixing;
mod modulus;
mod plan;
mod pointwise;
mod recovery;
mod reduction;
mod stages;
mod tables;
mod tiles;

pub(crate) use plan::Plan;
