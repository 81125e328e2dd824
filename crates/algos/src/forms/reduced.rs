//! Reduced, weak Popov and Popov forms, for any shape and rank.

use std::borrow::Cow;

use zp_kernels::internal::control::Stages;

use super::select::Popov;
use super::together::popov_and_transform;
use super::transform::{NormalForm, transform};
use crate::degrees::{compress_for, nonzero, pivots};
use crate::indices::{cols, kept_rows, others, places, sorted_by};
use crate::kernel::rank_bound::rank_lower_bound;
use crate::options::forms::{FormOptions, ReductionAlgorithm, RowOrder};
use crate::predicates::has_reduced_rows;
use crate::reduction::weak::reduced_to_weak;
use crate::series::quotient::quotient_by_popov;
use crate::side::{by_rows, to_side};
use crate::{Context, PolyMatrix, Result, Side, shift};

/// A basis of the rows of A whose leading matrix has full rank, so that its degrees are least.
///
/// Input that is already reduced is returned as it is, for the cost of the check. Any other input
/// gives its [`popov`] form, so that the answer does not depend on the algorithm.
pub fn reduce(a: &PolyMatrix) -> Result<PolyMatrix> {
    Ok(reduce_with(a, &FormOptions::new(), Context::shared())?.form)
}

/// [`reduce`] with options, in a context.
pub fn reduce_with(a: &PolyMatrix, options: &FormOptions, context: &Context) -> Result<NormalForm> {
    normal_form(a, Goal::Reduced, options, context)
}

/// A basis of the rows of A whose pivots stand in distinct columns.
///
/// Reduced input takes one LUP decomposition and one product (Sarkar and Storjohann 2011, §3). Any
/// other input gives its [`popov`] form.
pub fn weak_popov(a: &PolyMatrix) -> Result<PolyMatrix> {
    Ok(weak_popov_with(a, &FormOptions::new(), Context::shared())?.form)
}

/// [`weak_popov`] with options, in a context.
pub fn weak_popov_with(
    a: &PolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<NormalForm> {
    normal_form(a, Goal::WeakPopov, options, context)
}

/// The unique basis of the rows of A in weak Popov form whose pivots are monic, and exceed the rest
/// of their columns in degree.
///
/// For dimension n and an average row or column degree d it takes Õ(n^ω·d) operations, with no
/// randomness (Giorgi, Jeannerod and Villard 2003, §3; Sarkar and Storjohann 2011, §4; Gupta, Sarkar,
/// Storjohann and Valeriote 2012). Nearly reduced input costs less, in proportion to what it loses.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, popov};
///
/// let a = PolyMatrix::from_entries(Field::new(7)?, 2, 2, [&[0, 1][..], &[1], &[0, 0, 1], &[1, 1]])?;
/// assert_eq!(popov(&a)?.to_string(), "[[x, 0], [0, 1]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn popov(a: &PolyMatrix) -> Result<PolyMatrix> {
    Ok(popov_with(a, &FormOptions::new(), Context::shared())?.form)
}

/// [`popov`] with options, in a context.
pub fn popov_with(a: &PolyMatrix, options: &FormOptions, context: &Context) -> Result<NormalForm> {
    normal_form(a, Goal::Popov, options, context)
}

/// The U and the Popov form P with A = U·P (Sarkar and Storjohann 2011, §5). U is unimodular if A
/// has full row rank, and has a left inverse in any case.
pub fn popov_decomposition(a: &PolyMatrix) -> Result<(PolyMatrix, PolyMatrix)> {
    popov_decomposition_with(a, &FormOptions::new(), Context::shared())
}

/// [`popov_decomposition`] with options, in a context. By columns, A = P·U.
pub fn popov_decomposition_with(
    a: &PolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<(PolyMatrix, PolyMatrix)> {
    let a = by_rows(a, options.side);
    let form = popov_with(&a, &options.clone().side(Side::Rows).transform(false), context)?.form;
    let factor = quotient_by_popov(
        &a,
        &form,
        &shift::checked(options.shift.as_deref(), a.cols())?,
        context,
    )?;
    Ok((to_side(factor, options.side), to_side(form, options.side)))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Reduced,
    WeakPopov,
    Popov,
}

fn normal_form(
    a: &PolyMatrix,
    goal: Goal,
    options: &FormOptions,
    context: &Context,
) -> Result<NormalForm> {
    let a = by_rows(a, options.side);
    let given_shift = shift::checked(options.shift.as_deref(), a.cols())?;
    let (shift, live) = (compress_for(&a, &given_shift)?, nonzero(&a, Side::Rows)?);
    let basis = kept_rows(Cow::Borrowed(&*a), &live)?;
    // Every route orders its rows by pivot.
    let order_of = |form: &PolyMatrix| {
        if options.order == RowOrder::ByPivot {
            return Ok(Vec::from_iter(0..form.rows()));
        }
        let pivots = pivots(form, &given_shift)?;
        Result::Ok(sorted_by(pivots.len(), |i| options.order.key(&pivots[i])))
    };
    let ordered =
        |a: PolyMatrix, order: &[usize]| kept_rows(Cow::Owned(a), order).map(Cow::into_owned);
    let is_reduced = has_reduced_rows(&basis, &shift, context)?;
    if !is_reduced || goal == Goal::Popov {
        if options.transform
            && options.algorithm == ReductionAlgorithm::Auto
            && live.len() == a.rows()
            && (is_reduced || rank_lower_bound(&a, context)? == a.rows())
        {
            let [popov, transform] = popov_and_transform(&a, &shift, is_reduced, context)?;
            let order = order_of(&popov)?;
            let (form, transform) = (ordered(popov, &order)?, Some(ordered(transform, &order)?));
            return Ok(NormalForm { form, transform }.on(options.side));
        }
        let stages = Stages::begin();
        stages.until(if options.transform { 0.4 } else { 1.0 });
        let route = Popov::new(options.algorithm, context);
        let popov = if is_reduced {
            route.of_reduced(&basis, &shift)
        } else {
            route.of_unreduced(&basis, &shift)
        }?;
        let order = order_of(&popov)?;
        let form = ordered(popov, &order)?;
        stages.until(1.0);
        let transform = options.transform.then(|| transform(&a, &form, &shift, context));
        return Ok(NormalForm { transform: transform.transpose()?, form }.on(options.side));
    }
    let (form, step) = if goal == Goal::Reduced {
        (basis.into_owned(), None)
    } else {
        let (weak, step) = reduced_to_weak(&basis, &shift, context)?;
        let order = order_of(&weak)?;
        (ordered(weak, &order)?, Some(ordered(step, &order)?))
    };
    let transform = options.transform.then(|| {
        let (field, m) = (a.field(), a.rows());
        let step = step.map_or_else(|| PolyMatrix::identity(field, live.len()), Ok)?;
        if live.len() == m {
            return Ok(step);
        }
        let both = step.direct_sum(&PolyMatrix::identity(field, m - live.len())?)?;
        cols(&both, places(&[live.clone(), others(&live, m)].concat()))
    });
    Ok(NormalForm { form, transform: transform.transpose()? }.on(options.side))
}
