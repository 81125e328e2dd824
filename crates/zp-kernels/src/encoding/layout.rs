//! The parts of a file that have a fixed size.

use twox_hash::XxHash3_64;

use crate::error::{Error, Result};
use crate::field::Field;
use crate::poly_matrix::check_dimensions;

/// As in PNG, it shows a transfer that has changed line ends or dropped the high bit.
pub(super) const MAGIC: [u8; 8] = *b"\x89ZPX\r\n\x1a\n";
const VERSION: u16 = 1;

/// Words of coefficients pass through the cache in runs of so many bytes.
pub(super) const CHUNK_BYTES: usize = 128 << 10;

/// Whether these first bytes are of a binary file, be it truncated or damaged. No text starts so.
pub fn is_binary(start: &[u8]) -> bool {
    !start.is_empty() && MAGIC.starts_with(&start[..start.len().min(4)])
        || start.get(4..8) == Some(&MAGIC[4..])
}

/// The error for a file whose bytes were changed.
pub fn corrupt(cause: impl std::fmt::Display) -> Error {
    Error::BadFile(format!("the binary file is corrupt: {cause}").into())
}

pub(super) fn truncated() -> Error {
    Error::BadFile("the binary file is truncated".into())
}

/// A fuzzer could not get past a checksum.
pub(super) fn check_sum(found: u64, stated: u64, part: impl Fn() -> String) -> Result<()> {
    if found == stated || cfg!(fuzzing) {
        return Ok(());
    }
    Err(corrupt(format_args!("the checksum of {} is wrong", part())))
}

/// The number of `len` ≤ 8 bytes.
#[inline]
pub(super) fn number(bytes: &[u8], at: usize, len: usize) -> u64 {
    match bytes[at..at + len] {
        [byte] => byte.into(),
        ref bytes => bytes.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte)),
    }
}

/// The fewest of 1, 2, 4 and 8 bytes that hold a number.
pub(super) fn width(largest: u64) -> usize {
    (largest.max(1).ilog2() as usize / 8 + 1).next_power_of_two()
}

/// What the coefficients of a file are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ring {
    /// Elements of a finite field.
    Field(Field),
    /// Words, which `zp-rational` gives their meaning.
    Rationals,
    /// The integers from zero up to this one, modulo the next.
    Residues(u64),
}

impl Ring {
    pub(super) fn last(self) -> u64 {
        match self {
            Ring::Field(field) => (field.order() - 1) as u64,
            Ring::Rationals => u64::MAX,
            Ring::Residues(last) => last,
        }
    }

    /// Those of a coefficient in a file.
    pub(super) fn bits(self) -> usize {
        match self {
            Ring::Field(field) if field.order() == 2 => 1,
            Ring::Field(_) => 8 * width(self.last()),
            _ => 64,
        }
    }

    /// The bytes of so many coefficients, in whole words.
    pub(super) fn bytes(self, count: u64) -> u64 {
        count.div_ceil(64 / self.bits() as u64).saturating_mul(8)
    }

    /// Its kind, its degree, its modulus, and the lower terms of its polynomial.
    pub(super) fn numbers(self) -> (u8, u8, u64, u64) {
        match self {
            Ring::Field(field) => {
                let (p, f) = (field.modulus(), field.polynomial().unwrap_or_default());
                (0, field.degree() as u8, p, f.iter().rev().skip(1).fold(0, |n, c| n * p + c))
            }
            Ring::Rationals => (1, 1, 0, 0),
            Ring::Residues(last) => (2, 1, last.wrapping_add(1), 0),
        }
    }

    fn from_numbers(numbers @ (kind, degree, p, tail): (u8, u8, u64, u64)) -> Result<Ring> {
        let ring = match kind {
            0 if degree == 1 || p < 2 => Ring::Field(Field::new(p).map_err(corrupt)?),
            0 => {
                let digits = std::iter::successors(Some(tail), |rest| Some(rest / p));
                let f = Vec::from_iter(digits.take(degree.into()).chain([1]));
                Ring::Field(Field::extension(p, &f).map_err(corrupt)?)
            }
            2 if p != 1 => Ring::Residues(p.wrapping_sub(1)),
            _ => Ring::Rationals,
        };
        if ring.numbers() == numbers { Ok(ring) } else { Err(corrupt("its field is not valid")) }
    }
}

