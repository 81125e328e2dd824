//! The settings of a computation.

use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use once_cell::race::OnceBox;

use super::checkpoint::{Checkpoint, Saving};
use super::floats::with_default_floats;
use super::journal::Journal;
use super::memory::{self, limits};
use super::stages::{self, Stages};
use super::threads::workers::Workers;
use crate::error::{Error, Result};
use crate::isa::Isa;
use crate::simd::Backend;
use crate::tuning::{ProductAlgorithm, Tuning, TuningTable};

/// How far one task of a long computation has come. [`Context::track`] follows the whole of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being computed.
    pub task: &'static str,
    /// Steps finished.
    pub done: usize,
    /// Steps in all.
    pub total: usize,
}

/// Threads, instruction set, tuning table, memory limit, progress, cancellation and checkpoint, in one value.
///
/// Every costly function `f` has a form `f_with` that takes a context. No setting changes an
/// answer. Clones are cheap, and share their worker threads.
///
/// ```
/// use zp_kernels::{Context, Field, Isa, PolyMatrix};
///
/// let context = Context::new().with_threads(1).with_isa(Isa::Scalar)?;
/// let a = PolyMatrix::random(Field::new(97)?, 4, 4, 10, 1)?;
/// assert_eq!(a.mul_with(&a, &context)?, a.mul(&a)?);
/// # Ok::<(), zp_kernels::Error>(())
/// ```
#[derive(Clone)]
pub struct Context {
    pub(crate) backend: Backend,
    pub(crate) product_algorithm: ProductAlgorithm,
    pub(super) workers: Arc<Workers>,
    /// One of the tasks that run side by side has only this many of the threads.
    pub(super) share: usize,
    table: TuningTable,
    memory_limit: usize,
    cancel: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    trace: Option<Arc<dyn Fn(&'static str) + Send + Sync>>,
    saving: Option<Arc<Saving>>,
    cluster: Option<Arc<dyn Any + Send + Sync>>,
}

/// Longer tasks share their own steps well. Side by side they would double the memory, and a caller
/// that finished first would stop running its cancellation check.
const LONGEST_SIDE_BY_SIDE_NS: f64 = 5e7;

thread_local! {
    /// The memory limit of the call that this thread has entered.
    static ENTERED_LIMIT: Cell<usize> = const { Cell::new(usize::MAX) };
}

impl Context {
    /// One thread for each core of the caller, the fastest instruction set, and the memory that the
    /// system has. `RAYON_NUM_THREADS`, or else `OMP_NUM_THREADS`, sets another number of threads.
    pub fn new() -> Context {
        Context::shared().clone()
    }

    /// The context of the functions that take none; it equals [`Context::new`].
    #[inline]
    pub fn shared() -> &'static Context {
        // No thread waits for another to make it, since after a fork that one would be gone.
        static SHARED: OnceBox<Context> = OnceBox::new();
        SHARED.get_or_init(|| {
            Box::new(Context {
                backend: Backend::fastest(),
                product_algorithm: ProductAlgorithm::Auto,
                workers: Arc::new(Workers::from_environment()),
                share: usize::MAX,
                table: TuningTable::default(),
                memory_limit: limits::default_limit(),
                cancel: None,
                progress: None,
                trace: None,
                saving: None,
                cluster: None,
            })
        })
    }

