//! Maple's angle brackets, in which `,` and `;` stack and `|` sets side by side.

use winnow::token::one_of;

use crate::read::sparse::Sparse;
use crate::read::{MOST_RECURSION, Read, Reader, Shape};

impl<'a> Reader<'a, '_> {
    pub(in crate::read) fn maple_angles(&mut self) -> Read<Shape> {
        let (place, mut sparse) = (self.cursor.rest, Sparse::default());
        let shape = self.maple_block(&mut sparse, 0)?;
        self.seen.is_list = shape.0 == 1 || shape.1 == 1;
        self.spread(sparse, shape, place).map(|()| shape)
    }

    /// An entry, or blocks in angle brackets, placed from the top left corner.
    fn maple_block(&mut self, sparse: &mut Sparse<'a>, depth: usize) -> Read<Shape> {
        let place = self.cursor.rest;
        if !self.cursor.has('<') {
            return self.entry_at(sparse, (0, 0)).map(|()| (1, 1));
        }
        if depth == MOST_RECURSION {
            return Err(self.cursor.too_deep(MOST_RECURSION));
        }
        // With semicolons, commas set entries side by side. So blocks are placed at the end.
        let (mut blocks, mut marks) = (Vec::new(), Vec::new());
        while marks.last() != Some(&'>') {
            blocks.push((sparse.len(), self.maple_block(sparse, depth + 1)?));
            marks.push(self.cursor.expect(one_of([',', ';', '|', '>']), "',', ';', '|' or '>'")?);
        }
        let has_rows = marks.contains(&';');
        if has_rows && marks.contains(&'|') {
            return Err(self.cursor.error(place, "';' and '|' cannot be mixed; add brackets"));
        }
        // From here on, blocks go down a column, and columns from left to right.
        let turn = |(a, b): Shape| if has_rows { (b, a) } else { (a, b) };
        let (mut down, mut right, mut width, mut height) = (0, 0, None, None);
        for (index, (&(first, shape), &mark)) in blocks.iter().zip(&marks).enumerate() {
            let ((top, left), (rows, cols)) = (turn((down, right)), turn(shape));
            let end = blocks.get(index + 1).map_or(sparse.len(), |&(next, _)| next);
            sparse.relocate(first..end, |(i, j)| (top + i, left + j));
            down += rows;
            if *width.get_or_insert(cols) != cols
                || mark != ',' && *height.get_or_insert(down) != down
            {
                return Err(self
                    .cursor
                    .error(place, "the parts of this matrix do not fit together"));
            }
            if mark != ',' {
                (down, right, width) = (0, right + cols, None);
            }
        }
        Ok(turn((height.unwrap_or(0), right)))
    }
}
