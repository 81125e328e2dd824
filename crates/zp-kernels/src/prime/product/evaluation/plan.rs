//! The ways to evaluate a product, and their estimated times.

use crate::field::Field;
use crate::prime::gemm::Rates;
use crate::prime::ntt::crt::{NARROW_PRIMES, SMALL_PRIMES, WIDE_PRIMES, enough_primes};
use crate::prime::ntt::{longest_transform, room, row_words, short};
use crate::prime::product::{doublings_past_cache, wrapped};
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::tuning::{Layout, ProductAlgorithm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// The first points of a transform of `size`. If the window does not fit in it, the few top
    /// coefficients that wrap around are computed apart.
    Ntt { layout: Layout, size: usize },
    /// Cosets of the subgroup of this order; `transposed` is the form for middle products.
    Vandermonde { transposed: bool, coset: usize },
}

/// At which points, and modulo which primes, a product is evaluated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub scheme: Scheme,
    pub points: usize,
    /// `None` for p itself.
    pub primes: Option<&'static [Field]>,
}

/// The times of the stages, per prime.
#[derive(Clone, Copy)]
pub(crate) struct StageTimes {
    pub left: f64,
    pub right: f64,
    pub pointwise: f64,
    pub back: f64,
}

fn lanes(prime: &Field) -> usize {
    if prime.is_narrow() { 8 } else { 4 }
}

/// Whether transforms along the polynomials stop at one vector. Each term of an entry of the product
/// then costs about what a transform saves.
pub(super) fn has_short_products(prime: &Field, shape: &Shape) -> bool {
    let [a, b, c] = shape.entries();
    prime.is_narrow()
        && room(prime) > 0
        && shape.k <= short::MOST_TERMS
        && shape.k as f64 * c < a + b + c
}

/// Beyond this, a coset costs more in butterflies than it saves in products.
const LARGEST_COSET: usize = 16;

impl Plan {
    /// The best plan that the context's algorithm allows, when this share of the transforms of A and
    /// of B is paid for.
    pub fn cheapest(product: Product<'_>, shape: &Shape, shares: [f64; 2]) -> Option<(Plan, f64)> {
        Plan::cheapest_of(product, shape, shares, |_| true)
    }

    /// The best of those whose values at each point are constant matrices modulo p itself, and give the whole
    /// product.
    pub fn for_layers(product: Product<'_>, shape: &Shape) -> Option<Plan> {
        let suits = |plan: &Plan| {
            let is_along = matches!(plan.scheme, Scheme::Ntt { layout: Layout::Along, .. });
            plan.primes.is_none() && !is_along && plan.wraps_at(shape).is_none()
        };
        Plan::cheapest_of(product, shape, [1.0; 2], suits).map(|(plan, _)| plan)
    }

