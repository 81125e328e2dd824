//! The outcome of a check.

use std::fmt;

/// Whether a claimed answer is right, and if not, the first fault found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
#[non_exhaustive]
pub enum Verdict {
    /// The answer is right.
    Valid,
    /// It has the wrong number of rows or columns.
    WrongShape,
    /// One of its vectors does not solve the problem.
    NotSolution,
    /// Its vectors are dependent, or their degrees can be lowered.
    NotMinimal,
    /// Some solution is no combination of its vectors.
    NotGenerating,
    /// It is a minimal basis, but not in the form that was asked for.
    WrongForm,
}

impl Verdict {
    /// Whether the answer is right.
    pub fn is_valid(self) -> bool {
        self == Verdict::Valid
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Valid => "the answer is right",
            Verdict::WrongShape => "the answer has the wrong shape",
            Verdict::NotSolution => "a vector of the answer is not a solution",
            Verdict::NotMinimal => "the answer is not minimal",
            Verdict::NotGenerating => "the answer does not generate all solutions",
            Verdict::WrongForm => "the answer is not in the form asked for",
        })
    }
}
