//! Runs work on some matrices modulo each of many primes: on threads or on a cluster, and with or without a checkpoint.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::io::Cursor;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use zp_kernels::internal::binary::corrupt;
use zp_kernels::internal::control::{Control, Stages};

use super::cluster::{Shipment, cluster_of};
use super::parcel::{pack, read_images};
use super::saved::SavedImages;
use super::source::Source;
use super::work::{AnyWork, Image};
use crate::integers::primes::product;
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Field, Result};

/// Longer integers are first divided by products of primes, half by half.
const MOST_DIRECT_DIGITS: usize = 1000;

/// About the time of a trip to a cluster and back.
const LEAST_SHIPPED_NS: f64 = 2e7;

type PerPrime<'a> = &'a (dyn Fn(Field, &[Source], &Context) -> Result<Image> + Sync);

pub(crate) struct Job<'a> {
    /// Its name in reports of progress.
    task: &'static str,
    work: &'a dyn AnyWork,
    inputs: Vec<&'a QPolyMatrix>,
    sources: Vec<Source>,
    pub context: &'a Context,
    saved: OnceCell<Option<SavedImages<'a>>>,
    shipment: OnceCell<Box<dyn Shipment>>,
}

impl<'a> Job<'a> {
    pub fn new(
        task: &'static str,
        work: &'a dyn AnyWork,
        inputs: &[&'a QPolyMatrix],
        context: &'a Context,
    ) -> Job<'a> {
        let (sources, inputs) = (inputs.iter().map(|a| Source::new(a)).collect(), inputs.to_vec());
        Job {
            task,
            work,
            inputs,
            sources,
            context,
            saved: OnceCell::new(),
            shipment: OnceCell::new(),
        }
    }

    /// So many primes at a time keep all machines busy.
    pub fn width(&self) -> usize {
        cluster_of(self.context).map_or(1, |cluster| cluster.width())
    }

    /// The job on the cluster, if there is one and so many primes are worth it.
    pub fn shipment(&self, count: usize) -> Result<Option<&dyn Shipment>> {
        let Some(cluster) = cluster_of(self.context) else { return Ok(None) };
        let is_brief = least_cost(&self.sources).0 * (count as f64) < LEAST_SHIPPED_NS;
        if is_brief && self.work.is_product() && self.context.tuning().parallel_ns > 0 {
            return Ok(None);
        }
        if self.shipment.get().is_none() {
            let shipment =
                cluster.ship(self.work.description(), pack(&self.inputs, self.context)?)?;
            self.shipment.get_or_init(|| shipment);
        }
        Ok(self.shipment.get().map(|shipment| &**shipment))
    }

    fn saved(&self) -> Result<Option<&SavedImages<'a>>> {
        if self.saved.get().is_none() && self.context.journal().is_some() {
            let saved = SavedImages::new(&self.work.description(), &self.inputs, self.context)?;
            self.saved.get_or_init(|| saved);
        }
        Ok(self.saved.get().and_then(Option::as_ref))
    }

    /// The image for each of the `primes`. So many have been `done` before.
    pub fn run(&self, primes: &[Field], done: usize) -> Result<Vec<Image>> {
        let Some(saved) = self.saved()? else { return self.computed(primes, done, None) };
        let known = Vec::from_iter(primes.iter().map(|p| saved.take(p.modulus())));
        let missing = primes.iter().zip(&known).filter(|(_, image)| image.is_none());
        let missing = Vec::from_iter(missing.map(|(&prime, _)| prime));
        let mut fresh =
            self.computed(&missing, done + primes.len() - missing.len(), Some(saved))?.into_iter();
        Ok(known.into_iter().filter_map(|image| image.or_else(|| fresh.next())).collect())
    }

    fn computed(
        &self,
        primes: &[Field],
        done: usize,
        saved: Option<&SavedImages<'_>>,
    ) -> Result<Vec<Image>> {
        if primes.is_empty() {
            return Ok(Vec::new());
        }
        let Job { task, work, context, .. } = *self;
        let (finished, total, stages) =
            (AtomicUsize::new(done), done + primes.len(), Stages::begin());
        let start = || {
            stages.step(finished.load(Relaxed) - done, primes.len());
            context.check_cancelled()
        };
        let finish = |prime: u64, image: &Image| {
            context.report(task, finished.fetch_add(1, Relaxed) + 1, total);
            saved.map_or(Ok(()), |saved| saved.offer(prime, image))
        };
        if let Some(shipment) = self.shipment(primes.len())? {
            let (primes, mut images) =
                (Vec::from_iter(primes.iter().map(Field::modulus)), HashMap::new());
            shipment.images(&primes, &mut |parcel| {
                for (prime, image) in read_images(&mut Cursor::new(parcel), context)? {
                    start().and_then(|()| finish(prime, &image))?;
                    images.insert(prime, image);
                }
                Ok(())
            })?;
            let image = |prime| images.remove(prime).ok_or_else(|| corrupt("an image is missing"));
            return primes.iter().map(image).collect();
        }
        // A prime is saved whole, and not by its own steps.
        let unsaving = saved.map(|_| context.clone().with_checkpoint_of(Context::shared()));
        by_halves(
            &self.sources,
            primes,
            unsaving.as_ref().unwrap_or(context),
            &|field, sources, inner| {
                let image = start().and_then(|()| work.run(field, sources, inner))?;
                finish(field.modulus(), &image).map(|()| image)
            },
        )
    }
}

/// The nanoseconds and the work space of each prime.
fn least_cost(sources: &[Source]) -> (f64, usize) {
    let costs = sources.iter().map(Source::least_cost);
    costs.fold((1e3, 0), |(ns, bytes), more| (ns + more.0, bytes.saturating_add(more.1)))
}

/// `work` for each of the `primes`, side by side.
pub(crate) fn by_halves(
    sources: &[Source],
    primes: &[Field],
    context: &Context,
    work: PerPrime<'_>,
) -> Result<Vec<Image>> {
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
    let (ns, bytes) = least_cost(sources);
    context.each(primes.len(), ns * primes.len() as f64, bytes, |index, inner| {
        work(primes[index], sources, inner)
    })
}
