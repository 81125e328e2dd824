use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::field::point;
use super::{evaluate, interpolate, work_rows};
use crate::runtime::context::Context;
use crate::simd::carryless::{Carryless, with_clmul};
use crate::testing::{carryless_product, clmuls};

fn field_product(a: u64, b: u64) -> u64 {
    let divide =
        |rest: u128, bit: u32| rest ^ ((rest >> (64 + bit) & 1) * ((1 << 64 | 0b11011) << bit));
    (0..64).rev().fold(carryless_product(a, b), divide) as u64
}

#[test]
fn values_are_those_of_horners_rule_and_give_back_the_coefficients() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let sizes = (1..=40usize).flat_map(|points| [(points, points), (points.div_ceil(3), points)]);
    for (len, points) in sizes.chain([(255, 257), (512, 512), (513, 1024), (1500, 2049)]) {
        let coefficients: Vec<[u64; 4]> =
            (0..len).map(|_| [(); 4].map(|()| rng.random())).collect();
        for clmul in clmuls() {
            with_clmul!(clmul, |s| {
                let mut work = vec![s.splat(u64::MAX); work_rows(points)];
                work.iter_mut().zip(&coefficients).for_each(|(row, &words)| *row = s.vector(words));
                evaluate(s, Context::shared(), &mut work, len, points).unwrap();
                for u in (0..points).rev().step_by(1 + points / 20) {
                    let horner =
                        |sum, words: &[u64; 4]| field_product(sum, point(u)) ^ words[u % 4];
                    assert_eq!(
                        s.words(work[u])[u % 4],
                        coefficients.iter().rev().fold(0, horner),
                        "{len} {points} {u}"
                    );
                }
                interpolate(s, Context::shared(), &mut work, points).unwrap();
                let padded = coefficients.iter().copied().chain(std::iter::repeat([0; 4]));
                assert!(
                    work[..points].iter().map(|&row| s.words(row)).eq(padded.take(points)),
                    "{len} {points}"
                );
            });
        }
    }
}
