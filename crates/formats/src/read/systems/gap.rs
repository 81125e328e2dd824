//! GAP: its wrapped lines, and its names for the elements of a field.

use zp_kernels::Field;
use zp_kernels::internal::text::least_primitive_root;

use crate::read::rewritten::Rewritten;
use crate::read::{Read, Reader};

/// GAP wraps a line anywhere, even inside a name, and ends it with a backslash.
pub(super) fn join_lines(text: &str) -> Rewritten<'_> {
    let (mut joined, mut rest) = (Rewritten::empty(text), text);
    while let Some(at) = rest.find('\\') {
        let after = &rest[at + 1..];
        let next = ["\r\n", "\n", "\r"].iter().find_map(|end| after.strip_prefix(end));
        joined.copy(&rest[..at + usize::from(next.is_none())]);
        rest = next.unwrap_or(after);
    }
    joined.copy(rest);
    joined
}

impl Reader<'_, '_> {
    /// The argument of `Z(p)`, which is the least primitive root modulo p.
    pub(in crate::read) fn gap_generator(&mut self) -> Read {
        let (place, mut cursor) = (self.cursor.rest, self.cursor);
        let p = self.integer(&mut cursor)?.ok_or_else(|| cursor.unexpected("a prime"))?;
        self.cursor = cursor;
        self.state_modulus(place, p, true)?;
        let root = match self.primitive_root {
            Some(root) => root,
            None => least_primitive_root(
                Field::new(p as u64).map_err(|error| cursor.error(place, error))?,
            ),
        };
        self.primitive_root = Some(root);
        self.term(0, root)
    }
}
