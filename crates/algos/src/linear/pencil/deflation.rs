//! From any pencil to one whose leading term is the identity.

use zp_kernels::internal::primitives::{coefficients_per_word, picked_cols, picked_rows};

use super::space::{Space, margin, modulo_rows, negative};
use crate::indices::{is_odd, others};
use crate::{Context, Lsp, Matrix, PolyMatrix, Result, Side};

/// A pencil off which constant blocks are split, as in the staircase form.
pub(super) struct Deflation {
    pub terms: [Matrix; 2],
    /// The rank of those blocks.
    pub units: usize,
    /// For a square pencil, its determinant over that of what is left.
    pub scale: u64,
}

impl Deflation {
    pub fn new(a: &PolyMatrix) -> Result<Deflation> {
        Ok(Deflation { terms: [a.coefficient(0)?, a.coefficient(1)?], units: 0, scale: 1 })
    }

    /// The space that is left, if a few rounds reach that while the pencil `is_wanted`.
    pub fn space(
        &mut self,
        is_wanted: fn(&Self) -> bool,
        context: &Context,
    ) -> Result<Option<Space>> {
        let field = self.terms[0].field();
        // On packed rows a round costs far less, next to the polynomial matrices that it may spare.
        for _ in 0..2 + margin(field) + coefficients_per_word(field) / 2 {
            let ([constant, leading], (m, n)) = (&self.terms, self.terms[0].shape());
            if !is_wanted(self) {
                break;
            } else if m == n && *leading == Matrix::identity(field, n)? {
                return Ok(Some(Space::whole(negative(constant)?)?));
            }
            let lsp = leading.lsp_with(context)?;
            if lsp.rank() == n {
                let (zeros, kept) = (self.constant_rows(&lsp, context)?, lsp.row_rank_profile());
                let top = negative(&picked_rows(constant, kept)?)?;
                let square =
                    if m == n { lsp } else { picked_rows(leading, kept)?.lsp_with(context)? };
                self.scale = field.mul(self.scale, square.determinant()?);
                return Ok(Some(Space { action: square.solve_with(&top, context)?, zeros }));
            } else if lsp.rank() < m {
                self.clear_columns(&lsp, context)?;
            }
            // Only one of the two kernels has to go, and either may have the shorter chains.
            self.terms = self.terms.each_ref().map(Matrix::transpose);
        }
        Ok(None)
    }

    /// What the dependent rows of the `leading` term become, when the others are subtracted from them.
    fn constant_rows(&self, leading: &Lsp, context: &Context) -> Result<Matrix> {
        leading.nullspace_with(Side::Rows, context)?.mul_with(&self.terms[0], context)
    }

    /// Those rows clear as many columns as their rank. That shortens each chain at infinity, or in the left
    /// kernel, by one.
    fn clear_columns(&mut self, leading: &Lsp, context: &Context) -> Result<()> {
        let (flat, kept) = (self.constant_rows(leading, context)?, leading.row_rank_profile());
        let (field, m) = (flat.field(), self.terms[0].rows());
        let lsp = flat.lsp_with(context)?;
        let minor = if lsp.rank() < flat.rows() {
            0
        } else {
            picked_cols(&flat, &lsp.permutation()[..lsp.rank()])?
                .lsp_with(context)?
                .determinant()?
        };
        let is_negated = is_odd(&[&others(kept, m), kept].concat()) != is_odd(lsp.permutation());
        self.scale = field.mul(self.scale, if is_negated { field.neg(minor) } else { minor });
        self.units += lsp.rank();
        let [constant, leading] =
            self.terms.each_ref().map(|term| modulo_rows(term, kept, &lsp, context));
        self.terms = [constant?, leading?];
        Ok(())
    }
}
