//! The ways in which the rows of A and the columns of B become *lines* of words, and what they cost.
//!
//! The lines of one factor are made first and *held*. Those of the other are *streamed* past them, a band
//! at a time, so that only one factor is ever stored in its larger form.

use super::dots::BAND_LINES;
use super::karatsuba;
use crate::binary::fft;
use crate::seam::product::Product;
use crate::seam::product::reused::Factor;
use crate::seam::product::shape::Shape;
use crate::tuning::{Layout, ProductAlgorithm};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Scheme {
    /// A plane for each word of the entries, and Karatsuba's method on the planes. So many short
    /// entries share a word, `spacing` bits apart.
    Planes { per_word: usize, spacing: usize, base_len: usize },
    /// Values at so many points, with one lane per entry.
    Across { points: usize },
    /// Values at so many points, with the lanes along one entry.
    Along { points: usize },
}

/// A product as that of the streamed factor by the held one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub scheme: Scheme,
    pub held: Factor,
}

/// The values of a band should stay within the L2 cache, as long as it has a few lines.
const BAND_WORDS: usize = 1 << 16;
const LEAST_BAND: usize = 8;

impl Plan {
    /// The best plan that holds this factor, and its time if only a `share` of the work on it counts.
    pub fn cheapest(
        product: Product<'_>,
        shape: &Shape,
        held: Factor,
        share: f64,
    ) -> Option<(Plan, f64)> {
        use ProductAlgorithm::{Auto, Karatsuba, Schoolbook};
        let (algorithm, layout) = (product.algorithm(), product.exec.tuning().layout);
        let (spacing, long) = (shape.cyclic_len(), shape.la.max(shape.lb));
        let per_word = 64usize.saturating_sub(long) / spacing + 1;
        let base_len = if algorithm == Schoolbook { usize::MAX } else { 1 };
        // A coefficient of a transform is half a word, so that no product of two is reduced.
        let points = shape.la.div_ceil(32) + shape.lb.div_ceil(32) - 1;
        let is_direct = matches!(algorithm, Auto | Karatsuba | Schoolbook);
        let is_transformed = !is_direct || algorithm == Auto && shape.la.min(shape.lb) > 256;
        let (across, along) = (layout != Some(Layout::Along), layout != Some(Layout::Across));
        let schemes = [
            (is_direct && across, Scheme::Planes { per_word, spacing, base_len }),
            (is_transformed && across, Scheme::Across { points }),
            (is_transformed && along, Scheme::Along { points: 4 * points.div_ceil(16) }),
        ];
        let plans = schemes.into_iter().filter(|&(suits, _)| suits).map(|(_, scheme)| {
            let plan = Plan { scheme, held };
            let [held, rest] = plan.ns(product, shape);
            (plan, product.costs().binary.call + share * held + rest)
        });
        plans.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The shape with the held factor on the right.
    pub fn oriented(&self, shape: &Shape) -> Shape {
        if self.held == Factor::Left { shape.transpose() } else { *shape }
    }

    /// The rows of a table of lines whose entries have this length.
    pub fn table_rows(&self, len: usize) -> usize {
        match self.scheme {
            Scheme::Planes { .. } => len.div_ceil(64),
            Scheme::Across { points } => points,
            Scheme::Along { .. } => 1,
        }
    }

    /// The vectors that a line of k entries takes in each of those rows.
    pub fn line_vectors(&self, k: usize) -> usize {
        match self.scheme {
            Scheme::Planes { per_word, .. } => k.div_ceil(4 * per_word),
            Scheme::Across { .. } => k.div_ceil(4),
            Scheme::Along { points } => k.saturating_mul(points),
        }
    }

    /// The words that one streamed line and its products take, for an oriented shape.
    fn streamed_words(&self, shape: &Shape) -> usize {
        let (own, products) = (self.table_rows(shape.la), self.table_rows(shape.la + shape.lb));
        let (own, products) = (
            own.saturating_mul(self.line_vectors(shape.k)),
            products.saturating_mul(shape.n.div_ceil(4)),
        );
        own.saturating_add(products).saturating_mul(4)
    }

    /// The streamed lines that go together, for an oriented shape.
    pub fn band_lines(&self, shape: &Shape) -> usize {
        match self.scheme {
            Scheme::Along { .. } => 1,
            _ => {
                (BAND_WORDS / self.streamed_words(shape)).clamp(LEAST_BAND, BAND_LINES).min(shape.m)
            }
        }
    }

    pub fn work_bytes(&self, shape: &Shape) -> f64 {
        let shape = self.oriented(shape);
        let held =
            self.table_rows(shape.lb) as f64 * self.line_vectors(shape.k) as f64 * shape.n as f64;
        let transform = match self.scheme {
            Scheme::Planes { .. } => 0.0,
            Scheme::Across { points } | Scheme::Along { points } => fft::work_rows(points) as f64,
        };
        32.0 * (held + transform)
            + 8.0 * self.band_lines(&shape) as f64 * self.streamed_words(&shape) as f64
    }

    /// The time to make the held lines, and that of all the rest.
    pub fn ns(&self, product: Product<'_>, shape: &Shape) -> [f64; 2] {
        let (costs, shape) = (&product.costs().binary, self.oriented(shape));
        let ([a, b, c], [m, k, n]) =
            (shape.entries(), [shape.m, shape.k, shape.n].map(|dim| dim as f64));
        let moving = |len: usize| costs.entry + len.div_ceil(64) as f64 * costs.moved_word;
        let (line, held) =
            (4.0 * self.line_vectors(shape.k) as f64, shape.n.next_multiple_of(4) as f64);
        let bands = shape.m.div_ceil(self.band_lines(&shape)) as f64;
        let dots = costs.entry * bands
            + line * (m * held + m + bands * held) * costs.dot_product
            + m * held * costs.dot_finish;
        let transform = |points: usize, len: usize| {
            let levels = len.next_power_of_two().ilog2() as f64;
            8.0 * costs.entry
                + 4.0 * points as f64 * (levels * costs.butterfly + costs.transformed_word)
        };
        let [streamed, held, middle, back] = match self.scheme {
            Scheme::Planes { base_len, .. } => {
                let (products, sums) = karatsuba::operations(
                    [shape.la, shape.lb].map(|len| len.div_ceil(64)),
                    base_len,
                );
                let summed = line * (m + bands * n) + 4.0 * m * held;
                [0.0, 0.0, products * dots + sums * summed * costs.summed_word, 0.0]
            }
            Scheme::Across { points } => [
                m * line / 4.0 * transform(points, shape.la.div_ceil(32)),
                n * line / 4.0 * transform(points, shape.lb.div_ceil(32)),
                points as f64 * dots,
                m * held / 4.0 * transform(points, points),
            ],
            Scheme::Along { points } => [
                a * transform(points, shape.la.div_ceil(128)),
                b * transform(points, shape.lb.div_ceil(128)),
                c * points as f64 * (k + 1.0) * 32.0 * costs.dot_product,
                c * transform(points, points),
            ],
        };
        [
            b * moving(shape.lb) + held,
            a * moving(shape.la) + streamed + middle + back + c * moving(shape.window().len()),
        ]
    }
}
