//! The row operations of M-Basis on packed rows.

use super::matrix::dependencies::BitDependencies;
use super::matrix::gemm;
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::{SeriesSteps, Update};
use crate::simd::{Lanes, dispatch};
use crate::storage::bits::{self, ones};
use crate::storage::view::{MatMut, ranges};
use crate::storage::{Bit, Element, Entries, Operand, Run, Span, Words, room_for_spans};

/// Each row holds its row of P·F and then that of P, both by rising degree, so that one constant
/// product updates both.
///
/// Column i of P is a unit vector until row i is first added to another, and is stored only from then
/// on: with a steep shift, most never are.
pub(crate) struct BitRows<'a> {
    exec: Exec<'a>,
    words: Buffer<u64>,
    n: usize,
    /// The coefficients of P·F that are cleared. What their bits hold no longer matters.
    step: usize,
    /// The words of a row that hold P·F, and all its words.
    residual_words: usize,
    stride: usize,
    /// A bound on the length of each row of P.
    lens: Vec<usize>,
    /// The length and the columns that a row of P has room for.
    capacity: usize,
    width: usize,
    /// Where each stored column of P is, and how many there are.
    slots: Vec<Option<usize>>,
    stored: usize,
    dependencies: BitDependencies,
    /// The independent rows of the last step, then the dependent ones; and where their live words start.
    rows: Vec<usize>,
    starts: Vec<usize>,
}

impl<'a> BitRows<'a> {
    pub fn new(exec: Exec<'a>, f: &Operand<'_, Bit>, order: usize) -> Result<BitRows<'a>> {
        let (m, n) = (f.rows, f.cols);
        // A generic basis fits, with the few degrees by which it strays over so small a field.
        let (capacity, width) =
            (order.saturating_mul(n.min(m)) / m.max(1) + 6, m.min((2 * n).max(64)));
        let residual_words = order.saturating_mul(n).div_ceil(64);
        let stride = stride(residual_words, capacity, width);
        let mut words = exec.zeroed(stride.saturating_mul(m))?;
        for (row, spans) in words.chunks_exact_mut(stride).zip(f.spans.chunks(n.max(1))) {
            Bit::interleave(exec.backend(), row, [order, n], f.words, spans);
        }
        Ok(BitRows {
            exec,
            words,
            n,
            step: 0,
            residual_words,
            stride,
            lens: vec![1; m],
            capacity,
            width,
            slots: vec![None; m],
            stored: 0,
            dependencies: BitDependencies::default(),
            rows: Vec::new(),
            starts: Vec::new(),
        })
    }

    fn basis_row(&self, i: usize) -> Run<'_, Bit> {
        Run::first(&self.words[i * self.stride + self.residual_words..], self.lens[i] * self.width)
    }

    /// Stores the columns of the first `rank` of `rows`, and leaves room for a degree above `len`.
    fn make_room(&mut self, rank: usize, len: usize) -> Result<()> {
        let m = self.lens.len();
        let needed =
            self.stored + self.rows[..rank].iter().filter(|&&i| self.slots[i].is_none()).count();
        if needed > self.width || len == self.capacity {
            let width = if needed > self.width { m.min(4 * needed) } else { self.width };
            let capacity = if len == self.capacity { 2 * len } else { self.capacity };
            let stride = stride(self.residual_words, capacity, width);
            let mut words = self.exec.zeroed(stride.saturating_mul(m))?;
            for (i, row) in words.chunks_exact_mut(stride).enumerate() {
                let (residual, basis) = row.split_at_mut(self.residual_words);
                residual.copy_from_slice(&self.words[i * self.stride..][..self.residual_words]);
                let size = if width == self.width { self.lens[i] * width } else { self.width };
                for (degree, bits) in ranges(self.lens[i] * self.width, size).enumerate() {
                    bits::add(basis, degree * width, self.basis_row(i).cut(bits));
                }
            }
            (self.words, self.stride, self.width, self.capacity) = (words, stride, width, capacity);
        }
        for &i in &self.rows[..rank] {
            if self.slots[i].is_none() {
                self.slots[i] = Some(self.stored);
                Bit::write(
                    &mut self.words[i * self.stride + self.residual_words..],
                    self.stored,
                    1,
                );
                self.stored += 1;
            }
        }
        Ok(())
    }

    /// A long row is seldom added to a short one, whose length must then not follow it.
    fn lengthen_targets(&mut self, longest: usize) {
        let (sources, targets) = self.rows.split_at(self.dependencies.rank);
        let (combinations, lens) = (self.dependencies.combinations(), &mut self.lens[..]);
        for (word, sources) in sources.chunks(64).enumerate() {
            let is_longest = |(place, &i): (usize, &usize)| u64::from(lens[i] == longest) << place;
            let long: u64 = sources.iter().enumerate().map(is_longest).sum();
            for (place, &i) in targets.iter().enumerate() {
                let added = combinations.row(place)[word];
                if added & long != 0 {
                    lens[i] = lens[i].max(longest);
                } else if lens[i] + 1 < longest {
                    lens[i] = ones(added).map(|l| lens[sources[l]]).fold(lens[i], usize::max);
                }
            }
        }
    }
}

