//! Work space that is reused.

use bytemuck::Pod;

use super::Buffer;
use super::kept::{Kept, with_own};
use crate::error::Result;

const CACHE_LINE: usize = 64;
/// A thread keeps buffers that may still be in its cache. Larger ones go back to the common pages.
const LARGEST_KEPT_WORDS: usize = (1 << 20) / 8;
const KEPT_WORDS: usize = 4 * LARGEST_KEPT_WORDS;
const KEPT_BUFFERS: usize = 24;

/// A buffer aligned to a cache line, with arbitrary contents.
pub(crate) struct Scratch {
    buffer: Buffer<u64>,
    words: usize,
}

impl Scratch {
    pub fn new(bytes: usize) -> Result<Scratch> {
        let words = bytes.div_ceil(CACHE_LINE) * (CACHE_LINE / 8);
        let needed = words + CACHE_LINE / 8;
        let buffer = if needed > LARGEST_KEPT_WORDS {
            Buffer::arbitrary(needed)?
        } else if let Some(Some(buffer)) = with_own(|kept| take_best_fit(&mut kept.scratch, needed))
        {
            buffer
        } else {
            // The margin serves a later request that is slightly larger.
            Buffer::arbitrary(LARGEST_KEPT_WORDS.min(needed + needed / 8))?
        };
        Ok(Scratch { buffer, words })
    }

    fn start(&self) -> usize {
        self.buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE / 8
    }

    #[inline]
    pub fn get<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.buffer[self.start()..][..self.words])
    }

    #[inline]
    pub fn get_mut<T: Pod>(&mut self) -> &mut [T] {
        let start = self.start();
        bytemuck::cast_slice_mut(&mut self.buffer[start..][..self.words])
    }
}

fn take_best_fit(idle: &mut Vec<Buffer<u64>>, needed: usize) -> Option<Buffer<u64>> {
    let sizes = || idle.iter().map(|buffer| buffer.len()).zip(0..);
    if let Some((_, index)) = sizes().filter(|&(len, _)| len >= needed && len / 16 <= needed).min()
    {
        return Some(idle.remove(index));
    }
    // The new buffer supersedes the next smaller one; freeing that keeps the peak down.
    if let Some((_, index)) = sizes().filter(|&(len, _)| len < needed && len >= needed / 4).max() {
        idle.remove(index);
    }
    None
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if self.buffer.len() > LARGEST_KEPT_WORDS {
            return;
        }
        with_own(|Kept { scratch: idle, .. }| {
            idle.push(std::mem::take(&mut self.buffer));
            while idle.len() > KEPT_BUFFERS
                || idle.iter().map(|buffer| buffer.len()).sum::<usize>() > KEPT_WORDS
            {
                idle.remove(0);
            }
        });
    }
}
