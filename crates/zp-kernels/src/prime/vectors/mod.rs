//! Residues on vectors and on slices.

pub(crate) mod delayed;
pub(crate) mod limbs;
pub(crate) mod packed;
pub(crate) mod slices;
#[cfg(test)]
mod tests;
pub(crate) mod word;
