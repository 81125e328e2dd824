//! A pencil as a smaller matrix of higher degree, by one block Krylov matrix (Keller-Gehrig 1985;
//! Villard 1996, §4).

use zp_kernels::internal::control::Control;

use crate::degrees::degree;
use crate::forms::hankel::first_dependencies;
use crate::{Context, Matrix, PolyMatrix, Result};

/// The factor by which the dimension falls. The two spare blocks then add an eighth to the cost, and
/// the smaller determinant about as much.
const SHRINKAGE: usize = 16;

/// Modulo 2, the first spare block falls short about once in 2 to the power of its rows.
const LEAST_BLOCK: usize = 8;

/// A constant c and a smaller R with det A = c·det R, in O(n^ω) operations. `None` unless A = L·x + C with L
/// invertible, and a few random vectors generate the whole space under −L⁻¹·C. R holds their relations.
pub(super) fn condensed(a: &PolyMatrix, context: &Context) -> Result<Option<(u64, PolyMatrix)>> {
    if degree(a) != 1 {
        return Ok(None);
    }
    let (field, n, leading) = (a.field(), a.rows(), a.coefficient(1)?);
    let (mut scale, mut action) = (1, Matrix::zero(field, n, n)?.sub(&a.coefficient(0)?)?);
    if leading != Matrix::identity(field, n)? {
        let leading = leading.lsp_with(context)?;
        if leading.rank() < n {
            return Ok(None);
        }
        (scale, action) = (leading.determinant()?, leading.solve_with(&action, context)?);
    }
    let m = n.div_ceil(SHRINKAGE).max(LEAST_BLOCK).min(n.div_ceil(2));
    let mut block = Matrix::random(field, m, n, 0)?;
    let mut vectors = block.to_rows();
    while vectors.len() < n + 2 * m {
        block = block.mul_with(&action, context)?;
        vectors.extend(block.to_rows());
    }
    let krylov = Matrix::from_rows(field, &vectors)?;
    let lsp = krylov.lsp_with(context)?;
    // With the last block dependent, every chain has shown its relation.
    if lsp.rank() < n || lsp.row_rank_profile()[n - 1] >= vectors.len() - m {
        return Ok(None);
    }
    context.trace("determinant/pencil");
    let monomials: Vec<_> = (0..vectors.len()).map(|row| (row % m, row / m)).collect();
    Ok(Some((scale, first_dependencies(&krylov, &lsp, &monomials, m, context)?)))
}
