//! The text around a matrix.

use super::tokens::{BRACES, FONTS, HIDDEN, SILENT, Token, Tokens, digits};

/// The text without its markup. `$` stands for every change between text and formula.
pub(super) fn prose(text: &str) -> String {
    let (mut tokens, mut plain) = (Tokens { rest: text }, String::new());
    let mut font_start = usize::MAX - 1;
    while let Some((token, _)) = tokens.next() {
        match token {
            Token::Command("[" | "]" | "(" | ")") => plain.push('$'),
            Token::Command(command) if HIDDEN.contains(&command) => {
                tokens.skip_arguments();
                plain += if matches!(command, "begin" | "end") { "$" } else { "" };
            }
            Token::Command("pmod" | "bmod" | "mod") => plain += " mod ",
            Token::Command(command) if SILENT.contains(&command) => plain.push(' '),
            Token::Command("mathbb" | "mathbf" | "Bold") => {
                (tokens.rest, font_start) = (tokens.rest.trim_start(), plain.len());
            }
            Token::Command(letter @ ("F" | "Z")) => {
                font_start = plain.len();
                plain += letter;
            }
            Token::Command(command) if FONTS.contains(&command) => {}
            Token::Command("equiv") => plain.push('='),
            Token::Command("in") => plain += " in ",
            Token::Command("times") => plain.push('*'),
            Token::Command(command) => plain += &format!("\\{command}"),
            // A subscript on F or Z in a special font is the size of the ring.
            Token::Character('_')
                if plain.ends_with(['F', 'Z']) && plain.len() == font_start + 1 =>
            {
                let size = tokens.group(BRACES).unwrap_or_else(|| {
                    let len = digits(tokens.rest).max(tokens.rest.ceil_char_boundary(1));
                    let (size, rest) = tokens.rest.split_at(len);
                    tokens.rest = rest;
                    size
                });
                let function = if plain.pop() == Some('F') { "GF" } else { "Zmod" };
                plain += &format!(" {function}({})", size.replace('{', "(").replace('}', ")"));
            }
            Token::Character('{') if plain.ends_with('^') => {
                tokens.rest = &text[text.len() - tokens.rest.len() - 1..];
                let exponent = tokens.group(BRACES).or_else(|| tokens.next().map(|_| ""));
                plain +=
                    &format!("({})", exponent.unwrap_or_default().replace(['\\', '{', '}'], " "));
            }
            Token::Character('{' | '}') => {}
            Token::Character('\r') if tokens.rest.starts_with('\n') => {}
            Token::Character('\r') => plain.push('\n'),
            Token::Character('~' | '&') => plain.push(' '),
            Token::Character(c) => plain.push(c),
        }
    }
    plain
}
