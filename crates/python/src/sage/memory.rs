//! Two ways to read the words of another library: as they stand, or with the system as a guard.

use std::io::{PipeReader, PipeWriter};

pub const WORD: usize = size_of::<u64>();

pub trait Memory {
    /// `None` if a guard finds nothing at that address.
    ///
    /// # Safety
    /// Unless there is a guard, it must be the address of a word.
    unsafe fn word(&self, address: usize) -> Option<u64>;

    /// # Safety
    /// As for [`Memory::word`].
    unsafe fn size(&self, address: usize) -> Option<usize> {
        // SAFETY: the caller's.
        unsafe { self.word(address) }?.try_into().ok()
    }
}

pub struct Direct;

impl Memory for Direct {
    #[inline]
    unsafe fn word(&self, address: usize) -> Option<u64> {
        // SAFETY: the caller's.
        Some(unsafe { std::ptr::with_exposed_provenance::<u64>(address).read() })
    }
}

/// Sends each word through a pipe. For a bad address the system then gives an error, and not a fault.
pub struct Guarded(PipeReader, PipeWriter);

impl Guarded {
    pub fn new() -> Option<Guarded> {
        let (reader, writer) = std::io::pipe().ok().filter(|_| size_of::<usize>() == WORD)?;
        Some(Guarded(reader, writer))
    }
}

impl Memory for Guarded {
    #[cfg(unix)]
    unsafe fn word(&self, address: usize) -> Option<u64> {
        use std::io::Read;
        use std::os::fd::AsRawFd;
        let (mut bytes, source) = ([0; WORD], std::ptr::with_exposed_provenance(address));
        // An aligned word lies in one page, so it is sent whole or not at all.
        // SAFETY: the system checks the address.
        let is_sent = address.is_multiple_of(WORD)
            && unsafe { libc::write(self.1.as_raw_fd(), source, WORD) } == WORD as isize;
        (is_sent && (&self.0).read_exact(&mut bytes).is_ok()).then(|| u64::from_ne_bytes(bytes))
    }

    #[cfg(not(unix))]
    unsafe fn word(&self, _: usize) -> Option<u64> {
        None
    }
}

/// # Safety
/// It must be the address of a word that nothing else uses meanwhile.
#[inline]
pub unsafe fn write(address: usize, word: u64) {
    // SAFETY: the caller's.
    unsafe { std::ptr::with_exposed_provenance_mut::<u64>(address).write(word) }
}
