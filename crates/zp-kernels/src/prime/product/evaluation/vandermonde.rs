//! Evaluation and interpolation as constant products.
//!
//! The points are t cosets xⱼ·H of the subgroup H of order S, a power of two. The terms whose degrees are r
//! modulo S form a *class*. A t×t matrix evaluates each class at the xⱼ, and a transform of size S combines
//! the classes. That takes S times fewer products than one Vandermonde matrix; every odd p allows S = 2.

use std::ops::Range;
use std::sync::Arc;

use crate::error::Result;
use crate::field::Field;
use crate::prime::gemm::Gemm;
use crate::prime::ntt::RowTransform;
use crate::prime::product::lagrange::{Lagrange, Map};
use crate::prime::vectors::word::Word;
use crate::runtime::exec::Exec;
use crate::runtime::memory::cache::{Table, cached};
use crate::seam::Update;
use crate::simd::{Backend, Lanes, dispatch};
use crate::storage::view::{MatMut, MatRef, positions};

pub(super) struct Vandermonde<Q> {
    /// S and t.
    size: usize,
    count: usize,
    transform: RowTransform<Q>,
    /// For each map, the matrices of the classes on the way there, and on the way back.
    matrices: [[Vec<Q>; 2]; 2],
}

impl<Q: Word> Table for Vandermonde<Q> {
    fn bytes(&self) -> usize {
        4 * size_of_val(&self.matrices[0][0][..])
    }
}

impl<Q: Word> Vandermonde<Q> {
    /// For at most p − 1 `points` in cosets of `size`, or p single ones.
    pub fn cached(field: Field, backend: Backend, points: usize, size: usize) -> Result<Arc<Self>> {
        let serves = |table: &Self| (table.size, table.count) == (size, points / size);
        cached(&field, serves, || Vandermonde::new(field, backend, size, points / size))
    }

    fn new(field: Field, backend: Backend, size: usize, t: usize) -> Result<Self> {
        let (mut leaders, mut nodes) = (Vec::new(), Vec::new());
        for x in u64::from(size > 1)..field.modulus() {
            let node = field.pow(x, size as u64);
            if !nodes.contains(&node) {
                leaders.push(x);
                nodes.push(node);
            }
            if nodes.len() == t {
                break;
            }
        }
        let powers = nodes.iter().flat_map(|&node| field.powers(node).take(t)).collect();
        let inverses = if size > 1 { field.inverses(&leaders)? } else { leaders.clone() };
        // Row j of class r has the factor xⱼʳ, or its inverse.
        let classes = |(mut matrix, factors): (Vec<u64>, Vec<u64>)| {
            let (mut there, mut back) = (Vec::new(), Vec::new());
            for _ in 0..size {
                there.extend(matrix.iter().map(|&entry| Q::new(entry)));
                back.extend(positions(t, t).map(|(i, j)| Q::new(matrix[j * t + i])));
                for (row, &factor) in matrix.chunks_exact_mut(t).zip(&factors) {
                    row.iter_mut().for_each(|entry| *entry = field.mul(factor, *entry));
                }
            }
            [there, back]
        };
        let matrices =
            [(powers, leaders), (Lagrange::new(field, &nodes)?.rows, inverses)].map(classes);
        Ok(Vandermonde {
            size,
            count: t,
            transform: RowTransform::new(field, backend, size)?,
            matrices,
        })
    }

    fn class<'a>(&self, matrices: &'a [Q], class: usize) -> MatRef<'a, Q> {
        MatRef::new(&matrices[class * self.count * self.count..], self.count, self.count)
    }

    /// From rows of `coefficients` to as wide rows of `values`, which are whole vectors.
    pub fn there(
        &self,
        exec: Exec<'_>,
        gemm: &Gemm,
        map: Map,
        coefficients: &[Q],
        mut values: MatMut<'_, Q>,
    ) -> Result<()> {
        let (size, cols) = (self.size, values.cols());
        let len = coefficients.len() / cols;
        for (class, (_, values)) in values.reborrow().row_bands(self.count).enumerate() {
            let terms = len.saturating_sub(class).div_ceil(size);
            let rows =
                MatRef::strided(&coefficients[class.min(len) * cols..], terms, cols, size * cols);
            let matrix = self.class(&self.matrices[map as usize][0], class).col_range(0..terms);
            gemm.multiply(exec, Update::Set, values, matrix, rows)?;
        }
        self.transform.apply::<true>(exec.backend(), map == Map::Interpolation, values);
        Ok(())
    }

    /// From `values` to the rows in `wanted` of the first half of `work`.
    pub fn back(
        &self,
        exec: Exec<'_>,
        gemm: &Gemm,
        map: Map,
        values: MatRef<'_, Q>,
        (work, wanted): (&mut [Q], Range<usize>),
    ) -> Result<()> {
        let (size, cols) = (self.size, values.cols());
        let (out, spare) = work.split_at_mut(work.len() / 2);
        let mut copy = MatMut::new(spare, values.rows(), cols);
        if size > 1 {
            dispatch!(exec.backend(), |s| for i in 0..values.rows() {
                // The next batch follows in each row.
                s.prefetch_run(values.row(i).as_ptr().wrapping_add(cols), cols);
                copy.row(i).copy_from_slice(values.row(i));
            });
            self.transform.apply::<false>(
                exec.backend(),
                map == Map::Interpolation,
                copy.reborrow(),
            );
        }
        let values = if size > 1 { copy.as_ref() } else { values };
        for class in 0..size.min(wanted.end) {
            let [first, end] =
                [wanted.start, wanted.end].map(|row| row.saturating_sub(class).div_ceil(size));
            let rows = MatMut::strided(&mut out[class * cols..], end, cols, size * cols);
            let matrix = self.class(&self.matrices[map as usize][1], class).row_range(first..end);
            let values = values.row_range(class * self.count..(class + 1) * self.count);
            gemm.multiply(exec, Update::Set, rows.split_rows(first).1, matrix, values)?;
        }
        Ok(())
    }
}
