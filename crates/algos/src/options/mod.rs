//! Option types.

pub(crate) mod macros;

pub(crate) mod bases;
pub(crate) mod forms;
