//! One product for each pair of entries, at their own lengths: for single polynomials and tiny matrices.

use super::blocks::WordBlocks;
use super::karatsuba;
use crate::error::Result;
use crate::runtime::context::Control;
use crate::runtime::memory::{Buffer, Scratch};
use crate::seam::product::Product;
use crate::seam::product::shape::Shape;
use crate::simd::carryless::{Carryless, Clmul, enter_carryless, with_clmul};
use crate::storage::view::positions;
use crate::storage::{Bit, Entries, Operand, Run, bits};
use crate::tuning::ProductAlgorithm;

/// Up to this many products of words, a pair of entries is not copied into blocks.
const MOST_SINGLE_PRODUCTS: usize = 12;

/// The blocks at which Karatsuba's method stops.
fn base_len(product: Product<'_>) -> usize {
    match product.algorithm() {
        ProductAlgorithm::Schoolbook => usize::MAX,
        _ => product.exec.tuning().karatsuba_base.div_ceil(8),
    }
}

fn takes_single_words(wa: usize, wb: usize) -> bool {
    wa.min(wb) <= 1 || wa.saturating_mul(wb) <= MOST_SINGLE_PRODUCTS
}

pub(super) fn ns(product: Product<'_>, shape: &Shape) -> f64 {
    let (costs, [wa, wb]) =
        (&product.costs().binary, [shape.la, shape.lb].map(|len| len.div_ceil(64)));
    let pair = if takes_single_words(wa, wb) {
        2.0 * costs.entry + (wa * wb) as f64 * costs.single_product
    } else {
        let (products, sums) =
            karatsuba::operations([wa.div_ceil(4), wb.div_ceil(4)], base_len(product));
        8.0 * costs.entry
            + products * costs.block_product
            + (32.0 * sums + 4.0 * (wa + wb) as f64) * costs.summed_word
    };
    0.5 * costs.call + shape.entries()[2] * (costs.entry + shape.k as f64 * pair)
}

/// Sums of products whose factors have at most certain lengths.
struct Sums {
    clmul: Clmul,
    blocks: WordBlocks,
    /// None if every pair goes word by word.
    space: Option<Scratch>,
}

impl Sums {
    #[inline]
    fn new(product: Product<'_>, [wa, wb]: [usize; 2]) -> Result<Sums> {
        let (blocks, lens) =
            (WordBlocks { base_len: base_len(product) }, [wa.div_ceil(4), wb.div_ceil(4)]);
        let vectors =
            || 2 * (lens[0] + lens[1]) + karatsuba::work_vectors([1; 3], lens, blocks.base_len);
        let space = (!takes_single_words(wa, wb))
            .then(|| product.exec.scratch(32 * vectors()))
            .transpose()?;
        Ok(Sums { clmul: product.exec.clmul(), blocks, space })
    }

    #[inline]
    fn add<'a>(&mut self, sum: &mut [u64], pairs: impl Iterator<Item = [Run<'a, Bit>; 2]>) {
        with_clmul!(self.clmul, |s| enter_carryless!(
            s,
            for [a, b] in pairs {
                match &mut self.space {
                    Some(space) if !takes_single_words(a.word_count(), b.word_count()) => {
                        add_by_blocks(s, &self.blocks, sum, [a, b], space.get_mut())
                    }
                    _ => add_by_words(s, sum, a, b),
                }
            }
        ))
    }
}

pub(crate) fn multiply(
    product: Product<'_>,
    [a, b]: [&Operand<'_, Bit>; 2],
    shape: &Shape,
) -> Result<Entries<Bit>> {
    let words @ [wa, wb] = [shape.la, shape.lb].map(|len| len.div_ceil(64));
    let mut c = Entries::<Bit>::uniform(product.exec, shape.m, shape.n, 64 * (wa + wb))?;
    let mut sums = Sums::new(product, words)?;
    for ((i, j), sum) in positions(shape.m, shape.n).zip(c.words.chunks_exact_mut(wa + wb)) {
        product.exec.context.check_cancelled()?;
        sums.add(sum, (0..shape.k).map(|l| [a.run(a.span(i, l)), b.run(b.span(l, j))]));
    }
    Ok(c.cut(shape.window()))
}

pub(crate) fn multiply_pair(product: Product<'_>, pair: [Run<'_, Bit>; 2]) -> Result<Buffer<u64>> {
    product.exec.context.check_cancelled()?;
    let words = pair.map(|run| run.word_count());
    let mut sum = product.exec.zeroed(words[0] + words[1])?;
    Sums::new(product, words)?.add(&mut sum, [pair].into_iter());
    Ok(sum)
}

#[inline(always)]
fn add_by_words<S: Carryless>(s: S, sum: &mut [u64], a: Run<'_, Bit>, b: Run<'_, Bit>) {
    let (short, long) = if a.span.len <= b.span.len { (a, b) } else { (b, a) };
    for i in 0..short.word_count() {
        let (factor, sum, mut carry) = (short.word(i), &mut sum[i..=i + long.word_count()], 0);
        for j in 0..long.word_count() {
            let product = s.mul_words(factor, long.word(j));
            (sum[j], carry) = (sum[j] ^ product as u64 ^ carry, (product >> 64) as u64);
        }
        sum[long.word_count()] ^= carry;
    }
}

#[inline(always)]
fn add_by_blocks<S: Carryless>(
    s: S,
    terms: &WordBlocks,
    sum: &mut [u64],
    [a, b]: [Run<'_, Bit>; 2],
    space: &mut [S::Vector],
) {
    let lens @ [la, lb] = [a.span.len.div_ceil(256), b.span.len.div_ceil(256)];
    let (copies, space) = space.split_at_mut(la + lb);
    let (c, work) = space.split_at_mut(la + lb);
    copies.fill(s.splat(0));
    bits::add(bytemuck::cast_slice_mut(copies), 0, a);
    bits::add(bytemuck::cast_slice_mut(copies), 256 * la, b);
    karatsuba::multiply(s, terms, c, [copies, &copies[la..]], lens, work);
    bits::add_words(sum, bytemuck::cast_slice(c));
}
