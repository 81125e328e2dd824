//! Vectorised arithmetic over word-size prime fields: residues, polynomials, matrices and
//! polynomial matrices.
//!
//! Most users depend on `zp-algos`, which re-exports these types beside the algorithms.

mod error;
mod field;
mod matrix;
mod ntt;
mod operators;
mod poly;
mod poly_matrix;
mod runtime;
mod simd;
#[cfg(test)]
mod testing;
mod tuning;

pub use error::{Error, Result};
pub use field::Field;
pub use matrix::{Lsp, Matrix, Triangle};
pub use poly::Poly;
pub use poly_matrix::{Pivot, PolyMatrix, Prepared, ProductAlgorithm};
pub use runtime::context::{Context, Progress};
pub use runtime::memory::meter::MeteredAllocator;
pub use simd::Isa;
pub use tuning::TuningTable;

/// Whether an operation treats a matrix as a list of rows or of columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Side {
    /// Row operations: unknowns and transforms multiply from the left.
    #[default]
    Rows,
    /// Column operations: unknowns and transforms multiply from the right.
    Columns,
}

impl Side {
    /// Of a row index or count and a column index or count, the one of this side.
    pub(crate) fn pick(self, (row, col): (usize, usize)) -> usize {
        if self == Side::Rows { row } else { col }
    }
}

/// What the other zpx crates need and users do not. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::error::{check_length, check_shapes, check_square, parse_name};
    pub use crate::field::primitive_root::least_primitive_root;
    pub use crate::matrix::gemm::multiply_add_rate;
    pub use crate::ntt::crt::WIDE_PRIMES;
    pub use crate::poly::geometric::Progression;
    pub use crate::poly::write_terms;
    pub use crate::poly_matrix::product::estimate_product_ns;
    pub use crate::poly_matrix::{
        Builder, RowOperations, SeriesRows, add_block, check_dimensions, determinants_at,
        determinants_at_bytes,
    };
    pub use crate::runtime::context::Control;
    pub use crate::runtime::floats::with_default_floats;
    pub use crate::runtime::memory::{reserve, take_paged_peak, zeroed};
    pub use crate::tuning::{Layout, Tuning};
}
