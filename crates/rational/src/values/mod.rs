//! Numbers, polynomials and matrices, with the arithmetic that needs no primes.

pub(crate) mod number;

pub(crate) mod poly;

pub(crate) mod matrix;

pub(crate) mod entrywise;
pub(crate) mod footprint;
pub(crate) mod stored;

pub(crate) mod denominators;
pub(crate) mod digits;
pub(crate) mod heights;
pub(crate) mod kronecker;
pub(crate) mod words;
