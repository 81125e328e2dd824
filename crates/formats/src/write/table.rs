//! Writes matrices and polynomials without copying their coefficients.

use std::fmt;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use zp_kernels::PolyMatrix;
use zp_kernels::internal::text::write_terms;

use crate::ModularMatrix;

pub(crate) trait Coefficients:
    DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone
{
}

impl<I: DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone> Coefficients for I {}

/// A polynomial: its terms as text, and its coefficients as JSON.
pub(crate) struct Terms<I>(pub I);

impl<I: Coefficients> fmt::Display for Terms<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_terms(f, self.0.clone())
    }
}

impl<I: Coefficients> Serialize for Terms<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// A matrix, with the keys of its JSON form.
#[derive(Serialize)]
#[serde(bound = "I: Coefficients")]
pub(crate) struct Table<I> {
    modulus: u128,
    pub rows: usize,
    pub cols: usize,
    pub entries: Vec<Vec<Terms<I>>>,
}

pub(crate) fn of(matrix: &PolyMatrix) -> Table<impl Coefficients> {
    Table::new(matrix.field().modulus().into(), matrix.shape(), matrix.entries())
}

pub(crate) fn of_residues(matrix: &ModularMatrix) -> Table<impl Coefficients> {
    Table::new(
        matrix.modulus,
        (matrix.rows, matrix.cols),
        matrix.entries.iter().map(|entry| entry.iter().copied()),
    )
}

impl<I: Coefficients> Table<I> {
    fn new(
        modulus: u128,
        (rows, cols): (usize, usize),
        mut entries: impl Iterator<Item = I>,
    ) -> Self {
        Table {
            modulus,
            rows,
            cols,
            entries: (0..rows).map(|_| entries.by_ref().take(cols).map(Terms).collect()).collect(),
        }
    }

    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        if self.rows == 0 {
            return writeln!(out, "[] 0 x {}", self.cols);
        }
        for (i, row) in self.entries.iter().enumerate() {
            write!(out, "{}[", if i == 0 { "[" } else { "],\n " })?;
            row.iter().enumerate().try_for_each(|(j, entry)| {
                write!(out, "{}{entry}", if j == 0 { "" } else { ", " })
            })?;
        }
        writeln!(out, "]]")
    }
}
