//! Memory: where it comes from, how it is reused and counted, and allocation that fails with an error.

mod buffer;
pub(crate) mod cache;
mod control_group;
mod kept;
pub(super) mod limits;
mod mapping;
pub(crate) mod meter;
mod pages;
mod scratch;

pub(crate) use buffer::Buffer;
use bytemuck::Pod;
pub use pages::{limit_idle_pages, take_paged_peak};
pub(crate) use scratch::Scratch;

use crate::error::{Error, Result};

/// `len` zeros.
pub fn zeroed<T: Pod>(len: usize) -> Result<Vec<T>> {
    bytemuck::try_zeroed_vec(len)
        .map_err(|()| Error::OutOfMemory(len.saturating_mul(size_of::<T>())))
}

/// Makes room for `more` items in `list`.
pub fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    list.try_reserve(more).map_err(|_| Error::OutOfMemory(more.saturating_mul(size_of::<T>())))
}

/// The first `len` of `items`.
pub(crate) fn collect<T>(len: usize, items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut list = Vec::new();
    reserve(&mut list, len)?;
    list.extend(items.take(len));
    Ok(list)
}

/// Fails unless the system would grant `bytes`.
pub(super) fn check_granted(bytes: usize) -> Result<()> {
    let is_granted = bytes < pages::LARGE || pages::is_available(bytes);
    if is_granted { Ok(()) } else { Err(Error::OutOfMemory(bytes)) }
}

/// Fails if `more` bytes would exceed `limit`, when at least `held` are in use. What is only kept for
/// later, by any thread, is given up first.
#[inline]
pub(super) fn make_room(held: usize, more: usize, limit: usize) -> Result<()> {
    let needed = || meter::MeteredAllocator.in_use().max(held).saturating_add(more);
    if needed().saturating_add(pages::idle_bytes()) <= limit {
        return Ok(());
    }
    if needed() > limit {
        kept::release_all();
    }
    let needed = needed();
    pages::keep_at_most(limit.saturating_sub(needed));
    if needed <= limit { Ok(()) } else { Err(Error::OutOfMemory(needed)) }
}