/// An odd number of cache lines spreads a column over all cache sets.
fn stride(residual_words: usize, capacity: usize, width: usize) -> usize {
    let words = residual_words.saturating_add(capacity.saturating_mul(width).div_ceil(64));
    (words.div_ceil(8) | 1).saturating_mul(8)
}

/// Moves the bits of `words` up by `bits` places, with zeros below.
#[inline(always)]
fn shift_up<S: Lanes>(s: S, words: &mut [u64], bits: usize) {
    let (far, near, len) = (bits / 64, bits as u32 % 64, words.len());
    if len > far + 4 {
        // The lowest vector may overlap the next, so it is computed first and stored last.
        let lowest = shifted_up(s, words, near);
        let mut end = len;
        while end > far + 5 {
            end -= 4;
            let moved = shifted_up(s, &words[end - far - 1..], near);
            s.store(&mut words[end..], moved);
        }
        s.store(&mut words[far + 1..], lowest);
    } else {
        for index in (far + 1..len).rev() {
            words[index] = words[index - far] << near | words[index - far - 1] >> 1 >> (63 - near);
        }
    }
    if far < len {
        words[far] = words[0] << near;
    }
    for word in words.iter_mut().take(far) {
        *word = 0;
    }
}

/// The last four of five words, moved up by `shift` < 64 places.
#[inline(always)]
fn shifted_up<S: Lanes>(s: S, words: &[u64], shift: u32) -> S::Vector {
    let (high, low) = (s.load(&words[1..]), s.load(words));
    s.xor(s.shl64(high, shift), s.shr64(s.shr64(low, 1), 63 - shift))
}

impl SeriesSteps for BitRows<'_> {
    fn independent_rows(&mut self, ranking: &[usize], cols: usize) -> Result<&[usize]> {
        let (words, first) = (&self.words[..], self.step * self.n);
        let row = |&i: &usize| Run {
            words,
            span: Span { start: 64 * i * self.stride + first, len: cols },
        };
        self.dependencies.solve(self.exec, ranking.iter().map(row), cols)?;
        self.rows.clear();
        self.rows.extend(self.dependencies.rows.iter().map(|&place| ranking[place]));
        Ok(&self.rows[..self.dependencies.rank])
    }

    fn subtract_and_shift(&mut self) -> Result<()> {
        let rank = self.dependencies.rank;
        let (first, longest) =
            (self.step * self.n / 64, self.rows[..rank].iter().map(|&i| self.lens[i]).max());
        self.step += 1;
        let Some(longest) = longest else { return Ok(()) };
        self.make_room(rank, longest)?;
        // Whole strips are faster, and the words that fill them are dead or zero.
        let end = (self.residual_words + (longest * self.width).div_ceil(64)).next_multiple_of(8);
        let start = self.step * self.n / 64 / 8 * 8;
        self.starts.clear();
        self.starts.extend(self.rows.iter().map(|i| i * self.stride + start));
        let (sources, targets) = self.starts.split_at(rank);
        // SAFETY: the rows are distinct, and `end` is within the stride.
        let (targets, sources) =
            unsafe { MatMut::windows(&mut self.words, targets, sources, end - start) };
        gemm::multiply(self.exec, Update::Add, targets, self.dependencies.combinations(), sources)?;
        self.lengthen_targets(longest);
        dispatch!(self.exec.backend(), |s| for &i in &self.rows[..rank] {
            self.lens[i] += 1;
            let (residual, basis) = self.words[i * self.stride..].split_at_mut(self.residual_words);
            shift_up(s, &mut residual[first..], self.n);
            shift_up(s, &mut basis[..(self.lens[i] * self.width).div_ceil(64)], self.width);
        });
        Ok(())
    }

    fn longest_row(&self) -> usize {
        self.lens.iter().max().map_or(0, |len| len * self.width)
    }

    fn into_transform(self: Box<Self>) -> Result<(Words, Buffer<Span>)> {
        let m = self.lens.len();
        // Each row gets its stored entries, and then the 1 of its diagonal in case that is not one.
        let mut lens = vec![1; m * (self.stored + 1)];
        lens.chunks_mut(self.stored + 1)
            .zip(&self.lens)
            .for_each(|(lens, &len)| lens[..self.stored].fill(len));
        let mut stored =
            Entries::<Bit>::with_lengths(self.exec, m, self.stored + 1, lens.into_iter())?;
        let mut spans = room_for_spans(self.exec, m * m)?;
        for (i, row) in stored.spans.chunks_exact(self.stored + 1).enumerate() {
            let (row, one) = (&row[..self.stored], row[self.stored]);
            Bit::separate(
                self.exec.backend(),
                self.basis_row(i),
                self.width,
                &mut stored.words,
                row,
            );
            stored.words[one.start / 64] = 1;
            spans.extend(
                self.slots.iter().map(|slot| slot.map_or(Span::default(), |slot| row[slot])),
            );
            if self.slots[i].is_none() {
                spans[i * m + i] = one;
            }
        }
        Ok((Bit::wrap(stored.words), spans))
    }
}
