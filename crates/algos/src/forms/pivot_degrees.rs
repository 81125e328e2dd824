//! The degrees of the pivots of a nonsingular matrix, for any shift.
//!
//! A steep shift makes the form nearly block triangular. So the columns are split where the shift
//! falls, as for the diagonal of a Hermite form (Labahn, Neiger and Zhou 2017, §3), and only the
//! levels at which the two blocks overlap take a reduction (after Neiger 2016).

use crate::degrees::{degree, pivot_profile};
use crate::indices::{others, picked, places};
use crate::kernel::blocks::Blocks;
use crate::options::forms::ReductionAlgorithm;
use crate::reduction::reduced;
use crate::reduction::weak::reduced_to_weak;
use crate::shift::{by_preference, largest, total};
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Result};

/// The depth of columns that pays for a split. Generic pivots fill the `size` itself, and a quarter
/// more keeps them clear of the next column.
fn steep_depth(size: usize) -> i128 {
    (size + size / 4) as i128
}

/// Whether the `shift`, and not the `size` of A, would set the cost of a reduction. It adds to the
/// defect how far the columns that may hold pivots lie below the highest.
pub(crate) fn is_steep(a: &PolyMatrix, shift: &[i64], size: usize) -> bool {
    let (top, preferred) = (largest(shift), by_preference(shift));
    let depths = preferred.iter().take(a.rows()).map(|&j| i128::from(top.abs_diff(shift[j])));
    depths.sum::<i128>() > steep_depth(size)
}

/// The degree of the pivot in each column. `known` are weights of the rows, if there are any.
pub(crate) fn pivot_degrees(
    a: &PolyMatrix,
    shift: &[i64],
    known: Option<&[i64]>,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<Vec<usize>> {
    let n = a.rows();
    if n <= 1 || degree(a) == 0 {
        return Ok(vec![degree(a); n]);
    }
    let weights = Weights::of(a, known)?;
    let size = weights.total() + n;
    if !is_steep(a, shift, size) {
        return by_reduction(a, shift, None, algorithm, context);
    }
    let high = high_columns(shift, size, n);
    let low = others(&high, n);
    let Blocks { upper, lower, lower_weights, .. } =
        Blocks::of_nonsingular(a, &high, &weights, context)?;
    let first = match upper {
        Some(upper) => pivot_degrees(&upper, &picked(shift, &high), None, algorithm, context)?,
        None => vec![0; high.len()],
    };
    let last =
        pivot_degrees(&lower, &picked(shift, &low), Some(&lower_weights), algorithm, context)?;
    let total = first.iter().chain(&last).sum();
    let levels = high.iter().zip(&first).map(|(&j, &degree)| shift[j] + degree as i64);
    let level = levels.min().expect("some columns are high");
    // A row below that level is zero in the high columns, so the lower block knows it. The pivots of
    // the upper block can only rise.
    let last =
        low.iter().zip(last).map(|(&j, degree)| degree.min((level - shift[j]).max(0) as usize));
    let degrees = picked(&[first, last.collect()].concat(), &places(&[high, low].concat()));
    Search { a, shift, degrees, total, level }.finish(size, algorithm, context)
}

/// Lower bounds on the degrees of the pivots, which are exact where they stay below a level.
struct Search<'a> {
    a: &'a PolyMatrix,
    shift: &'a [i64],
    degrees: Vec<usize>,
    /// The degree of the determinant, which they must add up to.
    total: usize,
    level: i64,
}

