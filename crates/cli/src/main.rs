//! The `zpx` command.

#![deny(unsafe_code)]

mod arguments;
mod commands;
mod output;
mod progress;
mod session;
mod signals;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use arguments::{Arguments, Common};
use clap::{CommandFactory, Parser};
use commands::Command;
use progress::Progress;
use session::Session;
use zp_algos::{Error, MeteredAllocator};
use zp_kernels::internal::Control;

#[global_allocator]
static HEAP: MeteredAllocator = MeteredAllocator::new();

fn main() -> ExitCode {
    let Arguments { command, common } = Arguments::parse();
    let Err(error) = run(command, &common) else { return ExitCode::SUCCESS };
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
    let progress = Progress::start();
    let session = Session::new(common, &progress)?;
    let answer = session.context.enter(|| command.run(&session))?;
    drop(session);
    drop(progress);
    output::write(common.output.as_deref(), |out| answer.write(common.format, out))
}
