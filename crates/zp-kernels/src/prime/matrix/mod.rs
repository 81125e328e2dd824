//! Kernels on constant matrices, other than their product.

pub(crate) mod dependencies;
pub(crate) mod determinants;
mod elimination;
pub(crate) mod pointwise;
mod trsm;
