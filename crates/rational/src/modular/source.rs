//! Reduces matrices modulo primes.

use dashu_int::UBig;
use zp_kernels::internal::narrow;

use crate::integers::residues::Integers;
use crate::values::matrix::QPolyMatrix;
use crate::{Context, Field, Matrix, PolyMatrix, Result};

/// A matrix that is ready to be reduced.
pub(crate) struct Source {
    shape: (usize, usize),
    lens: Vec<usize>,
    numerators: Integers,
    /// One for each entry, unless all are 1.
    denominators: Option<Integers>,
}

impl Source {
    pub fn new(a: &QPolyMatrix) -> Source {
        let lens = Vec::from_iter(a.entries.iter().map(|entry| entry.numerators.len()));
        let numerators =
            Integers::new(a.entries.iter().flat_map(|entry| &entry.numerators), lens.iter().sum());
        let denominators = a.entries.iter().map(|entry| entry.denominator.as_ibig());
        let denominators = (!a.is_integral()).then(|| Integers::new(denominators, lens.len()));
        Source { shape: a.shape(), lens, numerators, denominators }
    }

    pub fn widest(&self) -> usize {
        self.denominators.iter().map(Integers::widest).fold(self.numerators.widest(), usize::max)
    }

    pub fn modulo(&self, modulus: &UBig) -> Source {
        let denominators = self.denominators.as_ref().map(|list| list.modulo(modulus));
        Source {
            lens: self.lens.clone(),
            numerators: self.numerators.modulo(modulus),
            denominators,
            ..*self
        }
    }

    /// Its share in the nanoseconds and the work space of a product modulo one prime, which is the cheapest job.
    pub fn least_cost(&self) -> (f64, usize) {
        let ((rows, cols), len) = (self.shape, self.numerators.len());
        let per_coefficient = 4.0 + rows.min(cols) as f64 / 8.0;
        let ns = self.numerators.digits() as f64 / 4.0 + len as f64 * per_coefficient;
        (ns, 64 * (len + rows * cols))
    }

    /// `None` if the prime divides a denominator.
    pub fn image(&self, field: Field, context: &Context) -> Result<Option<PolyMatrix>> {
        let mut denominators = Vec::new();
        if let Some(list) = &self.denominators {
            denominators.resize(list.len(), 0);
            list.reduce(field, &mut denominators, context)?;
            if denominators.contains(&0) {
                return Ok(None);
            }
        }
        let image = narrow::matrix(field, self.shape, &self.lens, context, &mut |mut words| {
            self.numerators.reduce(field, words, context)?;
            let (mut last, mut inverse) = (1, 1);
            for (&len, &denominator) in self.lens.iter().zip(&denominators) {
                let entry = words.split_off_mut(..len).unwrap_or_default();
                if denominator != 1 && denominator != last {
                    (last, inverse) =
                        (denominator, field.inverse(denominator.into()).expect("it is not zero"));
                }
                if denominator != 1 {
                    entry.iter_mut().for_each(|c| *c = field.mul(inverse, (*c).into()) as u32);
                }
            }
            Ok(())
        });
        image.map(Some)
    }

    /// For a matrix of integer polynomials.
    pub fn integral_image(&self, field: Field, context: &Context) -> Result<PolyMatrix> {
        Ok(self.image(field, context)?.expect("there is no denominator"))
    }

    /// For a matrix of integers.
    pub fn constant_image(&self, field: Field, context: &Context) -> Result<Matrix> {
        narrow::constants(field, self.shape, context, &mut |words| {
            let mut count = self.numerators.len();
            self.numerators.reduce(field, words, context)?;
            // Zeros have no coefficient, so the others move up to their places.
            for index in (0..words.len()).rev() {
                if count == index + 1 {
                    break;
                }
                count -= self.lens[index];
                words[index] = if self.lens[index] == 0 { 0 } else { words[count] };
            }
            Ok(())
        })
    }
}

/// `None` if the prime divides a denominator of one of them.
pub(crate) fn images(
    sources: &[Source],
    field: Field,
    context: &Context,
) -> Result<Option<Vec<PolyMatrix>>> {
    sources.iter().map(|source| source.image(field, context)).collect()
}
