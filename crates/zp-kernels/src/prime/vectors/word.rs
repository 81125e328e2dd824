//! Lane operations in the two widths of residues.

use crate::simd::Lanes;
use crate::storage::Unpacked;

/// `u32` or `u64`, with the lane operations of that width.
pub(crate) trait Word: Unpacked {
    const BITS: u32;
    const LANES: usize = 256 / Self::BITS as usize;

    fn splat<S: Lanes>(s: S, value: Self) -> S::Vector;
    fn add<S: Lanes>(s: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn sub<S: Lanes>(s: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn mul_low<S: Lanes>(s: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn mul_high<S: Lanes>(s: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn less<S: Lanes>(s: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn shr<S: Lanes>(s: S, a: S::Vector, bits: u32) -> S::Vector;
    /// `a` modulo `m`, for `a` < 2`m` ≤ 2^`BITS`.
    fn reduce_once<S: Lanes>(s: S, a: S::Vector, m: S::Vector) -> S::Vector;
    /// Transposes the first `LANES` vectors.
    fn transpose<S: Lanes>(s: S, rows: [S::Vector; 8]) -> [S::Vector; 8];
}

/// The part of [`Word`] that differs between the widths in names only.
macro_rules! word_basics {
    ($word:ty, $splat:ident, $shr:ident, $($name:ident = $lane_op:ident),*) => {
        const BITS: u32 = <$word>::BITS;

        #[inline(always)]
        fn splat<S: Lanes>(s: S, value: Self) -> S::Vector {
            s.$splat(value)
        }

        #[inline(always)]
        fn shr<S: Lanes>(s: S, a: S::Vector, bits: u32) -> S::Vector {
            s.$shr(a, bits)
        }

        $(#[inline(always)]
        fn $name<S: Lanes>(s: S, a: S::Vector, b: S::Vector) -> S::Vector {
            s.$lane_op(a, b)
        })*
    };
}

impl Word for u32 {
    word_basics! {
        u32, splat32, shr32,
        add = add32, sub = sub32, mul_low = mul_low32, mul_high = mul_high32, less = less32
    }

    #[inline(always)]
    fn reduce_once<S: Lanes>(s: S, a: S::Vector, m: S::Vector) -> S::Vector {
        s.min32(a, s.sub32(a, m))
    }

    #[inline(always)]
    fn transpose<S: Lanes>(s: S, rows: [S::Vector; 8]) -> [S::Vector; 8] {
        s.transpose32(rows)
    }
}

impl Word for u64 {
    word_basics! {
        u64, splat64, shr64,
        add = add64, sub = sub64, mul_low = mul_low64, mul_high = mul_high64, less = less64
    }

    #[inline(always)]
    fn reduce_once<S: Lanes>(s: S, a: S::Vector, m: S::Vector) -> S::Vector {
        s.reduce_once64(a, m)
    }

    #[inline(always)]
    fn transpose<S: Lanes>(s: S, rows: [S::Vector; 8]) -> [S::Vector; 8] {
        let [a, b, c, d] = s.transpose64([rows[0], rows[1], rows[2], rows[3]]);
        [a, b, c, d, a, b, c, d]
    }
}
