//! Binary files, whose field must agree with what the caller knows.

use zp_kernels::internal::binary::{Reader, Ring, Source, Stored};
use zp_kernels::internal::control::Control;
use zp_kernels::{Context, Error, Field, PolyMatrix, Result};
use zp_rational::internal::from_stored;

use super::domain::{Domain, check_modulus, check_wanted};
use super::{Matrix, Wanted};
use crate::error::Cause;
use crate::{ModularMatrix, ReadError, ReadOptions, Value};

/// Goes to the further value of this `name`, or with none stays at the result. It `checks` the matrices that it passes.
pub fn find(reader: &mut Reader<'_>, name: Option<&str>, checks: bool) -> Result<()> {
    let mut others = Vec::new();
    while let Some(name) = name.filter(|&name| name != "result" && name != reader.header().name) {
        if checks {
            reader.check()?;
        }
        if !reader.advance()? {
            let cause =
                format!("the file has no value '{name}', but only: result{}", others.concat());
            return Err(Error::BadFile(cause.into()));
        }
        others.push(format!(", {}", reader.header().name));
    }
    Ok(())
}

/// The current matrix, if the rest of the file is sound too.
fn finish(mut reader: Reader<'_>) -> Result<Stored<'static>> {
    let stored = reader.matrix()?;
    while reader.advance()? {
        reader.check()?;
    }
    Ok(stored)
}

/// The result in a binary file, or the value of this `name`, as a matrix over whatever ring the file states.
pub fn read_value(source: &mut dyn Source, name: Option<&str>, context: &Context) -> Result<Value> {
    let mut reader = Reader::new(source, context)?;
    find(&mut reader, name, true)?;
    let stored = finish(reader)?;
    Ok(match stored.ring() {
        Ring::Field(_) => Value::Matrix(stored.into_matrix().expect("it is over a field")),
        Ring::Rationals => Value::QMatrix(from_stored(&stored, context)?),
        Ring::Residues(_) => Value::ModularMatrix(residues(stored, context)?),
    })
}

/// The same, as what is `wanted`.
pub fn read_binary(
    source: &mut dyn Source,
    name: Option<&str>,
    options: &ReadOptions,
    wanted: Wanted,
    context: &Context,
) -> Result<Matrix, ReadError> {
    let given = Domain::given(options, wanted).map_err(ReadError::nowhere)?;
    let mut reader = Reader::new(source, context).map_err(ReadError::nowhere)?;
    find(&mut reader, name, true).map_err(ReadError::nowhere)?;
    let ring = reader.header().ring;
    let states_rationals = ring == Ring::Rationals && given.modulus.is_none();
    check_ring(ring, given, wanted)
        .map_err(|cause| ReadError { states_rationals, ..ReadError::nowhere(cause) })?;
    let convert = |stored: Stored<'_>| {
        Ok(match (wanted, ring) {
            (Wanted::RationalMatrix, _) => Matrix::Rational(from_stored(&stored, context)?),
            (Wanted::ModularMatrix, _) => Matrix::Modular(residues(stored, context)?),
            (_, Ring::Residues(last)) => {
                let (field, (rows, cols)) = (Field::new(last + 1)?, stored.shape());
                Matrix::OverAField(PolyMatrix::from_entries(field, rows, cols, stored.words())?)
            }
            _ => Matrix::OverAField(stored.into_matrix().expect("it is over a field")),
        })
    };
    finish(reader).and_then(convert).map_err(ReadError::nowhere)
}

/// The characteristic, which is 0 for Q.
fn modulus(ring: Ring) -> u128 {
    match ring {
        Ring::Field(field) => field.modulus().into(),
        Ring::Rationals => 0,
        Ring::Residues(last) => u128::from(last) + 1,
    }
}

fn check_ring(ring: Ring, given: Domain, wanted: Wanted) -> Result<(), Cause> {
    let name = |modulus: u128, extension: Option<Field>| match (modulus, extension) {
        (_, Some(field)) => format!("{field:?}"),
        (0, _) => "the field QQ".to_owned(),
        _ => format!("the modulus {modulus}"),
    };
    let extension = if let Ring::Field(field) = ring { Some(field) } else { None };
    let (modulus, extension) = (modulus(ring), extension.filter(|field| field.degree() > 1));
    if let Some(known) = given.modulus
        && (known != modulus || given.field() != extension)
    {
        let (stated, known) = (name(modulus, extension), name(known, given.field()));
        return Err(format!("the input states {stated}, but {known} was given").into());
    }
    match (wanted, modulus) {
        (Wanted::RationalMatrix, _) => Ok(()),
        (_, 0) => Err("the input is over the rational numbers, and has no modulus".into()),
        _ => {
            check_modulus(modulus, wanted != Wanted::ModularMatrix)?;
            extension.map_or(Ok(()), |field| check_wanted(field, wanted))
        }
    }
}

fn residues(stored: Stored<'_>, context: &Context) -> Result<ModularMatrix> {
    let (modulus, (rows, cols)) = (modulus(stored.ring()), stored.shape());
    let check =
        |count: usize| context.check_memory(8 * count + size_of::<Vec<u64>>() * rows * cols);
    let entries = if let Ring::Field(_) = stored.ring() {
        let a = stored.into_matrix().expect("it is over a field");
        check(a.entries().map(|entry| entry.len()).sum())?;
        a.entries().map(Vec::from_iter).collect()
    } else {
        check(stored.words().map(<[u64]>::len).sum())?;
        stored.words().map(<[u64]>::to_vec).collect()
    };
    Ok(ModularMatrix { modulus, rows, cols, entries })
}
