//! The determinant.

use std::ops::Range;

use zp_kernels::internal::checks::check_square;
use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::primitives::determinants_at_bytes;

use super::by_points::ByPoints;
use super::pencil::{Factors, is_worth_shrinking};
use super::presentation;
use crate::degrees::{degree, nonzero};
use crate::entries::{entries, product};
use crate::indices::{is_odd, others, sorted_by};
use crate::kernel::blocks::Blocks;
use crate::kernel::rank::rank_with;
use crate::local::laurent::PowersOfX;
use crate::mixing::{is_sparse, mixed};
use crate::options::macros::{choices, options};
use crate::reduction::lowered_cheaply;
use crate::triangles::diagonal_blocks;
use crate::weights::{Weights, has_weight_in_rows};
use crate::{Context, Field, Poly, PolyMatrix, Result, Side};

choices! {
    /// How a determinant is computed. Every choice gives the same one.
    DeterminantAlgorithm, "determinant algorithm":
    /// Block triangularisation by kernel bases (Giorgi, Jeannerod and Villard 2003, §4.2.2; Labahn,
    /// Neiger and Zhou 2017).
    Kernel = "kernel",
    /// Constant determinants at the points of a geometric progression, then interpolation (Bostan
    /// and Schost 2005). A field with too few points takes `Kernel`.
    Evaluation = "evaluation",
    /// Denominators of a few linear systems, certified by high-order lifting (Storjohann 2003).
    Lifting = "lifting",
}

options! {
    /// The algorithm of a determinant.
    DeterminantOptions:
    /// The algorithm.
    algorithm: DeterminantAlgorithm,
}

/// The determinant of a square matrix of average row or column degree d, in Õ(n^ω·d) operations with
/// no randomness (Labahn, Neiger and Zhou 2017, §4).
///
/// ```
/// use zp_algos::{Field, PolyMatrix, determinant};
///
/// let a = PolyMatrix::from_entries(Field::new(7)?, 2, 2, [&[0, 1][..], &[1], &[1], &[0, 1]])?;
/// assert_eq!(determinant(&a)?.to_string(), "x^2 + 6");
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn determinant(a: &PolyMatrix) -> Result<Poly> {
    determinant_with(a, &DeterminantOptions::new(), Context::shared())
}

/// [`determinant`] with options, in a context.
pub fn determinant_with(
    a: &PolyMatrix,
    options: &DeterminantOptions,
    context: &Context,
) -> Result<Poly> {
    use DeterminantAlgorithm::{Auto, Evaluation, Lifting};
    check_square(a.shape())?;
    let is_auto = options.algorithm == Auto;
    let may_shrink = is_auto && degree(a) > 0 && a.rows() > MOST_FOR_EXPANSION;
    if may_shrink && let Some(determinant) = by_diagonal_blocks(a, context)? {
        return Ok(determinant);
    }
    if may_shrink && is_worth_shrinking(a, context) {
        return of_pencil(a, context);
    }
    let stages = Stages::begin();
    stages.at_most(0.1);
    let lowered = if may_shrink { lowered_cheaply(a, context)? } else { None };
    // What is left of a band is denser, but its kernels are as uneven.
    let (need_mixing, a) = (is_sparse(a), lowered.as_ref().unwrap_or(a));
    if lowered.is_some() && has_zero_row(a)? {
        return Ok(Poly::zero(a.field()));
    }
    stages.at_most(1.0);
    if let Some(determinant) = base_case(a, is_auto, context)? {
        return Ok(determinant);
    }
    if options.algorithm == Evaluation
        && let Some(determinant) = by_evaluation(a, context)?
    {
        return Ok(determinant);
    }
    if options.algorithm == Lifting {
        return by_lifting(a, context);
    }
    if is_auto && degree(a) == 1 {
        return of_pencil(a, context);
    }
    context.trace("determinant/kernel");
    if has_weight_in_rows(a)? {
        by_kernels(&a.transpose(), None, need_mixing, is_auto, context)
    } else {
        by_kernels(a, None, need_mixing, is_auto, context)
    }
}

pub(super) fn of(a: &PolyMatrix, context: &Context) -> Result<Poly> {
    determinant_with(a, &DeterminantOptions::new(), context)
}

fn has_zero_row(a: &PolyMatrix) -> Result<bool> {
    Ok(nonzero(a, Side::Rows)?.len() < a.rows())
}

fn of_pencil(a: &PolyMatrix, context: &Context) -> Result<Poly> {
    let stages = Stages::begin();
    stages.until(0.8);
    let factors = Factors::new(a, context)?;
    stages.until(1.0);
    of_factors(a.field(), factors, context)
}

pub(crate) fn of_factors(field: Field, factors: Factors, context: &Context) -> Result<Poly> {
    let Factors { scale, layers, blocks } = factors;
    let linear = layers.iter().flat_map(|layer| std::iter::repeat_n(&layer.factor, layer.count));
    let mut factors: Vec<Poly> = linear.cloned().collect();
    for block in &blocks {
        let lowered = if degree(block) == 1 { lowered_cheaply(block, context)? } else { None };
        let block = lowered.as_ref().unwrap_or(block);
        if has_zero_row(block)? {
            return Ok(Poly::zero(field));
        }
        factors.push(of_block(block, None, true, context)?);
    }
    Ok(product(field, &factors, context)?.scale(scale))
}

