//! Products by evaluation and interpolation: O(n²·M(d) + n^ω·d) operations for dimension n and
//! length d (Bostan and Schost 2005).

mod across;
mod along;
mod middle;
mod plan;
mod setup;
mod stage;
mod vandermonde;

pub(crate) use plan::Plan;
use plan::Scheme;
use setup::Setup;
pub(crate) use setup::{Kept, Layers};

use crate::error::Result;
use crate::prime::product::wrapped;
use crate::prime::vectors::word::Word;
use crate::runtime::memory::Buffer;
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::storage::{Entries, Operand};
use crate::tuning::Layout;

impl Plan {
    /// The product of operands that fit `shape`. The values of a `kept` operand are computed once.
    pub fn multiply<W: Word>(
        &self,
        product: Product<'_>,
        a: &Operand<'_, W>,
        b: &Operand<'_, W>,
        shape: &Shape,
        kept: Option<&mut Kept>,
    ) -> Result<Entries<W>> {
        let prime = self.primes.map_or(product.field, |primes| primes[0]);
        let mut c = if prime.is_narrow() {
            self.run::<W, u32>(product, [a, b], shape, kept)?
        } else if const { W::BITS == 64 } {
            self.run::<W, u64>(product, [a, b], shape, kept)?
        } else {
            let (a, b) = (resized::<W, u64>(a)?, resized(b)?);
            resized(
                &self
                    .run::<u64, u64>(product, [&a.operand(), &b.operand()], shape, kept)?
                    .operand(),
            )?
        };
        if let Some(size) = self.wraps_at(shape) {
            wrapped::restore_top(product, &mut c, [a, b], size)?;
        }
        Ok(c)
    }

    /// The product of operands each of whose layers fits `shape`, by a plan of [`Plan::for_layers`].
    pub fn multiply_layers(
        &self,
        product: Product<'_>,
        layers: &dyn Layers,
        operands: [&Operand<'_, u32>; 2],
        shape: &Shape,
    ) -> Result<Entries<u32>> {
        let mut setup = Setup::new(product, self, shape)?;
        setup.layers = Some(layers);
        across::multiply::<u32, u32>(&setup, operands, None)
    }

    /// Evaluates in words `Q`.
    fn run<W: Word, Q: Word>(
        &self,
        product: Product<'_>,
        operands: [&Operand<'_, W>; 2],
        shape: &Shape,
        kept: Option<&mut Kept>,
    ) -> Result<Entries<W>> {
        let setup = Setup::new(product, self, shape)?;
        match self.scheme {
            Scheme::Ntt { layout: Layout::Along, size } => {
                along::multiply::<W, Q>(&setup, size, operands, kept)
            }
            _ => across::multiply::<W, Q>(&setup, operands, kept),
        }
    }
}

/// A copy in another width of word, which the residues must fit.
fn resized<W: Word, Q: Word>(a: &Operand<'_, W>) -> Result<Entries<Q>> {
    let mut words = Buffer::arbitrary(a.words.len())?;
    words.iter_mut().zip(a.words).for_each(|(to, from)| *to = Q::new(from.get()));
    Ok(Entries { rows: a.rows, cols: a.cols, words, spans: a.spans[..].into() })
}
