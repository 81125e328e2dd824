//! Machines that take over the primes of jobs. A host brings the transport, and runs `ShippedJob` at its other end.

use std::sync::Arc;

use zp_kernels::internal::control::Control;

use crate::{Context, Result};

/// Such machines.
pub trait Cluster: Send + Sync {
    /// How many primes they can work on at once.
    fn width(&self) -> usize;
    /// Gives them the arguments of `ShippedJob::new`.
    fn ship(&self, work: String, inputs: Vec<u8>) -> Result<Box<dyn Shipment>>;
}

/// A job that a cluster has.
pub trait Shipment: Send + Sync {
    /// Runs `ShippedJob::images` on batches of the `primes`, and passes on each outcome.
    fn images(&self, primes: &[u64], receive: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()>;
    /// Runs `ShippedJob::leaf` on batches of the first `count` primes, and gives the root of a tree of `merge_remainders`.
    fn remainders(&self, count: usize) -> Result<Vec<u8>>;
}

/// The context in which jobs go to a `cluster`.
pub fn with_cluster(context: Context, cluster: Box<dyn Cluster>) -> Context {
    context.with_cluster(Arc::new(cluster))
}

pub(super) fn cluster_of(context: &Context) -> Option<&dyn Cluster> {
    context.cluster::<Box<dyn Cluster>>().map(|cluster| &**cluster)
}