/// What a matrix starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// That of its coefficients.
    pub ring: Ring,
    /// Its rows and columns.
    pub shape: (usize, usize),
    /// Empty for the result of an answer.
    pub name: String,
    /// How many matrices come after it.
    pub following: u32,
}

impl Header {
    /// With its checksum. Every version keeps that in its place.
    pub const BYTES: usize = 80;
    /// The longest name.
    pub const NAME_BYTES: usize = 32;

    /// A longer name is cut.
    pub fn to_bytes(&self) -> [u8; Header::BYTES] {
        let ((kind, degree, modulus, tail), mut bytes) = (self.ring.numbers(), [0; Header::BYTES]);
        let fields: [&[u8]; 9] = [
            &MAGIC,
            &VERSION.to_le_bytes(),
            &[kind, degree],
            &self.following.to_le_bytes(),
            &modulus.to_le_bytes(),
            &tail.to_le_bytes(),
            &(self.shape.0 as u32).to_le_bytes(),
            &(self.shape.1 as u32).to_le_bytes(),
            &self.name.as_bytes()[..self.name.floor_char_boundary(Header::NAME_BYTES)],
        ];
        bytes.iter_mut().zip(fields.into_iter().flatten()).for_each(|(to, from)| *to = *from);
        let sum = XxHash3_64::oneshot(&bytes[..72]);
        bytes[72..].copy_from_slice(&sum.to_le_bytes());
        bytes
    }

    pub(super) fn checksum(&self) -> u64 {
        number(&self.to_bytes(), 72, 8)
    }

    pub(super) fn parse(bytes: &[u8; Header::BYTES]) -> Result<Header> {
        let at = |start, len| number(bytes, start, len);
        check_sum(XxHash3_64::oneshot(&bytes[..72]), at(72, 8), || "its header".into())?;
        if at(8, 2) != u64::from(VERSION) {
            let cause = format!("the binary file has version {}, from a later release", at(8, 2));
            return Err(Error::BadFile(cause.into()));
        }
        let shape = (at(32, 4) as usize, at(36, 4) as usize);
        check_dimensions(shape.0, shape.1)?;
        let name = str::from_utf8(&bytes[40..72]).map_err(|_| corrupt("its name is not UTF-8"))?;
        Ok(Header {
            ring: Ring::from_numbers((bytes[10], bytes[11], at(16, 8), at(24, 8)))?,
            shape,
            name: name.trim_end_matches('\0').into(),
            following: at(12, 4) as u32,
        })
    }
}

/// What a tile starts with.
#[derive(Clone, Copy)]
pub(super) struct TileHead {
    pub rows: usize,
    pub cols: usize,
    /// The sum and the largest of the lengths of its entries.
    pub count: u64,
    pub longest: u64,
}

impl TileHead {
    pub const BYTES: usize = 32;

    /// Checksums start from this, so that a tile is refused in another place or another matrix.
    pub fn seed(header_sum: u64, (top, left): (usize, usize)) -> u64 {
        header_sum ^ ((top as u64) << 32 | left as u64)
    }

    pub fn to_words(self, seed: u64) -> [u64; 4] {
        let [shape, count, longest] =
            [self.rows as u64 | (self.cols as u64) << 32, self.count, self.longest];
        let sum = XxHash3_64::oneshot_with_seed(seed, bytemuck::bytes_of(&[shape, count, longest]));
        [shape, count, longest, sum]
    }

    pub fn from_words([shape, count, longest, _]: [u64; 4]) -> TileHead {
        TileHead { rows: shape as u32 as usize, cols: (shape >> 32) as usize, count, longest }
    }

    /// Those of the lengths, in whole words.
    pub fn table_bytes(self) -> u64 {
        (self.rows as u64 * self.cols as u64 * width(self.longest) as u64).next_multiple_of(8)
    }

    /// From the head to the last checksum.
    pub fn bytes(self, ring: Ring) -> u64 {
        (TileHead::BYTES as u64 + self.table_bytes() + 8).saturating_add(ring.bytes(self.count))
    }
}
