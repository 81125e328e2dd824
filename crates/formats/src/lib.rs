//! Reads and writes polynomial matrices as binary files, as JSON, and as the text of computer algebra systems.
//! [`System`] lists what is read, and [`Format`] what is written.
//!
//! ```
//! use zp_kernels::Field;
//! use zp_formats::{Answer, Format, read_matrix};
//!
//! let a = read_matrix(b"[[x^2 + 1, -1]]", Some(Field::new(7)?))?;
//! let mut json = Vec::new();
//! Answer::new(a.clone()).write(Format::Json, &mut json)?;
//! assert_eq!(read_matrix(&json, None)?, a);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod cado;
mod error;
mod files;
mod modular;
mod options;
mod picture;
mod read;
mod system;
mod write;

pub use cado::read_cado_sequence;
pub use error::ReadError;
pub use files::{load_matrix, load_rational_matrix, load_value, save_matrix, save_rational_matrix};
pub use modular::ModularMatrix;
pub use options::ReadOptions;
pub use picture::{picture, rational_picture};
pub use system::System;
pub use write::{Answer, Format, Value};
use zp_kernels::{Context, Field, PolyMatrix};

/// What the front ends need and users do not. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::files::{read_file, save_stored};
    pub use crate::picture::DegreeBlocks;
    pub use crate::read::binary::{find, read_binary, read_value};
    pub use crate::read::{Matrix, Wanted, read};
}

/// The matrix in `bytes`, or the `result` of the answer there. The system that wrote it is detected;
/// [`ReadOptions`] can name it.
///
/// `field` serves input that states no field, and must agree with input that does.
pub fn read_matrix(bytes: &[u8], field: Option<Field>) -> Result<PolyMatrix, ReadError> {
    read_matrix_with(bytes, field, Context::shared())
}

/// [`read_matrix`] within the memory limit of a context.
pub fn read_matrix_with(
    bytes: &[u8],
    field: Option<Field>,
    context: &Context,
) -> Result<PolyMatrix, ReadError> {
    ReadOptions::new().field(field).read_matrix(bytes, context)
}

/// As [`read_matrix_with`], for any modulus from 2 to 2⁶⁴.
pub fn read_modular_matrix(
    bytes: &[u8],
    modulus: Option<u128>,
    context: &Context,
) -> Result<ModularMatrix, ReadError> {
    ReadOptions::new().modulus(modulus).read_modular_matrix(bytes, context)
}

/// The value of a modulus that is written as a number, or like `2^61-1`.
pub fn read_modulus(text: &str) -> Result<u128, ReadError> {
    read::whole_modulus(text)
}

/// The field with `order` elements. Its `polynomial` is written in any one variable, or as the list
/// of its coefficients; without one it is Conway's.
///
/// ```
/// let field = zp_formats::read_field(256, Some("a^8 + a^4 + a^3 + a + 1"))?;
/// assert_eq!(field.mul(0x53, 0xca), 1);
/// assert_eq!(zp_formats::read_element("a^8", field)?, 0x1b);
/// # Ok::<(), zp_formats::ReadError>(())
/// ```
pub fn read_field(order: u128, polynomial: Option<&str>) -> Result<Field, ReadError> {
    read::whole_field(order, polynomial)
}

/// An element that is written as an integer, as in JSON, or as a polynomial in the generator `a`.
pub fn read_element(text: &str, field: Field) -> Result<u64, ReadError> {
    read::whole_element(text, field)
}
