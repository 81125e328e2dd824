//! Chooses the route to the Popov form. Two of them first set apart some rows, and come
//! back here with a smaller matrix.

use zp_kernels::internal::control::{Control, Stages};

use super::pivot_degrees::{high_columns, is_steep};
use super::steep::{Weight, small_basis};
use super::{hankel, known_degrees, normalize, steep};
use crate::degrees::{degree, degrees, minor_degree, pivot_indices, pivot_profile, row_degrees};
use crate::indices::{cols, indices_where, interleaved, others, picked, rows, sorted_by};
use crate::kernel::rank_bound::rank_lower_bound;
use crate::options::forms::ReductionAlgorithm;
use crate::predicates::has_reduced_rows;
use crate::reduction::compress::Compressed;
use crate::reduction::weak::reduced_to_weak;
use crate::reduction::{by_iteration, by_lifting, evident_goal, iteration_share, reduced};
use crate::series::newton::inverse;
use crate::series::quotient::modulo_popov;
use crate::shift::{signed, total};
use crate::weights::{few_long_rows, size};
use crate::{Context, PolyMatrix, Result, Side};

/// Entries may grow to this many times their average length before elimination stops paying.
const MOST_GROWTH: usize = 8;

/// Popov forms ordered by pivot, for compressed shifts.
#[derive(Clone, Copy)]
pub(crate) struct Popov<'a> {
    algorithm: ReductionAlgorithm,
    /// What an attempt at elimination has shown, if there was one.
    weight: Option<Weight>,
    may_leave_out_rows: bool,
    context: &'a Context,
}

