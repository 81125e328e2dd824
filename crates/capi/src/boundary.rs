//! What crosses the boundary: statuses and their messages, pointers and flags.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use zp_algos::{Error, Side};
use zp_formats::ReadError;
use zp_kernels::internal::control::with_default_floats;

/// The outcome of a call. Later releases may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(non_camel_case_types)]
pub enum Status {
    /// The call succeeded.
    ZPX_OK = 0,
    /// A null pointer, an unknown flag, a buffer that is too short, or text that cannot be read.
    ZPX_INVALID_ARGUMENT = 1,
    /// The modulus is not prime, or the operands lie over different fields.
    ZPX_BAD_MODULUS = 2,
    /// The shapes of the operands, or the length of a shift or of a list of orders, do not fit; or a matrix
    /// is not constant.
    ZPX_BAD_SHAPE = 3,
    /// The matrix, or the constant term of a series, has no inverse.
    ZPX_SINGULAR = 4,
    /// The system has no solution.
    ZPX_INCONSISTENT = 5,
    /// The call exceeds the memory limit, or the limit on rows and columns.
    ZPX_TOO_LARGE = 6,
    /// The context was interrupted.
    ZPX_INTERRUPTED = 7,
    /// A fault in zpx. The operands are intact.
    ZPX_INTERNAL_ERROR = 8,
    /// The polynomial of a field is not monic or is reducible, or the field has over 2^64 elements.
    ZPX_BAD_FIELD = 9,
    /// zpx does not know the Conway polynomial of the field, and needs to be given a polynomial.
    ZPX_UNKNOWN_CONWAY = 10,
    /// The system refused to read or write a file, as on a full disk.
    ZPX_IO_ERROR = 11,
    /// A binary file is truncated, corrupt, or not what was asked for.
    ZPX_BAD_FILE = 12,
    /// The folder of a checkpoint belongs to another job, or is in use.
    ZPX_WRONG_CHECKPOINT = 13,
}

/// Flag: transpose, compute, and transpose back.
pub const ZPX_COLUMNS: u32 = 1;
/// Flag: a basis in Popov form, instead of ordered weak Popov form.
pub const ZPX_POPOV: u32 = 2;
/// Flag: a Hermite form in lower echelon form.
pub const ZPX_LOWER: u32 = 4;
/// Flag: rows ordered by degree and then by pivot, instead of by pivot alone.
pub const ZPX_BY_DEGREE: u32 = 8;
/// Flag: solve X*A = B instead of A*X = B.
pub const ZPX_LEFT: u32 = 16;
/// Flag: the first of the eight coefficients in a byte is its lowest bit.
pub const ZPX_LOW_BIT_FIRST: u32 = 32;

pub struct Failure(Status, String);

pub type Outcome<T = ()> = Result<T, Failure>;

pub fn invalid(cause: impl ToString) -> Failure {
    Failure(Status::ZPX_INVALID_ARGUMENT, cause.to_string())
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let status = match error {
            Error::NotPrime(_)
            | Error::ModulusTooSmall(_)
            | Error::NotBinary(_)
            | Error::MixedModuli(..)
            | Error::MixedFields(..) => Status::ZPX_BAD_MODULUS,
            Error::NotMonic | Error::Reducible(..) | Error::FieldTooLarge(..) => {
                Status::ZPX_BAD_FIELD
            }
            Error::UnknownConway(..) => Status::ZPX_UNKNOWN_CONWAY,
            Error::ShapeMismatch { .. }
            | Error::NotSquare(..)
            | Error::NotConstant(_)
            | Error::WrongLength { .. }
            | Error::StrayBits(_) => Status::ZPX_BAD_SHAPE,
            Error::Singular | Error::DivisionByZero => Status::ZPX_SINGULAR,
            Error::Inconsistent => Status::ZPX_INCONSISTENT,
            Error::OutOfMemory(_) | Error::TooLarge { .. } => Status::ZPX_TOO_LARGE,
            Error::Cancelled => Status::ZPX_INTERRUPTED,
            Error::Io(..) => Status::ZPX_IO_ERROR,
            Error::BadFile(_) => Status::ZPX_BAD_FILE,
            Error::WrongCheckpoint(_) => Status::ZPX_WRONG_CHECKPOINT,
            _ => Status::ZPX_INVALID_ARGUMENT,
        };
        Failure(status, error.to_string())
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Failure {
        let status =
            if error.exceeds_limit { Status::ZPX_TOO_LARGE } else { Status::ZPX_INVALID_ARGUMENT };
        Failure(status, error.to_string())
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Why the last call on this thread that failed did so, in UTF-8. It is valid until the next failure.
#[unsafe(no_mangle)]
pub extern "C" fn zpx_error_message() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn zpx_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Runs the body of a function, so that no error, panic or floating-point flag leaves it.
pub fn guard(body: impl FnOnce() -> Outcome) -> Status {
    let body = || with_default_floats(body);
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let text = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        Err(Failure(
            Status::ZPX_INTERNAL_ERROR,
            format!("internal error: {}", text.unwrap_or("unknown")),
        ))
    });
    let Err(Failure(status, cause)) = outcome else { return Status::ZPX_OK };
    let _ = MESSAGE.try_with(|message| {
        message.replace(CString::new(cause.replace('\0', " ")).unwrap_or_default())
    });
    status
}

