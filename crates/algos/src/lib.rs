//! Fast algorithms for matrices of polynomials over any finite field of up to 2⁶⁴ elements.
//!
//! ```
//! use zp_algos::{Field, PolyMatrix, approximant_basis};
//!
//! let f = PolyMatrix::random(Field::new(998244353)?, 4, 2, 100, 1)?;
//! let basis = approximant_basis(&f, 100)?;
//! assert!(basis.mul_truncated(&f, 100)?.is_zero());
//! assert_eq!(basis.degree(), Some(50));
//! # Ok::<(), zp_algos::Error>(())
//! ```

#![forbid(unsafe_code)]

// The modules stand in layers, from the bottom up, as do those of each folder. A file imports only
// from those declared before it, which a test enforces.

// Shifts, sides, options and degrees.
mod entries;
mod entrywise;
mod indices;
mod options;
mod side;
mod triangles;

mod shift;

mod degrees;

mod predicates;
mod weights;

mod mixing;

// Series, lifting and quotients.
mod series;

// Approximant bases.
mod approximant;

// Powers of x; kernels, rank and row bases.
mod kernel;
mod local;

// Reduction.
mod reduction;

// Popov and Hermite forms.
mod forms;

// What needs a Popov form: bases for any shift, relations, division and gcds.
mod bases;
mod division;
mod gcd;

// Determinant, solving, inverse and Smith form.
mod linear;

// Realisation, similarity, the division-free routines and the checks.
pub mod division_free;
mod realization;
mod similarity;
pub mod verify;

#[doc(hidden)]
pub mod internal;

pub use bases::approximant::{approximant_basis, approximant_basis_with};
pub use bases::completion::{unimodular_completion, unimodular_completion_with};
pub use bases::generator::{minimal_generator, minimal_generator_with};
pub use bases::interpolants::{interpolant_basis, interpolant_basis_with};
pub use bases::kernel::{kernel_basis, kernel_basis_with};
pub use bases::relations::{relation_basis, relation_basis_with};
pub use division::{Division, divide, divide_with, reduce_modulo, reduce_modulo_with};
pub use division_free::field::{krylov_adjugate, krylov_determinant, krylov_inverse};
pub use forms::hermite::{hermite, hermite_with};
pub use forms::reduced::{
    popov, popov_decomposition, popov_decomposition_with, popov_with, reduce, reduce_with,
    weak_popov, weak_popov_with,
};
pub use forms::transform::NormalForm;
pub use gcd::{Gcd, gcd, gcd_with};
pub use kernel::rank::{rank, rank_profile, rank_profile_with, rank_with};
pub use kernel::row_basis::{row_basis, row_basis_with};
pub use linear::determinant::{
    DeterminantAlgorithm, DeterminantOptions, determinant, determinant_with,
};
pub use linear::inverse::{
    Diagonalization, adjugate, adjugate_with, diagonalize, diagonalize_with, inverse, inverse_with,
};
pub use linear::rational::RationalMatrix;
pub use linear::smith::{SmithAlgorithm, SmithForm, SmithOptions, smith, smith_with};
pub use linear::solve::{SolveAlgorithm, SolveOptions, solve, solve_with};
pub use linear::unimodular::{is_unimodular, is_unimodular_with};
pub use options::bases::{
    ApproximantAlgorithm, ApproximantOptions, BasisForm, BasisOptions, Order,
};
pub use options::forms::{
    FormOptions, HermiteAlgorithm, HermiteOptions, ReductionAlgorithm, RowOrder,
};
pub use predicates::{is_hermite, is_popov, is_reduced, is_reduced_with, is_weak_popov};
pub use realization::fraction::{MatrixFraction, reduce_fraction, reduce_fraction_with};
pub use realization::{
    Realization, realize_fraction, realize_fraction_with, realize_markov, realize_markov_with,
};
pub use series::{inverse_series, inverse_series_with, solve_series, solve_series_with};
pub use similarity::frobenius::{FrobeniusForm, frobenius_form, frobenius_form_with};
pub use similarity::polynomials::{
    characteristic_polynomial, characteristic_polynomial_with, invariant_factors,
    invariant_factors_with, minimal_polynomial, minimal_polynomial_with,
};
pub use zp_kernels::{
    BitOrder, Context, Error, Field, Isa, Lsp, Matrix, MeteredAllocator, Pivot, Poly, PolyMatrix,
    Prepared, ProductAlgorithm, Progress, Result, Side, Triangle, TuningTable,
};
