//! The powers of x in the invariant factors of a matrix.
//!
//! Their exponents are the lengths of its *chains*, and there are as many chains as the constant term
//! has dependent rows. This does the work of the x-Smith decomposition (Gupta, Sarkar, Storjohann and
//! Valeriote 2012), so that no algorithm needs a lucky point.

use zp_kernels::internal::primitives::add_block;

use crate::approximant::weak_popov_basis;
use crate::degrees::{degrees, row_degrees};
use crate::indices::{indices_where, interleaved, others, picked, rows};
use crate::series::lifting::Lifting;
use crate::{Context, Lsp, PolyMatrix, Result, Side};

/// So many right sides cost little more than one, since reading the matrix sets the pace.
const FEW_CHAINS: usize = 8;

/// How far chains are followed.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// The terms before the first look at whether they have ended.
    first: usize,
    pub most: usize,
    /// The sum of their lengths, if it is known.
    total: Option<usize>,
}

impl Reach {
    /// For a `count` of chains whose lengths add up to `total`. The longest has at least the average
    /// length, and most end before three times that.
    pub fn known(total: usize, count: usize) -> Reach {
        let (average, longest) = (total.div_ceil(count), (total + 1).saturating_sub(count).max(1));
        match count {
            ..=FEW_CHAINS => Reach { first: average, most: longest, total: None },
            _ => Reach { first: 1, most: longest.min(3 * average), total: Some(total) },
        }
    }

    /// The same for a bound on that sum.
    pub fn at_most(bound: usize, count: usize) -> Reach {
        Reach { first: 1, most: bound.div_ceil(count), total: None }
    }

    /// Whether to go past this `order`, when the chains are `found` so long in all and only some are
    /// `left`. A few that are far longer than the rest are cheaper in a round of their own.
    fn goes_on(self, order: usize, found: usize, left: usize, count: usize) -> bool {
        let are_apart =
            |total: usize| 4 * left <= count && total.saturating_sub(found) > left * order;
        order < self.most && left > 0 && !self.total.is_some_and(are_apart)
    }
}

/// Rows N for which N·A ≡ 0, each modulo its own power of x. Up to those, they span all chains.
pub(crate) struct Chains {
    vectors: PolyMatrix,
    orders: Vec<usize>,
}

impl Chains {
    /// Follows the chains until all have ended, or to the end of their `reach`. `lsp` factors the constant term of A.
    ///
    /// The invertible block of A fixes all entries of a row but one per chain, and the Schur complement
    /// constrains those. So c chains cost a series solution with c right sides.
    pub fn new(a: &PolyMatrix, lsp: &Lsp, reach: Reach, context: &Context) -> Result<Chains> {
        let Reach { first, most, .. } = reach;
        let (field, m, top) = (a.field(), a.rows(), lsp.row_rank_profile());
        let (bottom, (pivots, free)) = (others(top, m), lsp.permutation().split_at(lsp.rank()));
        debug_assert!(!bottom.is_empty() && most > 0);
        let block = |rows: &[usize], cols: &[usize]| a.submatrix(rows.to_vec(), cols.to_vec());
        let (count, right_side) = (bottom.len(), -&block(&bottom, pivots)?);
        let (above, corner) = (block(top, free)?, block(&bottom, free)?);
        let mut lifting = Lifting::new(&block(top, pivots)?, most, first * count, context)?;
        // With fewer columns than chains left, some of them never end.
        let mut order =
            if free.len() < count { most } else { first.max(lifting.block()).min(most) };
        let (mut x, mut known) = (lifting.solve(&right_side, &vec![order; count])?, 0);
        let mut complement = PolyMatrix::zero(field, count, free.len())?;
        let mut basis = PolyMatrix::identity(field, count)?;
        let everywhere =
            |a: &PolyMatrix| [Vec::from_iter(0..a.rows()), Vec::from_iter(0..a.cols())];
        let extended = |low: &PolyMatrix, high: &PolyMatrix, known: usize| {
            let [rows, cols] = everywhere(low);
            add_block(low, high, known, [&rows, &cols])
        };
        loop {
            let next = x
                .mul_middle_with(&above, known..order, context)?
                .add(&corner.slice(known..order))?;
            complement = extended(&complement, &next, known)?;
            let residual = basis.mul_middle_with(&complement, known..order, context)?;
            if !residual.is_zero() {
                let shift = row_degrees(&basis, &vec![0; count])?;
                basis = weak_popov_basis(&residual, order - known, &shift, context)?
                    .mul_with(&basis, context)?;
            }
            // A chain that goes on is an approximant that x does not divide.
            let left = basis.coefficient(0)?.lsp_with(context)?.rank();
            let found = count * order - degrees(&basis, Side::Rows)?.iter().sum::<usize>();
            if !reach.goes_on(order, found, left, count) {
                break;
            }
            (known, order) =
                (order, most.min(order + order.div_ceil(2).next_multiple_of(lifting.block())));
            let residue = lifting.residue(&right_side, &x, known..order)?;
            x = extended(&x, &lifting.solve(&residue, &vec![order - known; count])?, known)?;
        }
        let valuations: Vec<usize> = basis.valuations(Side::Rows)?.into_iter().flatten().collect();
        let live = indices_where(&valuations, |&valuation| valuation < order);
        let valuations = picked(&valuations, &live);
        let orders: Vec<usize> = valuations.iter().map(|valuation| order - valuation).collect();
        let basis = rows(&basis, live)?.slice_entries(|i, _| valuations[i]..order);
        let longest = orders.iter().copied().max().unwrap_or(0);
        let fixed = basis.mul_middle_with(&x, 0..longest, context)?;
        Ok(Chains { vectors: interleaved(&fixed, top, &basis)?, orders })
    }

    /// The length of the longest chain, as far as it was followed.
    pub fn longest(&self) -> usize {
        self.orders.iter().copied().max().unwrap_or(0)
    }

    /// The H in ordered weak Popov form for which A is Hᵀ times a power series with shorter chains.
    /// Its determinant is a monomial.
    pub fn factor(self, shift: &[i64], context: &Context) -> Result<PolyMatrix> {
        weak_popov_basis(&self.vectors.transpose(), self.orders, shift, context)
    }
}
