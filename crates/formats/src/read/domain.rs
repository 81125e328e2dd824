//! What is known about the coefficients, and how the statements of the input add to it.

use zp_kernels::{Error, Field};

use super::scalars::Scalars;
use super::{Read, Reader, Stop, Wanted};
use crate::ReadOptions;
use crate::System::Gap;
use crate::error::Cause;

#[derive(Clone, Copy, Default)]
pub(super) struct Domain {
    /// The characteristic, which is 0 for Q; `None` while the input is searched for it.
    pub modulus: Option<u128>,
    pub extension: Option<Extension>,
    /// Whether the caller chose it.
    pub is_given: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Extension {
    pub field: Field,
    pub evidence: Evidence,
}

/// What an extension field is known from, the weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// It is the least that holds GAP's elements so far.
    Elements,
    /// Its polynomial is Conway's for want of another.
    Order,
    Polynomial,
}

impl Domain {
    pub fn of(field: Field, evidence: Evidence) -> Domain {
        let extension = (field.degree() > 1).then_some(Extension { field, evidence });
        Domain { modulus: Some(field.modulus().into()), extension, is_given: false }
    }

    pub fn given(options: &ReadOptions, wanted: Wanted) -> Result<Domain, Cause> {
        if wanted == Wanted::RationalMatrix {
            let is_free = options.field.is_none() && options.modulus.is_none();
            let domain = is_free.then_some(Domain { modulus: Some(0), ..Domain::default() });
            return domain
                .ok_or("both a finite field and the rational numbers were asked for".into());
        }
        let Some(field) = options.field else {
            let modulus = options.modulus;
            modulus.map(|p| check_modulus(p, wanted != Wanted::ModularMatrix)).transpose()?;
            return Ok(Domain { modulus, extension: None, is_given: modulus.is_some() });
        };
        if let Some(modulus) = options.modulus.filter(|&p| p != field.modulus().into()) {
            return Err(format!("both the modulus {modulus} and {field:?} were given").into());
        }
        check_wanted(field, wanted)?;
        let evidence =
            if options.is_default_polynomial { Evidence::Order } else { Evidence::Polynomial };
        Ok(Domain { is_given: true, ..Domain::of(field, evidence) })
    }

    pub fn field(&self) -> Option<Field> {
        self.extension.map(|known| known.field)
    }

    pub fn scalars(&self) -> Scalars {
        // Any large prime serves for the search.
        let (modulus, numbers) = (
            self.modulus.unwrap_or((1 << 61) - 1),
            (self.modulus == Some(0)).then(Default::default),
        );
        Scalars { modulus, extension: self.field(), numbers }
    }
}

pub(super) fn check_modulus(modulus: u128, needs_prime: bool) -> Result<(), String> {
    match u64::try_from(modulus) {
        Ok(modulus) if needs_prime => {
            Field::new(modulus).map(drop).map_err(|error| error.to_string())
        }
        Err(_) if needs_prime => Err("the modulus must be a prime below 2^64".into()),
        _ if (2..=1 << 64).contains(&modulus) => Ok(()),
        _ => Err("the modulus must be an integer from 2 to 2^64".into()),
    }
}

pub(super) fn check_wanted(field: Field, wanted: Wanted) -> Result<(), Cause> {
    if wanted == Wanted::ModularMatrix && field.degree() > 1 {
        return Err(Cause::extension(format!("{field:?} is not the integers modulo a number")));
    }
    Ok(())
}

/// The prime p and the k ≥ 2 for which `order` is pᵏ.
pub(super) fn prime_power(order: u128) -> Option<(u64, u32)> {
    if order > 1 << 64 {
        return None;
    }
    (2..=order.checked_ilog2()?).rev().find_map(|k| {
        // The root is at most 2³², so its error in 53 bits is far below one half.
        let p = (order as f64).powf(1.0 / f64::from(k)).round() as u64;
        (u128::from(p).checked_pow(k) == Some(order) && Field::new(p).is_ok()).then_some((p, k))
    })
}

pub(super) const ASK_FOR_POLYNOMIAL: &str =
    "state the polynomial (on the command line, use --field and --field-polynomial)";

pub(super) fn conway(p: u64, degree: u32) -> Result<Field, Cause> {
    Field::conway(p, degree).map_err(|error| match error {
        Error::UnknownConway { .. } => format!(
            "zpx does not know Conway's polynomial for GF({p}^{degree}); {ASK_FOR_POLYNOMIAL}"
        )
        .into(),
        error => error.into(),
    })
}

