//! Tokens, the blanks and comments between them, and positions.

use winnow::Parser;
use winnow::ascii::{alpha1, digit1, space0};
use winnow::combinator::{alt, opt};
use winnow::error::EmptyError;
use winnow::token::{one_of, take_till, take_until, take_while};

use super::identify::Systems;
use super::{Read, Stop};
use crate::System::{Flint, Macaulay2, Nemo, Numpy, Sage, Sympy};
use crate::error::Cause;

const MINUS_SIGNS: [char; 6] = ['-', '−', '–', '‐', '‑', '－'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
pub(super) const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(super) trait Token<'a, T>: Parser<&'a str, T, EmptyError> {}

impl<'a, T, P: Parser<&'a str, T, EmptyError>> Token<'a, T> for P {}

/// False for the errors that a spreadsheet saves in place of a cell, such as `#NAME?` for `-x+1`.
pub(super) fn starts_comment(text: &str) -> bool {
    !["#NAME?", "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// True for a minus.
pub(super) fn sign<'a>() -> impl Token<'a, bool> {
    alt(('+'.value(false), one_of(MINUS_SIGNS).value(true)))
}

pub(super) fn name<'a>() -> impl Token<'a, &'a str> {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    // The others are what Magma calls a variable that has no name, and Mathematica's Greek letters.
    alt((
        (one_of(is_letter), take_while(0.., move |c| is_letter(c) || c.is_ascii_digit())).take(),
        "$.1",
        ("\\[", alpha1, ']').take(),
    ))
}

/// The value of superscript digits, or `u64::MAX` if that is larger.
pub(super) fn superscript<'a>() -> impl Token<'a, u64> {
    let value = |digit| SUPERSCRIPTS.iter().position(|&known| known == digit).unwrap_or(0) as u64;
    take_while(1.., SUPERSCRIPTS).map(move |digits: &str| {
        digits.chars().fold(0u64, |sum, digit| sum.saturating_mul(10).saturating_add(value(digit)))
    })
}

/// The value of digits, or `u64::MAX` if that is larger.
pub(super) fn count<'a>() -> impl Token<'a, u64> {
    digit1.map(|digits: &str| digits.parse().unwrap_or(u64::MAX))
}

/// How the comments of a system differ from those that all may have: `#`, `//`, `\\`, `/* */`, `(* *)`.
#[derive(Clone, Copy, Default)]
pub(super) struct Comments {
    /// In Python and Julia, `//` after an operand divides.
    has_slash_operator: bool,
    /// Macaulay2's `--` and `-* *-`.
    has_dashes: bool,
    /// The prompt that continues a statement.
    prompt: Option<&'static &'static str>,
}

impl Comments {
    pub fn of(systems: Systems) -> Comments {
        let has_slash_operator =
            !systems.is(Flint) && systems.is_among(&[Sage, Sympy, Numpy, Flint, Nemo]);
        Comments { has_slash_operator, has_dashes: systems.is(Macaulay2), prompt: None }
    }
}

/// A place in the text, always at the start of a token.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub rest: &'a str,
    /// The blanks and comments between the last token and the next.
    pub gap: &'a str,
    comments: Comments,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, comments: Comments) -> Cursor<'a> {
        let mut cursor = Cursor { text, rest: text, gap: "", comments };
        cursor.advance(0);
        cursor
    }

    /// Passes `bytes`, and then a gap.
    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        let start = &self.rest[bytes..];
        self.rest = start.trim_ascii_start();
        match self.rest.as_bytes().first() {
            Some(b'#' | b'/' | b'\\' | b'(' | b'.' | b'>' | 0x0b | 0x1b | 0x80..) => {
                self.skip_comments()
            }
            Some(b'-') if self.comments.has_dashes => self.skip_comments(),
            _ => {}
        }
        self.gap = &start[..start.len() - self.rest.len()];
    }

    /// Whether `//` is next, and may be a division: between operands on one line.
    fn sees_division(&self) -> bool {
        let Some(after) = self.rest.strip_prefix("//") else { return false };
        let before = self.before(self.rest).trim_end_matches([' ', '\t']);
        let mut after = after.trim_start_matches(' ').chars();
        let is_operand = match (after.next(), after.next()) {
            (Some('0'..='9' | '('), _) => true,
            (Some(letter), Some('\n' | '\r' | '^' | '*' | ',' | ']')) => letter.is_alphabetic(),
            _ => false,
        };
        before.ends_with(|c: char| c.is_alphanumeric() || c == ')') && is_operand
            || self.comments.has_slash_operator
                && before.ends_with(|c: char| c.is_alphanumeric() || c == ')' || c == ']')
    }

    fn skip_comments(&mut self) {
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        let Comments { has_dashes, prompt, .. } = self.comments;
        while !self.sees_division() {
            if let Some(after) = prompt.and_then(|prompt| self.rest.strip_prefix(prompt))
                && self.before(self.rest).ends_with(LINE_ENDS)
            {
                self.rest = after;
                continue;
            }
            let dashes = alt((
                ("--", take_till(0.., LINE_ENDS)).void(),
                ("-*", take_until(0.., "*-"), "*-").void(),
            ));
            let blank = alt((
                take_while(1.., is_blank).void(),
                ("#=", take_until(0.., "=#"), "=#")
                    .void()
                    .verify(|()| self.comments.has_slash_operator),
                (alt(("#", "//", r"\\")), take_till(0.., LINE_ENDS))
                    .take()
                    .verify(starts_comment)
                    .void(),
                ('\\', one_of(LINE_ENDS)).void(),
                // A terminal's colour, and the prompts of SageMath and IPython within a statement.
                ("\x1b[", take_while(0.., ('0'..='9', ';')), 'm').void(),
                alt(("....:", "...:")).void(),
                ("/*", take_until(0.., "*/"), "*/").void(),
                ("(*", take_until(0.., "*)"), "*)").void(),
                dashes.verify(|()| has_dashes),
            ));
            let mut rest = self.rest;
            let skipped: Result<Option<()>, EmptyError> = opt(blank).parse_next(&mut rest);
            if !matches!(skipped, Ok(Some(()))) {
                return;
            }
            self.rest = rest;
        }
    }

    /// The next token, if `token` matches it.
    #[inline]
    pub fn take<T>(&mut self, token: impl Token<'a, T>) -> Option<T> {
        let value = opt(token).parse_next(&mut self.rest).ok()??;
        self.advance(0);
        Some(value)
    }

    #[inline]
    pub fn has<T>(&mut self, token: impl Token<'a, T>) -> bool {
        self.take(token).is_some()
    }

    /// Whether `token` is next; it is not taken.
    pub fn sees<T>(&self, mut token: impl Token<'a, T>) -> bool {
        token.parse_peek(self.rest).is_ok()
    }

    pub fn expect<T>(&mut self, token: impl Token<'a, T>, what: &str) -> Read<T> {
        self.take(token).ok_or_else(|| self.unexpected(what))
    }

    /// Decimal digits, which a backslash may continue on the next line. Fails where they begin
    /// another kind of number, which would otherwise be read as a product or as two entries.
    #[inline]
    pub fn digits(&mut self) -> Read<Option<&'a str>> {
        let (bytes, mut len) = (self.rest.as_bytes(), 0);
        loop {
            len += bytes[len..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            let [b'\\', after @ ..] = &bytes[len..] else { break };
            let next = after.trim_ascii_start();
            if len == 0 || !matches!((after, next), ([b'\n' | b'\r', ..], [b'0'..=b'9', ..])) {
                break;
            }
            len = bytes.len() - next.len();
        }
        let fault = match (&bytes[..len], &bytes[len..]) {
            ([], _) => return Ok(None),
            (
                _,
                [b'.', ..]
                | [b'e' | b'E', b'0'..=b'9', ..]
                | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..],
            ) => "a decimal number is not exact; write an integer or a fraction",
            ([b'0'], [b'x' | b'X' | b'b' | b'o', next, ..]) if next.is_ascii_hexdigit() => {
                "numbers must be in base 10"
            }
            (_, [b'_', ..]) => "the digits of a number must not be grouped",
            ([b'0', _, _], _)
                if matches!(self.before(self.rest).as_bytes(), [.., b'0'..=b'9', b',' | b' ']) =>
            {
                "the digits of a number must not be grouped"
            }
            _ => {
                let digits = &self.rest[..len];
                self.advance(len);
                return Ok(Some(digits));
            }
        };
        Err(self.error_here(fault))
    }

    pub fn skip_prompt(&mut self) -> bool {
        let form = opt(("//", name()));
        let numbered = (alt(("In", "Out")), space0, '[', digit1, ']', form, alt((":=", "=", ":")));
        let gp = (opt(('(', digit1, ':', digit1, ") ")), "gp >");
        let macaulay2 = ('i', digit1, " :", winnow::combinator::not('='));
        let words = alt(("sage:", "gap>", "julia>", ">>>", ">", "?"));
        let counted =
            alt((numbered.void(), ('%', digit1, space0, '=').void(), gp.void(), macaulay2.void()));
        let Some(prompt) = self.take(alt((counted.value(""), words))) else { return false };
        match prompt {
            ">>>" => self.comments.prompt = Some(&"... "),
            "gap>" | ">" => self.comments.prompt = Some(&"> "),
            _ => {}
        }
        true
    }

    pub fn follows_empty_line(&self) -> bool {
        let line_end = if self.gap.contains('\n') { '\n' } else { '\r' };
        self.gap.split(line_end).skip(1).filter(|line| line.trim().is_empty()).count() > 1
    }

    pub fn starts_a_line(&self) -> bool {
        self.gap.contains(LINE_ENDS)
    }

    /// The text before `part`, which is a slice of it.
    pub fn before(&self, part: &str) -> &'a str {
        &self.text[..part.as_ptr().addr() - self.text.as_ptr().addr()]
    }

    /// The text from `start`, a slice of it, to the end of the last token.
    pub fn since(&self, start: &'a str) -> &'a str {
        let (from, end) = (self.before(start).len(), self.before(self.gap).len());
        &self.text[from..end.max(from)]
    }

    /// The text from the start of one of its slices to the end of a later one.
    pub fn spanning(&self, first: &str, last: &str) -> &'a str {
        &self.text[self.before(first).len()..self.before(last).len() + last.len()]
    }

    /// A slice of the text, with `more` bytes before it.
    pub fn around(&self, part: &str, more: usize) -> &'a str {
        &self.text[self.before(part).len() - more..][..more + part.len()]
    }

    /// A cursor that ends where `part`, a slice of the text, does.
    pub fn within(&self, part: &'a str) -> Cursor<'a> {
        let mut cursor = Cursor { rest: part, ..*self };
        cursor.advance(0);
        cursor
    }

    /// An error at the start of `part`, which is a slice of the text.
    #[cold]
    pub fn error(&self, part: &str, cause: impl Into<Cause>) -> Stop {
        Stop::at(self.before(part).len(), cause)
    }

    pub fn error_here(&self, cause: impl Into<Cause>) -> Stop {
        self.error(self.rest, cause)
    }

    pub fn unexpected(&self, what: &str) -> Stop {
        let found = match self.rest.chars().next() {
            _ if self.rest.starts_with("...") || self.rest.starts_with(['…', '⋯', '⋮']) => {
                "dots that stand for entries; print the matrix in full".to_owned()
            }
            Some(char::REPLACEMENT_CHARACTER) => {
                "bytes that are neither UTF-8 nor UTF-16".to_owned()
            }
            Some(c) => format!("{c:?}"),
            None if self.before(self.rest).len() < self.text.len() => {
                "the end of the entry".to_owned()
            }
            None => "the end of the input".to_owned(),
        };
        self.error_here(format!("expected {what}, found {found}"))
    }

    pub fn too_deep(&self, limit: usize) -> Stop {
        self.error_here(Cause::limit(format!(
            "brackets are nested deeper than the limit of {limit}"
        )))
    }

    /// Passes one character, or the digits of a number.
    pub fn skip_token(&mut self) {
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        self.advance(digits.max(self.rest.ceil_char_boundary(1)));
    }

    /// Goes on to the first comma, semicolon or closing bracket that is not inside other brackets.
    pub fn skip_item(&mut self) {
        let mut depth = 0usize;
        loop {
            match self.rest.as_bytes().first() {
                None => return,
                Some(b',' | b';' | b')' | b']' | b'}') if depth == 0 => return,
                Some(b'(' | b'[' | b'{') => depth += 1,
                Some(b')' | b']' | b'}') => depth -= 1,
                Some(_) => {}
            }
            self.skip_token();
        }
    }
}
