//! The base case of Hermite forms and transforms: substitution in a triangle with a few entries per row.

use std::collections::BTreeMap;

use crate::degrees::degree;
use crate::indices::cols;
use crate::series::quotient::quotient;
use crate::{Context, Poly, PolyMatrix, Result};

/// With O(1) subtractions per row, each by a short factor, the whole is linear in the answer. A
/// bidiagonal matrix takes two.
const SUBTRACTIONS_PER_ROW: usize = 4;

/// The nonzero entries of a row, by column.
type Row = BTreeMap<usize, Poly>;

/// The rows of A = (N, X), if N is upper triangular and nonsingular, with at most so many entries `above`
/// its diagonal. Rows and columns are first renumbered by `at`, which is its own inverse.
fn sparse_rows(
    a: &PolyMatrix,
    above: usize,
    at: impl Fn(usize) -> usize,
) -> Result<Option<Vec<Row>>> {
    let ((n, width), mut count) = (a.shape(), 0);
    let places = || {
        let nonzero = a.entries().enumerate().filter(|(_, entry)| entry.len() > 0);
        nonzero.map(|(index, _)| (at(index / width), at(index % width)))
    };
    for (i, j) in places() {
        count += usize::from(i < j && j < n);
        if j < i || count > above {
            return Ok(None);
        }
    }
    let mut rows = vec![Row::new(); n];
    for (i, j) in places() {
        rows[i].insert(j, a.get(at(i), at(j))?);
    }
    Ok(rows.iter().enumerate().all(|(i, row)| row.contains_key(&i)).then_some(rows))
}

/// For A = (N, X) with N square, U·A with U·N in Hermite form. `None` unless N is upper triangular and
/// nonsingular, and few subtractions do it.
pub(super) fn hermite(a: &PolyMatrix, context: &Context) -> Result<Option<PolyMatrix>> {
    let (field, n, mut budget) = (a.field(), a.rows(), SUBTRACTIONS_PER_ROW * a.rows());
    let Some(mut rows) = sparse_rows(a, budget, |i| i)? else { return Ok(None) };
    let longest = Some(2 * degree(a));
    for i in (0..n).rev() {
        let mut row = std::mem::take(&mut rows[i]);
        let scale = field.inverse(row[&i].leading_coefficient())?;
        row.values_mut().for_each(|entry| *entry = entry.scale(scale));
        for (j, below) in rows.iter().enumerate().skip(i + 1) {
            let Some(entry) = row.get(&j).filter(|entry| entry.degree() >= below[&j].degree())
            else {
                continue;
            };
            let factor = -&entry.div_rem_with(&below[&j], context)?.0;
            if budget == 0 || factor.degree() > longest {
                return Ok(None);
            }
            budget -= 1;
            for (&k, source) in below {
                let term = factor.mul_with(source, context)?;
                let sum = match row.remove(&k) {
                    Some(entry) => entry.add(&term)?,
                    None => term,
                };
                row.extend((!sum.is_zero()).then_some((k, sum)));
            }
        }
        rows[i] = row;
    }
    let mut form = PolyMatrix::zero(field, n, a.cols())?;
    for (i, row) in rows.into_iter().enumerate() {
        row.into_iter().try_for_each(|(j, entry)| form.set(i, j, &entry))?;
    }
    Ok(Some(form))
}

/// The polynomial X with X·A = B, which must exist. `None` unless A is a nonsingular triangle with few entries.
pub(super) fn left_quotient(
    a: &PolyMatrix,
    b: &PolyMatrix,
    context: &Context,
) -> Result<Option<PolyMatrix>> {
    let (field, n, most) = (a.field(), a.rows(), SUBTRACTIONS_PER_ROW * a.rows());
    let mut order = Vec::from_iter(0..n);
    let mut rows = sparse_rows(a, most, |i| order[i])?;
    if rows.is_none() {
        order.reverse();
        rows = sparse_rows(a, most, |i| order[i])?;
    }
    let Some(rows) = rows else { return Ok(None) };
    let mut columns = order.iter().map(|&j| cols(b, [j])).collect::<Result<Vec<_>>>()?;
    for (i, row) in rows.iter().enumerate() {
        columns[i] = match row[&i].degree() {
            Some(0) => columns[i].scale(field.inverse(row[&i].leading_coefficient())?),
            _ => quotient(&columns[i], &a.submatrix([order[i]], [order[i]])?, &[0], context)?,
        };
        for (&j, entry) in row.range(i + 1..) {
            columns[j] = columns[j].sub(&columns[i].mul_poly_with(entry, context)?)?;
        }
    }
    let mut entries: Vec<_> = order.iter().map(|&j| columns[j].entries()).collect();
    let by_rows = (0..b.rows() * n)
        .map(|index| entries[index % n].next().map(Vec::from_iter).unwrap_or_default());
    PolyMatrix::from_entries(field, b.rows(), n, by_rows).map(Some)
}
