//! Minimal approximant bases, also called σ-bases or order bases, in ordered weak Popov form.

pub(crate) mod problem;

mod m_basis;
mod saved;

mod pm_basis;

use pm_basis::PmBasis;
use problem::Problem;
use saved::SavedBases;
use zp_kernels::internal::control::{Control, zeroed};
use zp_kernels::internal::primitives::coefficient_bytes;

use crate::options::bases::{ApproximantAlgorithm, ApproximantOptions, Order};
use crate::{Context, PolyMatrix, Result, Side};

/// A basis by rows, as other algorithms need it.
pub(crate) fn weak_popov_basis(
    f: &PolyMatrix,
    order: impl Into<Order>,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    let problem = Problem::new(f, order.into(), &ApproximantOptions::new())?;
    solve(&problem, shift, ApproximantAlgorithm::Auto, context)
}

/// The basis for a `shift`, which need not be the problem's own.
pub(crate) fn solve(
    problem: &Problem<'_>,
    shift: &[i64],
    algorithm: ApproximantAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    Ok(run(problem, shift, algorithm, false, context)?.expect("it does not give up"))
}

/// As [`solve`], unless the bases on the way grow far beyond the size of the Popov basis.
pub(crate) fn solve_if_small(
    problem: &Problem<'_>,
    algorithm: ApproximantAlgorithm,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    run(problem, &problem.shift, algorithm, true, context)
}

fn run(
    problem: &Problem<'_>,
    shift: &[i64],
    algorithm: ApproximantAlgorithm,
    stays_small: bool,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    check_size(problem, context)?;
    let Problem { f, orders, .. } = problem;
    debug_assert_eq!(shift.len(), f.rows());
    let order = orders.first().copied().unwrap_or(0);
    let report = |done| context.report("approximant basis", done, order);
    let is_split = algorithm != ApproximantAlgorithm::MBasis;
    // Only comparisons of degrees matter, and 128 bits hold any shift plus any degree.
    let mut degrees: Vec<i128> = zeroed(shift.len())?;
    degrees.iter_mut().zip(shift).for_each(|(degree, &shift)| *degree = shift.into());
    let saved = SavedBases::new(problem, shift, context);
    PmBasis { context, is_split, stays_small, report: &report, saved }.basis(
        f,
        orders,
        &mut degrees,
        0,
    )
}

/// Refuses at once a basis that cannot fit: with a column of valuation v, its degrees add up to at
/// least σ − v.
fn check_size(Problem { f, orders, .. }: &Problem<'_>, context: &Context) -> Result<()> {
    let valuations = f.valuations(Side::Columns)?;
    let degree = orders
        .iter()
        .zip(valuations)
        .filter_map(|(order, valuation)| order.checked_sub(valuation?))
        .max()
        .unwrap_or(0);
    let entries = f.rows().saturating_mul(f.rows()).saturating_mul(size_of::<u32>());
    context.check_room(coefficient_bytes(f.field(), degree).saturating_add(entries))
}
