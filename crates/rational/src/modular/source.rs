//! Runs a job on the images of some matrices, modulo each of many primes.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_int::UBig;
use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::narrow;

use crate::integers::primes::product;
use crate::integers::residues::Integers;
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Field, Matrix, PolyMatrix, Result};

/// Longer integers are first divided by products of primes, half by half.
const MOST_DIRECT_DIGITS: usize = 1000;

/// A matrix that is ready to be reduced.
pub(crate) struct Source {
    shape: (usize, usize),
    lens: Vec<usize>,
    numerators: Integers,
    /// One for each entry, unless all are 1.
    denominators: Option<Integers>,
}

impl Source {
    pub fn new(a: &QPolyMatrix) -> Source {
        let lens = Vec::from_iter(a.entries.iter().map(|entry| entry.numerators.len()));
        let numerators =
            Integers::new(a.entries.iter().flat_map(|entry| &entry.numerators), lens.iter().sum());
        let denominators = a.entries.iter().map(|entry| entry.denominator.as_ibig());
        let denominators = (!a.is_integral()).then(|| Integers::new(denominators, lens.len()));
        Source { shape: a.shape(), lens, numerators, denominators }
    }

    fn widest(&self) -> usize {
        self.denominators.iter().map(Integers::widest).fold(self.numerators.widest(), usize::max)
    }

    fn modulo(&self, modulus: &UBig) -> Source {
        let denominators = self.denominators.as_ref().map(|list| list.modulo(modulus));
        Source {
            lens: self.lens.clone(),
            numerators: self.numerators.modulo(modulus),
            denominators,
            ..*self
        }
    }

    /// `None` if the prime divides a denominator.
    pub fn image(&self, field: Field, context: &Context) -> Result<Option<PolyMatrix>> {
        let mut denominators = Vec::new();
        if let Some(list) = &self.denominators {
            denominators.resize(list.len(), 0);
            list.reduce(field, &mut denominators, context)?;
            if denominators.contains(&0) {
                return Ok(None);
            }
        }
        let image = narrow::matrix(field, self.shape, &self.lens, context, &mut |mut words| {
            self.numerators.reduce(field, words, context)?;
            let (mut last, mut inverse) = (1, 1);
            for (&len, &denominator) in self.lens.iter().zip(&denominators) {
                let entry = words.split_off_mut(..len).unwrap_or_default();
                if denominator != 1 && denominator != last {
                    (last, inverse) =
                        (denominator, field.inverse(denominator.into()).expect("it is not zero"));
                }
                if denominator != 1 {
                    entry.iter_mut().for_each(|c| *c = field.mul(inverse, (*c).into()) as u32);
                }
            }
            Ok(())
        });
        image.map(Some)
    }

    /// For a matrix of integer polynomials.
    pub fn integral_image(&self, field: Field, context: &Context) -> Result<PolyMatrix> {
        Ok(self.image(field, context)?.expect("there is no denominator"))
    }

    /// For a matrix of integers.
    pub fn constant_image(&self, field: Field, context: &Context) -> Result<Matrix> {
        narrow::constants(field, self.shape, context, &mut |words| {
            let mut count = self.numerators.len();
            self.numerators.reduce(field, words, context)?;
            // Zeros have no coefficient, so the others move up to their places.
            for index in (0..words.len()).rev() {
                if count == index + 1 {
                    break;
                }
                count -= self.lens[index];
                words[index] = if self.lens[index] == 0 { 0 } else { words[count] };
            }
            Ok(())
        })
    }
}

/// `None` if the prime divides a denominator of one of them.
pub(crate) fn images(
    sources: &[Source],
    field: Field,
    context: &Context,
) -> Result<Option<Vec<PolyMatrix>>> {
    sources.iter().map(|source| source.image(field, context)).collect()
}

/// What a job does with its matrices for one prime.
pub(crate) type PerPrime<'a, T> = &'a (dyn Fn(Field, &[Source], &Context) -> Result<T> + Sync);

/// The matrices of a job, and its name in reports of progress.
pub(crate) struct Job {
    task: &'static str,
    sources: Vec<Source>,
}

impl Job {
    pub fn new(task: &'static str, inputs: &[&QPolyMatrix]) -> Job {
        Job { task, sources: inputs.iter().map(|a| Source::new(a)).collect() }
    }

    /// `work` for each of the `primes`, side by side. So many have been `done` before.
    pub fn run<T: Send>(
        &self,
        primes: &[Field],
        done: usize,
        context: &Context,
        work: PerPrime<'_, T>,
    ) -> Result<Vec<T>> {
        let (finished, total) = (AtomicUsize::new(done), done + primes.len());
        let stages = Stages::begin();
        let reported = |field: Field, sources: &[Source], inner: &Context| {
            stages.step(finished.load(Relaxed) - done, primes.len());
            context.check_cancelled()?;
            work(field, sources, inner)
                .inspect(|_| context.report(self.task, finished.fetch_add(1, Relaxed) + 1, total))
        };
        by_halves(&self.sources, primes, context, &reported)
    }
}

fn by_halves<T: Send>(
    sources: &[Source],
    primes: &[Field],
    context: &Context,
    work: PerPrime<'_, T>,
) -> Result<Vec<T>> {
    let widest = sources.iter().map(Source::widest).max().unwrap_or(0);
    if widest > MOST_DIRECT_DIGITS && primes.len() > MOST_DIRECT_DIGITS {
        let mut answers = Vec::new();
        for half in <[_; 2]>::from(primes.split_at(primes.len() / 2)) {
            let modulus = context.check_cancelled().map(|()| product(half))?;
            let reduced = Vec::from_iter(sources.iter().map(|source| source.modulo(&modulus)));
            answers.extend(by_halves(&reduced, half, context, work)?);
        }
        return Ok(answers);
    }
    // These are for a product, which is the cheapest job.
    let (mut ns, mut bytes) = (1e3, 0usize);
    for Source { shape: (rows, cols), numerators, .. } in sources {
        ns += numerators.digits() as f64 / 4.0
            + numerators.len() as f64 * (4.0 + *rows.min(cols) as f64 / 8.0);
        bytes = bytes.saturating_add(64 * (numerators.len() + rows * cols));
    }
    context.each(primes.len(), ns * primes.len() as f64, bytes, |index, inner| {
        work(primes[index], sources, inner)
    })
}
