//! How long iterative reduction may run before lifting would have been cheaper.
//!
//! How far a matrix is from reduced is seldom known in advance. So the iteration runs to its end only
//! if even its worst case is short, and is otherwise given a trial.

use zp_kernels::internal::control::Control;
use zp_kernels::internal::primitives::{RowOperations, coefficients_per_word};

use super::cancel::Depths;
use crate::degrees::{degrees, row_degrees, terms};
use crate::options::forms::ReductionAlgorithm;
use crate::shift::{amplitude, largest, least, total};
use crate::weights::few_long_rows;
use crate::{Context, PolyMatrix, Result, Side};

/// About what a reduction by lifting costs, in products of the size of its input: three for each of
/// two series inverses, two for each of their solutions, and an approximant basis.
const PRODUCTS_PER_REDUCTION: f64 = 16.0;

/// What it costs to set all that up, in words of a row operation.
const WORDS_PER_REDUCTION: f64 = 4e5;

/// On packed coefficients it takes about this many times as many, since its approximant bases and its
/// passes over the entries gain less than a product does. So does an iteration that must search.
const PACKED_EXCESS: f64 = 3.5;

/// The share of that cost that a trial may waste. It covers the n²/2 cancellations that bring a
/// reduced matrix to weak Popov form, and about as many again.
const TRIAL: f64 = 1.0 / 5.0;

/// What a triangularisation costs, as a share of that reduction.
const LOWERING: f64 = 0.4;

/// Shorter rows are charged as if they had this length.
const LEAST_LOWERED: f64 = 12.0;

/// The work that is left, in words of a row operation.
#[derive(Clone, Copy)]
pub(crate) struct Budget(f64);

/// The words that so many coefficients of a row of A take.
fn words(a: &PolyMatrix, coefficients: f64) -> f64 {
    coefficients / coefficients_per_word(a.field()) as f64
}

/// So many more words in a row cost less than the search for its next term.
const FREE_PADDING: f64 = 100.0;

/// Whether the shift hardly lengthens the rows if it is moved into them, which spares all searches.
pub(super) fn fits_in_rows(a: &PolyMatrix, shift: &[i64]) -> bool {
    let is_free = |terms: f64| words(a, a.cols() as f64 * terms) <= FREE_PADDING;
    let average =
        |degrees: Vec<usize>| degrees.iter().sum::<usize>() as f64 / a.rows().max(1) as f64;
    let spread = amplitude(shift) as f64;
    is_free(spread)
        || degrees(a, Side::Rows).is_ok_and(|degrees| is_free(spread - average(degrees) / 8.0))
}

/// What a row operation costs beyond its words: the call, and the search for the next term.
pub(super) fn overhead(a: &PolyMatrix, shift: &[i64]) -> f64 {
    let search = 2.0 * a.cols() as f64;
    200.0 + if fits_in_rows(a, shift) { words(a, search) } else { search }
}

/// What a row operation on entries of this length costs.
fn operation(a: &PolyMatrix, overhead: f64, len: f64) -> f64 {
    words(a, a.cols() as f64 * len) + overhead
}

/// What it costs a row to lose a degree. On average it passes half of the pivots, at three quarters of
/// its length.
fn per_degree(a: &PolyMatrix, shift: &[i64], len: f64) -> f64 {
    let ((m, n), len) = (a.shape(), len.max(amplitude(shift) as f64));
    m.min(n) as f64 / 2.0 * operation(a, overhead(a, shift), 0.75 * len)
}

/// The degrees that rows of these `levels` lose if they all vanish.
fn to_zero(levels: &[i64], shift: &[i64]) -> f64 {
    (total(levels) - levels.len() as i128 * i128::from(least(shift) - 1)) as f64
}

/// The cost of lifting, and the average length of a row.
struct Estimate {
    lifting: f64,
    len: f64,
}

impl Estimate {
    /// `Err` holds the budget where there is nothing to weigh.
    fn new(
        a: &PolyMatrix,
        shift: &[i64],
        algorithm: ReductionAlgorithm,
        context: &Context,
    ) -> Result<Result<Estimate, Budget>> {
        if algorithm == ReductionAlgorithm::MuldersStorjohann {
            return Ok(Err(Budget(f64::INFINITY)));
        }
        let (m, n) = a.shape();
        let lens = degrees(a, Side::Rows)?.iter().sum::<usize>() + m;
        // Each row is padded to its longest entry, which must not waste the memory.
        let held =
            words(a, a.entries().map(|entry| entry.len()).sum::<usize>() as f64) + (m * n) as f64;
        let is_wasteful = words(a, lens as f64 * n as f64) > 8.0 * held + 1e5;
        if algorithm != ReductionAlgorithm::Auto
            || is_wasteful
            || context.tuning().iterative_percent == 0
        {
            return Ok(Err(Budget(0.0)));
        }
        let len = lens.div_ceil(m.max(1));
        // Lifting pads nothing, and so gains from a few long columns.
        let by_columns = degrees(a, Side::Columns)?.iter().sum::<usize>() / n.max(1) + 1;
        let product = RowOperations::words_per_product(
            a.field(),
            [m, m.min(n), n],
            len.min(by_columns),
            context,
        );
        let excess = if coefficients_per_word(a.field()) > 1 && fits_in_rows(a, shift) {
            PACKED_EXCESS
        } else {
            1.0
        };
        Ok(Ok(Estimate {
            lifting: excess * (WORDS_PER_REDUCTION + PRODUCTS_PER_REDUCTION * product),
            len: len as f64,
        }))
    }
}

