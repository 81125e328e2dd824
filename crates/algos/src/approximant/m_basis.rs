//! M-Basis: Algorithm SigmaBasis of Giorgi, Jeannerod and Villard (2003, §2.1).

use zp_kernels::internal::control::Control;
use zp_kernels::internal::primitives::SeriesRows;

use crate::indices::sorted_by;
use crate::{Context, PolyMatrix, Result};

/// A basis in ordered weak Popov form, in O(m^ω·σ²) operations for an m×m matrix and order σ.
///
/// The `orders` are positive and do not increase. `degrees` goes from the shift to the shifted
/// degrees of the basis. `after_step` learns how many orders are done.
///
/// Rows are padded to the longest entry in each column that has held a pivot. Once that makes `longest_row`
/// terms, it stops early; the order that it reached comes with the basis.
pub(super) fn m_basis(
    f: &PolyMatrix,
    orders: &[usize],
    degrees: &mut [i128],
    longest_row: usize,
    context: &Context,
    after_step: impl Fn(usize),
) -> Result<(PolyMatrix, usize)> {
    context.trace("approximant/m-basis");
    let mut rows = SeriesRows::new(f, orders[0], context)?;
    // A row receives only rows of lower degree, or of equal degree and with a pivot further left. So
    // every pivot stays on the diagonal.
    let (mut ranking, mut raised) = (sorted_by(f.rows(), |i| degrees[i]), Vec::new());
    let mut k = 0;
    while k < orders[0] && (k == 0 || rows.longest_row() <= longest_row) {
        let unfinished = orders.partition_point(|&order| order > k);
        rows.independent_rows(&ranking, unfinished)?.clone_into(&mut raised);
        raise(&mut ranking, &raised, degrees);
        // The constant term of the residual is then zero, and the next one takes its place.
        rows.subtract_and_shift()?;
        k += 1;
        after_step(k);
    }
    Ok((rows.into_transform()?, k))
}

/// Adds 1 to the degrees of some rows, listed as in the `ranking`, and keeps that in order.
fn raise(ranking: &mut [usize], raised: &[usize], degrees: &mut [i128]) {
    let (mut kept, mut seen) = (0, 0);
    for place in 0..ranking.len() {
        let is_raised = raised.get(seen) == Some(&ranking[place]);
        ranking[kept] = ranking[place];
        (kept, seen) = (kept + usize::from(!is_raised), seen + usize::from(is_raised));
    }
    // The two lists merge from the back.
    for (before, &i) in raised.iter().enumerate().rev() {
        degrees[i] += 1;
        while kept > 0 && (degrees[ranking[kept - 1]], ranking[kept - 1]) > (degrees[i], i) {
            ranking[kept + before] = ranking[kept - 1];
            kept -= 1;
        }
        ranking[kept + before] = i;
    }
}
