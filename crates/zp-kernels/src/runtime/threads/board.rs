//! Where callers and helpers meet.
//!
//! Waking a thread takes longer than many jobs do. So a helper watches a board of offers for a
//! while after each job, and a caller never waits for a helper that has not joined it.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::handover::Handover;

/// How long a helper watches for the next job, and a caller for its helpers, before it sleeps.
pub(super) const PATIENCE: Duration = Duration::from_millis(1);
/// How often a sleeping caller polls.
const NAP: Duration = Duration::from_millis(20);

/// It learns whether it runs on the caller's thread.
pub(super) type Work<'a> = &'a (dyn Fn(bool) + Sync);

struct Offer {
    work: Work<'static>,
    posted: Instant,
    running: AtomicUsize,
    /// Whether the caller sleeps on `finished`, with the lock of `panic`.
    is_awaited: AtomicBool,
    finished: Condvar,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

#[derive(Default)]
pub(super) struct Board {
    state: Mutex<State>,
    /// Helpers sleep on this.
    bell: Condvar,
    /// Whether there are seats; helpers watch this instead of taking the lock.
    has_seats: AtomicBool,
    /// The helpers that cannot take a seat now. Their jobs may post offers too.
    working: AtomicUsize,
}

#[derive(Default)]
struct State {
    /// Each offer, once for every helper that it still wants.
    seats: Vec<Arc<Offer>>,
    /// The helpers that are watching or working, or have been called.
    awake: usize,
    /// The calls that no helper has answered yet.
    calls: usize,
    is_closed: bool,
}

impl Board {
    /// Runs `work` on this thread, and on up to `helpers` of the `all` that arrive before it returns.
    /// Calls `poll` now and then if they take long to finish.
    pub fn share(&self, helpers: usize, all: usize, work: Work<'_>, poll: &dyn Fn()) {
        // SAFETY: a helper uses `work` only while it counts as running, which it starts to do under
        // the board's lock. Dropping `posted`, in a panic too, withdraws the offer under that lock
        // and waits until none runs.
        let lasting: Work<'static> = unsafe { std::mem::transmute(work) };
        let offer = Arc::new(Offer {
            work: lasting,
            posted: Instant::now(),
            running: AtomicUsize::new(0),
            is_awaited: AtomicBool::new(false),
            finished: Condvar::new(),
            panic: Mutex::new(None),
        });
        let posted = Posted { board: self, offer: &offer };
        self.post(&offer, helpers, all);
        work(true);
        posted.finish(poll);
        std::mem::forget(posted);
        if let Some(panic) = lock(&offer.panic).take() {
            resume_unwind(panic);
        }
    }

    fn post(&self, offer: &Arc<Offer>, helpers: usize, all: usize) {
        let mut state = lock(&self.state);
        state.seats.extend(std::iter::repeat_n(offer, helpers).cloned());
        let asleep = (state.seats.len() + self.working.load(Ordering::Relaxed))
            .min(all)
            .saturating_sub(state.awake);
        state.awake += asleep;
        state.calls += asleep;
        drop(state);
        self.has_seats.store(true, Ordering::Relaxed);
        (0..asleep).for_each(|_| self.bell.notify_one());
    }

    /// The life of a helper, which ends once the board is closed.
    pub fn serve(&self, handover: &Handover) {
        loop {
            let is_idle = |state: &mut State| state.calls == 0 && !state.is_closed;
            let called = self.bell.wait_while(lock(&self.state), is_idle);
            let mut state = called.unwrap_or_else(PoisonError::into_inner);
            if state.is_closed {
                return;
            }
            state.calls -= 1;
            drop(state);
            self.watch(handover);
        }
    }

    pub fn close(&self) {
        lock(&self.state).is_closed = true;
        self.bell.notify_all();
    }

    fn watch(&self, handover: &Handover) {
        let (mut idle_since, mut samples) = (Instant::now(), handover.samples());
        loop {
            spin_until(|| {
                self.has_seats.load(Ordering::Relaxed) || idle_since.elapsed() > PATIENCE
            });
            let mut state = lock(&self.state);
            let seat = state.seats.pop();
            self.has_seats.store(!state.seats.is_empty(), Ordering::Relaxed);
            if let Some(offer) = seat {
                offer.running.fetch_add(1, Ordering::Relaxed);
                self.working.fetch_add(1, Ordering::Relaxed);
                drop(state);
                if offer.posted > idle_since {
                    samples.add(offer.posted.elapsed());
                }
                if let Err(panic) = catch_unwind(AssertUnwindSafe(|| (offer.work)(false))) {
                    *lock(&offer.panic) = Some(panic);
                }
                self.working.fetch_sub(1, Ordering::Relaxed);
                offer.running.fetch_sub(1, Ordering::SeqCst);
                if offer.is_awaited.load(Ordering::SeqCst) {
                    drop(lock(&offer.panic));
                    offer.finished.notify_one();
                }
                idle_since = Instant::now();
            } else if idle_since.elapsed() > PATIENCE {
                state.awake -= 1;
                return;
            }
        }
    }
}

/// An offer on a board, until this is finished or dropped.
struct Posted<'a> {
    board: &'a Board,
    offer: &'a Arc<Offer>,
}

impl Posted<'_> {
    fn finish(&self, poll: &dyn Fn()) {
        let Posted { board, offer } = *self;
        lock(&board.state).seats.retain(|seat| !Arc::ptr_eq(seat, offer));
        let is_done = || offer.running.load(Ordering::SeqCst) == 0;
        if is_done() {
            return;
        }
        let since = Instant::now();
        spin_until(|| is_done() || since.elapsed() > PATIENCE);
        while !is_done() {
            offer.is_awaited.store(true, Ordering::SeqCst);
            drop(offer.finished.wait_timeout_while(lock(&offer.panic), NAP, |_| !is_done()));
            poll();
        }
    }
}

impl Drop for Posted<'_> {
    fn drop(&mut self) {
        self.finish(&|| ());
    }
}

/// Spins, but lets other threads run now and then: there may be more of them than cores.
pub(super) fn spin_until(is_done: impl Fn() -> bool) {
    for round in 1usize.. {
        if is_done() {
            return;
        }
        if round % 128 == 0 { std::thread::yield_now() } else { std::hint::spin_loop() }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
