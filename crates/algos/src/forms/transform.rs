//! Transforms, and other polynomial solutions of X·A = B, in their canonical form.

use zp_kernels::internal::control::Stages;

use super::multiples::any_left_quotient;
use super::select::Popov;
use super::substitution;
use crate::degrees::{degree, row_degrees};
use crate::indices::rows;
use crate::kernel::minimal::kernel_in_any_order;
use crate::reduction::compress::Compressed;
use crate::series::lifting::solve_rows;
use crate::series::quotient::{modulo_popov, quotient_by_popov, unimodular_inverse};
use crate::shift::{largest, least};
use crate::side::to_side;
use crate::{Context, Error, PolyMatrix, Result, Side};

/// A normal form, with as many rows as the rank (or as many columns, if it is by columns).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NormalForm {
    /// The form.
    pub form: PolyMatrix,
    /// If asked for, the unimodular U for which U·A is the form above zero rows.
    pub transform: Option<PolyMatrix>,
}

impl NormalForm {
    pub(super) fn on(self, side: Side) -> NormalForm {
        NormalForm {
            form: to_side(self.form, side),
            transform: self.transform.map(|transform| to_side(transform, side)),
        }
    }
}

/// The X of least degree with X·A = B. Fails if the rows of B are not in the row space of A.
pub(crate) fn left_quotient(
    a: &PolyMatrix,
    b: &PolyMatrix,
    context: &Context,
) -> Result<PolyMatrix> {
    Ok(canonical(any_left_quotient(a, b, context)?, context)?.0)
}

/// Solutions reduced by the Popov form of the kernel that goes with them, and that form.
fn canonical(
    (solutions, null): (PolyMatrix, PolyMatrix),
    context: &Context,
) -> Result<(PolyMatrix, PolyMatrix)> {
    let zeros = vec![0; null.cols()];
    let null = Popov::auto(context).of_weak(&null, &zeros)?;
    Ok((modulo_popov(&solutions, &null, &zeros, context)?, null))
}

/// The transform from A to its Popov `form`, whose rows may have any order.
pub(super) fn transform(
    a: &PolyMatrix,
    form: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    if form.rows() == a.rows() && a.rows() == a.cols() {
        // The levels of A⁻¹ exceed the opposite of those of A by at most the defect. So the transform of a
        // nearly reduced matrix shows in the first few terms of the series P·A⁻¹.
        let (before, after) = (row_degrees(a, shift)?, row_degrees(form, shift)?);
        let defect: i128 =
            before.iter().zip(&after).map(|(before, after)| i128::from(before - after)).sum();
        let order = defect + i128::from(largest(&after) - least(&before)) + 1;
        if (1..=degree(a) as i128 / 4).contains(&order) {
            match solve_rows(
                &a.truncate(order as usize),
                &form.truncate(order as usize),
                order as usize,
                context,
            ) {
                Err(Error::Singular) => {}
                found => return found,
            }
        }
        if let Some(transform) = substitution::left_quotient(a, form, context)? {
            return Ok(transform);
        }
    }
    let stages = Stages::begin();
    stages.until(0.2);
    let factor = quotient_by_popov(a, form, shift, context)?;
    stages.until(1.0);
    from_factor(&factor, context)
}

/// The transform of A = V·P, where P is a form and V the small `factor`: the left inverse of V of least
/// degree, above the Popov basis of its kernel.
///
/// With few rows in that kernel it may have n times the degree of A. So V is then completed to a
/// unimodular matrix, which is small too, and only its inversion costs a few products of the size of
/// the answer. With many rows there, the answer is the smaller of the two.
fn from_factor(factor: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let ((m, rank), identity) = (factor.shape(), |n| PolyMatrix::identity(factor.field(), n));
    if m == rank {
        return unimodular_inverse(factor, context);
    }
    let any = if 4 * (m - rank) > rank {
        match Compressed::new(factor, &identity(m)?, context)? {
            Some(Compressed { basis, beside, below }) => (
                unimodular_inverse(&basis, context)?.mul_with(&beside, context)?,
                Popov::auto(context).of(&below, &vec![0; m])?,
            ),
            None => any_left_quotient(factor, &identity(rank)?, context)?,
        }
    } else {
        let null = kernel_in_any_order(factor, &vec![0; m], context)?;
        let completion = any_left_quotient(&null.transpose(), &identity(m - rank)?, context)?.0;
        let inverse = unimodular_inverse(&factor.augment(&completion.transpose())?, context)?;
        (rows(&inverse, 0..rank)?, null)
    };
    let (left_inverse, null) = canonical(any, context)?;
    left_inverse.stack(&null)
}
