//! `cargo xtask bench threads`: how much of each operation threads can share.
//!
//! One thread *rehearses* the work: it cuts each job as several would, and runs the tasks in turn. So the
//! figures hold for any number of cores, and leave out the cost of passing data between them.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use anyhow::Result;
use clap::Args;
use zp_algos::{Context, Field};
use zp_kernels::internal::control::Control;
use zp_kernels::internal::measure::Tuning;

use super::report::table;
use crate::inputs;
use crate::timed::Workload;
use crate::workload::Operation::{self, *};

#[rustfmt::skip]
const CELLS: [(Operation, usize, usize); 14] = [
    (Mul, 2, 131072), (Mul, 32, 2048), (Mul, 128, 64), (PolyMul, 1, 524288), (Approximant, 4, 16384),
    (Approximant, 32, 1024), (Approximant, 128, 128), (Kernel, 32, 256), (Det, 16, 1024), (Det, 64, 64),
    (Inverse, 32, 32), (Hermite, 64, 64), (WeakPopov, 32, 256), (Lsp, 1024, 1),
];

#[derive(Args)]
pub struct Arguments {
    /// The prime, or P^K for an extension
    #[arg(long, value_name = "P", default_value = "1152921504606846883", value_parser = inputs::field)]
    field: Field,
    /// The operations to run [default: all]
    #[arg(long, value_name = "OP,...", value_delimiter = ',')]
    ops: Vec<Operation>,
    /// Only check that they run, at a small size
    #[arg(long)]
    tiny: bool,
}

/// The seconds of one run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Shares {
    /// In jobs, and what they would take if each task went to the thread that is free first.
    jobs: f64,
    spans: f64,
}

/// Sums up the events of the outermost jobs, each with its time in seconds.
fn shares(events: &[(&str, f64)], threads: usize) -> Shares {
    let (mut shares, mut depth, mut last) = (Shares::default(), 0, 0.0);
    let mut loads = vec![0.0f64; threads];
    for &(event, time) in events {
        match (event, depth) {
            ("job/start", 0) => (depth, last) = (1, time),
            ("job/start", _) => depth += 1,
            ("job/task", 1) => {
                loads.sort_by(f64::total_cmp);
                loads[0] += time - std::mem::replace(&mut last, time);
            }
            ("job/end", 1) => {
                shares.jobs += loads.iter().sum::<f64>();
                shares.spans += loads.iter().copied().fold(0.0, f64::max);
                (depth, loads) = (0, vec![0.0; threads]);
            }
            ("job/end", _) => depth -= 1,
            _ => {}
        }
    }
    shares
}

/// The share of the time outside jobs, and the speed-up that the tasks allow, in the fastest of three runs.
fn rehearse(workload: &mut dyn Workload, threads: usize) -> Result<(f64, f64)> {
    let (events, origin) = (Arc::new(Mutex::new(Vec::new())), Instant::now());
    let (log, tuning) = (events.clone(), Tuning { rehearses: true, ..Tuning::default() });
    let context =
        Context::new().with_threads(threads).with_tuning(tuning).with_trace(move |event| {
            log.lock().iter_mut().for_each(|log| log.push((event, origin.elapsed().as_secs_f64())));
        });
    let mut best = (f64::INFINITY, Shares::default());
    for _ in 0..3 {
        let seconds = workload.time(&context)?;
        let events = events.lock().map(|mut events| std::mem::take(&mut *events));
        if seconds < best.0 {
            best = (seconds, shares(&events.unwrap_or_default(), threads));
        }
    }
    let (seconds, Shares { jobs, spans }) = best;
    Ok((1.0 - jobs / seconds, seconds / (seconds - jobs + spans)))
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut rows = Vec::new();
    for (op, dim, len) in CELLS {
        if !arguments.ops.is_empty() && !arguments.ops.contains(&op) {
            continue;
        }
        let (dim, len) = if arguments.tiny { (dim.min(6), len.min(20)) } else { (dim, len) };
        let mut workload = op.workload(arguments.field, dim, len, "auto")?;
        let ((serial, two), (_, many)) =
            (rehearse(&mut *workload, 2)?, rehearse(&mut *workload, 64)?);
        workload.check()?;
        let figures =
            [format!("{:.0}%", 100.0 * serial), format!("{two:.2}"), format!("{many:.1}")];
        rows.push([op.name(), format!("{dim} × {len}")].into_iter().chain(figures).collect());
    }
    print!("{}", table(&["operation", "size", "serial", "bound on 2 threads", "on 64"], &rows));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_lasts_as_long_as_its_busiest_thread() {
        let events = [
            ("approximant/m-basis", 0.0),
            ("job/start", 1.0),
            ("job/task", 5.0),
            ("job/start", 5.0),
            ("job/task", 5.5),
            ("job/end", 5.5),
            ("job/task", 6.0),
            ("job/task", 8.0),
            ("job/end", 8.0),
        ];
        assert_eq!(shares(&events, 2), Shares { jobs: 7.0, spans: 4.0 });
    }
}
