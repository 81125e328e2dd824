//! What both layouts of an evaluation share: the primes, the scaling and the storage of values.

use std::sync::Arc;

use super::plan::{Plan, StageTimes};
use crate::error::Result;
use crate::field::Field;
use crate::prime::gemm::Gemm;
use crate::prime::ntt::crt::Crt;
use crate::prime::product::transposition::Lift;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Scratch;
use crate::seam::product::Product;
use crate::seam::product::reused::Factor;
use crate::seam::product::shape::Shape;
use crate::storage::Entries;
use crate::storage::view::{MatMut, MatRef, spread_stride};

/// An operand whose values, one set per prime, outlive a product.
pub(crate) struct Kept {
    pub factor: Factor,
    pub values: Vec<Values>,
}

/// A table of residues in work space.
pub(crate) struct Values {
    space: Scratch,
    rows: usize,
    cols: usize,
    stride: usize,
}

impl Values {
    pub(super) fn new<Q: Word>(exec: Exec<'_>, rows: usize, cols: usize) -> Result<Values> {
        let stride = spread_stride::<Q>(cols);
        let space = exec.scratch(stride.saturating_mul(rows).saturating_mul(size_of::<Q>()))?;
        Ok(Values { space, rows, cols, stride })
    }

    pub(super) fn view<Q: Word>(&self) -> MatRef<'_, Q> {
        MatRef::strided(self.space.get(), self.rows, self.cols, self.stride)
    }

    pub(super) fn view_mut<Q: Word>(&mut self) -> MatMut<'_, Q> {
        MatMut::strided(self.space.get_mut(), self.rows, self.cols, self.stride)
    }
}

/// Entries that have several polynomials each, which are multiplied bilinearly. Each *layer* is a matrix of its
/// own, and lies below the last.
pub(crate) trait Layers: Sync {
    fn count(&self) -> usize;

    /// Multiplies the values at one point, by products of `gemm` and sums of constant multiples.
    fn multiply(
        &self,
        exec: Exec<'_>,
        gemm: &Gemm,
        operands: [&[u32]; 2],
        c: &mut [u32],
    ) -> Result<()>;
}

/// One product of matrices in words `W`.
pub(super) struct Setup<'a, W> {
    pub exec: Exec<'a>,
    field: Field,
    pub plan: &'a Plan,
    pub shape: &'a Shape,
    /// Only this many coefficients of the window are filled in.
    pub computed: usize,
    pub crt: Option<Arc<Crt<W>>>,
    pub times: StageTimes,
    pub layers: Option<&'a dyn Layers>,
}

impl<'a, W: Word> Setup<'a, W> {
    pub fn new(product: Product<'a>, plan: &'a Plan, shape: &'a Shape) -> Result<Self> {
        let (Product { exec, field }, width) = (product, shape.window().len());
        let answer = shape.entries()[2] * (width * size_of::<W>()) as f64;
        exec.context.check_memory((plan.work_bytes(&field, shape) + answer) as usize)?;
        Ok(Setup {
            exec,
            field,
            plan,
            shape,
            computed: width.min(plan.wraps_at(shape).unwrap_or(usize::MAX)),
            crt: plan.primes.map(|primes| Crt::cached(field, primes)).transpose()?,
            times: plan.stage_times(product, shape),
            layers: None,
        })
    }

    /// The same product on other threads.
    pub fn on(&self, exec: Exec<'a>) -> Self {
        Setup { exec, crt: self.crt.clone(), ..*self }
    }

    /// The rows of the product, in all its layers.
    pub fn rows(&self) -> usize {
        self.layers.map_or(1, Layers::count) * self.shape.m
    }

    /// Room for the product. Past the computed coefficients it has zeros.
    pub fn answer(&self) -> Result<Entries<W>> {
        let width = self.shape.window().len();
        let mut c = Entries::unfilled(self.exec, self.rows(), self.shape.n, width)?;
        if self.computed < width {
            c.words.chunks_exact_mut(width).for_each(|entry| entry[self.computed..].fill(W::ZERO));
        }
        Ok(c)
    }

    pub fn primes(&self) -> &[Field] {
        self.plan.primes.unwrap_or(std::slice::from_ref(&self.field))
    }

    /// How A and B are read modulo one prime. B carries the `correction` and the scale of the CRT,
    /// so that no later pass needs to multiply.
    pub fn lifts<Q: Word>(&self, index: usize, correction: u64) -> [Lift<W, Q>; 2] {
        let (prime, scale) =
            (self.primes()[index], self.crt.as_ref().map_or(1, |crt| crt.scale(index)));
        [1, prime.mul(correction, scale)].map(|factor| Lift::new(&self.field, prime, factor))
    }

    /// The operand that is evaluated where the product's values will replace it, if one fits there.
    pub fn resident(&self, kept: Option<Factor>) -> Option<Factor> {
        let Shape { m, k, n, .. } = *self.shape;
        let fitting = [(Factor::Left, k <= n), (Factor::Right, k <= m)];
        fitting
            .into_iter()
            .find(|&(factor, fits)| fits && kept != Some(factor))
            .map(|(factor, _)| factor)
    }
}

/// The inverse of a transform's size, which divides p − 1.
pub(super) fn inverse_size(prime: &Field, size: usize) -> u64 {
    prime.neg((prime.modulus() - 1) >> size.ilog2())
}