impl Search<'_> {
    fn is_exact(&self, j: usize) -> bool {
        self.shift[j] + (self.degrees[j] as i64) < self.level
    }

    /// The bounds if no further pivot lies below the level `next`.
    fn raised(&self, next: i64) -> impl Iterator<Item = usize> {
        let fill = move |j: usize| {
            if self.is_exact(j) { 0 } else { (next - self.shift[j]).max(0) as usize }
        };
        self.degrees.iter().enumerate().map(move |(j, &degree)| degree.max(fill(j)))
    }

    /// The next level. Generic pivots fill the columns evenly up to the total; half as much again
    /// allows for some that end early. Each exact column adds the whole step to the defect.
    fn next_level(&self, size: usize) -> i64 {
        let n = self.degrees.len();
        let missing = self.total - self.degrees.iter().sum::<usize>();
        let exact = (0..n).filter(|&j| self.is_exact(j)).count();
        let (mut low, mut high) = (1, (missing + 1).min((2 * size / exact.max(1)).max(1)) as i64);
        while low < high {
            let step = (low + high) / 2;
            if self.raised(self.level + step).sum::<usize>() > self.total + missing / 2 + n {
                high = step;
            } else {
                low = step + 1;
            }
        }
        self.level + low
    }

    /// Whether the Popov form with the degrees `found` for another `shift` is surely the one that is
    /// sought. An entry lies below the pivot of its column, and not above the level of its row.
    fn accepts(&self, found: &[usize], shift: &[i64]) -> bool {
        let pivot = |j: usize| found[j] as i64;
        let is_below = |i: usize, j: usize| {
            let most = (pivot(j) - 1).min(pivot(i) + shift[i] - shift[j] - i64::from(j > i));
            most < 0 || (most + self.shift[j], j) < (pivot(i) + self.shift[i], i)
        };
        (0..found.len()).all(|i| self.is_exact(i) || (0..found.len()).all(|j| is_below(i, j)))
    }

    /// Each reduction finds the pivots up to the next level. Its shift brings the others to the ends of
    /// that range, which changes no pivot inside it and leaves a defect of the order of the `size`.
    fn finish(
        mut self,
        size: usize,
        algorithm: ReductionAlgorithm,
        context: &Context,
    ) -> Result<Vec<usize>> {
        while self.degrees.iter().sum::<usize>() < self.total {
            // No pivot lies below the lowest bound that is open.
            let open = (0..self.degrees.len()).filter(|&j| !self.is_exact(j));
            self.level =
                open.map(|j| self.shift[j] + self.degrees[j] as i64).min().expect("one is too low");
            let next = self.next_level(size);
            let raised: Vec<usize> = self.raised(next).collect();
            let ceiling = |j: usize| if self.is_exact(j) { self.level - next } else { 0 };
            let shift: Vec<i64> =
                (0..raised.len()).map(|j| ceiling(j) - raised[j] as i64).collect();
            let goal = total(&shift) + self.total as i128;
            let found = by_reduction(self.a, &shift, Some(goal), algorithm, context)?;
            debug_assert!(found.iter().zip(&self.degrees).all(|(found, known)| found >= known));
            if self.accepts(&found, &shift) {
                return Ok(found);
            }
            self.degrees =
                found.into_iter().zip(raised).map(|(found, raised)| found.min(raised)).collect();
            self.level = next;
        }
        Ok(self.degrees)
    }
}

fn by_reduction(
    a: &PolyMatrix,
    shift: &[i64],
    goal: Option<i128>,
    algorithm: ReductionAlgorithm,
    context: &Context,
) -> Result<Vec<usize>> {
    let basis = reduced(a, shift, goal, algorithm, context)?;
    Ok(pivot_profile(&reduced_to_weak(&basis, shift, context)?.0, shift)?.1)
}

/// The columns to eliminate first: at most half of the `rank`, and no more than leave a shift that is not steep. So
/// the blocks seldom overlap, and a gap in the shift makes that rarer still.
pub(crate) fn high_columns(shift: &[i64], size: usize, rank: usize) -> Vec<usize> {
    let (n, mut preferred) = (rank, by_preference(shift));
    if n < 2 {
        return Vec::new();
    }
    let level = |count: usize| i128::from(shift[preferred[count]]);
    let (mut most, mut below) = (n - 1, level(n - 1));
    while most > 1 && (n - most) as i128 * level(most - 1) - below <= steep_depth(size) {
        (most, below) = (most - 1, below + level(most - 1));
    }
    let most = most.min(n / 2);
    let key = |&count: &usize| (level(count) - level(count - 1), count.abs_diff(n / 2));
    preferred.truncate((most.div_ceil(2)..=most).min_by_key(key).expect("there are two columns"));
    preferred.sort_unstable();
    preferred
}
