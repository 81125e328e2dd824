//! Vectorised arithmetic over finite fields of up to 2⁶⁴ elements: elements, polynomials, matrices and
//! polynomial matrices.
//!
//! Most users depend on `zp-algos`, which re-exports these types beside the algorithms.

// The modules stand in layers, from the bottom up. Each imports only from those declared before it,
// which a test enforces.

// Names and errors.
mod isa;
mod side;

mod error;

// Instruction sets, and single elements.
mod simd;

mod field;

// The machine: thresholds, threads and memory.
#[cfg(test)]
mod testing;
mod tuning;

mod runtime;

// How runs of elements are stored.
mod storage;

// What an arithmetic must offer, and what all of them share.
mod seam;

// Elimination for the arithmetics that give each element a word.
mod unpacked;

// The arithmetics, and the choice among them.
mod binary;
mod prime;

mod extension;

mod selection;

// The public types, which know no arithmetic by name.
mod matrix;
mod poly;

mod poly_matrix;

mod gcd;
mod operators;
mod packing;

// Matrices as bytes.
mod encoding;

#[doc(hidden)]
pub mod internal;

pub use error::{Error, Result};
pub use field::Field;
pub use isa::Isa;
pub use matrix::{Lsp, Matrix};
pub use packing::BitOrder;
pub use poly::Poly;
pub use poly_matrix::{Pivot, PolyMatrix, Prepared};
pub use runtime::context::{Context, Progress};
pub use runtime::memory::meter::MeteredAllocator;
pub use seam::factors::Triangle;
pub use side::Side;
pub use tuning::{ProductAlgorithm, TuningTable};
