//! The Smith form.

use zp_kernels::internal::control::{Control, Stages};

use super::pencil::{Layer, Smaller, is_worth_shrinking};
use super::rational::{cofactor, content, without_factor};
use super::{determinant, presentation};
use crate::degrees::{degree, degrees};
use crate::entries::entries;
use crate::forms::hermite::hermite_with;
use crate::forms::known_degrees::square_form;
use crate::forms::pivot_degrees::pivot_degrees;
use crate::forms::steep::small_basis;
use crate::indices::{cols, others, rows};
use crate::kernel::blocks::Blocks;
use crate::mixing::mixed;
use crate::options::forms::HermiteOptions;
use crate::options::forms::ReductionAlgorithm::Auto;
use crate::options::macros::{choices, options};
use crate::predicates::is_hermite;
use crate::shift::echelon;
use crate::triangles::{is_lower, is_upper};
use crate::weights::{Weights, has_weight_in_rows};
use crate::{Context, Poly, PolyMatrix, Result, Side};

choices! {
    /// How invariant factors are computed. Every choice gives the same ones.
    SmithAlgorithm, "Smith algorithm":
    /// Hermite forms by rows and by columns in turn, until the matrix is diagonal (Kannan 1985).
    Hermite = "hermite",
    /// High-order lifting first finds and certifies a small matrix with the same factors, which is
    /// the largest factor alone for generic input (Storjohann 2003). Transforms take `Hermite`.
    Lifting = "lifting",
}

options! {
    /// Transforms and algorithm of a Smith form.
    SmithOptions:
    /// Whether to compute the two unimodular transforms too.
    transform: bool,
    /// The algorithm.
    algorithm: SmithAlgorithm,
}

/// A Smith form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmithForm {
    /// The nonzero invariant factors: monic, and each dividing the next.
    pub factors: Vec<Poly>,
    /// If asked for, the unimodular U and V for which U·A·V has the factors on its diagonal, and
    /// zeros elsewhere.
    pub transforms: Option<[PolyMatrix; 2]>,
}

/// The nonzero invariant factors of any matrix. Generic input costs one Hermite form.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, smith};
///
/// let a = PolyMatrix::from_entries(Field::new(7)?, 2, 2, [&[0, 1][..], &[], &[], &[1, 1]])?;
/// assert_eq!(smith(&a)?.iter().map(|f| f.to_string()).collect::<Vec<_>>(), ["1", "x^2 + x"]);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn smith(a: &PolyMatrix) -> Result<Vec<Poly>> {
    Ok(smith_with(a, &SmithOptions::new(), Context::shared())?.factors)
}

/// [`smith`] with options, in a context.
pub fn smith_with(a: &PolyMatrix, options: &SmithOptions, context: &Context) -> Result<SmithForm> {
    let field = a.field();
    if options.transform {
        return with_transforms(a, context);
    }
    let may_shrink = options.algorithm == SmithAlgorithm::Auto && is_worth_shrinking(a, context);
    let form = triangular_form(a);
    let stages = Stages::begin();
    stages.at_most(if degree(a) == 1 { 0.8 } else { 0.3 });
    let smaller = if may_shrink && form.is_none() { Smaller::new(a, context)? } else { None };
    let (a, ones, layers) = match &smaller {
        Some(Smaller { matrix, ones, layers }) => (matrix, *ones, &layers[..]),
        None => (a, 0, &[][..]),
    };
    stages.at_most(0.2);
    let square = form.map_or_else(|| nonsingular(a, context), Ok)?;
    let rank = square.rows() + ones;
    stages.at_most(0.8);
    let core = if options.algorithm == SmithAlgorithm::Lifting && degree(&square) > 0 {
        context.trace("smith/lifting");
        presentation::smaller(&square, context)?
    } else {
        context.trace("smith/hermite");
        square
    };
    stages.at_most(1.0);
    let mut found = chain(core, context)?;
    found.retain(|factor| factor.degree() > Some(0));
    let mut factors = [vec![Poly::one(field); rank - found.len()], found].concat();
    for Layer { factor, count } in layers {
        for last in &mut factors[rank - count..] {
            *last = last.mul_with(factor, context)?;
        }
    }
    Ok(SmithForm { factors, transforms: None })
}

/// A nonsingular matrix with the nonzero invariant factors of A.
fn nonsingular(a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let basis = small_basis(a, Auto, context)?;
    let is_square = basis.rows() == basis.cols();
    if is_square { Ok(basis) } else { small_basis(&basis.transpose(), Auto, context) }
}

/// A or its transpose, if that is a square Hermite form.
fn triangular_form(a: &PolyMatrix) -> Option<PolyMatrix> {
    let transposed = || is_lower(a).then(|| a.transpose()).filter(is_triangular_form);
    is_triangular_form(a).then(|| a.clone()).or_else(transposed)
}

