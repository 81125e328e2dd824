//! The list in which coefficients and their spans are stored.

use std::alloc::{GlobalAlloc, Layout};
use std::hash::{Hash, Hasher};
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use bytemuck::Pod;

use super::meter::BufferAllocator;
use crate::error::{Error, Result};

/// A `Vec` of plain data that lies in zpx's own pages once it is large, whatever the global allocator.
///
/// As with a `Vec`, the process ends if a method that returns no error is refused memory.
pub(crate) struct Buffer<T: Pod> {
    /// A block for `capacity` items, of which the first `len` are initialised; dangling if empty.
    start: NonNull<T>,
    len: usize,
    capacity: usize,
    allocator: BufferAllocator,
}

// SAFETY: a buffer owns its items.
unsafe impl<T: Pod + Send> Send for Buffer<T> {}
// SAFETY: a shared buffer only lends them.
unsafe impl<T: Pod + Sync> Sync for Buffer<T> {}

fn refusal<T>(len: usize) -> Error {
    Error::OutOfMemory(len.saturating_mul(size_of::<T>()))
}

impl<T: Pod> Buffer<T> {
    #[inline]
    pub fn zeroed(len: usize) -> Result<Self> {
        // The GNU allocator has a fast path for small blocks, but not for small zeroed ones.
        if len <= 1024 / size_of::<T>() {
            let mut buffer = Buffer::with_room(len)?;
            buffer.resize(len);
            return Ok(buffer);
        }
        let allocator = BufferAllocator::new();
        // SAFETY: the layout is not empty, and zeros are valid items.
        let block = unsafe { allocator.alloc_zeroed(Self::layout(len)?) };
        let start = NonNull::new(block.cast()).ok_or_else(|| refusal::<T>(len))?;
        Ok(Buffer { start, len, capacity: len, allocator })
    }

