//! Which entry each slot of a line stands for. The orders are those of the pointwise product, which
//! therefore packs nothing.

use super::modulus::SLOTS;
use crate::seam::product::shape::Shape;
use crate::storage::Span;

/// A tile of the product, which fills a line.
pub(super) const TILE_ROWS: usize = 4;
pub(super) const TILE_COLS: usize = 8;

/// The dimensions, counted in tiles and in *steps* of two terms.
///
/// | matrix | order |
/// |---|---|
/// | A | by band of 4 rows, step, row and term |
/// | B | by group of 8 columns, step, column and term |
/// | A·B | by band, group, row and column |
#[derive(Clone, Copy)]
pub(super) struct Tiles {
    pub bands: usize,
    pub steps: usize,
    pub groups: usize,
}

impl Tiles {
    pub fn new(shape: &Shape) -> Tiles {
        Tiles {
            bands: shape.m.div_ceil(TILE_ROWS),
            steps: shape.k.div_ceil(2),
            groups: shape.n.div_ceil(TILE_COLS),
        }
    }

    /// The *batches* of A, of B and of the product: their lines at one point.
    pub fn batches(self) -> [usize; 3] {
        [
            self.bands.saturating_mul(self.steps).div_ceil(4),
            self.groups.saturating_mul(self.steps).div_ceil(2),
            self.bands.saturating_mul(self.groups),
        ]
    }

    /// The entries of one batch of A (`side` 0) or of B, in the order that reducing them turns into
    /// that of the slots. `entry` takes an index along the band or group, and one along the terms.
    ///
    /// For `wide` words the columns are shuffled, so that even and odd lanes give consecutive entries.
    #[inline]
    pub fn batch(
        self,
        side: usize,
        index: usize,
        wide: bool,
        entry: impl Fn(usize, usize) -> Span,
    ) -> [Span; SLOTS] {
        let width = [TILE_ROWS, TILE_COLS][side];
        let first = index * (SLOTS / 2 / width);
        let (mut outer, mut step) = (first / self.steps, first % self.steps);
        let mut spans = [Span::default(); SLOTS];
        for start in (0..SLOTS).step_by(2 * width) {
            for place in 0..2 * width {
                let (lane, slot) = (place / 2, start + place);
                let lane = if wide && side == 1 { lane / 2 + lane % 2 * 4 } else { lane };
                // `unzip16` exchanges bits 2 and 3 of a place.
                spans[slot & !12 | (slot & 4) << 1 | (slot & 8) >> 1] =
                    entry(outer * width + lane, 2 * step + place % 2);
            }
            (outer, step) = if step + 1 == self.steps { (outer + 1, 0) } else { (outer, step + 1) };
        }
        spans
    }
}
