//! What the caller knows about a text.

use zp_kernels::{Context, Field, PolyMatrix};
use zp_rational::QPolyMatrix;

use crate::read::{Matrix, Wanted, read};
use crate::{ModularMatrix, ReadError, System};

/// The field of a text and the system that wrote it, as far as they are known.
///
/// ```
/// use zp_formats::{ReadOptions, System};
/// use zp_kernels::Context;
///
/// let options = ReadOptions::new().modulus(Some(7)).system(Some(System::Singular));
/// let a = options.read_matrix(b"x2+1,3,\n2x2, x2-2", Context::shared())?;
/// assert_eq!(a.to_string(), "[[x^2 + 1, 3], [2*x^2, x^2 + 5]]");
/// # Ok::<(), zp_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    pub(crate) modulus: Option<u128>,
    pub(crate) field: Option<Field>,
    pub(crate) is_default_polynomial: bool,
    pub(crate) system: Option<System>,
}

impl ReadOptions {
    /// The text must state the modulus, and its system is detected.
    pub fn new() -> ReadOptions {
        ReadOptions::default()
    }

    /// A modulus that serves text that states none, and must agree with text that does.
    #[must_use]
    pub fn modulus(self, modulus: Option<u128>) -> ReadOptions {
        ReadOptions { modulus, ..self }
    }

    /// A field that serves text that states none, and must agree with text that does. If a modulus
    /// is given too, it must be the characteristic.
    #[must_use]
    pub fn field(self, field: Option<Field>) -> ReadOptions {
        ReadOptions { field, is_default_polynomial: false, ..self }
    }

    /// As [`ReadOptions::field`], where the user chose only the order. Text whose system chooses a
    /// polynomial in its own way, as PARI/GP's `ffgen(2^8)` does, is then refused.
    #[must_use]
    pub fn default_field(self, field: Option<Field>) -> ReadOptions {
        ReadOptions { field, is_default_polynomial: true, ..self }
    }

    /// The system by whose rules the text is read. JSON and binary files are read whatever the system.
    #[must_use]
    pub fn system(self, system: Option<System>) -> ReadOptions {
        ReadOptions { system, ..self }
    }

    /// The matrix in `bytes`, or the `result` of the answer there.
    pub fn read_matrix(&self, bytes: &[u8], context: &Context) -> Result<PolyMatrix, ReadError> {
        read(bytes, self, Wanted::Matrix, context).map(Matrix::over_a_field)
    }

    /// A matrix whose coefficients stand for the terms of a sequence. A flat list of numbers is
    /// refused: it looks like the sequence, but would be its first term.
    pub fn read_sequence(&self, bytes: &[u8], context: &Context) -> Result<PolyMatrix, ReadError> {
        read(bytes, self, Wanted::Sequence, context).map(Matrix::over_a_field)
    }

    /// As [`ReadOptions::read_matrix`], over Q. Text that states a finite field is refused, and so are options that do.
    pub fn read_rational_matrix(
        &self,
        bytes: &[u8],
        context: &Context,
    ) -> Result<QPolyMatrix, ReadError> {
        read(bytes, self, Wanted::RationalMatrix, context).map(Matrix::rational)
    }

    /// As [`ReadOptions::read_matrix`], for any modulus from 2 to 2⁶⁴. An extension field is refused
    /// with [`ReadError::states_extension`].
    pub fn read_modular_matrix(
        &self,
        bytes: &[u8],
        context: &Context,
    ) -> Result<ModularMatrix, ReadError> {
        read(bytes, self, Wanted::ModularMatrix, context).map(Matrix::modular)
    }
}
