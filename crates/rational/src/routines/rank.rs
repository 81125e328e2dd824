//! The rank, and the primes that keep it.

use serde::{Deserialize, Serialize};
use zp_algos::DeterminantOptions;

use super::bases::small_nullity;
use super::determinant::determinant_with;
use crate::integers::primes::enough_primes;
use crate::modular::bounded::matrices;
use crate::modular::job::Job;
use crate::modular::lifting::at_some_prime;
use crate::modular::saved::resumable;
use crate::modular::source::Source;
use crate::modular::work::{Image, Work, one};
use crate::values::denominators::{Cleared, line_of};
use crate::values::heights::MinorBounds;
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, PolyMatrix, Result, Side};

/// The rank. A full one shows modulo one prime. A lower one is proved by a kernel, if that has small coefficients,
/// and else by so many primes that every larger minor is zero.
pub fn rank(a: &QPolyMatrix) -> Result<usize> {
    rank_with(a, Context::shared())
}

/// [`rank`] in a context.
pub fn rank_with(a: &QPolyMatrix, context: &Context) -> Result<usize> {
    resumable!("rank", [a], (), |context| rank_with(a, context));
    let most = a.rows.min(a.cols);
    let mut rank =
        at_some_prime(a, context, |image| zp_algos::rank_with(&image, context).map(Some))?;
    if rank == most {
        return Ok(rank);
    }
    let cleared = Cleared::cheaply(a, context)?;
    let (bounds, side) = (
        MinorBounds::new(&[&cleared.matrix]),
        if a.rows == most { Side::Rows } else { Side::Columns },
    );
    if let Some(nullity) = small_nullity(a, side, bounds.bits(rank + 1), context)? {
        return Ok(most - nullity);
    }
    let (job, mut done) = (Job::new("rank over Q", &Rank, &[&cleared.matrix], context), 0);
    while rank < most {
        let primes = enough_primes(bounds.bits(rank + 1))?;
        if primes.len() <= done {
            break;
        }
        rank = matrices(job.run(&primes[done..], done)?)
            .iter()
            .map(PolyMatrix::rows)
            .fold(rank, usize::max);
        done = primes.len();
    }
    Ok(rank)
}

/// Its image has as many rows.
#[derive(Serialize, Deserialize)]
pub(crate) struct Rank;

impl Work for Rank {
    const NAME: &'static str = "rank";

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        let rank = zp_algos::rank_with(&sources[0].integral_image(field, context)?, context)?;
        PolyMatrix::zero(field, rank, 0).map(one)
    }
}

/// The rows and the columns of a nonzero minor of the size of the `rank`.
pub(super) fn largest_minor(
    a: &QPolyMatrix,
    rank: usize,
    context: &Context,
) -> Result<[Vec<usize>; 2]> {
    at_some_prime(a, context, |image| {
        let rows = zp_algos::rank_profile_with(&image, Side::Rows, context)?;
        let cols = zp_algos::rank_profile_with(&image, Side::Columns, context)?;
        Ok((rows.len() == rank).then_some([rows, cols]))
    })
}

/// Tells primes that do not divide the leading coefficient of some largest nonzero minor of A. Modulo those, A keeps
/// its rank, and every factor of that minor keeps its degree.
pub(super) struct Guard {
    /// A constant matrix, whose rank is that of `size` modulo such a prime.
    pub witness: QPolyMatrix,
    pub size: usize,
}

impl Guard {
    /// For A of this `rank`. Its leading matrix mostly serves, which spares a determinant.
    pub fn new(a: &QPolyMatrix, rank: usize, context: &Context) -> Result<Guard> {
        for side in [Side::Rows, Side::Columns] {
            let guard = Guard { witness: leading_matrix(a, side), size: rank };
            if at_some_prime(&guard.witness, context, |image| {
                Guard::admits(&image, rank, context).map(Some)
            })? {
                return Ok(guard);
            }
        }
        let [rows, cols] = largest_minor(a, rank, context)?;
        Ok(Guard::of_minor(&determinant_with(
            &a.submatrix(rows, cols)?,
            &DeterminantOptions::new(),
            context,
        )?))
    }

    pub fn of_minor(minor: &QPoly) -> Guard {
        Guard { witness: QPoly::from(minor.leading_coefficient()).into(), size: 1 }
    }

    /// From the image of the witness, and the size.
    pub fn admits(image: &PolyMatrix, size: usize, context: &Context) -> Result<bool> {
        Ok(image.coefficient(0)?.lsp_with(context)?.rank() == size)
    }
}

/// With no shift.
pub(super) fn leading_matrix(a: &QPolyMatrix, side: Side) -> QPolyMatrix {
    let mut degrees = vec![0; a.rows.max(a.cols)];
    for (index, entry) in a.entries.iter().enumerate() {
        let degree = &mut degrees[line_of(a, side, index)];
        *degree = entry.degree().unwrap_or(0).max(*degree);
    }
    let entry = |(index, entry): (usize, &QPoly)| {
        entry.coefficient(degrees[line_of(a, side, index)]).into()
    };
    QPolyMatrix { entries: a.entries.iter().enumerate().map(entry).collect(), ..*a }
}
