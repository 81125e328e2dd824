//! Moves between storage by entry and storage by coefficient, a square of lanes at a time.

use std::marker::PhantomData;
use std::ops::Range;

use crate::field::Field;
use crate::prime::vectors::packed::{Multiplier, Packed, with_packed};
use crate::prime::vectors::word::Word;
use crate::simd::{Backend, Lanes, dispatch, dispatch_widest};
use crate::storage::Span;
use crate::storage::view::{MatMut, MatRef, ranges};

/// Reads coefficients in words `W` as multiples of their residues modulo a prime in words `Q`.
/// `Q` is no wider than `W`.
#[derive(Clone, Copy)]
pub(crate) struct Lift<W, Q> {
    prime: Field,
    /// The factors of the low and the high half of a word, or `None` for a plain copy.
    factors: Option<[Multiplier<Q>; 2]>,
    /// Whether a word may be too long for one product modulo the prime.
    is_long: bool,
    word: PhantomData<W>,
}

/// `count` words from `start` on, then zeros.
#[inline(always)]
fn load_prefix<S: Lanes, W: Word>(s: S, words: &[W], start: usize, count: usize) -> S::Vector {
    const MASKS: [u32; 16] = [!0, !0, !0, !0, !0, !0, !0, !0, 0, 0, 0, 0, 0, 0, 0, 0];
    // Reading on into the next entry, and masking it off, is faster than a partial load.
    let vector = s.load_padded(words.get(start..).unwrap_or_default());
    if count >= W::LANES {
        vector
    } else {
        s.and(vector, s.load(&MASKS[8 - count * (8 / W::LANES)..]))
    }
}

impl<W: Word, Q: Word> Lift<W, Q> {
    pub fn new(field: &Field, prime: Field, factor: u64) -> Self {
        let is_copy = factor == 1 && W::BITS == Q::BITS && field.modulus() <= prime.modulus();
        let factors = (!is_copy).then(|| {
            [factor, prime.mul(factor, 1 << 32)].map(|factor| Multiplier::new(&prime, factor))
        });
        Lift {
            prime,
            factors,
            is_long: *field != prime && field.modulus() >> 62 != 0,
            word: PhantomData,
        }
    }

    /// One vector of an entry's coefficients, from `degree` on.
    #[inline(always)]
    fn vector<S: Lanes>(
        &self,
        f: Packed<S, Q>,
        words: &[W],
        entry: Span,
        degree: usize,
    ) -> S::Vector {
        let (start, count) = (entry.start + degree, entry.len.saturating_sub(degree));
        let second = if W::BITS == Q::BITS {
            f.p
        } else {
            load_prefix(f.s, words, start + 4, count.saturating_sub(4))
        };
        self.reduce(f, load_prefix(f.s, words, start, count), second)
    }

    /// As `vector`, where the entry has a whole vector of coefficients from `start` on.
    #[inline(always)]
    fn whole_vector<S: Lanes>(&self, f: Packed<S, Q>, words: &[W], start: usize) -> S::Vector {
        let (s, words) = (f.s, &words[start..start + f.s.lanes::<Q>()]);
        self.reduce(f, s.load(words), s.load(&words[s.lanes::<Q>() - s.lanes::<W>()..]))
    }

    /// `second` is read only if `W` is wider than `Q`.
    #[inline(always)]
    fn reduce<S: Lanes>(&self, f: Packed<S, Q>, first: S::Vector, second: S::Vector) -> S::Vector {
        let s = f.s;
        let Some([low_factor, high_factor]) = self.factors else { return first };
        if W::BITS == 32 || Q::BITS == 64 && !self.is_long {
            return f.mul(first, low_factor.splat(s));
        }
        let [low, high] = if Q::BITS == 32 {
            s.split64(first, second)
        } else {
            [s.and(first, s.splat64(u32::MAX.into())), s.shr64(first, 32)]
        };
        f.add(f.mul(low, low_factor.splat(s)), f.mul(high, high_factor.splat(s)))
    }

    /// Fills `out`, a whole number of 256-bit vectors, with one entry.
    pub fn entry(&self, backend: Backend, words: &[W], entry: Span, out: &mut [Q]) {
        let lift = *self;
        dispatch_widest!(backend, |s| {
            let lanes = s.lanes::<Q>();
            let (whole, rest) = out.split_at_mut(entry.len / lanes * lanes);
            let sources = words[entry.range()].chunks_exact(lanes);
            with_packed!(s, &lift.prime, Q, |f| {
                for (out, source) in whole.chunks_exact_mut(lanes).zip(sources) {
                    s.store(out, lift.whole_vector(f, source, 0));
                }
            });
            let (s, f) = (s.single(), Packed::new(s.single(), &self.prime));
            for (index, out) in rest.chunks_exact_mut(Q::LANES).enumerate() {
                s.store(out, self.vector(f, words, entry, whole.len() + index * Q::LANES));
            }
        })
    }

