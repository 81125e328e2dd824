//! Evaluation and interpolation at many points, on a subproduct tree (Borodin and Moenck 1974).

use std::borrow::Cow;
use std::collections::HashSet;

use super::Poly;
use crate::error::{Error, Result, check_length};
use crate::field::Field;
use crate::runtime::context::{Context, Control};
use crate::seam::Arithmetic;
use crate::selection::with_arithmetic;

impl Poly {
    /// The values at `points`, in O(M(n)·log n) operations.
    pub fn evaluate_many(&self, points: &[u64]) -> Result<Vec<u64>> {
        self.evaluate_many_with(points, Context::shared())
    }

    /// [`Poly::evaluate_many`] in a context.
    pub fn evaluate_many_with(&self, points: &[u64], context: &Context) -> Result<Vec<u64>> {
        let mut values = Vec::with_capacity(points.len());
        // A long polynomial is better divided by the product of all but a few points.
        let most = most_without_tree(self.field, context);
        if self.len() <= most || points.len() <= (most / 8).max(context.tuning().horner_base) {
            return self.evaluate_classically(points, &mut values, context).map(|()| values);
        }
        for points in points.chunks(self.len()) {
            Tree::new(self.field, points, context)?.evaluate(self, &mut values, context)?;
        }
        Ok(values)
    }

    /// Base case: appends the values, in a number of operations that is linear for each.
    fn evaluate_classically(
        &self,
        points: &[u64],
        values: &mut Vec<u64>,
        context: &Context,
    ) -> Result<()> {
        with_arithmetic!(self.field, |A| A::evaluate_many(
            context.exec(),
            &self.field,
            self.run(),
            points,
            values
        ))
    }

    /// The polynomial of least degree with these `values` at these distinct `points`, in
    /// O(M(n)·log n) operations.
    ///
    /// ```
    /// use zp_kernels::{Field, Poly};
    ///
    /// let f = Poly::interpolate(Field::new(97)?, &[0, 1, 2], &[1, 2, 5])?;
    /// assert_eq!(f.to_string(), "x^2 + 1");
    /// assert_eq!(f.evaluate_many(&[3, 4])?, [10, 17]);
    /// # Ok::<(), zp_kernels::Error>(())
    /// ```
    pub fn interpolate(field: Field, points: &[u64], values: &[u64]) -> Result<Poly> {
        Poly::interpolate_with(field, points, values, Context::shared())
    }

    /// [`Poly::interpolate`] in a context.
    pub fn interpolate_with(
        field: Field,
        points: &[u64],
        values: &[u64],
        context: &Context,
    ) -> Result<Poly> {
        check_length("the list of values", points.len(), values.len())?;
        if points.len() <= context.tuning().horner_base {
            with_arithmetic!(field, |A, E| {
                if let Some(words) = A::classical_interpolation(field, points, values) {
                    return Ok(Poly::from_words::<E>(field, words));
                }
            })
        }
        let (tree, mut slopes) =
            (Tree::new(field, points, context)?, Vec::with_capacity(points.len()));
        tree.evaluate(&tree.product.derivative(), &mut slopes, context)?;
        // The slope is zero just at the points that are repeated.
        if slopes.contains(&0) {
            let (mut seen, mut points) =
                (HashSet::new(), points.iter().map(|&point| field.reduce(point)));
            return Err(Error::RepeatedPoint(
                points.find(|&point| !seen.insert(point)).unwrap_or(0),
            ));
        }
        let mut weights = field.inverses(&slopes)?;
        weights
            .iter_mut()
            .zip(values)
            .for_each(|(weight, &value)| *weight = field.mul(*weight, value));
        tree.combine(&weights, context)
    }
}

/// The length up to which a polynomial is evaluated in quadratic time.
fn most_without_tree(field: Field, context: &Context) -> usize {
    let base = context.tuning().horner_base;
    if with_arithmetic!(field, |A| A::EVALUATES_FAST) { 2 * base * base } else { base }
}

