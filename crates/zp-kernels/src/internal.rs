//! What the other zpx crates need and users do not. Any release may change it.

/// Checks of arguments, which give the library's errors.
pub mod checks {
    pub use crate::error::{
        check_index, check_length, check_shapes, check_square, io_error, parse_name, too_large,
    };
    pub use crate::poly_matrix::check_dimensions;
}

/// The side of a context that algorithms and hosts see, and lists whose refusal is an error.
pub mod control {
    pub use crate::runtime::context::Control;
    pub use crate::runtime::floats::with_default_floats;
    pub use crate::runtime::memory::{limit_idle_pages, reserve, zeroed};
    pub use crate::runtime::stages::{Stages, restart_job};
}

/// The inner loops of algorithms, and what they cost.
pub mod primitives {
    pub use crate::matrix::{
        combinations, picked_cols, picked_rows, remove_rows, stacked, subtract_product,
    };
    pub use crate::poly::geometric::Progression;
    pub use crate::poly_matrix::{
        RowOperations, SeriesRows, add_block, determinants_at, determinants_at_bytes,
        divide_by_terms, divide_by_terms_ns, estimate_product_ns, outer_zeros, polys,
        raise_columns, rank_near_zero, row_lengths,
    };
    pub use crate::prime::ntt::crt::WIDE_PRIMES;
    pub use crate::selection::{coefficient_bytes, coefficients_per_word};
}

/// Residues modulo odd primes below 2³², as they are stored.
pub mod narrow {
    pub use crate::poly_matrix::narrow::{combine, constants, entry, known_prime, matrix};
}

/// The binary format, and the checkpoints that are written in it.
pub mod binary {
    pub use crate::encoding::fingerprint::Fingerprint;
    pub use crate::encoding::layout::{Header, Ring, corrupt, is_binary};
    pub use crate::encoding::read::{Reader, Source, Window, read_all};
    pub use crate::encoding::stored::{Stored, Weights};
    pub use crate::encoding::write::{Tile, bytes_of_all, file_size, write_all, write_file};
    pub use crate::runtime::journal::Journal;
}

/// What readers and writers of text need.
pub mod text {
    pub use crate::field::primitive_root::least_primitive_root;
    pub use crate::field::text::{write_terms, write_terms_in};
    pub use crate::poly_matrix::Builder;
}

/// What tests and benchmarks set and measure.
pub mod measure {
    pub use crate::prime::gemm::multiply_add_rate;
    pub use crate::runtime::memory::take_paged_peak;
    pub use crate::tuning::{Layout, Tuning};
}
