//! The kernels of odd primes, behind the seam.

use std::marker::PhantomData;
use std::ops::Range;

use super::gemm::{Gemm, Rates};
use super::matrix::determinants::{Determinants, square};
use super::polynomial::{euclid, points, series};
use super::product::evaluation::{Kept, Plan};
use super::product::select::{self, Method};
use super::product::{recent, schoolbook, toeplitz};
use super::residues::Residues;
use super::vectors::delayed::WideDot;
use super::vectors::word::Word;
use crate::error::Result;
use crate::field::Field;
use crate::runtime::exec::Exec;
use crate::runtime::memory::{Buffer, collect};
use crate::seam::factors::{Elimination, Triangular};
use crate::seam::product::reused::Factor;
use crate::seam::product::shape::Shape;
use crate::seam::product::{Choice, Product, karatsuba, overlapped, sliced};
use crate::seam::{Arithmetic, SeriesSteps, Update};
use crate::side::Side;
use crate::storage::view::{MatMut, MatRef};
use crate::storage::{Entries, Operand, Run};
use crate::unpacked::WordRows;

/// Residues in words `W`.
pub(crate) struct Prime<W>(PhantomData<W>);

impl<W: Word> Arithmetic for Prime<W> {
    type Element = W;
    type Method = Method;
    type Kept = (Plan, Kept);

    #[inline]
    fn add_scaled(
        exec: Exec<'_>,
        field: &Field,
        to: &mut [W],
        at: usize,
        factor: u64,
        from: Run<'_, W>,
    ) {
        let to = &mut to[at..][..from.span.len];
        exec.slices(field).merge_scaled(Update::Add, to, factor, from.slice());
    }

    #[inline]
    fn merge(
        exec: Exec<'_>,
        field: &Field,
        sign: Update,
        to: &mut [W],
        at: usize,
        from: Run<'_, W>,
    ) {
        exec.slices(field).merge(sign, &mut to[at..][..from.span.len], from.slice());
    }

    fn scale(exec: Exec<'_>, field: &Field, words: &mut [W], factor: u64) {
        exec.slices(field).scale(words, factor);
    }

    fn evaluate(field: &Field, coefficients: Run<'_, W>, point: u64) -> u64 {
        coefficients.slice().iter().rev().fold(0, |value, c| {
            field.div_rem(u128::from(value) * u128::from(point) + u128::from(c.get())).1
        })
    }

    /// Unlike Horner's rule, a sum of products by the powers is reduced only once.
    fn evaluator(field: Field, a: &Operand<'_, W>, point: u64) -> Result<impl Fn(usize) -> u64> {
        let (powers, wide) = (collect(a.len(), field.powers(point))?, WideDot::new(field));
        Ok(move |index: usize| {
            let words = a.run(a.spans[index]).slice();
            if W::BITS == 64 {
                return wide.of(bytemuck::cast_slice(words), &powers[..words.len()]);
            }
            let terms =
                words.iter().zip(&powers).map(|(word, power)| u128::from(word.get() * power));
            field.div_rem(terms.sum()).1
        })
    }

    const EVALUATES_FAST: bool = true;

    fn evaluate_many(
        exec: Exec<'_>,
        field: &Field,
        coefficients: Run<'_, W>,
        at: &[u64],
        values: &mut Vec<u64>,
    ) -> Result<()> {
        points::evaluate(exec, field, coefficients.slice(), at, values)
    }

    #[inline]
    fn add_pole(
        field: &Field,
        constant: u64,
        numerator: Option<(&mut [u64], u64)>,
        denominator: &mut [u64],
    ) {
        points::add_pole(*field, constant, numerator, denominator);
    }

    fn classical_interpolation(field: Field, at: &[u64], values: &[u64]) -> Option<Buffer<W>> {
        points::interpolate(field, at, values)
    }

    fn classical_inverse(
        exec: Exec<'_>,
        field: &Field,
        f: Run<'_, W>,
        order: usize,
    ) -> Option<Result<Buffer<W>>> {
        Some(series::inverse(exec, field, f.slice(), order))
    }

