//! Compares the product selector with every forced algorithm.

use anyhow::{Result, ensure};
use zp_algos::{Context, Field, ProductAlgorithm};

use super::products::{Shape, measure};
use crate::bench::{geometric_mean, table};

const MOST_LOSS: f64 = 1.15;

/// None of these primes is used in tuning.
const PRIMES: [u64; 7] =
    [3, 32003, 1000003, 469762049, 2147483629, 1125899906842597, 9223372036854775783];

#[rustfmt::skip]
const SHAPES: [([usize; 3], [usize; 2]); 16] = [
    ([1, 1, 1], [3000, 3000]), ([2, 2, 2], [700, 700]), ([3, 3, 3], [20, 20]), ([6, 6, 6], [100, 100]),
    ([12, 12, 12], [513, 513]), ([20, 20, 20], [40, 40]), ([33, 33, 33], [129, 129]), ([48, 48, 48], [5, 5]),
    ([100, 100, 100], [12, 12]), ([17, 17, 1], [60, 1000]), ([1, 40, 40], [300, 300]), ([50, 2, 50], [70, 70]),
    ([3, 90, 3], [200, 200]), ([64, 32, 16], [30, 90]), ([24, 24, 24], [2, 400]), ([10, 70, 25], [150, 9]),
];

pub fn check(context: &Context, tiny: bool) -> Result<()> {
    let mut shapes = Vec::new();
    for ((dims, lens), p) in SHAPES
        .into_iter()
        .flat_map(|shape| PRIMES.map(|p| (shape, p)))
        .take(if tiny { 2 } else { usize::MAX })
    {
        shapes.push(Shape { field: Field::new(p)?, dims, lens });
    }
    let contexts: Vec<Context> = ProductAlgorithm::ALL
        .iter()
        .map(|&algorithm| context.clone().with_product_algorithm(algorithm))
        .collect();
    let times = measure(&shapes, &contexts, 6.0, if tiny { 1 } else { 12 })?;
    let mut losses: Vec<_> = shapes
        .iter()
        .zip(&times)
        .filter_map(|(shape, times)| {
            let forced = ProductAlgorithm::ALL
                .iter()
                .zip(times)
                .skip(1)
                .filter_map(|(algorithm, seconds)| Some((algorithm, (*seconds)?)));
            let (algorithm, best) = forced.min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some((times[0]? / best, shape, algorithm))
        })
        .collect();
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));
    let row = |(loss, shape, algorithm): &(f64, &Shape, &ProductAlgorithm)| {
        vec![
            shape.field.modulus().to_string(),
            format!("{:?}", shape.dims),
            format!("{:?}", shape.lens),
            algorithm.to_string(),
            format!("{loss:.2}"),
        ]
    };
    println!(
        "{}",
        table(
            &["p", "dimensions", "lengths", "best forced", "selector over it"],
            &losses.iter().take(10).map(row).collect::<Vec<_>>()
        )
    );
    let (mean, misses) = (
        geometric_mean(losses.iter().map(|loss| loss.0)).unwrap_or(f64::NAN),
        losses.iter().filter(|loss| loss.0 > MOST_LOSS).count(),
    );
    println!("The worst of {} shapes are above. The geometric mean is {mean:.2}.", losses.len());
    ensure!(tiny || misses == 0, "the selector loses more than 15% on {misses} shapes");
    Ok(())
}