/// `None` unless A is block triangular.
fn by_diagonal_blocks(a: &PolyMatrix, context: &Context) -> Result<Option<Poly>> {
    let blocks = diagonal_blocks(a);
    let of_range = |range: &Range<usize>| match range.len() {
        1 => a.get(range.start, range.start),
        _ => of(&a.submatrix(range.clone(), range.clone())?, context),
    };
    let factors = || blocks.iter().map(of_range).collect::<Result<Vec<_>>>();
    (blocks.len() > 1).then(|| product(a.field(), &factors()?, context)).transpose()
}

/// Up to this size, expansion by minors takes fewer operations than one kernel basis.
const MOST_FOR_EXPANSION: usize = 4;

/// The determinant of a constant or of one entry, and of a small or block triangular matrix if the
/// route `is_free`.
fn base_case(a: &PolyMatrix, is_free: bool, context: &Context) -> Result<Option<Poly>> {
    let n = a.rows();
    if degree(a) == 0 {
        return Ok(Some(Poly::new(
            a.field(),
            &[a.coefficient(0)?.lsp_with(context)?.determinant()?],
        )));
    }
    if n == 1 || is_free && n <= MOST_FOR_EXPANSION {
        return expand(a, context).map(Some);
    }
    if is_free && let Some(determinant) = by_diagonal_blocks(a, context)? {
        return Ok(Some(determinant));
    }
    // Kernel bases need less memory, and from some dimension on less time. Over an extension they always do,
    // since its points are not handled in vectors.
    let suits = a.field().degree() == 1
        && n <= context.tuning().evaluation_dim
        && determinants_at_bytes(a, context) <= context.memory_limit() / 8;
    if is_free && suits { by_evaluation(a, context) } else { Ok(None) }
}

/// By interpolation, in Õ(n⁴·d) operations. `None` if the field has too few points.
fn by_evaluation(a: &PolyMatrix, context: &Context) -> Result<Option<Poly>> {
    let count = ByPoints::count(a)?;
    let Some(points) = ByPoints::new(a.field(), count) else { return Ok(None) };
    context.trace("determinant/evaluation");
    points.determinant(&points.values(a, 0..count, context)?, a.rows(), context).map(Some)
}

/// The rows of A may have `known` weights, and its columns may `need_mixing`. The lighter half of them is
/// eliminated first; for generic A only the lower block is left.
fn by_kernels(
    a: &PolyMatrix,
    known: Option<&[i64]>,
    need_mixing: bool,
    is_free: bool,
    context: &Context,
) -> Result<Poly> {
    let mixture = need_mixing.then(|| mixed(a, context)).transpose()?;
    let a = mixture.as_ref().map_or(a, |(mixed, _)| mixed);
    let (n, weights) = (a.rows(), Weights::of(a, known)?);
    // The last columns of a mixture are as sparse as before, and may look light for that.
    let order = mixture
        .as_ref()
        .map_or_else(|| sorted_by(n, |j| weights.cols[j]), |(_, order)| order.clone());
    let mut first = order[..n / 2].to_vec();
    first.sort_unstable();
    let stages = Stages::begin();
    stages.until(0.6);
    let Some(blocks) = Blocks::new(a, &first, &weights, context)? else {
        return Ok(Poly::zero(a.field()));
    };
    let scale = blocks.scale(context)?;
    let scale = if is_odd(&[first.clone(), others(&first, n)].concat()) {
        a.field().neg(scale)
    } else {
        scale
    };
    let Blocks { upper, lower, lower_weights, .. } = blocks;
    stages.until(if upper.is_some() { 0.8 } else { 1.0 });
    let lower = of_block(&lower, Some(&lower_weights), is_free, context)?.scale(scale);
    stages.until(1.0);
    match upper {
        Some(upper) => lower.mul_with(&of_block(&upper, None, is_free, context)?, context),
        None => Ok(lower),
    }
}

fn of_block(
    a: &PolyMatrix,
    known: Option<&[i64]>,
    is_free: bool,
    context: &Context,
) -> Result<Poly> {
    if degree(a) > 0 && a.rows() <= MOST_FOR_EXPANSION {
        return expand(a, context);
    }
    base_case(a, is_free, context)?
        .map_or_else(|| by_kernels(a, known, is_sparse(a), is_free, context), Ok)
}

/// A constant times the determinant of a smaller matrix with the same invariant
/// factors. The lowest terms fix the constant, so no point of the field has to be lucky.
fn by_lifting(a: &PolyMatrix, context: &Context) -> Result<Poly> {
    context.trace("determinant/lifting");
    if rank_with(a, context)? < a.rows() {
        return Ok(Poly::zero(a.field()));
    }
    let field = a.field();
    let multiple = of_block(&presentation::smaller(a, context)?, None, false, context)?;
    let lowest = multiple.coefficients().find(|&c| c != 0).unwrap_or(0);
    Ok(multiple.scale(
        field.mul(PowersOfX::new(a, context)?.lowest_coefficient(context)?, field.inverse(lowest)?),
    ))
}

/// Base case: the minors of the first k rows, for each set of k columns in turn.
fn expand(a: &PolyMatrix, context: &Context) -> Result<Poly> {
    let (n, entries) = (a.rows(), entries(a).collect::<Vec<_>>());
    let mut minors = vec![Poly::one(a.field())];
    let stages = Stages::begin();
    for set in 1usize..1 << n {
        stages.step(set, 1 << n);
        let (row, mut minor) = (set.count_ones() as usize - 1, Poly::zero(a.field()));
        for col in (0..n).filter(|col| set >> col & 1 == 1) {
            minor =
                entries[row * n + col].mul_with(&minors[set ^ 1 << col], context)?.sub(&minor)?;
        }
        minors.push(minor);
    }
    Ok(minors.swap_remove((1 << n) - 1))
}
