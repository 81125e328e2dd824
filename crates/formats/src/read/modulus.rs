//! A modulus, written as a number or like 2^61 − 1. It stays on one line.

use winnow::ascii::digit1;
use winnow::combinator::alt;

use super::cursor::{Comments, Cursor, sign, superscript};
use super::{MOST_NESTING, Read};
use crate::ReadError;

pub(crate) fn whole_modulus(text: &str) -> Result<u128, ReadError> {
    let mut cursor = Cursor::new(text, Comments::default());
    let error = match integer(&mut cursor) {
        Ok(Some(value)) if cursor.rest.is_empty() => return Ok(value),
        Ok(_) => cursor.unexpected("an integer, such as 97 or 2^61-1"),
        Err(error) => error,
    };
    Err(error.placed(text, |at| at))
}

/// The value at the cursor, if an integer starts there.
pub(super) fn integer(cursor: &mut Cursor<'_>) -> Read<Option<u128>> {
    let start = cursor.rest;
    let Some(value) = longest(cursor)? else { return Ok(None) };
    let is_cut_short = match cursor.rest.as_bytes() {
        [b'.' | b',' | b'_' | b'\'' | b'e' | b'E' | b'x', b'0'..=b'9', ..] => cursor.gap.is_empty(),
        [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => !cursor.starts_a_line(),
        _ => false,
    };
    if is_cut_short {
        return Err(
            cursor.error(start, "the modulus must be one integer, in plain digits or like 2^61-1")
        );
    }
    u128::try_from(value).map(Some).map_err(|_| cursor.error(start, "the modulus is negative"))
}

/// An unfinished sum: `sum + product·base^…`.
#[derive(Clone, Copy)]
struct Level {
    sum: i128,
    product: i128,
    base: Option<i128>,
}

/// Passes the longest expression at the cursor. Open brackets are kept in a list, not on the stack.
fn longest(cursor: &mut Cursor<'_>) -> Read<Option<i128>> {
    const FRESH: Level = Level { sum: 0, product: 1, base: None };
    let (start, mut ahead) = (*cursor, *cursor);
    let exact =
        |value: Option<i128>| value.ok_or_else(|| start.error_here("the modulus is too large"));
    let (mut level, mut outer, mut found) = (FRESH, Vec::new(), None);
    'operands: loop {
        while ahead.has(alt(('(', '{'))) {
            if outer.len() == MOST_NESTING {
                return Err(ahead.too_deep(MOST_NESTING));
            }
            outer.push(std::mem::replace(&mut level, FRESH));
        }
        let Some(digits) = ahead.take(digit1) else { break };
        let mut value = exact(digits.parse().ok())?;
        loop {
            let power = level.base.take().map(|base| (base, value));
            let power = power
                .or_else(|| ahead.take(superscript()).map(|exponent| (value, exponent.into())));
            if let Some((base, exponent)) = power {
                value = exact(
                    exponent.try_into().ok().and_then(|exponent| base.checked_pow(exponent)),
                )?;
            }
            let product = exact(level.product.checked_mul(value))?;
            let sum = exact(level.sum.checked_add(product))?;
            if outer.is_empty() {
                (*cursor, found) = (ahead, Some(sum));
            }
            if ahead.starts_a_line() {
                // Only a bracket may close on another line.
            } else if power.is_none() && ahead.has(alt(("^", "**"))) {
                level.base = Some(value);
                break;
            } else if !ahead.sees("**") && ahead.has(alt(('*', '·', '×'))) {
                level.product = product;
                break;
            } else if let Some(is_minus) = ahead.take(sign()) {
                level = Level { sum, product: if is_minus { -1 } else { 1 }, base: None };
                break;
            }
            let Some(parent) = outer.pop().filter(|_| ahead.has(alt((')', '}')))) else {
                break 'operands;
            };
            (level, value) = (parent, sum);
        }
    }
    if found.is_some() && cursor.sees(alt(("^", "**"))) {
        return Err(cursor.error_here("expected one exponent, which is an integer"));
    }
    Ok(found)
}
