//! Euclid's algorithm without inversions: a remainder matters only up to a constant factor.

use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::packed::{Form, Packed};
use crate::prime::vectors::word::Word;
use crate::runtime::context::Control;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;
use crate::seam::Update;
use crate::simd::{Lanes, dispatch};

/// The monic gcd of two polynomials that do not end in zeros, in O(len a · len b) operations.
pub(crate) fn gcd<W: Word>(exec: Exec<'_>, field: &Field, pair: [&[W]; 2]) -> Result<Buffer<W>> {
    // Coefficient i is word i + 1. The zeros around them let steps run past either end.
    let (mut lens, room) = (pair.map(<[W]>::len), pair[0].len().max(pair[1].len()) + 10);
    exec.with_zeros(room * size_of::<W>() / 4, |space| {
        let (mut a, mut b) = bytemuck::cast_slice_mut::<_, W>(space).split_at_mut(room);
        a[1..=lens[0]].copy_from_slice(pair[0]);
        b[1..=lens[1]].copy_from_slice(pair[1]);
        loop {
            if lens[0] < lens[1] {
                (a, b, lens) = (b, a, [lens[1], lens[0]]);
            }
            if lens[1] <= 1 {
                break;
            }
            exec.context.check_cancelled()?;
            lens[0] = step(exec, field, a, b, lens)?;
            while lens[0] > 0 && a[lens[0]] == W::ZERO {
                lens[0] -= 1;
            }
        }
        if lens[1] == 1 {
            return Ok(Buffer::from(&[W::new(1)][..]));
        }
        let mut gcd = Buffer::from(&a[1..=lens[0]]);
        if let Some(last) = gcd.last() {
            let inverse = field.inverse(last.get())?;
            exec.slices(field).scale(&mut gcd, inverse);
        }
        Ok(gcd)
    })
}

/// Replaces a by a constant multiple of its remainder by b, and returns a bound on its length. Longer a's
/// may keep terms past that, which no later step reads.
#[inline]
fn step<W: Word>(
    exec: Exec<'_>,
    field: &Field,
    a: &mut [W],
    b: &[W],
    [la, lb]: [usize; 2],
) -> Result<usize> {
    let (top, lead, minus) = (a[la].get(), b[lb].get(), |c: u64| field.sub_residues(0, c));
    let mul = |x: u64, y: u64| field.montgomery_mul(x, y);
    let factors = match la - lb {
        0 => [lead, 0, minus(top)],
        1 => {
            let low = field.sub_residues(mul(top, b[lb - 1].get()), mul(lead, a[lb].get()));
            [mul(lead, lead), minus(mul(lead, top)), low]
        }
        _ => {
            let inverse = field.inverse(lead)?;
            for end in (lb..=la).rev() {
                let factor = field.mul(inverse, a[end].get());
                let target = &mut a[end + 1 - lb..end];
                exec.slices(field).merge_scaled(Update::Sub, target, factor, &b[1..]);
            }
            return Ok(lb - 1);
        }
    };
    combine(exec, field, &mut a[1..], b, lb - 1, factors);
    Ok(lb - 1)
}

/// Sets the first `len` of `a` to a constant times u·a\[i\] + v·b\[i\] + w·b\[i + 1\]. Up to seven more may change.
#[inline]
fn combine<W: Word>(
    exec: Exec<'_>,
    field: &Field,
    a: &mut [W],
    b: &[W],
    len: usize,
    factors: [u64; 3],
) {
    if W::BITS == 32 && field.modulus() >> 31 == 0 && len > 4 {
        return dispatch!(exec.backend(), |s| {
            let f = Packed::<_, u32>::in_form(s, field, Form::Shoup);
            for (index, a) in a[..len.next_multiple_of(8)].chunks_exact_mut(8).enumerate() {
                let b = &b[8 * index..][..9];
                let (mut even, mut odd) = (s.zero(), s.zero());
                for (x, factor) in [s.load(a), s.load(b), s.load(&b[1..])].into_iter().zip(factors)
                {
                    even = s.add64(even, s.mul_even(x, s.splat32(factor as u32)));
                    odd = s.add64(odd, s.mul_even(s.odd(x), s.splat32(factor as u32)));
                }
                // A sum is below 3p² < 1.5·p·2³².
                let high = u32::reduce_once(s, s.high_halves(even, odd), f.p);
                let even = s.mul_even(s.mul_even(even, f.inverse), f.p);
                let odd = s.mul_even(s.mul_even(odd, f.inverse), f.p);
                s.store(a, f.sub(high, s.high_halves(even, odd)));
            }
        });
    }
    // Dispatch unlocks the three-operand scalar product.
    dispatch!(exec.backend(), |_s| {
        let (field, [u, v, w]) = (*field, factors.map(u128::from));
        for (a, b) in a[..len].iter_mut().zip(b.windows(2)) {
            let [x, y, z] = [*a, b[0], b[1]].map(|word| u128::from(word.get()));
            *a = W::new(if field.modulus() >> 62 == 0 {
                field.montgomery(u * x + v * y + w * z)
            } else {
                let sum = field.add_residues(field.montgomery(u * x), field.montgomery(v * y));
                field.add_residues(sum, field.montgomery(w * z))
            });
        }
    })
}
