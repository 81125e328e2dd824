//! Checks of answers. They are deterministic, and do not call the algorithm that they check.

mod verdict;

mod approximant;
mod spaces;

pub use approximant::{approximant_basis, approximant_basis_with};
pub use spaces::{kernel_basis, kernel_basis_with, same_row_space, same_row_space_with};
pub use verdict::Verdict;
