//! Random combinations of columns, which make their minors generic. Luck affects only the cost.

use crate::degrees::{degrees, terms};
use crate::indices::{places, sorted_by};
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Result, Side};

/// Whether at most a quarter of the entries are not zero. Some columns of such a matrix may have a kernel
/// of very uneven degrees, which takes many rounds.
pub(crate) fn is_sparse(a: &PolyMatrix) -> bool {
    4 * a.entries().filter(|entry| entry.len() > 0).count() <= a.rows() * a.cols()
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
    let multiples = PolyMatrix::random(a.field(), n, n, 1, 0)?
        .slice_entries(|i, j| 0..usize::from(is_added(i, j)));
    Ok((a.add(&a.mul_with(&multiples, context)?)?, order))
}
