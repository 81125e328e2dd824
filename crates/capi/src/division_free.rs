//! The determinant and the adjugate for a modulus that need not be prime, which no handle can hold.

use zp_algos::internal::without_division_modulo;
use zp_kernels::internal::checks::check_dimensions;

use crate::boundary::{Status, check_list, export, guard, invalid, list};
use crate::context::{Settings, tracked};

unsafe fn run(
    result: *mut u64,
    modulus: u64,
    [n, length]: [usize; 2],
    coefficients: *const u64,
    is_adjugate: bool,
    context: *const Settings,
) -> Status {
    guard(|| unsafe {
        check_dimensions(n, n)?;
        let degree = length.checked_sub(1).ok_or_else(|| invalid("the length must be positive"))?;
        let all = list(coefficients, (n * n).saturating_mul(length), "the list of coefficients")?;
        let (count, size) = if is_adjugate { (n * n, n.saturating_sub(1)) } else { (1, n) };
        let len = size * degree + 1;
        check_list(result, count.saturating_mul(len), "the output")?;
        let (modulus, entries) =
            ((modulus > 0).then_some(modulus), all.chunks(length).map(Vec::from).collect());
        let found = tracked(context, |context| {
            Ok(without_division_modulo(modulus, [n, n], entries, is_adjugate, context)?)
        })?;
        for (k, entry) in found.into_iter().enumerate() {
            export(entry.into_iter(), result.add(k * len), len);
        }
        Ok(())
    })
}

/// The determinant of an n x n matrix, for any modulus from 2 up; 0 stands for 2^64. The input is as for
/// `zpx_matrix_from_dense`, with a positive `length`. It writes n*(length - 1) + 1 coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_division_free_determinant(
    result: *mut u64,
    modulus: u64,
    n: usize,
    length: usize,
    coefficients: *const u64,
    context: *const Settings,
) -> Status {
    unsafe { run(result, modulus, [n, length], coefficients, false, context) }
}

/// The adjugate, likewise. It writes (n - 1)*(length - 1) + 1 coefficients for each entry, row by row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_division_free_adjugate(
    result: *mut u64,
    modulus: u64,
    n: usize,
    length: usize,
    coefficients: *const u64,
    context: *const Settings,
) -> Status {
    unsafe { run(result, modulus, [n, length], coefficients, true, context) }
}