impl<'a> Popov<'a> {
    pub fn new(algorithm: ReductionAlgorithm, context: &'a Context) -> Popov<'a> {
        Popov { algorithm, weight: None, may_leave_out_rows: true, context }
    }

    pub fn auto(context: &'a Context) -> Popov<'a> {
        Popov::new(ReductionAlgorithm::Auto, context)
    }

    pub fn without_elimination(self, weight: Weight) -> Popov<'a> {
        Popov { weight: Some(weight), ..self }
    }

    /// The form of any matrix.
    pub fn of(self, a: &PolyMatrix, shift: &[i64]) -> Result<PolyMatrix> {
        if has_reduced_rows(a, shift, self.context)? {
            self.of_reduced(a, shift)
        } else {
            self.of_unreduced(a, shift)
        }
    }

    pub fn of_reduced(self, a: &PolyMatrix, shift: &[i64]) -> Result<PolyMatrix> {
        if self.algorithm == ReductionAlgorithm::Hankel {
            return self.of_unreduced(a, shift);
        }
        self.normalized(&reduced_to_weak(a, shift, self.context)?.0, a, shift)
    }

    pub fn of_unreduced(self, a: &PolyMatrix, shift: &[i64]) -> Result<PolyMatrix> {
        let Popov { algorithm, context, .. } = self;
        if algorithm == ReductionAlgorithm::Hankel {
            let weak = hankel::weak_popov(a, shift, context)?;
            return Popov::new(ReductionAlgorithm::Lifting, context).of_weak(&weak, shift);
        }
        let stages = Stages::begin();
        stages.at_most(iteration_share(algorithm));
        let weak = by_iteration(a, shift, evident_goal(a, shift, context)?, algorithm, context)?;
        stages.at_most(1.0);
        match weak {
            Some(weak) => self.normalized(&weak, a, shift),
            None => self.without_iteration(a, shift),
        }
    }

    /// The form of an ordered weak Popov form.
    pub fn of_weak(self, weak: &PolyMatrix, shift: &[i64]) -> Result<PolyMatrix> {
        self.normalized(weak, weak, shift)
    }

    /// The same, where the `source` of that form may be the better start.
    pub fn normalized(
        self,
        weak: &PolyMatrix,
        source: &PolyMatrix,
        shift: &[i64],
    ) -> Result<PolyMatrix> {
        let stages = Stages::begin();
        stages.at_most(0.2);
        let cancelled = normalize::by_cancellation(weak, shift, self.algorithm, self.context)?;
        stages.at_most(1.0);
        match cancelled {
            Some(form) => Ok(form),
            None => match self.long_rows_last(weak, shift)? {
                Some(form) => Ok(form),
                None => normalize::by_lifting(weak, source, shift, self.context),
            },
        }
    }

    /// The form of any matrix, by the fast routes alone.
    pub fn without_iteration(self, a: &PolyMatrix, shift: &[i64]) -> Result<PolyMatrix> {
        let Popov { algorithm, context, .. } = self;
        if let Some(form) = self.long_rows_last(a, shift)? {
            return Ok(form);
        }
        let stages = Stages::begin();
        if !is_steep(a, shift, size(a)?) {
            stages.at_most(0.9);
            let basis = by_lifting(a, shift, evident_goal(a, shift, context)?, context)?;
            stages.at_most(1.0);
            let weak = reduced_to_weak(&basis, shift, context)?.0;
            drop(basis);
            return self.normalized(&weak, a, shift);
        }
        stages.at_most(0.3);
        let basis = small_basis(a, algorithm, context)?;
        stages.at_most(0.8);
        let weight = match self.weight {
            Some(weight) => weight,
            None => match self.by_elimination(&basis, shift)? {
                Ok(form) => return Ok(form),
                Err(weight) => weight,
            },
        };
        stages.at_most(1.0);
        steep::popov(&basis, shift, weight, algorithm, context)
    }

    /// If there are a few long rows. They would weigh on every step, and are instead divided by the form
    /// of the others.
    fn long_rows_last(self, a: &PolyMatrix, shift: &[i64]) -> Result<Option<PolyMatrix>> {
        let (m, long) =
            (a.rows(), if self.may_leave_out_rows { few_long_rows(a)? } else { Vec::new() });
        if long.is_empty() {
            return Ok(None);
        }
        // The long rows may be all that stopped an elimination.
        let once = Popov { may_leave_out_rows: false, weight: None, ..self };
        let short = once.of(&rows(a, others(&long, m))?, shift)?;
        let remainder = modulo_popov(&rows(a, long)?, &short, shift, self.context)?;
        let (indices, degrees) = pivot_profile(&short, shift)?;
        let units = indices_where(&degrees, |&degree| degree == 0);
        let (unit_columns, m) = (picked(&indices, &units), short.rows());
        let open = others(&unit_columns, a.cols());
        let (rest, low) = (
            cols(&rows(&short, others(&units, m))?.stack(&remainder)?, open.clone())?,
            picked(shift, &open),
        );
        let (ones, corner) =
            (PolyMatrix::identity(a.field(), units.len())?, short.submatrix(units, open)?);
        Ok(Some(self.joined(&ones, &unit_columns, &corner, &once.of(&rest, &low)?, shift)?.0))
    }

    /// For a `basis` with independent rows. If its columns of highest shift are nearly generic, one
    /// unimodular step of small degree splits it into blocks. If not, `Err` has what the step showed.
    fn by_elimination(
        self,
        basis: &PolyMatrix,
        shift: &[i64],
    ) -> Result<Result<PolyMatrix, Weight>> {
        let (context, size) = (self.context, size(basis)?);
        let high = high_columns(shift, size, basis.rows());
        context.trace("hermite/elimination");
        let (left, low) = (cols(basis, high.clone())?, others(&high, basis.cols()));
        if high.is_empty()
            || basis.rows() < basis.cols() && rank_lower_bound(&left, context)? < high.len()
        {
            return Ok(Err(Weight::Spread));
        }
        let Some(Compressed { basis: block, beside, below }) =
            Compressed::new(&left, &cols(basis, low.clone())?, context)?
        else {
            return Ok(Err(Weight::Low));
        };
        // The transform of the upper block may reach the degree of its minors.
        let growth = minor_degree(&block, high.len())?;
        if growth * basis.rows() > MOST_GROWTH * size {
            return Weight::beside(&block, basis).map(Err);
        }
        let (upper, corner) = if growth == 0 {
            (
                PolyMatrix::identity(basis.field(), high.len())?,
                inverse(&block, 1, context)?.mul_with(&beside, context)?,
            )
        } else {
            let upper = self.of(&block, &picked(shift, &high))?;
            let bounds: [&[i64]; 2] = [
                &vec![(growth + degree(&upper)) as i64; high.len()],
                &signed(&degrees(&beside, Side::Columns)?),
            ];
            let corner = known_degrees::beside(&block, &upper, &beside, bounds, context)?;
            (upper, corner)
        };
        let lower = self.of(&below, &picked(shift, &low))?;
        let (form, pivots) = self.joined(&upper, &high, &corner, &lower, shift)?;
        if pivot_indices(&form, shift)? == pivots {
            return Ok(Ok(form));
        }
        // The blocks overlap. If that leaves no more defect than one step removes, their form is the better start.
        if form.rows() == form.cols() {
            let goal = total(shift) + degrees(&form, Side::Columns)?.iter().sum::<usize>() as i128;
            if total(&row_degrees(&form, shift)?) - goal <= 3 * size as i128 {
                let basis = reduced(&form, shift, Some(goal), self.algorithm, context)?;
                return self.of_reduced(&basis, shift).map(Ok);
            }
        }
        Ok(Err(Weight::Spread))
    }

    /// The rows (`upper`, `corner`), with the first part in the columns `high` and the second reduced by
    /// the form `lower` of the other columns, together with its rows. Also the columns of the pivots of
    /// the two blocks, by which the rows are ordered.
    fn joined(
        self,
        upper: &PolyMatrix,
        high: &[usize],
        corner: &PolyMatrix,
        lower: &PolyMatrix,
        shift: &[i64],
    ) -> Result<(PolyMatrix, Vec<usize>)> {
        let low = others(high, shift.len());
        let low_shift = picked(shift, &low);
        let left = upper.stack(&PolyMatrix::zero(lower.field(), lower.rows(), high.len())?)?;
        let right = modulo_popov(corner, lower, &low_shift, self.context)?.stack(lower)?;
        let pivots = [high.to_vec(), picked(&low, &pivot_indices(lower, &low_shift)?)].concat();
        let order = sorted_by(pivots.len(), |i| pivots[i]);
        Ok((rows(&interleaved(&left, high, &right)?, order.clone())?, picked(&pivots, &order)))
    }
}