    /// Fills column j of `out` with entry j from degree `first` on, or with zeros if there is none. Its
    /// rows have `width` words, a whole number of vectors.
    pub fn by_coefficient(
        &self,
        backend: Backend,
        words: &[W],
        entries: &[Span],
        first: usize,
        out: &mut [Q],
        width: usize,
    ) {
        let rows = out.len() / width;
        dispatch!(backend, |s| {
            let f = Packed::new(s, &self.prime);
            for cols in ranges(width, Q::LANES) {
                let mut spans = [Span::default(); 8];
                for (span, entry) in spans.iter_mut().zip(entries.iter().skip(cols.start)) {
                    *span = entry.cut(first..usize::MAX);
                }
                let shortest =
                    spans[..Q::LANES].iter().fold(usize::MAX, |len, span| len.min(span.len));
                // Long entries are read a few terms at a time, and short ones mostly lie in a row.
                let ahead =
                    if spans[0].len > rows { 2 * rows } else { 4 * Q::LANES * spans[0].len };
                for degrees in ranges(rows, Q::LANES) {
                    if (degrees.start * size_of::<W>()).is_multiple_of(64) {
                        for lane in 0..Q::LANES {
                            s.prefetch(
                                words
                                    .as_ptr()
                                    .wrapping_add(spans[lane].start + degrees.start + ahead),
                            );
                        }
                    }
                    let mut square = [s.zero(); 8];
                    if degrees.start + Q::LANES <= shortest {
                        if self.factors.is_none() && W::BITS == Q::BITS {
                            for lane in 0..Q::LANES {
                                square[lane] = s.load(&words[spans[lane].start + degrees.start..]);
                            }
                        } else {
                            with_packed!(s, &self.prime, Q, |f| {
                                for lane in 0..Q::LANES {
                                    square[lane] = self.whole_vector(
                                        f,
                                        words,
                                        spans[lane].start + degrees.start,
                                    );
                                }
                            })
                        }
                    } else {
                        for lane in 0..Q::LANES {
                            square[lane] = self.vector(f, words, spans[lane], degrees.start);
                        }
                    }
                    square = Q::transpose(s, square);
                    let out = &mut out[degrees.start * width + cols.start..];
                    for lane in 0..Q::LANES {
                        if lane < degrees.len() {
                            s.store(&mut out[lane * width..], square[lane]);
                        }
                    }
                }
            }
        })
    }
}

/// Sets row j of `out` to column j of `source`, which may have more columns. With a `lazy` field,
/// also brings values from [0, 2p) to [0, p).
pub(crate) fn by_entry<Q: Word>(
    backend: Backend,
    lazy: Option<&Field>,
    source: MatRef<'_, Q>,
    mut out: MatMut<'_, Q>,
) {
    dispatch!(backend, |s| {
        let p = Q::splat(s, Q::new(lazy.map_or(0, Field::modulus)));
        // As in reading, the words that follow belong to the same entries if those are long.
        let ahead =
            if out.rows() > 2 * Q::LANES { 4 * Q::LANES * out.cols() } else { 2 * out.cols() };
        // A last square that overlaps the one before is faster than a partial one.
        let whole = |lanes: Range<usize>| lanes.end.saturating_sub(Q::LANES)..lanes.end;
        for entries in ranges(out.rows(), Q::LANES).map(whole) {
            for degrees in ranges(out.cols(), Q::LANES).map(whole) {
                let mut square = [s.zero(); 8];
                if degrees.len() == Q::LANES && entries.len() == Q::LANES {
                    let (source, mut out) = (
                        source.part(
                            degrees.start..degrees.start + Q::LANES,
                            entries.start..entries.start + Q::LANES,
                        ),
                        out.part(
                            entries.start..entries.start + Q::LANES,
                            degrees.start..degrees.start + Q::LANES,
                        ),
                    );
                    for lane in 0..Q::LANES {
                        square[lane] = Q::reduce_once(s, s.load(source.row(lane)), p);
                    }
                    square = Q::transpose(s, square);
                    for lane in 0..Q::LANES {
                        s.prefetch(out.row(lane).as_ptr().wrapping_add(ahead));
                        s.store(out.row(lane), square[lane]);
                    }
                    continue;
                }
                for lane in 0..Q::LANES {
                    if lane < degrees.len() {
                        // Modulo 0, `reduce_once` changes nothing.
                        square[lane] = Q::reduce_once(
                            s,
                            s.load_padded(&source.row(degrees.start + lane)[entries.start..]),
                            p,
                        );
                    }
                }
                square = Q::transpose(s, square);
                for lane in 0..Q::LANES {
                    if lane < entries.len() {
                        s.store_clipped(
                            &mut out.row(entries.start + lane)[degrees.start..],
                            square[lane],
                        );
                    }
                }
            }
        }
    })
}

/// As [`by_entry`], for one entry whose coefficients are already consecutive.
pub(crate) fn copy_entry<Q: Word>(
    backend: Backend,
    lazy: Option<&Field>,
    source: &[Q],
    out: &mut [Q],
) {
    dispatch_widest!(backend, |s| {
        let (p, lanes) = (Q::splat(s, Q::new(lazy.map_or(0, Field::modulus))), s.lanes::<Q>());
        for (out, source) in out.chunks_mut(lanes).zip(source.chunks(lanes)) {
            s.store_clipped(out, Q::reduce_once(s, s.load_padded(source), p));
        }
    })
}
