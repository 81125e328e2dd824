//! Generator matrices of convolutional codes in octal, as MATLAB's `poly2trellis` takes them.
//!
//! With K the constraint length of a row, each entry is a number of K bits, and its first bit is the
//! constant term. Other books start from the last bit, so nothing is read this way unless it says so.

use winnow::Parser;
use winnow::ascii::{digit1, space0};
use winnow::combinator::alt;
use winnow::token::one_of;

use crate::read::arithmetic::MOST_DEGREE;
use crate::read::cursor::{Token, count};
use crate::read::lists::Rows;
use crate::read::{Read, Reader, Shape};

const BROKEN_ROW: &str =
    "after a comma, a line break may end the row or not; write ; or join the lines";
const LONE_NUMBERS: &str =
    "numbers between semicolons may be a row or a column; write commas or line ends";
const TRELLIS: &str = "poly2trellis";

pub(in crate::read) fn opening<'a>() -> impl Token<'a, &'a str> {
    (alt(("octal", TRELLIS)), space0, '(').map(|(function, ..)| function)
}

/// Its bits from the first 1 on.
fn bits(number: &str) -> impl Iterator<Item = u64> + Clone {
    let of_digit = |digit: u8| [2, 1, 0].map(|place| u64::from(digit >> place & 1));
    number.bytes().flat_map(of_digit).skip_while(|&bit| bit == 0)
}

impl<'a> Reader<'a, '_> {
    /// `octal(…)`, `poly2trellis(…)`, or the numbers alone.
    pub(in crate::read) fn octal_code(&mut self) -> Read<Shape> {
        let (place, function) = (self.cursor.rest, self.cursor.take(opening()));
        self.state_modulus(place, 2, true)?;
        let stated = (function == Some(TRELLIS)).then(|| self.constraint_lengths()).transpose()?;
        let table = self.octal_rows(stated.is_some())?;
        if stated.is_some() && self.cursor.sees(',') {
            return Err(self
                .cursor
                .error_here("a code with feedback has no polynomial generator matrix"));
        }
        function.map(|_| self.cursor.expect(')', "')'")).transpose()?;
        if let Some(stated) = stated.as_ref().filter(|stated| stated.len() != table.len()) {
            let cause =
                format!("there are {} constraint lengths, but {} rows", stated.len(), table.len());
            return Err(self.cursor.error(place, cause));
        }
        let mut rows = Rows::default();
        for (i, row) in table.iter().enumerate() {
            self.add_row(&mut rows, row[0], row.len())?;
            let longest = row.iter().map(|number| bits(number).count()).fold(0, usize::max);
            let constraint = stated.as_ref().map_or(longest, |stated| stated[i]);
            for number in row {
                let Some(zeros) = constraint.checked_sub(bits(number).count()) else {
                    let cause = format!(
                        "this number has more bits than the constraint length, {constraint}"
                    );
                    return Err(self.cursor.error(number, cause));
                };
                std::iter::repeat_n(0, zeros)
                    .chain(bits(number))
                    .try_for_each(|bit| self.push(bit))?;
                self.end_entry()?;
            }
        }
        Ok((table.len(), table[0].len()))
    }

    /// The first argument of `poly2trellis`, and the comma after it.
    fn constraint_lengths(&mut self) -> Read<Vec<usize>> {
        let (is_list, mut lengths) = (self.cursor.has('['), Vec::new());
        while lengths.is_empty() || is_list && !self.cursor.has(']') {
            let (place, length) =
                (self.cursor.rest, self.cursor.expect(count(), "a constraint length")?);
            if !(1..=MOST_DEGREE as u64).contains(&length) {
                return Err(self.cursor.error(place, "a constraint length must be from 1 to 2^28"));
            }
            lengths.push(length as usize);
            _ = is_list && self.cursor.has(',');
        }
        self.cursor.expect(',', "','").map(|_| lengths)
    }

    /// A row ends at a semicolon, a closing bracket or a line end. An `is_argument` ends at the first
    /// comma outside brackets.
    fn octal_rows(&mut self, is_argument: bool) -> Read<Vec<Vec<&'a str>>> {
        let (mut table, mut closers) = (Vec::<Vec<&str>>::new(), Vec::new());
        // All numbers stand in as many brackets as the first.
        let (mut depth, mut is_open, mut takes_comma, mut has_comma) = (None, false, false, false);
        loop {
            let (is_new_line, is_inside) = (self.cursor.starts_a_line(), !closers.is_empty());
            if depth.is_none_or(|depth| depth == closers.len())
                && let Some(number) = self.cursor.take(digit1)
            {
                if number.contains(['8', '9']) {
                    return Err(self.cursor.error(number, "this number is not octal"));
                }
                match table.last_mut().filter(|_| is_open) {
                    Some(_) if is_new_line && has_comma => {
                        return Err(self.cursor.error(number, BROKEN_ROW));
                    }
                    Some(row) if !is_new_line => row.push(number),
                    _ => table.push(vec![number]),
                }
                (depth, is_open, takes_comma, has_comma) = (Some(closers.len()), true, true, false);
            } else if !is_open
                && closers.len() < depth.unwrap_or(2)
                && let Some(opener) = self.cursor.take(one_of(['[', '(']))
            {
                closers.push(if opener == '[' { ']' } else { ')' });
                takes_comma = false;
            } else if !table.is_empty()
                && closers.last().is_some_and(|&closer| self.cursor.has(closer))
            {
                closers.pop();
                (is_open, takes_comma) = (false, true);
            } else if takes_comma && (is_inside || !is_argument) && self.cursor.has(',') {
                (takes_comma, has_comma) = (false, true);
            } else if is_open && self.cursor.has(';') {
                let is_lone = table.last().is_some_and(|row| row.len() == 1);
                if is_lone && self.cursor.sees(digit1) && !self.cursor.starts_a_line() {
                    return Err(self.cursor.error_here(LONE_NUMBERS));
                }
                (is_open, takes_comma) = (false, false);
            } else if is_inside || table.is_empty() {
                return Err(self.cursor.unexpected("an octal number"));
            } else {
                return Ok(table);
            }
        }
    }
}
