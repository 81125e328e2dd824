//! The bounds under test, and the sizes that test them.

use crate::family::Family::{self, *};
use crate::workload::Operation::{self, *};

/// size^`power`·(log size)^`logs`, of the time or of its ratio to that of one product.
#[derive(Clone, Copy, serde::Serialize)]
pub struct Bound {
    pub power: f64,
    pub logs: i32,
    pub in_products: bool,
}

/// A bound in one variable: it runs from `first` to `last`, while the other is `fixed`.
#[derive(Clone, Copy)]
pub struct Growth {
    pub bound: Bound,
    pub first: usize,
    pub last: usize,
    pub fixed: usize,
}

pub struct Claim {
    pub name: &'static str,
    pub op: Operation,
    pub algorithm: &'static str,
    pub family: Option<Family>,
    pub in_dimension: Option<Growth>,
    pub in_degree: Option<Growth>,
    /// Whether it is false on purpose, and must be found so.
    pub is_control: bool,
}

/// What the quadratic algorithms must fail to meet.
pub const SOFTLY_LINEAR: Bound = Bound { power: 1.0, logs: 2, in_products: false };

const fn time(power: f64, logs: i32, [first, last]: [usize; 2], fixed: usize) -> Option<Growth> {
    Some(Growth { bound: Bound { power, logs, in_products: false }, first, last, fixed })
}

/// A number of products that grows only by these `logs`. At the sizes of a sweep a product grows more
/// slowly than n³, so a bound on the time would leave room for a whole factor n.
const fn products(logs: i32, [first, last]: [usize; 2], fixed: usize) -> Option<Growth> {
    Some(Growth { bound: Bound { power: 0.0, logs, in_products: true }, first, last, fixed })
}

const fn claim(
    name: &'static str,
    op: Operation,
    algorithm: &'static str,
    in_dimension: Option<Growth>,
    in_degree: Option<Growth>,
) -> Claim {
    Claim { name, op, algorithm, family: None, in_dimension, in_degree, is_control: false }
}

/// For the default algorithm, up to this dimension.
const fn structured(name: &'static str, op: Operation, family: Family, last: usize) -> Claim {
    let (in_dimension, in_degree) = (products(1, [12, last], 32), time(1.0, 2, [128, 2048], 12));
    Claim { family: Some(family), ..claim(name, op, "auto", in_dimension, in_degree) }
}

#[rustfmt::skip]
pub static CLAIMS: [Claim; 27] = [
    claim("product", Mul, "auto", time(3.0, 0, [32, 384], 32), time(1.0, 1, [256, 32768], 8)),
    claim("lsp", Lsp, "auto", products(0, [256, 2048], 1), None),
    claim("m-basis", Approximant, "m-basis", products(0, [32, 256], 32), time(2.0, 0, [512, 4096], 8)),
    claim("pm-basis", Approximant, "pm-basis", products(0, [16, 192], 128), time(1.0, 2, [512, 32768], 8)),
    claim("kernel", Kernel, "auto", products(0, [16, 192], 64), time(1.0, 2, [256, 16384], 8)),
    claim("mulders-storjohann", WeakPopov, "mulders-storjohann", time(3.0, 0, [8, 64], 64), time(2.0, 0, [256, 2048], 8)),
    claim("reduction", WeakPopov, "lifting", products(1, [8, 128], 64), time(1.0, 2, [128, 8192], 8)),
    claim("normalization", Normalize, "lifting", products(0, [12, 96], 64), time(1.0, 2, [128, 8192], 8)),
    claim("hermite", Hermite, "auto", products(1, [12, 96], 32), time(1.0, 2, [64, 4096], 8)),
    claim("determinant", Det, "kernel", products(1, [16, 192], 32), time(1.0, 2, [128, 8192], 8)),
    claim("solve", Solve, "auto", products(1, [16, 192], 32), time(1.0, 2, [128, 4096], 8)),
    claim("interpolant", Interpolant, "auto", None, time(1.0, 2, [32, 512], 2)),
    claim("inverse", Inverse, "auto", time(3.0, 2, [8, 64], 32), time(1.0, 2, [64, 4096], 8)),
    claim("division-free-det", DivisionFreeDet, "auto", time(3.5, 2, [12, 96], 1), time(1.0, 1, [8, 256], 8)),
    claim("division-free-adjugate", DivisionFreeAdjugate, "auto", time(3.5, 2, [8, 64], 1), time(1.0, 1, [8, 256], 8)),
    structured("popov-long-entry", Popov, LongEntry, 128),
    structured("popov-long-row", Popov, LongRow, 128),
    structured("popov-long-column", Popov, LongColumn, 128),
    structured("shifted-popov-lower", ShiftedPopov, Lower, 128),
    structured("shifted-popov-common-factor", ShiftedPopov, CommonFactor, 128),
    structured("hermite-tridiagonal", Hermite, Tridiagonal, 128),
    structured("hermite-chain", Hermite, Chain, 128),
    structured("hermite-long-row", Hermite, LongRow, 128),
    structured("determinant-monomial", Det, MonomialDet, 128),
    structured("solve-monomial", Solve, MonomialDet, 128),
    structured("smith-chain", Smith, Chain, 64),
    Claim { is_control: true, ..claim("control", LongInverseSeries, "auto", products(1, [12, 96], 32), None) },
];

impl Growth {
    /// Powers of two, and three times those, up to `stretch` times the last size.
    pub fn sizes(&self, stretch: usize) -> Vec<usize> {
        (0..40)
            .flat_map(|k| [2 << k, 3 << k])
            .filter(|size| (self.first..=self.last * stretch).contains(size))
            .collect()
    }
}
