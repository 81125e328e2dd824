//! Series inverse and Euclidean division, by Newton iteration (Sieveking 1972; Kung 1974).

use super::Poly;
use crate::error::{Error, Result};
use crate::runtime::context::{Context, Control};
use crate::runtime::memory::Buffer;
use crate::seam::{Arithmetic, Update};
use crate::selection::{coefficient_bytes, coefficients_per_word, with_arithmetic};
use crate::storage::{Element, Run};

impl Poly {
    /// The inverse modulo x^`order`, in O(M(order)) operations. Fails if the constant term is zero.
    pub fn inverse_series(&self, order: usize) -> Result<Poly> {
        self.inverse_series_with(order, Context::shared())
    }

    /// [`Poly::inverse_series`] in a context.
    pub fn inverse_series_with(&self, order: usize, context: &Context) -> Result<Poly> {
        if order <= 1 || self.len() <= 1 {
            return Ok(
                Poly::new(self.field, &[self.field.inverse(self.coefficient(0))?]).truncate(order)
            );
        }
        if order <= context.tuning().division_base {
            with_arithmetic!(self.field, |A, E| {
                if let Some(words) =
                    A::classical_inverse(context.exec(), &self.field, self.run(), order)
                {
                    return Ok(Poly::from_words::<E>(self.field, words?));
                }
            })
        }
        context.check_room(coefficient_bytes(self.field, order))?;
        let known = order.div_ceil(2);
        let inverse = self.inverse_series_with(known, context)?;
        let error = self.mul_middle_with(&inverse, known..order, context)?;
        inverse.merged(
            Update::Sub,
            &inverse.mul_middle_with(&error, 0..order - known, context)?,
            known,
        )
    }

    /// The quotient and the remainder, in O(M(n)) operations. Fails if `divisor` is zero.
    pub fn div_rem(&self, divisor: &Poly) -> Result<(Poly, Poly)> {
        self.div_rem_with(divisor, Context::shared())
    }

    /// [`Poly::div_rem`] in a context.
    pub fn div_rem_with(&self, divisor: &Poly, context: &Context) -> Result<(Poly, Poly)> {
        self.field.check_same(divisor.field)?;
        let degree = divisor.degree().ok_or(Error::DivisionByZero)?;
        let quotient_len = self.len().saturating_sub(degree);
        // Packed coefficients leave one at a time, however short the divisor.
        let is_packed = coefficients_per_word(self.field) > 1;
        let steps = if is_packed { quotient_len.div_ceil(4) } else { quotient_len.min(degree) };
        if steps <= context.tuning().division_base {
            return with_arithmetic!(self.field, |A| self.div_rem_classical::<A>(divisor, context));
        }
        let top = |f: &Poly| {
            let top = f.slice(f.len().saturating_sub(quotient_len)..f.len());
            top.reverse(top.len())
        };
        let inverse = top(divisor)?.inverse_series_with(quotient_len, context)?;
        let quotient = top(self)?
            .mul_middle_with(&inverse, 0..quotient_len, context)?
            .reverse(quotient_len)?;
        let remainder =
            self.truncate(degree).sub(&quotient.mul_middle_with(divisor, 0..degree, context)?)?;
        Ok((quotient, remainder))
    }

    /// Base case for a short quotient or a short divisor.
    fn div_rem_classical<A: Arithmetic>(
        &self,
        divisor: &Poly,
        context: &Context,
    ) -> Result<(Poly, Poly)> {
        let (field, degree) = (self.field, divisor.len() - 1);
        let inverse = field.inverse(divisor.leading_coefficient())?;
        let (mut words, tail) =
            (Buffer::from(A::Element::of(&self.words)), divisor.run().cut(0..degree));
        for top in (degree..self.len()).rev() {
            let factor = field.mul(inverse, A::Element::read(&words, top));
            A::add_scaled(
                context.exec(),
                &field,
                &mut words,
                top - degree,
                field.neg(factor),
                tail,
            );
            A::Element::write(&mut words, top, factor);
        }
        let both = Run::<A::Element>::first(&words, self.len());
        Ok((
            Poly::from_run(field, both.cut(degree..usize::MAX)),
            Poly::from_run(field, both.cut(0..degree)),
        ))
    }
}
