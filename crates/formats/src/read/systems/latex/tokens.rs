//! TeX's tokens, and the commands that carry no meaning.

use crate::read::cursor::LINE_ENDS;

/// Commands that only make room or draw.
pub(super) const SILENT: [&str; 24] = [
    ",",
    ";",
    ":",
    "!",
    " ",
    "quad",
    "qquad",
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "displaystyle",
    "textstyle",
    "hline",
    "toprule",
    "midrule",
    "bottomrule",
    "noindent",
    "centering",
    "nonumber",
];
/// Commands that only choose a font for their argument.
pub(super) const FONTS: [&str; 13] = [
    "textit",
    "texttt",
    "mathrm",
    "mathit",
    "mathbf",
    "mathbb",
    "mathsf",
    "mathtt",
    "boldsymbol",
    "Bold",
    "text",
    "mbox",
    "operatorname",
];
/// Commands that are dropped with their arguments.
pub(super) const HIDDEN: [&str; 9] = [
    "begin",
    "end",
    "documentclass",
    "usepackage",
    "newcommand",
    "label",
    "phantom",
    "hphantom",
    "hspace",
];

/// The tokens of a part of the text: commands, without their backslash, and single characters.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub rest: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Command(&'a str),
    Character(char),
}

impl<'a> Iterator for Tokens<'a> {
    /// With the text from its start on.
    type Item = (Token<'a>, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.starts_with('%') {
            self.rest = &self.rest[self.rest.find(LINE_ENDS).unwrap_or(self.rest.len())..];
        }
        let (place, first) = (self.rest, self.rest.chars().next()?);
        let after = &place[first.len_utf8()..];
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        let len = if first == '\\' { letters.max(after.ceil_char_boundary(1)) } else { 0 };
        self.rest = &after[len..];
        Some((
            if first == '\\' { Token::Command(&after[..len]) } else { Token::Character(first) },
            place,
        ))
    }
}

impl<'a> Tokens<'a> {
    /// Passes a group in these brackets, if one is next, and returns what it holds.
    pub fn group(&mut self, [opener, closer]: [char; 2]) -> Option<&'a str> {
        let (inside, mut depth) = (self.rest.trim_start_matches(' ').strip_prefix(opener)?, 1usize);
        let len = inside.find(|c| {
            depth = depth + usize::from(c == opener) - usize::from(c == closer);
            depth == 0
        })?;
        self.rest = &inside[len + 1..];
        Some(&inside[..len])
    }

    pub fn skip_arguments(&mut self) {
        while self.group(BRACES).or_else(|| self.group(['[', ']'])).is_some() {}
    }
}

pub(super) const BRACES: [char; 2] = ['{', '}'];

/// How many digits the text starts with.
pub(super) fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}
