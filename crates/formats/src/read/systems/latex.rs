//! LaTeX's matrices, translated into nested lists.

use crate::read::cursor::LINE_ENDS;
use crate::read::rewritten::Rewritten;
use crate::read::{Read, Stop};

const GREEK: [&str; 30] = [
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
/// Commands that only make room or draw.
const SILENT: [&str; 24] = [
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
const FONTS: [&str; 13] = [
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
const HIDDEN: [&str; 9] = [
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
struct Tokens<'a> {
    rest: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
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
    fn group(&mut self, [opener, closer]: [char; 2]) -> Option<&'a str> {
        let (inside, mut depth) = (self.rest.trim_start_matches(' ').strip_prefix(opener)?, 1usize);
        let len = inside.find(|c| {
            depth = depth + usize::from(c == opener) - usize::from(c == closer);
            depth == 0
        })?;
        self.rest = &inside[len + 1..];
        Some(&inside[..len])
    }

    fn skip_arguments(&mut self) {
        while self.group(BRACES).or_else(|| self.group(['[', ']'])).is_some() {}
    }
}

const BRACES: [char; 2] = ['{', '}'];

/// How many digits the text starts with.
fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

struct Translator<'a> {
    source: &'a str,
    out: Rewritten<'a>,
}

pub(super) fn translate(source: &str) -> Read<Rewritten<'_>> {
    let mut tokens = Tokens { rest: source };
    let (environment, begin) = loop {
        let Some((token, place)) = tokens.next() else { return Ok(Rewritten::unchanged(source)) };
        if token == Token::Command("begin")
            && let Some(name) = tokens.group(BRACES)
            && (name.trim_end_matches('*').ends_with("matrix") || name == "array")
        {
            break (name, place);
        }
    };
    let mut translator = Translator { source, out: Rewritten::empty(source) };
    if environment == "array" || environment.ends_with('*') {
        tokens.group(['[', ']']);
    }
    if environment == "array" {
        tokens.group(BRACES);
    }
    let (body, after) = tokens
        .rest
        .split_once(&format!("\\end{{{environment}}}"))
        .ok_or_else(|| translator.error(begin, format!("this {environment} does not end")))?;
    translator.before(&source[..source.len() - begin.len()])?;
    let closed = prose(after);
    let closed = closed
        .trim_start_matches([')', ']', '|', '$', ' ', '\n'])
        .trim_end_matches(['.', ',', '$', ' ', '\n']);
    // The ring may follow the matrix.
    let names_ring = ["in ", "over ", "mod ", "(mod ", "modulo "]
        .iter()
        .any(|start| closed.trim_start_matches([',', ' ']).starts_with(start));
    if names_ring {
        translator.out.put(&format!("entries {}\n", closed.trim_start_matches([',', ' '])), after);
    }
    translator.rows(body)?;
    if !names_ring && !closed.is_empty() {
        return Err(translator.error(
            after,
            format!(
                "expected the end of the input, found '{}'",
                closed.lines().next().unwrap_or_default()
            ),
        ));
    }
    Ok(translator.out)
}

/// The text around a matrix without its markup. `$` stands for every change between text and formula.
fn prose(text: &str) -> String {
    let (mut tokens, mut plain) = (Tokens { rest: text }, String::new());
    while let Some((token, _)) = tokens.next() {
        match token {
            Token::Command("[" | "]" | "(" | ")") => plain.push('$'),
            Token::Command(command) if HIDDEN.contains(&command) => {
                tokens.skip_arguments();
                plain += if matches!(command, "begin" | "end") { "$" } else { "" };
            }
            Token::Command("pmod" | "bmod" | "mod") => plain += " mod ",
            Token::Command(command) if SILENT.contains(&command) => plain.push(' '),
            Token::Command(command) if FONTS.contains(&command) => {}
            Token::Command("in") => plain += " in ",
            Token::Command("times") => plain.push('*'),
            Token::Command(command) => plain += &format!("\\{command}"),
            // A subscript on F or Z is the size of the ring.
            Token::Character('_')
                if plain.ends_with(['F', 'Z'])
                    && text[..text.len() - tokens.rest.len()].ends_with("}_") =>
            {
                let size =
                    tokens.group(BRACES).map(str::to_owned).or_else(|| match tokens.next()? {
                        (Token::Character(c), _) => Some(c.to_string()),
                        _ => None,
                    });
                let function = if plain.pop() == Some('F') { "GF" } else { "Zmod" };
                plain += &format!(
                    " {function}({})",
                    size.unwrap_or_default().replace('{', "(").replace('}', ")")
                );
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

impl<'a> Translator<'a> {
    fn error(&self, place: &str, cause: String) -> Stop {
        Stop::at(place.as_ptr().addr() - self.source.as_ptr().addr(), cause)
    }

    /// Writes what comes before the matrix as titles. Its own formula may only give it a name.
    fn before(&mut self, text: &'a str) -> Read {
        let plain = prose(text);
        let plain =
            plain.trim_end().strip_suffix(['(', '[', '|']).unwrap_or(&plain).trim_end_matches(' ');
        let has_lines = !plain.contains(['$', '\\']) || plain.ends_with("\n\n");
        let formula =
            plain.rsplit(['=', '$', if has_lines { '\n' } else { '$' }]).next().unwrap_or_default();
        if !formula.trim().is_empty() {
            let cause = format!("'{}' before the matrix is not applied; remove it", formula.trim());
            return Err(self.error(&text[text.len()..], cause));
        }
        for line in
            plain.replace(['$', '\\'], " ").lines().map(str::trim).filter(|line| !line.is_empty())
        {
            self.out.put(&format!("{line}\n"), text);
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
                Token::Command("phantom" | "hphantom" | "hspace") => {
                    tokens.group(BRACES).map_or("", |_| " ")
                }
                Token::Command(command) if FONTS.contains(&command) => {
                    next_group = Some(["", ""]);
                    ""
                }
                Token::Command("frac" | "dfrac" | "tfrac")
                    if tokens.rest.trim_start().starts_with('{') =>
                {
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
