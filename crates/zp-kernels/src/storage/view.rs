//! Borrowed blocks of a row-major matrix.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::Pod;

/// Where the rows of a block lie. Row i starts `stride` words after `start`, times `picked[i]` if
/// rows are picked and times i if not. Each row is `cols` valid words, and rows to write do not overlap.
#[derive(Clone, Copy)]
struct Block<'a, W> {
    start: *mut W,
    rows: usize,
    cols: usize,
    stride: usize,
    picked: Option<&'a [usize]>,
}

// SAFETY: a block is only reached through `MatRef` and `MatMut`, which act as `&[W]` and `&mut [W]`.
unsafe impl<W: Send + Sync> Send for Block<'_, W> {}
// SAFETY: as above.
unsafe impl<W: Send + Sync> Sync for Block<'_, W> {}

impl<'a, W: Copy> Block<'a, W> {
    fn cast<Q>(self) -> Block<'a, Q> {
        assert_eq!(Layout::new::<W>(), Layout::new::<Q>());
        let Block { start, rows, cols, stride, picked } = self;
        Block { start: start.cast(), rows, cols, stride, picked }
    }

    #[inline]
    fn new(start: *mut W, len: usize, rows: usize, cols: usize, stride: usize) -> Self {
        let stride = if cols == 0 { 0 } else { stride };
        let end =
            rows.saturating_sub(1).checked_mul(stride).and_then(|last| last.checked_add(cols));
        assert!(cols <= stride && (rows == 0 || end.is_some_and(|end| end <= len)));
        Block { start, rows, cols, stride, picked: None }
    }

    #[inline(always)]
    fn row(self, i: usize) -> *mut W {
        assert!(i < self.rows);
        self.start.wrapping_add(self.picked.map_or(i, |picked| picked[i]) * self.stride)
    }

    #[inline(always)]
    fn part(mut self, rows: Range<usize>, cols: Range<usize>) -> Self {
        assert!(rows.start <= rows.end && rows.end <= self.rows);
        assert!(cols.start <= cols.end && cols.end <= self.cols);
        (self.rows, self.cols) = (rows.len(), cols.len());
        self.start = self.start.wrapping_add(cols.start);
        match self.picked {
            Some(picked) => self.picked = Some(&picked[rows]),
            None => self.start = self.start.wrapping_add(rows.start * self.stride),
        }
        self
    }
}

/// A stride for rows of `cols` words. An odd number of cache lines spreads a column over all cache sets.
pub(crate) fn spread_stride<W>(cols: usize) -> usize {
    let line = 64 / size_of::<W>();
    (cols.div_ceil(line) | 1).saturating_mul(line)
}

/// A block to read.
#[derive(Clone, Copy)]
pub(crate) struct MatRef<'a, W>(Block<'a, W>, PhantomData<&'a [W]>);

/// A block to write.
pub(crate) struct MatMut<'a, W>(Block<'a, W>, PhantomData<&'a mut [W]>);

impl<'a, W: Copy> MatRef<'a, W> {
    #[inline]
    pub fn new(words: &'a [W], rows: usize, cols: usize) -> Self {
        MatRef::strided(words, rows, cols, cols)
    }

    #[inline]
    pub fn strided(words: &'a [W], rows: usize, cols: usize, stride: usize) -> Self {
        MatRef(Block::new(words.as_ptr().cast_mut(), words.len(), rows, cols, stride), PhantomData)
    }

    /// The rows `words[start..start + cols]` for each of `starts`; they may overlap.
    pub fn windows(words: &'a [W], starts: &'a [usize], cols: usize) -> Self {
        assert!(cols <= words.len() && starts.iter().all(|&start| start <= words.len() - cols));
        let (start, rows) = (words.as_ptr().cast_mut(), starts.len());
        MatRef(Block { start, rows, cols, stride: 1, picked: Some(starts) }, PhantomData)
    }

    #[inline(always)]
    pub fn rows(self) -> usize {
        self.0.rows
    }

    #[inline(always)]
    pub fn cols(self) -> usize {
        self.0.cols
    }

    #[inline(always)]
    pub fn row(self, i: usize) -> &'a [W] {
        // SAFETY: the row is valid, and borrowed for 'a.
        unsafe { std::slice::from_raw_parts(self.0.row(i), self.0.cols) }
    }

    #[inline(always)]
    pub fn part(self, rows: Range<usize>, cols: Range<usize>) -> Self {
        MatRef(self.0.part(rows, cols), PhantomData)
    }

    /// The same block, for code that knows `W` under another name.
    pub fn cast<Q: Pod>(self) -> MatRef<'a, Q>
    where
        W: Pod,
    {
        MatRef(self.0.cast(), PhantomData)
    }

    #[inline(always)]
    pub fn row_range(self, rows: Range<usize>) -> Self {
        self.part(rows, 0..self.cols())
    }

    #[inline(always)]
    pub fn col_range(self, cols: Range<usize>) -> Self {
        self.part(0..self.rows(), cols)
    }

    /// What to prefetch at word `col` of row i, in a walk that goes down all rows before it moves right. With few
    /// rows that lies past the block. With many, it would leave the cache before its turn.
    #[inline(always)]
    pub fn upcoming(self, i: usize, col: usize) -> *const W {
        let (row, ahead) =
            if self.rows() < 64 { (i, self.cols()) } else { ((i + 8).min(self.rows() - 1), 0) };
        self.0.row(row).wrapping_add(col + ahead)
    }
}

