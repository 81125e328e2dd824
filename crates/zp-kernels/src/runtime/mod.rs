//! What a computation runs with: settings, threads, memory, cached tables and checkpoints.
//!
//! All of it is a guest in another program's process. It changes no setting of that process, and
//! holds no lock that a `fork` could leave closed.

pub(crate) mod checkpoint;
pub(crate) mod context;
pub(crate) mod exec;
pub(crate) mod floats;
pub(crate) mod journal;
pub(crate) mod memory;
mod process_lock;
pub(crate) mod stages;
mod threads;
