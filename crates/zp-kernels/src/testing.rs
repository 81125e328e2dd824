//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::isa::Isa;
use crate::simd::Backend;
use crate::simd::carryless::Clmul;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn backends() -> impl Iterator<Item = Backend> {
    let all = Isa::available().into_iter().filter_map(Backend::new);
    all.map(|backend| backend.limited(false))
        .chain(Backend::fastest().doubled().map(|_| Backend::fastest()))
}

pub fn mul_mod(a: u64, b: u64, p: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(p)) as u64
}

pub fn add_mod(a: u64, b: u64, p: u64) -> u64 {
    ((u128::from(a) + u128::from(b)) % u128::from(p)) as u64
}

/// Evaluates `$body` with `$W` standing for the word that holds the residues of `$field`.
macro_rules! with_word {
    ($field:expr, |$W:ident| $body:expr) => {
        if $field.is_narrow() {
            type $W = u32;
            $body
        } else {
            type $W = u64;
            $body
        }
    };
}
pub(crate) use with_word;

pub fn clmuls() -> impl Iterator<Item = Clmul> {
    backends().flat_map(|backend| [true, false].map(|is_narrow| Clmul::new(backend, is_narrow)))
}

pub fn carryless_product(a: u64, b: u64) -> u128 {
    (0..64).filter(|bit| b >> bit & 1 == 1).fold(0, |sum, bit| sum ^ u128::from(a) << bit)
}
