//! Products, by a bound.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use zp_kernels::internal::checks::check_shapes;
use zp_kernels::internal::control::Control;

use crate::modular::bounded::{Finish, from_all_primes};
use crate::modular::job::Job;
use crate::modular::saved::resumable;
use crate::modular::source::Source;
use crate::modular::work::{Image, Work, one};
use crate::values::denominators::{Cleared, line_of};
use crate::values::digits::{self, DIGIT_BITS};
use crate::values::heights::{extent, height, sum_bits};
use crate::values::kronecker::{self, Point};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, Result, Side};

impl QPolyMatrix {
    /// The product. With coefficients of b bits it takes about b/15 products modulo a prime.
    pub fn mul(&self, other: &QPolyMatrix) -> Result<QPolyMatrix> {
        self.mul_with(other, Context::shared())
    }

    /// [`QPolyMatrix::mul`] in a context.
    pub fn mul_with(&self, other: &QPolyMatrix, context: &Context) -> Result<QPolyMatrix> {
        self.mul_truncated_with(other, usize::MAX, context)
    }

    /// The product modulo x^`len`, in a context.
    pub fn mul_truncated_with(
        &self,
        other: &QPolyMatrix,
        len: usize,
        context: &Context,
    ) -> Result<QPolyMatrix> {
        resumable!("product", [self, other], len, |context| self
            .mul_truncated_with(other, len, context));
        check_shapes(self.cols == other.rows, "multiply", self.shape(), other.shape())?;
        let (a, b) = (
            Cleared::new(self, Side::Rows, context)?,
            Cleared::new(other, Side::Columns, context)?,
        );
        if a.factors.is_empty() && b.factors.is_empty() {
            return integral(self, other, len, context, &|_, integers| QPoly::integral(integers));
        }
        let denominator =
            |index: usize| a.factor(index / other.cols) * b.factor(index % other.cols);
        integral(&a.matrix, &b.matrix, len, context, &|index, integers| {
            QPoly::fraction(integers, denominator(index))
        })
    }

    /// The terms of the product whose degrees lie in `degrees`, divided by x^`degrees.start`, in a context. It costs
    /// all terms up to the last.
    pub fn mul_middle_with(
        &self,
        other: &QPolyMatrix,
        degrees: Range<usize>,
        context: &Context,
    ) -> Result<QPolyMatrix> {
        resumable!("product", [self, other], degrees, |context| self
            .mul_middle_with(other, degrees, context));
        let low = self.mul_truncated_with(other, degrees.end, context)?;
        Ok(if degrees.start == 0 { low } else { low.map(|f| f.slice(degrees.clone())) })
    }

    /// The product of each entry and a polynomial, in a context.
    pub fn mul_poly_with(&self, factor: &QPoly, context: &Context) -> Result<QPolyMatrix> {
        let mut entries = Vec::new();
        for part in self.entries.chunks(1 << 20) {
            let column = QPolyMatrix { rows: part.len(), cols: 1, entries: part.to_vec() };
            entries.extend(column.mul_with(&factor.clone().into(), context)?.entries);
        }
        Ok(QPolyMatrix { entries, ..*self })
    }
}

impl QPoly {
    /// The product.
    pub fn mul(&self, other: &QPoly) -> Result<QPoly> {
        self.mul_with(other, Context::shared())
    }

    /// [`QPoly::mul`] in a context.
    pub fn mul_with(&self, other: &QPoly, context: &Context) -> Result<QPoly> {
        Ok(QPolyMatrix::from(self.clone())
            .mul_with(&other.clone().into(), context)?
            .entries
            .swap_remove(0))
    }
}

/// The product of any number of polynomials, half by half.
pub(super) fn multiplied(factors: &[QPoly], context: &Context) -> Result<QPoly> {
    match factors.split_at(factors.len() / 2) {
        ([], only) => Ok(only.first().cloned().unwrap_or_else(QPoly::one)),
        (low, high) => multiplied(low, context)?.mul_with(&multiplied(high, context)?, context),
    }
}

