//! What a job does modulo one prime. It is a value and no closure, so that a checkpoint can name it and a cluster run it.

use serde::Serialize;

use super::source::{Source, images};
use crate::{Context, Field, PolyMatrix, Result};

/// An answer modulo a prime, as some matrices. `None` for a prime that is known to be unlucky.
pub(crate) type Image = Option<Vec<PolyMatrix>>;

/// Checkpoints depend on its name and its JSON, so a change to what it gives needs a new name.
pub(crate) trait Work: Serialize + Sync {
    const NAME: &'static str;
    /// Whether it costs only a product, and so may be too small for a cluster.
    const IS_PRODUCT: bool = false;

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image>;
}

/// Work on the images of all inputs. A prime that divides a denominator is unlucky.
pub(crate) trait OnImages: Serialize + Sync {
    const NAME: &'static str;
    const IS_PRODUCT: bool = false;

    fn image(&self, inputs: &[PolyMatrix], context: &Context) -> Result<Image>;
}

impl<T: OnImages> Work for T {
    const NAME: &'static str = T::NAME;
    const IS_PRODUCT: bool = T::IS_PRODUCT;

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        images(sources, field, context)?.map_or(Ok(None), |inputs| self.image(&inputs, context))
    }
}

/// [`Work`] of any type.
pub(crate) trait AnyWork: Sync {
    /// Its name and its value, as JSON.
    fn description(&self) -> String;
    fn is_product(&self) -> bool;
    fn run(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image>;
}

impl<T: Work> AnyWork for T {
    fn description(&self) -> String {
        serde_json::to_string(&(T::NAME, self)).expect("it has no maps")
    }

    fn is_product(&self) -> bool {
        T::IS_PRODUCT
    }

    fn run(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        self.modulo(field, sources, context)
    }
}

/// An image of one matrix.
pub(crate) fn one(matrix: PolyMatrix) -> Image {
    Some(vec![matrix])
}

/// The image of a proof: nothing stands against a claim that holds.
pub(crate) fn verdict(field: Field, holds: bool) -> Result<Image> {
    Ok(if holds { Some(Vec::new()) } else { one(PolyMatrix::zero(field, 0, 0)?) })
}
