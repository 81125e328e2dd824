//! LaTeX's matrices, translated into nested lists.

mod prose;
mod tokens;

use prose::prose;
use tokens::{BRACES, FONTS, SILENT, Token, Tokens, digits};

use crate::read::rewritten::Rewritten;
use crate::read::{Read, Stop};

pub(in crate::read) const GREEK: [&str; 30] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "vartheta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "rho",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "varphi",
    "chi",
    "psi",
    "omega",
    "Delta",
    "Theta",
    "Lambda",
    "Omega",
    "Gamma",
];
struct Translator<'a> {
    source: &'a str,
    out: Rewritten<'a>,
}

/// The first matrix of a text: where it begins, its entries, and what follows it.
fn find_matrix(text: &str) -> Option<(&str, Option<(&str, &str)>)> {
    let is_matrix = |name: &str| name.trim_end_matches('*').ends_with("matrix") || name == "array";
    let mut tokens = Tokens { rest: text };
    let (environment, begin) = loop {
        match tokens.next()? {
            // Plain TeX has a command instead.
            (Token::Command("matrix" | "pmatrix"), place) => {
                return Some((place, tokens.group(BRACES).map(|body| (body, tokens.rest))));
            }
            (Token::Command("begin"), place) => match tokens.group(BRACES) {
                Some(name) if is_matrix(name) => break (name, place),
                _ => {}
            },
            _ => {}
        }
    };
    if environment == "array" || environment.ends_with('*') {
        tokens.group(['[', ']']);
    }
    if environment == "array" {
        tokens.group(BRACES);
    }
    let body = tokens.rest;
    let end = tokens.find(|&(token, _)| token == Token::Command("end"));
    let end = end.filter(|_| tokens.group(BRACES) == Some(environment));
    Some((begin, end.map(|(_, end)| (&body[..body.len() - end.len()], tokens.rest))))
}

pub(super) fn translate(source: &str) -> Read<Rewritten<'_>> {
    let Some((begin, parts)) = find_matrix(source) else { return Ok(Rewritten::unchanged(source)) };
    let mut translator = Translator { source, out: Rewritten::empty(source) };
    let (body, after) =
        parts.ok_or_else(|| translator.error(begin, "this matrix does not end".into()))?;
    if let Some((second, _)) = find_matrix(after) {
        return Err(translator.error(second, "a second matrix follows; keep only one".into()));
    }
    translator.before(&source[..source.len() - begin.len()])?;
    translator.after(after)?;
    translator.rows(body).map(|()| translator.out)
}

impl<'a> Translator<'a> {
    fn error(&self, place: &str, cause: String) -> Stop {
        Stop::at(place.as_ptr().addr() - self.source.as_ptr().addr(), cause)
    }

    /// Writes what comes before the matrix as titles. Its own formula may only give it a name.
    fn before(&mut self, text: &'a str) -> Read {
        let plain = prose(text);
        let plain =
            plain.trim_end().strip_suffix(['(', '[', '|']).unwrap_or(&plain).trim_end_matches(' ');
        // Without delimiters, a line above may be a title, the modulus, or the start of the formula.
        let above = plain.trim_end().rsplit('\n').next().unwrap_or_default();
        let starts_formula = above.split_once('=').is_some_and(|(left, _)| {
            !["p", "prime", "modulus"].iter().any(|name| left.trim_end().ends_with(name))
        });
        let has_lines = !(starts_formula || plain.contains(['$', '\\'])) || plain.ends_with("\n\n");
        let formula =
            plain.rsplit(['=', '$', if has_lines { '\n' } else { '$' }]).next().unwrap_or_default();
        if !formula.trim().is_empty() {
            let cause = format!("'{}' before the matrix is not applied; remove it", formula.trim());
            return Err(self.error(&text[text.len()..], cause));
        }
        // The last sign of equality names the matrix, and defines nothing else.
        let plain = plain
            .trim_end()
            .strip_suffix('=')
            .map_or(plain.to_owned(), |name| format!("{name} is:"));
        for line in
            plain.replace(['$', '\\'], " ").lines().map(str::trim).filter(|line| !line.is_empty())
        {
            self.out.put(&format!("{line}\n"), text);
        }
        Ok(())
    }

