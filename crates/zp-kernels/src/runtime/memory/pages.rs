//! Large blocks, from pages that zpx maps and reuses itself.
//!
//! A recursion frees and allocates large blocks all the time. The host's allocator would return them
//! to the system and fault them in again, or else raise its thresholds and hoard the host's memory too.

use std::alloc::{GlobalAlloc, Layout};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::mapping::{self, HUGE_PAGE, Pages};
use crate::runtime::process_lock::ProcessLock;

/// Blocks from this size on always get pages. Freeing one of 128 KiB moves the GNU allocator's
/// thresholds.
pub(super) const LARGE: usize = if cfg!(unix) { 120 << 10 } else { usize::MAX };
/// Blocks from this size on get them while fewer than `CROWDED` bytes are in use. Each hole between
/// blocks may become a mapping of its own, and a process has only some 65,000.
const MEDIUM: usize = if cfg!(unix) { 16 << 10 } else { usize::MAX };
const CROWDED: usize = 128 << 20;
const MOST_KEPT_BYTES: usize = 256 << 20;
const KEPT_RUNS: usize = 255;

static POOL: ProcessLock<Pool> = ProcessLock::new(Pool::EMPTY);
/// The pool's `used` and `idle`, to be read without the lock.
static USED: AtomicUsize = AtomicUsize::new(0);
static IDLE: AtomicUsize = AtomicUsize::new(0);
static KEPT_BYTES: AtomicUsize = AtomicUsize::new(MOST_KEPT_BYTES);

struct Pool {
    /// Idle pages, by address. No two of the first `count` adjoin.
    runs: [Pages; KEPT_RUNS],
    count: usize,
    idle: usize,
    /// The bytes in blocks, now and at most.
    used: usize,
    peak: usize,
}

impl Default for Pool {
    fn default() -> Pool {
        Pool::EMPTY
    }
}

impl Pool {
    const EMPTY: Pool =
        Pool { runs: [Pages { start: 0, len: 0 }; KEPT_RUNS], count: 0, idle: 0, used: 0, peak: 0 };

    fn remove(&mut self, index: usize) -> Pages {
        let run = self.runs[index];
        self.runs.copy_within(index + 1..self.count, index);
        (self.count, self.idle) = (self.count - 1, self.idle - run.len);
        run
    }

    /// Returns the pages if there is no place for them.
    fn insert(&mut self, mut pages: Pages) -> Option<Pages> {
        let mut index = self.runs[..self.count].partition_point(|run| run.start < pages.start);
        if index < self.count && self.runs[index].start == pages.end() {
            pages.len += self.remove(index).len;
        }
        if index > 0 && self.runs[index - 1].end() == pages.start {
            index -= 1;
            let below = self.remove(index);
            pages = Pages { len: below.len + pages.len, ..below };
        }
        if pages.len == 0 || self.count == KEPT_RUNS {
            return Some(pages);
        }
        self.runs.copy_within(index..self.count, index + 1);
        self.runs[index] = pages;
        (self.count, self.idle) = (self.count + 1, self.idle + pages.len);
        None
    }

    /// The last `len` bytes of the shortest run that has them. The rest of that run stays next to
    /// where the system will put the next mapping.
    fn take(&mut self, len: usize) -> Option<Pages> {
        let fitting = (0..self.count).filter(|&index| self.runs[index].len >= len);
        let index = fitting.min_by_key(|&index| self.runs[index].len)?;
        if self.runs[index].len == len {
            return Some(self.remove(index));
        }
        let (rest, taken) = self.runs[index].split(self.runs[index].len - len);
        (self.runs[index], self.idle) = (rest, self.idle - len);
        Some(taken)
    }

    /// Some of the idle pages beyond `most` bytes, from the shortest run.
    fn surplus(&mut self, most: usize) -> Option<Pages> {
        let excess = self.idle.checked_sub(most).filter(|&excess| excess > 0)?;
        let shortest = self.runs[..self.count].iter().map(|run| run.len).min()?;
        self.take(shortest.min(excess.next_multiple_of(HUGE_PAGE)))
    }

    fn count_use(&mut self, old: usize, new: usize) {
        // A forked child may free blocks that its pool does not know.
        self.used = self.used.saturating_sub(old) + new;
        self.peak = self.peak.max(self.used);
    }
}

fn with_pool<T>(step: impl FnOnce(&mut Pool) -> T) -> T {
    let mut pool = POOL.lock();
    let value = step(&mut pool);
    USED.store(pool.used, Relaxed);
    IDLE.store(pool.idle, Relaxed);
    value
}

#[inline]
pub(super) fn idle_bytes() -> usize {
    IDLE.load(Relaxed)
}

/// The most bytes that were in blocks since the last call.
pub fn take_paged_peak() -> usize {
    with_pool(|pool| std::mem::replace(&mut pool.peak, pool.used))
}

/// Returns idle pages beyond `bytes` to the system.
pub(super) fn keep_at_most(bytes: usize) {
    while idle_bytes() > bytes
        && let Some(pages) = with_pool(|pool| pool.surplus(bytes))
    {
        // SAFETY: the pages were idle, and the pool has forgotten them.
        unsafe { mapping::unmap(pages) }
    }
}

/// Keeps fewer idle pages from now on, for a host that watches the size of its process.
pub fn limit_idle_pages(bytes: usize) {
    KEPT_BYTES.store(bytes.min(MOST_KEPT_BYTES), Relaxed);
    keep_at_most(bytes);
}

fn map(len: usize) -> Option<Pages> {
    mapping::map(len).or_else(|| {
        keep_at_most(0);
        mapping::map(len)
    })
}

/// Whether a block of `bytes` could be had now.
pub(super) fn is_available(bytes: usize) -> bool {
    // SAFETY: nothing has seen the pages.
    bytes <= idle_bytes() || map(bytes).map(|pages| unsafe { mapping::unmap(pages) }).is_some()
}

