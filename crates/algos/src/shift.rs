//! Shifts, as lists of integers.

use std::cmp::Reverse;

use zp_kernels::internal::checks::check_length;
use zp_kernels::internal::control::zeroed;

use crate::Result;
use crate::indices::sorted_by;

/// The caller's shift, which must have `len` entries, or else zeros.
pub(crate) fn checked(shift: Option<&[i64]>, len: usize) -> Result<Vec<i64>> {
    match shift {
        Some(shift) => check_length("the shift", len, shift.len()).map(|()| shift.to_vec()),
        None => zeroed(len),
    }
}

/// The least nonnegative shift that orders all terms of degree at most `degree` as `shift` does.
pub(crate) fn compress(shift: &[i64], degree: usize) -> Vec<i64> {
    let mut small = vec![0; shift.len()];
    for pair in sorted_by(shift.len(), |j| shift[j]).windows(2) {
        small[pair[1]] =
            small[pair[0]] + shift[pair[1]].abs_diff(shift[pair[0]]).min(degree as u64 + 1) as i64;
    }
    small
}

pub(crate) fn least(shift: &[i64]) -> i64 {
    shift.iter().copied().min().unwrap_or(0)
}

pub(crate) fn largest(shift: &[i64]) -> i64 {
    shift.iter().copied().max().unwrap_or(0)
}

pub(crate) fn total(shift: &[i64]) -> i128 {
    shift.iter().map(|&weight| i128::from(weight)).sum()
}

/// The largest difference of two entries.
pub(crate) fn amplitude(shift: &[i64]) -> usize {
    largest(shift).abs_diff(least(shift)) as usize
}

pub(crate) fn signed(degrees: &[usize]) -> Vec<i64> {
    degrees.iter().map(|&degree| degree as i64).collect()
}

pub(crate) fn negated(degrees: &[usize]) -> Vec<i64> {
    degrees.iter().map(|&degree| -(degree as i64)).collect()
}

pub(crate) fn opposite(shift: &[i64]) -> Vec<i64> {
    shift.iter().map(|weight| -weight).collect()
}

/// The columns from the one that a pivot prefers most to the one that it prefers least.
pub(crate) fn by_preference(shift: &[i64]) -> Vec<usize> {
    sorted_by(shift.len(), |j| Reverse((shift[j], j)))
}

/// The shift for which each pivot is the last nonzero entry of its row, or else the first.
pub(crate) fn echelon(len: usize, last: bool) -> Vec<i64> {
    // No degree that fits in memory reaches the step, and 2²¹ steps leave a bit to spare.
    const STEP: i64 = 1 << 41;
    (0..len as i64).map(|j| if last { j * STEP } else { -j * STEP }).collect()
}

/// Whether the shift strays from both of its ends by more than a few times `size` in all. If it does
/// not, a basis whose degrees add up to `size` has O(n·size) terms (Zhou and Labahn 2012).
pub(crate) fn is_lopsided(shift: &[i64], size: usize) -> bool {
    let from = |end: i64| shift.iter().map(|&s| u128::from(s.abs_diff(end))).sum::<u128>();
    from(least(shift)).min(from(largest(shift))) > 4 * size as u128
}
