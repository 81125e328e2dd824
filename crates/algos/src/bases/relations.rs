//! Relation bases.

use zp_kernels::internal::checks::{check_shapes, check_square};
use zp_kernels::internal::control::Stages;

use super::in_form::{for_steep_shift, in_form};
use crate::degrees::degrees;
use crate::forms::reduced::popov_with;
use crate::indices::{cols, indices_where};
use crate::kernel::minimal::kernel;
use crate::options::bases::{BasisForm, BasisOptions};
use crate::options::forms::FormOptions;
use crate::series::quotient::modulo_popov;
use crate::shift::{self, is_lopsided, negated};
use crate::side::{by_rows, to_side};
use crate::{Context, Error, PolyMatrix, Result, Side};

/// A minimal basis of the rows p for which p·F lies in the row space of the nonsingular `modulus`.
///
/// It is read off a kernel basis of the modulus above F (Neiger and Vu 2017).
///
/// ```
/// use zp_algos::{Field, PolyMatrix, relation_basis};
///
/// // Rational reconstruction: x·(x + 1) ≡ 1 modulo x² + x + 1.
/// let field = Field::new(2)?;
/// let f = PolyMatrix::from_entries(field, 2, 1, [&[1, 1][..], &[1]])?;
/// let modulus = PolyMatrix::from_entries(field, 1, 1, [[1, 1, 1]])?;
/// assert_eq!(relation_basis(&f, &modulus)?.get(0, 0)?.to_string(), "x");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn relation_basis(f: &PolyMatrix, modulus: &PolyMatrix) -> Result<PolyMatrix> {
    relation_basis_with(f, modulus, &BasisOptions::new(), Context::shared())
}

/// [`relation_basis`] with options, in a context.
pub fn relation_basis_with(
    f: &PolyMatrix,
    modulus: &PolyMatrix,
    options: &BasisOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    check_square(modulus.shape())?;
    let rows_of_f = by_rows(f, options.side);
    check_shapes(
        rows_of_f.cols() == modulus.rows(),
        "find relations for",
        f.shape(),
        modulus.shape(),
    )?;
    let (modulus, shift) = (
        by_rows(modulus, options.side),
        shift::checked(options.shift.as_deref(), rows_of_f.rows())?,
    );
    // Any Popov form will do, and this shift keeps one that is given, such as a Hermite form.
    let order = negated(&degrees(&modulus, Side::Columns)?);
    let stages = Stages::begin();
    stages.at_most(0.3);
    let popov = popov_with(&modulus, &FormOptions::new().shift(&order[..]), context)?.form;
    if popov.rows() < modulus.rows() {
        return Err(Error::Singular);
    }
    stages.at_most(0.2);
    let remainder = modulo_popov(&rows_of_f, &popov, &order, context)?;
    let size = degrees(&popov, Side::Columns)?.iter().sum();
    stages.at_most(1.0);
    let basis = shifted(&shift, size, options.form, context, |shift| {
        relations(&remainder, &popov, shift, context)
    })?;
    Ok(to_side(basis, options.side))
}

/// The basis that `find` gives for a shift, whose determinant has a degree of at most `size`.
pub(super) fn shifted(
    shift: &[i64],
    size: usize,
    form: BasisForm,
    context: &Context,
    find: impl Fn(&[i64]) -> Result<PolyMatrix>,
) -> Result<PolyMatrix> {
    let shift = shift::compress(shift, size);
    if is_lopsided(&shift, size + shift.len()) {
        for_steep_shift(&find(&vec![0; shift.len()])?, &shift, context)
    } else {
        in_form(find(&shift)?, &shift, form, context)
    }
}

/// The relations in ordered weak Popov form, for a remainder `f` modulo a square Popov form.
pub(super) fn relations(
    f: &PolyMatrix,
    popov: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    // A column with a constant pivot is a unit vector, and zero in F.
    let live = indices_where(&degrees(popov, Side::Columns)?, |&degree| degree > 0);
    let stacked = popov.submatrix(live.clone(), live.clone())?.stack(&cols(f, live.clone())?)?;
    // A quotient has a lower degree than its relation, so at the least shift it holds no pivot.
    let extended = [vec![shift::least(shift); live.len()], shift.to_vec()].concat();
    cols(&kernel(&stacked, &extended, context)?, live.len()..stacked.rows())
}