pub fn required<T>(pointer: *const T, name: &str) -> Outcome {
    if pointer.is_null() { Err(invalid(format!("{name} is a null pointer"))) } else { Ok(()) }
}

/// Writes an output, unless that is optional and null.
pub unsafe fn give<T>(out: *mut T, value: impl FnOnce() -> T) {
    if !out.is_null() {
        unsafe { out.write(value()) }
    }
}

/// Writes the coefficients and then zeros, `len` words in all.
pub unsafe fn export(entry: impl Iterator<Item = u64>, out: *mut u64, len: usize) {
    for (degree, c) in (0..len).zip(entry.chain(std::iter::repeat(0))) {
        unsafe { out.add(degree).write(c) }
    }
}

/// Fails unless a list of `len` items can lie at `start`.
pub fn check_list<T>(start: *const T, len: usize, name: &str) -> Outcome {
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(invalid(format!("{name} is longer than any array")));
    }
    if len == 0 { Ok(()) } else { required(start, name) }
}

pub unsafe fn list<'a, T>(start: *const T, len: usize, name: &str) -> Outcome<&'a [T]> {
    check_list(start, len, name)?;
    Ok(if len == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, len) } })
}

pub unsafe fn text<'a>(start: *const c_char, name: &str) -> Outcome<&'a [u8]> {
    required(start, name).map(|()| unsafe { CStr::from_ptr(start) }.to_bytes())
}

pub unsafe fn path<'a>(start: *const c_char) -> Outcome<&'a Path> {
    let bytes = unsafe { text(start, "the path") }?;
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let name = str::from_utf8(bytes).map_err(invalid)?;
    Ok(Path::new(name))
}

/// `options`, with the shift if there is one.
pub unsafe fn shifted<T>(
    options: T,
    set: fn(T, Vec<i64>) -> T,
    shift: *const i64,
    len: usize,
) -> Outcome<T> {
    Ok(if len == 0 {
        options
    } else {
        set(options, unsafe { list(shift, len, "the shift") }?.to_vec())
    })
}

#[derive(Clone, Copy)]
pub struct Flags(u32);

impl Flags {
    pub fn new(flags: u32, allowed: u32) -> Outcome<Flags> {
        match flags & !allowed {
            0 => Ok(Flags(flags)),
            others => Err(invalid(format!("the flags {others:#x} do not apply to this function"))),
        }
    }

    pub fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    pub fn side(self) -> Side {
        if self.has(ZPX_COLUMNS) { Side::Columns } else { Side::Rows }
    }
}

/// For a function whose only flag is `ZPX_COLUMNS`.
pub fn side(flags: u32) -> Outcome<Side> {
    Flags::new(flags, ZPX_COLUMNS).map(Flags::side)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("lost {}", 1)), Status::ZPX_INTERNAL_ERROR);
        assert_eq!(unsafe { CStr::from_ptr(zpx_error_message()) }, c"internal error: lost 1");
    }
}
