//! The kernel algorithm proper, for any shape, rank and shift.

use std::borrow::Cow;

use zp_kernels::internal::control::{Control, Stages};

use super::rank_bound::{is_full_in_extension, rank_lower_bound, some_independent_columns};
use crate::approximant::weak_popov_basis;
use crate::degrees::{degrees, minor_degree, nonzero, pivot_indices, row_degrees};
use crate::indices::{cols, others, rows, sorted_by, unit_rows};
use crate::shift::{signed, total};
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Result, Side};

/// Approximants go up to this many times the average degree (Zhou, Labahn and Storjohann 2012).
/// They then leave at most half as many rows outside the kernel as there are columns.
const REACH: usize = 3;

/// From about this many columns on, a product runs at full speed.
const BAND: usize = 64;

/// A kernel basis in ordered weak Popov form for a compressed shift.
///
/// Each step multiplies by a minimal basis of a module that contains the kernel: approximants if
/// many rows must lie in it, and else the kernel of half the columns. Rows that reach zero are
/// done, and the rest go on with their residual. The orders affect only the cost.
///
/// Where the rank is low, a few independent columns come first. Their kernel is nearly always the whole
/// of it, and the others only confirm that (after Labahn, Neiger, Vu and Zhou 2022).
pub(crate) fn kernel(f: &PolyMatrix, shift: &[i64], context: &Context) -> Result<PolyMatrix> {
    context.trace("kernel/minimal");
    let mut search = Search {
        candidates: None,
        residual: Cow::Borrowed(f),
        shift: shift.to_vec(),
        climbed: 0,
        context,
    };
    let mut found = PolyMatrix::zero(f.field(), 0, f.rows())?;
    let (mut may_guess, stages) = (true, Stages::begin());
    loop {
        let live = nonzero(&search.residual, Side::Rows)?;
        found = found.stack(&search.candidate_rows(&others(&live, search.residual.rows()))?)?;
        search.keep(&live)?;
        let (m, rank) = (live.len(), rank_lower_bound(&search.residual, context)?);
        let (n, is_first) = (search.residual.cols(), search.candidates.is_none());
        if rank == m || is_first && m <= n && is_full_in_extension(&search.residual, rank, context)?
        {
            break;
        }
        // Once only, since a matrix may vanish at the point that shows its rank.
        if std::mem::take(&mut may_guess) && 2 * rank <= n {
            stages.at_most(0.9);
            search.eliminate(some_independent_columns(&search.residual, context)?)?;
            continue;
        }
        // With m rows the kernel has m / (m − rank) times their average degree. Up to three times is
        // reached by one approximant basis, and halving the columns leaves twice.
        if n > 1 && m > REACH * (m - rank) {
            stages.at_most(0.5);
            search.eliminate(Vec::from_iter(0..n / 2))
        } else {
            stages.at_most(0.95);
            search.approximate(rank)
        }?;
    }
    let indices = pivot_indices(&found, shift)?;
    debug_assert_eq!(others(&indices, f.rows()).len() + found.rows(), f.rows());
    rows(&found, sorted_by(indices.len(), |i| indices[i]))
}

/// The kernel of `a` for the shift that makes it cheapest: the degrees of its rows, unless those
/// come from long columns.
pub(crate) fn any_kernel(a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    let (degrees, weights) = (degrees(a, Side::Rows)?, Weights::of(a, None)?);
    let is_in_rows = degrees.iter().sum::<usize>()
        <= 2 * (weights.total() + a.rows()) * a.rows().div_ceil(a.cols().max(1));
    kernel(a, &if is_in_rows { signed(&degrees) } else { weights.rows }, context)
}

/// The order in which columns of these `weights` are best eliminated. Long ones come last, when few rows
/// are left to multiply them by. The others are dealt out evenly, since neighbours in a band or a triangle
/// have a kernel of uneven degrees.
pub(crate) fn dealt(weights: &[i64]) -> Vec<usize> {
    let usual = (2 * total(weights) / weights.len().max(1) as i128) as i64;
    sorted_by(weights.len(), |j| (weights[j].max(usual), j.reverse_bits()))
}

/// As [`kernel`], where any basis will do.
pub(crate) fn kernel_in_any_order(
    f: &PolyMatrix,
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    kernel(&cols(f, dealt(&signed(&degrees(f, Side::Columns)?)))?, shift, context)
}

/// The columns that span the right kernel.
pub(crate) fn right_kernel(a: &PolyMatrix, context: &Context) -> Result<PolyMatrix> {
    Ok(any_kernel(&a.transpose(), context)?.transpose())
}

