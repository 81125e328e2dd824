//! Rational answers of unknown size, from more and more primes until a proof succeeds.
//!
//! An unlucky prime mostly shows in the shapes and degrees of its image, so only primes that agree on those are
//! combined. One that slips through costs a few bits. Neither can spoil an answer, which stands by its proof.

use dashu_int::ops::BitTest;
use zp_kernels::internal::control::{Control, Stages};
use zp_kernels::internal::narrow;

use super::bounded::coefficients;
use super::fractions::{Fractions, Place};
use super::job::Job;
use super::source::Source;
use super::work::AnyWork;
use crate::integers::crt::Crt;
use crate::integers::primes::{bits_of, bits_of_all, enough_of, primes, too_many_bits};
use crate::values::matrix::QPolyMatrix;
use crate::values::poly::QPoly;
use crate::{Context, Field, PolyMatrix, Result};

/// A guess at the answer. Modulo each of its `primes`, of which there is one at least, it is what the work gave, with
/// the same degrees. An entry that is monic for all primes is monic here.
pub(crate) struct Candidate {
    pub parts: Vec<QPolyMatrix>,
    pub primes: Vec<Field>,
}

/// The images whose entries have the same lengths.
pub(crate) struct Group {
    pub images: Vec<Vec<PolyMatrix>>,
    /// The coefficient that had no guess last time, and is tried first.
    hardest: Option<Place>,
}

pub(crate) struct Lifting<'a> {
    job: Job<'a>,
    context: &'a Context,
    /// The numbers of primes that were tried, and of bytes that their images take.
    tried: usize,
    held: usize,
    /// The largest first.
    groups: Vec<Group>,
    stages: Stages,
    /// For progress: the primes will need about `growth` times these `bits` of the input.
    growth: Option<f64>,
    bits: f64,
}

/// The share of progress for `ratio` times the expected primes. The proof takes some of the rest.
fn share_of_primes(ratio: f64) -> f64 {
    0.85 * if ratio <= 0.8 { ratio } else { 1.0 - 0.16 / ratio }
}

/// The bits of a leading coefficient, and those that a sum of products adds.
fn usual_bits(a: &QPolyMatrix) -> f64 {
    let bits = |f: &QPoly| Some(f.numerators.last()?.bit_len() + f.denominator.bit_len());
    (a.entries.iter().filter_map(bits).max().unwrap_or(0) + a.cols.max(1).ilog2() as usize / 2)
        as f64
}

fn have_same_lengths(first: &[PolyMatrix], second: &[PolyMatrix]) -> bool {
    let lens = |a| PolyMatrix::entries(a).map(|entry| entry.len());
    first.len() == second.len()
        && first.iter().zip(second).all(|(a, b)| a.shape() == b.shape() && lens(a).eq(lens(b)))
}

impl Group {
    pub fn primes(&self) -> Vec<Field> {
        self.images.iter().map(|image| image[0].field()).collect()
    }

    /// The bits of their product.
    pub fn bits(&self) -> f64 {
        bits_of_all(&self.primes())
    }

    /// A guess at the first `count` matrices.
    pub fn candidate(&mut self, count: usize, context: &Context) -> Result<Option<Candidate>> {
        let crt = Crt::new(&self.primes());
        let mut fractions = Fractions::new(&self.images, &crt);
        if self.hardest.is_some_and(|place| !fractions.probe(place)) {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for part in 0..count.min(self.images[0].len()) {
            match fractions.matrix(part, context)? {
                Ok(matrix) => parts.push(matrix),
                Err(place) => {
                    self.hardest = Some(place);
                    return Ok(None);
                }
            }
        }
        let primes = fractions.agreeing_primes();
        Ok((!primes.is_empty()).then_some(Candidate { parts, primes }))
    }

    /// The constant term of the first entry of a matrix, for each prime.
    pub fn constants(&self, part: usize) -> impl Iterator<Item = u64> {
        self.images.iter().map(move |image| narrow::entry(&image[part], 0)[0].into())
    }
}

impl<'a> Lifting<'a> {
    /// For all but finitely many primes, the `work` must give the image of one answer over Q.
    pub fn new(
        task: &'static str,
        inputs: &[&'a QPolyMatrix],
        context: &'a Context,
        work: &'a dyn AnyWork,
    ) -> Lifting<'a> {
        Lifting {
            job: Job::new(task, work, inputs, context),
            context,
            tried: 0,
            held: 0,
            groups: Vec::new(),
            stages: Stages::begin(),
            growth: None,
            bits: inputs.iter().map(|a| usual_bits(a)).fold(1.0, f64::max),
        }
    }

