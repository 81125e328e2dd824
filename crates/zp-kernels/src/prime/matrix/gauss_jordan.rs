//! Gauss–Jordan elimination of a small matrix, in whole vectors.

use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, with_packed};
use crate::prime::vectors::word::Word;
use crate::runtime::exec::Exec;
use crate::simd::{Lanes, dispatch_widest};
use crate::storage::view::MatMut;

/// As [`Kernels::gauss_jordan`](crate::unpacked::Kernels::gauss_jordan) describes it.
pub(crate) fn gauss_jordan<W: Word>(
    exec: Exec<'_>,
    field: &Field,
    mut a: MatMut<'_, W>,
    cols: usize,
    (shifts, prepared): ([Multiplier<W>; 2], &mut [W]),
    order: &mut Vec<usize>,
) -> Result<usize> {
    let (mut rank, backend) = (0, exec.backend().limited(a.cols().is_multiple_of(2 * W::LANES)));
    let unit = if backend.doubled().is_some() { 2 * W::LANES } else { W::LANES };
    order.extend(0..cols);
    for col in 0..cols {
        let Some(found) = (rank..a.rows()).find(|&i| a.row(i)[col] != W::ZERO) else { continue };
        let (inverse, start) = (field.inverse(a.row(found)[col].get())?, col / unit * unit);
        let mut a = a.part(0..a.rows(), start..a.cols());
        dispatch_widest!(backend, |s| with_packed!(s, field, W, |f| {
            let lanes = s.lanes::<W>();
            // The normalised row goes to row `rank`, whose place it takes. It is the constant factor
            // of every product below, so no row has to prepare one.
            let scale = Multiplier::<W>::new(field, inverse).splat(s);
            let (shifts, count) = ([shifts[0].splat(s), shifts[1].splat(s)], a.cols() / lanes);
            let prepared = &mut prepared[..2 * count * lanes];
            for (index, prepared) in prepared.chunks_exact_mut(2 * lanes).enumerate() {
                let at = index * lanes;
                let (pivot, displaced) =
                    (f.mul(s.load(&a.row(found)[at..]), scale), s.load(&a.row(rank)[at..]));
                s.store(&mut a.row(found)[at..], displaced);
                s.store(&mut a.row(rank)[at..], pivot);
                let Multiplier { value, helper } = f.multipliers(f.sub(s.zero(), pivot), shifts);
                s.store(prepared, value);
                s.store(&mut prepared[lanes..], helper);
            }
            for i in (0..a.rows()).filter(|&i| i != rank) {
                let row = a.row(i);
                let factor = W::splat(s, row[col - start]);
                for (row, pivot) in
                    row.chunks_exact_mut(lanes).zip(prepared.chunks_exact(2 * lanes))
                {
                    let (value, helper) = (s.load(pivot), s.load(&pivot[lanes..]));
                    s.store(row, f.add(s.load(row), f.mul(factor, Multiplier { value, helper })));
                }
            }
        }));
        order[rank..=col].rotate_right(1);
        rank += 1;
    }
    Ok(rank)
}
