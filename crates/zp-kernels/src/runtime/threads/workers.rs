//! How many threads a context has, and when a job repays starting them.

use std::sync::Arc;
use std::time::Instant;

use super::board::{Board, PATIENCE, Work};
use super::cores::{Cores, requested_threads};
use super::crew::Crew;
use super::handover::Handover;
use crate::runtime::memory::limits::most_threads;
use crate::runtime::process_lock::ProcessLock;

/// This many brief jobs in a row, or one as long as they are together, repay waking a helper.
pub(crate) const BRIEF_JOBS: usize = 24;

pub(crate) struct Workers {
    /// The caller's thread is one of them.
    pub most: usize,
    /// Whether each caller gets no more threads than it has cores.
    follows_cores: bool,
    demand: ProcessLock<Demand>,
    handover: Arc<Handover>,
}

#[derive(Default)]
struct Demand {
    /// It starts with the first job that is worth sharing, and again in a forked child.
    crew: Option<Crew>,
    /// The jobs that came with no long pause between them, and when the last one did.
    streak: usize,
    last: Option<Instant>,
}

impl Workers {
    pub fn new(threads: usize) -> Workers {
        Workers {
            most: threads.min(most_threads()),
            follows_cores: false,
            demand: ProcessLock::default(),
            handover: Arc::default(),
        }
    }

    /// As many as the environment asks for, or else one per core.
    pub fn from_environment() -> Workers {
        let requested = requested_threads();
        Workers {
            follows_cores: requested.is_none(),
            ..Workers::new(requested.unwrap_or(usize::MAX))
        }
    }

    /// The threads that this caller gets.
    pub fn threads(&self) -> usize {
        self.limited_by(Cores::now)
    }

    /// As `threads`, quickly.
    pub fn threads_lately(&self) -> usize {
        self.limited_by(Cores::lately)
    }

    fn limited_by(&self, cores: impl FnOnce() -> Cores) -> usize {
        if self.follows_cores { self.most.min(cores().count) } else { self.most }
    }

    /// How long jobs have lately taken to reach a helper that was watching.
    pub fn handover_ns(&self) -> usize {
        self.handover.ns()
    }

    /// Runs `work` on this thread, and on up to `helpers` others that arrive before it returns. It
    /// learns whether it is on this one, which calls `poll` while it waits long for the others.
    pub fn share(&self, helpers: usize, is_brief: bool, poll: &dyn Fn(), work: Work<'_>) {
        match self.board(is_brief) {
            Some((board, all @ 1..)) => board.share(helpers, all, work, poll),
            _ => work(true),
        }
    }

    /// The board and its number of helpers, if the job repays threads and no other caller is asking.
    fn board(&self, is_brief: bool) -> Option<(Arc<Board>, usize)> {
        let (mut demand, now) = (self.demand.try_lock()?, Instant::now());
        let process = demand.process;
        let Demand { crew, streak, last } = &mut *demand;
        let follows = last.replace(now).is_some_and(|last| now - last < PATIENCE);
        *streak = if !is_brief {
            BRIEF_JOBS
        } else if follows {
            BRIEF_JOBS.min(*streak + 1)
        } else {
            1
        };
        if *streak < BRIEF_JOBS {
            return None;
        }
        crew.take_if(|crew| crew.process != process);
        let (crew, cores) = (crew.get_or_insert_with(|| Crew::new(process)), Cores::lately());
        let all = crew.muster(self.limited_by(|| cores) - 1, cores.set, &self.handover);
        Some((crew.board.clone(), all))
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::super::board::spin_until;
    use super::*;

    #[test]
    fn every_helper_that_is_asked_for_can_join() {
        let workers = Workers::new(4);
        for helpers in [1, 3, 2] {
            let (meeting, count) = (Barrier::new(helpers + 1), AtomicUsize::new(0));
            workers.share(helpers, false, &|| (), &|_| {
                meeting.wait();
                count.fetch_add(1, Ordering::Relaxed);
            });
            assert_eq!(count.into_inner(), helpers + 1);
        }
    }

    #[test]
    fn the_jobs_of_two_threads_each_get_a_helper() {
        let (workers, meeting, count) = (Workers::new(4), Barrier::new(4), AtomicUsize::new(0));
        // A caller that finds another posting works alone, so they take turns.
        let turn = AtomicUsize::new(0);
        workers.share(1, false, &|| (), &|is_caller| {
            spin_until(|| turn.load(Ordering::Acquire) == usize::from(!is_caller));
            workers.share(1, false, &|| (), &|is_inner_caller| {
                turn.fetch_add(usize::from(is_inner_caller), Ordering::Release);
                meeting.wait();
                count.fetch_add(1, Ordering::Relaxed);
            });
        });
        assert_eq!(count.into_inner(), 4);
    }

    #[test]
    fn one_brief_job_starts_no_thread() {
        let (workers, runs) = (Workers::new(2), AtomicUsize::new(0));
        workers.share(1, true, &|| (), &|_| _ = runs.fetch_add(1, Ordering::Relaxed));
        assert_eq!(runs.into_inner(), 1);
        assert!(workers.demand.lock().crew.is_none());
    }

    #[test]
    fn the_panic_of_a_helper_reaches_the_caller() {
        let (workers, meeting) = (Workers::new(2), Barrier::new(2));
        let work = |is_caller: bool| {
            meeting.wait();
            assert!(is_caller);
        };
        assert!(catch_unwind(AssertUnwindSafe(|| workers.share(1, false, &|| (), &work))).is_err());
    }

    /// Polling only starts once the caller sleeps, and here nothing else ends the job.
    #[test]
    fn a_caller_that_waits_long_sleeps_and_polls() {
        let (workers, meeting, polls) = (Workers::new(2), Barrier::new(2), AtomicUsize::new(0));
        workers.share(1, false, &|| _ = polls.fetch_add(1, Ordering::Relaxed), &|is_caller| {
            meeting.wait();
            if !is_caller {
                std::thread::sleep(100 * PATIENCE);
                spin_until(|| polls.load(Ordering::Relaxed) > 1);
            }
        });
        assert!((2..1000).contains(&polls.into_inner()));
    }
}
