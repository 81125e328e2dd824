//! Random combinations of columns, which make their minors generic. Luck affects only the cost.

use crate::degrees::{degrees, terms};
use crate::indices::{places, sorted_by};
use crate::triangles::nonzero_entries;
use crate::weights::Weights;
use crate::{Context, Matrix, PolyMatrix, Result, Side};

/// Whether at most a quarter of the entries are not zero. Some columns of such a matrix may have a kernel
/// of very uneven degrees, which takes many rounds.
pub(crate) fn is_sparse(a: &PolyMatrix) -> bool {
    4 * nonzero_entries(a) <= a.rows() * a.cols()
}

/// A·R for a constant R of determinant 1, and the columns by rising weight in A. Each column receives
/// random multiples of the later ones in that order, unless they are far longer.
pub(crate) fn mixed(a: &PolyMatrix, context: &Context) -> Result<(PolyMatrix, Vec<usize>)> {
    // Degrees show a long entry, and weights a long column that crosses a long row.
    let weights = Weights::of(a, None)?.cols.iter().map(|&weight| terms(weight)).collect();
    let (n, measures) = (a.cols(), [weights, degrees(a, Side::Columns)?]);
    let order = sorted_by(n, |j| (measures[0][j], measures[1][j]));
    let usual = measures.each_ref().map(|lens| 2 * lens.iter().sum::<usize>() / n.max(1));
    let places = places(&order);
    let is_added = |i: usize, j: usize| {
        places[i] > places[j]
            && measures.iter().zip(usual).all(|(lens, usual)| lens[i] <= usual.max(2 * lens[j]))
    };
    let random = Matrix::random(a.field(), n, n, 0)?;
    let entry =
        |i, j| if is_added(i, j) { random.get(i, j).unwrap_or(0) } else { u64::from(i == j) };
    let mixture = PolyMatrix::try_from(&Matrix::from_fn(a.field(), n, n, entry)?)?;
    Ok((a.mul_with(&mixture, context)?, order))
}
