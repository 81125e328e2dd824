//! Products of polynomial matrices of 64-bit integers, modulo a few NTT primes and then by Garner's
//! form of the Chinese remainder theorem.

use zp_kernels::internal::primitives::WIDE_PRIMES;

use super::ring::{Ring, RingMatrix, schoolbook};
use crate::{Context, Field, PolyMatrix, Result};

/// Below this many products, converting costs more than it saves.
const FEWEST_PRODUCTS: usize = 500;

/// For a quotient ring of the integers.
pub(super) fn mul_series<R: Ring<Element = u64>>(
    ring: &R,
    a: &[RingMatrix<u64>],
    b: &[RingMatrix<u64>],
    len: usize,
    context: &Context,
) -> Result<Vec<RingMatrix<u64>>> {
    let (m, k, n) = (a[0].rows(), a[0].cols(), b[0].cols());
    if (m * k * n).saturating_mul(a.len() * b.len()) < FEWEST_PRODUCTS {
        return schoolbook(ring, a, b, len, context);
    }
    let bits = |bound: u64| u64::BITS - bound.leading_zeros();
    let entry_bits = |a: &[RingMatrix<u64>]| {
        bits(a.iter().flat_map(RingMatrix::entries).fold(0, |all, entry| all | entry))
    };
    let needed = entry_bits(a) + entry_bits(b) + bits((k * a.len().min(b.len())) as u64);
    let primes = &WIDE_PRIMES[..needed.div_ceil(WIDE_PRIMES[0].modulus().ilog2()).max(1) as usize];

    // The integer is Σ digit·(product of the earlier primes).
    let (mut digits, mut sums, mut weight) =
        (Vec::<Vec<u64>>::new(), vec![0; m * n * len], ring.one());
    for (index, &prime) in primes.iter().enumerate() {
        let product = reduced(prime, a)?.mul_middle_with(&reduced(prime, b)?, 0..len, context)?;
        let mut digit: Vec<u64> = product
            .entries()
            .flat_map(|entry| entry.chain(std::iter::repeat(0)).take(len))
            .collect();
        for (earlier, lower) in primes[..index].iter().zip(&digits) {
            let inverse = prime.inverse(earlier.modulus())?;
            digit
                .iter_mut()
                .zip(lower)
                .for_each(|(digit, &lower)| *digit = prime.mul(prime.sub(*digit, lower), inverse));
        }
        sums.iter_mut()
            .zip(&digit)
            .for_each(|(sum, digit)| *sum = ring.add(sum, &ring.mul(digit, &weight)));
        weight = ring.mul(&weight, &prime.modulus());
        digits.push(digit);
    }
    Ok((0..len)
        .map(|degree| RingMatrix::from_fn(m, n, |i, j| sums[(i * n + j) * len + degree]))
        .collect())
}

fn reduced(prime: Field, a: &[RingMatrix<u64>]) -> Result<PolyMatrix> {
    let entry = |index: usize| a.iter().map(|term| term.entries()[index]).collect::<Vec<_>>();
    PolyMatrix::from_entries(prime, a[0].rows(), a[0].cols(), (0..a[0].entries().len()).map(entry))
}
