//! Evaluation with one lane per entry: the values at each point form a constant matrix.

use bytemuck::{cast_slice, cast_slice_mut};

use super::setup::{Kept, Setup, Values};
use super::stage::{Batch, Stage};
use crate::error::Result;
use crate::prime::product::transposition::by_entry;
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::seam::product::reused::Factor;
use crate::storage::view::{MatMut, MatRef, ranges};
use crate::storage::{Entries, Operand};

/// The words that the CRT recovers at a time, so that they are transposed from the L1 cache.
const RECOVERED_WORDS: usize = 2048;

/// The product, evaluated in words `Q`.
pub(super) fn multiply<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    operands: [&Operand<'_, W>; 2],
    mut kept: Option<&mut Kept>,
) -> Result<Entries<W>> {
    let kept_factor = kept.as_ref().map(|kept| kept.factor);
    let resident = setup.resident(kept_factor).map(|factor| factor as usize);
    let mut products = Vec::with_capacity(setup.primes().len());
    for (index, &prime) in setup.primes().iter().enumerate() {
        let stage = Stage::<Q>::new(setup.exec, setup.plan, prime, setup.shape)?;
        let table =
            |entries| Values::new::<Q>(setup.exec, setup.plan.points, stage.padded(entries));
        let known =
            kept.as_ref().and_then(|kept| Some((kept.factor as usize, kept.values.get(index)?)));
        let (mut product, mut fresh) = (table(setup.rows() * setup.shape.n)?, [None, None]);
        for side in (0..2)
            .filter(|&side| resident != Some(side) && known.is_none_or(|(known, _)| known != side))
        {
            fresh[side] = Some(table(operands[side].spans.len())?);
        }
        let mut targets = fresh.each_mut().map(|values| values.as_mut().map(Values::view_mut));
        if let Some(side) = resident {
            targets[side] = Some(product.view_mut());
        }
        evaluate(setup, &stage, index, operands, targets)?;
        let mut sources = fresh.each_ref().map(|values| values.as_ref().map(Values::view));
        if let Some((side, values)) = known {
            sources[side] = Some(values.view());
        }
        pointwise(setup, &stage, sources, product.view_mut())?;
        if let Some(kept) = &mut kept {
            kept.values.extend(fresh[kept.factor as usize].take());
        }
        products.push((stage, product));
    }
    interpolate(setup, &products)
}

/// Evaluates each operand that has a target.
fn evaluate<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    stage: &Stage<'_, Q>,
    prime: usize,
    operands: [&Operand<'_, W>; 2],
    targets: [Option<MatMut<'_, Q>>; 2],
) -> Result<()> {
    let (lifts, mut tasks) = (setup.lifts(prime, stage.correction), Vec::new());
    let exec = setup.exec.for_job(setup.times.left + setup.times.right);
    for (factor, target) in [Factor::Left, Factor::Right].into_iter().zip(targets) {
        let spans = &operands[factor as usize].spans;
        let size = exec.task_size(spans.len().div_ceil(stage.batch)) * stage.batch;
        let bands = target
            .into_iter()
            .flat_map(|target| target.split_cols(stage.padded(spans.len())).0.col_bands(size));
        tasks.extend(
            bands.zip(spans.chunks(size)).map(|((_, values), spans)| (factor, values, spans)),
        );
    }
    exec.for_each(tasks.into_iter(), |(factor, values, spans), exec| {
        let mut work = exec.scratch(stage.work_words() * size_of::<Q>())?;
        let (lift, words) = (&lifts[factor as usize], operands[factor as usize].words);
        values.col_bands(stage.batch).zip(spans.chunks(stage.batch)).try_for_each(
            |((_, values), entries)| {
                exec.context.check_cancelled()?;
                stage.forward(exec, Batch { factor, lift, words, entries }, work.get_mut(), values)
            },
        )
    })
}

/// An operand with no source is found in `product`.
fn pointwise<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    stage: &Stage<'_, Q>,
    sources: [Option<MatRef<'_, Q>>; 2],
    product: MatMut<'_, Q>,
) -> Result<()> {
    let (exec, entries) = (setup.exec.for_job(setup.times.pointwise), setup.rows() * setup.shape.n);
    let multiply = |exec: Exec<'_>, a: &[Q], b: &[Q], c: &mut [Q]| match setup.layers {
        Some(layers) => {
            layers.multiply(exec, &stage.gemm, [a, b].map(cast_slice), cast_slice_mut(c))
        }
        None => stage.multiply(exec, a, b, c),
    };
    exec.for_each(
        product.row_bands(exec.task_size(setup.plan.points)),
        |(points, mut product), exec| {
            exec.context.check_cancelled()?;
            let mut space = exec.scratch(entries * size_of::<Q>())?;
            let c = &mut space.get_mut::<Q>()[..entries];
            for (row, point) in points.enumerate() {
                match sources.map(|source| source.map(|values| values.row(point))) {
                    [Some(a), Some(b)] => multiply(exec, a, b, product.row(row))?,
                    [a, b] => {
                        let resident = product.row(row);
                        multiply(exec, a.unwrap_or(resident), b.unwrap_or(resident), c)?;
                        resident[..entries].copy_from_slice(c);
                    }
                }
                // Strassen–Winograd adds columns to each other, so the padding must be residues too.
                product.row(row)[entries..].fill(Q::ZERO);
            }
            Ok(())
        },
    )
}

/// All primes of a batch are interpolated in turn, so that the CRT finds them in cache.
fn interpolate<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    products: &[(Stage<'_, Q>, Values)],
) -> Result<Entries<W>> {
    let (first, primes, shape) = (&products[0].0, products.len(), setup.shape);
    let (exec, width) =
        (setup.exec.for_job(setup.times.back * primes as f64), shape.window().len());
    let (entries, work_words) =
        (setup.rows() * shape.n, first.work_words().next_multiple_of(16) + 16);
    let mut c = setup.answer()?;
    let out = MatMut::strided(&mut c.words, entries, setup.computed, width);
    let size = exec.task_size(entries.div_ceil(first.batch)) * first.batch;
    exec.for_each(out.row_bands(size), |(band, out), exec| {
        let mut space =
            exec.scratch(RECOVERED_WORDS * size_of::<W>() + primes * work_words * size_of::<Q>())?;
        let (recovered, work) = space.get_mut::<W>().split_at_mut(RECOVERED_WORDS);
        let mut work = MatMut::<Q>::new(cast_slice_mut(work), primes, work_words);
        for (entries, mut out) in out.row_bands(first.batch) {
            exec.context.check_cancelled()?;
            let (start, cols) = (band.start + entries.start, first.padded(entries.len()));
            for (index, (stage, values)) in products.iter().enumerate() {
                stage.back(exec, values.view().col_range(start..start + cols), work.row(index))?;
            }
            let window = first.window_row() * cols..work_words;
            let residues = work.as_ref().col_range(window);
            let Some(crt) = &setup.crt else {
                by_entry(
                    exec.backend(),
                    first.lazy_prime(),
                    MatRef::new(residues.row(0), setup.computed, cols),
                    out.cast(),
                );
                continue;
            };
            for degrees in ranges(setup.computed, RECOVERED_WORDS / first.batch) {
                let (words, count) = (degrees.start * cols..residues.cols(), degrees.len());
                crt.combine(
                    exec.backend(),
                    residues.col_range(words),
                    &mut recovered[..count * cols],
                );
                by_entry(
                    exec.backend(),
                    None,
                    MatRef::new(recovered, count, cols),
                    out.part(0..entries.len(), degrees),
                );
            }
        }
        Ok(())
    })?;
    Ok(c)
}
