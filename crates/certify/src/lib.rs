//! Checks of answers by identities that only a right answer satisfies.
//!
//! A check may compute a witness, such as a quotient, with the library. It then tests the identity
//! with products that are themselves checked by plain arithmetic. So a fault of the algorithm that
//! gave the answer cannot make a wrong one pass. Each method fails with the first
//! condition that does not hold.

#![forbid(unsafe_code)]

mod bases;
mod entrywise;
mod extension;
mod forms;
mod fractions;
mod linear;
mod products;
mod rational;
mod series;
mod similarity;

use std::borrow::Cow;

pub use forms::Form;
pub use rational::Image;
use zp_algos::verify::Verdict;
use zp_algos::{Context, FormOptions, PolyMatrix, RowOrder, Side};

/// A pseudo-random test lets a wrong answer pass about once in 2 to this power.
const CERTAINTY_BITS: u32 = 22;

/// Checks answers in a context.
#[derive(Clone, Copy)]
pub struct Certifier<'a>(pub &'a Context);

/// The side, shift and order of rows that an answer is for.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// Whether the vectors are rows or columns.
    pub side: Side,
    /// `None` for zeros.
    pub shift: Option<Vec<i64>>,
    /// The order of the rows of a weak Popov or Popov form.
    pub order: RowOrder,
}

impl Frame {
    /// The options of a form in this frame.
    pub fn options(&self) -> FormOptions {
        self.shift
            .iter()
            .fold(FormOptions::new().side(self.side).order(self.order), |options, shift| {
                options.shift(&shift[..])
            })
    }

    fn by_rows<'a>(&self, a: &'a PolyMatrix) -> Cow<'a, PolyMatrix> {
        by_rows(a, self.side)
    }

    /// The frame of matrices that `by_rows` gave.
    fn turned(&self) -> Frame {
        Frame { side: Side::Rows, ..self.clone() }
    }
}

fn by_rows(a: &PolyMatrix, side: Side) -> Cow<'_, PolyMatrix> {
    if side == Side::Rows { Cow::Borrowed(a) } else { Cow::Owned(a.transpose()) }
}

/// Fails unless a verifier of the library found the answer right.
pub fn valid(verdict: Verdict) -> anyhow::Result<()> {
    anyhow::ensure!(verdict.is_valid(), "{verdict}");
    Ok(())
}
