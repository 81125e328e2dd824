//! Rows or columns.

/// Whether an operation treats a matrix as a list of rows or of columns.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
pub enum Side {
    /// Row operations: unknowns and transforms multiply from the left.
    #[default]
    Rows,
    /// Column operations: unknowns and transforms multiply from the right.
    Columns,
}

impl Side {
    /// Of a row index or count and a column index or count, the one of this side.
    pub(crate) fn pick(self, (row, col): (usize, usize)) -> usize {
        if self == Side::Rows { row } else { col }
    }
}
