//! Greatest common divisors by the half-gcd algorithm (Thull and Yap 1990).

use crate::error::Result;
use crate::poly::Poly;
use crate::poly_matrix::PolyMatrix;
use crate::runtime::context::{Context, Control};
use crate::seam::Arithmetic;
use crate::selection::{coefficients_per_word, with_arithmetic};

impl Poly {
    /// The monic greatest common divisor, in O(M(n)·log n) operations. That of 0 and 0 is 0.
    pub fn gcd(&self, other: &Poly) -> Result<Poly> {
        self.gcd_with(other, Context::shared())
    }

    /// [`Poly::gcd`] in a context.
    pub fn gcd_with(&self, other: &Poly, context: &Context) -> Result<Poly> {
        self.field().check_same(other.field())?;
        if let Some(gcd) = short_gcd(self, other, context) {
            return gcd;
        }
        let mut pair = Pair(self.clone(), other.clone());
        while !pair.1.is_zero() {
            pair.halve(context, drop)?;
            if let Some(gcd) = short_gcd(&pair.0, &pair.1, context) {
                return gcd;
            }
        }
        Ok(pair.0.monic())
    }

    /// The monic gcd g of a and b, with the u and v of least degree for which u·a + v·b = g.
    ///
    /// ```
    /// use zp_kernels::{Field, Poly};
    ///
    /// let field = Field::new(7)?;
    /// let (a, b) = (Poly::new(field, &[6, 0, 1]), Poly::new(field, &[1, 2, 1]));
    /// let (g, u, v) = a.extended_gcd(&b)?;
    /// assert_eq!(g.to_string(), "x + 1");
    /// assert_eq!(&(&u * &a) + &(&v * &b), g);
    /// # Ok::<(), zp_kernels::Error>(())
    /// ```
    pub fn extended_gcd(&self, other: &Poly) -> Result<(Poly, Poly, Poly)> {
        self.extended_gcd_with(other, Context::shared())
    }

    /// [`Poly::extended_gcd`] in a context.
    pub fn extended_gcd_with(&self, other: &Poly, context: &Context) -> Result<(Poly, Poly, Poly)> {
        self.field().check_same(other.field())?;
        let (mut pair, mut steps) = (Pair(self.clone(), other.clone()), Vec::new());
        while !pair.1.is_zero() {
            pair.halve(context, |step| steps.push(step))?;
        }
        let last = pair.0;
        // From the last step back, degrees grow geometrically.
        let scale = self.field().inverse(last.leading_coefficient()).unwrap_or(0);
        let first_row = PolyMatrix::from_entries(self.field(), 1, 2, [[scale], [0]])?;
        let cofactors =
            steps.iter().rev().try_fold(first_row, |row, step| row.mul_with(step, context))?;
        Ok((last.scale(scale), cofactors.get(0, 0)?, cofactors.get(0, 1)?))
    }

    /// The 2×2 matrix that takes the column (a, b) halfway through Euclid's algorithm: to the first
    /// pair of remainders whose second has degree below ⌈deg a / 2⌉. It costs O(M(n)·log n).
    pub fn half_gcd(&self, other: &Poly) -> Result<PolyMatrix> {
        self.half_gcd_with(other, Context::shared())
    }

    /// [`Poly::half_gcd`] in a context.
    pub fn half_gcd_with(&self, other: &Poly, context: &Context) -> Result<PolyMatrix> {
        self.field().check_same(other.field())?;
        let (mut pair, mut steps) =
            (Pair(self.clone(), other.clone()), PolyMatrix::identity(self.field(), 2)?);
        let bound = self.len() / 2;
        while pair.1.len() > bound && !(pair.1.len() + 1..=2 * bound + 1).contains(&pair.0.len()) {
            steps = pair.divide(context)?.mul_with(&steps, context)?;
        }
        pair.reduce_below(bound, context)?.mul_with(&steps, context)
    }
}

