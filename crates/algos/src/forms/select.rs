//! Chooses the route to the Popov form. Two of them first set apart rows whose pivot is 1, and come
//! back here with a smaller matrix.

use zp_kernels::internal::Control;

use super::pivot_degrees::{high_columns, is_steep};
use super::steep::small_basis;
use super::{hankel, normalize, steep};
use crate::degrees::{degree, degrees, pivot_indices, pivot_profile};
use crate::indices::{cols, indices_where, interleaved, others, picked, rows, sorted_by};
use crate::options::forms::ReductionAlgorithm;
use crate::predicates::has_reduced_rows;
use crate::reduction::compress::Compressed;
use crate::reduction::weak::reduced_to_weak;
use crate::reduction::{by_iteration, by_lifting, evident_goal};
use crate::series::newton::inverse;
use crate::series::quotient::modulo_popov;
use crate::weights::size;
use crate::{Context, PolyMatrix, Result, Side};

/// Without some rows, the form may have as many long columns more. So only a few are left out.
const MOST_LONG_ROWS: usize = 4;

/// Popov forms ordered by pivot, for compressed shifts.
#[derive(Clone, Copy)]
pub(crate) struct Popov<'a> {
    algorithm: ReductionAlgorithm,
    /// Whether generic columns of a high shift may be eliminated first.
    may_eliminate: bool,
    may_leave_out_rows: bool,
    context: &'a Context,
}

impl<'a> Popov<'a> {
    pub fn new(algorithm: ReductionAlgorithm, context: &'a Context) -> Popov<'a> {
        Popov { algorithm, may_eliminate: true, may_leave_out_rows: true, context }
    }

    pub fn auto(context: &'a Context) -> Popov<'a> {
        Popov::new(ReductionAlgorithm::Auto, context)
    }

    pub fn without_elimination(self) -> Popov<'a> {
        Popov { may_eliminate: false, ..self }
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
        match by_iteration(a, shift, evident_goal(a, shift, context)?, algorithm, context)? {
            Some(weak) => self.normalized(&weak, a, shift),
            None => self.without_iteration(a, shift),
        }
    }

    /// The form of an ordered weak Popov form.
    pub fn of_weak(self, weak: &PolyMatrix, shift: &[i64]) -> Result<PolyMatrix> {
        self.normalized(weak, weak, shift)
    }

    fn normalized(
        self,
        weak: &PolyMatrix,
        source: &PolyMatrix,
        shift: &[i64],
    ) -> Result<PolyMatrix> {
        match normalize::by_cancellation(weak, shift, self.algorithm, self.context)? {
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
        if !is_steep(a, shift, size(a)?) {
            return self.normalized(
                &reduced_to_weak(
                    &by_lifting(a, shift, evident_goal(a, shift, context)?, context)?,
                    shift,
                    context,
                )?
                .0,
                a,
                shift,
            );
        }
        let basis = small_basis(a, algorithm, context)?;
        if self.may_eliminate
            && let Some(form) = self.by_elimination(&basis, shift)?
        {
            return Ok(form);
        }
        steep::popov(&basis, shift, algorithm, context)
    }

    /// If there are a few long rows. They would weigh on every step, and are instead divided by the form
    /// of the others.
    fn long_rows_last(self, a: &PolyMatrix, shift: &[i64]) -> Result<Option<PolyMatrix>> {
        let (m, degrees) = (a.rows(), degrees(a, Side::Rows)?);
        let total = degrees.iter().sum::<usize>() + m;
        // Such a row has four times the average length, and a fair share of all terms.
        let long = indices_where(&degrees, |&degree| {
            degree * m > 4 * total && degree * 2 * MOST_LONG_ROWS > total
        });
        if !self.may_leave_out_rows || long.is_empty() || long.len() > MOST_LONG_ROWS {
            return Ok(None);
        }
        let once = Popov { may_leave_out_rows: false, ..self };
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
        self.with_units(
            &short.submatrix(units, open)?,
            &unit_columns,
            &once.of(&rest, &low)?,
            shift,
        )
        .map(Some)
    }

    /// For a `basis` with independent rows. If its columns of highest shift are generic, their pivots are
    /// 1, and one unimodular step of small degree shows that.
    fn by_elimination(self, basis: &PolyMatrix, shift: &[i64]) -> Result<Option<PolyMatrix>> {
        self.context.trace("elimination");
        let (context, high) = (self.context, high_columns(shift, size(basis)?, basis.rows()));
        let (left, low) = (cols(basis, high.clone())?, others(&high, basis.cols()));
        // Columns with a left inverse have full rank at every point.
        if high.is_empty() || left.coefficient(0)?.lsp_with(context)?.rank() < high.len() {
            return Ok(None);
        }
        let compressed = Compressed::new(&left, &cols(basis, low.clone())?, context)?;
        let Some(Compressed { basis: upper, beside, below }) =
            compressed.filter(|step| degree(&step.basis) == 0)
        else {
            return Ok(None);
        };
        let corner = inverse(&upper, 1, context)?.mul_with(&beside, context)?;
        let form =
            self.with_units(&corner, &high, &self.of(&below, &picked(shift, &low))?, shift)?;
        let pivots = pivot_indices(&form, shift)?;
        Ok(pivots
            .is_sorted_by(|a, b| a < b)
            .then_some(form)
            .filter(|_| high.iter().all(|j| pivots.binary_search(j).is_ok())))
    }

    /// The rows (I, `corner`) with their ones in the columns `units`, reduced by the form `lower` of the
    /// other columns, and its rows among them.
    fn with_units(
        self,
        corner: &PolyMatrix,
        units: &[usize],
        lower: &PolyMatrix,
        shift: &[i64],
    ) -> Result<PolyMatrix> {
        let (field, open) = (lower.field(), others(units, shift.len()));
        let low = picked(shift, &open);
        let ones = PolyMatrix::identity(field, units.len())?.stack(&PolyMatrix::zero(
            field,
            lower.rows(),
            units.len(),
        )?)?;
        let form = interleaved(
            &ones,
            units,
            &modulo_popov(corner, lower, &low, self.context)?.stack(lower)?,
        )?;
        let pivots = [units.to_vec(), picked(&open, &pivot_indices(lower, &low)?)].concat();
        rows(&form, sorted_by(pivots.len(), |i| pivots[i]))
    }
}
