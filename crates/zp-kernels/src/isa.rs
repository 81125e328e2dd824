//! Names of the instruction sets.

use std::fmt;

/// An instruction set for the kernels. Every choice gives the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Isa {
    /// Portable code, for any processor.
    Scalar,
    /// AVX2 with FMA, on x86-64. Where they are present, it adds AVX-512, and modulo 2 VPCLMULQDQ or PCLMULQDQ.
    Avx2,
    /// NEON, on AArch64. Modulo 2 it adds PMULL, where present.
    Neon,
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Isa::Scalar => "scalar",
            Isa::Avx2 => "avx2",
            Isa::Neon => "neon",
        })
    }
}
