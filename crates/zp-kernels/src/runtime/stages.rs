//! How much of a whole job is done.
//!
//! A job is the interval from 0 to 1. A routine takes what is left of the current stage, and deals it out to stages of
//! its own. All of this belongs to the caller's thread, so that contexts can be shared, and helpers report nothing.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// A smaller advance is not worth a report.
const LEAST_ADVANCE: f64 = 1e-3;

/// Only the end of the job gives more.
const MOST_WHILE_RUNNING: f64 = 0.99;

/// A stage that has been silent for so long advances at the pace of those before, if they cover enough to show one.
const PATIENCE: Duration = Duration::from_millis(50);
const LEAST_FOR_PACE: f64 = 0.05;

#[derive(Clone, Copy)]
struct Job {
    began: Instant,
    /// What is left of the current stage, and since when.
    start: f64,
    end: f64,
    since: Instant,
    /// The seconds of a job that is one step. Zero once it has stages.
    expected: Option<f64>,
    reported: f64,
}

thread_local! {
    static JOB: Cell<Option<Job>> = const { Cell::new(None) };
}

fn change<T>(step: impl FnOnce(&mut Job) -> T) -> Option<T> {
    let mut job = JOB.get()?;
    let outcome = step(&mut job);
    JOB.set(Some(job));
    Some(outcome)
}

/// The part of a step that is done after `ratio` times its expected time. It slows down smoothly if that was too short.
fn likely_part(ratio: f64) -> f64 {
    if ratio <= 0.8 { ratio } else { 1.0 - 0.2 * (0.8 / ratio).powi(4) }
}

impl Job {
    fn new() -> Job {
        let now = Instant::now();
        Job { began: now, start: 0.0, end: 1.0, since: now, expected: None, reported: 0.0 }
    }

    fn fraction(&self, now: Instant) -> f64 {
        let (silence, width) = (now - self.since, self.end - self.start);
        let seconds = match self.expected {
            Some(seconds) if seconds > 0.0 => seconds,
            _ if silence < PATIENCE || self.start < LEAST_FOR_PACE => return self.start,
            _ => (self.since - self.began).as_secs_f64() * width / self.start,
        };
        self.start + width * likely_part(silence.as_secs_f64() / seconds.max(1e-9))
    }

    fn enter(&mut self, start: f64, end: f64) {
        (self.start, self.end) = (start, end.max(start));
        (self.since, self.expected) = (Instant::now(), Some(0.0));
    }
}

/// Runs `work` as a job of this thread.
pub(super) fn as_job<T>(work: impl FnOnce() -> T) -> T {
    with(Some(Job::new()), work)
}

/// Starts this thread's job again from zero, for a host that reads, computes and checks within one call.
pub fn restart_job() {
    change(|job| *job = Job::new());
}

fn with<T>(job: Option<Job>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Job>);

    impl Drop for Restore {
        fn drop(&mut self) {
            JOB.set(self.0);
        }
    }

    let _restore = Restore(JOB.replace(job));
    work()
}

/// Calls `report` if this thread's job has advanced. What that computes is no part of the job.
pub(super) fn publish(report: &dyn Fn(f64)) {
    let advanced = |job: &mut Job| {
        let fraction = job.fraction(Instant::now()).min(MOST_WHILE_RUNNING);
        (fraction >= job.reported + LEAST_ADVANCE)
            .then_some(fraction)
            .inspect(|&it| job.reported = it)
    };
    if let Some(fraction) = change(advanced).flatten() {
        with(None, || report(fraction));
    }
}

/// Gives the time of a step that has no stages. It counts only if that step is the whole job, and a short one is more
/// likely a look at the input.
#[inline]
pub(crate) fn expect(ns: impl FnOnce() -> f64) {
    if JOB.get().is_some_and(|job| job.expected.is_none()) {
        let seconds = ns() * 1e-9;
        if seconds > PATIENCE.as_secs_f64() {
            change(|job| (job.since, job.expected) = (Instant::now(), Some(seconds)));
        }
    }
}

/// A routine's part of the job. What it does before its first stage counts for nothing.
///
/// The shares that routines give to their stages are those of their times on large dense input.
pub struct Stages(Option<[f64; 2]>);

impl Stages {
    /// Takes what is left of the current stage.
    #[must_use]
    pub fn begin() -> Stages {
        Stages(change(|job| {
            let whole = [job.start, job.end];
            job.enter(job.start, job.start);
            whole
        }))
    }

    /// Until this is dropped, all counts for nothing. That suits a quick look at the input, which would else take the
    /// share of what follows it.
    #[must_use]
    pub fn aside() -> Stages {
        Stages::begin()
    }

    /// The last stage is complete, and the next ends at this `fraction` of the routine.
    pub fn until(&self, fraction: f64) {
        if let Some([start, end]) = self.0 {
            change(|job| job.enter(job.end, start + (end - start) * fraction.min(1.0)));
        }
    }

    /// The next stage is number `index` of `count` equal ones.
    pub fn step(&self, index: usize, count: usize) {
        self.until((index + 1) as f64 / count as f64);
    }

    /// The next stage may take this `part` of the rest. The last one gives back what it has not used. This suits
    /// attempts that may fail, and loops of unknown length.
    pub fn at_most(&self, part: f64) {
        if let Some([_, end]) = self.0 {
            change(|job| {
                let start = job.start.max(job.reported).min(end);
                job.enter(start, start + (end - start) * part);
            });
        }
    }
}

impl Drop for Stages {
    fn drop(&mut self) {
        if let Some([_, end]) = self.0 {
            change(|job| job.enter(job.start, end));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn current() -> [f64; 2] {
        JOB.get().map(|job| [job.start, job.end]).unwrap()
    }

    #[test]
    fn stages_nest_and_attempts_give_back() {
        as_job(|| {
            let outer = Stages::begin();
            outer.until(0.5);
            outer.until(0.75);
            assert_eq!(current(), [0.5, 0.75]);
            let inner = Stages::begin();
            inner.step(0, 2);
            inner.step(1, 2);
            assert_eq!(current(), [0.625, 0.75]);
            drop(inner);
            outer.at_most(0.5);
            assert_eq!(current(), [0.625, 0.8125]);
        });
        assert!(JOB.get().is_none());
    }

    #[test]
    fn a_silent_stage_keeps_the_pace_and_stays_within_its_end() {
        let began = Instant::now();
        let at = |seconds| began + Duration::from_secs(seconds);
        let job = Job {
            began,
            start: 0.25,
            end: 0.75,
            since: at(10),
            expected: Some(0.0),
            reported: 0.0,
        };
        assert_eq!(job.fraction(at(20)), 0.5);
        assert!((0.74..0.75).contains(&job.fraction(at(100))));
    }
}
