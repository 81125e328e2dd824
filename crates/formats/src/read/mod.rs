//! The readers.
//!
//! The system that wrote a text is identified first. Its layout may then be undone, and the reader
//! asks for its rules wherever systems differ. All share one cursor, modulus and list of entries.

mod arithmetic;
mod atoms;
pub(crate) mod binary;
mod constructor;
mod cursor;
mod decode;
mod definitions;
mod delimited;
mod domain;
mod elements;
mod entries;
mod expression;
mod extensions;
mod field_polynomial;
mod file;
mod generator;
mod headings;
mod identify;
mod json;
mod lists;
mod modulus;
mod numbers;
mod preamble;
mod rationals;
mod rewritten;
mod ring;
mod scalars;
mod sparse;
mod spellings;
mod start;
mod statements;
mod systems;
mod table;

use std::collections::HashMap;

use arithmetic::Terms;
use cursor::{Comments, Cursor};
use domain::Domain;
pub(crate) use elements::whole_element;
use entries::Entries;
pub use entries::Matrix;
pub(crate) use field_polynomial::whole_field;
use identify::Systems;
pub(crate) use modulus::whole_modulus;
use ring::Meaning;
use zp_kernels::Context;
use zp_kernels::internal::binary::is_binary;
use zp_kernels::internal::control::Control;

use crate::error::Cause;
use crate::{ReadError, ReadOptions, System};

/// Brackets may be nested this deep. They take no room on the stack, which may be small.
const MOST_NESTING: usize = 200;
/// Rings and answers are read by recursion, and may be nested this deep.
const MOST_RECURSION: usize = 8;

/// Expressions within expressions take more of the stack.
const MOST_DEPTH: usize = 2;

/// Why reading ended early.
enum Stop {
    /// A cause, and its offset in the text.
    Error(Box<(usize, Cause)>),
    /// The input states more about its coefficients than was known, and has to be read again.
    Domain(Box<Domain>),
}

impl Stop {
    fn at(offset: usize, cause: impl Into<Cause>) -> Stop {
        Stop::Error(Box::new((offset, cause.into())))
    }

    /// The error, with its offset turned into one in `text` by `origin`.
    fn placed(self, text: &str, origin: impl Fn(usize) -> usize) -> ReadError {
        let Stop::Error(error) = self else { unreachable!("only the search stops at a domain") };
        ReadError::after(&text[..text.floor_char_boundary(origin(error.0))], error.1)
    }
}

type Read<T = ()> = Result<T, Stop>;

/// The numbers of rows and of columns.
type Shape = (usize, usize);

/// Which method of [`ReadOptions`] reads.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Wanted {
    Matrix,
    Sequence,
    ModularMatrix,
    RationalMatrix,
}

/// Text, or a binary file.
pub fn read(
    bytes: &[u8],
    options: &ReadOptions,
    wanted: Wanted,
    context: &Context,
) -> Result<Matrix, ReadError> {
    if is_binary(bytes) {
        return binary::read_binary(
            &mut std::io::Cursor::new(bytes),
            None,
            options,
            wanted,
            context,
        );
    }
    let text = decode::decode(bytes)?;
    let systems = options.system.map_or_else(|| identify::identify(&text), Systems::named);
    let plain = systems::undo_layout(&text, systems).map_err(|stop| stop.placed(&text, |at| at))?;
    let mut states_rationals = false;
    let mut passes = || {
        let mut domain = Domain::given(options, wanted).map_err(|cause| Stop::at(0, cause))?;
        // Each further pass knows more: the modulus, a larger field, or its polynomial.
        loop {
            let cursor = Cursor::new(plain.text(), Comments::of(systems));
            let mut reader = Reader::new(cursor, systems, domain, wanted, context);
            let outcome = reader.file();
            states_rationals =
                reader.names_rationals && !reader.doubts_rationals && domain.modulus.is_none();
            match outcome {
                Err(Stop::Domain(stated)) => domain = *stated,
                Ok(_) if domain.modulus.is_none() => return Err(Stop::at(0, NO_MODULUS)),
                outcome => return outcome,
            }
        }
    };
    passes()
        .map_err(|stop| ReadError { states_rationals, ..stop.placed(&text, |at| plain.origin(at)) })
}

const NO_MODULUS: &str = "the input states no modulus, and none was given (on the command line, use --modulus or --field)";

