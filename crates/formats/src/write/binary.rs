//! An answer as a binary file: one matrix for each of its values.

use std::io::{self, ErrorKind, Write};

use zp_kernels::internal::binary::{Header, Ring, Stored, write_file};
use zp_kernels::{Context, Poly, PolyMatrix, Result};
use zp_rational::internal::to_stored;
use zp_rational::{QPoly, QPolyMatrix, Rational};

use super::{Answer, Value};

pub(super) fn write(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let refusal = |cause: &str| io::Error::new(ErrorKind::InvalidInput, cause);
    let further = answer.further.iter().map(|(name, value)| (*name, value));
    let mut matrices = Vec::new();
    for (name, value) in [("", &answer.result)].into_iter().chain(further) {
        if name.len() > Header::NAME_BYTES {
            return Err(refusal("the name of a value is too long for the binary format"));
        }
        let stored = stored(value, Context::shared()).map_err(io::Error::other)?;
        matrices.push((name, stored.ok_or_else(|| refusal("the binary format holds no text"))?));
    }
    write_file(&Vec::from_iter(matrices.iter().map(|(name, stored)| (*name, stored))), out)
}

/// A list becomes a row, and a number a constant over Q. `None` for text.
fn stored<'a>(value: &'a Value, context: &Context) -> Result<Option<Stored<'a>>> {
    let row = |field, polys: &[Poly]| {
        PolyMatrix::from_fn(field, 1, polys.len(), |_, j| polys[j].clone()).map(Stored::from)
    };
    let rational_row =
        |polys: Vec<QPoly>| to_stored(&QPolyMatrix::from_entries(1, polys.len(), polys)?, context);
    let numbers = |numbers: &[usize]| {
        let constant = |&n: &usize| Rational::from_limbs(false, &[n as u64]).into();
        rational_row(numbers.iter().map(constant).collect())
    };
    let residues = |modulus: u128, shape, entries: &[Vec<u64>]| {
        let (ring, len) =
            (Ring::Residues((modulus - 1) as u64), |index: usize| entries[index].len());
        Stored::from_words(ring, shape, context, &len, &mut |index, words| {
            words.copy_from_slice(&entries[index])
        })
    };
    let stored = match value {
        Value::Matrix(a) => Ok(a.into()),
        Value::Poly(f) => row(f.field(), std::slice::from_ref(f)),
        Value::Polys(field, polys) => row(*field, polys),
        Value::ModularMatrix(a) => residues(a.modulus, (a.rows, a.cols), &a.entries),
        Value::ModularPoly(modulus, f) => residues(*modulus, (1, 1), std::slice::from_ref(f)),
        Value::Integer(n) => numbers(&[*n]),
        Value::Integers(list) => numbers(list),
        Value::Boolean(holds) => numbers(&[(*holds).into()]),
        Value::QMatrix(a) => to_stored(a, context),
        Value::QPoly(f) => rational_row(vec![f.clone()]),
        Value::QPolys(polys) => rational_row(polys.clone()),
        Value::Text(_) => return Ok(None),
    };
    stored.map(Some)
}
