//! The unit costs from which a product's time is estimated, in nanoseconds.

use serde::{Deserialize, Serialize};

use crate::field::Field;

/// Unit costs. Selectors use only their ratios.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Costs {
    pub(crate) kernels: Kernels,
    pub(crate) narrow: WordCosts,
    pub(crate) wide: WordCosts,
    pub(crate) half_words: HalfWordCosts,
    pub(crate) binary: BinaryCosts,
    /// Starting a constant product on tiles, and one row operation.
    pub(crate) gemm_call: f64,
    pub(crate) row_call: f64,
    /// Starting an evaluation modulo one prime, one batch of transforms, and a truncated batch.
    pub(crate) prime_call: f64,
    pub(crate) transform_call: f64,
    pub(crate) truncated_call: f64,
    /// Per entry: moving it in or out of an evaluation, of a sum, and of a Toeplitz matrix.
    pub(crate) evaluated_entry: f64,
    pub(crate) summed_entry: f64,
    pub(crate) toeplitz_entry: f64,
    /// Starting a product that is made of other products.
    pub(crate) split_call: f64,
}

impl Costs {
    pub(crate) fn of_words(&self, field: &Field) -> &WordCosts {
        if field.is_narrow() { &self.narrow } else { &self.wide }
    }
}

/// The constant product, by the size of the prime.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Kernels {
    pub bits14: KernelCosts,
    pub bits16: KernelCosts,
    pub bits24: KernelCosts,
    pub bits30: KernelCosts,
    pub bits31: KernelCosts,
    pub bits32: KernelCosts,
    pub bits60: KernelCosts,
    pub bits61: KernelCosts,
    pub bits64: KernelCosts,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct KernelCosts {
    /// One product inside a tile.
    pub product: f64,
    /// Packing one entry of the left and of the right operand.
    pub pack_left: f64,
    pub pack_right: f64,
    /// Reducing one entry of the result.
    pub finish: f64,
}

/// Costs per word, for one width. *Lazy* primes leave two spare bits, and *strict* ones do not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WordCosts {
    /// In a row operation, and in a copy or a sum.
    pub row: f64,
    pub copy: f64,
    /// Reading and writing a coefficient modulo p, and modulo one prime of the CRT.
    pub read: f64,
    pub write: f64,
    pub crt_read: f64,
    pub crt_write: f64,
    /// Per coefficient, the correction term of a CRT with several primes.
    pub crt_term: f64,
    /// Per value and per coefficient of an evaluation by Vandermonde matrices, beyond its product.
    pub vandermonde_value: f64,
    pub vandermonde_coefficient: f64,
    /// Laying out a Toeplitz matrix and its product.
    pub toeplitz_word: f64,
    /// Per value and level of a transform, and per missing level of a truncated one.
    pub lazy_level: f64,
    pub strict_level: f64,
    pub truncation: f64,
    /// Per value of a transform, in each layout.
    pub across_value: f64,
    pub along_value: f64,
    /// The same, each time the values, or one batch, double beyond the L2 cache.
    pub across_spill: f64,
    pub along_spill: f64,
    pub batch_spill: f64,
    /// One product, and one result, of a pointwise product with a lane per point.
    pub lazy_pointwise: f64,
    pub strict_pointwise: f64,
    pub pointwise_finish: f64,
    /// One step, one run of steps, one input and one output coefficient of the schoolbook method.
    pub lazy_schoolbook: f64,
    pub strict_schoolbook: f64,
    pub schoolbook_run: f64,
    pub schoolbook_input: f64,
    pub schoolbook_output: f64,
}

/// Costs of a product modulo primes of 14 bits. All are per prime, up to `call`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct HalfWordCosts {
    /// Starting on the prime, on a batch of transforms, and on a point.
    pub prime_call: f64,
    pub batch_call: f64,
    pub point_call: f64,
    /// Per 32 bits of a coefficient that is reduced, and per limb of one that is recovered.
    pub reduced_word: f64,
    pub recovered_limb: f64,
    /// Per value: for each level of a transform, and for each doubling beyond the L2 cache.
    pub level: f64,
    pub spill: f64,
    /// One term, and one result, of the step between blocks and cosets.
    pub mixed_term: f64,
    pub mixed_value: f64,
    /// One factor, one product and one result at a point.
    pub factor: f64,
    pub product: f64,
    pub finish: f64,
    /// Starting the product, and finding one entry.
    pub call: f64,
    pub entry: f64,
    /// Reading and writing 32 bits of a coefficient.
    pub read_word: f64,
    pub written_word: f64,
}

/// Costs modulo 2, where a word holds 64 coefficients.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BinaryCosts {
    /// Starting a product of polynomial matrices, and finding one entry.
    pub call: f64,
    pub entry: f64,
    /// Per word: in a sum of runs, and on its way in or out of a product.
    pub summed_word: f64,
    pub moved_word: f64,
    /// Per word of B and bit of A, in a constant product.
    pub picked_word: f64,
    /// A product of two words by itself, and one of two blocks of four.
    pub single_product: f64,
    pub block_product: f64,
    /// One term, and one result, of a product of matrices of words.
    pub dot_product: f64,
    pub dot_finish: f64,
    /// Per value of a transform: for each level, and once.
    pub butterfly: f64,
    pub transformed_word: f64,
}
