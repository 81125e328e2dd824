//! The Hermite form by one pass of unimodular eliminations, where their degrees stay small.

use zp_kernels::internal::Control;

use crate::degrees::{degree, degrees, nonzero, terms};
use crate::indices::{cols, interleaved, others, picked, rows};
use crate::reduction::cancel;
use crate::series::newton::inverse;
use crate::series::quotient::quotient;
use crate::shift::{largest, negated, signed};
use crate::{Context, PolyMatrix, Result, Side};

/// Up to this many rows, no degree can exceed a constant multiple of those of the input.
const FEW_ROWS: usize = 4;

/// Orders may add up to this many times that of generic input. Rows of uneven degrees take twice that,
/// and a small field a round more; past that, some chain at infinity is long.
const MOST_GENERIC_ORDERS: usize = 4;

/// For A = (N, X) with N square and nonsingular, U·A with U·N in Hermite form. `None` if N is so far
/// from generic that U might have large degrees; the work lost is that of one triangularisation.
///
/// The columns of X from `wanted` on are part of the answer, and may grow as they must.
pub(super) fn hermite(
    a: &PolyMatrix,
    wanted: usize,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    context.trace("elimination");
    let (field, (n, width), half) = (a.field(), a.shape(), a.rows() / 2);
    let square = cols(a, 0..n)?;
    if degree(&square) == 0 {
        return inverse(&square, 1, context)?.mul_with(a, context).map(Some);
    }
    if n == 1 {
        return Ok(Some(a.scale(field.inverse(square.get(0, 0)?.leading_coefficient())?)));
    }
    let (left, right) = (cols(a, 0..half)?, cols(a, half..width)?);
    let (basis, right) = match nonzero(&left, Side::Rows)? {
        live if live.len() == half => {
            (rows(&left, live.clone())?, rows(&right, [live.clone(), others(&live, n)].concat())?)
        }
        _ => match compress_rows(&left, context)? {
            Some((transform, basis)) => (basis, transform.mul_with(&right, context)?),
            None => return Ok(None),
        },
    };
    // The transform of the upper block may reach the sum of its degrees, in each column beside it.
    let (beside, below) = (rows(&right, 0..half)?, rows(&right, half..n)?);
    drop(right);
    let touched = nonzero(&beside, Side::Columns)?.iter().filter(|&&j| half + j < wanted).count();
    let growth = degrees(&basis, Side::Rows)?.iter().sum::<usize>() * touched;
    if half > FEW_ROWS && growth > 2 * degree(&square) * wanted {
        return Ok(None);
    }
    let Some(upper) = hermite(&basis.augment(&beside)?, wanted, context)? else { return Ok(None) };
    let Some(lower) = hermite(&below, wanted - half, context)? else { return Ok(None) };
    let corner = reduce_columns(&cols(&upper, half..width)?, &lower, context)?;
    let bottom = PolyMatrix::zero(field, n - half, half)?.augment(&lower)?;
    cols(&upper, 0..half)?.augment(&corner)?.stack(&bottom).map(Some)
}

/// For a tall F of full column rank, a unimodular U and the square B for which U·F is B above zeros.
/// Leading terms are cancelled in rounds, while their orders are those of generic input.
fn compress_rows(f: &PolyMatrix, context: &Context) -> Result<Option<(PolyMatrix, PolyMatrix)>> {
    // Each further order fails with a chance of about 1/p, so this many leave one in 64.
    let ((m, rank), margin) = (f.shape(), 6 / f.field().modulus().ilog2() as usize);
    // Each order lowers all rows but `rank`, and those must lose all their terms.
    let generic_order = |lens: usize, rows: usize| lens.div_ceil(rows - rank) + margin;
    let column_lens = degrees(f, Side::Columns)?.iter().sum::<usize>() + rank;
    let mut budget = MOST_GENERIC_ORDERS * generic_order(column_lens * m / rank, m);
    let (mut residual, mut live) = (f.clone(), None::<PolyMatrix>);
    let mut kernel = PolyMatrix::zero(f.field(), 0, m)?;
    loop {
        let levels = degrees(&residual, Side::Rows)?;
        let order = generic_order(levels.iter().sum::<usize>() + levels.len(), levels.len());
        if m > FEW_ROWS {
            let Some(left) = budget.checked_sub(order) else { return Ok(None) };
            budget = left;
        }
        let (step, levels) =
            cancel::transform(&residual, &signed(&levels), &vec![0; rank], order, context)?;
        residual = step.mul_middle_with(&residual, 0..terms(largest(&levels)), context)?;
        let all = match live {
            Some(live) => step.mul_with(&live, context)?,
            None => step,
        };
        let kept = nonzero(&residual, Side::Rows)?;
        kernel = kernel.stack(&rows(&all, others(&kept, all.rows()))?)?;
        let top = rows(&all, kept.iter().copied())?;
        residual = rows(&residual, kept)?;
        if top.rows() == rank {
            return Ok(Some((top.stack(&kernel)?, residual)));
        }
        live = Some(top);
    }
}

/// X minus the multiple of `form` that lowers its first columns below the diagonal of `form`. Unit
/// columns are cleared by a product, so that only the others need a division.
fn reduce_columns(x: &PolyMatrix, form: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let degrees = degrees(form, Side::Columns)?;
    let (units, long): (Vec<usize>, Vec<usize>) = (0..form.rows()).partition(|&j| degrees[j] == 0);
    let open = others(&units, form.cols());
    let cleared = cols(x, open.clone())?.sub(
        &cols(x, units.clone())?
            .mul_with(&form.submatrix(units.clone(), open.clone())?, context)?,
    )?;
    let (divisor, shift) =
        (form.submatrix(long.clone(), open.clone())?, negated(&picked(&degrees, &long)));
    let pivot_columns = |a: &PolyMatrix| cols(a, 0..long.len());
    let multiple = quotient(&pivot_columns(&cleared)?, &pivot_columns(&divisor)?, &shift, context)?;
    let remainder = cleared.sub(&multiple.mul_with(&divisor, context)?)?;
    interleaved(&remainder, &open, &PolyMatrix::zero(x.field(), x.rows(), units.len())?)
}
