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

/// In seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Shares {
    /// The time in jobs.
    jobs: f64,
    /// How much less they take if each task goes to the thread that is free first.
    saved: f64,
}

/// Sums up the jobs among these events, each with its time, up to the end of the task that they are in.
fn shares(events: &[(&str, f64)], next: &mut usize, threads: usize) -> Shares {
    let mut total = Shares::default();
    while let Some(&(event, start)) = events.get(*next).filter(|event| event.0 != "job/task") {
        *next += 1;
        if event != "job/start" {
            continue;
        }
        let count = task_count(&events[*next..]);
        let (teams, mut last) = (threads.min(count).max(1), start);
        let mut loads = vec![0.0f64; teams];
        for _ in 0..count {
            let inner = shares(events, next, threads / teams);
            loads.sort_by(f64::total_cmp);
            loads[0] += events[*next].1 - last - inner.saved;
            (last, *next) = (events[*next].1, *next + 1);
        }
        total.jobs += last - start;
        total.saved += last - start - loads.into_iter().fold(0.0, f64::max);
    }
    total
}

/// The tasks of the job that has just started.
fn task_count(events: &[(&str, f64)]) -> usize {
    let (mut depth, mut count) = (0, 0);
    for &(event, _) in events {
        match (event, depth) {
            ("job/start", _) => depth += 1,
            ("job/task", 0) => count += 1,
            ("job/end", 0) => break,
            ("job/end", _) => depth -= 1,
            _ => {}
        }
    }
    count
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
            best = (seconds, shares(&events.unwrap_or_default(), &mut 0, threads));
        }
    }
    let (seconds, Shares { jobs, saved }) = best;
    Ok((1.0 - jobs / seconds, seconds / (seconds - saved)))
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
            ("job/task", 3.0),
            ("job/start", 3.0),
            ("job/task", 6.0),
            ("job/task", 8.0),
            ("job/end", 8.0),
            ("job/task", 8.0),
            ("job/end", 8.0),
        ];
        let saved = [1, 2, 4].map(|threads| shares(&events, &mut 0, threads).saved);
        assert_eq!((shares(&events, &mut 0, 2).jobs, saved), (7.0, [0.0, 2.0, 4.0]));
    }
}
