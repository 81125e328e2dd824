//! The forms that only one system writes.

mod exchange;
mod flint;
mod gap;
pub(super) mod latex;
pub(super) mod macaulay2;
mod maple;
mod nemo;
pub(super) mod octal;
pub(super) mod singular;

use super::Read;
use super::identify::Systems;
use super::rewritten::Rewritten;
use crate::System;

/// The text with wrapped lines joined and markup removed.
pub(super) fn undo_layout(text: &str, systems: Systems) -> Read<Rewritten<'_>> {
    if systems.is(System::Gap) {
        Ok(gap::join_lines(text))
    } else if systems.is(System::Macaulay2) {
        macaulay2::flatten(text)
    } else if systems.is(System::Latex) {
        latex::translate(text)
    } else {
        Ok(Rewritten::unchanged(text))
    }
}
