//! Elements of one bit, 64 to a word with the first in the lowest place.

use super::element::{Element, Run, Span, stored_as};
use super::squares;
use super::view::{MatMut, MatRef, ranges};
use crate::runtime::memory::Buffer;
use crate::simd::Backend;

#[derive(Clone, Copy)]
pub(crate) struct Bit;

/// A word whose lowest `count` ≤ 64 bits are set.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count as u32)
}

/// The `len` ≤ 64 bits from bit `start` on. Those past the end of `words` are zero.
#[inline(always)]
pub(crate) fn load(words: &[u64], start: usize, len: usize) -> u64 {
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    let (low, room) = (word(start / 64) >> (start % 64), 64 - start % 64);
    (if len <= room { low } else { low | word(start / 64 + 1) << (room % 64) }) & low_bits(len)
}

/// Adds the bits of `value` from bit `at` on. There must be room for those that are set.
#[inline(always)]
pub(crate) fn add_word(words: &mut [u64], at: usize, value: u64) {
    if let Some(word) = words.get_mut(at / 64) {
        *word ^= value << (at % 64);
    }
    if !at.is_multiple_of(64)
        && let Some(word) = words.get_mut(at / 64 + 1)
    {
        *word ^= value >> (64 - at % 64);
    }
}

/// Adds a run to the bits from `at` on.
#[inline(always)]
pub(crate) fn add(to: &mut [u64], at: usize, from: Run<'_, Bit>) {
    let Run { words, span: Span { start, len } } = from;
    debug_assert!(len == 0 || at + len <= 64 * to.len());
    if len <= 64 {
        return add_word(to, at, load(words, start, len));
    }
    let head = at.wrapping_neg() % 64;
    if head > 0 {
        to[at / 64] ^= load(words, start, head) << (at % 64);
    }
    let (to, start, len) = (&mut to[at.div_ceil(64)..], start + head, len - head);
    let (whole, shift, from) = (len / 64, start % 64, &words[start / 64..]);
    if shift == 0 {
        add_words(&mut to[..whole], from);
    } else {
        for ((to, low), high) in to[..whole].iter_mut().zip(from).zip(&from[1..]) {
            *to ^= low >> shift | high << (64 - shift);
        }
    }
    if len % 64 > 0 {
        to[whole] ^= load(words, start + 64 * whole, len % 64);
    }
}

/// Adds as many words as the shorter slice has.
#[inline(always)]
pub(crate) fn add_words(to: &mut [u64], from: &[u64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to ^= from);
}

/// The positions of the bits that are set, from the lowest up.
#[inline(always)]
pub(crate) fn ones(word: u64) -> impl Iterator<Item = usize> {
    let nonzero = |word: u64| (word != 0).then_some(word);
    std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
        .map(|word| word.trailing_zeros() as usize)
}

impl Run<'_, Bit> {
    /// Elements 64·`index` to 64·`index` + 63, with zeros past the end.
    #[inline(always)]
    pub fn word(self, index: usize) -> u64 {
        let Span { start, len } = self.span;
        load(self.words, start + 64 * index, len.saturating_sub(64 * index).min(64))
    }

    #[inline(always)]
    pub fn word_count(self) -> usize {
        self.span.len.div_ceil(64)
    }
}

impl Element for Bit {
    type Word = u64;
    const PER_WORD: usize = 64;

    stored_as!(Bits);

    #[inline(always)]
    fn read(words: &[u64], index: usize) -> u64 {
        words[index / 64] >> (index % 64) & 1
    }

    #[inline(always)]
    fn write(words: &mut [u64], index: usize, value: u64) {
        let word = &mut words[index / 64];
        *word = *word & !(1 << (index % 64)) | value << (index % 64);
    }

    #[inline]
    fn fill(words: &mut [u64], mut values: impl Iterator<Item = u64>) {
        for word in words {
            *word = (0..64).zip(&mut values).fold(0, |word, (place, bit)| word | bit << place);
        }
    }

