//! The Hermite form by one pass of unimodular eliminations, where their degrees stay small.

use zp_kernels::internal::control::{Control, Stages};

use crate::degrees::{degree, degrees, nonzero};
use crate::forms::select::Popov;
use crate::forms::steep::Weight;
use crate::forms::transform::transform;
use crate::indices::{cols, interleaved, others, picked, places};
use crate::kernel::minimal::dealt;
use crate::options::forms::HermiteOptions;
use crate::predicates::is_hermite;
use crate::reduction::compress::{Compressed, FEW_ROWS};
use crate::series::newton::inverse;
use crate::series::quotient::quotient;
use crate::shift::{echelon, negated};
use crate::weights::has_long_rows;
use crate::{Context, PolyMatrix, Result, Side};

/// For A = (N, X) with N square and nonsingular, U·A with U·N in Hermite form. The columns of X from
/// `wanted` on are part of the answer, and may grow as they must.
///
/// Where N is so far from generic that U might have large degrees, a square A takes the general route,
/// and any other gives `Err` with what was seen. The work lost is that of one triangularisation.
pub(super) fn hermite(
    a: &PolyMatrix,
    wanted: usize,
    context: &Context,
) -> Result<Result<PolyMatrix, Weight>> {
    match eliminate(a, wanted, context)? {
        Err(weight) if a.rows() == a.cols() => otherwise(a, weight, context).map(Ok),
        outcome => Ok(outcome),
    }
}

/// The form of a square A whose columns cannot be eliminated as they stand.
///
/// The order of the columns with unit pivots does not matter. So if the weight may be in the last one,
/// the others are dealt out. That gives the form, or else a basis that has little left to eliminate.
fn otherwise(a: &PolyMatrix, weight: Weight, context: &Context) -> Result<PolyMatrix> {
    let n = a.cols();
    let general = |a: &PolyMatrix, weight| {
        Popov::auto(context).without_elimination(weight).without_iteration(a, &echelon(n, false))
    };
    let order = [dealt(&vec![0; n - 1]), vec![n - 1]].concat();
    // Long rows stop an elimination in any order.
    if weight == Weight::Low
        && !has_long_rows(a)?
        && let Ok(form) = eliminate(&cols(a, order.clone())?, n, context)?
    {
        let basis = form.submatrix(places(&order), places(&order))?;
        let is_done = is_hermite(&basis, &HermiteOptions::new())?;
        return if is_done { Ok(basis) } else { general(&basis, Weight::Spread) };
    }
    general(a, weight)
}

fn eliminate(
    a: &PolyMatrix,
    wanted: usize,
    context: &Context,
) -> Result<Result<PolyMatrix, Weight>> {
    context.trace("hermite/elimination");
    let (field, (n, width), half) = (a.field(), a.shape(), a.rows() / 2);
    let square = cols(a, 0..n)?;
    if degree(&square) == 0 {
        return inverse(&square, 1, context)?.mul_with(a, context).map(Ok);
    }
    if n == 1 {
        return Ok(Ok(a.scale(field.inverse(square.get(0, 0)?.leading_coefficient())?)));
    }
    let stages = Stages::begin();
    stages.until(0.35);
    let step = Compressed::new(&cols(a, 0..half)?, &cols(a, half..width)?, context)?;
    let Some(Compressed { basis, beside, below }) = step else { return Ok(Err(Weight::Low)) };
    let give_up = || Weight::beside(&basis, &square).map(Err);
    // Each column beside the upper block grows by the degree of its transform.
    let touched = nonzero(&beside, Side::Columns)?.iter().filter(|&&j| half + j < wanted).count();
    let size = degrees(a, Side::Columns)?[..wanted].iter().sum::<usize>();
    let most = (2 * size.max(degree(&square) * wanted)).checked_div(touched).unwrap_or(usize::MAX);
    stages.at_most(0.2);
    let upper = if half <= FEW_ROWS || degrees(&basis, Side::Rows)?.iter().sum::<usize>() <= most {
        hermite(&basis.augment(&beside)?, wanted, context)?.ok()
    } else {
        by_small_transform(&basis, &beside, most, context)?
    };
    let Some(upper) = upper else { return give_up() };
    stages.at_most(0.6);
    let Ok(lower) = hermite(&below, wanted - half, context)? else { return give_up() };
    stages.until(1.0);
    let corner = reduce_columns(&cols(&upper, half..width)?, &lower, context)?;
    let bottom = PolyMatrix::zero(field, n - half, half)?.augment(&lower)?;
    cols(&upper, 0..half)?.augment(&corner)?.stack(&bottom).map(Ok)
}

/// U·(N, X) with U·N in Hermite form, unless the degree of U may exceed `most`. It reaches that of det N
/// if one pivot takes it all, but stays small where the pivots share it.
fn by_small_transform(
    square: &PolyMatrix,
    beside: &PolyMatrix,
    most: usize,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    let (n, before) = (square.rows(), degrees(square, Side::Rows)?);
    let Ok(form) = hermite(square, n, context)? else { return Ok(None) };
    let defect =
        before.iter().sum::<usize>() - degrees(&form, Side::Columns)?.iter().sum::<usize>();
    if degree(&form) + defect > most + before.iter().min().unwrap_or(&0) {
        return Ok(None);
    }
    let transform = transform(square, &form, &echelon(n, false), context)?;
    form.augment(&transform.mul_with(beside, context)?).map(Some)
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
