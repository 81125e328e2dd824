//! The thresholds and costs that selectors consult. No value changes an answer.

mod algorithm;
pub(crate) mod costs;
mod table;

pub use algorithm::ProductAlgorithm;
use costs::Costs;
use serde::{Deserialize, Serialize};
pub use table::TuningTable;

/// Which way SIMD lanes run in a transform or a schoolbook product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One lane per matrix entry.
    Across,
    /// One lane per coefficient.
    Along,
}

/// Crossover points between algorithms. Each public field that is not skipped is a key of
/// the tuning file, so it must keep its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tuning {
    /// Work, in nanoseconds, from which threads repay their start.
    pub parallel_ns: usize,
    /// Whether the caller's thread runs all tasks of a shared job in turn, and tells the trace of each.
    #[serde(skip)]
    pub rehearses: bool,
    /// Whether a checkpoint gets every step, however short.
    #[serde(skip)]
    pub saves_every_step: bool,
    /// The widest vectors to use. Below 512, AVX-512 is left alone.
    pub vector_bits: usize,
    /// Least dimension that Strassen–Winograd halves, in the time of 30-bit products.
    pub strassen_dim: usize,
    /// Most rows that LSP eliminates one by one.
    pub lsp_base: usize,
    /// Largest triangular system that is not split.
    pub trsm_base: usize,
    /// Most coefficient products that go to the schoolbook method without any planning.
    pub unplanned_products: usize,
    /// Longest operand at which a forced Karatsuba product stops halving.
    pub karatsuba_base: usize,
    /// Most points of an evaluation by Vandermonde matrices; up to four times as many in large cosets.
    pub vandermonde_points: usize,
    /// A lower limit than their roots of unity on transforms modulo the 30-bit primes.
    #[serde(skip)]
    pub narrow_crt_points: Option<usize>,
    /// Another size of work space below which a product is never cut into blocks.
    #[serde(skip)]
    pub free_bytes: Option<usize>,
    /// Work, in nanoseconds, from which a product of uneven degrees may be cut into parts.
    pub uneven_ns: usize,
    /// The parts of such a product must cost less than this percentage of the whole.
    pub uneven_percent: usize,
    /// The layout of every product, in place of the cheaper one.
    #[serde(skip)]
    pub layout: Option<Layout>,
    /// Whether transforms take 16-bit lanes wherever they can, or never, in place of where that is cheaper.
    #[serde(skip)]
    pub half_words: Option<bool>,
    /// Whether carry-less products take 128-bit registers where there are wider ones.
    #[serde(skip)]
    pub narrow_clmul: bool,
    /// Another number of lifting steps per right side from which high-order lifting takes over.
    #[serde(skip)]
    pub sequential_steps: Option<usize>,
    /// Most terms of a matrix series that may be found one at a time, if that is estimated to be faster.
    pub most_single_terms: usize,
    /// Longest quotient or divisor of a classical polynomial division, and longest classical series inverse.
    pub division_base: usize,
    /// Largest degree drop that half-gcd reaches by Euclid's algorithm. Modulo an odd prime, that algorithm finishes a
    /// gcd from twice the square of this length.
    pub half_gcd_base: usize,
    /// Most points in a leaf of a subproduct tree, and coefficients in a classical Taylor shift. Modulo an odd
    /// prime, twice its square of points are evaluated without a tree.
    pub horner_base: usize,
    /// Largest expected degree of a basis that PM-Basis leaves to M-Basis.
    pub m_basis_degree: usize,
    /// The same for the coefficients in a row of the basis, which matters at small dimension.
    pub m_basis_row: usize,
    /// Reduction is iterative if its worst case is within this percentage of the fast route's
    /// estimate. With 0 it is never tried.
    pub iterative_percent: usize,
    /// Largest dimension at which a determinant is interpolated. Larger pencils shrink first.
    pub evaluation_dim: usize,
    /// What the time of a product is estimated from.
    pub costs: Costs,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning::clone(&TuningTable::default().values)
    }
}

impl Tuning {
    /// Thresholds that send the smallest inputs down the recursive and threaded paths.
    pub fn eager() -> Tuning {
        Tuning {
            parallel_ns: 0,
            saves_every_step: true,
            strassen_dim: 0,
            lsp_base: 1,
            trsm_base: 2,
            unplanned_products: 0,
            karatsuba_base: 2,
            vandermonde_points: 24,
            narrow_crt_points: Some(128),
            free_bytes: Some(20_000),
            uneven_ns: 0,
            uneven_percent: 400,
            layout: None,
            sequential_steps: Some(1),
            most_single_terms: 0,
            division_base: 1,
            half_gcd_base: 1,
            horner_base: 1,
            m_basis_degree: 0,
            m_basis_row: 0,
            iterative_percent: 0,
            evaluation_dim: 0,
            ..Tuning::default()
        }
    }

    /// Fails if a recursion would not end, or a table would be huge.
    fn check(&self) -> Result<(), String> {
        let bases = [
            ("lsp_base", self.lsp_base),
            ("trsm_base", self.trsm_base),
            ("karatsuba_base", self.karatsuba_base),
            ("vandermonde_points", self.vandermonde_points),
            ("half_gcd_base", self.half_gcd_base),
            ("horner_base", self.horner_base),
        ];
        match bases.iter().find(|(_, value)| !(1..=1024).contains(value)) {
            Some((name, _)) => Err(format!("values.{name} must be from 1 to 1024")),
            None => Ok(()),
        }
    }
}
