//! The cache blocking that every kernel shares (after Goto and van de Geijn 2008).
//!
//! A block of A is packed once and stays in L2. Each panel of B is packed just before its use and
//! stays in L1. A tile of C is summed in registers.

use std::ops::Range;

use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, Packed};
use crate::prime::vectors::word::Word;
use crate::seam::Update;
use crate::simd::{Lanes, enter};
use crate::storage::view::{MatMut, MatRef, ranges};

/// Two vectors: one step of a packed panel, or one row of a tile.
pub(super) type Pair<S> = [<S as Lanes>::Vector; 2];

const TILE_ROWS: usize = 4;
/// Narrower operands mostly lie in the cache already.
const LEAST_PREFETCHED_COLS: usize = 64;
const PACKED_BLOCK_BYTES: usize = 256 << 10;

/// The arithmetic of one size of prime.
pub(super) trait Kernel {
    /// Columns in a tile, for each part of a vector.
    const COLS: usize;
    /// Whether a tile comes out divided by a constant, the *radix*.
    const DIVIDES: bool = false;

    /// The longest inner dimension of a panel.
    fn depth(&self) -> usize;
    /// The steps of a packed panel with inner dimension `k`.
    fn panel_steps(&self, k: usize) -> usize;
    /// The 32-bit words of a packed row of `k` entries; a multiple of 8.
    fn row_words(&self, k: usize) -> usize;
    /// Its vectors have one part.
    fn pack_row<S: Lanes, W: Word>(&self, r: Reader<S, W>, row: &[W], packed: &mut [u32]);
    fn pack_panel<S: Lanes, W: Word>(
        &self,
        r: Reader<S, W>,
        b: MatRef<'_, W>,
        packed: &mut [Pair<S>],
    );
    /// The residues of `R` rows of a tile.
    fn tile<S: Lanes, W: Word, const R: usize>(
        &self,
        f: Packed<S, W>,
        a: [&[u32]; R],
        b: &[Pair<S>],
    ) -> [Pair<S>; R];
}

/// The innermost loop: `sums[r][v] = step(sums[r][v], a[r][i], b[i][v])` for each i of `steps`.
#[inline(always)]
pub(super) fn accumulate<V: Copy, A: Copy, const R: usize>(
    mut sums: [[V; 2]; R],
    mut a: [&[A]; R],
    b: &[[V; 2]],
    steps: Range<usize>,
    step: impl Fn(V, A, V) -> V,
) -> [[V; 2]; R] {
    let b = &b[steps.clone()];
    for row in &mut a {
        *row = &row[steps.start..][..b.len()];
    }
    for i in 0..b.len() {
        for r in 0..R {
            sums[r] = [step(sums[r][0], a[r][i], b[i][0]), step(sums[r][1], a[r][i], b[i][1])];
        }
    }
    sums
}

/// The rows and the panel from one of their planes on, where each plane has so many `steps`.
#[inline(always)]
pub(super) fn from_plane<'a, P, const R: usize>(
    mut a: [&'a [u32]; R],
    b: &'a [P],
    steps: usize,
    plane: usize,
) -> ([&'a [u32]; R], &'a [P]) {
    for row in &mut a {
        *row = &row[plane * steps.next_multiple_of(8)..];
    }
    (a, &b[plane * steps..])
}

/// Applies `op` to each vector of a tile.
#[inline(always)]
pub(super) fn map_tile<V: Copy, const R: usize>(
    mut tile: [[V; 2]; R],
    op: impl Fn(V) -> V,
) -> [[V; 2]; R] {
    for row in &mut tile {
        *row = [op(row[0]), op(row[1])];
    }
    tile
}

/// Reads an operand, and multiplies it by the radix if it is the one to cancel that.
#[derive(Clone, Copy)]
pub(super) struct Reader<S: Lanes, W> {
    pub f: Packed<S, W>,
    radix: Option<Multiplier<W>>,
}

impl<S: Lanes, W: Word> Reader<S, W> {
    /// The vector at `start`, with zeros where `row` ends before it does.
    #[inline(always)]
    pub fn at(self, row: &[W], start: usize) -> S::Vector {
        let vector = self.f.s.load_padded(row.get(start..).unwrap_or_default());
        match self.radix {
            Some(radix) => self.f.mul(vector, radix.splat(self.f.s)),
            None => vector,
        }
    }
}

/// The sizes of the packed operands of a product with `m` rows and inner dimension `k` > 0.
#[derive(Clone, Copy)]
pub(super) struct Blocking {
    depth: usize,
    pub rows: usize,
    block_words: usize,
    pub bytes: usize,
}

impl Blocking {
    pub fn new<S: Lanes>(_: S, kernel: &impl Kernel, m: usize, k: usize) -> Blocking {
        // Equal blocks: a short last one would pay as much for its reductions as a full one.
        let even = |len: usize, most: usize| {
            if len <= most {
                len
            } else {
                len.div_ceil(len.div_ceil(most)).next_multiple_of(8).min(most)
            }
        };
        let depth = even(k, kernel.depth());
        let row_words = kernel.row_words(depth);
        let rows = if 4 * m * row_words <= PACKED_BLOCK_BYTES {
            m
        } else {
            even(m, PACKED_BLOCK_BYTES / (4 * row_words) / 8 * 8)
        };
        let block_words = (rows * row_words).next_multiple_of(16);
        Blocking {
            depth,
            rows,
            block_words,
            bytes: 4 * block_words + size_of::<Pair<S>>() * kernel.panel_steps(depth),
        }
    }
}

/// One product and its packing space, for at most `blocking.rows` rows.
pub(super) struct Band<'a, W> {
    pub field: &'a Field,
    pub radix: Option<Multiplier<W>>,
    pub update: Update,
    pub c: MatMut<'a, W>,
    pub a: MatRef<'a, W>,
    pub b: MatRef<'a, W>,
    pub blocking: Blocking,
    pub space: &'a mut [u32],
}

