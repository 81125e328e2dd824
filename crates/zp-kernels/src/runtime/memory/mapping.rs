//! Pages straight from the system.

use std::ptr::NonNull;

/// Mappings are made of these.
pub(super) const HUGE_PAGE: usize = 2 << 20;

/// Whole pages that zpx owns. Any part of them may be unmapped by itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Pages {
    pub start: usize,
    pub len: usize,
}

impl Pages {
    pub fn at(start: NonNull<u8>, len: usize) -> Pages {
        Pages { start: start.as_ptr().expose_provenance(), len }
    }

    pub fn pointer(self) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(self.start)
    }

    pub fn end(self) -> usize {
        self.start + self.len
    }

    pub fn split(self, len: usize) -> (Pages, Pages) {
        (Pages { len, ..self }, Pages { start: self.start + len, len: self.len - len })
    }
}

#[cfg(unix)]
pub(super) fn page_size() -> usize {
    // SAFETY: this only reads a setting.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

#[cfg(unix)]
fn mapped(start: *mut libc::c_void, len: usize) -> Option<Pages> {
    NonNull::new(start.cast())
        .filter(|_| start != libc::MAP_FAILED)
        .map(|start| Pages::at(start, len))
}

/// Zeros, in the least multiple of a huge page that holds `bytes`.
#[cfg(unix)]
pub(super) fn map(bytes: usize) -> Option<Pages> {
    let len = bytes.checked_next_multiple_of(HUGE_PAGE)?;
    let padded = len.checked_add(HUGE_PAGE)?;
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: a new anonymous mapping touches no other memory.
    let start = unsafe { libc::mmap(std::ptr::null_mut(), padded, access, kind, -1, 0) };
    let all = mapped(start, padded)?;
    // Mappings are placed downwards, so the highest aligned part tends to adjoin the last one.
    let (below, rest) = all.split(HUGE_PAGE - all.start % HUGE_PAGE);
    let (pages, above) = rest.split(len);
    // SAFETY: nothing refers to these pages yet.
    unsafe {
        unmap(below);
        unmap(above);
    }
    Some(pages)
}

/// Faults on small pages can cost as much as the arithmetic, and strided access misses the TLB.
#[allow(unused_variables)]
pub(super) fn ask_for_huge_pages(pages: Pages) {
    #[cfg(target_os = "linux")]
    // SAFETY: the advice does not change their contents.
    unsafe {
        libc::madvise(pages.pointer().cast(), pages.len, libc::MADV_HUGEPAGE)
    };
}

/// # Safety
/// Nothing may use the pages afterwards.
#[cfg(unix)]
pub(super) unsafe fn unmap(pages: Pages) {
    let start = pages.pointer().cast();
    // SAFETY: the caller gives the pages up.
    unsafe {
        // A hole makes one more mapping, of which a process may have too many.
        if pages.len > 0 && libc::munmap(start, pages.len) != 0 {
            libc::madvise(start, pages.len, libc::MADV_DONTNEED);
        }
    }
}

/// The same contents in `len` bytes of pages, if the system can do that without a copy.
///
/// # Safety
/// After a success, nothing may use the old pages.
#[cfg(target_os = "linux")]
pub(super) unsafe fn grow(pages: Pages, len: usize) -> Option<Pages> {
    // SAFETY: the caller gives the pages up.
    let start =
        unsafe { libc::mremap(pages.pointer().cast(), pages.len, len, libc::MREMAP_MAYMOVE) };
    mapped(start, len)
}

#[cfg(not(target_os = "linux"))]
pub(super) unsafe fn grow(_: Pages, _: usize) -> Option<Pages> {
    None
}

// Elsewhere no block is large enough for pages.
#[cfg(not(unix))]
pub(super) fn page_size() -> usize {
    1
}

#[cfg(not(unix))]
pub(super) fn map(_: usize) -> Option<Pages> {
    None
}

#[cfg(not(unix))]
pub(super) unsafe fn unmap(_: Pages) {}
