//! Fits the unit costs of the product's cost model to measured times.

use anyhow::Result;
use serde_json::Value;
use zp_algos::{Context, Field, ProductAlgorithm};
use zp_kernels::internal::control::Control;
use zp_kernels::internal::measure::{Layout, Tuning};

use super::Draft;
use super::products::{Shape, measure};

/// One prime for each kernel, and each kind of NTT prime.
const PRIMES: [u64; 13] = [
    2,
    251,
    65521,
    8388593,
    998244353,
    2013265921,
    2147483647,
    4294967291,
    882705526964617217,
    1152921504606846883,
    2305843009213693951,
    18446744069414584321,
    18446744073709551557,
];

/// An algorithm, its layout, and whether it takes 16-bit lanes.
const VARIANTS: [(ProductAlgorithm, Option<Layout>, Option<bool>); 9] = {
    use ProductAlgorithm::*;
    let (along, across) = (Some(Layout::Along), Some(Layout::Across));
    [
        (Schoolbook, along, None),
        (Schoolbook, across, None),
        (Vandermonde, None, None),
        (Ntt, along, None),
        (Ntt, across, None),
        (NttCrt, along, None),
        (NttCrt, across, None),
        (NttCrt, None, Some(true)),
        (Auto, None, None),
    ]
};

/// How firmly a cost holds to its old value, where the measurements say little about it.
const INERTIA: f64 = 0.05;

fn variants(context: &Context) -> Vec<Context> {
    VARIANTS
        .iter()
        .map(|&(algorithm, layout, half_words)| {
            context.clone().with_product_algorithm(algorithm).with_tuning(Tuning {
                layout,
                half_words,
                ..context.tuning().clone()
            })
        })
        .collect()
}

/// Shapes spread evenly in the logarithms of their sizes, by a Weyl sequence. Which of them are
/// kept does not depend on the table.
fn shapes(count: usize) -> Result<Vec<Shape>> {
    let mut shapes = Vec::new();
    for index in 1.. {
        let size = |root: f64, bits: f64| {
            (bits * (index as f64 * root.sqrt()).fract()).exp2().round() as usize
        };
        let (m, la) = (size(2.0, 7.5), size(3.0, 14.0));
        let dims = if index % 2 == 0 { [m; 3] } else { [m, size(5.0, 7.5), size(7.0, 7.5)] };
        let lens = [la, if index % 3 == 0 { size(11.0, 12.0) } else { la }];
        let [m, k, n] = dims;
        if (3_000..60_000_000)
            .contains(&((m * k * n + 12 * (m * k + k * n + m * n)) * (lens[0] + lens[1])))
        {
            shapes.push(Shape {
                field: Field::new(PRIMES[shapes.len() % PRIMES.len()])?,
                dims,
                lens,
            });
        }
        if shapes.len() == count {
            break;
        }
    }
    Ok(shapes)
}

fn numbers(value: &Value, pointer: &str) -> Vec<(String, f64)> {
    match value {
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, field)| numbers(field, &format!("{pointer}/{key}")))
            .collect(),
        _ => value.as_f64().map(|number| (pointer.to_owned(), number)).into_iter().collect(),
    }
}

struct Sample {
    shape: Shape,
    variant: usize,
    seconds: f64,
}

/// The logarithm of each estimate over its measured time.
fn errors(samples: &[&Sample], draft: &Draft) -> Vec<f64> {
    let contexts = variants(&draft.context);
    samples
        .iter()
        .map(|sample| (sample.shape.estimate(&contexts[sample.variant]) / sample.seconds).ln())
        .collect()
}

/// Coordinate descent on the logarithms of the costs, by Gauss–Newton steps.
fn descend(samples: &[&Sample], mut draft: Draft, sweeps: usize) -> Result<Draft> {
    const PROBE: f64 = 0.1;
    let (start, mut current) =
        (numbers(&draft.file["values"]["costs"], "/costs"), errors(samples, &draft));
    let (mut moved, mut affected) =
        (vec![0.0; start.len()], vec![(0..samples.len()).collect::<Vec<_>>(); start.len()]);
    for _ in 0..sweeps {
        for (((pointer, cost), moved), affected) in start.iter().zip(&mut moved).zip(&mut affected)
        {
            let at = |moved: f64| {
                draft.with(
                    pointer,
                    format!("{:.2e}", (cost * moved.exp()).clamp(1e-4, 1e5)).parse::<f64>()?,
                )
            };
            let subset: Vec<&Sample> = affected.iter().map(|&index| samples[index]).collect();
            let slopes: Vec<f64> = errors(&subset, &at(*moved + PROBE)?)
                .iter()
                .zip(&*affected)
                .map(|(probed, &index)| (probed - current[index]) / PROBE)
                .collect();
            let gradient = slopes
                .iter()
                .zip(&*affected)
                .map(|(slope, &index)| slope * current[index])
                .sum::<f64>()
                + INERTIA * *moved;
            *moved -= (gradient
                / (slopes.iter().map(|slope| slope * slope).sum::<f64>() + INERTIA))
                .clamp(-0.5, 0.5);
            draft = at(*moved)?;
            affected
                .iter()
                .zip(errors(&subset, &draft))
                .for_each(|(&index, error)| current[index] = error);
            *affected = affected
                .iter()
                .zip(slopes)
                .filter(|(_, slope)| *slope != 0.0)
                .map(|(&index, _)| index)
                .collect();
        }
        current = errors(samples, &draft);
    }
    Ok(draft)
}

pub(super) fn fit(mut draft: Draft, tiny: bool) -> Result<Draft> {
    let shapes = shapes(if tiny { 4 } else { 1560 })?;
    eprintln!("timing products of {} shapes", shapes.len());
    let times = measure(&shapes, &variants(&draft.context), 2.0, if tiny { 1 } else { 3 })?;
    let timed = |(&shape, times): (&Shape, Vec<Option<f64>>)| {
        times.into_iter().enumerate().filter_map(move |(variant, seconds)| {
            Some(Sample { shape, variant, seconds: seconds? })
        })
    };
    let samples: Vec<Sample> = shapes.iter().zip(times).flat_map(timed).collect();
    let samples: Vec<&Sample> = samples.iter().collect();
    let spread = |draft: &Draft| {
        100.0
            * (errors(&samples, draft).iter().map(|error| error * error).sum::<f64>()
                / samples.len() as f64)
                .sqrt()
    };
    let before = spread(&draft);
    draft = descend(&samples, draft, if tiny { 1 } else { 40 })?;
    println!(
        "product costs: the typical error of an estimate goes from {before:.0}% to {:.0}%",
        spread(&draft)
    );
    Ok(draft)
}
