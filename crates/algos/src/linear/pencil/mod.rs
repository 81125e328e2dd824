//! A pencil L·x + C as smaller matrices of higher degree. All the work is on constant matrices, and takes
//! O(n^ω) operations.

mod space;

mod deflation;
mod krylov;

use deflation::Deflation;
use krylov::Krylov;
pub(super) use space::Layer;
use space::{Space, margin, negative};
use zp_kernels::internal::control::Control;

use crate::indices::cols;
use crate::triangles::nonzero_entries;
use crate::{Context, Matrix, PolyMatrix, Result};

/// The factor by which the dimension falls. The two spare blocks then add an eighth to the cost, and
/// the smaller determinant about as much.
const SHRINKAGE: usize = 16;

/// Modulo 2, the first spare block falls short about once in 2 to the power of its rows.
const LEAST_BLOCK: usize = 8;

/// Whether A is a pencil that repays dense constant matrices. Their kernels grow with the square of its
/// longer side, and with two entries to a row a few cancellations do more.
pub(super) fn is_worth_shrinking(a: &PolyMatrix, context: &Context) -> bool {
    let (short, long) = (a.rows().min(a.cols()), a.rows().max(a.cols()));
    let is_large = short > context.tuning().evaluation_dim;
    a.degree() == Some(1) && is_large && long <= 2 * short && nonzero_entries(a) > 2 * long
}

/// The determinant of a square pencil is `scale` times the factors of the `layers` and the determinants of
/// the `blocks`.
pub(super) struct Factors {
    pub scale: u64,
    pub layers: Vec<Layer>,
    /// What is far from generic is left as a last block of degree 1.
    pub blocks: Vec<PolyMatrix>,
}

impl Factors {
    pub fn new(a: &PolyMatrix, context: &Context) -> Result<Factors> {
        let (mut rest, mut layers, mut blocks) = (Deflation::new(a)?, Vec::new(), Vec::new());
        let Some(mut space) = rest.space(|rest| rest.scale != 0, context)? else {
            blocks.extend((rest.scale != 0).then(|| pencil(&rest.terms)).transpose()?);
            return Ok(Factors { scale: rest.scale, layers, blocks });
        };
        // Each round must take a quarter of the dimension, so that their costs fall geometrically.
        let mut most = usize::MAX;
        while (1..=most).contains(&space.dim())
            && let Some(krylov) = Krylov::new(&space, first_width(&space), context)?
        {
            context.trace("determinant/pencil");
            blocks.push(krylov.relations(context)?);
            (most, space) = (3 * space.dim() / 4, krylov.quotient(&space, context)?);
            layers.extend(space.peel(first_width(&space) / 2, context)?);
        }
        blocks.push(pencil_of(&space)?);
        Ok(Factors { scale: rest.scale, layers, blocks })
    }
}

/// The invariant factors of a pencil are so many `ones`, then those of a `matrix`, and all times the `layers`.
pub(super) struct Smaller {
    pub ones: usize,
    pub matrix: PolyMatrix,
    pub layers: Vec<Layer>,
}

impl Smaller {
    /// `None` if A has long chains at infinity or in both kernels.
    pub fn new(a: &PolyMatrix, context: &Context) -> Result<Option<Smaller>> {
        let mut rest = Deflation::new(a)?;
        let Some(mut space) = rest.space(|_| true, context)? else { return Ok(None) };
        let (rank, mut width) = (rest.units + space.dim(), first_width(&space));
        // In a small field the spare vectors would hide many equal factors, which are better peeled.
        let is_small = margin(a.field()) > 0;
        let mut layers = is_small.then(|| space.peel(width / 2, context)).transpose()?;
        let matrix = loop {
            if 2 * width > space.dim() || width == 0 {
                break pencil_of(&space)?;
            }
            let krylov = Krylov::new(&space, width, context)?;
            let reached = krylov.as_ref().map_or(0, Krylov::rank);
            let missing = space.dim() - reached;
            if let (Some(krylov), 0) = (krylov, missing) {
                break cols(&krylov.relations(context)?, 0..width)?;
            }
            if layers.is_some() || layers.insert(space.peel(width / 2, context)?).is_empty() {
                // With chains this short, the relations would be no smaller than the pencil.
                if reached < 2 * width {
                    break pencil_of(&space)?;
                }
                // Each factor that is missing takes a dimension at least.
                width += width.min(missing + margin(a.field()));
            }
        };
        context.trace("smith/pencil");
        Ok(Some(Smaller { ones: rank - matrix.cols(), matrix, layers: layers.unwrap_or_default() }))
    }
}

fn first_width(space: &Space) -> usize {
    let (n, field) = (space.dim(), space.action.field());
    (n.div_ceil(SHRINKAGE) + margin(field)).max(LEAST_BLOCK).min(n.div_ceil(2))
}

fn pencil(terms: &[Matrix; 2]) -> Result<PolyMatrix> {
    PolyMatrix::from_coefficients(terms[0].field(), terms[0].rows(), terms[0].cols(), terms)
}

fn pencil_of(Space { action, zeros }: &Space) -> Result<PolyMatrix> {
    let top = pencil(&[negative(action)?, Matrix::identity(action.field(), action.rows())?])?;
    top.stack(&PolyMatrix::try_from(zeros)?)
}
