//! The binary format of matrices, which `docs/files.md` defines.

pub(crate) mod layout;

pub(crate) mod stored;

pub(crate) mod fingerprint;
pub(crate) mod read;
pub(crate) mod write;
