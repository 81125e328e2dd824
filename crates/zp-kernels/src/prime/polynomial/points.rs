//! The values of a polynomial at many points, and the fractions that interpolate them.

use crate::error::Result;
use crate::field::Field;
use crate::prime::gemm::Gemm;
use crate::prime::vectors::delayed::Reciprocal;
use crate::prime::vectors::packed::{Multiplier, with_packed};
use crate::prime::vectors::word::Word;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::Update;
use crate::simd::{Lanes, dispatch};
use crate::storage::view::{MatMut, MatRef};

/// Up to this many products, Horner's rule is done before a constant product has started.
const MOST_FOR_HORNER: usize = 512;
/// Up to this many points, a tree costs more than it saves.
const MOST_FOR_LAGRANGE: usize = 20;
/// The points that share one table of powers.
const POINTS: usize = 128;
/// With this many powers of each point, the table stays near the L1 cache.
const MOST_POWERS: usize = 64;

/// Appends the values of `f`, in O(len f) operations for each point.
#[inline]
pub(crate) fn evaluate<W: Word>(
    exec: Exec<'_>,
    field: &Field,
    f: &[W],
    points: &[u64],
    values: &mut Vec<u64>,
) -> Result<()> {
    if points.len() <= 4 || f.len() <= 2 || f.len().saturating_mul(points.len()) <= MOST_FOR_HORNER
    {
        for points in points.chunks(4) {
            by_horner(field, f, points, values);
        }
        return Ok(());
    }
    by_blocks(exec, field, f, points, values)
}

/// f is a polynomial in a power of x, whose coefficients are short (Paterson and Stockmeyer 1973). Their values
/// are one constant product.
fn by_blocks<W: Word>(
    exec: Exec<'_>,
    field: &Field,
    f: &[W],
    points: &[u64],
    values: &mut Vec<u64>,
) -> Result<()> {
    let steps = f.len().isqrt().next_multiple_of(8).min(MOST_POWERS).min(f.len());
    let (rows, cols) = (f.len().div_ceil(steps), points.len().min(POINTS).next_multiple_of(8));
    let mut space = exec.scratch((rows * steps + (steps + 1 + rows) * cols) * size_of::<W>())?;
    let (powers, rest) = space.get_mut::<W>().split_at_mut((steps + 1) * cols);
    let (parts, blocks) = rest.split_at_mut(rows * cols);
    blocks[..f.len()].copy_from_slice(f);
    blocks[f.len()..].fill(W::ZERO);
    let (gemm, shifts) = (Gemm::new(*field), Multiplier::<W>::shifts(field));
    for points in points.chunks(POINTS) {
        let cols = points.len().next_multiple_of(8);
        powers[..cols].fill(W::new(1));
        for (i, word) in powers[cols..2 * cols].iter_mut().enumerate() {
            *word = W::new(points.get(i).map_or(0, |&point| field.reduce(point)));
        }
        let x = Multipliers::new(exec, field, shifts, &powers[cols..2 * cols]);
        for row in 1..steps {
            let (known, next) = powers[row * cols..].split_at_mut(cols);
            next[..cols].fill(W::ZERO);
            x.add_products(exec, field, known, next);
        }
        let (short, table) = (MatRef::new(blocks, rows, steps), MatRef::new(powers, steps, cols));
        gemm.multiply(exec, Update::Set, MatMut::new(parts, rows, cols), short, table)?;
        let x = Multipliers::new(exec, field, shifts, &powers[steps * cols..][..cols]);
        for row in (1..rows).rev() {
            let (lower, higher) = parts[(row - 1) * cols..].split_at_mut(cols);
            x.add_products(exec, field, &higher[..cols], lower);
        }
        values.extend(parts[..points.len()].iter().map(|word| word.get()));
    }
    Ok(())
}

/// Up to four points, whose products overlap in time.
#[inline(always)]
fn by_horner<W: Word>(field: &Field, f: &[W], points: &[u64], values: &mut Vec<u64>) {
    let Some((last, lower)) = f.split_last() else {
        return values.extend(points.iter().map(|_| 0));
    };
    let (mut x, mut sums) = ([0; 4], [last.get(); 4]);
    for i in 0..4 {
        x[i] = points.get(i).map_or(0, |&point| field.reduce(point));
    }
    if W::BITS == 32 && field.modulus() >> 31 == 0 {
        let reciprocal = Reciprocal::new(field);
        for c in lower.iter().rev() {
            for i in 0..4 {
                sums[i] = reciprocal.lazy(sums[i] * x[i] + c.get());
            }
        }
        sums.iter_mut().for_each(|sum| *sum = reciprocal.residue(*sum));
    } else {
        x.iter_mut().for_each(|x| *x = field.to_montgomery(*x));
        for c in lower.iter().rev() {
            for i in 0..4 {
                sums[i] = field.add_residues(field.montgomery_mul(x[i], sums[i]), c.get());
            }
        }
    }
    // A copy of known length needs no call.
    if points.len() == 4 {
        values.extend_from_slice(&sums)
    } else {
        values.extend_from_slice(&sums[..points.len()])
    }
}