    #[inline(always)]
    fn trimmed_len(run: Run<'_, Bit>) -> usize {
        let len = |index: usize| 64 * index + 64 - run.word(index).leading_zeros() as usize;
        if run.span.len <= 64 {
            return len(0);
        }
        (0..run.word_count()).rfind(|&index| run.word(index) != 0).map_or(0, len)
    }

    #[inline]
    fn valuation(run: Run<'_, Bit>) -> Option<usize> {
        (0..run.word_count()).find_map(|index| Some(64 * index + ones(run.word(index)).next()?))
    }

    fn are_equal(left: Run<'_, Bit>, right: Run<'_, Bit>) -> bool {
        left.span.len == right.span.len
            && (0..left.word_count()).all(|index| left.word(index) == right.word(index))
    }

    #[inline(always)]
    fn place(to: &mut [u64], at: usize, from: Run<'_, Bit>) {
        add(to, at, from);
    }

    #[inline]
    fn place_reversed(to: &mut [u64], end: usize, from: Run<'_, Bit>) {
        for (index, bits) in ranges(from.span.len, 64).enumerate() {
            add_word(to, end - bits.end, from.word(index).reverse_bits() >> (64 - bits.len()));
        }
    }

    #[inline]
    fn append(to: &mut Buffer<u64>, from: Run<'_, Bit>) {
        let start = to.len();
        to.resize(start + from.word_count());
        add(&mut to[start..], 0, from);
    }

    fn compact(words: &[u64], spans: &[Span]) -> (Buffer<u64>, Vec<Span>) {
        let (mut copies, mut end) = (Buffer::default(), 0);
        copies.resize(spans.iter().map(|span| span.len.div_ceil(64)).sum());
        let to = &mut copies[..];
        let copy = |&span: &Span| {
            let start = end;
            end += span.len.div_ceil(64);
            if span.len > 64 {
                add(&mut to[start..end], 0, Run { words, span });
            } else if let Some(to) = to.get_mut(start) {
                *to = load(words, span.start, span.len);
            }
            Span { start: 64 * start, len: span.len }
        };
        let spans = spans.iter().map(copy).collect();
        (copies, spans)
    }

    fn interleave(backend: Backend, to: &mut [u64], stride: usize, words: &[u64], spans: &[Span]) {
        if let (1, &[span]) = (stride, spans) {
            return add(to, 0, Run { words, span });
        }
        for (group, spans) in spans.chunks(64).enumerate() {
            let longest = spans.iter().map(|span| span.len).fold(0, usize::max);
            for (index, degrees) in ranges(longest, 64).enumerate() {
                let mut square = [0; 64];
                for (row, &span) in square.iter_mut().zip(spans) {
                    *row = Run::<Bit> { words, span }.word(index);
                }
                squares::transpose(backend, &mut square);
                for (degree, &bits) in degrees.zip(&square) {
                    add_word(to, degree * stride + 64 * group, bits);
                }
            }
        }
    }

    fn separate(
        backend: Backend,
        from: Run<'_, Bit>,
        stride: usize,
        words: &mut [u64],
        spans: &[Span],
    ) {
        for (group, spans) in spans.chunks(64).enumerate() {
            let longest = spans.iter().map(|span| span.len).fold(0, usize::max);
            for (index, degrees) in ranges(longest, 64).enumerate() {
                let mut square = [0; 64];
                for (degree, row) in degrees.zip(&mut square) {
                    let first = degree * stride + 64 * group;
                    *row = from.cut(first..first + spans.len()).word(0);
                }
                squares::transpose(backend, &mut square);
                for (span, &bits) in spans.iter().zip(&square) {
                    if 64 * index < span.len {
                        words[span.start / 64 + index] = bits;
                    }
                }
            }
        }
    }

    fn transpose_matrix(backend: Backend, mut to: MatMut<'_, u64>, from: MatRef<'_, u64>) {
        let mut square = [0; 64];
        for (row_word, rows) in ranges(from.rows(), 64).enumerate() {
            for (word, cols) in ranges(to.rows(), 64).enumerate() {
                squares::transpose_column(
                    backend,
                    &mut square,
                    from.part(rows.clone(), word..word + 1),
                );
                to.part(cols, 0..to.cols()).set_column(row_word, square.iter().copied());
            }
        }
    }
}
