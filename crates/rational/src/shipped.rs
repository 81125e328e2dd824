//! The side of a job that runs on a machine of a cluster.
//!
//! Integers come from a tree of Chinese remainders. With M the product of all primes, a node for some of them, of product
//! m, holds m and a matrix that is the answer over M/m, modulo m. So two nodes merge with no division.

use std::ops::Range;

use dashu_int::IBig;
use serde::de::DeserializeOwned;
use serde_json::Value;
use zp_kernels::internal::binary::{bytes_of_all, corrupt};
use zp_kernels::internal::control::Control;
use zp_kernels::internal::narrow::known_prime;

use crate::integers::crt::Crt;
use crate::integers::primes::{primes, product};
use crate::modular::bounded::{matrices, recombined};
use crate::modular::job::by_halves;
use crate::modular::parcel::{of_images, pack, unpack};
use crate::modular::source::Source;
use crate::modular::work::{AnyWork, Image, Work};
use crate::routines::{
    bases, determinant, division, forms, identity, invertible, product, projection, rank, series,
    similarity, smith, square,
};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, Result};

type Boxed = Box<dyn AnyWork + Send>;

fn parse<W: Work + DeserializeOwned + Send + 'static>(name: &str, value: &Value) -> Option<Boxed> {
    Some(Box::new((name == W::NAME).then(|| W::deserialize(value))?.ok()?))
}

/// Every kind of work that a routine gives to a job.
const KINDS: [fn(&str, &Value) -> Option<Boxed>; 20] = [
    parse::<bases::Approximants>,
    parse::<bases::Kernel>,
    parse::<determinant::Adjugate>,
    parse::<determinant::Determinant>,
    parse::<division::Quotient>,
    parse::<forms::Hermite>,
    parse::<forms::Popov>,
    parse::<identity::Identity>,
    parse::<invertible::Invertible>,
    parse::<product::Product>,
    parse::<projection::Projections>,
    parse::<rank::Rank>,
    parse::<series::SeriesInverse>,
    parse::<similarity::Characteristic>,
    parse::<similarity::FrobeniusTransform>,
    parse::<similarity::LowerFactors>,
    parse::<similarity::Minimal>,
    parse::<smith::SmithFactors>,
    parse::<smith::SmithTransforms>,
    parse::<square::System>,
];

/// The work of a job, and its inputs.
pub struct ShippedJob {
    work: Boxed,
    sources: Vec<Source>,
}

impl ShippedJob {
    /// From what a `Cluster` was given.
    pub fn new(work: &str, inputs: &[u8], context: &Context) -> Result<ShippedJob> {
        let (name, value): (String, Value) = serde_json::from_str(work).map_err(corrupt)?;
        let work = KINDS.iter().find_map(|parse| parse(&name, &value));
        let work = work.ok_or_else(|| corrupt("its job is of another release"))?;
        Ok(ShippedJob { work, sources: unpack(inputs, context)?.iter().map(Source::new).collect() })
    }

    fn run(&self, primes: &[Field], context: &Context) -> Result<Vec<Image>> {
        let work = &*self.work;
        by_halves(&self.sources, primes, context, &|field, sources, context| {
            context.check_cancelled().and_then(|()| work.run(field, sources, context))
        })
    }

    /// Its images for these of the primes.
    pub fn images(&self, primes: &[u32], context: &Context) -> Result<Vec<u8>> {
        let images = self.run(&Vec::from_iter(primes.iter().map(|&p| known_prime(p))), context)?;
        let images = Vec::from_iter(primes.iter().map(|&p| u64::from(p)).zip(images));
        bytes_of_all(&of_images(&images, context)?)
    }

    /// The node for one or more of the first `count` primes.
    pub fn leaf(&self, own: Range<usize>, count: usize, context: &Context) -> Result<Vec<u8>> {
        let all = Vec::from_iter(primes().take(count));
        let (others, own) = ([&all[..own.start], &all[own.end..]].concat(), &all[own]);
        let (images, mut crt) = (matrices(self.run(own, context)?), Crt::new(own).into_owned());
        let cofactors = own.iter().zip(crt.residues(&product(&others)));
        crt.scale(cofactors.map(|(p, c)| p.inverse(c).expect("the primes are distinct")));
        let integers =
            recombined(&Vec::from_iter(&images), Some(&crt), context, &|_, integers| {
                QPoly::integral(integers)
            })?;
        drop(images);
        node(&integers, crt.modulus().clone().into(), context)
    }
}

fn node(integers: &QPolyMatrix, modulus: IBig, context: &Context) -> Result<Vec<u8>> {
    pack(&[integers, &QPoly::integral(vec![modulus]).into()], context)
}

/// The node above two others.
pub fn merge_remainders(nodes: [&[u8]; 2], context: &Context) -> Result<Vec<u8>> {
    let (mut left, right) = (unpack(nodes[0], context)?, unpack(nodes[1], context)?);
    let [first, second] = [&left, &right].map(|node| node[1].entries[0].numerators[0].clone());
    for (sum, other) in left[0].entries.iter_mut().zip(&right[0].entries) {
        context.check_cancelled()?;
        let mut terms = Vec::from_iter(sum.numerators.iter().map(|c| c * &second));
        terms.resize(terms.len().max(other.numerators.len()), IBig::ZERO);
        terms.iter_mut().zip(&other.numerators).for_each(|(term, c)| *term += c * &first);
        *sum = QPoly::integral(terms);
    }
    drop(right);
    node(&left[0], first * second, context)
}
