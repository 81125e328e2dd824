//! Elements of one bit, 64 to a word with the first in the lowest place.

use super::element::{Element, Run, Span, stored_as};
use super::squares;
use super::view::{MatMut, MatRef, ranges};
use crate::runtime::memory::Buffer;
use crate::simd::{Backend, Lanes, Portable, dispatch};

#[derive(Clone, Copy)]
pub(crate) struct Bit;

/// A word whose lowest `count` ≤ 64 bits are set. A table takes fewer instructions than a shift that
/// may be by the whole width.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    const MASKS: [u64; 128] = {
        let (mut masks, mut count) = ([u64::MAX; 128], 0);
        while count < 64 {
            masks[count] = (1 << count) - 1;
            count += 1;
        }
        masks
    };
    (&MASKS)[count % 128]
}

/// The `len` ≤ 64 bits from bit `start` on. Those past the end of `words` are zero.
#[inline(always)]
pub(crate) fn load(words: &[u64], start: usize, len: usize) -> u64 {
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    let (low, shift) = (word(start / 64) >> (start % 64), start % 64);
    (if shift + len <= 64 { low } else { low | word(start / 64 + 1) << ((64 - shift) % 64) })
        & low_bits(len)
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

/// Runs up to this length go word by word, and longer ones in vectors.
pub(crate) const SHORT: usize = 384;

/// Adds a run to the bits from `at` on.
#[inline(always)]
pub(crate) fn add(to: &mut [u64], at: usize, from: Run<'_, Bit>) {
    match (from.within_word(), to.get_mut(at / 64)) {
        (Some(bits), Some(word)) if at % 64 + from.span.len <= 64 => *word ^= bits << (at % 64),
        _ => add_several(to, at, from.words, from.span),
    }
}

#[inline(never)]
fn add_several(to: &mut [u64], at: usize, words: &[u64], span: Span) {
    let Span { start, len } = span;
    assert!(len == 0 || at + len <= 64 * to.len());
    if len > SHORT {
        return add_long(Portable, to, at, Run { words, span });
    } else if len == 0 {
        return;
    }
    let last = (len - 1) / 64;
    if (at | start).is_multiple_of(64) {
        let (to, from) = (&mut to[at / 64..][..=last], &words[start / 64..][..=last]);
        to[last] ^= from[last] & low_bits(len - 64 * last);
        for index in 0..last.min(SHORT / 64) {
            to[index] ^= from[index];
        }
    } else {
        (0..last)
            .for_each(|index| add_word(to, at + 64 * index, load(words, start + 64 * index, 64)));
        add_word(to, at + 64 * last, load(words, start + 64 * last, len - 64 * last));
    }
}

/// As [`add`], for a run that is longer than [`SHORT`].
#[inline(always)]
pub(crate) fn add_long<S: Lanes>(s: S, to: &mut [u64], at: usize, from: Run<'_, Bit>) {
    let (Run { words, span: Span { start, len } }, head) = (from, 64 - at % 64);
    to[at / 64] ^= load(words, start, head) << (at % 64);
    // The last word has from 1 to 64 bits, so each before it may read one word further.
    let (to, start, len) = (&mut to[at / 64 + 1..], start + head, len - head);
    let (whole, shift) = ((len - 1) / 64, start as u32 % 64);
    to[whole] ^= load(words, start + 64 * whole, len - 64 * whole);
    let (to, from) = (&mut to[..whole], &words[start / 64..][..=whole]);
    // The last vector may overlap the one before, so it is computed first and stored last.
    let tail = s.xor(s.load(&to[whole - 4..]), shifted_down(s, &from[whole - 4..], shift));
    for (index, to) in to.chunks_exact_mut(4).enumerate() {
        s.store(to, s.xor(s.load(to), shifted_down(s, &from[4 * index..], shift)));
    }
    s.store(&mut to[whole - 4..], tail);
}

/// The 256 bits of five words from bit `shift` < 64 on.
#[inline(always)]
fn shifted_down<S: Lanes>(s: S, words: &[u64], shift: u32) -> S::Vector {
    let (high, low) = (s.load(&words[1..]), s.load(words));
    s.xor(s.shr64(low, shift), s.shl64(s.shl64(high, 1), 63 - shift))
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
    /// All its bits, if they lie in one word.
    #[inline(always)]
    pub fn within_word(self) -> Option<u64> {
        let Span { start, len } = self.span;
        let word = self.words.get(start / 64).filter(|_| start % 64 + len <= 64)?;
        Some(word >> (start % 64) & low_bits(len))
    }

    /// Elements 64·`index` to 64·`index` + 63, with zeros past the end.
    #[inline(always)]
    pub fn word(self, index: usize) -> u64 {
        if index == 0
            && let Some(bits) = self.within_word()
        {
            return bits;
        }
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

    #[inline(always)]
    fn coefficient(Run { words, span }: Run<'_, Bit>, degree: usize) -> u64 {
        let index = span.start.wrapping_add(degree);
        words.get(index / 64).map_or(0, |word| word >> (index % 64)) & u64::from(degree < span.len)
    }

    #[inline(always)]
    fn fill(words: &mut [u64], mut values: impl ExactSizeIterator<Item = u64>) {
        for (to, bits) in words.iter_mut().zip(ranges(values.len(), 64)) {
            let mut word = 0;
            for bit in values.by_ref().take(bits.len()) {
                word = word >> 1 | bit << 63;
            }
            *to = word >> (64 - bits.len());
        }
    }

    #[inline(always)]
    fn trimmed_len(run: Run<'_, Bit>) -> usize {
        if let Some(bits) = run.within_word() {
            return 64 - bits.leading_zeros() as usize;
        }
        // Whether a word is zero cannot be predicted, so one branch asks for all that ends the search.
        let (start, mut end) = (run.span.start, run.span.range().end);
        loop {
            let below = end.saturating_sub(1) / 64 * 64;
            let word = run.words.get(below / 64).map_or(0, |word| word & low_bits(end - below));
            end = below + 64 - word.leading_zeros() as usize;
            if word | u64::from(below <= start) != 0 {
                return end.saturating_sub(start);
            }
        }
    }

    #[inline]
    fn valuation(run: Run<'_, Bit>) -> Option<usize> {
        if let Some(bits) = run.within_word() {
            return ones(bits).next();
        }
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
        if let (Some(bits), 1..=64) = (from.within_word(), from.span.len) {
            return add_word(to, end - from.span.len, bits.reverse_bits() >> (64 - from.span.len));
        }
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

    fn compact(words: &[u64], spans: &mut [Span]) -> Buffer<u64> {
        let (mut copies, mut end) = (Buffer::default(), 0);
        // An empty run writes a word too, which spares a test that no processor could predict.
        copies.resize(spans.iter().map(|span| span.len.div_ceil(64)).sum::<usize>() + 1);
        let to = &mut copies[..];
        for span in spans {
            let (run, start) = (Run::<Bit> { words, span: *span }, end);
            (span.start, end) = (64 * start, start + run.word_count());
            match run.within_word() {
                Some(bits) => to[start] = bits,
                None => add_several(to, 64 * start, words, run.span),
            }
        }
        copies.truncate(end);
        copies
    }

    fn interleave(
        backend: Backend,
        to: &mut [u64],
        [len, stride]: [usize; 2],
        words: &[u64],
        spans: &[Span],
    ) {
        if let (1, &[span]) = (stride, spans) {
            return add(to, 0, Run { words, span }.cut(0..len));
        }
        dispatch!(backend, |s| for (group, spans) in spans.chunks(64).enumerate() {
            let longest = if len <= 16 {
                len
            } else {
                spans.iter().map(|span| span.len).fold(0, usize::max).min(len)
            };
            for (index, degrees) in ranges(longest, 64).enumerate() {
                let (mut square, short) = ([0; 64], degrees.len() <= 16);
                let bits = |span: Span| Run::<Bit> { words, span }.word(index);
                if short {
                    // Rows of 16 bits make four small squares side by side.
                    for (quarter, spans) in spans.chunks(16).enumerate() {
                        for (row, &span) in square.iter_mut().zip(spans) {
                            *row |= (bits(span) & 0xffff) << (16 * quarter);
                        }
                    }
                    squares::transpose_small(s, &mut square[..16]);
                } else {
                    square.iter_mut().zip(spans).for_each(|(row, &span)| *row = bits(span));
                    squares::transpose(backend, &mut square);
                }
                for (degree, &bits) in degrees.zip(&square) {
                    add_word(to, degree * stride + 64 * group, bits);
                }
            }
        })
    }

    fn separate(
        backend: Backend,
        from: Run<'_, Bit>,
        stride: usize,
        words: &mut [u64],
        spans: &[Span],
    ) {
        dispatch!(backend, |s| for (group, spans) in spans.chunks(64).enumerate() {
            let longest = spans.iter().map(|span| span.len).fold(0, usize::max);
            for (index, degrees) in ranges(longest, 64).enumerate() {
                let (mut square, short) = ([0; 64], degrees.len() <= 16);
                for (degree, row) in degrees.zip(&mut square) {
                    let first = degree * stride + 64 * group;
                    let Span { start, len } = from.span.cut(first..first + spans.len());
                    *row = load(from.words, start, len);
                }
                if short {
                    squares::transpose_small(s, &mut square[..16]);
                    for j in (0..64).rev() {
                        square[j] = square[j % 16] >> (j / 16 * 16) & 0xffff;
                    }
                } else {
                    squares::transpose(backend, &mut square);
                }
                for (span, &bits) in spans.iter().zip(&square) {
                    if 64 * index < span.len {
                        words[span.start / 64 + index] = bits;
                    }
                }
            }
        })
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
