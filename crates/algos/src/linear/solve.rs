//! Linear systems over the rational functions.

use zp_kernels::internal::checks::check_shapes;
use zp_kernels::internal::control::Control;

use super::inverse::inverse_with;
use super::lifting::by_lifting;
use super::rational::RationalMatrix;
use crate::degrees::degree;
use crate::forms::multiples::common_multiples;
use crate::indices::cols;
use crate::kernel::minimal::kernel_in_any_order;
use crate::kernel::rank::rank_with;
use crate::kernel::rank_bound::{is_small, rank_lower_bound};
use crate::mixing::{is_sparse, mixed};
use crate::options::macros::{choices, options};
use crate::side::{by_rows, to_side};
use crate::weights::Weights;
use crate::{Context, Error, PolyMatrix, Result, Side};

choices! {
    /// How a linear system is solved. Every choice gives the same solution.
    SolveAlgorithm, "solving algorithm":
    /// A series solution, then rational reconstruction. A singular or rectangular matrix takes `Kernel`.
    Lifting = "lifting",
    /// A kernel basis of the matrix beside the right side.
    Kernel = "kernel",
}

options! {
    /// Side and algorithm of a linear system. The default is A·X = B.
    SolveOptions:
    /// Whether to solve X·A = B instead.
    left: bool,
    /// The algorithm.
    algorithm: SolveAlgorithm,
}

/// A solution N / d of A·X = B, for A of any shape and rank. No solution has a denominator of lower
/// degree. Fails if the system is inconsistent.
///
/// One right side of a nonsingular system takes Õ(n^ω·d) operations, as a determinant does.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, solve};
///
/// let field = Field::new(7)?;
/// let a = PolyMatrix::from_entries(field, 1, 1, [[6, 0, 1]])?;
/// let x = solve(&a, &PolyMatrix::from_entries(field, 1, 1, [[2, 2]])?)?;
/// assert_eq!([x.numerator.to_string(), x.denominator.to_string()], ["[[2]]", "x + 6"]);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn solve(a: &PolyMatrix, b: &PolyMatrix) -> Result<RationalMatrix> {
    solve_with(a, b, &SolveOptions::new(), Context::shared())
}

/// [`solve`] with options, in a context.
pub fn solve_with(
    a: &PolyMatrix,
    b: &PolyMatrix,
    options: &SolveOptions,
    context: &Context,
) -> Result<RationalMatrix> {
    check_shapes(
        if options.left { a.cols() == b.cols() } else { a.rows() == b.rows() },
        "solve a system with",
        a.shape(),
        b.shape(),
    )?;
    let side = if options.left { Side::Columns } else { Side::Rows };
    let (a, b) = (by_rows(a, side), by_rows(b, side));
    let (n, is_square) = (a.rows(), a.rows() == a.cols());
    let prefers_lifting = match options.algorithm {
        SolveAlgorithm::Auto => is_square && suits_lifting(&a, &b, context)?,
        algorithm => is_square && algorithm == SolveAlgorithm::Lifting,
    };
    let solution = if prefers_lifting && rank_with(&a, context)? == n {
        by_lifting(&a, &b, context)
    } else {
        context.trace("solve/kernel");
        // A small field may have no point that shows a full rank.
        let is_likely = is_square && (is_small(a.field()) || rank_lower_bound(&a, context)? == n);
        match is_likely.then(|| nonsingular(&a, &b, context)) {
            None | Some(Err(Error::Singular)) => by_kernel(&a, &b, context),
            Some(solution) => solution,
        }
    }?;
    Ok(RationalMatrix { numerator: to_side(solution.numerator, side), ..solution })
}

/// Up to this dimension a step of lifting stays in the cache, and its few products beat the logarithm
/// of a kernel basis once the entries are longer than a row.
const MOST_FOR_LIFTING: usize = 32;

/// With k right sides from a quarter of the dimension on, the products of lifting are about square,
/// while the kernel would grow with k². A long right side would be a long row in every kernel.
fn suits_lifting(a: &PolyMatrix, b: &PolyMatrix, context: &Context) -> Result<bool> {
    let n = a.rows();
    let is_long = n <= MOST_FOR_LIFTING && degree(a) > n;
    let is_large = 4 * b.cols() > n.max(4) || degree(b) > 2 * degree(a);
    Ok(is_large || is_long && a.coefficient(0)?.lsp_with(context)?.rank() == n)
}

/// Fails unless A is nonsingular. Then the kernel of (A, −B) has the vectors (Y, C) with X = Y·C⁻¹, one for each column
/// of B. With one column it costs what a determinant does, and is in lowest terms as it stands.
fn nonsingular(a: &PolyMatrix, b: &PolyMatrix, context: &Context) -> Result<RationalMatrix> {
    let (n, k, joined) = (a.cols(), b.cols(), a.augment(&-b)?.transpose());
    let joined = if is_sparse(&joined) { mixed(&joined, context)?.0 } else { joined };
    let basis = kernel_in_any_order(&joined, &Weights::of(&joined, None)?.rows, context)?;
    if basis.rows() > k {
        return Err(Error::Singular);
    }
    from_multiples(&cols(&basis, 0..n)?, &cols(&basis, n..n + k)?, context)
}

/// Any system, by the least C for which A·Y = B·C has a polynomial solution.
fn by_kernel(a: &PolyMatrix, b: &PolyMatrix, context: &Context) -> Result<RationalMatrix> {
    let multiples = common_multiples(&a.transpose(), &b.transpose(), context)?;
    let [y, c, _] = multiples.ok_or(Error::Inconsistent)?;
    from_multiples(&y, &c, context)
}

/// X = Y·C⁻¹, from the transposes of Y and C.
fn from_multiples(y: &PolyMatrix, c: &PolyMatrix, context: &Context) -> Result<RationalMatrix> {
    let inverse = inverse_with(c, context)?;
    Ok(RationalMatrix { numerator: inverse.numerator.mul_with(y, context)?.transpose(), ..inverse })
}
