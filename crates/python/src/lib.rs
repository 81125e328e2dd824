//! The module `zpx._native`. The package's classes, in `python/zpx`, are written over it.

#![deny(unsafe_code)]

mod arithmetic;
mod bases;
mod binary;
mod cluster;
mod entrywise;
mod field;
mod forms;
mod fractions;
mod linear;
mod matrix;
mod messages;
mod options;
mod progress;
mod rational;
mod running;
mod sage;
mod scope;
mod storage;
mod tasks;

use pyo3::prelude::*;
use zp_algos::MeteredAllocator;

#[global_allocator]
static HEAP: MeteredAllocator = MeteredAllocator::new();

#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::arithmetic::{
        divide, extended_gcd, inverse_series, multiply, multiply_by_poly, reduce_modulo,
        solve_series,
    };
    #[pymodule_export]
    use crate::bases::{
        approximant_basis, completion, generator, interpolant_basis, is_approximant_basis,
        is_kernel_basis, kernel_basis, relation_basis,
    };
    #[pymodule_export]
    use crate::binary::{
        Encoded, decode, encode, file_header, fingerprint, load, load_block, save, survey, tile,
        tile_size, weights,
    };
    #[pymodule_export]
    use crate::entrywise::{derivative, evaluate_many, interpolate, taylor_shift};
    #[pymodule_export]
    use crate::field::AnyField;
    #[pymodule_export]
    use crate::forms::{
        decomposition, form, gcd, hermite, is_form, rank, rank_profile, row_basis, same_row_space,
        smith,
    };
    #[pymodule_export]
    use crate::fractions::{realize_fraction, realize_markov, reduce_fraction};
    #[pymodule_export]
    use crate::linear::{
        adjugate, charpoly, determinant, diagonalize, invariants, inverse, is_unimodular, lsp,
        minpoly, solve, without_division,
    };
    #[pymodule_export]
    use crate::progress::set_progress;
    #[pymodule_export]
    use crate::running::{configure, settings};
    #[pymodule_export]
    use crate::sage::Layout;
    #[pymodule_export]
    use crate::scope::Scope;
    #[pymodule_export]
    use crate::storage::Matrix;
    #[pymodule_export]
    use crate::tasks::{
        ShippedJob, claim, determinant_from_values, determinant_points, determinant_values,
        has_checkpoint, limit_idle_pages, memory_in_use, merge_remainders, product_seconds,
    };
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The first look at the threads takes a lock, which a fork during a later call must not meet.
    #[pymodule_init]
    fn init(module: &super::Bound<'_, super::PyModule>) -> super::PyResult<()> {
        crate::running::is_main_thread(module.py()).map(drop)
    }
}
