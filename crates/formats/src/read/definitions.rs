//! What a statement before the matrix defines.

use winnow::token::one_of;

use super::cursor::{Cursor, name};
use super::ring::Meaning;
use super::{Read, Reader, modulus};

impl<'a> Reader<'a, '_> {
    /// The meaning of all of `value`.
    pub(super) fn meaning(&self, value: &'a str) -> Meaning {
        let value = self.cursor.within(value);
        let is_end = |cursor: Cursor<'_>| cursor.rest.is_empty() || cursor.rest == ":";
        let (mut number, mut ring, mut generator) = (value, value, value);
        if let Ok(Some(integer)) = self.integer(&mut number)
            && is_end(number)
        {
            Meaning::Integer(integer)
        } else if let Some(meaning) = self.ring(&mut ring, false, 0)
            && (is_end(ring) || matches!(ring.rest, ".objgen()" | ".objgens()"))
        {
            meaning
        } else if self.generator(&mut generator).is_some() && is_end(generator) {
            Meaning::Variable
        } else {
            Meaning::Value
        }
    }

    /// Takes note of the names that an assignment defines.
    pub(super) fn define(&mut self, left: &'a str, value: &'a str) {
        let (mut cursor, whole) = (self.cursor.within(left), self.meaning(value));
        if whole == Meaning::Polynomials {
            self.allow_variables(value);
        }
        // In R.<x>, R<x> and "R, x", the later names generate the ring.
        let mut meaning = whole;
        while !cursor.rest.is_empty() {
            if cursor.sees('<') || cursor.sees(',') && whole.is_ring() {
                meaning =
                    if whole == Meaning::Polynomials { Meaning::Variable } else { Meaning::Value };
            }
            match cursor.take(name()) {
                Some(word) => self.declare(word, meaning),
                None => cursor.skip_token(),
            }
        }
    }

    pub(super) fn declare(&mut self, word: &'a str, meaning: Meaning) {
        self.declares_variable |= meaning == Meaning::Variable;
        self.names.insert(word, meaning);
    }

    /// The names in a ring's brackets or quotes are variables, though another may be bound to them.
    fn allow_variables(&mut self, ring: &'a str) {
        let mut cursor = self.cursor.within(ring);
        while !cursor.rest.is_empty() {
            match cursor.take((one_of(['[', '"', '\'', ':']), name())) {
                Some((_, word)) => drop(self.names.entry(word).or_insert(Meaning::Variable)),
                None => cursor.skip_token(),
            }
        }
    }

    /// An integer, or a name that was given one.
    pub(super) fn integer(&self, cursor: &mut Cursor<'a>) -> Read<Option<u128>> {
        let mut ahead = *cursor;
        if let Some(&Meaning::Integer(value)) =
            ahead.take(name()).and_then(|word| self.names.get(word))
        {
            *cursor = ahead;
            return Ok(Some(value));
        }
        modulus::integer(cursor)
    }
}