/// The monic gcd, if the arithmetic has a quadratic method that is the faster at this length.
fn short_gcd(a: &Poly, b: &Poly, context: &Context) -> Option<Result<Poly>> {
    let field = a.field();
    if a.len().max(b.len()) > 2 * context.tuning().half_gcd_base.pow(2) {
        return None;
    }
    with_arithmetic!(field, |A, E| {
        let words = A::classical_gcd(context.exec(), &field, [a.run(), b.run()])?;
        Some(words.map(|words| Poly::from_words::<E>(field, words)))
    })
}

/// Two consecutive remainders.
struct Pair(Poly, Poly);

impl Pair {
    /// Takes the second remainder, which is not zero, below half its length. Each group of steps goes to
    /// `record` as a matrix.
    fn halve(&mut self, context: &Context, mut record: impl FnMut(PolyMatrix)) -> Result<()> {
        record(self.divide(context)?);
        let steps = self.reduce_below(self.0.len() / 2, context)?;
        self.apply(&steps, context)?;
        record(steps);
        Ok(())
    }

    /// Takes one step, and returns its matrix.
    fn divide(&mut self, context: &Context) -> Result<PolyMatrix> {
        let ((quotient, remainder), field) =
            (self.0.div_rem_with(&self.1, context)?, self.0.field());
        self.0 = std::mem::replace(&mut self.1, remainder);
        matrix([[Poly::zero(field), Poly::one(field)], [Poly::one(field), -&quotient]])
    }

    fn apply(&mut self, steps: &PolyMatrix, context: &Context) -> Result<()> {
        let column = steps.mul_with(&matrix([[self.0.clone()], [self.1.clone()]])?, context)?;
        *self = Pair(column.get(0, 0)?, column.get(1, 0)?);
        Ok(())
    }

    /// The steps that bring the second remainder below degree `bound`, if it is not there yet. The
    /// first must then have the higher degree, which is at most 2·`bound`.
    fn reduce_below(&self, bound: usize, context: &Context) -> Result<PolyMatrix> {
        if self.1.len() <= bound {
            return PolyMatrix::identity(self.0.field(), 2);
        }
        // Quotients whose degrees add up to d depend only on the 2d + 1 highest terms.
        let drop = self.0.len() - 1 - bound;
        let top = |f: &Poly| f.slice(bound - drop..usize::MAX);
        let mut pair = Pair(top(&self.0), top(&self.1));
        // A step on packed coefficients stays cheap for longer.
        if drop.div_ceil(coefficients_per_word(self.0.field()).isqrt())
            <= context.tuning().half_gcd_base
        {
            return pair.reduce_classically(drop, context);
        }
        let first = pair.reduce_below(2 * drop - drop / 2, context)?;
        pair.apply(&first, context)?;
        if pair.1.len() <= drop {
            return Ok(first);
        }
        let first = pair.divide(context)?.mul_with(&first, context)?;
        pair.reduce_below(drop, context)?.mul_with(&first, context)
    }

    /// Base case: Euclid's algorithm.
    fn reduce_classically(mut self, bound: usize, context: &Context) -> Result<PolyMatrix> {
        let field = self.0.field();
        let (zero, one) = (Poly::zero(field), Poly::one(field));
        let (mut upper, mut lower) = ([one.clone(), zero.clone()], [zero, one]);
        while self.1.len() > bound {
            let factor = field.neg(field.inverse(self.1.leading_coefficient())?);
            while let Some(shift) = self.0.len().checked_sub(self.1.len()) {
                let c = field.mul(factor, self.0.leading_coefficient());
                self.0.add_multiple(c, shift, &self.1, context);
                upper
                    .iter_mut()
                    .zip(&lower)
                    .for_each(|(upper, lower)| upper.add_multiple(c, shift, lower, context));
            }
            std::mem::swap(&mut self.0, &mut self.1);
            std::mem::swap(&mut upper, &mut lower);
        }
        matrix([upper, lower])
    }
}

fn matrix<const N: usize>(rows: [[Poly; N]; 2]) -> Result<PolyMatrix> {
    PolyMatrix::from_fn(rows[0][0].field(), 2, N, |i, j| rows[i][j].clone())
}
