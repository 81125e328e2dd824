//! The first independent rows of a matrix, and the combinations of them that give the other rows.

use crate::error::Result;
use crate::field::Field;
use crate::prime::gemm::Gemm;
use crate::prime::vectors::packed::{Multiplier, with_packed};
use crate::prime::vectors::word::Word;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::factors::Elimination;
use crate::simd::{Lanes, dispatch};
use crate::storage::view::{MatMut, MatRef, positions};

/// The answer for one matrix, in buffers that serve again.
pub(crate) struct Dependencies<W: Word> {
    /// The independent rows, then the dependent ones, each group in increasing order.
    pub rows: Vec<usize>,
    pub rank: usize,
    elimination: Elimination,
    /// Row i holds the combination for `rows[i]`, from `rank` on.
    factored: Buffer<W>,
    shape: (usize, usize),
    /// That of the matrix, and then room for the multipliers of one row.
    transposed: Buffer<W>,
    shifts: [Multiplier<W>; 2],
}

impl<W: Word> Dependencies<W> {
    /// For matrices of m rows and at most n columns.
    pub fn new(exec: Exec<'_>, field: &Field, m: usize, n: usize) -> Result<Self> {
        let narrow = n.min(Self::most_for_gauss_jordan(exec));
        Ok(Dependencies {
            rows: Vec::new(),
            rank: 0,
            elimination: Elimination::default(),
            factored: exec.zeroed(m.saturating_mul(n))?,
            shape: (0, 0),
            transposed: exec.zeroed((narrow + 2).saturating_mul(m.next_multiple_of(W::LANES)))?,
            shifts: Multiplier::<W>::shifts(field),
        })
    }

    fn most_for_gauss_jordan(exec: Exec<'_>) -> usize {
        2 * exec.tuning().lsp_base
    }

    /// Copies in a matrix of n columns.
    pub fn load<'a>(
        &mut self,
        exec: Exec<'_>,
        rows: impl ExactSizeIterator<Item = &'a [W]>,
        n: usize,
    ) {
        self.shape = (rows.len(), n);
        if n > Self::most_for_gauss_jordan(exec) {
            self.factored
                .chunks_exact_mut(n)
                .zip(rows)
                .for_each(|(to, row)| to.copy_from_slice(row));
            return;
        }
        let (stride, transposed) =
            (rows.len().next_multiple_of(W::LANES), &mut self.transposed[..]);
        for (i, row) in rows.enumerate() {
            row.iter().enumerate().for_each(|(j, &word)| transposed[j * stride + i] = word);
        }
    }

    /// Finds the answer for the matrix that was loaded.
    pub fn solve(&mut self, gemm: &Gemm, exec: Exec<'_>) -> Result<()> {
        let (m, n) = self.shape;
        let factored = &mut self.factored[..m * n];
        self.rows.clear();
        if n > Self::most_for_gauss_jordan(exec) {
            self.elimination.run(gemm, exec, factored, m, n)?;
            self.rank = self.elimination.rank();
            self.rows.extend(&self.elimination.rows);
            return self.elimination.express_dependent_rows(
                gemm,
                exec,
                MatMut::new(factored, m, n),
            );
        }
        let (stride, transposed) = (m.next_multiple_of(W::LANES), &mut self.transposed[..]);
        let (transposed, prepared) = transposed.split_at_mut(n * stride);
        let (a, shifts) = (MatMut::new(transposed, n, stride), self.shifts);
        self.rank = gauss_jordan(exec, &gemm.field, a, m, (shifts, prepared), &mut self.rows)?;
        for (i, j) in positions(m - self.rank, self.rank) {
            factored[(self.rank + i) * n + j] = transposed[j * stride + self.rows[self.rank + i]];
        }
        Ok(())
    }

    /// The K for which the dependent rows equal K times the independent ones.
    pub fn combinations(&self) -> MatRef<'_, W> {
        let (m, n) = self.shape;
        MatRef::new(&self.factored, m, n).part(self.rank..m, 0..self.rank)
    }
}

/// Base case: brings the first `cols` columns to reduced row echelon form, in whole vectors. Lists the
/// pivot columns and then the others, and returns the rank.
fn gauss_jordan<W: Word>(
    exec: Exec<'_>,
    field: &Field,
    mut a: MatMut<'_, W>,
    cols: usize,
    (shifts, prepared): ([Multiplier<W>; 2], &mut [W]),
    order: &mut Vec<usize>,
) -> Result<usize> {
    let mut rank = 0;
    order.extend(0..cols);
    for col in 0..cols {
        let Some(found) = (rank..a.rows()).find(|&i| a.row(i)[col] != W::ZERO) else { continue };
        let (inverse, start) = (field.inverse(a.row(found)[col].get())?, col / W::LANES * W::LANES);
        let mut a = a.part(0..a.rows(), start..a.cols());
        dispatch!(exec.backend(), |s| with_packed!(s, field, W, |f| {
            // The normalised row goes to row `rank`, whose place it takes. It is the constant factor
            // of every product below, so no row has to prepare one.
            let scale = Multiplier::<W>::new(field, inverse).splat(s);
            let (shifts, count) = ([shifts[0].splat(s), shifts[1].splat(s)], a.cols() / W::LANES);
            let prepared = &mut prepared[..2 * count * W::LANES];
            for (index, prepared) in prepared.chunks_exact_mut(2 * W::LANES).enumerate() {
                let at = index * W::LANES;
                let (pivot, displaced) =
                    (f.mul(s.load(&a.row(found)[at..]), scale), s.load(&a.row(rank)[at..]));
                s.store(&mut a.row(found)[at..], displaced);
                s.store(&mut a.row(rank)[at..], pivot);
                let Multiplier { value, helper } = f.multipliers(f.sub(s.zero(), pivot), shifts);
                s.store(prepared, value);
                s.store(&mut prepared[W::LANES..], helper);
            }
            for i in (0..a.rows()).filter(|&i| i != rank) {
                let row = a.row(i);
                let factor = W::splat(s, row[col - start]);
                for (row, pivot) in
                    row.chunks_exact_mut(W::LANES).zip(prepared.chunks_exact(2 * W::LANES))
                {
                    let (value, helper) = (s.load(pivot), s.load(&pivot[W::LANES..]));
                    s.store(row, f.add(s.load(row), f.mul(factor, Multiplier { value, helper })));
                }
            }
        }));
        order[rank..=col].rotate_right(1);
        rank += 1;
    }
    Ok(rank)
}
