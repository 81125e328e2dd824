//! Times one operation by the rule that the peers' drivers follow.

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use zp_algos::Field;

use crate::family::Family;
use crate::inputs;
use crate::machine::{self, Settings};
use crate::workload::Operation;

#[derive(Args)]
pub struct Arguments {
    /// The operation
    op: Operation,
    /// The prime, or P^K for an extension
    #[arg(value_name = "P", value_parser = inputs::field)]
    field: Field,
    /// The dimension
    dim: usize,
    /// The number of coefficients of an entry, or the order
    len: usize,
    /// The algorithm, as the zpx command names it
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: String,
    /// A structured matrix for a form, a determinant or a system
    #[arg(long, value_name = "NAME", value_parser = family())]
    family: Option<Family>,
    /// Print the peak memory in bytes, input included, before the time
    #[arg(long)]
    memory: bool,
    /// Print the time of the first run too, before anything else
    #[arg(long)]
    cold: bool,
    #[command(flatten)]
    settings: Settings,
}

fn family() -> impl TypedValueParser<Value = Family> {
    let named = |name: String| {
        Family::ALL.iter().find(|(known, _)| *known == name).map_or(Family::Dense, |found| found.1)
    };
    PossibleValuesParser::new(Family::ALL.map(|(name, _)| name)).map(named)
}

/// The best of at least three runs and 0.3 s, or of fewer once 3 s have passed.
pub fn run(arguments: &Arguments) -> Result<()> {
    let context = arguments.settings.context()?;
    let mut workload = arguments.op.workload_on(
        arguments.family,
        arguments.field,
        arguments.dim,
        arguments.len,
        &arguments.algorithm,
    )?;
    let first = workload.time(&context)?;
    let (mut best, mut total, mut runs) = (first, first, 1);
    while total < 3.0 && (runs < 3 || total < 0.3) {
        let seconds = workload.time(&context)?;
        (best, total, runs) = (best.min(seconds), total + seconds, runs + 1);
    }
    let peak = machine::peak_bytes().filter(|_| arguments.memory);
    workload.check()?;
    if arguments.cold {
        print!("{first:.9} ");
    }
    println!("{}{best:.9}", peak.map_or(String::new(), |bytes| format!("{bytes} ")));
    Ok(())
}