/// Base case: the numerator of Σ weight/(x − point), or with no weights its denominator.
fn fraction_part(
    field: Field,
    points: &[u64],
    weights: Option<&[u64]>,
    context: &Context,
) -> Result<Poly> {
    let n = points.len();
    context.exec().with_zeros(2 * n + 1, |space| {
        let (above, below) = space.split_at_mut(n);
        below[0] = 1;
        with_arithmetic!(field, |A| for (done, &point) in points.iter().enumerate() {
            let numerator = weights.map(|weights| (&mut above[..=done], weights[done]));
            A::add_pole(&field, field.neg(point), numerator, &mut below[..done + 2]);
        });
        let part = if weights.is_some() { above } else { below };
        Ok(Poly::from_residues(field, part.iter().rev().copied()))
    })
}

struct Tree<'a> {
    points: &'a [u64],
    /// ∏ (x − point).
    product: Poly,
    halves: Option<Box<[Tree<'a>; 2]>>,
}

impl<'a> Tree<'a> {
    fn new(field: Field, points: &'a [u64], context: &Context) -> Result<Tree<'a>> {
        if points.len() <= context.tuning().horner_base {
            return Ok(Tree {
                points,
                product: fraction_part(field, points, None, context)?,
                halves: None,
            });
        }
        let (left, right) = points.split_at(points.len() / 2);
        let halves = [Tree::new(field, left, context)?, Tree::new(field, right, context)?];
        Ok(Tree {
            points,
            product: halves[0].product.mul_with(&halves[1].product, context)?,
            halves: Some(Box::new(halves)),
        })
    }

    /// Appends the values of `f`. The descent carries the fraction f / product in place of the
    /// remainder, so that each step is a middle product (Bostan, Lecerf and Schost 2003).
    fn evaluate(&self, f: &Poly, values: &mut Vec<u64>, context: &Context) -> Result<()> {
        let n = self.points.len();
        let remainder = if f.len() > n {
            Cow::Owned(f.div_rem_with(&self.product, context)?.1)
        } else {
            Cow::Borrowed(f)
        };
        if n <= most_without_tree(f.field, context) {
            return remainder.evaluate_classically(self.points, values, context);
        }
        let inverse = self.product.reverse(n + 1)?.inverse_series_with(n, context)?;
        self.descend(
            &remainder.reverse(n)?.mul_middle_with(&inverse, 0..n, context)?.reverse(n)?,
            values,
            context,
        )
    }

    /// With n points, `fraction` is the quotient of xⁿ·(f mod product) by the product.
    fn descend(&self, fraction: &Poly, values: &mut Vec<u64>, context: &Context) -> Result<()> {
        let n = self.points.len();
        // A step down costs far less than the tree's start, so it pays at fewer points.
        let is_short = n <= most_without_tree(fraction.field, context) / 8;
        let Some([left, right]) = self.halves.as_deref().filter(|_| !is_short) else {
            let remainder = fraction.mul_middle_with(&self.product, n..2 * n, context)?;
            return remainder.evaluate_classically(self.points, values, context);
        };
        for (half, other) in [(left, right), (right, left)] {
            half.descend(
                &fraction.mul_middle_with(&other.product, other.points.len()..n, context)?,
                values,
                context,
            )?;
        }
        Ok(())
    }

    /// Σ weight·product / (x − point).
    fn combine(&self, weights: &[u64], context: &Context) -> Result<Poly> {
        let Some([left, right]) = self.halves.as_deref() else {
            return fraction_part(self.product.field, self.points, Some(weights), context);
        };
        let (left_weights, right_weights) = weights.split_at(left.points.len());
        let first = left.combine(left_weights, context)?.mul_with(&right.product, context)?;
        first.add(&right.combine(right_weights, context)?.mul_with(&left.product, context)?)
    }
}
