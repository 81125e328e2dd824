//! The command owns its process, and so counts all of its memory.

use zp_algos::MeteredAllocator;

#[global_allocator]
pub static HEAP: MeteredAllocator = MeteredAllocator::new();
