//! Evaluation with lanes along each polynomial, for matrices of few entries.
//!
//! The trunk of each transform runs in place, in a row of its own.

use super::middle::{self, Middle, Source};
use super::plan::{StageTimes, has_short_products};
use super::setup::{Kept, Setup, Values, inverse_size};
use crate::error::Result;
use crate::prime::matrix::pointwise::Pointwise;
use crate::prime::ntt::Ntt;
use crate::prime::product::transposition::{Lift, copy_entry};
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::seam::product::reused::Factor;
use crate::storage::view::{MatMut, MatRef, ranges};
use crate::storage::{Entries, Operand};
use crate::tuning::Layout;

/// The product by transforms of `size`, in words `Q`.
pub(super) fn multiply<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    size: usize,
    [a, b]: [&Operand<'_, W>; 2],
    mut kept: Option<&mut Kept>,
) -> Result<Entries<W>> {
    // Of a factor whose values are all known, only the number of entries is read.
    let is_known = |kept: &&mut Kept| {
        kept.factor == Factor::Right && kept.values.len() == setup.primes().len()
    };
    let b = if kept.as_ref().is_some_and(is_known) { b.reborrow() } else { b.transpose() };
    let (exec, entries, operands) = (setup.exec, setup.shape.m * setup.shape.n, [a, &b]);
    // A row has one transform per prime. The gap keeps the last loads of the CRT inside it.
    let (stride, primes) = (size + 16, setup.primes());
    let transform = |&prime| Ntt::<Q>::new(prime, exec.backend(), Layout::Along, size);
    let ntts = primes.iter().map(transform).collect::<Result<Vec<_>>>()?;
    let mut products = Values::new::<Q>(exec, entries, primes.len() * stride)?;
    let parts =
        products.view_mut().col_bands(stride).map(|(_, part)| part.split_cols(size).0).enumerate();
    if kept.is_some() {
        for (index, part) in parts {
            modulo_one_prime(setup, (index, &ntts[index]), operands, kept.as_deref_mut(), part)?;
        }
    } else {
        let StageTimes { left, right, pointwise, .. } = setup.times;
        let job = exec.for_job((left + right + pointwise) * primes.len() as f64);
        let bytes = (a.spans.len() + b.spans.len()) * size * size_of::<Q>();
        job.in_rounds(parts, bytes, |(index, part), exec| {
            modulo_one_prime(&setup.on(exec), (index, &ntts[index]), operands, None, part)
        })?;
    }
    interpolate(setup, &ntts, products.view_mut(), stride)
}

/// Fills `product` with the trunks to invert, modulo the prime of that index.
fn modulo_one_prime<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    (index, ntt): (usize, &Ntt<Q>),
    operands: [&Operand<'_, W>; 2],
    kept: Option<&mut Kept>,
    mut product: MatMut<'_, Q>,
) -> Result<()> {
    let (exec, prime, size) = (setup.exec, setup.primes()[index], product.cols());
    let kept_factor = kept.as_ref().map(|kept| kept.factor);
    let [resident, kept_side] = [setup.resident(kept_factor), kept_factor]
        .map(|factor| factor.map(|factor| factor as usize));
    let pointwise = Pointwise::new(prime, setup.shape.k);
    let is_short = kept.is_none() && has_short_products(&prime, setup.shape);
    let scaled = inverse_size(&prime, if is_short { size / 8 } else { size });
    let lifts = setup.lifts(index, prime.mul(scaled, pointwise.radix()));
    let known = kept.as_ref().and_then(|kept| kept.values.get(index));
    let counts = [0, 1].map(|side| operands[side].spans.len());

    let mut apart = [None, None];
    for side in (0..2)
        .filter(|&side| resident != Some(side) && (known.is_none() || kept_side != Some(side)))
    {
        apart[side] = Some(Values::new::<Q>(exec, counts[side], size)?);
    }
    let mut targets = apart.each_mut().map(|values| values.as_mut().map(Values::view_mut));
    if let Some(side) = resident {
        targets[side] = Some(product.part(0..counts[side], 0..size));
    }
    forward_trunks(setup, ntt, &lifts, operands, targets)?;

    let mut sources = apart.each_ref().map(|values| {
        values.as_ref().map_or(Source::Resident, |values| Source::Trunks(values.view()))
    });
    if is_short {
        let sources = sources.map(|source| source.trunks().map(MatRef::cast));
        return middle::by_short_products(setup, ntt.narrow(), sources, product.cast());
    }
    let middle = Middle::new(setup, ntt, pointwise)?;
    let fresh = kept_side
        .and_then(|side| sources[side].trunks())
        .map(|trunks| middle.keep(trunks))
        .transpose()?;
    if let (Some(side), Some(values)) = (kept_side, known.or(fresh.as_ref())) {
        sources[side] = Source::Values(values.view());
    }
    middle.run(sources, product)?;
    if let Some(kept) = kept {
        kept.values.extend(fresh);
    }
    Ok(())
}

