//! A Popov approximant basis for a steep shift, by partial linearisation (Jeannerod, Neiger, Schost and
//! Villard 2016; Jeannerod, Neiger and Villard 2020).
//!
//! For such a shift PM-Basis may build bases m times as large as the answer. But a basis for an even
//! shift is small, and tells the degrees δ of the pivots. With the long columns of the answer cut into
//! pieces, the shift −δ is even too, and any basis for it is a constant multiple of the answer.

use std::borrow::Cow;

use zp_kernels::internal::control::Control;

use crate::approximant::problem::{Problem, truncate_columns};
use crate::approximant::solve;
use crate::degrees::compress_for;
use crate::forms::known_degrees::leading_inverse;
use crate::forms::pivot_degrees::pivot_degrees;
use crate::indices::rows;
use crate::options::bases::ApproximantAlgorithm;
use crate::options::forms::ReductionAlgorithm::Auto;
use crate::{Context, PolyMatrix, Result};

/// Part of a column of the answer: its terms from `start` on, up to the `degree` of its pivot.
struct Piece {
    column: usize,
    start: usize,
    degree: usize,
}

/// Pieces of twice the average degree, so that there are at most half as many more as columns.
fn pieces(degrees: &[usize]) -> Vec<Piece> {
    let step = (2 * degrees.iter().sum::<usize>()).div_ceil(degrees.len().max(1)).max(1);
    let of_column = |(column, &degree): (usize, &usize)| {
        let starts = (0..degree.max(1)).step_by(step);
        starts.map(move |start| Piece { column, start, degree: step.min(degree - start) })
    };
    degrees.iter().enumerate().flat_map(of_column).collect()
}

pub(super) fn popov(
    problem: &Problem<'_>,
    algorithm: ApproximantAlgorithm,
    context: &Context,
) -> Result<PolyMatrix> {
    let (Problem { f, orders, shift }, m) = (problem, problem.f.rows());
    context.trace("approximant/linearized");
    let even = solve(problem, &vec![0; m], algorithm, context)?;
    let degrees = pivot_degrees(&even, &compress_for(&even, shift)?, None, Auto, context)?;
    drop(even);
    let pieces = pieces(&degrees);
    let mut expanded = rows(f, pieces.iter().map(|piece| piece.column))?;
    for (i, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.start > 0) {
        (0..f.cols()).try_for_each(|j| {
            expanded.set(i, j, &f.get(piece.column, j)?.mul_x_power(piece.start)?)
        })?;
    }
    let shift: Vec<i64> = pieces.iter().map(|piece| -(piece.degree as i64)).collect();
    let expanded = Problem {
        f: Cow::Owned(truncate_columns(&expanded, orders)),
        orders: orders.clone(),
        shift,
    };
    let basis = solve(&expanded, &expanded.shift, algorithm, context)?;
    // The other rows only say that each piece is a power of x times the one before.
    let last = (0..pieces.len())
        .filter(|&i| pieces[i].start + pieces[i].degree == degrees[pieces[i].column]);
    let cut =
        rows(&PolyMatrix::try_from(&leading_inverse(&basis, &expanded.shift, context)?)?, last)?
            .mul_with(&basis, context)?;
    joined(&cut, &pieces, m)
}

/// Puts the pieces of each row together. None reaches into the next.
fn joined(cut: &PolyMatrix, pieces: &[Piece], m: usize) -> Result<PolyMatrix> {
    let mut entries = vec![Vec::new(); m * m];
    for (index, terms) in cut.entries().enumerate().filter(|(_, terms)| terms.len() > 0) {
        let piece = &pieces[index % pieces.len()];
        let entry = &mut entries[index / pieces.len() * m + piece.column];
        debug_assert!(entry.len() <= piece.start);
        entry.resize(piece.start, 0);
        entry.extend(terms);
    }
    PolyMatrix::from_entries(cut.field(), m, m, entries)
}
