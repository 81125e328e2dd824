//! An approximation problem, checked and brought to one standard shape.

use std::borrow::Cow;
use std::cmp::Reverse;

use zp_kernels::internal::checks::check_length;

use crate::options::bases::{ApproximantOptions, Order, Orders};
use crate::side::by_rows;
use crate::{PolyMatrix, Result};

/// A problem by rows. Its orders are positive and do not increase, which changes no approximant.
pub(crate) struct Problem<'a> {
    pub f: Cow<'a, PolyMatrix>,
    pub orders: Vec<usize>,
    pub shift: Vec<i64>,
}

impl<'a> Problem<'a> {
    pub fn new(
        f: &'a PolyMatrix,
        order: Order,
        options: &ApproximantOptions,
    ) -> Result<Problem<'a>> {
        let f = by_rows(f, options.side);
        let shift = crate::shift::checked(options.shift.as_deref(), f.rows())?;
        let orders = match order.0 {
            Orders::Uniform(order) if order > 0 && f.rows() > 0 => {
                return Ok(Problem { orders: vec![order; f.cols()], f, shift });
            }
            Orders::Uniform(_) => Vec::new(),
            Orders::Each(orders) => {
                check_length("the list of orders", f.cols(), orders.len()).map(|()| orders)?
            }
        };
        let mut cols: Vec<usize> = (0..orders.len()).filter(|&j| orders[j] > 0).collect();
        cols.sort_by_key(|&j| Reverse(orders[j]));
        let orders: Vec<usize> = cols.iter().map(|&j| orders[j]).collect();
        let f = truncate_columns(&f.submatrix(0..f.rows(), cols)?, &orders);
        Ok(Problem { f: Cow::Owned(f), orders, shift })
    }
}

/// Column j of `f` modulo x^`orders[j]`.
pub(crate) fn truncate_columns(f: &PolyMatrix, orders: &[usize]) -> PolyMatrix {
    f.slice_entries(|_, j| 0..orders[j])
}
