//! Kernels on constant matrices, whose rows are packed into words.

pub(crate) mod dependencies;
pub(crate) mod elimination;
mod four_russians;
pub(crate) mod gemm;
pub(crate) mod near_zero;
pub(crate) mod trsm;
