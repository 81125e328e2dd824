//! Starting and ending the helpers of one process.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::board::Board;
use super::cores::CoreSet;
use super::handover::Handover;
use crate::runtime::floats::with_default_floats;

/// A system that refused a thread is left alone for this long.
const AFTER_A_REFUSAL: Duration = Duration::from_secs(60);
/// Far more than zpx needs, since a host's callbacks run there too.
const STACK_BYTES: usize = 2 << 20;

pub(super) struct Crew {
    pub process: u32,
    pub board: Arc<Board>,
    helpers: Vec<JoinHandle<()>>,
    /// Those of all callers so far.
    cores: CoreSet,
    refused: Option<Instant>,
}

impl Crew {
    pub fn new(process: u32) -> Crew {
        let (board, cores) = Default::default();
        Crew { process, board, helpers: Vec::new(), cores, refused: None }
    }

    /// Gets ready for a caller on `cores` that wants `count` helpers, and returns how many there are.
    pub fn muster(&mut self, count: usize, cores: CoreSet, handover: &Arc<Handover>) -> usize {
        let (before, cores) = (self.helpers.len(), self.cores.union(cores));
        while self.helpers.len() < count
            && self.refused.is_none_or(|refused| refused.elapsed() > AFTER_A_REFUSAL)
        {
            let (board, handover) = (self.board.clone(), handover.clone());
            let name = format!("zpx-{}", self.helpers.len());
            let builder = std::thread::Builder::new().name(name).stack_size(STACK_BYTES);
            let serve = move || with_default_floats(|| board.serve(&handover));
            match with_signals_blocked(|| builder.spawn(serve)) {
                Ok(helper) => self.helpers.push(helper),
                Err(_) => self.refused = Some(Instant::now()),
            }
        }
        // A thread is born on the cores of its parent.
        if cores != self.cores || self.helpers.len() > before {
            self.helpers.iter().for_each(|helper| cores.open_to(helper));
            self.cores = cores;
        }
        self.helpers.len()
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        let helpers = std::mem::take(&mut self.helpers);
        if self.process == std::process::id() {
            self.board.close();
            helpers.into_iter().for_each(|helper| drop(helper.join()));
        } else {
            // A forked child has none of these threads, and must not touch their locks.
            std::mem::forget(helpers);
        }
    }
}

/// A thread that `start` makes inherits the mask, so the host's signals go to the host's threads.
#[cfg(unix)]
fn with_signals_blocked<T>(start: impl FnOnce() -> T) -> T {
    // These arise in the thread itself, and blocking them would bypass a crash handler.
    const FAULTS: [libc::c_int; 6] =
        [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGTRAP, libc::SIGSYS];
    // SAFETY: sets of signals are plain data, and only the mask of this thread changes, briefly.
    unsafe {
        let (mut blocked, mut before) = std::mem::zeroed();
        libc::sigfillset(&mut blocked);
        FAULTS.into_iter().for_each(|fault| _ = libc::sigdelset(&mut blocked, fault));
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
        let started = start();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        started
    }
}

#[cfg(not(unix))]
fn with_signals_blocked<T>(start: impl FnOnce() -> T) -> T {
    start()
}
