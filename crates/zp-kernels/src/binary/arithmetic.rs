//! The kernels of GF(2), behind the seam.

use std::ops::Range;

use super::matrix::{elimination, gemm, near_zero, trsm};
use super::product::entrywise;
use super::product::lines::{self, Table};
use super::product::plan::Plan;
use super::product::select::{self, Method};
use super::series_rows::BitRows;
use crate::error::Result;
use crate::field::Field;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::factors::{Elimination, Triangular};
use crate::seam::product::reused::Factor;
use crate::seam::product::shape::Shape;
use crate::seam::product::{Choice, Product, sliced};
use crate::seam::{Arithmetic, SeriesSteps, Update};
use crate::side::Side;
use crate::simd::{Backend, dispatch};
use crate::storage::view::{MatMut, MatRef};
use crate::storage::{Bit, Element, Entries, Operand, Run, bits};
use crate::tuning::ProductAlgorithm;

pub(crate) struct Binary;

#[inline(never)]
fn add_long(backend: Backend, to: &mut [u64], at: usize, from: Run<'_, Bit>) {
    dispatch!(backend, |s| bits::add_long(s, to, at, from))
}

impl Arithmetic for Binary {
    type Element = Bit;
    type Method = Method;
    type Kept = (Plan, Option<Table>);

    #[inline]
    fn add_scaled(
        exec: Exec<'_>,
        field: &Field,
        to: &mut [u64],
        at: usize,
        factor: u64,
        from: Run<'_, Bit>,
    ) {
        if factor == 1 {
            Binary::merge(exec, field, Update::Add, to, at, from);
        }
    }

    #[inline(always)]
    fn merge(exec: Exec<'_>, _: &Field, _: Update, to: &mut [u64], at: usize, from: Run<'_, Bit>) {
        if from.span.len <= bits::SHORT {
            bits::add(to, at, from);
        } else {
            add_long(exec.backend(), to, at, from);
        }
    }

    fn scale(_: Exec<'_>, _: &Field, words: &mut [u64], factor: u64) {
        if factor == 0 {
            words.fill(0);
        }
    }

    fn evaluate(_: &Field, coefficients: Run<'_, Bit>, point: u64) -> u64 {
        let terms = if point == 0 { coefficients.cut(0..1) } else { coefficients };
        let sum = (0..terms.word_count()).fold(0, |sum, index| sum ^ terms.word(index));
        (sum.count_ones() % 2).into()
    }

    fn row_ns(product: Product<'_>) -> f64 {
        product.costs().binary.summed_word
    }

    fn summing_ns(product: Product<'_>, len: usize) -> f64 {
        product.costs().binary.entry + len.div_ceil(64) as f64 * Binary::row_ns(product)
    }

    fn multiply_constants(
        exec: Exec<'_>,
        _: Field,
        update: Update,
        c: MatMut<'_, u64>,
        a: MatRef<'_, u64>,
        b: MatRef<'_, u64>,
    ) -> Result<()> {
        gemm::multiply(exec, update, c, a, b)
    }

    fn constants_ns(product: Product<'_>, [m, k, n]: [usize; 3]) -> f64 {
        gemm::ns(&product.costs().binary, m, k, n.div_ceil(64))
    }

    fn eliminate(
        exec: Exec<'_>,
        _: Field,
        words: &mut [u64],
        shape: (usize, usize),
    ) -> Result<Elimination> {
        elimination::run(exec, words, shape)
    }

    fn solve_triangular(
        exec: Exec<'_>,
        _: Field,
        system: Triangular<'_, u64>,
        side: Side,
        b: MatMut<'_, u64>,
    ) -> Result<()> {
        trsm::solve(exec, system, side, b)
    }