    /// Uses at most `threads` threads, the caller's among them. Zero means the default.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Context {
        let workers = match threads {
            0 => Context::shared().workers.clone(),
            _ => Arc::new(Workers::new(threads)),
        };
        Context { workers, ..self }
    }

    /// Uses this instruction set. Fails if the processor lacks it.
    pub fn with_isa(self, isa: Isa) -> Result<Context> {
        Ok(Context { backend: Backend::new(isa).ok_or(Error::UnsupportedIsa(isa))?, ..self })
    }

    /// Uses this algorithm for every polynomial product, those inside other routines too.
    #[must_use]
    pub fn with_product_algorithm(self, product_algorithm: ProductAlgorithm) -> Context {
        Context { product_algorithm, ..self }
    }

    /// Chooses algorithms by this table.
    #[must_use]
    pub fn with_tuning_table(self, table: TuningTable) -> Context {
        Context { table, ..self }
    }

    /// Fails with [`Error::OutOfMemory`] where a step, such as a product, would need more than `bytes`
    /// for its result and work space. Under a [`MeteredAllocator`](crate::MeteredAllocator), what is in use counts too.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Context {
        Context { memory_limit: bytes.min(isize::MAX as usize), ..self }
    }

    /// Fails with [`Error::Cancelled`] soon after any thread sets `flag`.
    #[must_use]
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Context {
        self.with_cancel_check(move || flag.load(Ordering::Relaxed))
    }

    /// Fails with [`Error::Cancelled`] once `is_cancelled` returns true. Every thread of a
    /// computation calls it often, so it must be quick. It replaces an earlier flag or check.
    #[must_use]
    pub fn with_cancel_check(
        self,
        is_cancelled: impl Fn() -> bool + Send + Sync + 'static,
    ) -> Context {
        Context { cancel: Some(Arc::new(is_cancelled)), ..self }
    }

    /// Calls `report` as the current task advances. An algorithm may go through many tasks.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Context {
        Context { progress: Some(Arc::new(report)), ..self }
    }

    /// Saves the work of approximant bases, generators and the routines over Q in `folder`, and resumes from what is
    /// there. Other routines ignore it.
    ///
    /// The calls in this context and its clones, in their order, are one job. After any interruption, the same calls give
    /// the same answers, and skip the work that was saved. A call with other input or options fails with
    /// [`Error::WrongCheckpoint`], and one that cannot write with [`Error::Io`]. The folder is made if need be, and
    /// never removed.
    #[must_use]
    pub fn with_checkpoint(self, folder: impl Into<PathBuf>) -> Context {
        Context { saving: Some(Arc::new(Saving::Ready(Checkpoint::new(folder.into())))), ..self }
    }

    /// Runs `job` in this context, and calls `report` with the fraction of it that is done.
    ///
    /// The fractions rise, and a success ends with 1. They come from the caller's thread, about a thousand at most.
    /// They are estimates: a job of one call is followed best, and structured input may end early.
    ///
    /// ```
    /// use zp_kernels::{Context, Field, PolyMatrix};
    ///
    /// let a = PolyMatrix::random(Field::new(97)?, 4, 4, 10, 1)?;
    /// let report = |fraction: f64| eprint!("\r{:3.0}%", 100.0 * fraction);
    /// let square = Context::new().track(report, |context| a.mul_with(&a, context))?;
    /// # Ok::<(), zp_kernels::Error>(())
    /// ```
    pub fn track<T, E>(
        &self,
        report: impl Fn(f64) + Send + Sync + 'static,
        job: impl FnOnce(&Context) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let report = Arc::new(report);
        let (listener, earlier) = (report.clone(), self.cancel.clone());
        // Every long loop checks for cancellation.
        let context = self.clone().with_cancel_check(move || {
            stages::publish(&*listener);
            earlier.as_ref().is_some_and(|is_cancelled| is_cancelled())
        });
        stages::as_job(|| job(&context)).inspect(|_| report(1.0))
    }

    /// The most threads that a computation uses if this thread starts it.
    pub fn threads(&self) -> usize {
        self.workers.threads().min(self.share)
    }

    /// The memory limit, in bytes.
    pub fn memory_limit(&self) -> usize {
        self.memory_limit
    }

    /// The instruction set in use.
    pub fn isa(&self) -> Isa {
        self.backend.isa()
    }

    /// The tuning table in use.
    pub fn tuning_table(&self) -> &TuningTable {
        &self.table
    }
}

