//! Writes the answer to standard output, or to the file that a shell's `>` would reach.

mod contents;
mod target;

mod in_place;
mod renamed;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use contents::Contents;
use target::Target;

pub fn write(
    path: Option<&Path>,
    contents: impl Fn(&mut BufWriter<&mut dyn Write>) -> io::Result<()>,
) -> Result<()> {
    let contents = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        contents(&mut out).and_then(|()| out.flush())
    };
    match path.filter(|&path| path != "-") {
        Some(path) => {
            to_path(path, &contents).with_context(|| format!("cannot write {}", path.display()))
        }
        None => to_stream(&mut io::stdout().lock(), &contents)
            .context("cannot write to standard output"),
    }
}

fn to_stream(out: &mut dyn Write, contents: Contents<'_>) -> io::Result<()> {
    match contents(out) {
        // The reader has all that it wanted.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

fn to_path(path: &Path, contents: Contents<'_>) -> io::Result<()> {
    let place = match Target::of(path)? {
        Target::Descriptor(file) if file.metadata()?.is_file() => {
            return if target::appends(&file) {
                in_place::append(&file, contents)
            } else {
                in_place::overwrite(&file, None, contents)
            };
        }
        Target::Descriptor(mut file) => return to_stream(&mut file, contents),
        Target::Place(place) => place,
    };
    // The system decides who may write, and which links may be followed.
    let mut old = match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return renamed::create(&place, contents);
        }
        old => old?,
    };
    if !old.metadata()?.is_file() {
        to_stream(&mut old, contents)
    } else if renamed::replace(&place, &old, contents)? {
        Ok(())
    } else {
        in_place::overwrite(&old, Some(target::folder(&place)), contents)
    }
}
