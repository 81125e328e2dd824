//! Products of uneven degrees, cut so that their cost follows the average degree.
//!
//! The other methods pad every entry to the longest. Here long rows, columns or inner indices are
//! set apart from short ones, or scattered long entries from the rest; each part is cut again.

use std::marker::PhantomData;

use super::Product;
use super::shape::{Shape, Trimmed};
use crate::error::Result;
use crate::seam::arithmetic::Arithmetic;
use crate::seam::assemble::{Place, Term, WHOLE, assemble};
use crate::storage::view::positions;
use crate::storage::{Element, Entries, Operand};

/// The rows of A, the inner indices and the columns of B that a part takes.
type Indices = [Vec<usize>; 3];
const ROWS: usize = 0;
const INNER: usize = 1;
const COLS: usize = 2;

pub(super) enum Split {
    /// Two groups of indices along one axis.
    Axis(usize, [Vec<usize>; 2]),
    /// Entries of A above the first length go row by row, and those of B above the second column
    /// by column.
    Scattered(usize, usize),
}

/// The best way to cut the product, if one beats the `whole_ns` of padding.
pub(super) fn split<A: Arithmetic>(
    product: Product<'_>,
    a: &Operand<'_, A::Element>,
    b: &Operand<'_, A::Element>,
    shape: &Shape,
    whole_ns: f64,
) -> Option<Split> {
    let tuning = product.exec.tuning();
    let is_dense = |operand: &Operand<'_, A::Element>, len: usize| {
        operand.spans.iter().map(|span| span.len).sum::<usize>() as f64
            > 0.6 * operand.spans.len() as f64 * len as f64
    };
    // The search, and the joining of parts, pass over all entries several times.
    let passes_ns = || 3.0 * A::summing_ns(product, 0) * shape.entries().iter().sum::<f64>();
    let is_brief =
        tuning.uneven_ns > 0 && (whole_ns < tuning.uneven_ns as f64 || whole_ns < passes_ns());
    if is_brief || is_dense(a, shape.la) && is_dense(b, shape.lb) {
        return None;
    }
    let mut search = Search::<A> {
        arithmetic: PhantomData,
        product,
        shape,
        best: None,
        ns: whole_ns * tuning.uneven_percent as f64 / 100.0,
    };
    let ((row_lens, inner_a), (inner_b, col_lens)) = (line_lengths(a), line_lengths(b));
    let inner: Vec<_> = inner_a
        .into_iter()
        .zip(inner_b)
        .map(|(la, lb)| if la == 0 || lb == 0 { [0, 0] } else { [la, lb] })
        .collect();
    search.along(ROWS, 0, &row_lens.iter().map(|&la| [la, shape.lb]).collect::<Vec<_>>());
    search.along(COLS, 1, &col_lens.iter().map(|&lb| [shape.la, lb]).collect::<Vec<_>>());
    search.along(INNER, 0, &inner);
    search.along(INNER, 1, &inner);
    search.scattered(a, &b.transpose());
    search.best
}

/// The longest entry of each row, and of each column.
fn line_lengths<E: Element>(a: &Operand<'_, E>) -> (Vec<usize>, Vec<usize>) {
    let (mut rows, mut cols) = (vec![0; a.rows], vec![0; a.cols]);
    for ((i, j), span) in positions(a.rows, a.cols).zip(a.spans.iter()) {
        (rows[i], cols[j]) = (rows[i].max(span.len), cols[j].max(span.len));
    }
    (rows, cols)
}

/// Lengths at which to separate long from short, down to zero.
fn bounds(longest: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(longest / 2), |&bound| (bound > 0).then_some(bound / 4))
}

struct Search<'a, A> {
    arithmetic: PhantomData<A>,
    product: Product<'a>,
    shape: &'a Shape,
    best: Option<Split>,
    ns: f64,
}

