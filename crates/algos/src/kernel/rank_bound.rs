//! A cheap lower bound on the rank.

use zp_kernels::internal::control::Stages;
use zp_kernels::internal::primitives::{SeriesRows, rank_near_zero};

use crate::degrees::degree;
use crate::indices::others;
use crate::side::by_rows;
use crate::triangles::has_distinct_ends;
use crate::{Context, Field, Matrix, PolyMatrix, Result, Side};

/// An arbitrary odd point, fixed so that every run takes the same path.
const POINT: u64 = 0x9e37_79b9_7f4a_7c15;

/// A point is a root of a generic determinant about once in the field's order. Once in 2¹² is rare enough.
const CERTAINTY_BITS: u32 = 12;

/// A point of an extension with so many elements is seldom a root, and takes one byte over GF(2).
const EXTENDED_ORDER: u64 = 256;

/// Below this degree, trying that point in vain would add over a tenth to a kernel basis.
const LEAST_EXTENDED_DEGREE: usize = 32;

/// Whether a point of the field is too likely to miss a full rank.
pub(crate) fn is_small(field: Field) -> bool {
    field.order() >> CERTAINTY_BITS == 0
}

/// Independent columns, as many as one point shows.
pub(super) fn some_independent_columns(a: &PolyMatrix, context: &Context) -> Result<Vec<usize>> {
    let _aside = Stages::aside();
    let lsp = a.evaluate(POINT)?.lsp_with(context)?;
    Ok(lsp.permutation()[..lsp.rank()].to_vec())
}

/// A bound that is cheap, and nearly always the rank itself. It steers the choice among kernel bases, so
/// it must not depend on the tuning.
pub(crate) fn rank_lower_bound(a: &PolyMatrix, context: &Context) -> Result<usize> {
    let _aside = Stages::aside();
    if a.is_zero() {
        return Ok(0);
    }
    let most = a.rows().min(a.cols());
    let rank = |constants: Matrix| Result::Ok(constants.lsp_with(context)?.rank());
    let bound =
        if is_small(a.field()) { in_small_field(a, context)? } else { rank(a.coefficient(0)?)? };
    Ok(if bound < most { bound.max(rank(a.evaluate(POINT)?)?).max(1) } else { bound })
}

/// A small field may have no good point.
fn in_small_field(a: &PolyMatrix, context: &Context) -> Result<usize> {
    let (most, side) =
        if a.rows() <= a.cols() { (a.rows(), Side::Rows) } else { (a.cols(), Side::Columns) };
    // The diagonal of a triangle may vanish at every point, and to a high order.
    if has_distinct_ends(a) {
        return Ok(most);
    }
    let order = CERTAINTY_BITS.div_ceil(a.field().order().ilog2()) as usize + 1;
    let is_full = |constants: Matrix| Result::Ok(constants.lsp_with(context)?.rank() == most);
    let found = rank_near_zero(a, order, context)?;
    let is_full_at_zero =
        found.map_or_else(|| is_full(a.coefficient(0)?), |rank| Ok(rank == most))?;
    if is_full_at_zero || is_full(a.leading_matrix(side, None)?)? {
        return Ok(most);
    }
    found.map_or_else(|| near_zero(&by_rows(a, side), order, context), Ok)
}

/// The invariant factors of a `wide` matrix that x^`order` does not divide. Step k of M-Basis finds an
/// independent row for each that x^(k+1) does not divide.
fn near_zero(wide: &PolyMatrix, order: usize, context: &Context) -> Result<usize> {
    let (mut rows, mut ranking, mut rank) =
        (SeriesRows::new(wide, order, context)?, Vec::from_iter(0..wide.rows()), 0);
    for _ in 0..order {
        let independent = rows.independent_rows(&ranking, wide.cols())?;
        let dependent = others(independent, wide.rows());
        if dependent.is_empty() {
            return Ok(wide.rows());
        }
        (rank, ranking) = (independent.len(), [independent, &dependent].concat());
        rows.subtract_and_shift()?;
    }
    Ok(rank)
}

/// Whether the generator a of an extension shows a full rank, where a tiny prime field has no point that
/// does. Every k coefficients make one element, and so an entry is a polynomial in aᵏ.
///
/// It is not tried if the lower `bound` is far from full, since the rank then seldom is.
pub(super) fn is_full_in_extension(
    a: &PolyMatrix,
    bound: usize,
    context: &Context,
) -> Result<bool> {
    let _aside = Stages::aside();
    let (p, most) = (a.field().modulus(), a.rows().min(a.cols()));
    let is_tiny = a.field().degree() == 1 && p < EXTENDED_ORDER;
    if !is_tiny || most - bound > most.div_ceil(4) || degree(a) < LEAST_EXTENDED_DEGREE {
        return Ok(false);
    }
    let k = (EXTENDED_ORDER - 1).ilog(p) + 1;
    let (field, weights) = (Field::conway(p, k)?, Vec::from_iter((0..k).map(|i| p.pow(i))));
    let (mut elements, mut ends) = (Vec::new(), vec![0]);
    for mut entry in a.entries() {
        while entry.len() > 0 {
            elements.push(weights.iter().zip(entry.by_ref()).map(|(weight, c)| weight * c).sum());
        }
        ends.push(elements.len());
    }
    let grouped = ends.windows(2).map(|ends| &elements[ends[0]..ends[1]]);
    let values = PolyMatrix::from_entries(field, a.rows(), a.cols(), grouped)?
        .evaluate(field.pow(p, k.into()))?;
    Ok(values.lsp_with(context)?.rank() == most)
}
