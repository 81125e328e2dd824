//! Products of constant matrices.

mod blocked;
mod blocks;
mod digits;
mod float;
mod half;
mod narrow;
mod peak;
mod rates;
mod vector;
mod wide;

use blocked::{Band, Blocking, Kernel};
use digits::Digits;
use float::Float;
pub(crate) use half::Half;
use narrow::Narrow;
pub use peak::multiply_add_rate;
use rates::Class;
pub(crate) use rates::Rates;
use wide::{ThreeLimbs, Wide};

use super::vectors::delayed::Delay;
use super::vectors::limbs::Limbs;
use super::vectors::packed::Multiplier;
use super::vectors::word::Word;
use crate::error::Result;
use crate::field::Field;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::seam::{Update, strassen};
use crate::simd::{Lanes, with_token};
use crate::storage::view::{MatMut, MatRef};

#[derive(Clone, Copy)]
enum AnyKernel {
    Half(Half),
    /// The second serves on 512 bits.
    Float(Float, Digits),
    Narrow(Narrow),
    TwoLimbs(Wide<Limbs>),
    ThreeLimbs(Wide<ThreeLimbs>),
}

/// The matrix product of one field, with its constants worked out.
#[derive(Clone, Copy)]
pub(crate) struct Gemm {
    pub field: Field,
    kernel: AnyKernel,
    /// What the kernel divides by.
    radix: u64,
    /// Whether an operand is multiplied by the radix; if not, the caller sees to that.
    is_exact: bool,
}

/// Evaluates `$body` on the kernel; `$float` is the pattern for primes of 17 to 24 bits. The test on `$W` spares
/// compiling kernels for the wrong width.
macro_rules! with_kernel {
    ($gemm:expr, $W:ty, $float:pat, |$kernel:ident| $body:expr) => {
        if const { <$W>::BITS == 32 } {
            match &$gemm.kernel {
                AnyKernel::Half($kernel) => $body,
                $float => $body,
                AnyKernel::Narrow($kernel) => $body,
                _ => unreachable!("the field fixes the width"),
            }
        } else {
            match &$gemm.kernel {
                AnyKernel::TwoLimbs($kernel) => $body,
                AnyKernel::ThreeLimbs($kernel) => $body,
                _ => unreachable!("the field fixes the width"),
            }
        }
    };
}

impl Gemm {
    pub fn new(field: Field) -> Gemm {
        let (kernel, radix) = match Class::of(&field) {
            Class::Half => (AnyKernel::Half(Half::new(field)), 1),
            Class::Float => (AnyKernel::Float(Float::new(field), Digits::new(&field)), 1),
            Class::Narrow => {
                (AnyKernel::Narrow(Narrow { delay: Delay::new(field) }), field.power_of_two(32))
            }
            Class::TwoLimbs => {
                let limbs = Limbs::new(field);
                (AnyKernel::TwoLimbs(Wide(limbs)), limbs.radix())
            }
            Class::ThreeLimbs => (AnyKernel::ThreeLimbs(Wide(ThreeLimbs::new(field))), 1),
        };
        Gemm { field, kernel, radix, is_exact: true }
    }

    /// A faster product that yields A·B / r, and that residue r.
    pub fn up_to_a_factor(field: Field) -> (Gemm, u64) {
        let gemm = Gemm::new(field);
        (Gemm { is_exact: gemm.radix == 1, ..gemm }, gemm.radix)
    }

