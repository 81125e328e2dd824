//! The arithmetics of odd primes: a residue to a word of 32 bits for p < 2³², and of 64 bits above.

mod arithmetic;
pub(crate) mod gemm;
mod matrix;
pub(crate) mod ntt;
mod polynomial;
mod product;
mod residues;
pub(crate) mod vectors;

pub(crate) use arithmetic::Prime;
pub(crate) use product::evaluation::{Layers, Plan};
pub(crate) use residues::Residues;
