//! From Python's arguments to the library's options.

use zp_algos::{ApproximantOptions, BasisForm, BasisOptions, FormOptions, RowOrder, Side};

pub type Shift = Option<Vec<i64>>;

/// The shift, whether it is by rows, and whether a Popov form is wanted.
pub type Basis = (Shift, bool, bool);

/// The shift, whether it is by rows, and whether they are ordered by degree.
pub type Convention = (Shift, bool, bool);

pub fn side(row_wise: bool) -> Side {
    if row_wise { Side::Rows } else { Side::Columns }
}

fn basis_form(popov: bool) -> BasisForm {
    if popov { BasisForm::Popov } else { BasisForm::WeakPopov }
}

pub fn basis_options((shift, row_wise, popov): Basis) -> BasisOptions {
    let options = BasisOptions::new().side(side(row_wise)).form(basis_form(popov));
    shift.into_iter().fold(options, BasisOptions::shift)
}

pub fn approximant_options((shift, row_wise, popov): Basis) -> ApproximantOptions {
    let options = ApproximantOptions::new().side(side(row_wise)).form(basis_form(popov));
    shift.into_iter().fold(options, ApproximantOptions::shift)
}

pub fn form_options((shift, row_wise, by_degree): Convention) -> FormOptions {
    let order = if by_degree { RowOrder::ByDegree } else { RowOrder::ByPivot };
    shift.into_iter().fold(FormOptions::new().side(side(row_wise)).order(order), FormOptions::shift)
}
