//! What `zp-rational` and the front ends need, and users do not. Any release may change it.

use crate::division_free::{self, IntegersMod, Polynomials, Ring, RingMatrix, Wrapping64};
pub use crate::entrywise::{check_is_poly, derivative, evaluate_many, interpolate, taylor_shift};
pub use crate::linear::by_points::ByPoints;
use crate::linear::smith::SmithOptions;
use crate::linear::solve::SolveOptions;
use crate::options::bases::{ApproximantOptions, BasisForm, BasisOptions, Order};
use crate::options::forms::{FormOptions, HermiteOptions};
use crate::series::quotient::quotient_by_popov;
use crate::side::{by_rows, to_side};
pub use crate::similarity::frobenius::transform_from;
pub use crate::triangles::diagonal_blocks;
use crate::{Context, Error, Matrix, PolyMatrix, Result, Side, shift};

/// Options that have a shift.
pub trait Shifted {
    /// That shift, or zeros, if it has this length.
    fn chosen_shift(&self, len: usize) -> Result<Vec<i64>>;
}

/// Options that ask for a form of a basis.
pub trait Formed {
    /// That form.
    fn chosen_form(&self) -> BasisForm;
}

/// Options that act on one side.
pub trait Sided {
    /// That side.
    fn chosen_side(&self) -> Side;
}

macro_rules! implement {
    ($Trait:ident for $($Options:ty),*: $body:tt) => { $(impl $Trait for $Options $body)* };
}
implement!(Sided for ApproximantOptions, BasisOptions, FormOptions, HermiteOptions: {
    fn chosen_side(&self) -> Side {
        self.side
    }
});
implement!(Shifted for ApproximantOptions, BasisOptions, FormOptions: {
    fn chosen_shift(&self, len: usize) -> Result<Vec<i64>> {
        shift::checked(self.shift.as_deref(), len)
    }
});
implement!(Formed for ApproximantOptions, BasisOptions: {
    fn chosen_form(&self) -> BasisForm {
        self.form
    }
});

/// Whether the unknown stands on the left.
pub fn is_left(options: &SolveOptions) -> bool {
    options.left
}

/// Whether a transform is wanted, if the shift is zeros; else `None`.
pub fn unshifted(options: &FormOptions, len: usize) -> Option<bool> {
    options.shift.as_ref().is_none_or(|shift| *shift == vec![0; len]).then_some(options.transform)
}

/// Whether the transforms are wanted.
pub fn wants_transforms(options: &SmithOptions) -> bool {
    options.transform
}

/// The order of each of `len` columns, if the list has that length.
pub fn orders(order: &Order, len: usize) -> Vec<usize> {
    order.each(len)
}

/// The V with A = V·P, for the Popov form P that the `options` gave.
pub fn popov_factor(
    a: &PolyMatrix,
    form: &PolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    factor(a, form, options.side, |len| options.chosen_shift(len), context)
}

/// The same for a Hermite form.
pub fn hermite_factor(
    a: &PolyMatrix,
    form: &PolyMatrix,
    options: &HermiteOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    factor(a, form, options.side, |len| Ok(shift::echelon(len, options.lower)), context)
}

fn factor(
    a: &PolyMatrix,
    form: &PolyMatrix,
    side: Side,
    shift: impl Fn(usize) -> Result<Vec<i64>>,
    context: &Context,
) -> Result<PolyMatrix> {
    let (a, form) = (by_rows(a, side), by_rows(form, side));
    Ok(to_side(quotient_by_popov(&a, &form, &shift(a.cols())?, context)?, side))
}

/// A as a constant matrix, if it is one.
pub fn constant(a: &PolyMatrix) -> Result<Matrix> {
    match a.degree() {
        Some(degree @ 1..) => Err(Error::NotConstant(degree)),
        _ => a.coefficient(0),
    }
}

/// The entries of the adjugate, or else the determinant alone, for polynomials over a ring of words.
pub fn without_division(
    ring: impl Ring<Element = u64>,
    a: &RingMatrix<Vec<u64>>,
    is_adjugate: bool,
    context: &Context,
) -> Result<Vec<Vec<u64>>> {
    let ring = Polynomials(ring);
    Ok(if is_adjugate {
        division_free::adjugate_with(&ring, a, context)?.entries().to_vec()
    } else {
        vec![division_free::determinant_with(&ring, a, context)?]
    })
}

/// The same for any words, which it reduces. No `modulus` means 2⁶⁴.
pub fn without_division_modulo(
    modulus: Option<u64>,
    [rows, cols]: [usize; 2],
    mut entries: Vec<Vec<u64>>,
    is_adjugate: bool,
    context: &Context,
) -> Result<Vec<Vec<u64>>> {
    let ring = modulus.map(IntegersMod::new).transpose()?;
    for entry in &mut entries {
        entry.iter_mut().for_each(|c| *c = modulus.map_or(*c, |modulus| *c % modulus));
        entry.truncate(entry.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
    }
    let a = RingMatrix::new(rows, cols, entries)?;
    match ring {
        Some(ring) => without_division(ring, &a, is_adjugate, context),
        None => without_division(Wrapping64, &a, is_adjugate, context),
    }
}