/// The side of a context that algorithms see.
pub trait Control {
    /// The same context with other thresholds.
    #[must_use]
    fn with_tuning(self, tuning: Tuning) -> Self;
    /// The same context with a listener for [`Control::trace`].
    #[must_use]
    fn with_trace(self, listener: impl Fn(&'static str) + Send + Sync + 'static) -> Self;
    /// Tells tests that an algorithm starts, as "operation/name".
    fn trace(&self, algorithm: &'static str);
    /// The thresholds in use.
    fn tuning(&self) -> &Tuning;
    /// Fails if the cancellation flag is set.
    fn check_cancelled(&self) -> Result<()>;
    /// Fails if `more` bytes would exceed the memory limit, when at least `held` are in use.
    fn check_growth(&self, held: usize, more: usize) -> Result<()>;
    /// Fails if `bytes` more would exceed the memory limit.
    #[inline]
    fn check_memory(&self, bytes: usize) -> Result<()> {
        self.check_growth(0, bytes)
    }
    /// Fails unless the limit, and the system too, would allow this many bytes. It turns a long
    /// computation that must fail into a quick refusal.
    fn check_room(&self, bytes: usize) -> Result<()> {
        self.check_memory(bytes).and_then(|()| memory::check_granted(bytes))
    }
    /// Runs a call from a host, in the default floating-point environment. On this thread, the memory
    /// limit then binds the operations that take no context too.
    fn enter<T>(&self, call: impl FnOnce() -> T) -> T;
    /// `task` for 0 and for 1, side by side if that repays `ns` nanoseconds of work. Each then gets
    /// half of the threads.
    fn both<T: Send>(
        &self,
        ns: f64,
        task: impl Fn(usize, &Context) -> Result<T> + Sync,
    ) -> Result<[T; 2]>;
    /// `task` for each index below `count`, side by side as far as `ns` nanoseconds of work in all repay that,
    /// and as `bytes` of work space for each allow. What a task reports is dropped.
    fn each<T: Send>(
        &self,
        count: usize,
        ns: f64,
        bytes: usize,
        task: impl Fn(usize, &Context) -> Result<T> + Sync,
    ) -> Result<Vec<T>>;
    /// Passes progress on to the user.
    fn report(&self, task: &'static str, done: usize, total: usize);
    /// The same context with the checkpoint of another, which may have none.
    #[must_use]
    fn with_checkpoint_of(self, other: &Self) -> Self;
    /// Whether there is a checkpoint, and no call has claimed it yet.
    fn awaits_claim(&self) -> bool;
    /// Runs a `call` whose input and options have this `identity`, in a context that has a [`Control::journal`].
    fn claim<T>(
        &self,
        operation: &str,
        identity: u128,
        call: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<T>;
    /// Where the steps of the current call are saved, if anywhere.
    fn journal(&self) -> Option<&Journal>;
    /// The same context with machines that take over some steps. The crate that has those steps knows their type.
    #[must_use]
    fn with_cluster(self, cluster: Arc<dyn Any + Send + Sync>) -> Self;
    /// Those machines.
    fn cluster<T: Any>(&self) -> Option<&T>;
}

impl Control for Context {
    fn with_tuning(self, tuning: Tuning) -> Context {
        Context { table: TuningTable { values: Arc::new(tuning), ..self.table }, ..self }
    }

    fn with_trace(self, listener: impl Fn(&'static str) + Send + Sync + 'static) -> Context {
        Context { trace: Some(Arc::new(listener)), ..self }
    }

    #[inline]
    fn trace(&self, algorithm: &'static str) {
        if let Some(listener) = &self.trace {
            listener(algorithm);
        }
    }

    #[inline]
    fn tuning(&self) -> &Tuning {
        &self.table.values
    }

    #[inline]
    fn check_cancelled(&self) -> Result<()> {
        match &self.cancel {
            Some(is_cancelled) if is_cancelled() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    #[inline]
    fn check_growth(&self, held: usize, more: usize) -> Result<()> {
        memory::make_room(held, more, self.memory_limit.min(ENTERED_LIMIT.get()))
    }

    fn enter<T>(&self, call: impl FnOnce() -> T) -> T {
        struct Leave(usize);

        impl Drop for Leave {
            fn drop(&mut self) {
                ENTERED_LIMIT.set(self.0);
            }
        }

        let _leave = Leave(ENTERED_LIMIT.replace(self.memory_limit));
        with_default_floats(call)
    }

    fn both<T: Send>(
        &self,
        ns: f64,
        task: impl Fn(usize, &Context) -> Result<T> + Sync,
    ) -> Result<[T; 2]> {
        let (exec, mut answers) = (self.exec().for_job(ns), [None, None]);
        if exec.threads == 1 || ns > LONGEST_SIDE_BY_SIDE_NS {
            let stages = Stages::begin();
            let half = |index| {
                stages.step(index, 2);
                task(index, self)
            };
            return Ok([half(0)?, half(1)?]);
        }
        let threads = self.workers.threads_lately().min(self.share);
        exec.for_each(answers.iter_mut().enumerate(), |(index, answer), exec| {
            let share = (threads + 1 - index) / 2;
            task(index, &Context { share, ..exec.context.clone() }).map(|done| *answer = Some(done))
        })?;
        Ok(answers.map(|answer| answer.expect("no task failed")))
    }

    fn each<T: Send>(
        &self,
        count: usize,
        ns: f64,
        bytes: usize,
        task: impl Fn(usize, &Context) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let exec = if count > 1 { self.exec().for_job(ns) } else { self.exec() };
        if self.progress.is_none() && (count == 1 || exec.threads == 1) {
            return (0..count).map(|index| task(index, self)).collect();
        }
        let mut answers = Vec::from_iter((0..count).map(|_| None));
        exec.in_rounds(answers.iter_mut().enumerate(), bytes, |(index, answer), exec| {
            let context = Context { share: exec.threads, progress: None, ..self.clone() };
            task(index, &context).map(|done| *answer = Some(done))
        })?;
        Ok(answers.into_iter().map(|answer| answer.expect("no task failed")).collect())
    }

    fn report(&self, task: &'static str, done: usize, total: usize) {
        if let Some(report) = &self.progress {
            report(Progress { task, done, total });
        }
    }

    fn with_checkpoint_of(self, other: &Context) -> Context {
        Context { saving: other.saving.clone(), ..self }
    }

    #[inline]
    fn awaits_claim(&self) -> bool {
        matches!(self.saving.as_deref(), Some(Saving::Ready(_)))
    }

    fn claim<T>(
        &self,
        operation: &str,
        identity: u128,
        call: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<T> {
        let Some(Saving::Ready(checkpoint)) = self.saving.as_deref() else { return call(self) };
        let (claim, journal) = checkpoint.claim(operation, identity, self)?;
        let saving = Some(Arc::new(Saving::Claimed(journal)));
        let outcome = call(&Context { saving, ..self.clone() });
        claim.end(outcome.as_ref().err());
        outcome
    }

    #[inline]
    fn journal(&self) -> Option<&Journal> {
        let Saving::Claimed(journal) = self.saving.as_deref()? else { return None };
        Some(journal)
    }

    fn with_cluster(self, cluster: Arc<dyn Any + Send + Sync>) -> Context {
        Context { cluster: Some(cluster), ..self }
    }

    #[inline]
    fn cluster<T: Any>(&self) -> Option<&T> {
        self.cluster.as_ref()?.downcast_ref()
    }
}

impl Default for Context {
    fn default() -> Context {
        Context::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("isa", &self.isa())
            .field("threads", &self.threads())
            .field("product_algorithm", &self.product_algorithm)
            .finish_non_exhaustive()
    }
}
