//! At how many points, and modulo which small primes, a product is evaluated.

use super::cosets::coset_size;
use super::mixing::MOST_COSETS;
use super::modulus::{Line, SLOTS};
use super::recovery::{LARGEST_SHARE, MOST_PRIMES, limbs_for};
use super::tiles::Tiles;
use crate::field::Field;
use crate::prime::ntt::longest_transform;
use crate::prime::product::doublings_past_cache;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::tuning::ProductAlgorithm;

/// The primes q < 2¹⁴ with 2⁷ dividing q − 1 that are worth having, the largest first.
static PRIMES: [Field; 17] = {
    let moduli = [
        16001, 15361, 15233, 14593, 14081, 13697, 13441, 13313, 12289, 12161, 11777, 11393, 10753,
        10369, 9473, 7937, 7681,
    ];
    let (mut primes, mut index) = ([Field::of_prime(3); 17], 0);
    while index < primes.len() {
        (primes[index], index) = (Field::of_prime(moduli[index]), index + 1);
    }
    primes
};

/// The primes that may stand for themselves. Below 17, a centred value may not be tight enough.
const OWN_PRIMES: std::ops::Range<u64> = 17..1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// The points determine the whole product.
    Whole,
    /// They do together with the point at infinity.
    WithInfinity,
    /// The transpose of the product by the shorter operand, reversed.
    Middle,
}

/// The points and the primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Grid {
    pub points: usize,
    /// A bit for each of `PRIMES`, or none for p itself.
    chosen: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(super) grid: Grid,
    pub(super) form: Form,
    /// Whether Bᵀ·Aᵀ is computed, since it fills the tiles better.
    pub(super) is_transposed: bool,
    pub(super) times: StageTimes,
}

/// The estimated times of the stages, over all primes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StageTimes {
    pub reduction: f32,
    pub there: f32,
    pub pointwise: f32,
    pub back: f32,
}

impl Grid {
    /// With enough primes for sums of this many `terms`, if there are.
    fn new(field: &Field, points: usize, terms: f64) -> Option<Grid> {
        let (needed, mut range) = (terms * ((field.modulus() / 2) as f64).powi(2), LARGEST_SHARE);
        let mut chosen = 0u32;
        // Larger cosets first, up to the size from which the primes that have them are too few.
        for least_coset in [512, 256, 1].map(|size| size.min(1 << points.trailing_zeros())) {
            for (index, prime) in PRIMES.iter().enumerate() {
                let is_new = chosen >> index & 1 == 0;
                if is_new && coset_size(prime, points) >= least_coset && has_points(prime, points) {
                    (chosen, range) = (chosen | 1 << index, range * prime.modulus() as f64);
                    if range >= needed {
                        let grid = Grid { points, chosen };
                        return (grid.count() <= MOST_PRIMES).then_some(grid);
                    }
                }
            }
        }
        None
    }

    pub fn count(self) -> usize {
        self.chosen.count_ones().max(1) as usize
    }

    pub fn primes(self, field: &Field) -> impl Iterator<Item = &Field> {
        let chosen = (0..PRIMES.len()).filter(move |index| self.chosen >> index & 1 == 1);
        chosen.map(|index| &PRIMES[index]).chain((self.chosen == 0).then_some(field))
    }
}

fn has_points(prime: &Field, points: usize) -> bool {
    (points as u64) < prime.modulus() && points <= MOST_COSETS * coset_size(prime, points)
}

impl Plan {
    /// The best plan that the context's algorithm allows, if it takes less than `limit`.
    pub fn cheapest(product: Product<'_>, shape: &Shape, mut limit: f64) -> Option<(Plan, f64)> {
        use ProductAlgorithm::{Auto, Ntt, NttCrt};
        let (field, costs) = (&product.field, &product.costs().half_words);
        let needed = shape.least_points();
        let form = if needed < shape.full_len() { Form::Middle } else { Form::Whole };
        if !matches!(product.algorithm(), Auto | Ntt | NttCrt)
            || limit <= costs.call + costs.prime_call
            || needed > 1 << 14
        {
            return None;
        }
        let tiles = |shape: &Shape| Tiles::new(shape).batches()[2];
        let is_transposed = tiles(&shape.transpose()) < tiles(shape);
        let shape = if is_transposed { &shape.transpose() } else { shape };
        let has_own = OWN_PRIMES.contains(&field.modulus()) && product.algorithm() != NttCrt;
        let insists_on_p = product.algorithm() == Ntt
            && longest_transform(field) >= shape.cyclic_len()
            && product.exec.tuning().half_words.is_none();
        let may_fall_short = form == Form::Whole && shape.la.min(shape.lb) > 1;
        let (mut best, mut last) = (None, 0);
        for halvings in 0..=MOST_COSETS.ilog2() {
            let step = (needed.next_power_of_two() >> halvings).max(2);
            let points = (needed - usize::from(may_fall_short)).next_multiple_of(step);
            if points == std::mem::replace(&mut last, points) {
                continue;
            }
            let form = if points < needed { Form::WithInfinity } else { form };
            let own = (has_own && has_points(field, points)).then_some(Grid { points, chosen: 0 });
            for grid in own
                .into_iter()
                .chain(Grid::new(field, points, shape.terms()).filter(|_| !insists_on_p))
            {
                let mut plan = Plan { grid, form, is_transposed, times: StageTimes::default() };
                let ns = plan.estimate(product, shape);
                if ns < limit {
                    (best, limit) = (Some((plan, ns)), ns);
                } else if ns > 3.0 * limit {
                    // No other number of points makes up for that.
                    return best;
                }
            }
        }
        best
    }

