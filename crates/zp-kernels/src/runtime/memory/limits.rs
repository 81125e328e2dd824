//! How much memory the system allows.

/// The memory of the machine or of the control group. Under a cap on the process it is half the cap:
/// small allocations and copies are not checked, and one that the system refuses ends the process.
pub(crate) fn default_limit() -> usize {
    let group = super::control_group::memory_limit("/".as_ref());
    let limits = [group, machine_memory(), cap().map(|cap| cap / 2)];
    limits.into_iter().flatten().fold(isize::MAX as usize, usize::min)
}

/// Under a cap on the process, threads may reserve a quarter of it.
pub(crate) fn most_threads() -> usize {
    /// A stack, and an arena of the GNU allocator.
    const RESERVED_PER_THREAD: usize = 72 << 20;
    cap().map_or(usize::MAX, |cap| 1 + cap / 4 / RESERVED_PER_THREAD).min(1024)
}

#[cfg(unix)]
fn machine_memory() -> Option<usize> {
    // SAFETY: these calls only read settings.
    let sizes = unsafe { [libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)] };
    sizes.into_iter().try_fold(1usize, |bytes, size| bytes.checked_mul(size.try_into().ok()?))
}

/// The lower of the caps on the address space and on the data of the process.
#[cfg(unix)]
fn cap() -> Option<usize> {
    let caps = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut cap = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: `cap` is valid for writing.
        let is_known = unsafe { libc::getrlimit(resource, &mut cap) } == 0;
        usize::try_from(cap.rlim_cur).ok().filter(|_| is_known)
    });
    caps.into_iter().flatten().min()
}

#[cfg(not(unix))]
fn machine_memory() -> Option<usize> {
    None
}

#[cfg(not(unix))]
fn cap() -> Option<usize> {
    None
}