impl<'a, W: Copy> MatMut<'a, W> {
    #[inline]
    pub fn new(words: &'a mut [W], rows: usize, cols: usize) -> Self {
        MatMut::strided(words, rows, cols, cols)
    }

    #[inline]
    pub fn strided(words: &'a mut [W], rows: usize, cols: usize, stride: usize) -> Self {
        MatMut(Block::new(words.as_mut_ptr(), words.len(), rows, cols, stride), PhantomData)
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.0.rows
    }

    #[inline(always)]
    pub fn cols(&self) -> usize {
        self.0.cols
    }

    #[inline(always)]
    pub fn as_ref(&self) -> MatRef<'_, W> {
        MatRef(self.0, PhantomData)
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> MatMut<'_, W> {
        MatMut(self.0, PhantomData)
    }

    #[inline(always)]
    pub fn row(&mut self, i: usize) -> &mut [W] {
        // SAFETY: the row is valid, and `self` is borrowed exclusively while it lives.
        unsafe { std::slice::from_raw_parts_mut(self.0.row(i), self.0.cols) }
    }

    /// One row to write and another to read.
    #[inline(always)]
    pub fn row_pair(&mut self, write: usize, read: usize) -> (&mut [W], &[W]) {
        assert_ne!(write, read);
        let other = MatRef(self.0, PhantomData).row(read);
        (self.row(write), other)
    }

    #[inline(always)]
    pub fn part(&mut self, rows: Range<usize>, cols: Range<usize>) -> MatMut<'_, W> {
        MatMut(self.0.part(rows, cols), PhantomData)
    }

    #[inline]
    pub fn split_rows(self, at: usize) -> (Self, Self) {
        let half = |rows| MatMut(self.0.part(rows, 0..self.cols()), PhantomData);
        (half(0..at), half(at..self.rows()))
    }

    #[inline]
    pub fn split_cols(self, at: usize) -> (Self, Self) {
        let half = |cols| MatMut(self.0.part(0..self.rows(), cols), PhantomData);
        (half(0..at), half(at..self.cols()))
    }

    /// Consecutive bands of `size` rows, each with the range that it covers.
    pub fn row_bands(self, size: usize) -> impl ExactSizeIterator<Item = (Range<usize>, Self)> {
        ranges(self.rows(), size)
            .map(move |rows| (rows.clone(), MatMut(self.0.part(rows, 0..self.cols()), PhantomData)))
    }

    /// Consecutive bands of `size` columns, each with the range that it covers.
    pub fn col_bands(self, size: usize) -> impl ExactSizeIterator<Item = (Range<usize>, Self)> {
        ranges(self.cols(), size)
            .map(move |cols| (cols.clone(), MatMut(self.0.part(0..self.rows(), cols), PhantomData)))
    }

    /// Rows of `cols` words that begin at the positions `write` and `read` of `words`.
    ///
    /// # Safety
    ///
    /// No row to write overlaps another row.
    #[inline]
    pub unsafe fn windows(
        words: &'a mut [W],
        write: &'a [usize],
        read: &'a [usize],
        cols: usize,
    ) -> (Self, MatRef<'a, W>) {
        let room = words.len().checked_sub(cols);
        assert!(write.iter().chain(read).all(|&start| room.is_some_and(|room| start <= room)));
        let start = words.as_mut_ptr();
        let block = |starts: &'a [usize]| Block {
            start,
            rows: starts.len(),
            cols,
            stride: 1,
            picked: Some(starts),
        };
        (MatMut(block(write), PhantomData), MatRef(block(read), PhantomData))
    }

    /// The same block, for code that knows `W` under another name.
    pub fn cast<Q: Pod>(self) -> MatMut<'a, Q>
    where
        W: Pod,
    {
        MatMut(self.0.cast(), PhantomData)
    }

    pub fn fill(&mut self, word: W) {
        (0..self.rows()).for_each(|i| self.row(i).fill(word));
    }

    #[inline]
    pub fn set_column(&mut self, j: usize, words: impl Iterator<Item = W>) {
        (0..self.rows()).zip(words).for_each(|(i, word)| self.row(i)[j] = word);
    }

    pub fn copy_from(&mut self, source: MatRef<'_, W>) {
        (0..self.rows()).for_each(|i| self.row(i).copy_from_slice(source.row(i)));
    }
}

/// Cuts `0..len` into consecutive ranges of `size`; the last may be shorter.
#[inline(always)]
pub(crate) fn ranges(len: usize, size: usize) -> Ranges {
    assert!(size > 0);
    Ranges { next: 0, len, size }
}

/// Unlike `step_by`, it starts without a division, which matters inside a tile.
pub(crate) struct Ranges {
    next: usize,
    len: usize,
    size: usize,
}

impl Iterator for Ranges {
    type Item = Range<usize>;

    #[inline(always)]
    fn next(&mut self) -> Option<Range<usize>> {
        let start = self.next;
        self.next += self.size.min(self.len - start);
        (start < self.len).then_some(start..self.next)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = (self.len - self.next).div_ceil(self.size);
        (count, Some(count))
    }
}

impl ExactSizeIterator for Ranges {}

/// The positions of a matrix, row by row. Rows without columns take no time.
pub(crate) fn positions(rows: usize, cols: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..if cols == 0 { 0 } else { rows }).flat_map(move |i| (0..cols).map(move |j| (i, j)))
}