    /// `len` items of any value, which spares clearing pages that are reused.
    pub fn arbitrary(len: usize) -> Result<Self> {
        let mut buffer = Buffer::default();
        if !buffer.allocator.is_paged(Self::layout(len)?) {
            return Buffer::zeroed(len);
        }
        // To the compiler, bytes in mapped pages are always initialised. Any bits are a valid item.
        buffer.reallocate(len)?;
        buffer.len = len;
        Ok(buffer)
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Self {
        Buffer::with_room(capacity).unwrap_or_else(|_| Self::end_process(capacity))
    }

    /// Apart from `reallocate`, since it is much of the time of a tiny operation.
    #[inline(always)]
    fn with_room(capacity: usize) -> Result<Self> {
        let mut buffer = Buffer::default();
        if capacity > 0 {
            // SAFETY: the layout is not empty.
            let block = unsafe { buffer.allocator.alloc(Self::layout(capacity)?) };
            buffer.start = NonNull::new(block.cast()).ok_or_else(|| refusal::<T>(capacity))?;
            buffer.capacity = capacity;
        }
        Ok(buffer)
    }

    #[cold]
    fn end_process(len: usize) -> ! {
        std::alloc::handle_alloc_error(Self::layout(len).unwrap_or(Layout::new::<T>()))
    }

    fn layout(capacity: usize) -> Result<Layout> {
        const { assert!(size_of::<T>() > 0) };
        Layout::array::<T>(capacity).map_err(|_| refusal::<T>(capacity))
    }

    /// For a capacity that is neither 0 nor below the length.
    fn reallocate(&mut self, capacity: usize) -> Result<()> {
        let (old, new) = (Self::layout(self.capacity)?, Self::layout(capacity)?);
        // SAFETY: the new layout is not empty, and the old one is that of the block.
        let block = unsafe {
            match self.capacity {
                0 => self.allocator.alloc(new),
                _ => self.allocator.realloc(self.start.as_ptr().cast(), old, new.size()),
            }
        };
        self.start = NonNull::new(block.cast()).ok_or_else(|| refusal::<T>(capacity))?;
        self.capacity = capacity;
        Ok(())
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Makes room for `more` items, and no further ones.
    pub fn reserve_exact(&mut self, more: usize) -> Result<()> {
        let fits = more <= self.capacity - self.len;
        if fits { Ok(()) } else { self.reallocate(self.len.saturating_add(more)) }
    }

    /// Makes room for `more` items, in amortised constant time for each.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        let fits = more <= self.capacity - self.len;
        if fits { Ok(()) } else { self.reserve_exact(more.max(self.len)) }
    }

    #[inline]
    fn make_room(&mut self, more: usize) {
        if self.reserve(more).is_err() {
            Self::end_process(more);
        }
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.extend_from_slice(&[item]);
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) {
        self.make_room(items.len());
        // SAFETY: there is room after the first `len` items, and `items` cannot lie there.
        unsafe {
            self.start.add(self.len).as_ptr().copy_from_nonoverlapping(items.as_ptr(), items.len());
        }
        self.len += items.len();
    }

    /// Cuts the list to `len` items, or adds zeros.
    pub fn resize(&mut self, len: usize) {
        if let Some(more) = len.checked_sub(self.len) {
            self.make_room(more);
            // SAFETY: there is room after the first `len` items, and zeros are valid ones.
            unsafe { self.start.add(self.len).write_bytes(0, more) };
        }
        self.len = len;
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub fn shrink_to_fit(&mut self) {
        if self.len == 0 {
            *self = Buffer::default();
        } else if self.len < self.capacity {
            // After a failure the old block serves.
            let _ = self.reallocate(self.len);
        }
    }
}

impl<T: Pod> Drop for Buffer<T> {
    fn drop(&mut self) {
        if let (1.., Ok(layout)) = (self.capacity, Layout::array::<T>(self.capacity)) {
            // SAFETY: the block has this layout.
            unsafe { self.allocator.dealloc(self.start.as_ptr().cast(), layout) }
        }
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` items are initialised.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

impl<T: Pod> Default for Buffer<T> {
    fn default() -> Self {
        Buffer {
            start: NonNull::dangling(),
            len: 0,
            capacity: 0,
            allocator: BufferAllocator::new(),
        }
    }
}

impl<T: Pod> From<&[T]> for Buffer<T> {
    #[inline]
    fn from(items: &[T]) -> Self {
        let mut buffer = Buffer::with_capacity(items.len());
        buffer.extend_from_slice(items);
        buffer
    }
}

impl<T: Pod> Extend<T> for Buffer<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let mut items = items.into_iter();
        // A loop of known length needs no test for room, and so it can be vectorised.
        let known = items.size_hint().0;
        self.make_room(known);
        // SAFETY: there is room for so many after the first `len` items.
        let room: &mut [MaybeUninit<T>] = unsafe {
            std::slice::from_raw_parts_mut(self.start.add(self.len).as_ptr().cast(), known)
        };
        self.len += room.iter_mut().zip(&mut items).map(|(to, item)| to.write(item)).count();
        items.for_each(|item| self.push(item));
    }
}

impl<T: Pod> FromIterator<T> for Buffer<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut buffer = Buffer::default();
        buffer.extend(items);
        buffer
    }
}

impl<T: Pod> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        Buffer::from(&self[..])
    }
}

impl<T: Pod + PartialEq> PartialEq for Buffer<T> {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl<T: Pod + Eq> Eq for Buffer<T> {}

impl<T: Pod + Hash> Hash for Buffer<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self[..].hash(state)
    }
}

impl<T: Pod + std::fmt::Debug> std::fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self[..].fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Lengths cross the size from which blocks get pages, and that from which they are remapped.
    #[test]
    fn buffers_behave_as_vectors_on_several_threads() {
        let walk = |seed| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut pairs: [(Buffer<u64>, Vec<u64>); 4] = Default::default();
            for step in 0..400 {
                let (buffer, model) = &mut pairs[rng.random_range(0..4)];
                let most = 1 << rng.random_range(0..21);
                let len = rng.random_range(0..most);
                match rng.random_range(0..5) {
                    0 => (*buffer, *model) = (Buffer::zeroed(len).unwrap(), vec![0; len]),
                    1 => _ = (buffer.resize(len), model.resize(len, 0)),
                    2 => _ = (buffer.extend(step..len as u64), model.extend(step..len as u64)),
                    3 => buffer.shrink_to_fit(),
                    _ => *buffer = buffer.clone(),
                }
                assert!(buffer[..] == model[..], "step {step} of seed {seed}");
            }
        };
        std::thread::scope(|scope| (0..3).for_each(|seed| _ = scope.spawn(move || walk(seed))));
    }

    #[test]
    fn a_refusal_leaves_the_items() {
        let mut buffer: Buffer<u32> = (0..100_000).collect();
        assert!(buffer.reserve(1 << 60).is_err() && buffer.reserve(usize::MAX).is_err());
        assert!(buffer.iter().copied().eq(0..100_000));
    }
}
