//! Between matrices and their images modulo primes.

pub(crate) mod source;

pub(crate) mod work;

pub(crate) mod parcel;

pub(crate) mod cluster;
pub(crate) mod saved;

pub(crate) mod job;

pub(crate) mod bounded;
pub(crate) mod fractions;

pub(crate) mod lifting;
