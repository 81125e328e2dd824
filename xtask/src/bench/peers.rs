//! `cargo xtask bench peers`: zpx beside other libraries, cell by cell.

use std::path::PathBuf;

use anyhow::{Context as _, Result, bail};
use clap::Args;
use serde::Serialize;
use zp_kernels::internal::measure::multiply_add_rate;

use super::cells::{self, Line, milliseconds};
use super::driver::Outcome;
use super::report::table;
use crate::machine::{self, Settings};
use crate::workload::Operation;

#[derive(Args)]
pub struct Arguments {
    /// A peer's executable, called as DRIVER OP P DIM LEN; may be repeated
    #[arg(long, value_name = "NAME=PATH", value_parser = named_path)]
    driver: Vec<(String, PathBuf)>,
    /// The operations of the grid to run [default: all]
    #[arg(long, value_name = "OP,...", value_delimiter = ',')]
    ops: Vec<Operation>,
    /// Another grid: a header, then lines of OP P DIM LEN
    #[arg(long, value_name = "FILE")]
    grid: Option<PathBuf>,
    /// How often zpx and the peers take turns in a cell; each keeps its best time
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// The seconds after which a peer is stopped
    #[arg(long, value_name = "S", default_value_t = 60)]
    timeout: u64,
    /// The folder for the report, its data file and its JSON
    #[arg(long, value_name = "FOLDER", default_value = "target/bench")]
    output: PathBuf,
    #[command(flatten)]
    settings: Settings,
}

fn named_path(text: &str) -> Result<(String, PathBuf), &'static str> {
    text.split_once('=')
        .map(|(name, path)| (name.to_owned(), path.into()))
        .ok_or("expected NAME=PATH")
}

#[derive(Serialize)]
struct Cell {
    /// OP, P, DIM and LEN.
    task: Vec<String>,
    seconds: f64,
    cold_seconds: f64,
    all_cores_seconds: f64,
    peak_bytes: Option<f64>,
    peers: Vec<(String, Outcome)>,
}

impl Cell {
    fn measure(task: Vec<String>, arguments: &Arguments) -> Result<Cell> {
        let ours = |threads: &str| {
            let words = [
                &["time".to_owned()],
                &task[..],
                &["--cold".to_owned(), "--memory".to_owned(), format!("--threads={threads}")],
                &arguments.settings.arguments(),
            ]
            .concat();
            match Outcome::of(&std::env::current_exe()?, &words, 3600)? {
                Outcome::Timed(ref numbers) if let [cold, ref peak @ .., best] = numbers[..] => {
                    Ok((cold, peak.first().copied(), best))
                }
                _ => bail!("this fails: cargo xtask {}", words.join(" ")),
            }
        };
        let (mut seconds, mut all_cores_seconds, mut peak_bytes, mut peers) =
            (f64::INFINITY, f64::INFINITY, None, Vec::<(String, Outcome)>::new());
        let mut cold_seconds = f64::INFINITY;
        for round in 0..arguments.rounds {
            let (cold, peak, alone) = ours("1")?;
            (seconds, cold_seconds, peak_bytes) =
                (seconds.min(alone), cold_seconds.min(cold), peak);
            all_cores_seconds = all_cores_seconds.min(ours("0")?.2);
            let fastest = peers
                .iter()
                .filter_map(|(_, outcome)| outcome.seconds())
                .fold(f64::INFINITY, f64::min);
            for (index, (name, path)) in arguments.driver.iter().enumerate() {
                // Noise cannot make a peer the fastest that took three times as long.
                if round == 0 {
                    peers.push((name.clone(), Outcome::of(path, &task, arguments.timeout)?));
                } else if let Some(best) =
                    peers[index].1.seconds().filter(|&best| best < 3.0 * fastest)
                {
                    let again = Outcome::of(path, &task, arguments.timeout)?.seconds();
                    peers[index].1 =
                        Outcome::Timed(vec![again.map_or(best, |again| again.min(best))]);
                }
            }
        }
        Ok(Cell { task, seconds, cold_seconds, all_cores_seconds, peak_bytes, peers })
    }

    fn line(&self) -> Line {
        let timed =
            self.peers.iter().filter_map(|(name, outcome)| Some((name, outcome.seconds()?)));
        let fastest = timed.min_by(|a, b| a.1.total_cmp(&b.1));
        let [op, p, dim, len] = [0, 1, 2, 3].map(|index| self.task[index].clone());
        Line {
            op,
            p,
            dim,
            len,
            zpx_ms: milliseconds(self.seconds),
            cold_ms: milliseconds(self.cold_seconds),
            all_cores_ms: milliseconds(self.all_cores_seconds),
            peak_mb: self.peak_bytes.map(|bytes| (bytes / 1e6).round()),
            fastest_peer: fastest.map(|(name, _)| name.clone()),
            peer_ms: fastest.map(|(_, seconds)| milliseconds(seconds)),
        }
    }
}

