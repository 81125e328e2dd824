//! The `zpx` command.

#![deny(unsafe_code)]

// The modules stand in layers, from the bottom up. A file imports only from those declared before it.
mod arguments;
mod heap;
mod signals;

mod output;
mod progress;

mod session;

mod commands;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use arguments::{Common, MissingOption};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use commands::Command;
use progress::Progress;
use session::Session;
use zp_algos::Error;
use zp_formats::Format;

/// Matrices of polynomials over finite fields, and over Q.
///
/// A file holds JSON, text such as [[x^2 + 1, 3], [0, x]], a table, zpx's binary format, or a matrix
/// as one of the systems under --from writes it; "-" is standard input.
#[derive(Parser)]
#[command(
    name = "zpx",
    version,
    after_help = "Example: echo '[[x, 1], [1, x]]' | zpx hermite - --modulus 97"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

fn main() -> ExitCode {
    let Arguments { command, common } = Arguments::parse();
    let Err(error) = run(command, &common) else { return ExitCode::SUCCESS };
    if let Some(usage) = error.downcast_ref::<MissingOption>() {
        Arguments::command().error(ErrorKind::MissingRequiredArgument, usage).exit();
    }
    let hint = if let Some(Error::OutOfMemory(_)) = error.downcast_ref() {
        "; --max-memory sets the limit"
    } else {
        ""
    };
    // If standard error is closed too, the exit status is all that is left.
    let _ = writeln!(std::io::stderr(), "zpx: {error:#}{hint}");
    ExitCode::FAILURE
}

fn run(command: Command, common: &Common) -> Result<()> {
    signals::install();
    if let Command::Completions { shell } = command {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "zpx", &mut script);
        return output::write(common.output.as_deref(), |out| out.write_all(&script));
    }
    let is_shown = common.output.is_none() && std::io::stdout().is_terminal();
    ensure!(
        !is_shown || common.format != Format::Binary,
        MissingOption("--format binary needs --output <FILE>, or a pipe")
    );
    let progress = Progress::start();
    let session = Session::new(common, &progress, command.always_resumes())?;
    let answer = session.run(|session| command.run(session))?;
    drop(progress);
    output::write(common.output.as_deref(), |out| answer.write(common.format, out))
}