/// Whether A is a square Hermite form.
fn is_triangular_form(a: &PolyMatrix) -> bool {
    a.rows() == a.cols() && is_upper(a) && is_hermite(a, &HermiteOptions::new()) == Ok(true)
}

/// The monic entries of a nonsingular A that are alone in their row and column, and the rest of it.
fn lone_entries(a: &PolyMatrix) -> Result<(Vec<Poly>, PolyMatrix)> {
    let (n, mut counts) = (a.rows(), [vec![0; a.rows()], vec![0; a.rows()]]);
    let places = || {
        (0..n * n)
            .zip(a.entries())
            .filter(|(_, entry)| entry.len() > 0)
            .map(|(index, _)| (index / n, index % n))
    };
    places().for_each(|(i, j)| (counts[0][i], counts[1][j]) = (counts[0][i] + 1, counts[1][j] + 1));
    let (rows, cols): (Vec<usize>, Vec<usize>) =
        places().filter(|&(i, j)| counts[0][i] == 1 && counts[1][j] == 1).unzip();
    let lone =
        rows.iter().zip(&cols).map(|(&i, &j)| Ok(a.get(i, j)?.monic())).collect::<Result<_>>()?;
    Ok((lone, a.submatrix(others(&rows, n), others(&cols, n))?))
}

/// The invariant factors of a nonsingular A.
fn chain(a: PolyMatrix, context: &Context) -> Result<Vec<Poly>> {
    let (n, first) = (a.rows(), content(entries(&a), Poly::zero(a.field()), context)?);
    let a = without_factor(a, &first, context)?;
    if n == 2 {
        let last = determinant::of(&a, context)?.monic().mul_with(&first, context)?;
        return Ok(vec![first, last]);
    }
    let (mut found, rest) = lone_entries(&a)?;
    let (mut a, mut set_aside) =
        (if is_triangular_form(&rest) { rest } else { generic(rest, context)? }, Vec::new());
    while degree(&a) > 0 {
        let mut hermite = if is_triangular_form(&a) { a } else { core(a, context)? };
        let degrees = degrees(&hermite, Side::Columns)?;
        if found.is_empty() {
            set_aside.extend(shorten_last_column(&mut hermite, context)?);
        }
        // If a pivot divides its row and nothing is left above it, column operations set it apart.
        let mut kept: Vec<usize> = Vec::new();
        for i in (0..hermite.rows()).filter(|&i| degrees[i] > 0) {
            let pivot = hermite.get(i, i)?;
            let mut is_apart = hermite.submatrix(kept.clone(), [i])?.is_zero();
            for j in (i + 1..hermite.rows()).filter(|&j| degrees[j] > 0) {
                is_apart =
                    is_apart && hermite.get(i, j)?.div_rem_with(&pivot, context)?.1.is_zero();
            }
            if is_apart { found.push(pivot) } else { kept.push(i) }
        }
        a = hermite.submatrix(kept.clone(), kept)?.transpose();
    }
    found.sort_by_key(Poly::degree);
    make_chain(&mut found, None, context)?;
    let mut factors = [vec![Poly::one(first.field()); n - found.len()], found].concat();
    if let Some(last) = factors.last_mut() {
        *last =
            set_aside.iter().try_fold(last.clone(), |last, part| last.mul_with(part, context))?;
    }
    factors.iter().map(|factor| factor.mul_with(&first, context)).collect()
}

/// Every minor short of the determinant counts only modulo the product N of the other pivots. So a last
/// pivot that is longer may become its gcd with N; the part that goes belongs to the last factor.
fn shorten_last_column(hermite: &mut PolyMatrix, context: &Context) -> Result<Option<Poly>> {
    let (last, degrees) = (hermite.rows() - 1, degrees(hermite, Side::Columns)?);
    if degrees[last] <= 2 * degrees[..last].iter().sum::<usize>() {
        return Ok(None);
    }
    let others = (0..last).try_fold(Poly::one(hermite.field()), |all, i| {
        all.mul_with(&hermite.get(i, i)?, context)
    })?;
    let pivot = hermite.get(last, last)?;
    let common = pivot.gcd_with(&others, context)?;
    for i in 0..last {
        hermite.set(i, last, &hermite.get(i, last)?.div_rem_with(&common, context)?.1)?;
    }
    hermite.set(last, last, &common)?;
    cofactor(&pivot, &common, context).map(Some)
}

/// A or its transpose, with its columns mixed and the long ones last. The diagonal of its Hermite form is
/// then the Smith form, unless the field is small (Kaltofen, Krishnamoorthy and Saunders 1987).
fn generic(a: PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let (a, order) = mixed(&if has_weight_in_rows(&a)? { a.transpose() } else { a }, context)?;
    cols(&a, order)
}