fn row(line: &Line) -> Vec<String> {
    let digits = (2.0 - line.zpx_ms.log10().floor()).max(0.0) as usize;
    let figures = [
        format!("{:.digits$}", line.zpx_ms),
        line.fastest_peer.clone().unwrap_or("missing".into()),
        line.ratio().map_or("-".into(), |ratio| format!("{ratio:.1}")),
        format!("{:.2}", line.zpx_ms / line.all_cores_ms),
        line.peak_mb.map_or("-".into(), |peak| format!("{peak:.0}")),
        format!("{:.2}", line.cold_ms / line.zpx_ms),
    ];
    [&line.op, &line.p, &line.dim, &line.len].into_iter().cloned().chain(figures).collect()
}

fn notes(cells: &[Cell], arguments: &Arguments, rate: f64) -> String {
    let mut text = format!(
        "The machine does {:.1} G 32×32→64 multiply-adds per second on one thread.\n",
        rate / 1e9
    );
    for cell in cells.iter().filter(|cell| cell.task[0] == "gemm" && !cell.task[1].contains('^')) {
        let products = cell.task[2].parse::<f64>().unwrap_or(0.0).powi(3);
        text += &format!(
            "- gemm at {} modulo {}, counted as n³ products: {:.0}% of that rate\n",
            cell.task[2],
            cell.task[1],
            100.0 * products / cell.seconds / rate
        );
    }
    text += if arguments.driver.is_empty() {
        "\nEvery peer is missing: name them with --driver NAME=PATH.\n"
    } else {
        "\n"
    };
    for (index, (name, _)) in arguments.driver.iter().enumerate() {
        for (outcome, words) in [
            (Outcome::Missing, "is missing"),
            (Outcome::Failed, "failed"),
            (Outcome::TimedOut, "timed out"),
        ] {
            let count = cells.iter().filter(|cell| cell.peers[index].1 == outcome).count();
            if count > 0 {
                text += &format!("- {name} {words} in {count} cells\n");
            }
        }
    }
    text
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let grid = arguments
        .grid
        .as_ref()
        .map_or(Ok(include_str!("../../grid.tsv").to_owned()), std::fs::read_to_string)
        .context("cannot read the grid")?;
    let lines = grid.lines().skip(1).filter(|line| !line.trim().is_empty());
    let mut tasks: Vec<Vec<String>> =
        lines.map(|line| line.split_whitespace().take(4).map(str::to_owned).collect()).collect();
    tasks.retain(|task| {
        arguments.ops.is_empty() || arguments.ops.iter().any(|op| op.name() == task[0])
    });
    anyhow::ensure!(!tasks.is_empty(), "the grid has no such cells");
    let (context, progress, mut cells) =
        (arguments.settings.context()?, machine::progress(tasks.len()), Vec::new());
    std::fs::create_dir_all(&arguments.output)?;
    let mut rate = multiply_add_rate(&context);
    for task in tasks {
        progress.set_message(task.join(" "));
        if task[0] == "gemm" {
            rate = rate.max(multiply_add_rate(&context));
        }
        cells.push(Cell::measure(task, arguments)?);
        progress.inc(1);
    }
    progress.finish_and_clear();
    let lines: Vec<Line> = cells.iter().map(Cell::line).collect();
    cells::write(&arguments.output.join("peers.tsv"), &lines)?;
    let details = table(
        &[
            "operation",
            "p",
            "dim",
            "len",
            "zpx (ms)",
            "fastest peer",
            "ratio",
            "all cores",
            "peak (MB)",
            "cold",
        ],
        &lines.iter().map(row).collect::<Vec<_>>(),
    );
    let cores = zp_algos::Context::new().threads();
    let report = format!(
        "# zpx beside its peers\n\n{}, {cores} cores. A ratio is the fastest peer's time over that of zpx, both on one thread. \"All cores\" is the speed-up of zpx on them, and \"cold\" the time of its first call over the best.\n\n{}\n{}\n{details}",
        machine::describe(&context),
        cells::summary(&lines),
        notes(&cells, arguments, rate)
    );
    std::fs::write(
        arguments.output.join("peers.json"),
        serde_json::to_string_pretty(&cells)? + "\n",
    )?;
    std::fs::write(arguments.output.join("peers.md"), &report)?;
    print!("{report}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_takes_the_fastest_peer_that_gave_a_time() {
        let timed = |seconds| Outcome::Timed(vec![seconds]);
        let peers = [("a", timed(9.0)), ("b", Outcome::Failed), ("c", timed(2.0))];
        let cell = Cell {
            task: ["mul", "3", "4", "8"].map(str::to_owned).into(),
            seconds: 0.5,
            cold_seconds: 0.75,
            all_cores_seconds: 0.25,
            peak_bytes: None,
            peers: peers.map(|(name, outcome)| (name.to_owned(), outcome)).into(),
        };
        assert_eq!(
            row(&cell.line()),
            ["mul", "3", "4", "8", "500", "c", "4.0", "2.00", "-", "1.50"]
        );
    }
}