    /// Merges A·B into C.
    pub fn multiply<W: Word>(
        &self,
        exec: Exec<'_>,
        update: Update,
        mut c: MatMut<'_, W>,
        a: MatRef<'_, W>,
        b: MatRef<'_, W>,
    ) -> Result<()> {
        let (m, k, n) = (a.rows(), a.cols(), b.cols());
        assert_eq!((c.rows(), c.cols(), b.rows()), (m, n, k));
        let least = m.min(k).min(n);
        if least == 0 {
            if update == Update::Set && n > 0 {
                c.fill(W::ZERO);
            }
            return Ok(());
        }
        let rates = Rates::of(&self.field, &exec.tuning().costs);
        let ns = rates.blocked_ns(m, k, n);
        let by_rows_ns = if self.is_exact { rates.by_rows_ns(m, k, n) } else { f64::INFINITY };
        if W::BITS == 32 && rates.by_vectors_ns(m, k, n) < ns.min(by_rows_ns) {
            let how = (update, !self.is_exact);
            vector::multiply(exec.backend(), &self.field, how, c.cast(), a.cast(), b.cast());
            return Ok(());
        }
        if by_rows_ns < ns {
            self.by_rows(exec, update, c, a, b);
            return Ok(());
        }
        // The dearer a product, the sooner saving an eighth of them pays for the additions.
        let weight = (rates.kernel.product / exec.tuning().costs.kernels.bits30.product).min(1.5);
        let is_large = least >= 2 && least as f64 * weight >= exec.tuning().strassen_dim as f64;
        let alone = |exec: Exec<'_>, c: MatMut<'_, W>, a: MatRef<'_, W>, b: MatRef<'_, W>| {
            let is_halved = is_large && c.rows().min(c.cols()) >= 2;
            if is_halved {
                strassen::multiply::<W>(self, exec, update, c, a, b)
            } else {
                self.blocked(exec, update, c, a, b)
            }
        };
        // One band per thread, since each band packs the whole of the other operand.
        let exec = exec.for_job(ns);
        match exec.threads {
            1 => alone(exec, c, a, b),
            threads if m >= n => exec.for_each(
                c.row_bands(m.div_ceil(threads).next_multiple_of(4)),
                |(rows, c), exec| alone(exec, c, a.row_range(rows), b),
            ),
            threads => exec.for_each(
                c.col_bands(n.div_ceil(threads).next_multiple_of(if n > 32 * threads {
                    32
                } else {
                    16
                })),
                |(cols, c), exec| alone(exec, c, a, b.col_range(cols)),
            ),
        }
    }

    fn by_rows<W: Word>(
        &self,
        exec: Exec<'_>,
        update: Update,
        mut c: MatMut<'_, W>,
        a: MatRef<'_, W>,
        b: MatRef<'_, W>,
    ) {
        let slices = exec.slices(&self.field);
        for i in 0..a.rows() {
            let mut update = update;
            for (l, factor) in a.row(i).iter().enumerate() {
                if *factor != W::ZERO || update == Update::Set {
                    slices.merge_scaled(update, c.row(i), factor.get(), b.row(l));
                }
                update = update.continued();
            }
        }
    }

    fn blocked<W: Word>(
        &self,
        exec: Exec<'_>,
        update: Update,
        c: MatMut<'_, W>,
        a: MatRef<'_, W>,
        b: MatRef<'_, W>,
    ) -> Result<()> {
        let (operands, n) = ((c, a, b), b.cols());
        let single =
            with_kernel!(self, W, AnyKernel::Float(kernel, _), |kernel| padded(kernel, 1, n));
        let doubled =
            with_kernel!(self, W, AnyKernel::Float(_, kernel), |kernel| padded(kernel, 2, n));
        // Doubled vectors gain about a sixth, but their tiles may need more padding.
        match exec.backend().doubled().filter(|_| 6 * doubled <= 7 * single) {
            Some(s) => with_kernel!(self, W, AnyKernel::Float(_, kernel), |kernel| self
                .on_tiles(exec, s, kernel, update, operands)),
            None => with_token!(exec.backend(), |s| with_kernel!(
                self,
                W,
                AnyKernel::Float(kernel, _),
                |kernel| self.on_tiles(exec, s, kernel, update, operands)
            )),
        }
    }

    fn on_tiles<W: Word>(
        &self,
        exec: Exec<'_>,
        s: impl Lanes,
        kernel: &impl Kernel,
        update: Update,
        (c, a, b): (MatMut<'_, W>, MatRef<'_, W>, MatRef<'_, W>),
    ) -> Result<()> {
        let blocking = Blocking::new(s, kernel, a.rows(), a.cols());
        let mut space = exec.scratch(blocking.bytes)?;
        let radix =
            (self.is_exact && self.radix != 1).then(|| Multiplier::new(&self.field, self.radix));
        for (rows, c) in c.row_bands(blocking.rows) {
            exec.context.check_cancelled()?;
            let (field, a, space) = (&self.field, a.row_range(rows), space.get_mut());
            blocked::multiply(s, kernel, Band { field, radix, update, c, a, b, blocking, space });
        }
        Ok(())
    }
}

/// So many columns in whole tiles, for vectors of so many `parts`.
fn padded<K: Kernel>(_: &K, parts: usize, cols: usize) -> usize {
    cols.next_multiple_of(K::COLS * parts)
}
