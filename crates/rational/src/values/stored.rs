//! Matrices as the runs of words that a binary file holds.
//!
//! An entry other than zero is its denominator and then its numerators. An integer n of 63 bits is the word 2n + 1. Any
//! other is four times its number of limbs, plus 2 if it is negative, and then those limbs.

use dashu_int::{IBig, Sign, UBig};
use zp_kernels::internal::binary::{Ring, Stored, corrupt};
use zp_kernels::internal::control::{Control, reserve};

use super::footprint::bytes_of;
use super::matrix::QPolyMatrix;
use super::poly::QPoly;
use crate::{Context, Result};

fn integers(f: &QPoly) -> impl Iterator<Item = &IBig> {
    (!f.is_zero()).then_some(f.denominator.as_ibig()).into_iter().chain(&f.numerators)
}

/// Its first word, and the others.
#[inline]
fn words(integer: &IBig) -> (u64, &[u64]) {
    match integer.as_sign_words() {
        (_, []) => (1, &[]),
        (Sign::Positive, &[limb]) if limb < 1 << 62 => (2 * limb + 1, &[]),
        (Sign::Negative, &[limb]) if limb <= 1 << 62 => ((2 * limb).wrapping_neg() + 1, &[]),
        (sign, limbs) => (4 * limbs.len() as u64 + 2 * u64::from(sign == Sign::Negative), limbs),
    }
}

/// What a file holds of A.
pub fn to_stored(a: &QPolyMatrix, context: &Context) -> Result<Stored<'static>> {
    let len = |index: usize| integers(&a.entries[index]).map(|n| 1 + words(n).1.len()).sum();
    Stored::from_words(Ring::Rationals, a.shape(), context, &len, &mut |index, run| {
        let mut at = 0;
        for (first, limbs) in integers(&a.entries[index]).map(words) {
            run[at] = first;
            run[at + 1..].iter_mut().zip(limbs).for_each(|(to, limb)| *to = *limb);
            at += 1 + limbs.len();
        }
    })
}

/// The reverse.
pub fn from_stored(stored: &Stored<'_>, context: &Context) -> Result<QPolyMatrix> {
    if stored.ring() != Ring::Rationals {
        return Err(corrupt("a matrix is not over Q"));
    }
    let ((rows, cols), mut entries) = (stored.shape(), Vec::new());
    let mut held = rows * cols * size_of::<QPoly>();
    context.check_memory(held).and_then(|()| reserve(&mut entries, rows * cols))?;
    for run in stored.words() {
        context.check_cancelled()?;
        context.check_growth(held, size_of_val(run))?;
        entries.push(entry(run).ok_or_else(|| corrupt("an entry is no polynomial over Q"))?);
        held += bytes_of(&entries[entries.len() - 1..]);
    }
    Ok(QPolyMatrix { rows, cols, entries })
}

fn entry(mut run: &[u64]) -> Option<QPoly> {
    if run.is_empty() {
        return Some(QPoly::zero());
    }
    let denominator = UBig::try_from(take_integer(&mut run)?).ok().filter(|d| !d.is_zero())?;
    let mut numerators = Vec::new();
    while !run.is_empty() {
        numerators.push(take_integer(&mut run)?);
    }
    numerators.shrink_to_fit();
    // A file need not be in lowest terms.
    Some(QPoly::fraction(numerators, denominator))
}

#[inline]
fn take_integer(run: &mut &[u64]) -> Option<IBig> {
    let first = *run.split_off_first()?;
    if first % 2 == 1 {
        return Some(IBig::from(first as i64 >> 1));
    }
    let limbs = run.split_off(..(first / 4) as usize)?;
    Some(IBig::from_parts(Sign::from(first & 2 != 0), UBig::from_words(limbs)))
}
