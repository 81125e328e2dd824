//! The cores that a thread may run on. Threads differ in that, and it may change at any time.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Asking the system takes a good part of the shortest job that is shared, so an answer lasts this long.
const SHELF_LIFE: Duration = Duration::from_millis(1);

/// A bit for each core; none where the system does not tell.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct CoreSet([u64; 16]);

impl CoreSet {
    fn of_this_thread() -> CoreSet {
        #[allow(unused_mut)]
        let mut set = CoreSet::default();
        #[cfg(target_os = "linux")]
        // SAFETY: the set has the size that is passed.
        unsafe {
            libc::sched_getaffinity(0, size_of_val(&set.0), set.0.as_mut_ptr().cast())
        };
        set
    }

    pub fn union(self, other: CoreSet) -> CoreSet {
        CoreSet(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }

    /// Lets a thread run on these cores, if the system agrees.
    #[allow(unused_variables)]
    pub fn open_to(self, thread: &JoinHandle<()>) {
        #[cfg(target_os = "linux")]
        // SAFETY: the thread has not been joined, and the set has the size that is passed.
        unsafe {
            let thread = std::os::unix::thread::JoinHandleExt::as_pthread_t(thread);
            libc::pthread_setaffinity_np(thread as _, size_of_val(&self.0), self.0.as_ptr().cast())
        };
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cores {
    pub set: CoreSet,
    /// How many of them a control group lets the process keep busy.
    pub count: usize,
    seen: Instant,
}

thread_local! {
    static LAST: Cell<Option<Cores>> = const { Cell::new(None) };
}

impl Cores {
    pub fn now() -> Cores {
        let set = CoreSet::of_this_thread();
        // Counting reads several files.
        let count = match LAST.get().filter(|last| last.set == set) {
            Some(last) => last.count,
            None => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
        };
        let cores = Cores { set, count, seen: Instant::now() };
        LAST.set(Some(cores));
        cores
    }

    pub fn lately() -> Cores {
        LAST.get().filter(|last| last.seen.elapsed() < SHELF_LIFE).unwrap_or_else(Cores::now)
    }
}

/// The number of threads that the environment asks for. OpenMP's is a list, by level of nesting.
pub(super) fn requested_threads() -> Option<usize> {
    ["RAYON_NUM_THREADS", "OMP_NUM_THREADS"].into_iter().find_map(|name| {
        let count: NonZeroUsize =
            std::env::var(name).ok()?.split(',').next()?.trim().parse().ok()?;
        Some(count.get())
    })
}
