//! Where the readers put coefficients.

use std::rc::Rc;

use zp_kernels::internal::checks::check_dimensions;
use zp_kernels::internal::control::{Control, reserve};
use zp_kernels::internal::text::Builder;
use zp_kernels::{Context, Field, PolyMatrix, Result};
use zp_rational::internal::bytes_of;
use zp_rational::{QPoly, QPolyMatrix, Rational};

use super::domain::Domain;
use super::numbers::Numbers;
use super::scalars::Scalars;
use super::{Shape, Wanted};
use crate::ModularMatrix;

pub(super) enum Entries<'a> {
    /// While the modulus is sought, and in a trial.
    Discarded,
    OverAField(Builder<'a>),
    Modular(ModularEntries<'a>),
    Rational(RationalEntries<'a>),
}

/// What entries of each kind become.
#[derive(PartialEq)]
#[allow(missing_docs)]
pub enum Matrix {
    Discarded,
    OverAField(PolyMatrix),
    Modular(ModularMatrix),
    Rational(QPolyMatrix),
}

#[allow(missing_docs)]
impl Matrix {
    pub fn over_a_field(self) -> PolyMatrix {
        let Matrix::OverAField(matrix) = self else { unreachable!("it was wanted") };
        matrix
    }

    pub fn rational(self) -> QPolyMatrix {
        let Matrix::Rational(matrix) = self else { unreachable!("it was wanted") };
        matrix
    }

    pub fn modular(self) -> ModularMatrix {
        let Matrix::Modular(matrix) = self else { unreachable!("it was wanted") };
        matrix
    }
}

impl<'a> Entries<'a> {
    /// For a modulus that is valid, or not yet known.
    pub fn new(
        Domain { modulus, extension, .. }: Domain,
        scalars: &Scalars,
        wanted: Wanted,
        context: &'a Context,
    ) -> Self {
        match (modulus, wanted) {
            (None, _) => Entries::Discarded,
            _ if let Some(numbers) = scalars.numbers.clone() => {
                let (current, entries) = Default::default();
                Entries::Rational(RationalEntries { numbers, context, current, entries, bytes: 0 })
            }
            (Some(modulus), Wanted::ModularMatrix) => {
                let (current, entries) = Default::default();
                Entries::Modular(ModularEntries { modulus, context, current, entries, bytes: 0 })
            }
            (Some(p), _) => {
                let prime_field = || Field::new(p as u64).expect("the modulus was checked");
                let field = extension.map_or_else(prime_field, |known| known.field);
                Entries::OverAField(Builder::new(field, context))
            }
        }
    }

    /// The least that an entry of this length takes.
    pub fn bytes_for(&self, len: usize) -> usize {
        match self {
            Entries::Discarded => len / 8,
            Entries::OverAField(builder) => builder.bytes_for(len),
            Entries::Modular(_) => len * size_of::<u64>(),
            Entries::Rational(_) => len * 2 * size_of::<Rational>(),
        }
    }

    /// Adds the next coefficient of the current entry.
    #[inline]
    pub fn push(&mut self, residue: u64) -> Result<()> {
        match self {
            Entries::Discarded => Ok(()),
            Entries::OverAField(builder) => builder.push(residue),
            Entries::Modular(entries) => entries.push(residue),
            Entries::Rational(entries) => {
                push_within(&mut entries.current, residue, entries.context)
            }
        }
    }

    pub fn end_entry(&mut self) -> Result<()> {
        match self {
            Entries::Discarded => Ok(()),
            Entries::OverAField(builder) => builder.end_entry(),
            Entries::Modular(entries) => entries.end_entry(),
            Entries::Rational(entries) => entries.end_entry(),
        }
    }

    pub fn finish(self, (rows, cols): Shape) -> Result<Matrix> {
        check_dimensions(rows, cols)?;
        Ok(match self {
            Entries::Discarded => Matrix::Discarded,
            Entries::OverAField(builder) => Matrix::OverAField(builder.finish(rows, cols)?),
            Entries::Modular(ModularEntries { modulus, entries, .. }) => {
                Matrix::Modular(ModularMatrix { modulus, rows, cols, entries })
            }
            Entries::Rational(rational) => {
                Matrix::Rational(QPolyMatrix::from_entries(rows, cols, rational.entries)?)
            }
        })
    }
}

pub(super) struct ModularEntries<'a> {
    modulus: u128,
    context: &'a Context,
    current: Vec<u64>,
    entries: Vec<Vec<u64>>,
    bytes: usize,
}

impl ModularEntries<'_> {
    /// Lists double as they grow, so each item claims twice its size.
    fn claim(&mut self, bytes: usize) -> Result<()> {
        self.bytes += 2 * bytes;
        self.context.check_growth(self.bytes, 0)
    }

    fn push(&mut self, residue: u64) -> Result<()> {
        self.claim(size_of::<u64>())?;
        reserve(&mut self.current, 1).map(|()| self.current.push(residue))
    }

    fn end_entry(&mut self) -> Result<()> {
        self.claim(size_of::<Vec<u64>>())?;
        let mut entry = std::mem::take(&mut self.current);
        entry.truncate(entry.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        reserve(&mut self.entries, 1).map(|()| self.entries.push(entry))
    }
}

pub(super) struct RationalEntries<'a> {
    numbers: Rc<Numbers>,
    context: &'a Context,
    current: Vec<u64>,
    entries: Vec<QPoly>,
    bytes: usize,
}

impl RationalEntries<'_> {
    fn end_entry(&mut self) -> Result<()> {
        self.context.check_growth(
            self.bytes + self.numbers.bytes(),
            self.current.len() * 2 * size_of::<Rational>(),
        )?;
        let entry = self.numbers.poly(&self.current)?;
        self.current.clear();
        self.bytes += bytes_of(std::slice::from_ref(&entry));
        push_within(&mut self.entries, entry, self.context)
    }
}

/// Adds an item to a list whose length the input decides.
pub(super) fn push_within<T>(list: &mut Vec<T>, item: T, context: &Context) -> Result<()> {
    if list.len() == list.capacity() {
        let bytes = size_of_val(&list[..]);
        context.check_growth(bytes, bytes).and_then(|()| reserve(list, 1))?;
    }
    list.push(item);
    Ok(())
}