    fn classical_gcd(
        exec: Exec<'_>,
        field: &Field,
        pair: [Run<'_, W>; 2],
    ) -> Option<Result<Buffer<W>>> {
        Some(euclid::gcd(exec, field, pair.map(Run::slice)))
    }

    #[inline]
    fn multiply_unplanned(
        product: Product<'_>,
        pair: [Run<'_, W>; 2],
        degrees: &Range<usize>,
    ) -> Option<Result<Buffer<W>>> {
        schoolbook::multiply_unplanned(product, pair, degrees)
    }

    fn row_ns(product: Product<'_>) -> f64 {
        product.costs().of_words(&product.field).row
    }

    fn summing_ns(product: Product<'_>, len: usize) -> f64 {
        select::summing_ns(product, len)
    }

    fn multiply_constants(
        exec: Exec<'_>,
        field: Field,
        update: Update,
        c: MatMut<'_, W>,
        a: MatRef<'_, W>,
        b: MatRef<'_, W>,
    ) -> Result<()> {
        Gemm::new(field).multiply(exec, update, c, a, b)
    }

    fn constants_ns(product: Product<'_>, [m, k, n]: [usize; 3]) -> f64 {
        let rates = Rates::of(&product.field, product.costs());
        rates.blocked_ns(m, k, n).min(rates.by_vectors_ns(m, k, n)).min(rates.by_rows_ns(m, k, n))
    }

    fn eliminate(
        exec: Exec<'_>,
        field: Field,
        words: &mut [W],
        (m, n): (usize, usize),
    ) -> Result<Elimination> {
        let mut elimination = Elimination::default();
        elimination.run(&Residues::new(field), exec, words, m, n).map(|()| elimination)
    }

    fn solve_triangular(
        exec: Exec<'_>,
        field: Field,
        system: Triangular<'_, W>,
        side: Side,
        b: MatMut<'_, W>,
    ) -> Result<()> {
        system.solve(&Residues::new(field), exec, side, b)
    }

    fn select(product: Product<'_>, shape: &Shape) -> Choice<Method> {
        select::best(product, shape)
    }

    fn choose(product: Product<'_>, shape: &Shape) -> Choice<Method> {
        recent::remembered(product, shape, || Self::select(product, shape))
    }

    fn work_bytes(product: Product<'_>, method: Method, shape: &Shape) -> f64 {
        let with_parts = |part: Shape, count: f64| {
            Self::work_bytes(product, select::whole(product, &part).method, &part)
                + count * part.answer_bytes::<W>()
        };
        match method {
            Method::Evaluation(plan) => plan.work_bytes(&product.field, shape),
            Method::HalfWords(plan) => plan.work_bytes(shape),
            Method::Circle(plan) => plan.work_bytes(shape),
            Method::Smooth(plan) => plan.work_bytes(shape),
            Method::Sliced { slice } => with_parts(sliced::part_shape(shape, slice), 1.0),
            Method::Overlapped { part } => with_parts(part, 1.0),
            Method::Karatsuba => with_parts(karatsuba::half_shape(shape), 4.0),
            // They copy the operands once.
            Method::Schoolbook | Method::Toeplitz => 0.0,
        }
    }

    fn multiply(
        product: Product<'_>,
        method: Method,
        [a, b]: [&Operand<'_, W>; 2],
        shape: &Shape,
    ) -> Result<Entries<W>> {
        match method {
            Method::Schoolbook => schoolbook::multiply(product, a, b, shape),
            Method::Toeplitz if shape.la > shape.lb => {
                toeplitz::multiply(product, &b.transpose(), &a.transpose(), &shape.transpose())
                    .map(Entries::transpose)
            }
            Method::Toeplitz => toeplitz::multiply(product, a, b, shape),
            Method::Karatsuba => karatsuba::multiply::<Self>(product, a, b, shape),
            Method::Sliced { slice } => {
                let method = select::whole(product, &sliced::part_shape(shape, slice)).method;
                sliced::multiply::<Self>(product, [a, b], shape, slice, method)
            }
            Method::Overlapped { part } => {
                let method = select::whole(product, &part).method;
                overlapped::multiply::<Self>(product, [a, b], shape, &part, method)
            }
            Method::Evaluation(plan) => plan.multiply(product, a, b, shape, None),
            Method::HalfWords(plan) => plan.multiply(product, [a, b], shape),
            Method::Circle(plan) if const { W::BITS == 32 } => {
                plan.multiply(product, [a, b], shape)
            }
            Method::Smooth(plan) if const { W::BITS == 32 } => {
                plan.multiply(product, [a, b], shape)
            }
            Method::Circle(_) | Method::Smooth(_) => unreachable!("the field fixes the width"),
        }
    }

    fn plan_keeping(
        product: Product<'_>,
        shape: &Shape,
        factor: Factor,
        share: f64,
    ) -> Option<(Self::Kept, f64)> {
        let mut shares = [1.0; 2];
        shares[factor as usize] = share;
        let (plan, ns) = Plan::cheapest(product, shape, shares)?;
        // Any other route reads the spans of both operands a few times in each product.
        let spared = shape.entries()[factor as usize] * (1.0 - share);
        let (ns, choice) =
            (ns - 4.0 * spared * product.costs().summed_entry, Self::select(product, shape));
        let is_best = matches!(choice.method, Method::Evaluation(_)) || ns < choice.ns;
        is_best.then(|| ((plan, Kept { factor, values: Vec::new() }), ns))
    }

    fn multiply_keeping(
        product: Product<'_>,
        (plan, kept): &mut Self::Kept,
        [a, b]: [&Operand<'_, W>; 2],
        shape: &Shape,
    ) -> Result<Entries<W>> {
        plan.multiply(product, a, b, shape, Some(kept))
    }

    fn series_rows<'a>(
        exec: Exec<'a>,
        field: Field,
        f: &Operand<'_, W>,
        order: usize,
    ) -> Result<Box<dyn SeriesSteps + 'a>> {
        Ok(Box::new(WordRows::new(exec, Box::new(Residues::new(field)), f, order)?))
    }

    const DETERMINANTS_AT_ONCE: usize = square::<W>();

    fn determinants(
        exec: Exec<'_>,
        field: Field,
        n: usize,
        entries: &Operand<'_, W>,
        out: &mut [u64],
    ) -> Result<()> {
        let (mut determinants, unit) = (Determinants::new::<W>(exec, field, n)?, square::<W>());
        for (index, out) in out.chunks_mut(unit).enumerate() {
            let points = index * unit..index * unit + out.len();
            let values =
                entries.spans.iter().map(|span| entries.run(span.cut(points.clone())).slice());
            determinants.compute(values, out)?;
        }
        Ok(())
    }
}
