//! Which kernel a prime takes, and what that kernel costs.

use super::half::Half;
use crate::field::Field;
use crate::prime::vectors::limbs::TWO_LIMB_BITS;
use crate::tuning::costs::{Costs, KernelCosts};

/// The sizes of prime that have a kernel of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Half,
    Float,
    Narrow,
    TwoLimbs,
    ThreeLimbs,
}

impl Class {
    pub fn of(field: &Field) -> Class {
        match field.modulus().ilog2() + 1 {
            ..=16 => Class::Half,
            17..=24 => Class::Float,
            25..=32 => Class::Narrow,
            33..=TWO_LIMB_BITS => Class::TwoLimbs,
            _ => Class::ThreeLimbs,
        }
    }
}

/// The costs of one field's constant products.
#[derive(Clone, Copy)]
pub(crate) struct Rates {
    pub kernel: KernelCosts,
    row_word: f64,
    /// One term of a sum that is reduced at its end; infinite for wide words.
    vector_word: f64,
    gemm_call: f64,
    row_call: f64,
    tile_cols: usize,
}

impl Rates {
    pub fn of(field: &Field, costs: &Costs) -> Rates {
        let (p, kernels) = (field.modulus(), &costs.kernels);
        let kernel = match Class::of(field) {
            Class::Half if p <= Half::MOST_FOR_TWO_PER_STEP => kernels.bits14,
            Class::Half => kernels.bits16,
            Class::Float => kernels.bits24,
            Class::Narrow if p >> 30 == 0 => kernels.bits30,
            Class::Narrow if p >> 31 == 0 => kernels.bits31,
            Class::Narrow => kernels.bits32,
            Class::TwoLimbs if p >> 60 == 0 => kernels.bits60,
            Class::TwoLimbs => kernels.bits61,
            Class::ThreeLimbs => kernels.bits64,
        };
        let tile_cols = if p >> 16 == 0 { 16 } else { 8 };
        Rates {
            kernel,
            row_word: costs.of_words(field).row,
            vector_word: if field.is_narrow() {
                costs.of_words(field).lazy_pointwise
            } else {
                f64::INFINITY
            },
            gemm_call: costs.gemm_call,
            row_call: costs.row_call,
            tile_cols,
        }
    }

    /// An m×k by k×n product on tiles.
    pub fn blocked_ns(&self, m: usize, k: usize, n: usize) -> f64 {
        let KernelCosts { product, pack_left, pack_right, finish } = self.kernel;
        let (m, padded_k, k, n) = (
            m as f64,
            (k.saturating_add(7) & !7) as f64,
            k as f64,
            (n.saturating_add(self.tile_cols - 1) & !(self.tile_cols - 1)) as f64,
        );
        self.gemm_call
            + m * padded_k * pack_left
            + k * n * pack_right
            + m * n * (k * product + finish)
    }

    /// The same product by one pass over B for each row of A.
    pub fn by_vectors_ns(&self, m: usize, k: usize, n: usize) -> f64 {
        // Centring a factor costs about a vector of terms, and reducing a sum about eight terms.
        let terms = (k as f64 + 8.0) * ((n.saturating_add(7) & !7) as f64 + 8.0);
        self.gemm_call + m as f64 * (self.row_call + terms * self.vector_word)
    }

    /// The same product by row operations.
    pub fn by_rows_ns(&self, m: usize, k: usize, n: usize) -> f64 {
        m as f64 * k as f64 * (self.row_call + n as f64 * self.row_word)
    }
}
