//! Element-wise arithmetic on slices of residues.

use super::packed::{Multiplier, Packed, with_packed};
use super::word::Word;
use crate::field::Field;
use crate::runtime::exec::Exec;
use crate::seam::Update;
use crate::simd::{Backend, Lanes, dispatch, dispatch_widest};

impl Update {
    #[inline(always)]
    pub fn vector<S: Lanes, W: Word>(
        self,
        f: Packed<S, W>,
        old: S::Vector,
        new: S::Vector,
    ) -> S::Vector {
        match self {
            Update::Set => new,
            Update::Add => f.add(old, new),
            Update::Sub => f.sub(old, new),
        }
    }

    #[inline(always)]
    pub fn word<W: Word>(self, field: &Field, old: W, new: u64) -> W {
        W::new(match self {
            Update::Set => new,
            Update::Add => field.add_residues(old.get(), new),
            Update::Sub => field.sub_residues(old.get(), new),
        })
    }
}

/// Sets `dst[i] = op(dst[i], src[i])`, for slices of one vector or more.
#[inline(always)]
fn zip_vectors<S: Lanes, W: Word>(
    s: S,
    dst: &mut [W],
    src: &[W],
    op: impl Fn(S::Vector, S::Vector) -> S::Vector,
) {
    // The last vector may overlap the one before, so it is computed first and stored last.
    let (lanes, last) = (s.lanes::<W>(), dst.len() - s.lanes::<W>());
    let tail = op(s.load(&dst[last..]), s.load(&src[last..]));
    let body = last.next_multiple_of(lanes);
    for (dst, src) in dst[..body].chunks_exact_mut(lanes).zip(src.chunks_exact(lanes)) {
        s.store(dst, op(s.load(dst), s.load(src)));
    }
    s.store(&mut dst[last..], tail);
}

/// Slice arithmetic in one field on one instruction set. A source is at least as long as its
/// destination.
#[derive(Clone, Copy)]
pub(crate) struct Slices<'a> {
    pub field: &'a Field,
    pub backend: Backend,
}

impl Exec<'_> {
    pub(in crate::prime) fn slices(self, field: &Field) -> Slices<'_> {
        Slices { field, backend: self.backend() }
    }
}

impl Slices<'_> {
    /// Doubled vectors do not repay their last one, which overlaps, on only a few.
    #[inline]
    fn widest_for<W>(&self, words: &[W]) -> Backend {
        self.backend.limited(size_of_val(words) >= 512)
    }

    /// Merges `src` into `dst`.
    #[inline]
    pub fn merge<W: Word>(&self, update: Update, dst: &mut [W], src: &[W]) {
        if update == Update::Set {
            dst.copy_from_slice(&src[..dst.len()]);
        } else if dst.len() < W::LANES {
            for (dst, src) in dst.iter_mut().zip(src) {
                *dst = update.word(self.field, *dst, src.get());
            }
        } else {
            dispatch_widest!(self.widest_for(dst), |s| with_packed!(s, self.field, W, |f| {
                if update == Update::Add {
                    zip_vectors(
                        s,
                        dst,
                        src,
                        #[inline(always)]
                        |old, new| f.add(old, new),
                    )
                } else {
                    zip_vectors(
                        s,
                        dst,
                        src,
                        #[inline(always)]
                        |old, new| f.sub(old, new),
                    )
                }
            }))
        }
    }

    /// Merges `c·src` into `dst`, for a residue `c`.
    #[inline]
    pub fn merge_scaled<W: Word>(&self, update: Update, dst: &mut [W], c: u64, src: &[W]) {
        if c == 1 {
            self.merge(update, dst, src);
        } else if dst.len() < W::LANES {
            for (dst, src) in dst.iter_mut().zip(src) {
                *dst = update.word(self.field, *dst, self.field.mul(c, src.get()));
            }
        } else {
            let c = if update == Update::Sub { self.field.sub_residues(0, c) } else { c };
            dispatch_widest!(self.widest_for(dst), |s| with_packed!(s, self.field, W, |f| {
                let c = Multiplier::<W>::new(self.field, c).splat(s);
                if update == Update::Set {
                    zip_vectors(
                        s,
                        dst,
                        src,
                        #[inline(always)]
                        |_, new| f.mul(new, c),
                    )
                } else {
                    zip_vectors(
                        s,
                        dst,
                        src,
                        #[inline(always)]
                        |old, new| f.add(old, f.mul(new, c)),
                    )
                }
            }))
        }
    }

    /// Multiplies `words` by a residue `c`.
    pub fn scale<W: Word>(&self, words: &mut [W], c: u64) {
        dispatch!(self.backend, |s| {
            let f = Packed::<_, W>::new(s, self.field);
            let c = Multiplier::<W>::new(self.field, c).splat(s);
            for words in words.chunks_mut(W::LANES) {
                s.store_clipped(words, f.mul(s.load_padded(words), c));
            }
        })
    }
}
