//! The seam between the kernels of a field and the code that is the same for all fields.

mod arithmetic;
pub(crate) mod assemble;
pub(crate) mod factors;
pub(crate) mod product;
pub(crate) mod strassen;

pub(crate) use arithmetic::{Arithmetic, SeriesSteps, Update};
