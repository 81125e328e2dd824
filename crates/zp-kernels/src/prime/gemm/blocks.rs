//! The products and sums that Strassen–Winograd is made of.

use super::Gemm;
use crate::error::Result;
use crate::prime::vectors::packed::Packed;
use crate::prime::vectors::word::Word;
use crate::runtime::exec::Exec;
use crate::seam::Update;
use crate::seam::strassen::Blocks;
use crate::simd::{Lanes, dispatch};
use crate::storage::view::{MatMut, MatRef};

impl<W: Word> Blocks<W> for Gemm {
    fn product(
        &self,
        exec: Exec<'_>,
        update: Update,
        c: MatMut<'_, W>,
        a: MatRef<'_, W>,
        b: MatRef<'_, W>,
    ) -> Result<()> {
        self.multiply(exec, update, c, a, b)
    }

    fn combine(
        &self,
        exec: Exec<'_>,
        sign: Update,
        dst: &mut MatMut<'_, W>,
        [left, right]: [Option<MatRef<'_, W>>; 2],
    ) {
        dispatch!(exec.backend(), |s| {
            let f = Packed::<_, W>::new(s, &self.field);
            for i in 0..dst.rows() {
                let (left, right) = (left.map(|left| left.row(i)), right.map(|right| right.row(i)));
                for (index, dst) in dst.row(i).chunks_mut(W::LANES).enumerate() {
                    let left = s.load_padded(left.map_or(&*dst, |left| &left[index * W::LANES..]));
                    let right =
                        s.load_padded(right.map_or(&*dst, |right| &right[index * W::LANES..]));
                    s.store_clipped(dst, sign.vector(f, left, right));
                }
            }
        })
    }
}
