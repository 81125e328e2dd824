//! The error type of the whole library.

use std::io;
use std::path::Path;

use crate::isa::Isa;

/// Why an operation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is composite, or less than 2.
    #[error("the modulus {0} is not prime")]
    NotPrime(u64),
    /// The modulus of a ring is 0 or 1.
    #[error("the modulus {0} is less than 2")]
    ModulusTooSmall(u64),
    /// Two operands lie over different fields.
    #[error("the operands have different moduli, {0} and {1}")]
    MixedModuli(u64, u64),
    /// Two operands lie over different fields, and not both are prime.
    #[error("the operands lie over different fields, {0} and {1}")]
    MixedFields(Box<str>, Box<str>),
    /// The polynomial of a field is constant, or its leading coefficient is not 1.
    #[error("the polynomial of a field must be monic, of degree 1 or more")]
    NotMonic,
    /// This polynomial has a factor modulo this prime, and so defines no field.
    #[error("the polynomial {0} is reducible modulo {1}")]
    Reducible(Box<str>, u64),
    /// A field of this characteristic and degree has more than 2⁶⁴ elements.
    #[error("GF({0}^{1}) has more than 2^64 elements")]
    FieldTooLarge(u64, usize),
    /// The field of this characteristic and degree needs its polynomial to be given.
    #[error("the Conway polynomial of GF({0}^{1}) is not known; give the polynomial of the field")]
    UnknownConway(u64, u32),
    /// The shapes of two operands do not suit the operation.
    #[error("cannot {operation} matrices of shapes {}x{} and {}x{}", left.0, left.1, right.0, right.1)]
    #[non_exhaustive]
    ShapeMismatch {
        /// What was asked, as a verb.
        operation: &'static str,
        /// Rows and columns of the first operand.
        left: (usize, usize),
        /// Rows and columns of the second operand.
        right: (usize, usize),
    },
    /// The operation needs a square matrix, and got these rows and columns.
    #[error("the matrix is {0}x{1}, not square")]
    NotSquare(usize, usize),
    /// The operation needs a constant matrix, and got one of this degree.
    #[error("the matrix must be constant, but has degree {0}")]
    NotConstant(usize),
    /// This text is neither an integer nor a fraction of two.
    #[error("'{0}' is not an integer or a fraction, such as -3/4")]
    NotRational(Box<str>),
    /// A list has the wrong number of items.
    #[error("{what} has length {found}, but needs length {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// The list.
        what: &'static str,
        /// The length that the other arguments call for.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// An index is not below the number of rows or columns.
    #[error("index {index} is out of range for a dimension of {bound}")]
    #[non_exhaustive]
    OutOfRange {
        /// The index.
        index: usize,
        /// The dimension.
        bound: usize,
    },
    /// The matrix has no inverse.
    #[error("the matrix is singular")]
    Singular,
    /// The linear system has no solution.
    #[error("the linear system is inconsistent")]
    Inconsistent,
    /// The divisor is zero, or a series to invert has a zero constant term.
    #[error("division by zero")]
    DivisionByZero,
    /// This interpolation point occurs twice.
    #[error("the point {0} occurs more than once")]
    RepeatedPoint(u64),
    /// Coefficients were to be packed into bits, but have this modulus.
    #[error("only coefficients modulo 2 can be packed into bits, and the modulus is {0}")]
    NotBinary(u64),
    /// A packed row or entry of this length has a bit set in the padding after it.
    #[error(
        "a bit is set after the {0} of a packed row or entry; the shape or the bit order is wrong"
    )]
    StrayBits(usize),
    /// A name matches none of the choices.
    #[error("unknown {what} '{name}'; the choices are {choices}")]
    #[non_exhaustive]
    UnknownName {
        /// What was to be named.
        what: &'static str,
        /// The name given.
        name: String,
        /// The valid names, separated by commas.
        choices: String,
    },
    /// This processor lacks the instruction set.
    #[error("this processor does not support {0}")]
    UnsupportedIsa(Isa),
    /// A tuning file is damaged, or from a later release.
    #[error("invalid tuning table: {0}")]
    Tuning(String),
    /// A size exceeds a fixed limit.
    #[error("{found} {what} exceed the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many were asked for.
        found: usize,
        /// The most that are allowed.
        limit: usize,
    },
    /// The memory limit, or the system, refused this many bytes.
    #[error("not enough memory: the operation needs {0} bytes or more")]
    OutOfMemory(usize),
    /// The context's cancellation flag was raised.
    #[error("the computation was cancelled")]
    Cancelled,
    /// The system refused to read or write a file, as on a full disk. The message names it.
    #[error("{1}")]
    Io(io::ErrorKind, Box<str>),
    /// A binary file is truncated, corrupt, or not what was asked for. The message names it, if it has a name.
    #[error("{0}")]
    BadFile(Box<str>),
    /// The folder of a checkpoint belongs to another job, or is in use.
    #[error("{0}")]
    WrongCheckpoint(Box<str>),
}

/// The error for a failure to do something, such as "read", with a file.
pub fn io_error(verb: &str, path: &Path, cause: &io::Error) -> Error {
    Error::Io(cause.kind(), format!("cannot {verb} {}: {cause}", path.display()).into())
}

/// The result of a fallible operation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Fails unless a list has the expected length.
pub fn check_length(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected == found { Ok(()) } else { Err(Error::WrongLength { what, expected, found }) }
}

/// The error for a size above its limit.
pub fn too_large(what: &'static str, found: usize, limit: usize) -> Error {
    Error::TooLarge { what, found, limit }
}

/// Fails unless the index is below the bound.
pub fn check_index(index: usize, bound: usize) -> Result<()> {
    if index < bound { Ok(()) } else { Err(Error::OutOfRange { index, bound }) }
}

/// Fails, naming both shapes, unless they `fit`.
pub fn check_shapes(
    fit: bool,
    operation: &'static str,
    left: (usize, usize),
    right: (usize, usize),
) -> Result<()> {
    if fit { Ok(()) } else { Err(Error::ShapeMismatch { operation, left, right }) }
}

/// Fails unless the shape is square.
pub fn check_square((rows, cols): (usize, usize)) -> Result<()> {
    if rows == cols { Ok(()) } else { Err(Error::NotSquare(rows, cols)) }
}

/// The choice whose display form is `name`.
pub fn parse_name<T: Copy + ToString>(what: &'static str, name: &str, all: &[T]) -> Result<T> {
    all.iter().copied().find(|choice| choice.to_string() == name).ok_or_else(|| {
        let choices = all.iter().map(T::to_string).collect::<Vec<_>>().join(", ");
        Error::UnknownName { what, name: name.to_owned(), choices }
    })
}