impl Budget {
    /// For a reduction whose rows must lose this `defect` in all, if that is known.
    pub fn for_reduction(
        a: &PolyMatrix,
        shift: &[i64],
        defect: Option<usize>,
        algorithm: ReductionAlgorithm,
        context: &Context,
    ) -> Result<Budget> {
        let Estimate { lifting, len } = match Estimate::new(a, shift, algorithm, context)? {
            Ok(estimate) => estimate,
            Err(budget) => return Ok(budget),
        };
        let (m, levels) = (a.rows(), row_degrees(a, shift)?);
        let worst = per_degree(a, shift, len);
        let allowance = lifting * context.tuning().iterative_percent as f64 / 100.0;
        if let Some(defect) = defect {
            // The allowance is for a bound on the defect, which is usually about four times too high.
            return Ok(Budget(if 4.0 * (defect + m) as f64 * worst <= allowance {
                allowance
            } else {
                0.0
            }));
        }
        if to_zero(&levels, shift) * worst <= allowance {
            return Ok(Budget(2.0 * allowance));
        }
        Budget::trial(a, shift, Estimate { lifting, len })
    }

    /// For a reduction that carries its transform along, which pays only while that stays short.
    pub fn with_transform(a: &PolyMatrix, shift: &[i64], context: &Context) -> Result<Budget> {
        Estimate::new(a, shift, ReductionAlgorithm::Auto, context)?
            .map_or_else(Ok, |estimate| Budget::trial(a, shift, estimate))
    }

    fn trial(a: &PolyMatrix, shift: &[i64], Estimate { lifting, len }: Estimate) -> Result<Budget> {
        // Rows must come down to the columns that are to hold their pivots, each by one cancellation at least.
        let depth = Depths::new(a, &row_degrees(a, shift)?, shift)?.extent().1 as f64;
        let least = depth * operation(a, overhead(a, shift), len);
        Ok(Budget(if least <= TRIAL * lifting { TRIAL * lifting } else { 0.0 }))
    }

    /// For a reduction that is optional, since it only makes a triangularisation cheaper.
    pub fn for_lowering(a: &PolyMatrix, shift: &[i64], context: &Context) -> Result<Budget> {
        let Ok(Estimate { lifting, len }) =
            Estimate::new(a, shift, ReductionAlgorithm::Auto, context)?
        else {
            return Ok(Budget(0.0));
        };
        let allowance = LOWERING * lifting * context.tuning().iterative_percent as f64 / 100.0;
        // A matrix that has hardly anything to lose still pays for a degree of each row.
        let degrees = to_zero(&row_degrees(a, shift)?, shift).max(LEAST_LOWERED * a.rows() as f64);
        Ok(Budget(if degrees * per_degree(a, shift, len) <= allowance { allowance } else { 0.0 }))
    }

    /// For the step from weak Popov form to Popov form, where so many terms are too high.
    pub fn for_normalization(
        a: &PolyMatrix,
        shift: &[i64],
        excess: usize,
        algorithm: ReductionAlgorithm,
        context: &Context,
    ) -> Result<Budget> {
        let Estimate { lifting, len } = match Estimate::new(a, shift, algorithm, context)? {
            Ok(estimate) => estimate,
            Err(budget) => return Ok(budget),
        };
        // A row is subtracted from a higher one at most once for each level up to that one's.
        let (levels, degrees) = (row_degrees(a, shift)?, degrees(a, Side::Rows)?);
        let overhead = overhead(a, shift);
        let costs: Vec<f64> =
            degrees.iter().map(|degree| operation(a, overhead, (degree + 1) as f64)).collect();
        let of_row = |&own: &i64| -> f64 {
            levels.iter().zip(&costs).map(|(level, cost)| terms(own - level) as f64 * cost).sum()
        };
        let worst = levels.iter().map(of_row).sum::<f64>();
        // One row that takes most of that is better divided by the others.
        if worst <= 2.0 * lifting && 2.0 * of_row(&largest(&levels)) <= worst {
            return Ok(Budget(4.0 * lifting));
        }
        // So are long rows with many terms to lose.
        if excess > a.rows() * a.cols() && !few_long_rows(a)?.is_empty() {
            return Ok(Budget(0.0));
        }
        // Each term takes a cancellation by a row that is shorter than most, and they seldom bring up more.
        let least = excess as f64 * operation(a, overhead, 0.5 * len);
        Ok(Budget(if least <= TRIAL * lifting { 2.0 * TRIAL * lifting } else { 0.0 }))
    }

    pub(super) fn remains(self) -> bool {
        self.0 > 0.0
    }

    pub(super) fn spend(&mut self, words: f64) {
        self.0 -= words;
    }
}
