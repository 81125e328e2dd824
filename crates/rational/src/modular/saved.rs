//! Checkpoints: the identity of a call, and the images that its jobs save.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde::Serialize;
use zp_kernels::internal::binary::{Fingerprint, Journal, file_size, write_all};
use zp_kernels::internal::control::Control;

use super::parcel::{of_images, read_images};
use super::work::Image;
use crate::values::matrix::QPolyMatrix;
use crate::values::stored::to_stored;
use crate::{Context, PolyMatrix, Result};

/// The time of a small matrix, in the bytes that would be written meanwhile.
const BYTES_PER_MATRIX: usize = 4096;

pub(crate) fn fingerprint(
    options: &impl Serialize,
    inputs: &[&QPolyMatrix],
    context: &Context,
) -> Result<u128> {
    let and = |so_far: Fingerprint, a: &&QPolyMatrix| Ok(so_far.and(&to_stored(a, context)?));
    inputs.iter().try_fold(Fingerprint::of(options), and).map(|all| all.0)
}

/// Stands first in a public routine. If a checkpoint awaits its call, the routine claims that and runs `$again`.
macro_rules! resumable {
    ($operation:literal, $inputs:expr, $options:expr, |$context:ident| $again:expr) => {
        if zp_kernels::internal::control::Control::awaits_claim($context) {
            let identity = $crate::modular::saved::fingerprint(&$options, &$inputs, $context)?;
            return zp_kernels::internal::control::Control::claim(
                $context,
                concat!($operation, " over Q"),
                identity,
                |$context| $again,
            );
        }
    };
}
pub(crate) use resumable;

/// The images of one job.
pub(super) struct SavedImages<'a> {
    journal: &'a Journal,
    context: &'a Context,
    prefix: String,
    state: Mutex<State>,
}

struct State {
    /// Those of earlier runs, by their primes.
    loaded: HashMap<u64, Image>,
    unsaved: Vec<(u64, Image)>,
    last_saved: Instant,
    /// The work up to then has paid for the images so far. Where images are cheap, only some are saved.
    paid_until: Instant,
}

impl<'a> SavedImages<'a> {
    /// `None` without a checkpoint.
    pub fn new(work: &str, inputs: &[&QPolyMatrix], context: &'a Context) -> Result<Option<Self>> {
        let Some(journal) = context.journal() else { return Ok(None) };
        let prefix = format!("images-{:032x}-", fingerprint(&work, inputs, context)?);
        let mut loaded = HashMap::new();
        for name in journal.names(&prefix) {
            context.trace("checkpoint/images");
            loaded.extend(
                journal.load(&name, |file| read_images(file, context))?.unwrap_or_default(),
            );
        }
        let now = Instant::now();
        let state = State { loaded, unsaved: Vec::new(), last_saved: now, paid_until: now };
        Ok(Some(SavedImages { journal, context, prefix, state: Mutex::new(state) }))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self, prime: u64) -> Option<Image> {
        self.state().loaded.remove(&prime)
    }

    pub fn offer(&self, prime: u64, image: &Image) -> Result<()> {
        // It is copied, and then written.
        let bytes = |a: &PolyMatrix| 2 * file_size(&[a.into()]) + BYTES_PER_MATRIX;
        let price = self.journal.price(image.iter().flatten().map(bytes).sum());
        let mut state = self.state();
        if state.paid_until.elapsed() >= price {
            state.paid_until += price;
            state.unsaved.push((prime, image.clone()));
        }
        if state.unsaved.is_empty() || state.last_saved.elapsed() < self.journal.interval() {
            return Ok(());
        }
        let images = std::mem::take(&mut state.unsaved);
        state.last_saved = Instant::now();
        drop(state);
        let (name, stored) =
            (format!("{}{}", self.prefix, images[0].0), of_images(&images, self.context)?);
        self.journal.save(&name, file_size(&stored), &|out| write_all(&stored, out))
    }
}
