//! Bases of the solutions of a problem, for any shift, in weak Popov or Popov form.

mod in_form;
mod linearized;

pub(crate) mod approximant;
pub(crate) mod completion;
pub(crate) mod generator;
pub(crate) mod kernel;
pub(crate) mod relations;

pub(crate) mod interpolants;
