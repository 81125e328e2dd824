//! The error of every reader.

use zp_kernels::Error;

/// Why input could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", self.place())]
#[non_exhaustive]
pub struct ReadError {
    /// The line, counted from 1. In a binary file it is 0, and so is the column.
    pub line: usize,
    /// The character in that line, counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub cause: String,
    /// Whether the input is refused for its size, and may be well formed.
    pub exceeds_limit: bool,
    /// Whether plain residues were asked for, and the input is over an extension field.
    pub states_extension: bool,
    /// Whether no field was given, and the input names the integers or the rational numbers and no modulus. It is
    /// then for [`ReadOptions::read_rational_matrix`](crate::ReadOptions::read_rational_matrix).
    pub states_rationals: bool,
}

/// A [`ReadError`] that has no place yet.
pub(crate) struct Cause {
    text: String,
    exceeds_limit: bool,
    states_extension: bool,
}

impl Cause {
    pub fn limit(text: String) -> Cause {
        Cause { exceeds_limit: true, ..text.into() }
    }

    pub fn extension(text: String) -> Cause {
        Cause { states_extension: true, ..text.into() }
    }

    pub fn exceeds_limit(&self) -> bool {
        self.exceeds_limit
    }
}

impl From<String> for Cause {
    fn from(text: String) -> Cause {
        Cause { text, exceeds_limit: false, states_extension: false }
    }
}

impl From<&str> for Cause {
    fn from(text: &str) -> Cause {
        text.to_owned().into()
    }
}

impl From<Error> for Cause {
    fn from(error: Error) -> Cause {
        let exceeds_limit = matches!(error, Error::OutOfMemory(_) | Error::TooLarge { .. });
        Cause { exceeds_limit, ..error.to_string().into() }
    }
}

impl ReadError {
    fn place(&self) -> String {
        match self.line {
            0 => String::new(),
            line => format!("line {line}, column {}: ", self.column),
        }
    }

    /// An error in a binary file.
    pub(crate) fn nowhere(cause: impl Into<Cause>) -> ReadError {
        ReadError { line: 0, column: 0, ..ReadError::after("", cause) }
    }

    /// An error at the character that follows `before`.
    pub(crate) fn after(before: &str, cause: impl Into<Cause>) -> ReadError {
        let Cause { text: cause, exceeds_limit, states_extension } = cause.into();
        let last_line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        ReadError {
            line: before.matches(['\n', '\r']).count() - before.matches("\r\n").count() + 1,
            column: last_line.chars().count() + 1,
            cause,
            exceeds_limit,
            states_extension,
            states_rationals: false,
        }
    }
}
