//! Nemo's literals, such as `R[x 1; 0 x]`.

use crate::System::Nemo;
use crate::read::lists::Rows;
use crate::read::{Read, Reader, Shape};

impl Reader<'_, '_> {
    pub(in crate::read) fn nemo_literal(&mut self) -> Read<Shape> {
        let (start, mut end) = (self.cursor.rest, self.cursor);
        self.ring(&mut end, true, 0);
        self.cursor = end;
        self.named_ring(end.since(start))?;
        self.systems = self.systems.settled(Nemo);
        self.cursor.expect('[', "'['")?;
        let mut rows = Rows::default();
        self.julia_rows(&mut rows).map(|()| rows.shape())
    }
}
