//! The power series X with X·A = B, one block of terms at a time.

use std::ops::Range;

use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::primitives::{
    add_block, coefficient_bytes, coefficients_per_word, divide_by_terms, divide_by_terms_ns,
    row_lengths,
};

use super::high_order::HighOrder;
use super::newton::{STEP_NS, inverse, step_ns};
use crate::degrees::{degree, nonzero};
use crate::indices::{cols, indices_where, picked, rows};
use crate::weights::Weights;
use crate::{Context, PolyMatrix, Prepared, Result, Side};

/// A step with one right side reads all of A for few operations, and takes about a sixtieth of a
/// product once A has left the cache. Four times that many steps repay the doublings of a stride.
const SEQUENTIAL_STEPS: usize = 256;

/// Past this length a longer block saves no time per term.
const LONGEST_REPAID_BLOCK: usize = 1024;

/// A step evaluates at three times the degree of A in points, and at one more for each of its terms. So
/// a block of this many times that degree takes half as long per term.
const LONG_BLOCK: usize = 4;

/// Newton iteration costs about this many products of its final length.
const INVERSE_STEPS: f64 = 3.0;

/// A matrix with an invertible constant term, ready to divide by.
///
/// Blocks have its average length, and the cost follows the sum of the lengths of the rows of X: a
/// row leaves at its own order, or as soon as it is exact.
pub(crate) struct Lifting<'a> {
    block: usize,
    /// A⁻¹ modulo x^`block`.
    inverse: Prepared,
    /// The terms of −A up to the degree of the first block.
    near: Prepared,
    far: Option<Far>,
    is_constant: bool,
    high_order: Option<HighOrder<'a>>,
    context: &'a Context,
}

/// The other terms of −A, in the few rows and columns that have any.
struct Far {
    /// The power of x that they are divided by.
    start: usize,
    terms: PolyMatrix,
    rows: Vec<usize>,
    cols: Vec<usize>,
}

/// The degree of A modulo x^`order`, without its long rows and columns.
fn usual_degree(a: &PolyMatrix, order: usize) -> Result<usize> {
    let highest = degree(a).min(order.saturating_sub(1));
    let in_row = |i| row_lengths(a, i).map(|len| len.saturating_sub(1).min(highest));
    let sum: usize = (0..a.rows()).map(|i| in_row(i).sum::<usize>()).sum();
    if highest * a.rows() * a.cols() <= 2 * sum {
        return Ok(highest);
    }
    let average = Weights::of(&a.truncate(order), None)?.total().div_ceil(a.rows());
    let usual = (0..a.rows()).flat_map(in_row).filter(|&degree| degree <= 2 * average);
    Ok(usual.fold(average / 2, usize::max))
}

/// The length of a block, with the arguments of [`Lifting::new`].
fn first_block(a: &PolyMatrix, most: usize, expected: usize) -> Result<usize> {
    // A longer inverse is repaid while it has a quarter of the terms of the solution.
    let repaid = (expected / (4 * a.rows().max(1))).min(LONGEST_REPAID_BLOCK);
    Ok(usual_degree(a, most)?.max(repaid).min(most.div_ceil(2)).max(1))
}

/// The share of the time that the inverse of a `block` takes, beside so many `terms` of all rows of a solution.
pub(super) fn inverse_share(n: usize, block: usize, terms: usize) -> f64 {
    let inverse = INVERSE_STEPS * n as f64 * block as f64;
    inverse / (inverse + 2.0 * terms as f64 + 1.0)
}

impl<'a> Lifting<'a> {
    /// For orders up to `most`, and solutions whose rows are `expected` to have so many terms in all.
    pub fn new(a: &PolyMatrix, most: usize, expected: usize, context: &'a Context) -> Result<Self> {
        Lifting::in_blocks(a, first_block(a, most, expected)?, most, context)
    }

    fn in_blocks(a: &PolyMatrix, block: usize, most: usize, context: &'a Context) -> Result<Self> {
        let far = -&a.slice(block + 1..most.max(block + 1));
        let (rows, cols) = (nonzero(&far, Side::Rows)?, nonzero(&far, Side::Columns)?);
        let terms = far.submatrix(rows.clone(), cols.clone())?.mul_x_power(1)?;
        Ok(Lifting {
            block,
            inverse: Prepared::right(inverse(a, block, context)?),
            near: Prepared::right(-&a.truncate(block + 1)),
            far: (!terms.is_zero()).then_some(Far { start: block, terms, rows, cols }),
            is_constant: degree(a) == 0,
            high_order: None,
            context,
        })
    }

    /// The number of terms that one step finds.
    pub fn block(&self) -> usize {
        self.block
    }

