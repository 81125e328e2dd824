//! The time that a job takes to reach a helper.
//!
//! Between cores that share no cache it is several times longer, and so is passing the job's data.
//! A scheduler or a hypervisor may move a thread there at any moment, so no table can hold it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// An estimate is the least of this many samples, which leaves out interruptions.
const SAMPLES: usize = 8;

#[derive(Default)]
#[repr(align(128))]
pub(super) struct Handover {
    ns: AtomicUsize,
}

impl Handover {
    pub fn ns(&self) -> usize {
        self.ns.load(Relaxed)
    }

    pub fn samples(&self) -> Samples<'_> {
        Samples { handover: self, least: Duration::MAX, count: 0 }
    }
}

/// What one helper has seen.
pub(super) struct Samples<'a> {
    handover: &'a Handover,
    least: Duration,
    count: usize,
}

impl Samples<'_> {
    pub fn add(&mut self, time: Duration) {
        (self.least, self.count) = (self.least.min(time), self.count + 1);
        if self.count == SAMPLES {
            // Each store costs the callers a cache miss, so small changes are not passed on.
            let (old, new) = (self.handover.ns(), self.least.as_nanos() as usize);
            if old.abs_diff(new) > old / 4 {
                self.handover.ns.store(new, Relaxed);
            }
            *self = self.handover.samples();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_follows_lasting_changes_only() {
        let handover = Handover::default();
        let after = |usual: u64, once: u64| {
            let mut samples = handover.samples();
            let times = [once].into_iter().chain([usual; SAMPLES - 1]);
            times.for_each(|ns| samples.add(Duration::from_nanos(ns)));
            handover.ns()
        };
        let estimates = [after(400, 90_000), after(430, 430), after(2000, 2500), after(380, 380)];
        assert_eq!(estimates, [400, 400, 2000, 380]);
    }
}