/// Transforms each entry of the operands that have a target into a row of it.
fn forward_trunks<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    ntt: &Ntt<Q>,
    lifts: &[Lift<W, Q>; 2],
    operands: [&Operand<'_, W>; 2],
    targets: [Option<MatMut<'_, Q>>; 2],
) -> Result<()> {
    let (exec, unit) =
        (setup.exec.for_job(setup.times.left + setup.times.right), Q::LANES * Q::LANES);
    let mut tasks = Vec::new();
    for (side, target) in targets.into_iter().enumerate() {
        let size = exec.task_size(operands[side].spans.len());
        tasks.extend(
            target.into_iter().flat_map(|target| target.row_bands(size)).map(|band| (side, band)),
        );
    }
    exec.for_each(tasks.into_iter(), |(side, (entries, mut target)), exec| {
        for (row, &entry) in operands[side].spans[entries].iter().enumerate() {
            exec.context.check_cancelled()?;
            let (work, filled) = (target.row(row), entry.len.div_ceil(unit).max(1));
            lifts[side].entry(
                exec.backend(),
                operands[side].words,
                entry,
                &mut work[..filled * unit],
            );
            ntt.forward_trunk(exec.context, work, filled, setup.plan.points / unit)?;
        }
        Ok(())
    })
}

/// A single entry is shared among the threads by primes, and then by degrees.
fn interpolate<W: Word, Q: Word>(
    setup: &Setup<'_, W>,
    ntts: &[Ntt<Q>],
    products: MatMut<'_, Q>,
    stride: usize,
) -> Result<Entries<W>> {
    let (exec, shape) = (setup.exec.for_job(setup.times.back * ntts.len() as f64), setup.shape);
    let (width, known) = (shape.window().len(), setup.plan.points / (Q::LANES * Q::LANES));
    let mut c = setup.answer()?;
    let size = exec.task_size(products.rows());
    let tasks = products.row_bands(size).zip(c.words.chunks_mut(size * width));
    exec.for_each(tasks, |((_, mut products), out), exec| {
        for (row, out) in out.chunks_exact_mut(width).enumerate() {
            let (work, out) = (products.row(row), &mut out[..setup.computed]);
            exec.for_each(work.chunks_exact_mut(stride).zip(ntts), |(work, ntt), exec| {
                ntt.inverse_trunk(exec.context, work, known)?;
                exec.context.check_cancelled()
            })?;
            let (residues, size) =
                (MatRef::new(work, ntts.len(), stride), exec.task_size(out.len()));
            exec.for_each(
                ranges(out.len(), size).zip(out.chunks_mut(size)),
                |(degrees, out), exec| {
                    let residues = residues.col_range(shape.lo + degrees.start..stride);
                    match &setup.crt {
                        Some(crt) => crt.combine(exec.backend(), residues, out),
                        None => {
                            let lazy = ntts[0].has_lazy_output().then_some(&setup.primes()[0]);
                            copy_entry(
                                exec.backend(),
                                lazy,
                                residues.row(0),
                                bytemuck::cast_slice_mut(out),
                            );
                        }
                    }
                    Ok(())
                },
            )?;
        }
        Ok(())
    })?;
    Ok(c)
}
