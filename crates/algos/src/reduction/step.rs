//! Chooses the next step of a reduction, and how far it goes.

use super::cancel::Depths;
use crate::local::chains::Reach;
use crate::shift::{least, total};
use crate::weights::size;
use crate::{PolyMatrix, Result};

pub(super) enum Step {
    /// To this order.
    Cancel(usize),
    Divide(Reach),
}

impl Step {
    /// For a matrix with these `independent` rows in its leading matrix. Each other row has a chain at
    /// infinity, and their lengths add up to the `defect`. So many steps are already `taken`.
    pub fn choose(
        a: &PolyMatrix,
        levels: &[i64],
        shift: &[i64],
        independent: &[usize],
        defect: Option<usize>,
        taken: u32,
    ) -> Result<Step> {
        let (m, size, depths) = (a.rows(), size(a)?, Depths::new(a, levels, shift)?);
        // A step of either kind costs O(1) products if it has this many linear conditions.
        let (conditions, chains) = (2 * size, m - independent.len());
        let sure_order = |depths: &Depths| {
            let (order, loss) = depths.surest(m, depths.affordable(conditions));
            (loss > 2 * conditions).then_some(order)
        };
        if let Some(order) = sure_order(&depths) {
            return Ok(Step::Cancel(order));
        }
        if 2 * chains > m
            && let Some(order) = sure_order(&Depths::without_rows(a, levels, shift, independent)?)
        {
            return Ok(Step::Cancel(order));
        }
        // No chain is longer than this, so cancelling ends them all.
        if let Some(longest) = defect
            .map(|defect| defect + 1 - chains)
            .filter(|longest| longest.saturating_mul(m) <= size / 2)
        {
            return Ok(Step::Cancel(longest));
        }
        // Cancelling has a condition for each row that is done, and dividing for each that is not.
        if 2 * chains > m {
            // A generic chain is as long as the depth of a column. What is left may fall unevenly.
            let (deepest, sum) = depths.extent();
            let past = |depth: usize| {
                depth.saturating_add(
                    defect.map_or((size / m).saturating_sub(depth / 2), |defect| {
                        (2 * defect.saturating_sub(sum).min(size)).div_ceil(chains)
                    }),
                )
            };
            // If a few columns lie far deeper than the rest, their chains are left for a division.
            let is_near = past(deepest) <= depths.affordable(sum.saturating_add(conditions));
            let order = past(if is_near { deepest } else { depths.median() });
            // That is only a guess, so the order doubles for as long as it falls short.
            let order = order.max(2usize.saturating_pow(taken));
            return Ok(Step::Cancel(order.min(depths.affordable(2 * conditions)).max(1)));
        }
        Ok(Step::Divide(match defect {
            Some(defect) => Reach::known(defect.min(conditions), chains),
            // At most every row falls to zero.
            None => {
                let to_zero = total(levels) - m as i128 * i128::from(least(shift) - 1);
                Reach::at_most(to_zero.min(conditions as i128) as usize, chains)
            }
        }))
    }
}
