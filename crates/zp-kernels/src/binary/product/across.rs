//! Long entries: four are transformed side by side, and each point is a product of matrices of words.

use super::dots;
use super::lines::{Band, Lines, Table, extract};
use crate::binary::fft::{self, field};
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::simd::carryless::{Carryless, enter_carryless};
use crate::storage::Run;
use crate::storage::view::{MatMut, positions};

pub(super) fn evaluate<S: Carryless>(
    s: S,
    exec: Exec<'_>,
    lines: Lines<'_>,
    mut out: MatMut<'_, S::Vector>,
) -> Result<()> {
    let (points, vectors) = (out.rows(), out.cols() / lines.count);
    let mut space = exec.scratch(32 * (fft::work_rows(points) + 1))?;
    let work = space.get_mut::<S::Vector>();
    for (line, vector) in positions(lines.count, vectors) {
        let entries = [0, 1, 2, 3].map(|lane| match 4 * vector + (lane ^ lines.swap) {
            l if l < lines.len => lines.entry(line, l),
            _ => Run::first(&[], 0),
        });
        let len = entries.iter().map(|entry| entry.span.len.div_ceil(32)).fold(0, usize::max);
        enter_carryless!(
            s,
            for (index, rows) in work[..len + 1].chunks_exact_mut(2).enumerate() {
                let [a, b, c, d] = entries;
                let words = s.vector([a.word(index), b.word(index), c.word(index), d.word(index)]);
                (rows[0], rows[1]) = (s.shr(s.shl(words, 32), 32), s.shr(words, 32));
            }
        );
        fft::evaluate(s, exec.context, work, len, points)?;
        enter_carryless!(
            s,
            for (point, values) in work[..points].iter().enumerate() {
                out.row(point)[line * vectors + vector] = *values;
            }
        );
    }
    Ok(())
}

pub(super) fn multiply<S: Carryless>(s: S, band: Band<'_>, points: usize) -> Result<()> {
    let Band { exec, shape, streamed, held, out } = band;
    let (groups, words) = (shape.n.div_ceil(4), shape.window().len().div_ceil(64));
    let mut products = Table::new(exec, points, shape.m * groups)?;
    let mut values = products.view_mut::<S>();
    for point in 0..points {
        let (lines, values) =
            ([streamed.view::<S>().row(point), held.view::<S>().row(point)], values.row(point));
        enter_carryless!(
            s,
            dots::all(
                s,
                lines,
                held.cols / shape.n,
                #[inline(always)]
                |at, words| {
                    values[at] = field::reduce(s, words);
                }
            )
        );
    }
    let mut space = exec.scratch(32 * (fft::work_rows(points) + 4))?;
    let (work, values) = (space.get_mut::<S::Vector>(), values.as_ref());
    for (i, out) in out.chunks_exact_mut(shape.n * words).enumerate() {
        for (group, out) in out.chunks_mut(4 * words).enumerate() {
            enter_carryless!(
                s,
                for (point, row) in work[..points].iter_mut().enumerate() {
                    *row = values.row(point)[i * groups + group];
                }
            );
            fft::interpolate(s, exec.context, work, points)?;
            enter_carryless!(s, {
                // Coefficients have 63 bits and stand 32 apart.
                work[points..points + 4].fill(s.splat(0));
                let mut carry = s.splat(0);
                for index in 0..points / 2 + 2 {
                    let (even, odd) = (work[2 * index], work[2 * index + 1]);
                    work[index] = s.xor(s.xor(even, carry), s.shl(odd, 32));
                    carry = s.shr(odd, 32);
                }
                let rows: &[[u64; 4]] = bytemuck::cast_slice(work);
                for (lane, out) in out.chunks_exact_mut(words).enumerate() {
                    extract(out, shape.lo, |index| rows[index][lane]);
                }
            });
        }
    }
    Ok(())
}
