//! The workloads on single polynomials, other than their product.

use anyhow::{Result, ensure};
use zp_algos::{Field, Poly};

use crate::timed::{Workload, timed};

pub fn gcd(field: Field, len: usize) -> Result<Box<dyn Workload>> {
    Ok(timed(
        (Poly::random(field, len, 1)?, Poly::random(field, len, 2)?),
        |(f, g), context| f.gcd_with(g, context),
        |_, (f, g), gcd| {
            let (_, u, v) = f.extended_gcd(g)?;
            let divides = |f: &Poly| f.is_zero() || f.div_rem(gcd).is_ok_and(|(_, r)| r.is_zero());
            ensure!(divides(f) && divides(g), "it is no common divisor");
            ensure!(u.mul(f)?.add(&v.mul(g)?)? == *gcd, "it is not the greatest");
            Ok(())
        },
    ))
}

/// A unit whose inversion takes a typical time. The drivers use the same.
fn generic(field: Field) -> u64 {
    field.reduce(0x9e37_79b9_7f4a_7c15).max(1)
}

pub fn inverse(field: Field, len: usize) -> Result<Box<dyn Workload>> {
    let constant = Poly::new(field, &[generic(field)]);
    Ok(timed(
        Poly::random(field, len.saturating_sub(1), 1)?.mul_x_power(1)?.add(&constant)?,
        move |f, context| f.inverse_series_with(len, context),
        move |_, f, inverse| {
            ensure!(f.mul_truncated(inverse, len)? == Poly::one(field).truncate(len));
            Ok(())
        },
    ))
}

/// The first multiples of an element with no special form.
fn points(field: Field, len: usize) -> Result<Vec<u64>> {
    ensure!(len as u128 <= field.order(), "the field has fewer than {len} points");
    Ok((0..len as u64).map(|index| field.mul(index, generic(field))).collect())
}

/// Horner's rule checks up to about 200 of the values.
fn check_values(f: &Poly, points: &[u64], values: &[u64]) -> Result<()> {
    let mut sample = points.iter().zip(values).step_by(1 + points.len() / 200);
    ensure!(points.len() == values.len() && sample.all(|(&x, &value)| f.evaluate(x) == value));
    Ok(())
}

pub fn evaluation(field: Field, len: usize) -> Result<Box<dyn Workload>> {
    Ok(timed(
        (Poly::random(field, len, 1)?, points(field, len)?),
        |(f, points), context| f.evaluate_many_with(points, context),
        |_, (f, points), values| check_values(f, points, values),
    ))
}

pub fn interpolation(field: Field, len: usize) -> Result<Box<dyn Workload>> {
    let source = Poly::random(field, len, 1)?;
    Ok(timed(
        (points(field, len)?, (0..len).map(|i| source.coefficient(i)).collect::<Vec<_>>()),
        move |(points, values), context| Poly::interpolate_with(field, points, values, context),
        move |_, (points, values), f| {
            ensure!(f.degree() < Some(len), "its degree is too high");
            check_values(f, points, values)
        },
    ))
}