pub(super) fn multiply<S: Lanes, W: Word, K: Kernel>(s: S, kernel: &K, band: Band<'_, W>) {
    let Band { field, radix, mut update, mut c, a, b, blocking, space } = band;
    let (block, panel) = space[..blocking.bytes / 4].split_at_mut(blocking.block_words);
    let panel: &mut [Pair<S>] = bytemuck::cast_slice_mut(panel);
    enter!(s, {
        let f = Packed::<S, W>::new(s, field);
        let (m, width) = (a.rows(), K::COLS * S::PARTS);
        // The tiles of a panel prefetch the next, since the processor does not follow so many rows by itself.
        let is_far = b.cols() >= LEAST_PREFETCHED_COLS && m >= TILE_ROWS;
        let fetched_per_tile = if is_far { blocking.depth.div_ceil(m / TILE_ROWS) } else { 1 };
        let radix = |is_smaller: bool| radix.filter(|_| K::DIVIDES && is_smaller);
        let left = Reader { f: Packed::new(s.single(), field), radix: radix(m < b.cols()) };
        let right = Reader { f, radix: radix(m >= b.cols()) };
        for inner in ranges(a.cols(), blocking.depth) {
            let row_words = kernel.row_words(inner.len());
            for i in 0..m {
                kernel.pack_row(
                    left,
                    &a.row(i)[inner.clone()],
                    &mut block[i * row_words..][..row_words],
                );
            }
            let panel = &mut panel[..kernel.panel_steps(inner.len())];
            for cols in ranges(b.cols(), width) {
                kernel.pack_panel(right, b.part(inner.clone(), cols.clone()), panel);
                let (next, mut unfetched) = (cols.end, ranges(inner.len(), fetched_per_tile));
                let mut strip =
                    Strip { f, kernel, update, block, row_words, panel, c: c.part(0..m, cols) };
                for tile in 0..m / TILE_ROWS {
                    if is_far {
                        for row in unfetched.next().unwrap_or_default() {
                            s.prefetch_run(
                                b.row(inner.start + row).as_ptr().wrapping_add(next),
                                width,
                            );
                        }
                        for row in tile * TILE_ROWS..(tile + 1) * TILE_ROWS {
                            s.prefetch_run(strip.c.row(row).as_ptr().wrapping_add(width), width);
                        }
                    }
                    strip.tile::<TILE_ROWS>(tile * TILE_ROWS);
                }
                if m & 2 != 0 {
                    strip.tile::<2>(m & !3);
                }
                if m & 1 != 0 {
                    strip.tile::<1>(m - 1);
                }
            }
            update = update.continued();
        }
    })
}

/// The columns of C that belong to one panel.
struct Strip<'a, S: Lanes, W, K> {
    f: Packed<S, W>,
    kernel: &'a K,
    update: Update,
    block: &'a [u32],
    row_words: usize,
    panel: &'a [Pair<S>],
    c: MatMut<'a, W>,
}

impl<S: Lanes, W: Word, K: Kernel> Strip<'_, S, W, K> {
    #[inline(always)]
    fn tile<const R: usize>(&mut self, top: usize) {
        let (f, s, cols, lanes) = (self.f, self.f.s, K::COLS * S::PARTS, self.f.s.lanes::<W>());
        let mut rows = [self.block; R];
        for r in 0..R {
            rows[r] = &self.block[(top + r) * self.row_words..][..self.row_words];
        }
        let tile = self.kernel.tile(f, rows, self.panel);
        if self.update == Update::Set && self.c.cols() == cols {
            for r in 0..R {
                for v in 0..cols / lanes {
                    s.store(&mut self.c.row(top + r)[v * lanes..], tile[r][v]);
                }
            }
            return;
        }
        if self.c.cols() == cols {
            for r in 0..R {
                let row = &mut self.c.row(top + r)[..cols];
                for v in 0..cols / lanes {
                    let c = &mut row[v * lanes..];
                    s.store(c, self.update.vector(f, s.load(c), tile[r][v]));
                }
            }
            return;
        }
        for r in 0..R {
            for (c, &new) in self.c.row(top + r).chunks_mut(lanes).zip(&tile[r]) {
                s.store_clipped(c, self.update.vector(f, s.load_padded(c), new));
            }
        }
    }
}
