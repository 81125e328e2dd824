//! Interpolant bases, by divide and conquer on the conditions (Jeannerod, Neiger, Schost and Villard
//! 2016).

use std::collections::HashMap;

use zp_kernels::internal::checks::check_length;
use zp_kernels::internal::control::Stages;

use super::relations::{relations, shifted};
use crate::degrees::row_degrees;
use crate::entries::diagonal_matrix;
use crate::options::bases::BasisOptions;
use crate::series::quotient::modulo_popov;
use crate::side::{by_rows, to_side};
use crate::{Context, Field, Poly, PolyMatrix, Result, shift};

/// A minimal basis of the rows p for which column j of p·F vanishes at all of `points[j]`. A point
/// that is repeated is a zero of that multiplicity.
///
/// For m rows and σ points in all it takes Õ(m^(ω−1)·σ) operations, however many columns hold them.
pub fn interpolant_basis(f: &PolyMatrix, points: &[impl AsRef<[u64]>]) -> Result<PolyMatrix> {
    interpolant_basis_with(f, points, &BasisOptions::new(), Context::shared())
}

/// [`interpolant_basis`] with options, in a context.
pub fn interpolant_basis_with(
    f: &PolyMatrix,
    points: &[impl AsRef<[u64]>],
    options: &BasisOptions,
    context: &Context,
) -> Result<PolyMatrix> {
    let (field, f) = (f.field(), by_rows(f, options.side));
    check_length("the list of lists of points", f.cols(), points.len())?;
    let shift = shift::checked(options.shift.as_deref(), f.rows())?;
    let stages = Stages::begin();
    let column = |(j, points): (usize, &[u64])| {
        let points: Vec<u64> = points.iter().map(|&point| field.reduce(point)).collect();
        Ok(Condition {
            column: f.submatrix(0..f.rows(), [j])?,
            modulus: vanishing(field, &points, context)?,
            points,
        })
    };
    let columns =
        points.iter().map(AsRef::as_ref).enumerate().filter(|(_, points)| !points.is_empty());
    let mut conditions = columns.map(column).collect::<Result<Vec<_>>>()?;
    if !is_base_case(&conditions, f.rows()) {
        conditions = packed(conditions, context)?;
    }
    let size = conditions.iter().map(|condition| condition.points.len()).sum();
    stages.until(1.0);
    let basis = shifted(&shift, size, options.form, context, |shift| {
        basis(field, &conditions, shift, context)
    })?;
    Ok(to_side(basis, options.side))
}

/// A row times the `column` must vanish at the `points`, which are the roots of the `modulus`.
#[derive(Clone)]
struct Condition {
    column: PolyMatrix,
    modulus: Poly,
    points: Vec<u64>,
}

/// A kernel basis has a row for each condition too. That is cheap if they are no more than the m rows,
/// or are a few dozen short ones.
fn is_base_case(conditions: &[Condition], m: usize) -> bool {
    let points = conditions.iter().map(|condition| condition.points.len());
    conditions.len() <= m.max(1) || conditions.len() * points.sum::<usize>() <= 1024
}

fn vanishing(field: Field, points: &[u64], context: &Context) -> Result<Poly> {
    match points {
        [] => Ok(Poly::one(field)),
        [point] => Ok(Poly::new(field, &[field.neg(*point), 1])),
        _ => {
            let (left, right) = points.split_at(points.len() / 2);
            vanishing(field, left, context)?.mul_with(&vanishing(field, right, context)?, context)
        }
    }
}

/// Conditions that share no point become one: a sum of fractions with coprime denominators is a
/// polynomial only if each of them is.
fn packed(conditions: Vec<Condition>, context: &Context) -> Result<Vec<Condition>> {
    let (mut groups, mut next_free) = (Vec::<Vec<Condition>>::new(), HashMap::<u64, usize>::new());
    for condition in conditions {
        let group = condition
            .points
            .iter()
            .filter_map(|point| next_free.get(point).copied())
            .max()
            .unwrap_or(0);
        next_free.extend(condition.points.iter().map(|&point| (point, group + 1)));
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(condition);
    }
    groups.into_iter().map(|group| sum(group, context)).collect()
}

