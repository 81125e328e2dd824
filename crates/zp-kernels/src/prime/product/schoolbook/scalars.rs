//! Two polynomials that are too short to repay packing them.

use std::ops::Range;

use crate::field::Field;
use crate::prime::vectors::delayed::convolved;
use crate::prime::vectors::word::Word;
use crate::runtime::memory::Buffer;

/// The products of 32-bit and of 64-bit words up to which this is the fastest way.
pub(super) const MOST_PRODUCTS: [usize; 2] = [48, 400];

/// These `degrees` of a·b, for factors that are not empty.
#[inline]
pub(super) fn multiply<W: Word>(
    field: &Field,
    a: &[W],
    b: &[W],
    degrees: &Range<usize>,
) -> Buffer<W> {
    let (field, end) = (*field, degrees.end.min(a.len() + b.len() - 1));
    let mut c = Buffer::default();
    c.resize(end.saturating_sub(degrees.start));
    // The shorter factor has at most six terms, and so many products of 30 bits fit a word.
    if W::BITS == 32 && field.modulus() >> 30 == 0 {
        let mut sums = [0; MOST_PRODUCTS[0]];
        for (degree, x) in a.iter().enumerate() {
            sums[degree..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x.get() * y.get());
        }
        for (c, sum) in c.iter_mut().zip(sums.iter().skip(degrees.start)) {
            *c = W::new(sum % field.modulus());
        }
        return c;
    }
    for (c, degree) in c.iter_mut().zip(degrees.start..end) {
        let (first, last) = (degree.saturating_sub(b.len() - 1), degree.min(a.len() - 1));
        let (a, b) = (&a[first..=last], &b[degree - last..=degree - first]);
        *c = W::new(convolved(a, b, &field, |sum| field.div_rem(sum).1));
    }
    c
}