impl<A: Arithmetic> Search<'_, A> {
    fn part_ns(&self, dims: [usize; 3], [la, lb]: [usize; 2]) -> f64 {
        Trimmed::new(dims, la, lb, &self.shape.window()).map_or(0.0, |Trimmed { shape, .. }| {
            let [a, b, c] = shape.entries();
            1000.0
                + 4.0 * (a + b)
                + A::select(self.product, &shape).ns
                + c * A::summing_ns(self.product, shape.window().len())
        })
    }

    fn consider(&mut self, split: Split, ns: f64) {
        if ns < self.ns {
            (self.best, self.ns) = (Some(split), ns);
        }
    }

    /// Tries to group the indices of `axis` by the length of one `operand`; `lens` has both.
    fn along(&mut self, axis: usize, operand: usize, lens: &[[usize; 2]]) {
        let mut tried = 0;
        for bound in bounds([self.shape.la, self.shape.lb][operand]) {
            let (long, short): (Vec<_>, Vec<_>) =
                (0..lens.len()).partition(|&index| lens[index][operand] > bound);
            if long.len() == tried || short.is_empty() {
                continue;
            }
            tried = long.len();
            let group_ns = |group: &[usize]| {
                let mut dims = [self.shape.m, self.shape.k, self.shape.n];
                dims[axis] = group.len();
                self.part_ns(
                    dims,
                    [0, 1].map(|side| {
                        group.iter().map(|&index| lens[index][side]).max().unwrap_or(0)
                    }),
                )
            };
            let ns = group_ns(&long) + group_ns(&short);
            self.consider(Split::Axis(axis, [long, short]), ns);
        }
    }

    fn scattered(&mut self, a: &Operand<'_, A::Element>, b_transposed: &Operand<'_, A::Element>) {
        let Shape { m, k, n, la, lb, .. } = *self.shape;
        for bound in bounds(la.max(lb)) {
            let (left, right) = (Outliers::of(a, bound), Outliers::of(b_transposed, bound));
            let by_rows = left.map(|long| {
                (
                    bound,
                    long.short_len,
                    long.lines as f64 * self.part_ns([1, long.per_line, n], [la, lb]),
                )
            });
            for (a_bound, short_la, rows_ns) in by_rows.into_iter().chain([(la, la, 0.0)]) {
                let by_cols = right.map(|long| {
                    (
                        bound,
                        long.short_len,
                        long.lines as f64 * self.part_ns([m, long.per_line, 1], [short_la, lb]),
                    )
                });
                for (b_bound, short_lb, cols_ns) in by_cols.into_iter().chain([(lb, lb, 0.0)]) {
                    if (a_bound, b_bound) != (la, lb) {
                        let ns = rows_ns + cols_ns + self.part_ns([m, k, n], [short_la, short_lb]);
                        self.consider(Split::Scattered(a_bound, b_bound), ns);
                    }
                }
            }
        }
    }
}

/// The entries of a matrix that are longer than a bound.
#[derive(Clone, Copy)]
struct Outliers {
    /// Rows that have any.
    lines: usize,
    /// Their average number in such a row.
    per_line: usize,
    /// The longest of the other entries.
    short_len: usize,
}

impl Outliers {
    /// `None` unless they are a minority of several rows.
    fn of<E: Element>(a: &Operand<'_, E>, bound: usize) -> Option<Outliers> {
        let (mut lines, mut total, mut short_len) = (0, 0usize, 0);
        for row in a.spans.chunks_exact(a.cols) {
            let long = row.iter().filter(|span| span.len > bound).count();
            short_len = row
                .iter()
                .map(|span| span.len)
                .filter(|&len| len <= bound)
                .fold(short_len, usize::max);
            (lines, total) = (lines + usize::from(long > 0), total + long);
        }
        (a.rows > 1 && total > 0 && 2 * total <= a.spans.len()).then(|| Outliers {
            lines,
            per_line: total.div_ceil(lines),
            short_len,
        })
    }
}

impl Split {
    pub fn multiply<A: Arithmetic>(
        self,
        product: Product<'_>,
        a: &Operand<'_, A::Element>,
        b: &Operand<'_, A::Element>,
        shape: &Shape,
    ) -> Result<Entries<A::Element>> {
        let all: Indices = [shape.m, shape.k, shape.n].map(|len| (0..len).collect());
        let mut parts = Vec::new();
        let mut add_part = |a: &Operand<'_, A::Element>,
                            b: &Operand<'_, A::Element>,
                            [rows, inner, cols]: Indices| {
            if !inner.is_empty() {
                let a = a.respan(rows.len(), inner.len(), |i, l| a.span(rows[i], inner[l]));
                let b = b.respan(inner.len(), cols.len(), |l, j| b.span(inner[l], cols[j]));
                parts.push((product.multiply::<A>(&a, &b, shape.window())?, rows, cols));
            }
            Result::Ok(())
        };
        match self {
            Split::Axis(axis, groups) => {
                for group in groups {
                    let mut indices = all.clone();
                    indices[axis] = group;
                    add_part(a, b, indices)?;
                }
            }
            Split::Scattered(a_bound, b_bound) => {
                let (short_a, short_b) = (without_long(a, a_bound), without_long(b, b_bound));
                add_part(&short_a, &short_b, all.clone())?;
                for i in 0..shape.m {
                    let long = (0..shape.k).filter(|&l| a.span(i, l).len > a_bound).collect();
                    add_part(a, b, [vec![i], long, all[COLS].clone()])?;
                }
                for j in 0..shape.n {
                    let long = (0..shape.k).filter(|&l| b.span(l, j).len > b_bound).collect();
                    add_part(&short_a, b, [all[ROWS].clone(), long, vec![j]])?;
                }
            }
        }
        let terms: Vec<_> = parts
            .iter()
            .map(|(part, rows, cols)| {
                Term::plus(part.operand()).placed(Place::at(rows), Place::at(cols))
            })
            .collect();
        assemble::<A>(product.exec, product.field, (shape.m, shape.n), WHOLE, &terms)
    }
}

fn without_long<'a, E: Element>(a: &Operand<'a, E>, bound: usize) -> Operand<'a, E> {
    a.respan(a.rows, a.cols, |i, j| {
        Some(a.span(i, j)).filter(|span| span.len <= bound).unwrap_or_default()
    })
}
