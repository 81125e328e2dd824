//! Division and power series.

use anyhow::{Result, ensure};
use zp_algos::{Poly, PolyMatrix, Side, SolveOptions, solve_with};

use crate::{Certifier, by_rows};

impl Certifier<'_> {
    /// A solution of A·X = B as numerator and denominator, checked.
    fn solved(self, a: &PolyMatrix, b: &PolyMatrix) -> Result<(PolyMatrix, Poly)> {
        let x = solve_with(a, b, &SolveOptions::new(), self.0)?;
        self.product(a, &x.numerator, &b.mul_poly_with(&x.denominator, self.0)?)?;
        Ok((x.numerator, x.denominator))
    }

    /// A = Q·B + R, and R·B⁻¹ is strictly proper.
    pub fn division(
        self,
        a: &PolyMatrix,
        b: &PolyMatrix,
        [quotient, remainder]: [&PolyMatrix; 2],
        side: Side,
    ) -> Result<()> {
        let (b, remainder) = (by_rows(b, side), by_rows(remainder, side));
        self.product(&by_rows(quotient, side), &b, &by_rows(a, side).sub(&remainder)?)?;
        if !remainder.is_zero() {
            let (numerator, denominator) = self.solved(&b.transpose(), &remainder.transpose())?;
            ensure!(numerator.degree() < denominator.degree(), "the remainder is too large");
        }
        Ok(())
    }

    /// `x` is the `order` terms from degree `start` of the series A⁻¹·B.
    pub fn series(
        self,
        a: &PolyMatrix,
        b: &PolyMatrix,
        start: usize,
        order: usize,
        x: &PolyMatrix,
    ) -> Result<()> {
        ensure!(x.degree().is_none_or(|degree| degree < order), "the series has too many terms");
        let holds = if start == 0 {
            self.times(&a.truncate(order), x)?.truncate(order) == b.truncate(order)
        } else {
            let (numerator, d) = self.solved(a, b)?;
            let tails = self.tails(&numerator, &d, start)?;
            x.mul_poly_with(&d, self.0)?.truncate(order) == tails.truncate(order)
        };
        ensure!(holds, "the series does not solve the system");
        Ok(())
    }

    /// The R for which R/d is the series N/d without its first `start` terms, by scalar arithmetic.
    fn tails(self, numerator: &PolyMatrix, d: &Poly, start: usize) -> Result<PolyMatrix> {
        let (field, context) = (d.field(), self.0);
        // Once N is shorter than d, dropping a term is a division by x modulo d.
        let direct = start.min(numerator.degree().map_or(0, |degree| degree + 1));
        let low = numerator
            .mul_poly_with(&d.inverse_series_with(direct, context)?, context)?
            .truncate(direct);
        let mut tails = numerator.sub(&low.mul_poly_with(d, context)?)?.slice(direct..usize::MAX);
        if start == direct {
            return Ok(tails);
        }
        let times =
            |f: &Poly, g: &Poly| anyhow::Ok(f.mul_with(g, context)?.div_rem_with(d, context)?.1);
        let (inverse_of_x, mut power) = (
            d.slice(1..usize::MAX).scale(field.neg(field.inverse(d.coefficient(0))?)),
            Poly::one(field),
        );
        for bit in (0..usize::BITS).rev() {
            power = times(&power, &power)?;
            if (start - direct) >> bit & 1 == 1 {
                power = times(&power, &inverse_of_x)?;
            }
        }
        for (i, j) in (0..numerator.rows()).flat_map(|i| (0..numerator.cols()).map(move |j| (i, j)))
        {
            tails.set(i, j, &times(&tails.get(i, j)?, &power)?)?;
        }
        Ok(tails)
    }
}
