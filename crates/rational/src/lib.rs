//! Exact algorithms for matrices of polynomials with integer or rational coefficients.
//!
//! They work modulo many primes, and prove each answer by a bound or by an exact identity. Forms and bases are
//! those over Q\[x\], also for integer input. The options, the context and the errors are those of `zp-algos`.
//!
//! ```
//! use zp_rational::{QPoly, QPolyMatrix, determinant, inverse};
//!
//! let entries = [&[0, 2][..], &[1], &[3], &[0, 1]].map(|entry| QPoly::from_integers(entry.iter().copied()));
//! let a = QPolyMatrix::from_entries(2, 2, entries)?;
//! assert_eq!(determinant(&a)?.to_string(), "2*x^2 - 3");
//! assert_eq!(inverse(&a)?.denominator.to_string(), "x^2 - 3/2");
//! # Ok::<(), zp_rational::Error>(())
//! ```

#![forbid(unsafe_code)]

// The modules stand in layers, from the bottom up, as do those of each folder. A file imports only
// from those declared before it, which a test enforces.

// Between integers and their residues.
mod integers;

// Numbers, polynomials and matrices.
mod values;

// Between matrices and their images modulo primes.
mod modular;

// The algorithms, and their proofs.
mod routines;

// Their work on other machines.
mod shipped;

pub use routines::bases::{
    approximant_basis, approximant_basis_with, kernel_basis, kernel_basis_with,
};
pub use routines::determinant::{adjugate, adjugate_with, determinant, determinant_with};
pub use routines::division::{Division, divide, divide_with, reduce_modulo, reduce_modulo_with};
pub use routines::forms::{
    Gcd, NormalForm, gcd, gcd_with, hermite, hermite_with, popov, popov_with,
};
pub use routines::predicates::{
    is_hermite, is_popov, is_reduced, is_reduced_with, is_unimodular, is_unimodular_with,
    is_weak_popov,
};
pub use routines::rank::{rank, rank_with};
pub use routines::relations::{
    interpolant_basis, interpolant_basis_with, relation_basis, relation_basis_with,
    unimodular_completion, unimodular_completion_with,
};
pub use routines::series::{inverse_series, inverse_series_with, solve_series, solve_series_with};
pub use routines::similarity::{
    FrobeniusForm, characteristic_polynomial, characteristic_polynomial_with, frobenius_form,
    frobenius_form_with, invariant_factors, invariant_factors_with, minimal_polynomial,
    minimal_polynomial_with,
};
pub use routines::smith::{SmithForm, smith, smith_with};
pub use routines::solve::{solve, solve_with};
pub use routines::square::{RationalMatrix, inverse, inverse_with};
pub use routines::verify;
pub use values::matrix::QPolyMatrix;
pub use values::number::Rational;
pub use values::poly::QPoly;
pub use zp_kernels::{Context, Error, Field, Matrix, Poly, PolyMatrix, Result, Side};

/// What the other zpx crates and the tests need, and users do not. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::integers::primes::primes;
    pub use crate::modular::cluster::{Cluster, Shipment, with_cluster};
    pub use crate::routines::predicates::leading_matrix;
    pub use crate::shipped::{ShippedJob, merge_remainders};
    pub use crate::values::entrywise::{sum, values_at};
    pub use crate::values::footprint::{bytes_of, degree_pattern};
    pub use crate::values::stored::{from_stored, to_stored};
}
