//! Determinant, inverse and linear systems.

use zp_algos::internal::constant;
use zp_algos::{
    DeterminantOptions, PolyMatrix, RationalMatrix, SolveOptions, adjugate_with, determinant_with,
    diagonalize_with, inverse_with, solve_with,
};

use crate::boundary::{Flags, Outcome, Status, ZPX_LEFT, required};
use crate::context::Settings;
use crate::matrix::{Matrix, matrix, row};
use crate::outputs::{compute, hand_over, hand_over_all};

unsafe fn split(found: RationalMatrix, denominator: *mut *mut Matrix) -> Outcome<PolyMatrix> {
    unsafe { hand_over(denominator, Some(row(found.numerator.field(), &[found.denominator])?)) };
    Ok(found.numerator)
}

/// The determinant, as a 1x1 matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_determinant(
    result: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(result, context, |context| {
            let a = matrix(a)?;
            row(a.field(), &[determinant_with(a, &DeterminantOptions::new(), context)?])
        })
    }
}

/// The adjugate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_adjugate(
    result: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe { compute(result, context, |context| Ok(adjugate_with(matrix(a)?, context)?)) }
}

/// A^-1 = N/d, with d monic and of least degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_inverse(
    numerator: *mut *mut Matrix,
    denominator: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(numerator, context, |context| {
            required(denominator, "the denominator")?;
            split(inverse_with(matrix(a)?, context)?, denominator)
        })
    }
}

/// A*N = d*B, with d monic and of least degree, for A of any shape and rank. Flags: `ZPX_LEFT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_solve(
    numerator: *mut *mut Matrix,
    denominator: *mut *mut Matrix,
    a: *const Matrix,
    b: *const Matrix,
    flags: u32,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(numerator, context, |context| {
            required(denominator, "the denominator")?;
            let options = SolveOptions::new().left(Flags::new(flags, ZPX_LEFT)?.has(ZPX_LEFT));
            split(solve_with(matrix(a)?, matrix(b)?, &options, context)?, denominator)
        })
    }
}

/// A U for which U*A is diagonal, and that `diagonal` as one row, which is optional. A must be nonsingular.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_diagonalize(
    transform: *mut *mut Matrix,
    diagonal: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(transform, context, |context| {
            let found = diagonalize_with(matrix(a)?, context)?;
            hand_over(diagonal, Some(row(found.transform.field(), &found.diagonal)?));
            Ok(found.transform)
        })
    }
}

/// A constant A as L*S*P: L is unit lower triangular, the nonzero rows of S are upper triangular, and P is
/// a permutation matrix. `l` and `p` are optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_lsp(
    l: *mut *mut Matrix,
    s: *mut *mut Matrix,
    p: *mut *mut Matrix,
    a: *const Matrix,
    context: *const Settings,
) -> Status {
    unsafe {
        compute(s, context, |context| {
            let lsp = constant(matrix(a)?)?.lsp_with(context)?;
            let [lower, middle, permutation] =
                [lsp.l()?, lsp.s()?, lsp.p()?].map(|factor| PolyMatrix::try_from(&factor));
            let middle = middle?;
            hand_over_all([l, p], Some([lower?, permutation?]));
            Ok(middle)
        })
    }
}
