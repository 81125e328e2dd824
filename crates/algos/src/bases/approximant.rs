//! Minimal approximant bases, also called σ-bases or order bases.

use zp_kernels::internal::binary::Fingerprint;
use zp_kernels::internal::control::{Control, Stages};

use super::in_form::in_form;
use super::linearized;
use crate::approximant::problem::Problem;
use crate::approximant::{solve, solve_if_small};
use crate::options::bases::{ApproximantOptions, BasisForm, Order};
use crate::shift::is_lopsided;
use crate::side::to_side;
use crate::{Context, PolyMatrix, Result, Side};

/// A minimal basis P of the rows p with p·F ≡ 0 modulo x^`order`, in ordered weak Popov form.
///
/// P is square and nonsingular, and its rows have the least possible degrees. For an m×n matrix F
/// with n ≤ m and order σ, it takes Õ(m^(ω−1)·n·σ) operations (Giorgi, Jeannerod and Villard 2003,
/// §2). For a steep shift that holds for the Popov form; this one may be m/n times as large.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, approximant_basis};
///
/// // A Padé approximant: the Fibonacci series is x / (1 − x − x²).
/// let f = PolyMatrix::from_entries(Field::new(97)?, 2, 1, [&[0, 1, 1, 2, 3, 5, 8, 13][..], &[96]])?;
/// let basis = approximant_basis(&f, 8)?;
/// assert_eq!(basis.get(0, 0)?.monic().to_string(), "x^2 + x + 96");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn approximant_basis(f: &PolyMatrix, order: impl Into<Order>) -> Result<PolyMatrix> {
    approximant_basis_with(f, order, &ApproximantOptions::new(), Context::shared())
}

/// [`approximant_basis`] with options, in a context.
///
/// ```
/// use zp_algos::{ApproximantOptions, BasisForm, Context, Field, PolyMatrix, approximant_basis_with};
///
/// let f = PolyMatrix::from_entries(Field::new(7)?, 2, 1, [&[1, 1][..], &[1]])?;
/// let options = ApproximantOptions::new().shift([0, 10]).form(BasisForm::Popov);
/// let basis = approximant_basis_with(&f, 3, &options, &Context::new())?;
/// assert_eq!(basis.to_string(), "[[x^3, 0], [6*x^2 + x + 6, 1]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn approximant_basis_with(
    f: &PolyMatrix,
    order: impl Into<Order>,
    options: &ApproximantOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    let order = order.into();
    if context.awaits_claim() {
        let orders = order.each(if options.side == Side::Rows { f.cols() } else { f.rows() });
        let identity = Fingerprint::of(&(orders, options)).and(&f.into());
        let call = |context: &Context| basis(f, order, options, context);
        return context.claim("approximant basis", identity.0, call);
    }
    basis(f, order, options, context)
}

fn basis(
    f: &PolyMatrix,
    order: Order,
    options: &ApproximantOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    let problem = Problem::new(f, order, options)?;
    let Problem { f, orders, shift } = &problem;
    let conditions = orders.iter().fold(f.rows(), |sum, &order| sum.saturating_add(order));
    let stages = Stages::begin();
    stages.until(if options.form == BasisForm::Popov { 0.9 } else { 1.0 });
    let weak = if options.form == BasisForm::Popov && is_lopsided(shift, conditions) {
        solve_if_small(&problem, options.algorithm, context)?
    } else {
        Some(solve(&problem, shift, options.algorithm, context)?)
    };
    stages.at_most(1.0);
    let basis = match weak {
        Some(weak) => in_form(weak, shift, options.form, context)?,
        None => linearized::popov(&problem, options.algorithm, context)?,
    };
    Ok(to_side(basis, options.side))
}
