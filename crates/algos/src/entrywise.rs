//! The operations of `Poly` on each entry of a matrix, for the front ends in which a polynomial is a matrix.

use zp_kernels::internal::checks::{check_length, check_shapes};
use zp_kernels::internal::control::{Control, Stages};

use crate::{Context, Poly, PolyMatrix, Result};

fn map(
    a: &PolyMatrix,
    context: &Context,
    change: impl Fn(Poly) -> Result<Poly>,
) -> Result<PolyMatrix> {
    let (rows, cols) = a.shape();
    let (mut made, stages) = (PolyMatrix::zero(a.field(), rows, cols)?, Stages::begin());
    for index in 0..rows * cols {
        stages.step(index, rows * cols);
        context.check_cancelled()?;
        let (i, j) = (index / cols, index % cols);
        made.set(i, j, &change(a.get(i, j)?)?)?;
    }
    Ok(made)
}

/// Fails unless the `factor` of each entry of a matrix has the shape of one polynomial.
pub fn check_is_poly(matrix: (usize, usize), factor: (usize, usize)) -> Result<()> {
    check_shapes(factor == (1, 1), "multiply each entry by a 1x1 factor, given", matrix, factor)
}

/// The derivative by x.
pub fn derivative(a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    map(a, context, |f| Ok(f.derivative()))
}

/// A(x + `offset`).
pub fn taylor_shift(a: &PolyMatrix, offset: u64, context: &Context) -> Result<PolyMatrix> {
    map(a, context, |f| f.taylor_shift_with(offset, context))
}

/// A matrix whose entry has its value at the k-th point as the coefficient of xᵏ.
pub fn evaluate_many(a: &PolyMatrix, points: &[u64], context: &Context) -> Result<PolyMatrix> {
    context.check_room((a.rows() * a.cols()).saturating_mul(size_of_val(points)))?;
    map(a, context, |f| Ok(Poly::new(a.field(), &f.evaluate_many_with(points, context)?)))
}

/// The matrix of least degree for which [`evaluate_many`] gives these `values`.
pub fn interpolate(values: &PolyMatrix, points: &[u64], context: &Context) -> Result<PolyMatrix> {
    let len = values.degree().map_or(0, |degree| degree + 1);
    check_length("the list of values", points.len(), len.max(points.len()))?;
    context.check_room((values.rows() * values.cols()).saturating_mul(size_of_val(points)))?;
    map(values, context, |f| {
        let mut list: Vec<u64> = f.coefficients().collect();
        list.resize(points.len(), 0);
        Poly::interpolate_with(values.field(), points, &list, context)
    })
}
