//! The commands, by topic. Each file holds their arguments and what they compute.

mod matrices;

mod arithmetic;
mod bases;
mod entrywise;
mod forms;
mod linear;
mod similarity;

mod checks;
mod fractions;
mod rational;
mod show;

use anyhow::Result;
use clap::Subcommand;
use clap_complete::Shell;
use zp_formats::{Answer, Value};

use crate::session::Session;

#[derive(Clone, Subcommand)]
pub enum Command {
    #[command(flatten)]
    Arithmetic(arithmetic::Command),
    #[command(flatten)]
    Entrywise(entrywise::Command),
    #[command(flatten)]
    Bases(bases::Command),
    #[command(flatten)]
    Forms(forms::Command),
    #[command(flatten)]
    Linear(linear::Command),
    #[command(flatten)]
    Similarity(similarity::Command),
    #[command(flatten)]
    Fractions(fractions::Command),
    #[command(flatten)]
    Checks(checks::Command),
    /// Describe a matrix of any size: its shape, its degrees, and the forms that it is in
    #[command(after_help = "Example: zpx show a.txt --shift=0,2 --svg degrees.svg")]
    Show(show::Show),
    /// Show the version, and the instruction set, threads, tuning table and memory limit in use
    #[command(after_help = "Example: zpx info --threads 4")]
    Info,
    /// Write the script that completes zpx's commands and options in a shell
    #[command(after_help = "Example: zpx completions bash")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Command {
    /// Whether it takes a checkpoint over a finite field too.
    pub fn always_resumes(&self) -> bool {
        use bases::Command::{Approximant, Generator};
        matches!(self, Command::Bases(Approximant { .. } | Generator { .. }))
    }

    pub fn run(self, session: &Session<'_>) -> Result<Answer> {
        if !session.is_over_rationals() {
            let answer = self.clone().over_a_finite_field(session);
            if !session.is_over_rationals() {
                return answer;
            }
        }
        match self {
            Command::Arithmetic(command) => rational::arithmetic(command, session),
            Command::Entrywise(command) => rational::entrywise(command, session),
            Command::Checks(command) => {
                session.refuse_to_verify().and_then(|()| command.run_over_rationals(session))
            }
            Command::Show(show) => {
                session.refuse_to_verify().and_then(|()| show.run_over_rationals(session))
            }
            Command::Bases(command) => rational::bases(command, session),
            Command::Forms(command) => rational::forms(command, session),
            Command::Linear(command) => rational::linear(command, session),
            Command::Similarity(command) => rational::similarity(command, session),
            Command::Info => self.over_a_finite_field(session),
            _ => rational::unavailable(),
        }
    }

    fn over_a_finite_field(self, session: &Session<'_>) -> Result<Answer> {
        match self {
            Command::Arithmetic(command) => command.run(session),
            Command::Entrywise(command) => command.run(session),
            Command::Bases(command) => command.run(session),
            Command::Forms(command) => command.run(session),
            Command::Linear(command) => command.run(session),
            Command::Similarity(command) => command.run(session),
            Command::Fractions(command) => command.run(session),
            Command::Checks(command) => {
                session.refuse_to_verify().and_then(|()| command.run(session))
            }
            Command::Show(show) => session.refuse_to_verify().and_then(|()| show.run(session)),
            Command::Info => session.refuse_to_verify().map(|()| info(session)),
            Command::Completions { .. } => unreachable!("it needs no session"),
        }
    }
}

fn info(Session { context, common, .. }: &Session<'_>) -> Answer {
    let file = common.tuning.as_ref().map_or("built in".into(), |path| path.display().to_string());
    Answer::new(Value::Text(format!("zpx {}", env!("CARGO_PKG_VERSION"))))
        .with("isa", Value::Text(context.isa().to_string()))
        .with("threads", Value::Integer(context.threads()))
        .with("tuning_file", Value::Text(file))
        .with("tuning_name", Value::Text(context.tuning_table().name().into()))
        .with("max_memory", Value::Integer(context.memory_limit()))
}