    /// The values of an entry, with that at infinity.
    pub(super) fn values(&self) -> usize {
        self.grid.points + usize::from(self.form == Form::WithInfinity)
    }

    /// The coefficients that A and B are evaluated from. In a middle product, the longer one starts with
    /// zeros if the window starts early.
    pub(super) fn lens(&self, shape: &Shape) -> [usize; 2] {
        let mut lens = [shape.la, shape.lb];
        if let Some(short) = self.reversed(shape) {
            lens[1 - short] += lens[short] - 1 - shape.lo;
        }
        lens
    }

    /// The side that is evaluated in reverse order.
    pub(super) fn reversed(&self, shape: &Shape) -> Option<usize> {
        (self.form == Form::Middle).then_some(usize::from(shape.lb < shape.la))
    }

    /// The lines from one batch of values to the next. An odd number spreads a point over all cache sets.
    pub(super) fn stride(&self) -> usize {
        self.values() | 1
    }

    /// The lines that each prime has for the residues of A and B, and later for the values of the product.
    pub(super) fn lines_per_prime(&self, shape: &Shape) -> usize {
        let ([a, b, c], [la, lb]) = (Tiles::new(shape).batches(), self.lens(shape));
        let residues = a.saturating_mul(la).saturating_add(b.saturating_mul(lb));
        residues.max(c.saturating_mul(self.stride())) | 1
    }

    /// About the work space of one thread, beside the operands and the answer.
    pub fn work_bytes(&self, shape: &Shape) -> f64 {
        let shape = if self.is_transposed { &shape.transpose() } else { shape };
        let [a, b, _] = Tiles::new(shape).batches().map(|count| count as f64);
        let kept = self.grid.count() as f64 * self.lines_per_prime(shape) as f64;
        (kept + (a + b) * (self.stride() + 1) as f64) * size_of::<Line>() as f64
    }

    /// Fills in the times of the stages, and returns that of the whole.
    fn estimate(&mut self, product: Product<'_>, shape: &Shape) -> f64 {
        let (field, costs, tiles) =
            (&product.field, &product.costs().half_words, Tiles::new(shape));
        let (batches, lens) = (tiles.batches().map(|count| count as f64), self.lens(shape));
        let ([a, b, c], count) =
            (batches.map(|count| count * SLOTS as f64), self.grid.count() as f64);
        let (points, words) = (self.grid.points, if field.is_narrow() { 1.0 } else { 2.0 });
        let (values, width) = (self.values() as f64, shape.window().len());
        let mixed =
            |terms: usize| costs.mixed_value + terms.next_multiple_of(2) as f64 * costs.mixed_term;
        let transforms = |size: usize| {
            let (cosets, levels) =
                (points / size, |len: usize| f64::from(len.ilog2()) * costs.level);
            let there = |side: usize| {
                let len = lens[side];
                let is_plain = self.reversed(shape) != Some(1 - side) || cosets == 1;
                if is_plain && len <= size {
                    return levels(len.next_power_of_two());
                }
                let share =
                    if is_plain { ((len - size) as f64 / size as f64).min(1.0) } else { 1.0 };
                levels(size) + share * mixed(len.div_ceil(size))
            };
            let share = (width.div_ceil(size) as f64 / cosets as f64).min(1.0);
            let back =
                if cosets > 1 { costs.mixed_value / 2.0 + share * mixed(cosets) } else { 0.0 };
            [values * (a * there(0) + b * there(1)), values * c * (levels(size) + back)]
        };
        let (mut there, mut back, mut known) = (0.0, 0.0, (0, [0.0; 2]));
        for size in self.grid.primes(field).map(|prime| coset_size(prime, points)) {
            if known.0 != size {
                known = (size, transforms(size));
            }
            (there, back) = (there + known.1[0], back + known.1[1]);
        }
        let spill = |slots: f64| doublings_past_cache(2.0 * slots * values) * costs.spill;
        let point = costs.point_call
            + (a + b) * (costs.factor + spill(a + b + c))
            + c * (2.0 * tiles.steps as f64 * costs.product
                + costs.finish
                + spill(a + b + count * c));
        let read = (a * lens[0] as f64 + b * lens[1] as f64) * words;
        let recovered = count * (limbs_for(field) + 2) as f64 * costs.recovered_limb;
        let times = [
            (a + b) * costs.entry + read * (costs.read_word + count * costs.reduced_word),
            there + count * (batches[0] + batches[1]) * costs.batch_call,
            count * values * point,
            back + count * batches[2] * costs.batch_call
                + c * (costs.entry + width as f64 * (words * costs.written_word + recovered)),
        ];
        let [reduction, there, pointwise, back] = times.map(|ns| ns as f32);
        self.times = StageTimes { reduction, there, pointwise, back };
        costs.call + count * costs.prime_call + times.iter().sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_suffice_for_any_field_up_to_4096_points() {
        let is_fit =
            |prime: &Field| Field::new(prime.modulus()).is_ok() && prime.modulus() % 128 == 1;
        assert!(PRIMES.iter().all(is_fit));
        let largest = Field::of_prime(u64::MAX - 58);
        for (points, terms) in [(2, 1.0), (48, 1e3), (512, 1e4), (4096, 1e6)] {
            let grid = Grid::new(&largest, points, terms).unwrap();
            let bits: f64 =
                grid.primes(&largest).map(|prime| (prime.modulus() as f64).log2()).sum();
            assert!((0.0..14.0).contains(&(bits - 127.0 - terms.log2())), "{points} points");
        }
        assert_eq!(Grid::new(&largest, 8192, 1e5), None);
    }
}
