//! The check of an approximant basis.

use super::verdict::Verdict;
use crate::approximant::problem::{Problem, truncate_columns};
use crate::options::bases::{ApproximantOptions, Order};
use crate::predicates::has_form;
use crate::series::newton::inverse;
use crate::side::by_rows;
use crate::{Context, PolyMatrix, Result, Side};

/// Whether `basis` is a right answer of [`approximant_basis`](crate::approximant_basis).
///
/// It checks that P·F ≡ 0; that P is minimal, which means that its leading matrix is invertible;
/// that P generates all approximants; and its form. Generic input costs one truncated product.
///
/// ```
/// use zp_algos::verify::{self, Verdict};
/// use zp_algos::{Field, PolyMatrix, approximant_basis};
///
/// let f = PolyMatrix::random(Field::new(2)?, 3, 1, 10, 1)?;
/// let basis = approximant_basis(&f, 10)?;
/// assert_eq!(verify::approximant_basis(&basis, &f, 10)?, Verdict::Valid);
/// assert_eq!(verify::approximant_basis(&basis.mul_x_power(1)?, &f, 10)?, Verdict::NotGenerating);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn approximant_basis(
    basis: &PolyMatrix,
    f: &PolyMatrix,
    order: impl Into<Order>,
) -> Result<Verdict> {
    approximant_basis_with(basis, f, order, &ApproximantOptions::new(), Context::shared())
}

/// [`approximant_basis`] with options, in a context.
pub fn approximant_basis_with(
    basis: &PolyMatrix,
    f: &PolyMatrix,
    order: impl Into<Order>,
    options: &ApproximantOptions,
    context: &Context,
) -> Result<Verdict> {
    let Problem { f, orders, shift } = Problem::new(f, order.into(), options)?;
    let (basis, m) = (by_rows(basis, options.side), f.rows());
    if basis.shape() != (m, m) {
        return Ok(Verdict::WrongShape);
    }
    let product = basis.mul_middle_with(&f, 0..orders.first().copied().unwrap_or(0), context)?;
    if !truncate_columns(&product, &orders).is_zero() {
        return Ok(Verdict::NotSolution);
    }
    if basis.leading_matrix(Side::Rows, Some(&shift))?.lsp_with(context)?.rank() < m {
        return Ok(Verdict::NotMinimal);
    }
    // The rows span a submodule of the approximants, whose codimension is the degree of det P.
    let degrees = basis.degrees(Side::Rows, Some(&shift))?;
    let determinant_degree: i128 = degrees
        .iter()
        .flatten()
        .zip(&shift)
        .map(|(degree, &shift)| degree - i128::from(shift))
        .sum();
    if determinant_degree != codimension(f.into_owned(), orders, context)? {
        return Ok(Verdict::NotGenerating);
    }
    Ok(if has_form(&basis, &shift, options.form)? { Verdict::Valid } else { Verdict::WrongForm })
}

/// The number of independent linear conditions in p·F ≡ 0, by elimination over power series.
///
/// A column that x divides is a column of lower order. Once none is, the columns of highest order
/// σ have a constant term of some rank r > 0. Its invertible block fixes r entries of p modulo x^σ,
/// which is r·σ conditions, and the Schur complement holds the remaining ones.
fn codimension(mut f: PolyMatrix, mut orders: Vec<usize>, context: &Context) -> Result<i128> {
    let mut conditions = 0;
    loop {
        let valuations = f.valuations(Side::Columns)?;
        let windows: Vec<_> = valuations
            .iter()
            .zip(&orders)
            .map(|(valuation, &order)| valuation.unwrap_or(order).min(order)..order)
            .collect();
        f = f.slice_entries(|_, j| windows[j].clone());
        orders = windows.iter().map(ExactSizeIterator::len).collect();
        let Some(&highest) = orders.iter().max().filter(|&&highest| highest > 0) else {
            return Ok(conditions);
        };

        let candidates: Vec<usize> = (0..f.cols()).filter(|&j| orders[j] == highest).collect();
        let lsp = f
            .truncate(1)
            .submatrix(0..f.rows(), candidates.iter().copied())?
            .coefficient(0)?
            .lsp_with(context)?;
        conditions += lsp.rank() as i128 * highest as i128;
        let pivot_rows = lsp.row_rank_profile();
        let pivot_cols: Vec<usize> =
            lsp.permutation()[..lsp.rank()].iter().map(|&j| candidates[j]).collect();
        let rows: Vec<usize> = (0..f.rows()).filter(|i| !pivot_rows.contains(i)).collect();
        let cols: Vec<usize> =
            (0..f.cols()).filter(|j| orders[*j] > 0 && !pivot_cols.contains(j)).collect();
        orders = cols.iter().map(|&j| orders[j]).collect();
        let Some(&precision) = orders.iter().max().filter(|_| !rows.is_empty()) else {
            return Ok(conditions);
        };

        let block = |rows: &[usize], cols: &[usize]| {
            f.submatrix(rows.iter().copied(), cols.iter().copied())
        };
        let inverse = inverse(&block(pivot_rows, &pivot_cols)?, precision, context)?;
        let solved = inverse.mul_middle_with(&block(pivot_rows, &cols)?, 0..precision, context)?;
        f = block(&rows, &cols)?.sub(&block(&rows, &pivot_cols)?.mul_middle_with(
            &solved,
            0..precision,
            context,
        )?)?;
    }
}
