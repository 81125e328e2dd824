//! The methods by which polynomial matrices are multiplied, and the choice among them.

pub(crate) mod evaluation;
pub(crate) mod recent;
pub(crate) mod schoolbook;
pub(crate) mod select;
pub(crate) mod toeplitz;
pub(crate) mod transposition;
