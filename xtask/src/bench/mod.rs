//! `cargo xtask bench`: do the papers' bounds hold on this machine?

mod cells;
mod chart;
mod claims;
mod driver;
mod extensions;
mod fit;
mod peers;
mod plot;
mod report;
mod sweep;
mod threads;

use std::path::PathBuf;

use anyhow::{Result, ensure};
pub use cells::geometric_mean;
use claims::{CLAIMS, SOFTLY_LINEAR};
use clap::builder::PossibleValuesParser;
use clap::{Args, Subcommand};
pub use report::table;
use sweep::{Plan, Variable};
use zp_algos::Field;

use crate::machine::{self, Settings};

#[derive(Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    other: Option<Other>,
    /// The algorithms to test [default: all]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = PossibleValuesParser::new(CLAIMS.iter().map(|claim| claim.name)))]
    ops: Vec<String>,
    /// The prime
    #[arg(long, value_name = "P", default_value_t = 998244353)]
    prime: u64,
    /// The dimensions to sweep, instead of each algorithm's own
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    dims: Vec<usize>,
    /// The lengths to sweep, instead of each algorithm's own
    #[arg(long, value_name = "D,...", value_delimiter = ',')]
    lens: Vec<usize>,
    /// Go twice as far, with twice the passes
    #[arg(long)]
    long: bool,
    /// Only check that every sweep runs: two small sizes, too few for a verdict
    #[arg(long, conflicts_with_all = ["long", "dims", "lens"])]
    tiny: bool,
    /// Hold every algorithm to a softly linear bound in the degree, which the quadratic ones break
    #[arg(long)]
    softly_linear: bool,
    /// The folder for the report, its plots and its JSON
    #[arg(long, value_name = "FOLDER", default_value = "target/bench")]
    output: PathBuf,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Other {
    /// Time zpx beside other libraries' drivers on a fixed grid
    Peers(peers::Arguments),
    /// Draw the cells that `peers` wrote, and sum them up
    Chart(chart::Arguments),
    /// Find the serial share of each main operation
    Threads(threads::Arguments),
    /// Time products over extension fields beside those over their prime fields
    Extensions(extensions::Arguments),
}

impl Arguments {
    fn plans(&self) -> Vec<Plan<'static>> {
        let mut plans = Vec::new();
        for claim in CLAIMS
            .iter()
            .filter(|claim| self.ops.is_empty() || self.ops.iter().any(|name| name == claim.name))
        {
            for (variable, growth, chosen) in [
                (Variable::Dimension, claim.in_dimension, &self.dims),
                (Variable::Degree, claim.in_degree, &self.lens),
            ] {
                let Some(growth) = growth else { continue };
                let bound = if self.softly_linear && variable == Variable::Degree {
                    SOFTLY_LINEAR
                } else {
                    growth.bound
                };
                let (mut sizes, fixed) = match (self.tiny, chosen.is_empty()) {
                    (true, _) => (vec![4, 6], growth.fixed.min(6)),
                    (false, true) => (growth.sizes(if self.long { 2 } else { 1 }), growth.fixed),
                    (false, false) => (chosen.clone(), growth.fixed),
                };
                sizes.sort_unstable();
                sizes.dedup();
                plans.push(Plan { claim, variable, sizes, fixed, bound });
            }
        }
        plans
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    match &arguments.other {
        Some(Other::Peers(arguments)) => return peers::run(arguments),
        Some(Other::Extensions(arguments)) => return extensions::run(arguments),
        Some(Other::Chart(arguments)) => return chart::run(arguments),
        Some(Other::Threads(arguments)) => return threads::run(arguments),
        None => {}
    }
    ensure!(
        arguments.dims.iter().chain(&arguments.lens).all(|&size| size >= 2),
        "sizes must be at least 2"
    );
    let (field, context, plans) =
        (Field::new(arguments.prime)?, arguments.settings.context()?, arguments.plans());
    std::fs::create_dir_all(&arguments.output)?;
    // Passes are far apart, so that a busy spell of the machine does not bend one sweep.
    let passes = if arguments.tiny {
        1
    } else if arguments.long {
        6
    } else {
        3
    };
    let (progress, mut points) =
        (machine::progress(passes * plans.len()), vec![Vec::new(); plans.len()]);
    for pass in 1..=passes {
        progress.suspend(|| eprintln!("pass {pass} of {passes}"));
        for (plan, points) in plans.iter().zip(&mut points) {
            progress.set_message(format!("{} in {}", plan.claim.name, plan.variable.letter()));
            plan.measure(points, field, &context)?;
            progress.inc(1);
        }
    }
    progress.finish_and_clear();
    let sweeps: Vec<_> =
        plans.iter().zip(points).map(|(plan, points)| plan.judge(points)).collect();
    let report = report::Report {
        machine: machine::describe(&context),
        threads: context.threads(),
        prime: arguments.prime,
        sweeps,
    };
    report.write(&arguments.output)?;
    println!(
        "{}\nThe report is {}",
        report.summary(),
        arguments.output.join("report.md").display()
    );
    ensure!(
        !report.sweeps.iter().any(sweep::Sweep::has_failed),
        "a bound is broken, or a control was not rejected"
    );
    Ok(())
}
