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

/// The token of 512-bit vectors. Other architectures never have one.
#[cfg(target_arch = "x86_64")]
pub(crate) type Doubled = super::avx512::Avx512;
#[cfg(not(target_arch = "x86_64"))]
pub(crate) type Doubled = Portable;

/// Proof that an instruction set is present.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Portable(Portable),
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    Native(Native, Option<Doubled>),
}

impl Backend {
    pub fn new(isa: Isa) -> Option<Backend> {
        match isa {
            Isa::Scalar => Some(Backend::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            NATIVE => Native::try_new().map(|s| Backend::Native(s, Doubled::detect())),
            #[cfg(target_arch = "aarch64")]
            NATIVE => Native::try_new().map(|s| Backend::Native(s, None)),
            _ => None,
        }
    }

    pub fn fastest() -> Backend {
        Backend::new(NATIVE).unwrap_or(Backend::Portable(Portable))
    }

    #[inline]
    pub fn doubled(self) -> Option<Doubled> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Backend::Native(_, doubled) => doubled,
            _ => None,
        }
    }

    /// With vectors of 512 bits only if they `may_double`.
    #[inline]
    pub fn limited(self, may_double: bool) -> Backend {
        match self {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            Backend::Native(s, doubled) => Backend::Native(s, doubled.filter(|_| may_double)),
            portable => portable,
        }
    }

    pub fn isa(self) -> Isa {
        if matches!(self, Backend::Portable(_)) { Isa::Scalar } else { NATIVE }
    }
}
