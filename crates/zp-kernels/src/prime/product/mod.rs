//! The methods by which polynomial matrices are multiplied, and the choice among them.

pub(crate) mod circle;
pub(crate) mod evaluation;
pub(crate) mod half_words;
mod lagrange;
pub(crate) mod recent;
pub(crate) mod schoolbook;
pub(crate) mod select;
pub(crate) mod smooth;
pub(crate) mod toeplitz;
pub(crate) mod transposition;
mod wrapped;

/// About log₂ of `bytes` over the size of an L2 cache, or 0.
fn doublings_past_cache(bytes: f64) -> f64 {
    f64::from((bytes as u64 >> 19).max(1).ilog2())
}
