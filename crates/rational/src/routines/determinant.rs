//! The determinant and the adjugate, by a bound. Both commute with every reduction, so no prime is unlucky.

use dashu_int::IBig;
use serde::{Deserialize, Serialize};
use zp_algos::DeterminantOptions;
use zp_algos::internal::diagonal_blocks;
use zp_kernels::internal::checks::check_square;
use zp_kernels::internal::control::Control;

use super::bases::small_nullity;
use super::product::multiplied;
use crate::modular::bounded::{from_all_primes, row};
use crate::modular::job::Job;
use crate::modular::lifting::at_some_prime;
use crate::modular::saved::resumable;
use crate::modular::source::Source;
use crate::modular::work::{Image, Work, one};
use crate::values::denominators::Cleared;
use crate::values::footprint::degree_pattern;
use crate::values::heights::MinorBounds;
use crate::values::kronecker::{MOST_DIMENSION, Minors, Point};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, Result, Side};

/// Up to a determinant of so many bits in all, a tiny matrix is expanded over the integers.
const MOST_EXPANDED_BITS: usize = 30_000;

/// From this bound on, a look at the rank costs little, and a small kernel may show that the determinant is zero.
const LEAST_BITS_TO_LOOK: f64 = 500.0;

/// The point for such a matrix, beside any right side.
pub(super) fn tiny(a: &QPolyMatrix, b: Option<&QPolyMatrix>, context: &Context) -> Option<Point> {
    Point::for_minors(a, b, MOST_EXPANDED_BITS)
        .filter(|_| a.rows <= context.tuning().evaluation_dim)
}

/// The product of what `of_block` gives for the blocks on the diagonal; `None` unless A is block triangular. The other
/// entries then count for nothing in a bound, and each block takes only its own primes.
pub(super) fn by_diagonal_blocks(
    a: &QPolyMatrix,
    context: &Context,
    of_block: impl Fn(&QPolyMatrix) -> Result<QPoly>,
) -> Result<Option<QPoly>> {
    let n = a.rows;
    if n <= MOST_DIMENSION || !(a.at(0, n - 1).is_zero() || a.at(n - 1, 0).is_zero()) {
        return Ok(None);
    }
    let blocks = diagonal_blocks(&degree_pattern(a)?);
    if blocks.len() == 1 {
        return Ok(None);
    }
    let factors = blocks.into_iter().map(|range| of_block(&a.submatrix(range.clone(), range)?));
    multiplied(&factors.collect::<Result<Vec<_>>>()?, context).map(Some)
}

/// The determinant. With dimension n, degree d and coefficients of b bits it takes Õ(n^ω·d·n·b) bit operations.
pub fn determinant(a: &QPolyMatrix) -> Result<QPoly> {
    determinant_with(a, &DeterminantOptions::new(), Context::shared())
}

/// [`determinant`] with the options of its images, in a context.
pub fn determinant_with(
    a: &QPolyMatrix,
    options: &DeterminantOptions,
    context: &Context,
) -> Result<QPoly> {
    resumable!("determinant", [a], options, |context| determinant_with(a, options, context));
    check_square(a.shape())?;
    if let Some(product) =
        by_diagonal_blocks(a, context, |block| determinant_with(block, options, context))?
    {
        return Ok(product);
    }
    let cleared = Cleared::cheaply(a, context)?;
    let (a, finish) =
        (&*cleared.matrix, |_, integers| QPoly::fraction(integers, cleared.product()));
    if let Some(mut point) = tiny(a, None, context) {
        let value = Minors::new(point.values(a), a.rows).determinant();
        return Ok(finish(0, point.poly(&value).numerators));
    }
    let bits = MinorBounds::new(&[a]).bits(a.rows);
    if bits > LEAST_BITS_TO_LOOK
        && at_some_prime(a, context, |image| {
            Ok(Some(zp_algos::rank_with(&image, context)? < a.rows))
        })?
    {
        for side in [Side::Rows, Side::Columns] {
            if small_nullity(a, side, bits / 2.0, context)? > Some(0) {
                return Ok(QPoly::zero());
            }
        }
    }
    let work = Determinant(options.clone());
    let job = Job::new("determinant over Q", &work, &[a], context);
    Ok(from_all_primes(&job, bits, &finish)?.entries.swap_remove(0))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Determinant(DeterminantOptions);

impl Work for Determinant {
    const NAME: &'static str = "determinant";

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        let a = sources[0].integral_image(field, context)?;
        row(field, &[zp_algos::determinant_with(&a, &self.0, context)?]).map(one)
    }
}

/// The adjugate A* of any square matrix, with A·A* = det A·I, in time softly linear in its generic size.
pub fn adjugate(a: &QPolyMatrix) -> Result<QPolyMatrix> {
    adjugate_with(a, Context::shared())
}

/// [`adjugate`] in a context.
pub fn adjugate_with(a: &QPolyMatrix, context: &Context) -> Result<QPolyMatrix> {
    resumable!("adjugate", [a], (), |context| adjugate_with(a, context));
    check_square(a.shape())?;
    let (cleared, n) = (Cleared::cheaply(a, context)?, a.rows);
    let (a, all) = (&*cleared.matrix, cleared.product());
    // A cofactor has every factor but that of the line which it leaves out.
    let finish = |index: usize, integers: Vec<IBig>| {
        QPoly::fraction(
            integers,
            &all / cleared.factor(if cleared.side == Side::Rows { index % n } else { index / n }),
        )
    };
    if let Some(mut point) = tiny(a, None, context) {
        let values = Minors::new(point.values(a), n).adjugate();
        return QPolyMatrix::from_fn(n, n, |i, j| {
            finish(i * n + j, point.poly(&values[i * n + j]).numerators)
        });
    }
    let bits = MinorBounds::new(&[a]).bits(n.saturating_sub(1));
    from_all_primes(&Job::new("adjugate over Q", &Adjugate, &[a], context), bits, &finish)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Adjugate;

impl Work for Adjugate {
    const NAME: &'static str = "adjugate";

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        zp_algos::adjugate_with(&sources[0].integral_image(field, context)?, context).map(one)
    }
}
