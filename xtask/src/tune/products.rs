//! Times one product under several forced choices.

use anyhow::Result;
use zp_algos::{Context, Field};
use zp_kernels::internal::primitives::estimate_product_ns;

use crate::{machine, timed};

#[derive(Clone, Copy)]
pub struct Shape {
    pub field: Field,
    pub dims: [usize; 3],
    pub lens: [usize; 2],
}

impl Shape {
    pub fn estimate(&self, context: &Context) -> f64 {
        estimate_product_ns(self.field, self.dims, self.lens, context) * 1e-9
    }
}

/// Per shape and context, the best time, or `None` where the estimate is above `slack` times the
/// least. Each pass goes through all shapes, so that a busy spell of the machine spoils no result.
pub fn measure(
    shapes: &[Shape],
    contexts: &[Context],
    slack: f64,
    passes: usize,
) -> Result<Vec<Vec<Option<f64>>>> {
    let worth_trying = |shape: &Shape| {
        let estimates: Vec<f64> = contexts.iter().map(|context| shape.estimate(context)).collect();
        let least = estimates.iter().copied().fold(f64::INFINITY, f64::min);
        estimates
            .iter()
            .map(|&estimate| (estimate <= slack * least).then_some(f64::INFINITY))
            .collect::<Vec<_>>()
    };
    let (mut times, progress) = (
        shapes.iter().map(worth_trying).collect::<Vec<_>>(),
        machine::progress(passes * shapes.len()),
    );
    for pass in 0..passes {
        for (shape, times) in shapes.iter().zip(&mut times) {
            let mut workload = timed::product(shape.field, shape.dims, shape.lens)?;
            for (context, best) in contexts.iter().zip(times.iter_mut()) {
                let Some(best) = best else { continue };
                // The first run builds tables and finds scratch space.
                workload.time(context)?;
                *best = best.min(workload.best_within(3e-4, context)?);
            }
            if pass == 0 {
                workload.check()?;
            }
            progress.inc(1);
        }
    }
    progress.finish_and_clear();
    Ok(times)
}