    fn cheapest_of(
        product: Product<'_>,
        shape: &Shape,
        shares: [f64; 2],
        suits: impl Fn(&Plan) -> bool,
    ) -> Option<(Plan, f64)> {
        use ProductAlgorithm::{Auto, Ntt, NttCrt, Vandermonde};
        let (field, tuning, algorithm) =
            (&product.field, product.exec.tuning(), product.exec.context.product_algorithm);
        let mut best: Option<(Plan, f64)> = None;
        let mut consider = |scheme, points, primes: Option<&'static [Field]>| {
            let plan = Plan { scheme, points, primes };
            let (count, limit) =
                (primes.map_or(1, <[Field]>::len), best.map_or(f64::INFINITY, |(_, ns)| ns));
            if count as f64 * product.costs().prime_call > limit || !suits(&plan) {
                return;
            }
            let ns = plan.ns(product, shape, shares, limit);
            if best.is_none_or(|(_, least)| ns < least) {
                best = Some((plan, ns));
            }
        };
        let enough = |primes| enough_primes(primes, field, shape.terms());
        let small = SMALL_PRIMES.chunks(1).find_map(enough);
        let size = shape.cyclic_len().next_power_of_two();
        let is_narrow = size
            <= longest_transform(&NARROW_PRIMES[0])
                .min(tuning.narrow_crt_points.unwrap_or(usize::MAX));
        let large = enough(if is_narrow { &NARROW_PRIMES } else { &WIDE_PRIMES });
        let has_roots = longest_transform(field) >= size.max(2);
        for primes in [Some(None), small.map(Some), large.map(Some)].into_iter().flatten() {
            let prime = primes.map_or(field, |primes| &primes[0]);
            let is_direct = primes.is_none();
            if algorithm == Auto
                || algorithm == Ntt && is_direct == has_roots
                || algorithm == NttCrt && !is_direct
            {
                for layout in [Layout::Along, Layout::Across] {
                    if tuning.layout.is_none_or(|forced| forced == layout) {
                        ntt_sizes(shape, prime, layout, |size, points| {
                            consider(Scheme::Ntt { layout, size }, points, primes)
                        });
                    }
                }
            }
            let points = shape.least_points();
            let largest = longest_transform(prime).min(LARGEST_COSET).min(points / 2).max(1);
            let fitting =
                (0..=largest.ilog2()).rev().map(|bits| 1 << bits).filter(|&coset: &usize| {
                    matches!(algorithm, Auto | Vandermonde)
                        && points <= tuning.vandermonde_points * coset.div_ceil(4)
                        && (points.next_multiple_of(coset) + usize::from(coset > 1)) as u64
                            <= prime.modulus()
                });
            // Smaller cosets cannot win, and weighing them would show in the time of small products.
            for coset in fitting.take(if is_direct { 2 } else { 1 }) {
                let scheme = Scheme::Vandermonde { transposed: points < shape.full_len(), coset };
                consider(scheme, points.next_multiple_of(coset), primes);
            }
        }
        best
    }

    /// The degree from which coefficients wrap around into the window, if any do.
    pub fn wraps_at(&self, shape: &Shape) -> Option<usize> {
        match self.scheme {
            Scheme::Ntt { size, .. } if size < shape.cyclic_len() => Some(size),
            _ => None,
        }
    }

    /// About the work space of one thread, beside the operands and the answer.
    pub fn work_bytes(&self, field: &Field, shape: &Shape) -> f64 {
        let (prime, count) =
            self.primes.map_or((field, 1.0), |primes| (&primes[0], primes.len() as f64));
        let [a, b, c] = shape.entries();
        let entries = a + b + count * c
            - if a <= c {
                a
            } else if b <= c {
                b
            } else {
                0.0
            };
        let words = match self.scheme {
            Scheme::Ntt { layout: Layout::Along, size } => (entries + count / 4.0) * size as f64,
            Scheme::Ntt { layout, size } => {
                let batch = row_words(layout, lanes(prime)) as f64;
                (entries + batch) * self.points as f64 + batch * (count + 1.0) * size as f64
            }
            Scheme::Vandermonde { .. } => entries * self.points as f64,
        };
        words * (32 / lanes(prime)) as f64
    }

    /// The estimated time; anything from `limit` on may be understated.
    fn ns(&self, product: Product<'_>, shape: &Shape, shares: [f64; 2], limit: f64) -> f64 {
        let (costs, StageTimes { left, right, pointwise, back }) =
            (product.costs(), self.stage_times(product, shape));
        let count = self.primes.map_or(1, <[Field]>::len) as f64;
        let ns =
            count * (costs.prime_call + shares[0] * left + shares[1] * right + pointwise + back);
        ns + self
            .wraps_at(shape)
            .filter(|_| ns < limit)
            .map_or(0.0, |size| wrapped::top_ns(product, shape, size))
    }

    pub fn stage_times(&self, product: Product<'_>, shape: &Shape) -> StageTimes {
        let (field, costs) = (&product.field, product.costs());
        let prime = self.primes.map_or(field, |primes| &primes[0]);
        let ([a, b, c], ends, words) =
            (shape.entries(), costs.of_words(field), costs.of_words(prime));
        let (points, width, rates) =
            (self.points as f64, shape.window().len(), Rates::of(prime, costs));
        let (read, write) = match self.primes {
            None => (ends.read, ends.write),
            Some([_]) => (ends.crt_read, ends.crt_write),
            Some(primes) => (ends.crt_read, ends.crt_write + ends.crt_term / primes.len() as f64),
        };
        let [read_a, read_b, write] = [(read, shape.la), (read, shape.lb), (write, width)]
            .map(|(cost, len)| costs.evaluated_entry + cost * len as f64);
        let value_bytes = points * 32.0 / lanes(prime) as f64;
        let spill = doublings_past_cache(
            (a + b + c * self.primes.map_or(1, <[Field]>::len) as f64) * value_bytes,
        );
        let by_gemm = points
            * (rates
                .blocked_ns(shape.m, shape.k, shape.n)
                .min(rates.by_vectors_ns(shape.m, shape.k, shape.n))
                + (a + b + c) * spill * words.across_spill);
        match self.scheme {
            Scheme::Ntt { layout, size } => {
                let is_lazy = room(prime) == if prime.is_narrow() { 2 } else { 4 };
                let is_short = layout == Layout::Along && has_short_products(prime, shape);
                let (batch, value, pointwise) = match layout {
                    Layout::Across => {
                        (row_words(layout, lanes(prime)) as f64, words.across_value, by_gemm)
                    }
                    Layout::Along => {
                        let step =
                            if is_lazy { words.lazy_pointwise } else { words.strict_pointwise };
                        (
                            1.0,
                            words.along_value + spill * words.along_spill,
                            points
                                * c
                                * (shape.k as f64 * step * if is_short { 4.0 } else { 1.0 }
                                    + words.pointwise_finish),
                        )
                    }
                };
                let levels = f64::from(size.ilog2() - if is_short { 4 } else { 0 })
                    * match room(prime) {
                        0 => words.strict_level,
                        _ if is_lazy => words.lazy_level,
                        _ => (words.lazy_level + words.strict_level) / 2.0,
                    };
                let (truncation, call) = if self.points < size {
                    (size as f64 * words.truncation, costs.truncated_call)
                } else {
                    (0.0, costs.transform_call)
                };
                let transform = points
                    * (levels
                        + value
                        + doublings_past_cache(4.0 * batch * value_bytes) * words.batch_spill)
                    + truncation;
                let stage = |entries: f64, ends: f64| {
                    (entries / batch).ceil() * (batch * (transform + ends) + call)
                };
                StageTimes {
                    left: stage(a, read_a),
                    right: stage(b, read_b),
                    pointwise,
                    back: stage(c, write),
                }
            }
            Scheme::Vandermonde { coset, .. } => {
                // Of each level's butterflies, those with a root other than 1 also multiply.
                let levels = f64::from(coset.ilog2());
                let products = (levels - 2.0 + 2.0 / coset as f64) / 2.0;
                let value = words.vandermonde_value
                    + levels * words.copy / 2.0
                    + products * words.row * 0.7;
                let stage = |entries: f64, rows: usize, inner: usize, ends: f64| {
                    let moves = points * value
                        + (rows + inner - self.points) as f64 * words.vandermonde_coefficient;
                    let class = rates.blocked_ns(
                        rows.div_ceil(coset),
                        inner.div_ceil(coset),
                        entries as usize,
                    );
                    entries * (ends + moves) + coset as f64 * class
                };
                StageTimes {
                    left: stage(a, self.points, shape.la, read_a),
                    right: stage(b, self.points, shape.lb, read_b),
                    pointwise: by_gemm,
                    back: stage(c, width, self.points, write),
                }
            }
        }
    }
}

/// Calls `visit` with each size and number of points worth trying that `prime` has the roots for.
fn ntt_sizes(shape: &Shape, prime: &Field, layout: Layout, mut visit: impl FnMut(usize, usize)) {
    let step = if layout == Layout::Along { row_words(layout, lanes(prime)) } else { 1 };
    let longest = longest_transform(prime);
    let cyclic = shape.cyclic_len().next_power_of_two().max(step).max(2);
    if cyclic <= longest {
        visit(cyclic, cyclic);
    }
    let points = shape.full_len().next_multiple_of(step);
    if points < cyclic && cyclic <= longest {
        visit(cyclic, points);
    }
    let half = cyclic / 2;
    if wrapped::fits(shape, half) && (step.max(2)..=longest).contains(&half) {
        visit(half, half);
    }
}
