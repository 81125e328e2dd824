//! Signals that end the process. It tidies up, and then dies by the signal, as a shell expects.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

static HAS_LINE: AtomicBool = AtomicBool::new(false);
/// Null, or a path that is never freed.
static UNFINISHED: AtomicPtr<c_char> = AtomicPtr::new(std::ptr::null_mut());

/// Says whether a signal must erase the last line of the terminal.
pub fn erase_line(is_shown: bool) {
    HAS_LINE.store(is_shown, SeqCst);
}

/// Names the file that a signal must remove.
pub fn remove_file(path: Option<&Path>) {
    let path = path.and_then(|path| CString::new(path.as_os_str().as_encoded_bytes()).ok());
    UNFINISHED.store(path.map_or(std::ptr::null_mut(), CString::into_raw), SeqCst);
}

#[cfg(unix)]
pub use unix::{hold, install};

#[cfg(not(unix))]
pub fn install() {}

#[cfg(not(unix))]
pub fn hold() -> impl Sized {}

#[cfg(unix)]
mod unix {
    use std::ffi::c_int;
    use std::ptr::{null, null_mut};

    use libc::{
        SIGALRM, SIGHUP, SIGINT, SIGPROF, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU,
    };

    use super::{HAS_LINE, SeqCst, UNFINISHED};

    const FATAL: [c_int; 10] =
        [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM, SIGPROF];

    fn fatal_set() -> libc::sigset_t {
        // SAFETY: a set of signals is plain data.
        unsafe {
            let mut set = std::mem::zeroed();
            libc::sigemptyset(&mut set);
            FATAL.into_iter().for_each(|signal| _ = libc::sigaddset(&mut set, signal));
            set
        }
    }

    extern "C" fn die(signal: c_int) {
        const ERASE: &[u8] = b"\r\x1b[2K";
        let (path, has_line) = (UNFINISHED.load(SeqCst), HAS_LINE.load(SeqCst));
        // SAFETY: all of these may be called in a signal handler, and the path is never freed.
        unsafe {
            if !path.is_null() {
                libc::unlink(path);
            }
            if has_line {
                libc::write(libc::STDERR_FILENO, ERASE.as_ptr().cast(), ERASE.len());
            }
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
            libc::pthread_sigmask(libc::SIG_UNBLOCK, &fatal_set(), null_mut());
            // The first process of a container is immune to its own signals.
            libc::_exit(128 + signal);
        }
    }

    /// A signal that is ignored, as under `nohup` or in the background, stays so.
    pub fn install() {
        // SAFETY: an action is plain data, and `die` is a valid handler.
        unsafe {
            for signal in FATAL {
                let mut action: libc::sigaction = std::mem::zeroed();
                libc::sigaction(signal, null(), &mut action);
                if action.sa_sigaction == libc::SIG_DFL {
                    action.sa_sigaction = die as extern "C" fn(c_int) as libc::sighandler_t;
                    action.sa_mask = fatal_set();
                    libc::sigaction(signal, &action, null_mut());
                }
            }
            // A file that outgrows `ulimit -f` is then an error like a full disk.
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        }
    }

    /// Signals wait until the value is dropped. Every other thread blocks them for good.
    pub fn hold() -> impl Sized {
        struct Held(libc::sigset_t);

        impl Drop for Held {
            fn drop(&mut self) {
                // SAFETY: the set is valid.
                unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, null_mut()) };
            }
        }

        let mut before = fatal_set();
        // SAFETY: both sets are valid.
        unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, &fatal_set(), &mut before) };
        Held(before)
    }
}
