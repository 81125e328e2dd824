//! All that depends only on the field, the points and the primes.

use std::sync::Arc;

use super::cosets::Cosets;
use super::modulus::R;
use super::plan::Grid;
use super::pointwise::Pointwise;
use super::recovery::Recovery;
use super::reduction::Reduction;
use crate::error::Result;
use crate::field::Field;
use crate::prime::ntt::crt::product_without;
use crate::runtime::memory::cache::{Table, cached};

pub(super) struct PrimeTables {
    /// For A and for B. The second carries every factor that later steps need or drop.
    pub reductions: [Reduction; 2],
    pub cosets: Cosets,
    pub pointwise: Pointwise,
}

pub(super) struct Tables {
    grid: Grid,
    pub primes: Vec<PrimeTables>,
    pub recovery: Recovery,
}

impl Table for Tables {
    fn bytes(&self) -> usize {
        self.primes.iter().map(|prime| prime.cosets.bytes()).sum()
    }
}

impl Tables {
    pub fn cached(field: Field, grid: Grid) -> Result<Arc<Tables>> {
        cached(&field, |tables: &Tables| tables.grid == grid, || Tables::new(field, grid))
    }

    fn new(field: Field, grid: Grid) -> Result<Tables> {
        let primes: Vec<Field> = grid.primes(&field).copied().collect();
        let tables = |prime: &Field| {
            let cosets = Cosets::new(*prime, grid.points)?;
            // The pointwise product divides by −R⁴, and the recovery by −R.
            let gained =
                prime.mul(product_without(&primes, prime.modulus(), prime), cosets.size as u64);
            let factor = prime.mul(prime.pow(R, 5), prime.inverse(gained)?);
            let reductions = [1, factor].map(|factor| Reduction::new(&field, prime, factor));
            Ok(PrimeTables { reductions, cosets, pointwise: Pointwise::new(prime) })
        };
        let recovery = Recovery::new(field, &primes);
        Ok(Tables { grid, primes: primes.iter().map(tables).collect::<Result<_>>()?, recovery })
    }
}
