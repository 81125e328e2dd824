//! Binary files.

use std::ffi::{CStr, c_char};

use zp_algos::{Context, Error};
use zp_formats::{Value, load_value, save_matrix, save_rational_matrix};

use crate::boundary::{Outcome, Status, guard, path};
use crate::context::Settings;
use crate::matrix::{Matrix, matrix};
use crate::outputs::compute;
use crate::qmatrix::{QMatrix, qmatrix};

/// What `pick` makes of a value, which must lie over this `ring`.
unsafe fn load<T>(
    file: *const c_char,
    name: *const c_char,
    context: &Context,
    ring: &str,
    pick: fn(Value) -> Option<T>,
) -> Outcome<T> {
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_string_lossy());
    let file = unsafe { path(file) }?;
    let other =
        || Error::BadFile(format!("{}: the matrix is not over {ring}", file.display()).into());
    Ok(pick(load_value(file, name.as_deref(), context)?).ok_or_else(other)?)
}

/// Writes a matrix as a binary file, with its field and checksums. An earlier file is replaced only once the
/// new one is whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_save(file: *const c_char, a: *const Matrix) -> Status {
    guard(|| unsafe { Ok(save_matrix(path(file)?, matrix(a)?)?) })
}

/// Reads a binary file. The `name` is null, or that of a further value of the answer there, such as
/// "transform". A file that is truncated, corrupt or not over a finite field gives `ZPX_BAD_FILE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_matrix_load(
    result: *mut *mut Matrix,
    file: *const c_char,
    name: *const c_char,
    context: *const Settings,
) -> Status {
    let pick = |value| if let Value::Matrix(a) = value { Some(a) } else { None };
    unsafe { compute(result, context, |context| load(file, name, context, "a finite field", pick)) }
}

/// As `zpx_matrix_save`, over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_save(file: *const c_char, a: *const QMatrix) -> Status {
    guard(|| unsafe { Ok(save_rational_matrix(path(file)?, qmatrix(a)?)?) })
}

/// As `zpx_matrix_load`, over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_qmatrix_load(
    result: *mut *mut QMatrix,
    file: *const c_char,
    name: *const c_char,
    context: *const Settings,
) -> Status {
    let pick = |value| if let Value::QMatrix(a) = value { Some(a) } else { None };
    unsafe { compute(result, context, |context| load(file, name, context, "Q", pick)) }
}