fn integral(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    len: usize,
    context: &Context,
    finish: Finish<'_>,
) -> Result<QPolyMatrix> {
    let ((a_len, a_bits), (b_len, b_bits), [m, k, n]) =
        (extent(a), extent(b), [a.rows, a.cols, b.cols]);
    if a_len == 0 || b_len == 0 {
        return QPolyMatrix::zero(m, n);
    }
    let bits = a_bits + b_bits + sum_bits(k * a_len.min(b_len));
    if prefers_integers([m, k, n], [a_len, b_len], bits, context) {
        context.trace("rational/integers");
        let mut point = Point::new(bits);
        let (left, right) = (point.values(a), point.values(b));
        let entries =
            kronecker::product(&left, &right, [m, k, n]).enumerate().map(|(index, value)| {
                let mut integers = point.poly(&value).numerators;
                integers.truncate(len);
                finish(index, integers)
            });
        return Ok(QPolyMatrix { rows: m, cols: n, entries: entries.collect() });
    }
    for (side, factor, most) in [(Side::Rows, a, a_bits), (Side::Columns, b, b_bits)] {
        // Either factor may account for a little less than half of the bits.
        if 3 * most > bits.max(768)
            && let Some(lines) = by_height(factor, side, most)
        {
            return in_parts(a, b, side, lines, len, context, finish);
        }
    }
    // Digits double the work for each prime, which counts for more in a large matrix, but spare the long remainders.
    let most_bits =
        if context.tuning().evaluation_dim == 0 { 0 } else { 2500 + 50 * m.min(k).min(n) };
    if bits > most_bits && a_bits.max(b_bits) > DIGIT_BITS {
        context.trace("rational/digits");
        let stride = a_bits.div_ceil(DIGIT_BITS) + b_bits.div_ceil(DIGIT_BITS) - 1;
        let (a, b) = (digits::spread(a, stride, context)?, digits::spread(b, stride, context)?);
        return integral(&a, &b, len.saturating_mul(stride), context, &|index, digits| {
            finish(index, digits::gathered(&digits, stride))
        });
    }
    let work = Product { len: (len < a_len + b_len).then_some(len) };
    from_all_primes(&Job::new("product over Q", &work, &[a, b], context), bits as f64, finish)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Product {
    /// `None` for all terms.
    len: Option<usize>,
}

impl Work for Product {
    const NAME: &'static str = "product";
    const IS_PRODUCT: bool = true;

    fn modulo(&self, field: Field, sources: &[Source], context: &Context) -> Result<Image> {
        let [a, b] = [0, 1].map(|i| sources[i].integral_image(field, context));
        a?.mul_middle_with(&b?, 0..self.len.unwrap_or(usize::MAX), context).map(one)
    }
}

/// Whether products of integers, at one large point, beat the fixed costs of each prime and each residue.
fn prefers_integers(
    [m, k, n]: [usize; 3],
    [a_len, b_len]: [usize; 2],
    bits: usize,
    context: &Context,
) -> bool {
    let [short, long] =
        [a_len.min(b_len), a_len.max(b_len)].map(|len| (len as f64 * bits as f64 / 64.0).ceil());
    let (primes, terms) =
        ((bits / 29 + 1) as f64, (m * k * a_len + k * n * b_len + m * n * (a_len + b_len)) as f64);
    // In nanoseconds, roughly.
    let direct = 25.0 * terms
        + (m * k) as f64 * n as f64 * (40.0 + long * short.min(6.0 * short.sqrt()).min(600.0));
    let modular = primes * (1000.0 + terms * (4.0 + primes / 20.0));
    let by_digits = 2e4 + 16.0 * primes * terms;
    direct < modular.min(by_digits).min(1e8) && context.tuning().evaluation_dim > 0
}

/// The rows or columns of less than a quarter of the height, and the others, if most are of the first kind.
fn by_height(a: &QPolyMatrix, side: Side, most: usize) -> Option<[Vec<usize>; 2]> {
    let mut is_high = vec![false; if side == Side::Rows { a.rows } else { a.cols }];
    a.entries
        .iter()
        .enumerate()
        .for_each(|(index, entry)| is_high[line_of(a, side, index)] |= 4 * height(entry) >= most);
    let (high, low): (Vec<usize>, Vec<usize>) = (0..is_high.len()).partition(|&line| is_high[line]);
    (low.len() > high.len()).then_some([low, high])
}

/// A few large coefficients must not decide the number of primes for all rows or columns.
fn in_parts(
    a: &QPolyMatrix,
    b: &QPolyMatrix,
    side: Side,
    parts: [Vec<usize>; 2],
    len: usize,
    context: &Context,
    finish: Finish<'_>,
) -> Result<QPolyMatrix> {
    context.trace("rational/parts");
    let mut product = QPolyMatrix::zero(a.rows, b.cols)?;
    for lines in parts {
        let place = |index: usize| match side {
            Side::Rows => lines[index / b.cols] * b.cols + index % b.cols,
            Side::Columns => index / lines.len() * b.cols + lines[index % lines.len()],
        };
        let (picked, finish) =
            (lines.iter().copied(), &|index, integers| finish(place(index), integers));
        let part = match side {
            Side::Rows => integral(&a.submatrix(picked, 0..a.cols)?, b, len, context, finish),
            Side::Columns => integral(a, &b.submatrix(0..b.rows, picked)?, len, context, finish),
        }?;
        part.entries
            .into_iter()
            .enumerate()
            .for_each(|(index, entry)| product.entries[place(index)] = entry);
    }
    Ok(product)
}
