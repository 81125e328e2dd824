//! The minimal generator of a matrix sequence.

use zp_kernels::internal::binary::Fingerprint;
use zp_kernels::internal::control::{Control, Stages};

use super::in_form::in_form;
use crate::approximant::weak_popov_basis;
use crate::degrees::row_degrees;
use crate::indices::{cols, rows};
use crate::options::bases::{BasisForm, BasisOptions};
use crate::shift::{self, least};
use crate::side::{by_rows, to_side};
use crate::{Context, PolyMatrix, Result};

/// The minimal generator of the first `terms` coefficients S₀, S₁, … of `sequence`: the matrix
/// Berlekamp–Massey algorithm, by one approximant basis.
///
/// Its rows c = Σ cₖ·xᵏ have the least degrees for which Σ cₖ·Sⱼ₊ₖ = 0 wherever the terms reach. It
/// generates the whole of a recurrent sequence once `terms` is at least the sum of the degrees of the
/// left and the right generator; for block Wiedemann with m×n blocks, about N/m + N/n.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, minimal_generator};
///
/// let fibonacci = PolyMatrix::from_entries(Field::new(97)?, 1, 1, [[0, 1, 1, 2, 3, 5]])?;
/// assert_eq!(minimal_generator(&fibonacci, 6)?.to_string(), "[[x^2 + 96*x + 96]]");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn minimal_generator(sequence: &PolyMatrix, terms: usize) -> Result<PolyMatrix> {
    minimal_generator_with(
        sequence,
        terms,
        &BasisOptions::new().form(BasisForm::Popov),
        Context::shared(),
    )
}

/// [`minimal_generator`] with options, in a context. A shift needs as many more terms as its
/// entries differ.
pub fn minimal_generator_with(
    sequence: &PolyMatrix,
    terms: usize,
    options: &BasisOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    if context.awaits_claim() {
        let identity = Fingerprint::of(&(terms, options)).and(&sequence.into());
        let call = |context: &Context| minimal_generator_with(sequence, terms, options, context);
        return context.claim("minimal generator", identity.0, call);
    }
    let reversed = by_rows(sequence, options.side).reverse(terms)?;
    let shift = shift::compress(
        &shift::checked(options.shift.as_deref(), reversed.rows())?,
        terms.min(u32::MAX as usize),
    );
    Ok(to_side(
        in_form(denominators(reversed, terms, &shift, context)?, &shift, options.form, context)?,
        options.side,
    ))
}

/// In ordered weak Popov form, the least rows c for which c·F modulo x^`order` has lower degree than c.
fn denominators(
    f: PolyMatrix,
    order: usize,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    let ((m, n), mut known) = (f.shape(), order.div_ceil(4));
    let stacked = PolyMatrix::identity(f.field(), n)?.stack(&f)?;
    drop(f);
    let extended = [vec![least(shift) + 1; n], shift.to_vec()].concat();
    let stages = Stages::begin();
    stages.until(0.2);
    let mut basis = weak_popov_basis(&stacked, known, &extended, context)?;
    // These are the last levels of PM-Basis. Denominators of low degree are found before the order
    // is reached, and then the other rows are not needed.
    while known < order {
        let (next, candidates) = (order.min(2 * known), rows(&basis, n..n + m)?);
        let residual = basis.mul_middle_with(&stacked, known..next, context)?;
        if rows(&residual, n..n + m)?.is_zero()
            && candidates.mul_middle_with(&stacked, next..order, context)?.is_zero()
        {
            break;
        }
        stages.until(0.95 * (next as f64 / order as f64).powf(1.1));
        let step =
            weak_popov_basis(&residual, next - known, &row_degrees(&basis, &extended)?, context)?;
        drop((residual, candidates));
        if next == order {
            let (left, right) = (rows(&step, n..n + m)?, cols(&basis, n..n + m)?);
            drop((step, basis, stacked));
            return left.mul_with(&right, context);
        }
        (basis, known) = (step.mul_with(&basis, context)?, next);
    }
    basis.submatrix(n..n + m, n..n + m)
}
