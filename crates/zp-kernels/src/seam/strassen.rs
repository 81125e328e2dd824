//! One level of Strassen's product in Winograd's form: seven half-size products and fifteen sums.

use super::Update;
use super::arithmetic::Update::{Add, Set, Sub};
use crate::error::Result;
use crate::runtime::exec::Exec;
use crate::storage::Element;
use crate::storage::view::{MatMut, MatRef};

/// The products and sums of blocks, in some arithmetic.
pub(crate) trait Blocks<E: Element> {
    /// Merges A·B into C.
    fn product(
        &self,
        exec: Exec<'_>,
        update: Update,
        c: MatMut<'_, E::Word>,
        a: MatRef<'_, E::Word>,
        b: MatRef<'_, E::Word>,
    ) -> Result<()>;

    /// Sets `dst` to `left` ± `right`; a missing operand is `dst` itself.
    fn combine(
        &self,
        exec: Exec<'_>,
        sign: Update,
        dst: &mut MatMut<'_, E::Word>,
        operands: [Option<MatRef<'_, E::Word>>; 2],
    );
}

/// Merges A·B into C. Rows and columns beyond a size that halves well take thin products.
pub(crate) fn multiply<E: Element>(
    blocks: &impl Blocks<E>,
    exec: Exec<'_>,
    update: Update,
    mut c: MatMut<'_, E::Word>,
    a: MatRef<'_, E::Word>,
    b: MatRef<'_, E::Word>,
) -> Result<()> {
    let (rows, inner, cols) = (a.rows(), b.rows(), b.cols());
    let (m, words, n) = (rows & !1, (inner / E::PER_WORD) & !1, cols & !1);
    let k = words * E::PER_WORD;
    let (even_a, even_b) = (a.part(0..m, 0..words), b.part(0..k, 0..n));
    if update == Set {
        even_product(blocks, exec, c.part(0..m, 0..n), even_a, even_b)?;
    } else {
        let mut space = exec.scratch(m * n * size_of::<E::Word>())?;
        let mut product = MatMut::new(space.get_mut(), m, n);
        even_product(blocks, exec, product.reborrow(), even_a, even_b)?;
        blocks.combine(exec, update, &mut c.part(0..m, 0..n), [None, Some(product.as_ref())]);
    }
    blocks.product(
        exec,
        update.continued(),
        c.part(0..m, 0..n),
        a.part(0..m, words..a.cols()),
        b.part(k..inner, 0..n),
    )?;
    blocks.product(exec, update, c.part(0..m, n..cols), a.row_range(0..m), b.col_range(n..cols))?;
    blocks.product(exec, update, c.part(m..rows, 0..cols), a.row_range(m..rows), b)
}

fn quarters<T: Copy>(a: MatRef<'_, T>) -> [MatRef<'_, T>; 4] {
    let (m, n) = (a.rows() / 2, a.cols() / 2);
    [(0, 0), (0, n), (m, 0), (m, n)].map(|(i, j)| a.part(i..i + m, j..j + n))
}

/// C = A·B for even sizes, with two temporaries. Three of the products accumulate into C.
fn even_product<E: Element>(
    blocks: &impl Blocks<E>,
    exec: Exec<'_>,
    c: MatMut<'_, E::Word>,
    a: MatRef<'_, E::Word>,
    b: MatRef<'_, E::Word>,
) -> Result<()> {
    let (m, words, k, n) = (a.rows() / 2, a.cols() / 2, b.rows() / 2, b.cols() / 2);
    let ([a11, a12, a21, a22], [b11, b12, b21, b22]) = (quarters(a), quarters(b));
    let (top, bottom) = c.split_rows(m);
    let ((mut c11, mut c12), (mut c21, mut c22)) = (top.split_cols(n), bottom.split_cols(n));
    let (mut left, mut right) = (
        exec.scratch(m * words * size_of::<E::Word>())?,
        exec.scratch(k * n * size_of::<E::Word>())?,
    );
    let (mut x, mut y) =
        (MatMut::new(left.get_mut(), m, words), MatMut::new(right.get_mut(), k, n));

    blocks.combine(exec, Sub, &mut x, [Some(a11), Some(a21)]);
    blocks.combine(exec, Sub, &mut y, [Some(b22), Some(b12)]);
    blocks.product(exec, Set, c21.reborrow(), x.as_ref(), y.as_ref())?;
    blocks.combine(exec, Add, &mut x, [Some(a21), Some(a22)]);
    blocks.combine(exec, Sub, &mut y, [Some(b12), Some(b11)]);
    blocks.product(exec, Set, c22.reborrow(), x.as_ref(), y.as_ref())?;
    blocks.combine(exec, Sub, &mut x, [None, Some(a11)]);
    blocks.combine(exec, Sub, &mut y, [Some(b22), None]);
    blocks.product(exec, Set, c12.reborrow(), x.as_ref(), y.as_ref())?;
    blocks.product(exec, Set, c11.reborrow(), a11, b11)?;
    blocks.combine(exec, Add, &mut c12, [None, Some(c11.as_ref())]);
    blocks.combine(exec, Add, &mut c21, [None, Some(c12.as_ref())]);
    blocks.combine(exec, Add, &mut c12, [None, Some(c22.as_ref())]);
    blocks.combine(exec, Add, &mut c22, [None, Some(c21.as_ref())]);
    blocks.combine(exec, Sub, &mut x, [Some(a12), None]);
    blocks.product(exec, Add, c12, x.as_ref(), b22)?;
    blocks.combine(exec, Sub, &mut y, [None, Some(b21)]);
    blocks.product(exec, Sub, c21, a22, y.as_ref())?;
    blocks.product(exec, Add, c11, a12, b21)
}
