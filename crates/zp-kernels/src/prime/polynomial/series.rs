//! The inverse of a series, term by term.

use crate::error::Result;
use crate::field::Field;
use crate::prime::vectors::delayed::convolved;
use crate::prime::vectors::word::Word;
use crate::runtime::exec::Exec;
use crate::runtime::memory::Buffer;

/// 1/f modulo x^`order`, for an f that is not empty. Fails if its constant term is zero.
pub(crate) fn inverse<W: Word>(
    exec: Exec<'_>,
    field: &Field,
    f: &[W],
    order: usize,
) -> Result<Buffer<W>> {
    // These do not wait for the inversion.
    let (mut inverse, cube) =
        (exec.zeroed(order)?, (0..3).fold(1, |power, _| field.to_montgomery(power)));
    let (first, tail) = (field.inverse(f[0].get())?, &f[1..f.len().min(order)]);
    // With −f/f(0) in Montgomery's form, each term takes one cheap reduction.
    let factor = field.montgomery_mul(cube, field.modulus() - first);
    inverse[0] = W::new(first);
    exec.with_zeros(tail.len(), |space| {
        let scaled: &mut [W] = bytemuck::cast_slice_mut(space);
        for (to, from) in scaled.iter_mut().zip(tail) {
            *to = W::new(field.montgomery_mul(factor, from.get()));
        }
        for degree in 1..order {
            let count = degree.min(tail.len());
            let known = &inverse[degree - count..degree];
            let term = convolved(known, &scaled[..count], field, |sum| field.montgomery(sum));
            inverse[degree] = W::new(term);
        }
        Ok(())
    })?;
    Ok(inverse)
}
