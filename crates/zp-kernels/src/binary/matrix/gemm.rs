//! Products of constant matrices: the four Russians under Strassen–Winograd.

use super::four_russians::{self, TABLE_BYTES};
use crate::error::Result;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::seam::Update;
use crate::seam::strassen::{self, Blocks};
use crate::simd::dispatch;
use crate::storage::Bit;
use crate::storage::bits::{add_words, low_bits, ones};
use crate::storage::view::{MatMut, MatRef, ranges};
use crate::tuning::costs::BinaryCosts;

/// Rows that share the tables. Their strip of C then stays in the L2 cache.
const BAND_ROWS: usize = 2048;

/// Bits are halved from this many times the dimension at which residues are.
const STRASSEN_SCALE: usize = 8;

/// Merges A·B into C.
pub(crate) fn multiply(
    exec: Exec<'_>,
    update: Update,
    c: MatMut<'_, u64>,
    a: MatRef<'_, u64>,
    b: MatRef<'_, u64>,
) -> Result<()> {
    let (m, k, words) = (a.rows(), b.rows(), b.cols());
    assert_eq!((c.rows(), c.cols(), a.cols()), (m, words, k.div_ceil(64)));
    if m == 0 || words == 0 {
        return Ok(());
    }
    let exec =
        exec.for_job(m as f64 * k as f64 * words as f64 * exec.tuning().costs.binary.picked_word);
    match exec.threads {
        1 => alone(exec, update, c, a, b),
        threads if words >= 8 * threads => {
            let bands = c.col_bands(words.div_ceil(threads).next_multiple_of(8));
            exec.for_each(bands, |(cols, c), exec| alone(exec, update, c, a, b.col_range(cols)))
        }
        threads => exec.for_each(c.row_bands(m.div_ceil(threads)), |(rows, c), exec| {
            alone(exec, update, c, a.row_range(rows), b)
        }),
    }
}

/// Tables repay from fewer rows on if those are short, since the base case then has narrow strips.
fn goes_by_rows(m: usize, k: usize, words: usize) -> bool {
    m <= 8.max(words.min(32)) || k <= 2
}

/// The estimated time of a product too small for Strassen–Winograd, whose rows have so many `words`.
pub(crate) fn ns(costs: &BinaryCosts, m: usize, k: usize, words: usize) -> f64 {
    // Without tables a bit costs twice as much. With them, their making counts as 32 more rows.
    let rows = if goes_by_rows(m, k, words) { 2.0 * m as f64 } else { m as f64 + 32.0 };
    costs.call / 16.0
        + m as f64 * costs.entry
        + k as f64 * (costs.summed_word + rows * (words as f64 + 4.0) * costs.picked_word)
}

fn alone(
    exec: Exec<'_>,
    update: Update,
    mut c: MatMut<'_, u64>,
    a: MatRef<'_, u64>,
    b: MatRef<'_, u64>,
) -> Result<()> {
    let (m, k, words) = (a.rows(), b.rows(), b.cols());
    let least = exec.tuning().strassen_dim.saturating_mul(STRASSEN_SCALE);
    if m >= least.max(2) && k.min(64 * words) >= least.max(128) {
        return strassen::multiply(&Bits, exec, update, c, a, b);
    }
    if update == Update::Set {
        c.fill(0);
    }
    if goes_by_rows(m, k, words) {
        dispatch!(exec.backend(), |_s| add_by_rows(c, a, b));
        return Ok(());
    }
    let mut space = exec.scratch(TABLE_BYTES)?;
    for (rows, mut c) in c.row_bands(m.div_ceil(m.div_ceil(BAND_ROWS))) {
        for inner in ranges(k, 64 * 64) {
            exec.context.check_cancelled()?;
            let (a, b) = (
                a.part(rows.clone(), inner.start / 64..inner.end.div_ceil(64)),
                b.row_range(inner),
            );
            dispatch!(exec.backend(), |_s| four_russians::add_product(
                space.get_mut(),
                c.reborrow(),
                a,
                b
            ));
        }
    }
    Ok(())
}

/// Base case for few rows: each bit of A adds a row of B, to a strip of C that stays in registers.
#[inline(always)]
fn add_by_rows(mut c: MatMut<'_, u64>, a: MatRef<'_, u64>, b: MatRef<'_, u64>) {
    let mut sources: [&[u64]; 64] = [&[]; 64];
    for (word, rows) in ranges(b.rows(), 64).enumerate() {
        sources.iter_mut().zip(rows.clone()).for_each(|(source, l)| *source = b.row(l));
        for i in 0..a.rows() {
            let (picks, row) = (a.row(i)[word] & low_bits(rows.len()), c.row(i));
            let done = add_strips::<32>(row, 0, &sources, picks);
            let done = add_strips::<16>(row, done, &sources, picks);
            let done = add_strips::<8>(row, done, &sources, picks);
            if done < row.len() {
                ones(picks).for_each(|l| add_words(&mut row[done..], &sources[l][done..]));
            }
        }
    }
}

/// Goes on after the words that are `done` for as long as whole strips fit, and returns where it stops.
#[inline(always)]
fn add_strips<const N: usize>(
    row: &mut [u64],
    mut done: usize,
    sources: &[&[u64]; 64],
    picks: u64,
) -> usize {
    while let Some(strip) = row[done..].first_chunk_mut::<N>() {
        let mut total = *strip;
        for l in ones(picks) {
            let source = &sources[l][done..done + N];
            for index in 0..N {
                total[index] ^= source[index];
            }
        }
        (*strip, done) = (total, done + N);
    }
    done
}

struct Bits;

impl Blocks<Bit> for Bits {
    fn product(
        &self,
        exec: Exec<'_>,
        update: Update,
        c: MatMut<'_, u64>,
        a: MatRef<'_, u64>,
        b: MatRef<'_, u64>,
    ) -> Result<()> {
        multiply(exec, update, c, a, b)
    }

    fn combine(
        &self,
        exec: Exec<'_>,
        _: Update,
        dst: &mut MatMut<'_, u64>,
        operands: [Option<MatRef<'_, u64>>; 2],
    ) {
        dispatch!(exec.backend(), |_s| for i in 0..dst.rows() {
            match operands {
                [Some(left), Some(right)] => {
                    for ((to, left), right) in
                        dst.row(i).iter_mut().zip(left.row(i)).zip(right.row(i))
                    {
                        *to = left ^ right;
                    }
                }
                [Some(other), None] | [None, Some(other)] => add_words(dst.row(i), other.row(i)),
                [None, None] => dst.row(i).fill(0),
            }
        })
    }
}
