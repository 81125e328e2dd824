//! How much memory is in use.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::pages::{LARGE, Paged, least_paged};

/// The bytes that `MeteredAllocator` has handed out.
static IN_HEAP: AtomicUsize = AtomicUsize::new(0);
/// The bytes of buffers that bypass the global allocator.
static IN_BUFFERS: AtomicUsize = AtomicUsize::new(0);

/// An allocator that counts the bytes in use. Small blocks come from the system's allocator, and
/// large ones from the pages that zpx keeps.
///
/// If it is the global allocator, a memory limit bounds that count. If not, it bounds each step of
/// a computation. The command and the C and Python libraries install it.
///
/// ```
/// #[global_allocator]
/// static HEAP: zp_kernels::MeteredAllocator = zp_kernels::MeteredAllocator::new();
///
/// let megabyte = std::hint::black_box(vec![0u8; 1 << 20]);
/// assert!(HEAP.in_use() >= megabyte.len());
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct MeteredAllocator;

impl MeteredAllocator {
    /// The allocator.
    pub const fn new() -> MeteredAllocator {
        MeteredAllocator
    }

    /// The bytes that are allocated now, by all threads.
    #[inline]
    pub fn in_use(&self) -> usize {
        match IN_HEAP.load(Relaxed) {
            // It is not the global allocator.
            0 => 0,
            heap => heap + IN_BUFFERS.load(Relaxed),
        }
    }
}

/// Counts a change of size, unless it was refused.
#[inline]
fn counted(count: &AtomicUsize, block: *mut u8, old: usize, new: usize) -> *mut u8 {
    if !block.is_null() && old != new {
        count.fetch_add(new.wrapping_sub(old), Relaxed);
    }
    block
}

/// What passes each call on to a source, and adds the weight of each block to a count.
trait Metering {
    fn source(&self) -> impl GlobalAlloc;
    fn weight(&self, layout: Layout) -> usize;
}

macro_rules! metered {
    ($name:ty, $count:expr) => {
        // SAFETY: each call goes to the source as it is, with the caller's promises.
        #[allow(unsafe_op_in_unsafe_fn)]
        unsafe impl GlobalAlloc for $name {
            #[inline]
            unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
                counted($count, self.source().alloc(layout), 0, self.weight(layout))
            }

            #[inline]
            unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
                counted($count, self.source().alloc_zeroed(layout), 0, self.weight(layout))
            }

            #[inline]
            unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
                let new = self.weight(Layout::from_size_align_unchecked(size, layout.align()));
                counted(
                    $count,
                    self.source().realloc(block, layout, size),
                    self.weight(layout),
                    new,
                )
            }

            #[inline]
            unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
                self.source().dealloc(counted($count, block, self.weight(layout), 0), layout)
            }
        }
    };
}

metered!(MeteredAllocator, &IN_HEAP);
metered!(BufferAllocator, &IN_BUFFERS);

impl Metering for MeteredAllocator {
    #[inline]
    fn source(&self) -> impl GlobalAlloc {
        Paged { small: System, least: LARGE }
    }

    #[inline]
    fn weight(&self, layout: Layout) -> usize {
        layout.size()
    }
}

/// Whichever allocator the program has installed.
#[derive(Clone, Copy)]
struct Global;

// SAFETY: each call goes to that allocator as it is, with the caller's promises.
#[allow(unsafe_op_in_unsafe_fn)]
unsafe impl GlobalAlloc for Global {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        std::alloc::alloc(layout)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        std::alloc::alloc_zeroed(layout)
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        std::alloc::realloc(block, layout, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        std::alloc::dealloc(block, layout)
    }
}

/// Where one buffer comes from: pages, or the global allocator, which counts for itself.
#[derive(Clone, Copy)]
pub(super) struct BufferAllocator(Paged<Global>);

impl BufferAllocator {
    #[inline]
    pub fn new() -> BufferAllocator {
        BufferAllocator(Paged { small: Global, least: least_paged() })
    }

    #[inline]
    pub fn is_paged(&self, layout: Layout) -> bool {
        self.0.is_paged(layout)
    }
}

impl Metering for BufferAllocator {
    #[inline]
    fn source(&self) -> impl GlobalAlloc {
        self.0
    }

    #[inline]
    fn weight(&self, layout: Layout) -> usize {
        if self.is_paged(layout) { layout.size() } else { 0 }
    }
}
