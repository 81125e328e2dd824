//! Matrix fractions, sequences and their minimal realisations (Villard 1996, §2 and §4).

pub(crate) mod fraction;

use fraction::reduce_fraction_with;

use crate::bases::generator::minimal_generator_with;
use crate::degrees::degree;
use crate::division::divide_with;
use crate::entries::entries;
use crate::forms::quotient_space::QuotientSpace;
use crate::local::laurent::markov_parameters;
use crate::options::bases::{BasisForm, BasisOptions};
use crate::options::forms::{FormOptions, RowOrder};
use crate::side::{by_rows, to_side};
use crate::{Context, Matrix, PolyMatrix, Result, Side, shift};

/// A transfer matrix as C·(xI − A)⁻¹·B plus a polynomial part, with A as small as possible. Its
/// Markov parameters are C·Aᵏ·B.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Realization {
    /// The output matrix C.
    pub c: Matrix,
    /// The state matrix A, in shift form.
    pub a: Matrix,
    /// The input matrix B.
    pub b: Matrix,
    /// Zero for a strictly proper transfer matrix.
    pub polynomial_part: PolyMatrix,
}

/// A minimal realisation of D⁻¹·N. Fails if D is singular.
pub fn realize_fraction(numerator: &PolyMatrix, denominator: &PolyMatrix) -> Result<Realization> {
    realize_fraction_with(numerator, denominator, &FormOptions::new(), Context::shared())
}

/// [`realize_fraction`] with the options of [`reduce_fraction_with`], in a context.
pub fn realize_fraction_with(
    numerator: &PolyMatrix,
    denominator: &PolyMatrix,
    options: &FormOptions,
    context: &Context,
) -> Result<Realization> {
    let fraction = reduce_fraction_with(
        numerator,
        denominator,
        &options.clone().order(RowOrder::ByPivot),
        context,
    )?;
    let (n, d) =
        (by_rows(&fraction.numerator, options.side), by_rows(&fraction.denominator, options.side));
    let parameters = markov_parameters(&d, &n, degree(&d), context)?;
    let Realization { c, a, b, .. } = realize(
        QuotientSpace::new(&d, &shift::checked(options.shift.as_deref(), d.rows())?)?,
        &parameters,
    )?;
    let polynomial_part =
        to_side(divide_with(&n, &d, Side::Columns, context)?.quotient, options.side);
    Ok(match options.side {
        Side::Rows => Realization { c, a, b, polynomial_part },
        Side::Columns => {
            Realization { c: b.transpose(), a: a.transpose(), b: c.transpose(), polynomial_part }
        }
    })
}

/// A least realisation whose first `terms` Markov parameters are the coefficients of `parameters`.
///
/// ```
/// use zp_algos::{Field, PolyMatrix, realize_markov};
///
/// let powers_of_two = PolyMatrix::from_entries(Field::new(97)?, 1, 1, [[3, 6, 12, 24]])?;
/// assert_eq!(realize_markov(&powers_of_two, 4)?.a.to_rows(), [[2]]);
/// # Ok::<(), zp_algos::Error>(())
/// ```
pub fn realize_markov(parameters: &PolyMatrix, terms: usize) -> Result<Realization> {
    realize_markov_with(parameters, terms, Context::shared())
}

/// [`realize_markov`] in a context.
pub fn realize_markov_with(
    parameters: &PolyMatrix,
    terms: usize,
    context: &Context,
) -> Result<Realization> {
    let generator = minimal_generator_with(
        parameters,
        terms,
        &BasisOptions::new().form(BasisForm::Popov),
        context,
    )?;
    realize(QuotientSpace::new(&generator, &vec![0; parameters.rows()])?, parameters)
}

/// B maps a monomial xᵏ·eᵢ to row i of the k-th Markov parameter.
fn realize(space: QuotientSpace, parameters: &PolyMatrix) -> Result<Realization> {
    let (field, (m, n)) = (parameters.field(), parameters.shape());
    let entries: Vec<_> = entries(parameters).collect();
    let entry = |row: usize, j: usize| {
        entries[space.monomials[row].0 * n + j].coefficient(space.monomials[row].1)
    };
    let b = Matrix::from_fn(field, space.monomials.len(), n, entry)?;
    Ok(Realization {
        c: space.units,
        a: space.action,
        b,
        polynomial_part: PolyMatrix::zero(field, m, n)?,
    })
}
