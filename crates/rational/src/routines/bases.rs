//! Approximant and kernel bases.
//!
//! A candidate is in Popov form, like its image, and one exact identity shows that its rows are solutions. The image
//! then shows that they generate all of them.

use serde::{Deserialize, Serialize};
use zp_algos::internal::{Sided, orders};
use zp_algos::{ApproximantOptions, BasisForm, BasisOptions, Order};

use super::identity::{Identity, agrees_below, is_product, on_side};
use crate::modular::lifting::Lifting;
use crate::modular::saved::resumable;
use crate::modular::work::{Image, OnImages, one};
use crate::values::matrix::QPolyMatrix;
use crate::{Context, PolyMatrix, Result, Side};

/// The basis in Popov form of the rows p with p·F ≡ 0 modulo x^`order`.
pub fn approximant_basis(f: &QPolyMatrix, order: impl Into<Order>) -> Result<QPolyMatrix> {
    approximant_basis_with(f, order, &ApproximantOptions::new(), Context::shared())
}

/// [`approximant_basis`] with options, in a context. It is in Popov form, even if a weak one would do.
pub fn approximant_basis_with(
    f: &QPolyMatrix,
    order: impl Into<Order>,
    options: &ApproximantOptions,
    context: &Context,
) -> Result<QPolyMatrix> {
    let (options, side) = (options.clone().form(BasisForm::Popov), options.chosen_side());
    let lines = if side == Side::Rows { Side::Columns } else { Side::Rows };
    let orders = orders(&order.into(), if side == Side::Rows { f.cols } else { f.rows });
    resumable!("approximant basis", [f], (&orders, &options), |context| {
        approximant_basis_with(f, orders, &options, context)
    });
    let highest = orders.iter().copied().max().unwrap_or(0);
    let f = f.map(|entry| entry.slice(0..highest));
    let work = Approximants { orders: orders.clone(), options };
    // The degree of its determinant is the number of independent conditions modulo p. Over Q they are no fewer.
    Lifting::new("approximant basis over Q", &[&f], context, &work).until(|mut candidate| {
        let basis = candidate.parts.remove(0);
        let (factors, zero) = with_zero(&basis, &f, side)?;
        let identity = Identity { orders: orders.clone(), lines };
        Ok(agrees_below(factors, &zero, identity, &candidate.primes, context)?.then_some(basis))
    })
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Approximants {
    orders: Vec<usize>,
    options: ApproximantOptions,
}

impl OnImages for Approximants {
    const NAME: &'static str = "approximant basis";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        zp_algos::approximant_basis_with(&inputs[0], &self.orders[..], &self.options, context)
            .map(one)
    }
}

/// The basis in Popov form of the rows p with p·F = 0.
///
/// ```
/// use zp_rational::{QPoly, QPolyMatrix, kernel_basis};
///
/// let f = QPolyMatrix::from_entries(2, 1, [QPoly::from_integers([0, 2]), QPoly::from_integers([3])])?;
/// assert_eq!(kernel_basis(&f)?.to_string(), "[[-3/2, x]]");
/// # Ok::<(), zp_rational::Error>(())
/// ```
pub fn kernel_basis(f: &QPolyMatrix) -> Result<QPolyMatrix> {
    kernel_basis_with(f, &BasisOptions::new(), Context::shared())
}

/// [`kernel_basis`] with options, in a context. It is in Popov form, even if a weak one would do.
pub fn kernel_basis_with(
    f: &QPolyMatrix,
    options: &BasisOptions,
    context: &Context,
) -> Result<QPolyMatrix> {
    resumable!("kernel basis", [f], options, |context| kernel_basis_with(f, options, context));
    Ok(kernel_within(f, options, usize::MAX, context)?.expect("the primes run out first"))
}

/// The rank of the kernel, if a quarter of the primes for a bound of so many `bits` show it.
pub(super) fn small_nullity(
    f: &QPolyMatrix,
    side: Side,
    bits: f64,
    context: &Context,
) -> Result<Option<usize>> {
    let (most, options) = ((bits / 120.0) as usize, BasisOptions::new().side(side));
    let kernel = if most > 0 { kernel_within(f, &options, most, context)? } else { None };
    Ok(kernel.map(|kernel| if side == Side::Rows { kernel.rows } else { kernel.cols }))
}

/// `None` if it takes more than `most` primes.
fn kernel_within(
    f: &QPolyMatrix,
    options: &BasisOptions,
    most: usize,
    context: &Context,
) -> Result<Option<QPolyMatrix>> {
    let (work, side) = (Kernel(options.clone().form(BasisForm::Popov)), options.chosen_side());
    // The kernel over Q has no more rows than that modulo p. A common factor of its minors would divide the monic one
    // of its pivots, and so show modulo p, where there is none.
    Lifting::new("kernel basis over Q", &[f], context, &work).within(most, |mut candidate| {
        let basis = candidate.parts.remove(0);
        let (factors, zero) = with_zero(&basis, f, side)?;
        Ok(is_product(factors, &zero, &candidate.primes, context)?.then_some(basis))
    })
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Kernel(BasisOptions);

impl OnImages for Kernel {
    const NAME: &'static str = "kernel basis";

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image> {
        zp_algos::kernel_basis_with(&inputs[0], &self.0, context).map(one)
    }
}

/// The factors of the product that a basis makes vanish, and a zero of its shape.
fn with_zero<'a>(
    basis: &'a QPolyMatrix,
    f: &'a QPolyMatrix,
    side: Side,
) -> Result<([&'a QPolyMatrix; 2], QPolyMatrix)> {
    let [left, right] = on_side(basis, f, side);
    Ok(([left, right], QPolyMatrix::zero(left.rows, right.cols)?))
}
