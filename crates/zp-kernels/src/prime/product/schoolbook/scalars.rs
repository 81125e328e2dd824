//! Two polynomials that are too short to repay packing them.

use std::ops::Range;

use crate::field::Field;
use crate::prime::vectors::delayed::{Reciprocal, convolved};
use crate::prime::vectors::word::Word;
use crate::runtime::memory::Buffer;

/// The products of 32-bit and of 64-bit words up to which this is the fastest way.
pub(super) const MOST_PRODUCTS: [usize; 2] = [64, 400];

/// These `degrees` of a·b, for factors that are not empty.
#[inline]
pub(super) fn multiply<W: Word>(
    field: &Field,
    a: &[W],
    b: &[W],
    degrees: &Range<usize>,
) -> Buffer<W> {
    let (field, end) = (*field, degrees.end.min(a.len() + b.len() - 1));
    // The logarithm of the most products in a sum that `unrolled` can reduce.
    let zeros = field.modulus().leading_zeros();
    let room = if W::BITS == 32 { 2 * (zeros - 32) } else { zeros };
    let mut c = match (degrees.start, a.len().max(b.len()), room) {
        (0, ..=4, 2..) => unrolled::<W, 4, 7>(&field, a, b),
        (0, ..=8, 3..) => unrolled::<W, 8, 15>(&field, a, b),
        _ => {
            let term = |degree: usize| {
                let (first, last) = (degree.saturating_sub(b.len() - 1), degree.min(a.len() - 1));
                let (a, b) = (&a[first..=last], &b[degree - last..=degree - first]);
                W::new(convolved(a, b, &field, |sum| field.div_rem(sum).1))
            };
            (degrees.start..end).map(term).collect()
        }
    };
    c.truncate(end);
    c
}

/// All M = 2N − 1 terms, for factors of up to N. So many products must fit a word if the residues are narrow, and
/// else stay below p·2⁶⁴.
#[inline(always)]
fn unrolled<W: Word, const N: usize, const M: usize>(field: &Field, a: &[W], b: &[W]) -> Buffer<W> {
    let (mut x, mut y, mut c, reciprocal) = ([0; N], [0; N], [W::ZERO; M], Reciprocal::new(field));
    for i in 0..N {
        (x[i], y[i]) = (a.get(i).map_or(0, |c| c.get()), b.get(i).map_or(0, |c| c.get()));
    }
    let mut sums = [0u128; M];
    for i in 0..N {
        for j in 0..N {
            sums[i + j] += u128::from(x[i]) * u128::from(y[j]);
        }
    }
    for (c, sum) in c.iter_mut().zip(sums) {
        *c = W::new(if W::BITS == 32 {
            reciprocal.residue(reciprocal.lazy(sum as u64))
        } else {
            field.div_rem(sum).1
        });
    }
    Buffer::from(&c[..])
}