impl<'a> Reader<'a, '_> {
    /// Takes note of a modulus that the input states at `place`, as that of its ring.
    pub(super) fn state_modulus(&mut self, place: &str, stated: u128, names_a_field: bool) -> Read {
        if names_a_field && let Some((p, k)) = self.extension_of_order(stated) {
            return self.state_order(place, p, k);
        }
        self.state_characteristic(place, stated, names_a_field)?;
        // GAP mixes the elements of a field and of its subfields.
        if !self.states_extension || names_a_field && !self.systems.is(Gap) {
            self.prime_field.get_or_insert(self.cursor.before(place).len());
        }
        Ok(())
    }

    /// The characteristic and the degree, if a field of this order is an extension.
    pub(super) fn extension_of_order(&self, order: u128) -> Option<(u64, u32)> {
        let is_known_prime =
            self.domain.modulus == Some(order) && self.wanted != Wanted::ModularMatrix;
        (!is_known_prime && self.has_extensions()).then(|| prime_power(order)).flatten()
    }

    /// As `state_modulus`, for a statement that holds in an extension too.
    pub(super) fn state_characteristic(&self, place: &str, stated: u128, is_prime: bool) -> Read {
        let needs_prime = self.wanted != Wanted::ModularMatrix;
        if stated == 0 && self.domain.modulus == Some(0) && is_prime {
            return Err(self.cursor.error(place, Error::NotPrime(0)));
        }
        if self.domain.modulus == Some(stated) && (needs_prime || !is_prime) {
            return Ok(());
        }
        check_modulus(stated, needs_prime || is_prime)
            .map_err(|cause| self.cursor.error(place, cause))?;
        match self.domain.modulus {
            None => Err(Stop::Domain(Box::new(Domain { modulus: Some(stated), ..self.domain }))),
            Some(known) if known == stated => Ok(()),
            Some(_) => {
                Err(self.cursor.error(place, self.conflict(&format!("the modulus {stated}"))))
            }
        }
    }

    /// Takes note that the input at `place` is over Q, and over nothing else.
    pub(super) fn state_rationals(&mut self, place: &str) -> Read {
        (self.names_rationals, self.doubts_rationals) = (true, false);
        match self.domain.modulus {
            Some(0) => Ok(()),
            Some(_) => Err(self.cursor.error(place, self.conflict("the field QQ"))),
            None => Err(self
                .cursor
                .error(place, "the input is over the rational numbers, and has no modulus")),
        }
    }

    /// Reads a modulus, and takes note of it.
    pub(super) fn modulus(&mut self) -> Read {
        let (place, stated) = self.written_modulus()?;
        self.state_modulus(place, stated, false)
    }

    /// As `modulus`, for the number of elements of a field.
    pub(super) fn order(&mut self) -> Read {
        let (place, stated) = self.written_modulus()?;
        self.state_modulus(place, stated, self.extension_of_order(stated).is_some())
    }

    /// As `modulus`, for one that an element or an extension states.
    pub(super) fn characteristic(&mut self) -> Read {
        let (place, stated) = self.written_modulus()?;
        self.state_characteristic(place, stated, false)
    }

    /// As `characteristic`, where 0 stands for Q.
    pub(super) fn any_characteristic(&mut self) -> Read {
        match self.written_modulus()? {
            (place, 0) => self.state_rationals(place),
            (place, stated) => self.state_characteristic(place, stated, false),
        }
    }

    pub(super) fn conflict(&self, stated: &str) -> String {
        if self.domain.modulus == Some(0) {
            return format!("the input states {stated}, but is read over the rational numbers");
        }
        let known = match self.domain.field() {
            Some(field) => format!("{field:?}"),
            None if stated.starts_with("the modulus") => self.terms.scalars.modulus.to_string(),
            None => format!("the modulus {}", self.terms.scalars.modulus),
        };
        let source = if self.domain.is_given { "given" } else { "stated before" };
        format!("the input states {stated}, but {known} was {source}")
    }

    /// Takes note of a field that the input states at `place`.
    pub(super) fn state_field(&mut self, place: &str, field: Field, evidence: Evidence) -> Read {
        if field.degree() == 1 {
            return self.state_modulus(place, field.modulus().into(), true);
        }
        check_wanted(field, self.wanted).map_err(|cause| self.cursor.error(place, cause))?;
        (self.states_extension, self.prime_field) = (true, None);
        let is_refinement = match self.domain.extension {
            None => self.domain.modulus.is_none_or(|p| p == field.modulus().into()),
            Some(known) if known.field == field => {
                if self.domain.is_given || known.evidence >= evidence {
                    return Ok(());
                }
                true
            }
            Some(Extension { field: known, evidence: Evidence::Elements }) => {
                known.modulus() == field.modulus()
                    && field.degree().is_multiple_of(known.degree())
                    && field.is_conway()
            }
            Some(known) => known.evidence < evidence && known.field.order() == field.order(),
        };
        if is_refinement && !self.domain.is_given {
            return Err(Stop::Domain(Box::new(Domain::of(field, evidence))));
        }
        Err(self.cursor.error(place, self.conflict(&format!("{field:?}"))))
    }

    /// Fails if the input stated the prime field, and the matrix is read over another.
    pub(super) fn check_prime_field(&self) -> Read {
        match (self.domain.field(), self.prime_field) {
            (Some(field), Some(offset)) => {
                Err(Stop::at(offset, self.conflict(&format!("GF({})", field.modulus()))))
            }
            _ => Ok(()),
        }
    }

    fn written_modulus(&mut self) -> Read<(&'a str, u128)> {
        let (place, mut cursor) = (self.cursor.rest, self.cursor);
        let stated =
            self.integer(&mut cursor)?.ok_or_else(|| cursor.unexpected("an integer modulus"))?;
        self.cursor = cursor;
        Ok((place, stated))
    }
}