/// Keeps `pages` for reuse, after a block changed from `old` to `new` bytes.
///
/// # Safety
/// Nothing may use the pages afterwards.
unsafe fn put_back(pages: Pages, old: usize, new: usize) {
    let refused = with_pool(|pool| {
        pool.count_use(old, new);
        pool.insert(pages)
    });
    if let Some(pages) = refused {
        // SAFETY: they are the caller's and idle ones, which the pool has forgotten.
        unsafe { mapping::unmap(pages) }
    }
    keep_at_most(KEPT_BYTES.load(Relaxed));
}

fn whole_pages(bytes: usize) -> usize {
    bytes.next_multiple_of(mapping::page_size())
}

/// A block, and whether it is known to hold zeros.
///
/// A virtual machine may have to fetch each fresh huge page from its host, which the one pass
/// over a list that `is_growing` does not repay.
fn allocate(bytes: usize, is_growing: bool) -> Option<(*mut u8, bool)> {
    let len = whole_pages(bytes);
    let found = with_pool(|pool| match pool.take(len) {
        Some(pages) => {
            pool.count_use(0, len);
            Ok(pages)
        }
        // Runs that are too short may add a quarter to the peak.
        None => {
            let used = pool.used.saturating_add(len);
            let peak = pool.peak.max(used);
            Err(peak - used + peak / 4 + 2 * HUGE_PAGE)
        }
    });
    match found {
        Ok(pages) => Some((pages.pointer(), false)),
        Err(most_idle) => {
            keep_at_most(most_idle);
            let fresh = map(len)?;
            if !is_growing {
                mapping::ask_for_huge_pages(fresh);
            }
            let (spare, pages) = fresh.split(fresh.len - len);
            // SAFETY: nothing has seen the spare pages.
            unsafe { put_back(spare, 0, len) };
            Some((pages.pointer(), true))
        }
    }
}

/// The size from which a block that starts its life now should get pages.
#[inline]
pub(super) fn least_paged() -> usize {
    if USED.load(Relaxed) < CROWDED { MEDIUM } else { LARGE }
}

/// The allocator `small` for blocks below `least` bytes, and pages for the others.
#[derive(Clone, Copy)]
pub(super) struct Paged<A> {
    pub small: A,
    pub least: usize,
}

impl<A> Paged<A> {
    #[inline]
    pub fn is_paged(&self, layout: Layout) -> bool {
        layout.size() >= self.least && layout.align() <= 4096
    }
}

// SAFETY: a block goes back to the side that its layout selected. Pages are aligned to 4096 bytes at
// least, and belong to one block or to the pool.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Paged<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !self.is_paged(layout) {
            // SAFETY: the caller's promises are those that `A` needs.
            return unsafe { self.small.alloc(layout) };
        }
        allocate(layout.size(), false).map_or(std::ptr::null_mut(), |(block, _)| block)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if !self.is_paged(layout) {
            // SAFETY: as in `alloc`.
            return unsafe { self.small.alloc_zeroed(layout) };
        }
        let Some((block, is_zero)) = allocate(layout.size(), false) else {
            return std::ptr::null_mut();
        };
        if !is_zero {
            // SAFETY: the block has this size.
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives up a block of this layout, which is not null.
        unsafe {
            if !self.is_paged(layout) {
                return self.small.dealloc(block, layout);
            }
            let pages = Pages::at(NonNull::new_unchecked(block), whole_pages(layout.size()));
            put_back(pages, pages.len, 0);
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller passes a block of this layout, and a size that makes a valid one. The
        // old block is given up only after a success.
        unsafe {
            let resized = Layout::from_size_align_unchecked(size, layout.align());
            if !self.is_paged(layout) && !self.is_paged(resized) {
                return self.small.realloc(block, layout, size);
            }
            if self.is_paged(layout) && self.is_paged(resized) {
                let pages = Pages::at(NonNull::new_unchecked(block), whole_pages(layout.size()));
                let len = whole_pages(size);
                if len <= pages.len {
                    put_back(pages.split(len).1, pages.len, len);
                    return block;
                }
                // A copy would double the memory of a list that grows large.
                if pages.len >= 2 * HUGE_PAGE
                    && let Some(grown) = mapping::grow(pages, len)
                {
                    with_pool(|pool| pool.count_use(pages.len, len));
                    return grown.pointer();
                }
            }
            let moved = if self.is_paged(resized) {
                allocate(size, true).map_or(std::ptr::null_mut(), |(moved, _)| moved)
            } else {
                self.small.alloc(resized)
            };
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_join_and_the_best_fit_is_split() {
        let (mut pool, run) = (Pool::EMPTY, |start, len| Pages { start, len });
        for pages in [run(100, 10), run(10, 10), run(30, 10), run(20, 10)] {
            assert_eq!(pool.insert(pages), None);
        }
        assert_eq!(pool.runs[..pool.count], [run(10, 30), run(100, 10)]);
        let taken = [31, 4, 30].map(|len| pool.take(len));
        assert_eq!(taken, [None, Some(run(106, 4)), Some(run(10, 30))]);
        assert_eq!((pool.surplus(6), pool.surplus(5), pool.idle), (None, Some(run(100, 6)), 0));
    }

    #[test]
    fn a_full_pool_refuses_what_it_cannot_join() {
        let (mut pool, run) = (Pool::EMPTY, |start| Pages { start, len: 1 });
        let refused: Vec<_> = (0..=KEPT_RUNS).filter_map(|k| pool.insert(run(2 * k))).collect();
        assert_eq!((refused, pool.insert(run(1))), (vec![run(2 * KEPT_RUNS)], None));
    }
}