struct Reader<'a, 'c> {
    cursor: Cursor<'a>,
    context: &'c Context,
    systems: Systems,
    wanted: Wanted,
    entries: Entries<'c>,
    terms: Terms<'c>,
    domain: Domain,
    /// Whether the input has stated an extension field so far.
    states_extension: bool,
    /// Whether it has named the integers or the rational numbers. A modulus overrides them.
    names_rationals: bool,
    /// Whether something suggests that it means another ring all the same.
    doubts_rationals: bool,
    /// Where it states the prime field, unless an extension of that follows.
    prime_field: Option<usize>,
    /// What the lines before the matrix, and its constructor, define.
    names: HashMap<&'a str, Meaning>,
    /// What was assigned to names that mean nothing else. It may be the polynomial of a field.
    values: HashMap<&'a str, &'a str>,
    declares_variable: bool,
    declares_generator: bool,
    /// The name by which PARI/GP prints a generator that it was given no name for.
    printed_generator: Option<&'a str>,
    /// The last modulus of a `Mod` that was a polynomial.
    polynomial_modulus: Option<&'a str>,
    /// How deep expressions are nested by recursion: in lists, and in the polynomial of a field.
    depth: usize,
    /// The name in a statement about a ring that zpx cannot work in.
    foreign_ring: Option<&'a str>,
    /// Whether the text has prompts, and so may print its matrix again.
    is_session: bool,
    /// Whether `x2` means x², as Singular and Macaulay2 print it.
    has_short_powers: bool,
    /// GAP's Z(q), for each q so far.
    primitive_roots: Vec<(u128, u64)>,
    seen: Seen<'a>,
}

/// What the entries of the current matrix have shown.
#[derive(Clone, Copy, Default)]
struct Seen<'a> {
    variable: Option<&'a str>,
    /// A variable such as `x2`, while nothing shows that it is not a power.
    possible_power: Option<&'a str>,
    /// A line break that may have been meant to end a row.
    broken_line: Option<&'a str>,
    /// Whether they stood in one list, or on one line, with nothing to give them a shape.
    is_list: bool,
    /// Whether they stand in a table of numbers.
    is_table: bool,
    /// Whether the generator of an extension field occurred.
    has_generator: bool,
    /// In such a field, an integer from p up that was taken modulo p, and one taken in base p.
    reduced: Option<&'a str>,
    numbered: Option<&'a str>,
}

impl<'a, 'c> Reader<'a, 'c> {
    fn new(
        cursor: Cursor<'a>,
        systems: Systems,
        domain: Domain,
        wanted: Wanted,
        context: &'c Context,
    ) -> Self {
        Reader {
            cursor,
            context,
            systems,
            wanted,
            entries: Entries::Discarded,
            terms: Terms::new(domain.scalars(), context),
            domain,
            states_extension: false,
            names_rationals: false,
            doubts_rationals: false,
            prime_field: None,
            names: HashMap::new(),
            values: HashMap::new(),
            declares_variable: false,
            declares_generator: false,
            printed_generator: None,
            polynomial_modulus: None,
            depth: 0,
            foreign_ring: None,
            is_session: false,
            has_short_powers: systems.is_named && systems.is(System::Singular),
            primitive_roots: Vec::new(),
            seen: Seen::default(),
        }
    }

    /// Runs `step` on a part of the text alone, all of which it must read.
    fn inside<T>(&mut self, part: &'a str, step: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let inner = self.cursor.within(part);
        let outer = std::mem::replace(&mut self.cursor, inner);
        let value = step(self)?;
        if !self.cursor.rest.is_empty() {
            return Err(self.cursor.unexpected("the end of the entry"));
        }
        self.cursor = outer;
        Ok(value)
    }

    /// What `step` would give, if it would succeed. Nothing is read.
    fn trial<T>(&mut self, step: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        let (cursor, seen) = (self.cursor, self.seen);
        let entries = std::mem::replace(&mut self.entries, Entries::Discarded);
        let outcome = step(self);
        (self.cursor, self.seen, self.entries) = (cursor, seen, entries);
        self.terms.list.clear();
        match outcome {
            Err(Stop::Error(error)) if !error.1.exceeds_limit() => Ok(None),
            other => other.map(Some),
        }
    }

    #[inline]
    fn push(&mut self, residue: u64) -> Read {
        self.entries.push(residue).map_err(|error| self.cursor.error_here(error))
    }

    fn end_entry(&mut self) -> Read {
        self.context
            .check_cancelled()
            .and_then(|()| self.entries.end_entry())
            .map_err(|error| self.cursor.error_here(error))
    }
}