    /// B·A⁻¹, with row i modulo x^`orders[i]`.
    pub fn solve(&mut self, b: &PolyMatrix, orders: &[usize]) -> Result<PolyMatrix> {
        Ok(cut_to(self.lift(b, orders)?, orders))
    }

    /// The terms in `degrees` of B − X·A, for an X that ends where they start: at a block or later.
    pub fn residue(
        &mut self,
        b: &PolyMatrix,
        x: &PolyMatrix,
        degrees: Range<usize>,
    ) -> Result<PolyMatrix> {
        let (block, context) = (self.block, self.context);
        debug_assert!(degree(x) < degrees.start && block <= degrees.start);
        let last = x.slice(degrees.start - block..degrees.start);
        let near =
            self.near.mul_middle_with(&last, block..block + block.min(degrees.len()), context)?;
        let residue =
            if degree(b) < degrees.start { near } else { near.add(&b.slice(degrees.clone()))? };
        let Some(far) = &self.far else { return Ok(residue) };
        let window = degrees.start - far.start..degrees.end - far.start;
        let terms =
            cols(x, far.rows.iter().copied())?.mul_middle_with(&far.terms, window, context)?;
        add_block(&residue, &terms, 0, [&Vec::from_iter(0..x.rows()), &far.cols])
    }

    /// As `solve`, but a row may go on to the end of its last block.
    fn lift(&mut self, b: &PolyMatrix, orders: &[usize]) -> Result<PolyMatrix> {
        let order = orders.iter().copied().max().unwrap_or(0);
        if b.is_zero() {
            return Ok(b.clone());
        }
        if order <= self.block || self.is_constant {
            return self.inverse.mul_middle_with(b, 0..order, self.context);
        }
        // Halving, and not stepping, lets the long terms of A and of B be read O(log) times.
        let half = self.block * (order.div_ceil(self.block).next_power_of_two() / 2);
        let first: Vec<usize> = orders.iter().map(|&order| order.min(half)).collect();
        let stages = Stages::begin();
        stages.until(half as f64 / order as f64);
        let low = if degree(b) < half {
            self.lift(b, &first)
        } else {
            self.lift(&b.truncate(half), &first)
        }?;
        let open = indices_where(orders, |&order| order > half);
        let residue = if open.len() == b.rows() {
            self.residue(b, &low, half..order)
        } else {
            self.residue(&rows(b, open.clone())?, &rows(&low, open.clone())?, half..order)
        }?;
        let live = nonzero(&residue, Side::Rows)?;
        if live.is_empty() {
            return Ok(low);
        }
        let residue =
            if live.len() == open.len() { residue } else { rows(&residue, live.clone())? };
        let live = picked(&open, &live);
        let rest: Vec<usize> = live.iter().map(|&i| orders[i] - half).collect();
        self.lengthen_block(half, &rest)?;
        stages.until(1.0);
        let high = match self.stride(&residue, order - half)? {
            Some(stride) => self.lift_in_strides(residue, order - half, stride),
            None => self.lift(&residue, &rest),
        }?;
        add_block(&low, &high, half, [&live, &Vec::from_iter(0..b.cols())])
    }

    /// Moves to long blocks once a solution has proved long: some rows go on after `found` terms, each
    /// for at most so many as are `left`.
    fn lengthen_block(&mut self, found: usize, left: &[usize]) -> Result<()> {
        let a = self.near.matrix();
        let (n, least) = (a.rows(), LONG_BLOCK * degree(a));
        // On packed terms a step takes no longer while they share one word, or for a few more rows.
        let per_word = coefficients_per_word(a.field());
        let terms = (found * left.len())
            .min(left.iter().sum())
            .saturating_mul((per_word / 8 / left.len()).max(1));
        let repaid = found.min(terms / (2 * n));
        let block = least.max(repaid.min(per_word));
        let is_free = (self.far.is_none() || block > least) && self.high_order.is_none();
        if block <= repaid && is_free && (2 * self.block..=LONGEST_REPAID_BLOCK).contains(&block) {
            let inverse = self.lift(&PolyMatrix::identity(a.field(), n)?, &vec![block; n])?;
            (self.block, self.inverse) = (block, Prepared::right(inverse.truncate(block)));
        }
        Ok(())
    }

