//! The threads that help a caller.

mod board;
mod cores;
mod crew;
mod handover;
pub(super) mod workers;
