//! The readers' advice, in Python's words. They write it for the command.

use pyo3::PyErr;
use zp_formats::ReadError;

use crate::running::{LimitError, ParseError};

const PHRASES: [(&str, &str); 3] = [
    ("on the command line, use --modulus or --field", "pass a modulus or a Field"),
    ("on the command line, use --field and --field-polynomial", "pass Field(p, polynomial=...)"),
    ("use --field", "pass a Field"),
];

pub fn read_exception(error: ReadError) -> PyErr {
    let message = reworded(error.to_string());
    if error.exceeds_limit { LimitError::new_err(message) } else { ParseError::new_err(message) }
}

fn reworded(message: String) -> String {
    let message = PHRASES.iter().fold(message, |text, (flags, words)| text.replace(flags, words));
    let mut parts = message.split("--from");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let named = part.trim_start();
        match named.split_at(named.find(|c: char| !c.is_alphanumeric()).unwrap_or(named.len())) {
            ("", _) => format!("{text}PolyMatrix.parse(system=...){part}"),
            (system, rest) => format!("{text}PolyMatrix.parse(system=\"{system}\"){rest}"),
        }
    })
}
