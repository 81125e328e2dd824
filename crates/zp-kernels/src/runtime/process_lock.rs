//! A lock that survives a `fork`.

use std::cell::UnsafeCell;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU32, Ordering};

/// A lock for brief use, which records the process that holds it. A forked child that finds it held
/// by its parent abandons the value, which may be half changed, and goes on with the default.
#[derive(Default)]
pub(super) struct ProcessLock<T> {
    holder: AtomicU32,
    value: UnsafeCell<ManuallyDrop<T>>,
}

const NOBODY: u32 = 0;

// SAFETY: one thread at a time has the value.
unsafe impl<T: Send> Sync for ProcessLock<T> {}

impl<T: Default> ProcessLock<T> {
    pub const fn new(value: T) -> Self {
        let value = UnsafeCell::new(ManuallyDrop::new(value));
        ProcessLock { holder: AtomicU32::new(NOBODY), value }
    }

    pub fn try_lock(&self) -> Option<Guard<'_, T>> {
        let (process, holder) = (std::process::id(), self.holder.load(Ordering::Relaxed));
        if holder == process {
            return None;
        }
        self.holder.compare_exchange(holder, process, Ordering::Acquire, Ordering::Relaxed).ok()?;
        if holder != NOBODY {
            // SAFETY: this thread holds the lock, and the last holder is not in this process.
            unsafe { self.value.get().write(ManuallyDrop::default()) };
        }
        Some(Guard { lock: self, process })
    }

    pub fn lock(&self) -> Guard<'_, T> {
        for round in 0usize.. {
            match self.try_lock() {
                Some(guard) => return guard,
                None if round < 64 => std::hint::spin_loop(),
                // Unlike yielding, this lets a holder of lower priority finish.
                None => std::thread::sleep(std::time::Duration::from_micros(20)),
            }
        }
        unreachable!("the rounds do not end")
    }
}

impl<T> Drop for ProcessLock<T> {
    fn drop(&mut self) {
        if *self.holder.get_mut() == NOBODY {
            // SAFETY: the value is whole, and is not used again.
            unsafe { ManuallyDrop::drop(self.value.get_mut()) }
        }
    }
}

pub(super) struct Guard<'a, T> {
    lock: &'a ProcessLock<T>,
    /// The process that this is.
    pub process: u32,
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: this guard holds the lock.
        unsafe { &*self.lock.value.get() }
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: this guard holds the lock.
        unsafe { &mut *self.lock.value.get() }
    }
}

impl<T> Drop for Guard<'_, T> {
    fn drop(&mut self) {
        self.lock.holder.store(NOBODY, Ordering::Release);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_that_another_process_held_opens_with_the_default() {
        let lock = ProcessLock::new(7);
        let guard = lock.lock();
        assert!(*guard == 7 && lock.try_lock().is_none());
        drop(guard);
        lock.holder.store(std::process::id() + 1, Ordering::Relaxed);
        assert_eq!(*lock.lock(), 0);
    }
}
