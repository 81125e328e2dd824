//! The systems and file formats whose text is read.

use std::fmt;
use std::str::FromStr;

use zp_kernels::Error;
use zp_kernels::internal::checks::parse_name;

macro_rules! systems {
    ($($(#[$doc:meta])* $system:ident = $name:literal,)*) => {
        /// What wrote a matrix. It decides the reading of text that has several.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum System {
            $($(#[$doc])* $system,)*
        }

        impl System {
            /// Every system.
            pub const ALL: &[System] = &[$(System::$system),*];
        }

        /// The name that `--from` takes.
        impl fmt::Display for System {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(System::$system => $name,)*
                })
            }
        }
    };
}

systems! {
    /// Nested lists of polynomials, as zpx writes them.
    Text = "text",
    /// JSON.
    Json = "json",
    /// Rows of entries between blanks, in brackets or not.
    Table = "table",
    /// Entries between commas or semicolons.
    Csv = "csv",
    /// Entries between tabs.
    Tsv = "tsv",
    /// The Matrix Market exchange format.
    MatrixMarket = "matrix-market",
    /// The sparse format of LinBox and SpaSM.
    Sms = "sms",
    /// LaTeX's environments for matrices and arrays.
    Latex = "latex",
    /// FLINT and python-flint.
    Flint = "flint",
    /// GAP.
    Gap = "gap",
    /// PARI/GP.
    Gp = "gp",
    /// Macaulay2.
    Macaulay2 = "macaulay2",
    /// Magma.
    Magma = "magma",
    /// Maple.
    Maple = "maple",
    /// Mathematica.
    Mathematica = "mathematica",
    /// Nemo, AbstractAlgebra and OSCAR, in Julia.
    Nemo = "nemo",
    /// NTL.
    Ntl = "ntl",
    /// NumPy.
    Numpy = "numpy",
    /// SageMath.
    Sage = "sage",
    /// Singular.
    Singular = "singular",
    /// SymPy.
    Sympy = "sympy",
    /// The generator matrix of a convolutional code, in octal with the constant term in the first bit.
    Octal = "octal",
}

impl FromStr for System {
    type Err = Error;

    fn from_str(name: &str) -> Result<System, Error> {
        parse_name("system", name, System::ALL)
    }
}
