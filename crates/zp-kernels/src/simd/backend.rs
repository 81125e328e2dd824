//! The detection of instruction sets at run time.

use std::str::FromStr;

use super::Portable;
use crate::error::{Error, parse_name};
use crate::isa::Isa;

impl Isa {
    const ALL: [Isa; 3] = [Isa::Scalar, Isa::Avx2, Isa::Neon];

    /// The instruction sets that this processor supports, slowest first.
    pub fn available() -> Vec<Isa> {
        Isa::ALL.into_iter().filter(|&isa| Backend::new(isa).is_some()).collect()
    }
}

impl FromStr for Isa {
    type Err = Error;

    fn from_str(name: &str) -> Result<Isa, Error> {
        parse_name("instruction set", name, &Isa::ALL)
    }
}

#[cfg(target_arch = "x86_64")]
type Native = pulp::x86::V3;
#[cfg(target_arch = "aarch64")]
type Native = pulp::aarch64::Neon;
const NATIVE: Isa = if cfg!(target_arch = "aarch64") { Isa::Neon } else { Isa::Avx2 };

/// Proof that an instruction set is present.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Portable(Portable),
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    Native(Native),
}

impl Backend {
    pub fn new(isa: Isa) -> Option<Backend> {
        match isa {
            Isa::Scalar => Some(Backend::Portable(Portable)),
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            NATIVE => Native::try_new().map(Backend::Native),
            _ => None,
        }
    }

    pub fn fastest() -> Backend {
        Backend::new(NATIVE).unwrap_or(Backend::Portable(Portable))
    }

    pub fn isa(self) -> Isa {
        if matches!(self, Backend::Portable(_)) { Isa::Scalar } else { NATIVE }
    }
}
