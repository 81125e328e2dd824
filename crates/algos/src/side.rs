//! Algorithms work on rows; these helpers transpose for columns.

use std::borrow::Cow;

use crate::{PolyMatrix, Side};

/// `matrix` if the side is rows, and its transpose if not.
pub(crate) fn by_rows(matrix: &PolyMatrix, side: Side) -> Cow<'_, PolyMatrix> {
    if side == Side::Rows { Cow::Borrowed(matrix) } else { Cow::Owned(matrix.transpose()) }
}

/// Undoes [`by_rows`] for a result.
pub(crate) fn to_side(matrix: PolyMatrix, side: Side) -> PolyMatrix {
    if side == Side::Rows { matrix } else { matrix.transpose() }
}
