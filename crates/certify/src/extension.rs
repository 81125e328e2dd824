//! Determinants and Taylor shifts in an extension field, by plain methods. They share nothing with the library's.

use anyhow::Result;
use zp_algos::{Context, Field, Poly, PolyMatrix};
use zp_kernels::internal::primitives::polys;

/// The polynomials modulo an irreducible one.
pub(crate) struct Extension<'a> {
    modulus: Poly,
    context: &'a Context,
}

impl<'a> Extension<'a> {
    /// The first pseudo-random one with at least 2^`bits` elements.
    pub fn new(field: Field, bits: u32, context: &'a Context) -> Result<Extension<'a>> {
        let degree = bits.div_ceil(field.order().ilog2()).max(1) as usize;
        let mut seed = 0x9e37_79b9_7f4a_7c15;
        loop {
            let modulus =
                Poly::random(field, degree, seed)?.add(&Poly::one(field).mul_x_power(degree)?)?;
            let candidate = Extension { modulus, context };
            if candidate.is_field(degree)? {
                return Ok(candidate);
            }
            seed += 1;
        }
    }

    /// A factor of degree k would divide x^(qᵏ) − x, over q elements (Ben-Or 1981).
    fn is_field(&self, degree: usize) -> Result<bool> {
        let field = self.modulus.field();
        let x = Poly::new(field, &[0, 1]);
        let mut power = x.clone();
        for _ in 0..degree / 2 {
            let base = power.clone();
            for bit in (0..field.order().ilog2()).rev() {
                power = self.mul(&power, &power)?;
                if field.order() >> bit & 1 == 1 {
                    power = self.mul(&power, &base)?;
                }
            }
            if power.sub(&x)?.gcd_with(&self.modulus, self.context)?.degree() > Some(0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn reduce(&self, f: &Poly) -> Result<Poly> {
        Ok(f.div_rem_with(&self.modulus, self.context)?.1)
    }

    fn mul(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        self.reduce(&f.mul_with(g, self.context)?)
    }

    /// The remainder of f(x + `offset`), which is the shifted remainder of f by the modulus shifted back.
    pub fn shifted(&self, f: &Poly, offset: u64) -> Result<Poly> {
        let field = f.field();
        let by_horner = |f: &Poly, offset| {
            f.coefficients().try_rfold(Poly::zero(field), |sum, c| {
                sum.mul_x_power(1)?.add(&sum.scale(offset))?.add(&Poly::new(field, &[c]))
            })
        };
        let divisor = by_horner(&self.modulus, field.neg(offset))?;
        Ok(by_horner(&f.div_rem_with(&divisor, self.context)?.1, offset)?)
    }

    /// The remainders of the entries of A, row by row.
    fn entries(&self, a: &PolyMatrix) -> Result<Vec<Poly>> {
        polys(a).map(|entry| self.reduce(&entry)).collect()
    }

    /// For a square A. An entry is reduced only when its row or column holds the pivot.
    pub fn determinant(&self, a: &PolyMatrix) -> Result<Poly> {
        let field = a.field();
        let matrix = |rows, cols, entries: &[Poly]| {
            PolyMatrix::from_fn(field, rows, cols, |i, j| entries[i * cols + j].clone())
        };
        let (mut rest, mut determinant) =
            (matrix(a.rows(), a.cols(), &self.entries(a)?)?, Poly::one(field));
        for n in (1..=a.rows()).rev() {
            let mut column = self.entries(&rest.submatrix(0..n, [0])?)?;
            let Some(place) = column.iter().position(|entry| !entry.is_zero()) else {
                return Ok(Poly::zero(field));
            };
            let pivot = column.remove(place);
            determinant =
                self.mul(&determinant, &if place % 2 == 0 { pivot.clone() } else { -&pivot })?;
            let inverse = pivot.extended_gcd_with(&self.modulus, self.context)?.1;
            let row = self.entries(&rest.submatrix([place], 1..n)?)?;
            let row =
                row.iter().map(|entry| self.mul(entry, &inverse)).collect::<Result<Vec<_>>>()?;
            let update =
                matrix(n - 1, 1, &column)?.mul_with(&matrix(1, n - 1, &row)?, self.context)?;
            rest = rest.submatrix((0..n).filter(|&i| i != place), 1..n)?.sub(&update)?;
        }
        Ok(determinant)
    }
}