    /// Only the ring may follow the matrix. It is written as a title.
    fn after(&mut self, text: &'a str) -> Read {
        let plain = prose(text).replace('\\', " ");
        let plain = plain
            .trim_start_matches([')', ']', '|', '$', ',', ' ', '\n'])
            .trim_end_matches(['.', ',', '$', ' ', '\n']);
        if ["in ", "over ", "mod ", "(mod ", "modulo "].iter().any(|start| plain.starts_with(start))
        {
            self.out.put(&format!("entries {plain}\n"), text);
        } else if let Some(line) = plain.lines().next() {
            return Err(self.error(text, format!("expected the end of the input, found '{line}'")));
        }
        Ok(())
    }

    fn rows(&mut self, body: &'a str) -> Read {
        let mut tokens = Tokens { rest: body };
        // For each open group, what ends it.
        let (mut closers, mut next_group): (Vec<&str>, _) = (Vec::new(), None);
        let (mut has_row, mut has_entry) = (false, false);
        self.out.put("[", body);
        while let Some((token, place)) = tokens.next() {
            let text = match token {
                Token::Command("\\" | "cr") | Token::Character('&') => {
                    let ends_row = token != Token::Character('&');
                    if !closers.is_empty() || !has_entry && (has_row || !ends_row) {
                        return Err(self.error(
                            place,
                            "the entry before this is empty or unfinished; write 0 for zero".into(),
                        ));
                    }
                    if ends_row && tokens.rest.starts_with('[') {
                        tokens.group(['[', ']']);
                    }
                    self.out.put(
                        if !ends_row {
                            ", "
                        } else if has_row {
                            "],\n"
                        } else {
                            ""
                        },
                        place,
                    );
                    (has_row, has_entry) = (!ends_row, false);
                    continue;
                }
                // A thin space groups digits by threes.
                Token::Command(",")
                    if self.out.text().ends_with(|c: char| c.is_ascii_digit())
                        && digits(tokens.rest) == 3 =>
                {
                    ""
                }
                Token::Command(command) if SILENT.contains(&command) => " ",
                Token::Command("phantom" | "hphantom" | "hspace" | "noalign") => {
                    tokens.group(BRACES).map_or("", |_| " ")
                }
                Token::Command(command) if FONTS.contains(&command) => {
                    next_group = Some(["", ""]);
                    ""
                }
                Token::Command("frac" | "dfrac" | "tfrac")
                    if tokens.rest.trim_start().starts_with('{') =>
                {
                    if self.out.text().trim_end().ends_with(|c: char| c.is_ascii_digit())
                        && digits(&tokens.rest.trim_start()[1..]) > 0
                    {
                        return Err(self.error(
                            place,
                            "this may be a product or a mixed number; write '\\cdot' or '+'".into(),
                        ));
                    }
                    next_group = Some([" ((", ")/"]);
                    ""
                }
                Token::Command("cdot" | "times") => "*",
                Token::Command(letter) if GREEK.contains(&letter) => letter,
                Token::Command(command) => {
                    return Err(
                        self.error(place, format!("'\\{command}' is not part of a polynomial"))
                    );
                }
                Token::Character('{') => {
                    let [opener, closer] = next_group.take().unwrap_or([" (", ")"]);
                    closers.push(closer);
                    opener
                }
                Token::Character('}') => {
                    let closer = closers
                        .pop()
                        .ok_or_else(|| self.error(place, "this brace closes nothing".into()))?;
                    next_group = (closer == ")/").then_some(["(", "))"]);
                    closer
                }
                Token::Character('_') => {
                    next_group = tokens.rest.starts_with('{').then_some(["", ""]);
                    "_"
                }
                Token::Character('^') if digits(tokens.rest.trim_start()) > 1 => {
                    return Err(self.error(
                        place,
                        "LaTeX raises only the first digit; put the exponent in braces".into(),
                    ));
                }
                Token::Character(c @ (',' | ';' | '[' | ']' | '#' | '"' | '\'')) => {
                    return Err(self.error(place, format!("'{c}' is not part of a polynomial")));
                }
                Token::Character('(') => " (",
                Token::Character(c) if c.is_whitespace() || c == '~' => " ",
                Token::Character(c) => &place[..c.len_utf8()],
            };
            if !text.trim().is_empty() {
                self.out.put(if has_row { "" } else { "[" }, place);
                (has_row, has_entry) = (true, true);
            }
            self.out.put(text, place);
        }
        let end = &body[body.len()..];
        if has_row && !has_entry {
            return Err(self.error(end, "the last entry is empty; write 0 for zero".into()));
        }
        self.out.put(if has_row { "]]" } else { "]" }, end);
        Ok(())
    }
}
