//! One step of block triangularisation, by a kernel basis (Labahn, Neiger and Zhou 2017, §3).

use zp_kernels::internal::control::Stages;

use super::minimal::kernel_in_any_order;
use super::saturation::Saturated;
use crate::degrees::{degree, row_degrees};
use crate::indices::{cols, is_odd, others};
use crate::shift::opposite;
use crate::weights::Weights;
use crate::{Context, Error, Matrix, PolyMatrix, Result};

/// With the `first` columns of a square A in front, some unimodular U gives U·A = (upper, ∗; 0,
/// lower). Its last rows are the kernel of those columns, and the others are never computed.
pub(crate) struct Blocks {
    /// A row basis of the first columns; `None` is the identity, as for generic A.
    pub upper: Option<PolyMatrix>,
    pub lower: PolyMatrix,
    /// Weights for the rows of `lower`. With them it is no heavier than A.
    pub lower_weights: Vec<i64>,
    /// The constant terms of the kernel, and of the S for which the first columns are S·upper.
    at_zero: [Matrix; 2],
}

impl Blocks {
    /// As [`Blocks::new`], where A is known to be nonsingular.
    pub fn of_nonsingular(
        a: &PolyMatrix,
        first: &[usize],
        weights: &Weights,
        context: &Context,
    ) -> Result<Blocks> {
        Blocks::new(a, first, weights, context)?.ok_or(Error::Singular)
    }

    /// `first` increases, and has some of the columns but not all. `None` if those are dependent.
    pub fn new(
        a: &PolyMatrix,
        first: &[usize],
        weights: &Weights,
        context: &Context,
    ) -> Result<Option<Blocks>> {
        let (left, shift) = (cols(a, first.to_vec())?, &weights.rows);
        let stages = Stages::begin();
        stages.until(0.8);
        let kernel = kernel_in_any_order(&left, shift, context)?;
        if kernel.rows() + first.len() > a.rows() {
            return Ok(None);
        }
        stages.until(1.0);
        let lower = kernel.mul_with(&cols(a, others(first, a.cols()))?, context)?;
        // A maximal minor of `left` is the determinant of its row basis times the complementary minor
        // of the kernel. So if the kernel's degrees reach their bound, that determinant is constant.
        let lower_weights = row_degrees(&kernel, shift)?;
        let bound = shift.iter().sum::<i64>() + first.iter().map(|&j| weights.cols[j]).sum::<i64>();
        let (upper, saturation) =
            if lower_weights.iter().sum::<i64>() == bound || degree(&left) == 0 {
                (None, left.coefficient(0)?)
            } else {
                let Saturated { quotient, saturation } = Saturated::from_kernel(
                    &left.transpose(),
                    &kernel.transpose(),
                    &opposite(shift),
                    context,
                )?;
                (Some(quotient.transpose()), saturation.coefficient(0)?.transpose())
            };
        Ok(Some(Blocks {
            upper,
            lower,
            lower_weights,
            at_zero: [kernel.coefficient(0)?, saturation],
        }))
    }

    /// 1 / det U. For unit columns Z on which the kernel K is invertible at 0, U·(S, Z) is block
    /// triangular with the diagonal I and K·Z. So no point of the field has to be lucky.
    pub fn scale(&self, context: &Context) -> Result<u64> {
        let ([kernel, saturation], field) = (&self.at_zero, self.lower.field());
        let units = kernel.lsp_with(context)?.permutation()[..kernel.rows()].to_vec();
        let rest = others(&units, kernel.cols());
        let minor = |a: &Matrix, picked: &[usize]| {
            let rows = a.to_rows();
            Matrix::from_fn(field, picked.len(), picked.len(), |i, j| rows[picked[i]][j])?
                .lsp_with(context)?
                .determinant()
        };
        let ratio = field
            .mul(minor(saturation, &rest)?, field.inverse(minor(&kernel.transpose(), &units)?)?);
        Ok(if is_odd(&[rest, units].concat()) { field.neg(ratio) } else { ratio })
    }
}
