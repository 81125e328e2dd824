//! Long entries in few lines: the lanes hold four consecutive coefficients of one entry.
//!
//! With z = x³², an entry is a polynomial in y = z⁴ whose coefficients are cubics in z. Its values are
//! such cubics, and they multiply modulo z⁴ − y. Each four points are stored with one lane per point.

use super::lines::{Band, Lines, extract};
use crate::binary::fft::{self, field};
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::simd::carryless::{Carryless, enter_carryless};
use crate::storage::view::{MatMut, positions};

fn transpose_fours<S: Carryless>(s: S, to: &mut [S::Vector], from: &[S::Vector]) {
    enter_carryless!(
        s,
        for (to, from) in to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0) {
            *to = s.transpose(*from);
        }
    )
}

pub(super) fn evaluate<S: Carryless>(
    s: S,
    exec: Exec<'_>,
    lines: Lines<'_>,
    points: usize,
    mut out: MatMut<'_, S::Vector>,
) -> Result<()> {
    let mut space = exec.scratch(32 * fft::work_rows(points))?;
    let work = space.get_mut::<S::Vector>();
    for ((line, l), out) in
        positions(lines.count, lines.len).zip(out.row(0).chunks_exact_mut(points))
    {
        let (entry, words) = (lines.entry(line, l), bytemuck::cast_slice_mut(out));
        let len = entry.span.len.div_ceil(128);
        enter_carryless!(s, {
            words[..2 * len].fill(0);
            crate::storage::bits::add(words, 0, entry);
            let (to, from): (&mut [u64], &[u32]) =
                (bytemuck::cast_slice_mut(work), bytemuck::cast_slice(&words[..2 * len]));
            to.iter_mut().zip(from).for_each(|(to, &from)| *to = from.into());
        });
        fft::evaluate(s, exec.context, work, len, points)?;
        transpose_fours(s, out, work);
    }
    Ok(())
}

/// The sum of the products of the entries of two lines, at four points.
#[inline(always)]
fn dot<S: Carryless>(
    s: S,
    [a, b]: [&[S::Vector]; 2],
    points: usize,
    first: usize,
) -> [S::Vector; 4] {
    let mut sums = [[s.splat(0); 2]; 7];
    for start in (first..a.len()).step_by(points) {
        let (a, b) = (&a[start..start + 4], &b[start..start + 4]);
        for i in 0..4 {
            for j in 0..4 {
                let [even, odd] = sums[i + j];
                sums[i + j] =
                    [s.xor(even, s.mul_low(a[i], b[j])), s.xor(odd, s.mul_high(a[i], b[j]))];
            }
        }
    }
    let y = s.xor(s.splat(field::point(first)), s.vector([0, 1, 2, 3].map(field::point)));
    let mut cubic = [s.splat(0); 4];
    for degree in 0..4 {
        let [mut even, mut odd] = sums[degree];
        if let Some(&[top_even, top_odd]) = sums.get(degree + 4) {
            let top = field::reduce(s, s.zip_words(top_even, top_odd));
            (even, odd) = (s.xor(even, s.mul_low(top, y)), s.xor(odd, s.mul_high(top, y)));
        }
        cubic[degree] = field::reduce(s, s.zip_words(even, odd));
    }
    cubic
}

/// For a band of one line.
pub(super) fn multiply<S: Carryless>(s: S, band: Band<'_>, points: usize) -> Result<()> {
    let Band { exec, shape, streamed, held, out } = band;
    let line = streamed.view::<S>().row(0);
    let entries = out.chunks_exact_mut(shape.window().len().div_ceil(64));
    exec.for_each(
        entries.zip(held.view::<S>().row(0).chunks_exact(line.len())),
        |(out, other), exec| {
            let mut space = exec.scratch(32 * (fft::work_rows(points) + 2))?;
            // A row of zeros stands before the coefficients, and one after them.
            let rows = space.get_mut::<S::Vector>();
            enter_carryless!(
                s,
                for (index, four) in rows[1..=points].as_chunks_mut().0.iter_mut().enumerate() {
                    *four = s.transpose(dot(s, [line, other], points, 4 * index));
                }
            );
            fft::interpolate(s, exec.context, &mut rows[1..], points)?;
            (rows[0], rows[points + 1]) = (s.splat(0), s.splat(0));
            let terms: &[u64] = &bytemuck::cast_slice(rows)[3..];
            enter_carryless!(
                s,
                extract(out, shape.lo, |index| {
                    // Coefficients have 63 bits and stand 32 apart.
                    let terms = &terms[2 * index..][..3];
                    terms[0] >> 32 ^ terms[1] ^ terms[2] << 32
                })
            );
            Ok(())
        },
    )
}