/// The last block of the Hermite form of A before any invariant factor would be lost. For generic A it is the determinant.
fn core(mut a: PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let diagonal_degrees = |a: &PolyMatrix, known: Option<&[i64]>| {
        pivot_degrees(a, &echelon(a.cols(), false), known, Auto, context)
    };
    let (mut known, stages) = (None::<Vec<i64>>, Stages::begin());
    while a.rows() > 1 && degree(&a) > 0 {
        let (first, weights) =
            (Vec::from_iter(0..a.rows() / 2), Weights::of(&a, known.as_deref())?);
        stages.at_most(0.5);
        let Blocks { upper, lower, lower_weights, .. } =
            Blocks::of_nonsingular(&a, &first, &weights, context)?;
        let degrees = upper.map_or(Ok(Vec::new()), |upper| diagonal_degrees(&upper, None))?;
        if degrees.iter().any(|&degree| degree > 0) {
            return square_form(
                &a,
                &[degrees, diagonal_degrees(&lower, Some(&lower_weights))?].concat(),
                Auto,
                context,
            );
        }
        (a, known) = (lower, Some(lower_weights));
    }
    square_form(&a, &vec![degree(&a); a.rows()], Auto, context)
}

/// Hermite forms by rows and by columns in turn. U and Vᵀ both take row operations.
fn with_transforms(a: &PolyMatrix, context: &Context) -> Result<SmithForm> {
    context.trace("smith/hermite");
    let (field, mut a, options) = (a.field(), a.clone(), HermiteOptions::new().transform(true));
    let mut transforms =
        [PolyMatrix::identity(field, a.rows())?, PolyMatrix::identity(field, a.cols())?];
    let stages = Stages::begin();
    for side in [0, 1].into_iter().cycle() {
        stages.at_most(0.7);
        let hermite = hermite_with(&a, &options, context)?;
        let step = hermite.transform.expect("it was asked for");
        apply(&mut transforms[side], &step, &Vec::from_iter(0..step.rows()), context)?;
        a = hermite.form;
        if a.entries()
            .enumerate()
            .all(|(index, entry)| entry.len() == 0 || index / a.cols() == index % a.cols())
        {
            break;
        }
        a = a.transpose();
    }
    let mut factors = (0..a.rows()).map(|i| a.get(i, i)).collect::<Result<Vec<_>>>()?;
    make_chain(&mut factors, Some(&mut transforms), context)?;
    let [left, right] = transforms;
    Ok(SmithForm { factors, transforms: Some([left, right.transpose()]) })
}

/// Makes each of the monic entries of a diagonal divide the next.
fn make_chain(
    factors: &mut [Poly],
    mut transforms: Option<&mut [PolyMatrix; 2]>,
    context: &Context,
) -> Result<()> {
    for j in 1..factors.len() {
        if factors[j].div_rem_with(&factors[j - 1], context)?.1.is_zero() {
            continue;
        }
        for i in 0..j {
            let (f, g) = (&factors[i], &factors[j]);
            if g.div_rem_with(f, context)?.1.is_zero() {
                continue;
            }
            // Two diagonal entries become their gcd and their lcm.
            let (gcd, u, v) = f.extended_gcd_with(g, context)?;
            let (f_rest, g_rest) = (cofactor(f, &gcd, context)?, cofactor(g, &gcd, context)?);
            if let Some(transforms) = &mut transforms {
                let one = Poly::one(f.field());
                let steps = [
                    [u.clone(), v.clone(), -&g_rest, f_rest.clone()],
                    [
                        one.clone(),
                        one,
                        -&v.mul_with(&g_rest, context)?,
                        u.mul_with(&f_rest, context)?,
                    ],
                ];
                for (transform, step) in transforms.iter_mut().zip(steps) {
                    apply(
                        transform,
                        &PolyMatrix::from_fn(f.field(), 2, 2, |i, j| step[2 * i + j].clone())?,
                        &[i, j],
                        context,
                    )?;
                }
            }
            (factors[j], factors[i]) = (f_rest.mul_with(g, context)?, gcd);
        }
    }
    Ok(())
}

/// Multiplies the rows `picked` of `transform` by `step`.
fn apply(
    transform: &mut PolyMatrix,
    step: &PolyMatrix,
    picked: &[usize],
    context: &Context,
) -> Result<()> {
    let changed = step.mul_with(&rows(transform, picked.iter().copied())?, context)?;
    for (i, &row) in picked.iter().enumerate() {
        (0..changed.cols()).try_for_each(|j| transform.set(row, j, &changed.get(i, j)?))?;
    }
    Ok(())
}