    /// For an answer that generically needs so many times the bits of the input. Else it is taken for the solution
    /// of a system with one unknown for each coefficient of a row.
    pub fn growing(self, growth: f64) -> Lifting<'a> {
        Lifting { growth: Some(growth), ..self }
    }

    fn expected_primes(&self) -> f64 {
        let unknowns = || {
            let first = &self.groups.first()?.images[0][0];
            Some(2.0 * coefficients(first) as f64 / first.rows().min(first.cols()).max(1) as f64)
        };
        self.growth
            .or_else(unknowns)
            .map_or(f64::INFINITY, |growth| 1.0 + growth * self.bits / 30.0)
    }

    pub fn tried(&self) -> usize {
        self.tried
    }

    /// Tries at least `count` more primes, and gives the largest group.
    pub fn extend(&mut self, count: usize) -> Result<Option<&mut Group>> {
        let count = count.next_multiple_of(self.job.width());
        let next = Vec::from_iter(primes().skip(self.tried).take(count));
        if next.is_empty() {
            return Err(too_many_bits(30.0 * self.tried as f64));
        }
        self.context
            .check_growth(self.held, (self.held / self.tried.max(1)).saturating_mul(count))?;
        self.stages.until(share_of_primes((self.tried + count) as f64 / self.expected_primes()));
        for image in self.job.run(&next, self.tried)?.into_iter().flatten() {
            self.held +=
                image.iter().map(|a| 4 * coefficients(a) + 16 * a.entries().len()).sum::<usize>();
            match self.groups.iter_mut().find(|group| have_same_lengths(&group.images[0], &image)) {
                Some(group) => group.images.push(image),
                None => self.groups.push(Group { images: vec![image], hardest: None }),
            }
        }
        self.tried += count;
        self.groups.sort_by_key(|group| std::cmp::Reverse(group.images.len()));
        Ok(self.groups.first_mut())
    }

    /// What `prove` makes of the first candidate that it accepts. `None` once more than `most` primes have been tried.
    pub fn within<T>(
        mut self,
        most: usize,
        mut prove: impl FnMut(Candidate) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (context, mut refuted) = (self.context, Vec::new());
        while self.tried <= most {
            // A quarter more each time wastes few primes, and keeps the guesses softly linear in all.
            let Some(group) = self.extend((self.tried / 4).max(self.tried.min(2)).max(1))? else {
                continue;
            };
            if group.primes() != refuted
                && let Some(candidate) = group.candidate(usize::MAX, context)?
            {
                refuted = group.primes();
                self.stages.at_most(0.5);
                if let Some(answer) = prove(candidate)? {
                    return Ok(Some(answer));
                }
            }
        }
        Ok(None)
    }

    pub fn until<T>(self, prove: impl FnMut(Candidate) -> Result<Option<T>>) -> Result<T> {
        Ok(self.within(usize::MAX, prove)?.expect("the primes run out first"))
    }
}

/// Whether a `claim` about the images of the `inputs` holds modulo primes of the `missing` bits, after the `known` ones.
/// Those are in their order.
pub(crate) fn holds_further(
    inputs: &[&QPolyMatrix],
    known: &[Field],
    mut missing: f64,
    context: &Context,
    claim: &dyn AnyWork,
) -> Result<bool> {
    if missing < 0.0 {
        return Ok(true);
    }
    let (job, mut rest) = (Job::new("proof over Q", claim, inputs, context), primes());
    rest.find(|prime| Some(prime) == known.last());
    while missing >= 0.0 {
        let further = enough_of(rest.clone(), missing)?;
        rest.nth(further.len() - 1);
        for (prime, verdict) in further.iter().zip(job.run(&further, 0)?) {
            match verdict.map(|against| against.is_empty()) {
                Some(true) => missing -= bits_of(prime),
                Some(false) => return Ok(false),
                // It divides a denominator.
                None => {}
            }
        }
    }
    Ok(true)
}

/// What `work` gives for the first prime where it gives anything. There must be one.
pub(crate) fn at_some_prime<T>(
    a: &QPolyMatrix,
    context: &Context,
    mut work: impl FnMut(PolyMatrix) -> Result<Option<T>>,
) -> Result<T> {
    let (source, _aside) = (Source::new(a), Stages::aside());
    for field in primes() {
        context.check_cancelled()?;
        if let Some(found) = source.image(field, context)?.map_or(Ok(None), &mut work)? {
            return Ok(found);
        }
    }
    Err(too_many_bits(f64::INFINITY))
}
