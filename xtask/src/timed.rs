//! A computation that can be timed again and again, and then checked.

use std::time::Instant;

use anyhow::{Context as _, Result};
use zp_algos::{Context, Field, PolyMatrix};
use zp_certify::Certifier;

pub trait Workload {
    /// Runs once, and keeps the answer. Freeing the last one is not timed.
    fn time(&mut self, context: &Context) -> Result<f64>;
    /// Fails unless the last answer is right.
    fn check(&mut self) -> Result<()>;

    /// The best of enough runs to fill about `seconds`, and of one at least.
    fn best_within(&mut self, seconds: f64, context: &Context) -> Result<f64> {
        let (start, mut best) = (Instant::now(), self.time(context)?);
        while start.elapsed().as_secs_f64() < seconds {
            best = best.min(self.time(context)?);
        }
        Ok(best)
    }
}

struct Timed<I, T, R, C> {
    input: I,
    run: R,
    check: C,
    answer: Option<T>,
}

impl<I, T, R, C> Workload for Timed<I, T, R, C>
where
    R: Fn(&I, &Context) -> zp_algos::Result<T>,
    C: Fn(Certifier<'_>, &I, &T) -> Result<()>,
{
    fn time(&mut self, context: &Context) -> Result<f64> {
        self.answer = None;
        let start = Instant::now();
        self.answer = Some(std::hint::black_box((self.run)(&self.input, context)?));
        Ok(start.elapsed().as_secs_f64())
    }

    fn check(&mut self) -> Result<()> {
        let answer = self.answer.take().context("there is no answer")?;
        (self.check)(Certifier(Context::shared()), &self.input, &answer)
            .context("the answer is wrong")
    }
}

pub fn timed<I: 'static, T: 'static>(
    input: I,
    run: impl Fn(&I, &Context) -> zp_algos::Result<T> + 'static,
    check: impl Fn(Certifier<'_>, &I, &T) -> Result<()> + 'static,
) -> Box<dyn Workload> {
    Box::new(Timed { input, run, check, answer: None })
}

/// An m×k by k×n product, by the algorithm of the context.
pub fn product(
    field: Field,
    [m, k, n]: [usize; 3],
    [la, lb]: [usize; 2],
) -> Result<Box<dyn Workload>> {
    let factors =
        (PolyMatrix::random(field, m, k, la, 1)?, PolyMatrix::random(field, k, n, lb, 2)?);
    Ok(timed(
        factors,
        |(a, b), context| a.mul_with(b, context),
        |certifier, (a, b), c| certifier.product(a, b, c),
    ))
}