    /// The stride of high-order lifting, if so few rows must go so far that it pays.
    fn stride(&mut self, residue: &PolyMatrix, order: usize) -> Result<Option<usize>> {
        let most = self.context.tuning().sequential_steps.unwrap_or(SEQUENTIAL_STEPS);
        let is_long = order / (2 * self.block) > most.saturating_mul(residue.rows());
        if !is_long || self.far.is_some() || degree(residue) >= self.block {
            return Ok(None);
        }
        let high_order = match &mut self.high_order {
            Some(high_order) => high_order,
            none => none.insert(HighOrder::new(&-self.near.matrix(), self.block, self.context)?),
        };
        while order / high_order.stride() > most.max(2) {
            high_order.double()?;
        }
        Ok(Some(high_order.stride()).filter(|&stride| stride < order))
    }

    /// The residues at all multiples of the `stride` become rows of their own, so that the products
    /// are wide (Storjohann 2003).
    fn lift_in_strides(
        &mut self,
        b: PolyMatrix,
        order: usize,
        stride: usize,
    ) -> Result<PolyMatrix> {
        let (m, count) = (b.rows(), order.div_ceil(stride));
        let high_order = self.high_order.as_mut().expect("it gave the stride");
        let (mut all, mut last) = (b.clone(), b);
        for _ in 1..count {
            last = high_order.jump(&last)?;
            all = all.stack(&last)?;
        }
        let pieces = self.lift(&all, &vec![stride; m * count])?;
        Ok(concatenate(&pieces, m, 0..count, stride)?.truncate(order))
    }
}

/// The sum of the `groups` of m rows of `pieces`, each x^`stride` times the one before.
fn concatenate(
    pieces: &PolyMatrix,
    m: usize,
    groups: Range<usize>,
    stride: usize,
) -> Result<PolyMatrix> {
    if groups.len() == 1 {
        return rows(pieces, groups.start * m..groups.end * m);
    }
    let middle = groups.start + groups.len() / 2;
    let high = concatenate(pieces, m, middle..groups.end, stride)?;
    concatenate(pieces, m, groups.start..middle, stride)?
        .add(&high.mul_x_power(groups.len() / 2 * stride)?)
}

/// X with row i modulo x^`orders[i]`, if no row goes beyond the largest of them.
fn cut_to(x: PolyMatrix, orders: &[usize]) -> PolyMatrix {
    let is_uniform = orders.windows(2).all(|pair| pair[0] == pair[1]);
    if is_uniform { x } else { x.slice_entries(|i, _| 0..orders[i]) }
}

/// B·A⁻¹, with row i modulo x^`orders[i]`. Few terms, or few rows, may not repay an inverse.
pub(crate) fn solve_to_orders(
    a: &PolyMatrix,
    b: &PolyMatrix,
    orders: &[usize],
    context: &Context,
) -> Result<PolyMatrix> {
    let (field, (m, n), most) = (a.field(), b.shape(), orders.iter().copied().fold(1, usize::max));
    let all = orders.iter().copied().fold(0, usize::saturating_add);
    let block = first_block(a, most, all)?;
    let by_terms = |rows, order| divide_by_terms_ns(field, [rows, n], degree(a), order, context);
    // Each block takes two products, but for the last.
    let products = (2 * most.div_ceil(block) - 1) as f64;
    let by_blocks = || {
        let square = step_ns(a, block.min(degree(a) + 1), block, context);
        // Their factor is prepared, and reading it takes as long as two more rows.
        let share = (all as f64 / most as f64 + 2.0) / (n as f64 + 2.0);
        by_terms(n, block).min(INVERSE_STEPS * square) + products * (STEP_NS + share * square)
    };
    // A tiny division would notice the time to weigh those products.
    let is_cheaper = |ns: f64| ns <= products * STEP_NS || ns <= by_blocks();
    if most <= context.tuning().most_single_terms && is_cheaper(by_terms(m, most)) {
        let order = orders.iter().copied().max().unwrap_or(0);
        return Ok(cut_to(divide_by_terms(b, a, order, context)?, orders));
    }
    let stages = Stages::begin();
    stages.until(inverse_share(n, block, all));
    let mut lifting = Lifting::in_blocks(a, block, most, context)?;
    if degree(a) > 0 && !b.is_zero() {
        context.check_room(coefficient_bytes(field, most))?;
    }
    stages.until(1.0);
    lifting.solve(b, orders)
}

/// B·A⁻¹ modulo x^`order`.
pub(crate) fn solve_rows(
    a: &PolyMatrix,
    b: &PolyMatrix,
    order: usize,
    context: &Context,
) -> Result<PolyMatrix> {
    solve_to_orders(a, b, &vec![order; b.rows()], context)
}

/// A⁻¹·B modulo x^`order`.
pub(crate) fn solve_columns(
    a: &PolyMatrix,
    b: &PolyMatrix,
    order: usize,
    context: &Context,
) -> Result<PolyMatrix> {
    Ok(solve_rows(&a.transpose(), &b.transpose(), order, context)?.transpose())
}