/// The polynomial with these `values` at these `points`, by Lagrange's formula in O(n²) operations. `None` if there are
/// too many for that, or if one is repeated.
pub(crate) fn interpolate<W: Word>(
    field: Field,
    points: &[u64],
    values: &[u64],
) -> Option<Buffer<W>> {
    let n = points.len();
    let [mut x, mut slopes, mut weights, mut above, mut below] = [[0; MOST_FOR_LAGRANGE + 1]; 5];
    let (x, slopes) = (x.get_mut(..=n)?, &mut slopes[..n]);
    x.iter_mut().zip(points).for_each(|(x, &point)| *x = field.to_montgomery(field.reduce(point)));
    slopes.fill(1);
    for i in 1..n {
        for j in 0..i {
            let difference = field.sub_residues(x[i], x[j]);
            slopes[i] = field.montgomery_mul(difference, slopes[i]);
            slopes[j] = field.montgomery_mul(field.sub_residues(0, difference), slopes[j]);
        }
    }
    // Each value gets all slopes but its own, and the inverse of their product comes last, so that the sums need not
    // wait for it. It also cancels three of Montgomery's factors.
    let (mut before, mut after) = (1, 1);
    for i in 0..n {
        weights[i] = field.montgomery_mul(before, values[i]);
        before = field.montgomery_mul(before, slopes[i]);
    }
    below[0] = 1;
    for (done, i) in (0..n).rev().enumerate() {
        let weight = field.montgomery_mul(after, weights[i]);
        after = field.montgomery_mul(after, slopes[i]);
        add_prepared_pole(
            field,
            field.sub_residues(0, x[i]),
            Some((&mut above[..=done], weight)),
            &mut below[..done + 2],
        );
    }
    let scale = field.inverse((0..3).fold(before, |c, _| field.montgomery(c.into()))).ok()?;
    Some(above[..n].iter().rev().map(|&c| W::new(field.montgomery_mul(scale, c))).collect())
}

/// As [`Arithmetic::add_pole`](crate::seam::Arithmetic::add_pole) describes it.
#[inline]
pub(crate) fn add_pole(
    field: Field,
    constant: u64,
    numerator: Option<(&mut [u64], u64)>,
    denominator: &mut [u64],
) {
    let numerator = numerator.map(|(numerator, weight)| (numerator, field.to_montgomery(weight)));
    add_prepared_pole(field, field.to_montgomery(constant), numerator, denominator);
}

/// The same with the constant and the weight in Montgomery's form.
#[inline(always)]
fn add_prepared_pole(
    field: Field,
    constant: u64,
    numerator: Option<(&mut [u64], u64)>,
    denominator: &mut [u64],
) {
    if let Some((numerator, weight)) = numerator {
        let mut above = 0;
        for (c, &d) in numerator.iter_mut().zip(&*denominator) {
            let [x, y] =
                [(constant, above), (weight, d)].map(|(a, b)| u128::from(a) * u128::from(b));
            let term = if field.modulus() >> 63 == 0 {
                field.montgomery(x + y)
            } else {
                field.add_residues(field.montgomery(x), field.montgomery(y))
            };
            (above, *c) = (*c, field.add_residues(*c, term));
        }
    }
    let mut above = 1;
    for c in &mut denominator[1..] {
        (above, *c) = (*c, field.add_residues(*c, field.montgomery_mul(constant, above)));
    }
}

/// A constant factor for each point.
struct Multipliers<W>(Multiplier<[W; POINTS]>);

impl<W: Word> Multipliers<W> {
    fn new(exec: Exec<'_>, field: &Field, shifts: [Multiplier<W>; 2], factors: &[W]) -> Self {
        let mut all = Multiplier { value: [W::ZERO; POINTS], helper: [W::ZERO; POINTS] };
        dispatch!(exec.backend(), |s| with_packed!(s, field, W, |f| {
            for (index, factors) in factors.chunks_exact(W::LANES).enumerate() {
                let each = f.multipliers(s.load(factors), [shifts[0].splat(s), shifts[1].splat(s)]);
                s.store(&mut all.value[index * W::LANES..], each.value);
                s.store(&mut all.helper[index * W::LANES..], each.helper);
            }
        }));
        Multipliers(all)
    }

    /// Adds each word of `from`, times its factor, to that of `to`.
    fn add_products(&self, exec: Exec<'_>, field: &Field, from: &[W], to: &mut [W]) {
        let factors = self.0.value.chunks_exact(W::LANES).zip(self.0.helper.chunks_exact(W::LANES));
        let words = from.chunks_exact(W::LANES).zip(to.chunks_exact_mut(W::LANES));
        dispatch!(exec.backend(), |s| with_packed!(s, field, W, |f| {
            for ((from, to), (value, helper)) in words.zip(factors) {
                let factor = Multiplier { value: s.load(value), helper: s.load(helper) };
                s.store(to, f.add(s.load(to), f.mul(s.load(from), factor)));
            }
        }))
    }
}
