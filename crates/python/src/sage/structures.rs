//! The polynomials of FLINT and NTL, word by word.
//!
//! Nothing here allocates for those libraries, or frees. An answer overwrites a *blank*: a new polynomial of the right
//! length, which they made themselves.
//!
//! Each unsafe function needs a guarded memory, or else the address of such a structure. `None` is a doubt.

#![allow(clippy::undocumented_unsafe_blocks, clippy::missing_safety_doc)]

use zp_algos::Field;

use super::memory::{Direct, Memory, WORD, write};

#[derive(Clone, Copy)]
pub enum Structure {
    /// FLINT's `nmod_poly_struct`: the address of the coefficients, their room, their number, and the modulus.
    Words,
    /// NTL's `GF2X`: the address of packed words, with their number just before them.
    Bits,
    /// NTL's `ZZ_pX`: a vector of the addresses of integers.
    Residues,
    /// NTL's `ZZ_pEX`: a vector of `ZZ_pX`.
    Digits,
}

/// A vector of NTL is the address of its items. Its length lies so far before them.
const HEADER: usize = 4 * WORD;

/// The start and the length of a vector, whose `header` lies before it.
unsafe fn vector(
    memory: &impl Memory,
    address: usize,
    header: usize,
    most: usize,
) -> Option<(usize, usize)> {
    let start = unsafe { memory.size(address) }?;
    let len = if start == 0 { 0 } else { unsafe { memory.size(start.checked_sub(header)?) }? };
    (len <= most).then_some((start, len))
}

fn item(start: usize, index: usize) -> usize {
    start.wrapping_add(index.wrapping_mul(WORD))
}

/// An integer of NTL is null, or the address of its room, its size and its limbs.
unsafe fn integer(memory: &impl Memory, address: usize) -> Option<u64> {
    let body = unsafe { memory.size(address) }?;
    match if body == 0 { 0 } else { unsafe { memory.word(item(body, 1)) }? } {
        0 => Some(0),
        1 => unsafe { memory.word(item(body, 2)) },
        _ => None,
    }
}

/// Only a nonzero integer is sure to have a limb.
unsafe fn overwrite_integer(address: usize, value: u64) -> Option<()> {
    unsafe {
        let body = integer(&Direct, address).filter(|&old| old > 0).and(Direct.size(address))?;
        write(item(body, 1), (value > 0).into());
        write(item(body, 2), value);
    }
    Some(())
}

impl Structure {
    pub const ALL: [Structure; 4] =
        [Structure::Words, Structure::Bits, Structure::Residues, Structure::Digits];

    pub fn suits(self, field: Field) -> bool {
        match self {
            Structure::Words | Structure::Residues => field.degree() == 1,
            Structure::Bits => field.order() == 2,
            Structure::Digits => field.degree() > 1,
        }
    }

    /// Whether its coefficients lie in one run of words.
    pub fn is_flat(self) -> bool {
        matches!(self, Structure::Words | Structure::Bits)
    }

    /// The start and the number of its items, if those are at `most` so many.
    unsafe fn items(
        self,
        memory: &impl Memory,
        address: usize,
        field: Field,
        most: usize,
    ) -> Option<(usize, usize)> {
        unsafe {
            match self {
                Structure::Words => {
                    let (room, len) =
                        (memory.size(item(address, 1))?, memory.size(item(address, 2))?);
                    let is_sound =
                        len <= room.min(most) && memory.word(item(address, 3))? == field.modulus();
                    is_sound.then_some((memory.size(address)?, len))
                }
                Structure::Bits => vector(memory, address, WORD, most),
                Structure::Residues | Structure::Digits => vector(memory, address, HEADER, most),
            }
        }
    }

    /// The number of its coefficients.
    pub unsafe fn len(self, memory: &impl Memory, address: usize, field: Field) -> Option<usize> {
        match (self, unsafe { self.items(memory, address, field, usize::MAX / 64) }?) {
            (Structure::Bits, (start, words @ 1..)) => {
                let last = unsafe { memory.word(item(start, words - 1)) }?;
                Some(64 * words - last.leading_zeros() as usize)
            }
            (_, (_, len)) => Some(len),
        }
    }

    /// Its coefficients, if it has at `most` so many.
    pub unsafe fn read(
        self,
        memory: &impl Memory,
        address: usize,
        field: Field,
        most: usize,
    ) -> Option<Vec<u64>> {
        unsafe {
            let (start, count) = self.items(memory, address, field, most)?;
            let len = self.len(memory, address, field)?;
            let mut coefficients = Vec::new();
            coefficients.try_reserve_exact(len).ok()?;
            for place in (0..count).map(|index| item(start, index)) {
                match self {
                    Structure::Words => coefficients.push(memory.word(place)?),
                    Structure::Bits => {
                        let (word, bits) =
                            (memory.word(place)?, (len - coefficients.len()).min(64));
                        coefficients.extend((0..bits).map(|bit| word >> bit & 1));
                    }
                    Structure::Residues => coefficients.push(integer(memory, place)?),
                    Structure::Digits => {
                        let (digits, len) = vector(memory, place, HEADER, field.degree() as usize)?;
                        coefficients.push((0..len).try_rfold(0u64, |number, index| {
                            number
                                .checked_mul(field.modulus())?
                                .checked_add(integer(memory, item(digits, index))?)
                        })?);
                    }
                }
            }
            Some(coefficients)
        }
    }

    /// Turns a blank into the polynomial of these `coefficients`, the last of which is not zero. A blank of NTL's
    /// integers has no zero among them.
    pub unsafe fn overwrite(
        self,
        address: usize,
        field: Field,
        mut coefficients: impl ExactSizeIterator<Item = u64>,
    ) -> Option<()> {
        unsafe {
            self.len(&Direct, address, field).filter(|&len| len == coefficients.len())?;
            let (start, count) = self.items(&Direct, address, field, usize::MAX)?;
            for place in (0..count).map(|index| item(start, index)) {
                match self {
                    Structure::Words => write(place, coefficients.next()?),
                    Structure::Bits => {
                        let bits = (0..64).zip(coefficients.by_ref());
                        write(place, bits.fold(0, |word, (index, bit)| word | bit << index));
                    }
                    Structure::Residues => overwrite_integer(place, coefficients.next()?)?,
                    Structure::Digits => {
                        let (digits, room) = vector(&Direct, place, HEADER, usize::MAX)?;
                        let (mut number, mut len) = (coefficients.next()?, 0);
                        while number > 0 && len < room {
                            overwrite_integer(item(digits, len), number % field.modulus())?;
                            (number, len) = (number / field.modulus(), len + 1);
                        }
                        if number > 0 || room == 0 {
                            return None;
                        }
                        // NTL counts the items that it must destroy apart from the length.
                        write(digits - HEADER, len as u64);
                    }
                }
            }
        }
        Some(())
    }
}