fn sum(mut group: Vec<Condition>, context: &Context) -> Result<Condition> {
    if group.len() == 1 {
        return Ok(group.remove(0));
    }
    let second = sum(group.split_off(group.len() / 2), context)?;
    let first = sum(group, context)?;
    let times =
        |this: &Condition, other: &Condition| this.column.mul_poly_with(&other.modulus, context);
    Ok(Condition {
        column: times(&first, &second)?.add(&times(&second, &first)?)?,
        modulus: first.modulus.mul_with(&second.modulus, context)?,
        points: [first.points, second.points].concat(),
    })
}

fn side_by_side(field: Field, m: usize, conditions: &[Condition]) -> Result<PolyMatrix> {
    let entries =
        (0..m).flat_map(|i| conditions.iter().map(move |condition| condition.column.get(i, 0)));
    let mut entries = entries.collect::<Result<Vec<_>>>()?.into_iter();
    PolyMatrix::from_fn(field, m, conditions.len(), |_, _| {
        entries.next().expect("one for each place")
    })
}

/// The remainders of all entries of A.
fn modulo(a: &PolyMatrix, modulus: &Poly, context: &Context) -> Result<PolyMatrix> {
    if a.degree() < modulus.degree() {
        return Ok(a.clone());
    }
    let mut remainders = a.clone();
    for (i, j) in (0..a.rows()).flat_map(|i| (0..a.cols()).map(move |j| (i, j))) {
        remainders.set(i, j, &a.get(i, j)?.div_rem_with(modulus, context)?.1)?;
    }
    Ok(remainders)
}

/// The basis in ordered weak Popov form, for a compressed shift.
fn basis(
    field: Field,
    conditions: &[Condition],
    shift: &[i64],
    context: &Context,
) -> Result<PolyMatrix> {
    let (m, n) = (shift.len(), conditions.len());
    if is_base_case(conditions, m) {
        let moduli: Vec<Poly> =
            conditions.iter().map(|condition| condition.modulus.clone()).collect();
        let modulus = diagonal_matrix(field, &moduli)?;
        let remainder =
            modulo_popov(&side_by_side(field, m, conditions)?, &modulus, &vec![0; n], context)?;
        return relations(&remainder, &modulus, shift, context);
    }
    let stages = Stages::begin();
    stages.until(0.4);
    let first = basis(field, &conditions[..n / 2], shift, context)?;
    stages.until(0.5);
    let rest = residual(&first, &conditions[n / 2..], context)?;
    stages.until(0.9);
    basis(field, &rest, &row_degrees(&first, shift)?, context)?.mul_with(&first, context)
}

/// What the rows of a `basis` still have to satisfy. It is reduced on the way down, modulo what each
/// half of the conditions has in common, so that no column is multiplied by more of it than matters.
fn residual(
    basis: &PolyMatrix,
    conditions: &[Condition],
    context: &Context,
) -> Result<Vec<Condition>> {
    let (field, m, n) = (basis.field(), basis.rows(), conditions.len());
    let longest = conditions.iter().map(|condition| condition.points.len()).max();
    if n > m && basis.degree() > longest {
        let half = |conditions: &[Condition]| {
            let common = vanishing(field, &union(conditions), context)?;
            residual(&modulo(basis, &common, context)?, conditions, context)
        };
        return Ok([half(&conditions[..n / 2])?, half(&conditions[n / 2..])?].concat());
    }
    let products = basis.mul_with(&side_by_side(field, m, conditions)?, context)?;
    let mut rest = Vec::new();
    for (j, condition) in conditions.iter().enumerate() {
        let column = modulo(&products.submatrix(0..m, [j])?, &condition.modulus, context)?;
        if !column.is_zero() {
            rest.push(Condition { column, ..condition.clone() });
        }
    }
    Ok(rest)
}

/// Each point as often as any one of the conditions has it.
fn union(conditions: &[Condition]) -> Vec<u64> {
    let mut numbered = Vec::new();
    for condition in conditions {
        let mut points = condition.points.clone();
        points.sort_unstable();
        numbered
            .extend(points.chunk_by(u64::eq).flat_map(|equal| equal.iter().copied().zip(0usize..)));
    }
    numbered.sort_unstable();
    numbered.dedup();
    numbered.into_iter().map(|(point, _)| point).collect()
}
