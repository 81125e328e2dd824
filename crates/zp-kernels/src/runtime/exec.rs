//! A context at work: it shares tasks among threads and hands out memory.

use std::collections::VecDeque;
use std::mem::MaybeUninit;
use std::sync::{Mutex, OnceLock};

use bytemuck::Pod;

use super::context::{Context, Control};
use super::memory::{Buffer, Scratch};
use super::threads::workers::BRIEF_JOBS;
use crate::error::{Error, Result};
use crate::simd::Backend;
use crate::simd::carryless::Clmul;
use crate::tuning::Tuning;

/// A shared job must last this many times as long as it takes to reach a helper.
const HANDOVERS_PER_JOB: f64 = 24.0;

/// Less than a page, so that no call has to probe the stack.
const STACK_WORDS: usize = 384;

/// A context, and the threads left to the current task.
#[derive(Clone, Copy)]
pub(crate) struct Exec<'a> {
    pub context: &'a Context,
    /// Only a bound, until `for_job` has counted the cores.
    pub threads: usize,
    /// Whether the job is too short to repay waking a thread.
    is_brief: bool,
}

impl Context {
    pub(crate) fn exec(&self) -> Exec<'_> {
        Exec { context: self, threads: self.workers.most.min(self.share), is_brief: false }
    }
}

impl<'a> Exec<'a> {
    #[inline]
    pub fn backend(self) -> Backend {
        self.context.backend.limited(self.tuning().vector_bits >= 512)
    }

    #[inline]
    pub fn clmul(self) -> Clmul {
        Clmul::new(self.backend(), self.tuning().narrow_clmul)
    }

    pub fn tuning(self) -> &'a Tuning {
        self.context.tuning()
    }

    #[inline]
    pub fn zeroed<T: Pod>(self, len: usize) -> Result<Buffer<T>> {
        self.context.check_memory(len.saturating_mul(size_of::<T>()))?;
        Buffer::zeroed(len)
    }

    pub fn arbitrary<T: Pod>(self, len: usize) -> Result<Buffer<T>> {
        self.context.check_memory(len.saturating_mul(size_of::<T>()))?;
        Buffer::arbitrary(len)
    }

    pub fn scratch(self, bytes: usize) -> Result<Scratch> {
        self.context.check_memory(bytes)?;
        Scratch::new(bytes)
    }

    /// Lends `len` zeros to `work`. A few come from the stack, which is faster than any allocation.
    #[inline]
    pub fn with_zeros<T>(
        self,
        len: usize,
        work: impl FnOnce(&mut [u64]) -> Result<T>,
    ) -> Result<T> {
        let (mut stack, mut scratch) = ([MaybeUninit::<u64>::uninit(); STACK_WORDS], None);
        let words = match stack.get_mut(..len) {
            Some(words) => {
                words.fill(MaybeUninit::new(0));
                // SAFETY: they have just been set.
                unsafe { words.assume_init_mut() }
            }
            None => {
                let words =
                    &mut scratch.insert(self.scratch(len.saturating_mul(8))?).get_mut()[..len];
                words.fill(0);
                words
            }
        };
        work(words)
    }

    /// With only the threads that a job of about `ns` nanoseconds deserves.
    pub fn for_job(self, ns: f64) -> Exec<'a> {
        if self.threads == 1 {
            return self;
        }
        // Each thread adds to the cost of meeting, so their best number grows as a square root.
        let size = ns / self.least_shared_ns().max(f64::MIN_POSITIVE);
        let threads = match (2.0 * size.sqrt()) as usize {
            0 | 1 => 1,
            deserved => deserved.min(self.threads).min(self.context.workers.threads_lately()),
        };
        Exec { threads, is_brief: size < BRIEF_JOBS as f64, ..self }
    }

    /// The tuned threshold, or up to eight times as much while helpers are far away.
    fn least_shared_ns(self) -> f64 {
        let tuned = self.tuning().parallel_ns as f64;
        (HANDOVERS_PER_JOB * self.context.workers.handover_ns() as f64).clamp(tuned, 8.0 * tuned)
    }

    /// With no more threads than can each have `bytes` of work space in a quarter of the memory limit.
    pub fn within_memory(self, bytes: usize) -> Exec<'a> {
        let room = self.context.memory_limit() / 4 / bytes.max(1);
        Exec { threads: room.clamp(1, self.threads), ..self }
    }

    /// How many of a job's `units` go in one task. Several tasks per thread even out the load.
    pub fn task_size(self, units: usize) -> usize {
        if self.threads == 1 { units } else { units.div_ceil(8 * self.threads) }.max(1)
    }

    /// Runs `work` on each task, up to the first error. The caller's thread takes tasks too, and
    /// tasks that run side by side get one thread each.
    pub fn for_each<T: Send>(
        self,
        mut tasks: impl ExactSizeIterator<Item = T>,
        work: impl Fn(T, Exec<'a>) -> Result<()> + Sync,
    ) -> Result<()> {
        let threads = self.threads.min(tasks.len());
        if threads <= 1 {
            return tasks.try_for_each(|task| work(task, self));
        }
        let (queue, failure) = (Mutex::new(tasks.collect::<VecDeque<_>>()), OnceLock::new());
        let (alone, rehearses) = (Exec { threads: 1, ..self }, self.tuning().rehearses);
        self.share(threads, &failure, &|is_caller| {
            // Starting at opposite ends, threads mostly meet the data that they had in the last job.
            let take = if is_caller { VecDeque::pop_front } else { VecDeque::pop_back };
            while failure.get().is_none() {
                let Some(task) = queue.lock().ok().and_then(|mut queue| take(&mut queue)) else {
                    break;
                };
                if let Err(error) = work(task, alone) {
                    drop(failure.set(error));
                }
                if rehearses {
                    self.context.trace("job/task");
                }
            }
        });
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// As [`Exec::for_each`], for a few equal tasks that can share threads themselves, and that have `bytes`
    /// of work space each. They run side by side as far as they go round, which keeps their data apart and
    /// spares meetings. The others run in turn, on all threads.
    pub fn in_rounds<T: Send>(
        self,
        mut tasks: impl ExactSizeIterator<Item = T>,
        bytes: usize,
        work: impl Fn(T, Exec<'a>) -> Result<()> + Sync,
    ) -> Result<()> {
        let (count, teams) = (tasks.len(), self.threads.min(tasks.len()));
        if teams > 1 && self.within_memory(bytes).threads >= teams {
            let first: Vec<_> = tasks.by_ref().take(count - count % teams).enumerate().collect();
            self.for_each(first.into_iter(), |(index, task), exec| {
                work(task, Exec { threads: (self.threads + index % teams) / teams, ..exec })
            })?;
        }
        tasks.try_for_each(|task| work(task, self))
    }

    /// Runs `work` on up to so many threads. It learns whether it is on the caller's.
    fn share(self, threads: usize, failure: &OnceLock<Error>, work: &(dyn Fn(bool) + Sync)) {
        if self.tuning().rehearses {
            self.context.trace("job/start");
            work(true);
            return self.context.trace("job/end");
        }
        // Some hosts can notice an interruption on the caller's thread only.
        let poll = || _ = self.context.check_cancelled().map_err(|error| failure.set(error));
        self.context.workers.share(threads - 1, self.is_brief, &poll, work);
    }
}