struct Search<'a> {
    /// The rows that may still combine into kernel vectors; `None` is the identity.
    candidates: Option<PolyMatrix>,
    /// Their product by F, without the columns and the powers of x that are dealt with.
    residual: Cow<'a, PolyMatrix>,
    /// Their shifted degrees.
    shift: Vec<i64>,
    /// The order of the approximants since half the rows were last found.
    climbed: usize,
    context: &'a Context,
}

impl Search<'_> {
    fn candidate_rows(&self, picked: &[usize]) -> Result<PolyMatrix> {
        match &self.candidates {
            Some(candidates) => rows(candidates, picked.iter().copied()),
            None => unit_rows(self.residual.field(), self.shift.len(), picked),
        }
    }

    /// Goes on with the `live` rows, and without zero columns.
    fn keep(&mut self, live: &[usize]) -> Result<()> {
        if live.len() < self.shift.len() {
            if 2 * live.len() <= self.shift.len() {
                self.climbed = 0;
            }
            self.candidates = Some(self.candidate_rows(live)?);
            self.shift = live.iter().map(|&i| self.shift[i]).collect();
        }
        let columns = nonzero(&self.residual, Side::Columns)?;
        if (live.len(), columns.len()) != self.residual.shape() {
            self.residual = Cow::Owned(self.residual.submatrix(live.iter().copied(), columns)?);
        }
        Ok(())
    }

    fn advance(&mut self, basis: PolyMatrix, residual: PolyMatrix) -> Result<()> {
        (self.shift, self.residual) = (row_degrees(&basis, &self.shift)?, Cow::Owned(residual));
        self.candidates = Some(match &self.candidates {
            Some(candidates) => basis.mul_with(candidates, self.context)?,
            None => basis,
        });
        Ok(())
    }

    /// Goes on in the kernel of these `columns`.
    fn eliminate(&mut self, columns: Vec<usize>) -> Result<()> {
        let (rest, band) = (others(&columns, self.residual.cols()), BAND.max(2 * columns.len()));
        let stages = Stages::begin();
        stages.until(0.7);
        let basis = kernel(&cols(&self.residual, columns)?, &self.shift, self.context)?;
        stages.until(1.0);
        // At a low rank the rest is nearly all of F, and vanishes. Band by band, that takes no memory.
        let mut residual = PolyMatrix::zero(basis.field(), basis.rows(), 0)?;
        for band in rest.chunks(band) {
            let part = basis.mul_with(&cols(&self.residual, band.to_vec())?, self.context)?;
            if !part.is_zero() {
                residual = if residual.cols() == 0 { part } else { residual.augment(&part)? };
            }
        }
        self.advance(basis, residual)
    }

    /// For a residual of at least this `rank`.
    fn approximate(&mut self, rank: usize) -> Result<()> {
        let (g, m) = (&*self.residual, self.residual.rows());
        let (col_degrees, g_degrees) =
            (degrees(g, Side::Columns)?, signed(&degrees(g, Side::Rows)?));
        // The degree of a generic kernel basis; approximants up to it are exact at these orders.
        let reach = minor_degree(g, rank)?.div_ceil(m - rank).max(self.climbed);
        // With a few long rows, the average of a shift that lies above the degrees sets a lower order.
        let lift = g_degrees
            .iter()
            .zip(&self.shift)
            .map(|(degree, shift)| degree - shift)
            .max()
            .unwrap_or(0);
        let average =
            self.shift.iter().map(|shift| (shift + lift) as usize).sum::<usize>().div_ceil(m);
        let orders: Vec<usize> = col_degrees
            .iter()
            .map(|degree| (degree + reach).min(REACH * average + self.climbed) + 1)
            .collect();
        let lowest = orders.iter().copied().min().unwrap_or(0);
        self.climbed += lowest;
        let basis = weak_popov_basis(g, &orders[..], &self.shift, self.context)?;

        let slack = orders
            .iter()
            .zip(&col_degrees)
            .map(|(order, degree)| order.saturating_sub(*degree))
            .min()
            .unwrap_or(0);
        let (plain, weighted) = (degrees(&basis, Side::Rows)?, row_degrees(&basis, &g_degrees)?);
        let exact: Vec<usize> =
            (0..m).filter(|&i| plain[i] < slack || weighted[i] < lowest as i64).collect();
        if exact.len() == m - rank {
            let zero = PolyMatrix::zero(g.field(), exact.len(), 0)?;
            return self.advance(rows(&basis, exact)?, zero);
        }
        let residual = basis
            .mul_middle_with(g, lowest..usize::MAX, self.context)?
            .slice_entries(|_, j| orders[j] - lowest..usize::MAX);
        self.advance(basis, residual)
    }
}