    #[inline]
    fn multiply_unplanned(
        product: Product<'_>,
        [a, b]: [Run<'_, Bit>; 2],
        degrees: &Range<usize>,
    ) -> Option<Result<Buffer<u64>>> {
        let is_short = a.span.len.max(b.span.len) <= select::longest_unplanned(product);
        let cut = |whole: Buffer<u64>| {
            let len = a.span.len + b.span.len;
            if degrees.start == 0 && len <= degrees.end {
                return whole;
            }
            let mut words = Buffer::default();
            Bit::append(
                &mut words,
                Run::first(&whole, len.min(64 * whole.len())).cut(degrees.clone()),
            );
            words
        };
        (is_short && product.algorithm() == ProductAlgorithm::Auto)
            .then(|| entrywise::multiply_pair(product, [a, b]).map(cut))
    }

    fn select(product: Product<'_>, shape: &Shape) -> Choice<Method> {
        select::best(product, shape)
    }

    fn work_bytes(product: Product<'_>, method: Method, shape: &Shape) -> f64 {
        match method {
            Method::Entrywise => 0.0,
            Method::Lines(plan) => plan.work_bytes(shape),
            Method::Sliced { slice } => {
                let part = sliced::part_shape(shape, slice);
                Binary::work_bytes(product, select::whole(product, &part).method, &part)
                    + part.answer_bytes::<Bit>()
            }
        }
    }

    fn multiply(
        product: Product<'_>,
        method: Method,
        operands: [&Operand<'_, Bit>; 2],
        shape: &Shape,
    ) -> Result<Entries<Bit>> {
        match method {
            Method::Entrywise => entrywise::multiply(product, operands, shape),
            Method::Lines(plan) => lines::multiply(product, &plan, operands, shape, &mut None),
            Method::Sliced { slice } => {
                let method = select::whole(product, &sliced::part_shape(shape, slice)).method;
                sliced::multiply::<Binary>(product, operands, shape, slice, method)
            }
        }
    }

    fn plan_keeping(
        product: Product<'_>,
        shape: &Shape,
        factor: Factor,
        share: f64,
    ) -> Option<(Self::Kept, f64)> {
        let (plan, ns) = Plan::cheapest(product, shape, factor, share)?;
        (ns <= select::best(product, shape).ns).then_some(((plan, None), ns))
    }

    fn multiply_keeping(
        product: Product<'_>,
        (plan, held): &mut Self::Kept,
        operands: [&Operand<'_, Bit>; 2],
        shape: &Shape,
    ) -> Result<Entries<Bit>> {
        lines::multiply(product, plan, operands, shape, held)
    }

    // Products of a word or two spend most of their time on finding entries.
    const M_BASIS_SCALE: [usize; 2] = [7, 16];

    fn series_rows<'a>(
        exec: Exec<'a>,
        _: Field,
        f: &Operand<'_, Bit>,
        order: usize,
    ) -> Result<Box<dyn SeriesSteps + 'a>> {
        Ok(Box::new(BitRows::new(exec, f, order)?))
    }

    fn rank_near_zero(exec: Exec<'_>, a: &Operand<'_, Bit>, order: usize) -> Option<Result<usize>> {
        let most = near_zero::MOST_COLUMNS.min(8 * exec.tuning().lsp_base);
        (a.rows.max(a.cols) <= most && order <= near_zero::MOST_TERMS)
            .then(|| near_zero::rank(exec, a, order))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::storage::Span;

    /// Bit t of each entry belongs to the matrix whose entries spell t in binary.
    #[test]
    fn the_determinants_of_all_two_by_two_matrices() -> Result<()> {
        let spans = [0, 64, 128, 192].map(|start| Span { start, len: 16 });
        let entries = Operand {
            rows: 4,
            cols: 1,
            words: &[0xaaaa, 0xcccc, 0xf0f0, 0xff00],
            spans: spans[..].into(),
        };
        let (exec, mut found) = (crate::Context::shared().exec(), [9; 16]);
        Binary::determinants(exec, Field::new(2)?, 2, &entries, &mut found)?;
        assert!(found.into_iter().eq((0..16).map(|t| (t & t >> 3 ^ t >> 1 & t >> 2) & 1)));
        Ok(())
    }
}
