//! What a command runs with: its context, its input files, and the check of its answer.

use std::cell::{Cell, OnceCell};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow, ensure};
use zp_algos::{Context, Field, Matrix, PolyMatrix};
use zp_certify::Certifier;
use zp_formats::{ModularMatrix, ReadError, ReadOptions, read_cado_sequence, read_field};
use zp_kernels::internal::control::Control;
use zp_rational::QPolyMatrix;

use crate::arguments::{Common, FieldName, MissingOption};
use crate::progress::Progress;

pub struct Session<'a> {
    pub context: Context,
    pub common: &'a Common,
    /// That of the `--field` option.
    field: Option<Field>,
    progress: &'a Progress,
    /// Standard input can be read only once, but named twice.
    piped: OnceCell<Vec<u8>>,
    has_read: Cell<bool>,
    /// The first file, if it has turned out to be over Q. It may be a pipe too.
    rational: OnceCell<(PathBuf, Vec<u8>)>,
}

pub enum AnyMatrix {
    Modular(ModularMatrix),
    OverAnExtension(PolyMatrix),
}

impl<'a> Session<'a> {
    pub fn new(common: &'a Common, progress: &'a Progress) -> Result<Session<'a>> {
        let mut context = Context::new().with_threads(common.threads.unwrap_or(0));
        if let Some(isa) = common.isa {
            context = context.with_isa(isa)?;
        }
        if let Some(bytes) = common.max_memory {
            context = context.with_memory_limit(bytes.try_into().unwrap_or(usize::MAX));
        }
        let field = field_option(common)?;
        let mut session = Session {
            context,
            common,
            field,
            progress,
            piped: OnceCell::new(),
            has_read: Cell::new(false),
            rational: OnceCell::new(),
        };
        if let Some(path) = &common.tuning {
            let table =
                String::from_utf8_lossy(&session.bytes(path)?).parse().context(name(path))?;
            session.context = session.context.with_tuning_table(table);
        }
        Ok(session)
    }

    /// Runs a command within the memory limit, and shows its progress.
    pub fn run<T>(self, command: impl FnOnce(&Session<'_>) -> Result<T>) -> Result<T> {
        self.progress.watch(&self.context.clone(), |context| {
            context.enter(|| command(&Session { context: context.clone(), ..self }))
        })
    }

    /// Runs `check` if `--verify` asks for it.
    pub fn verify(&self, check: impl FnOnce(Certifier<'_>) -> Result<()>) -> Result<()> {
        if !self.common.verify {
            return Ok(());
        }
        self.progress.set_stage("verifying");
        check(Certifier(&self.context)).context("the answer could not be verified")
    }

    /// For a command that computes nothing to certify.
    pub fn refuse_to_verify(&self) -> Result<()> {
        ensure!(!self.common.verify, "--verify does not apply to this command");
        Ok(())
    }

    /// The field of the `--field` or `--modulus` option, if one is given.
    pub fn field(&self) -> Result<Option<Field>> {
        if self.field.is_some() {
            return Ok(self.field);
        }
        let field = |modulus: u128| {
            Ok(Field::new(
                modulus.try_into().ok().context("the modulus must be a prime below 2^64")?,
            )?)
        };
        self.common.modulus.map(field).transpose()
    }

    pub fn read(&self, path: &Path) -> Result<PolyMatrix> {
        self.field()?;
        self.parse(path, ReadOptions::read_matrix)
    }

    /// Whether `--field`, or the first file that was read, says so.
    pub fn is_over_rationals(&self) -> bool {
        self.common.field == Some(FieldName::Rationals) || self.rational.get().is_some()
    }

    pub fn read_rational(&self, path: &Path) -> Result<QPolyMatrix> {
        self.parse(path, ReadOptions::read_rational_matrix)
    }

    /// The matrix whose coefficients are the terms of a sequence.
    pub fn read_sequence(&self, path: &Path) -> Result<PolyMatrix> {
        self.field()?;
        self.parse(path, ReadOptions::read_sequence)
    }

    /// A sequence of bit matrices of this shape, and the number of its terms that are to be used.
    pub fn read_cado_sequence(
        &self,
        path: &Path,
        (rows, cols): (usize, usize),
        wanted: Option<usize>,
    ) -> Result<(PolyMatrix, usize)> {
        let order = self.common.field.or(self.common.modulus.map(FieldName::Order));
        ensure!(
            order.is_none_or(|q| q == FieldName::Order(2)),
            "--cado reads sequences modulo 2 only"
        );
        let (sequence, terms) = self.decode(path, |bytes| {
            ensure!(!bytes.is_empty(), "the input is empty");
            Ok(read_cado_sequence(bytes, rows, cols)?)
        })?;
        let wanted = wanted.unwrap_or(terms);
        ensure!(wanted <= terms, "{} has only {terms} terms of {rows}x{cols}", name(path));
        Ok((sequence, wanted))
    }

    pub fn read_pair(&self, first: &Path, second: &Path) -> Result<(PolyMatrix, PolyMatrix)> {
        Ok((self.read(first)?, self.read(second)?))
    }

    pub fn read_rational_pair(
        &self,
        first: &Path,
        second: &Path,
    ) -> Result<(QPolyMatrix, QPolyMatrix)> {
        Ok((self.read_rational(first)?, self.read_rational(second)?))
    }

    pub fn read_constant(&self, path: &Path) -> Result<Matrix> {
        let a = self.read(path)?;
        let degree = a.degree().unwrap_or(0);
        ensure!(
            degree == 0,
            "this needs a constant matrix, but {} has degree {degree}",
            name(path)
        );
        Ok(a.coefficient(0)?)
    }

    /// A matrix whose modulus need not be prime, or else one over an extension field.
    pub fn read_over_any_ring(&self, path: &Path) -> Result<AnyMatrix> {
        self.parse(path, |options, bytes, context| {
            match options.read_modular_matrix(bytes, context) {
                Err(error) if error.states_extension => {
                    options.read_matrix(bytes, context).map(AnyMatrix::OverAnExtension)
                }
                outcome => outcome.map(AnyMatrix::Modular),
            }
        })
    }

    fn parse<T>(
        &self,
        path: &Path,
        read: impl Fn(&ReadOptions, &[u8], &Context) -> Result<T, ReadError>,
    ) -> Result<T> {
        let options = ReadOptions::new().modulus(self.common.modulus).system(self.common.from);
        let options = match self.common.field_polynomial {
            Some(_) => options.field(self.field),
            None => options.default_field(self.field),
        };
        self.decode(path, |bytes| Ok(read(&options, bytes, &self.context)?))
    }

    fn decode<T>(&self, path: &Path, reader: impl Fn(&[u8]) -> Result<T>) -> Result<T> {
        let kept = match self.rational.get() {
            _ if path == "-" => self.piped.get(),
            first => first.filter(|(known, _)| known == path).map(|(_, bytes)| bytes),
        };
        let mut fresh = if kept.is_some() { Vec::new() } else { self.bytes(path)? };
        let kept = if path == "-" {
            Some(self.piped.get_or_init(|| std::mem::take(&mut fresh)))
        } else {
            kept
        };
        self.progress.set_stage("reading");
        let matrix = reader(kept.unwrap_or(&fresh));
        let error = matrix.as_ref().err().and_then(|error| error.downcast_ref::<ReadError>());
        if !self.has_read.replace(true) && error.is_some_and(|error| error.states_rationals) {
            self.rational.get_or_init(|| (path.to_owned(), fresh));
        }
        self.progress.set_stage("computing");
        matrix.context(name(path))
    }

    /// A whole file, in steps that keep an endless one within the memory limit.
    fn bytes(&self, path: &Path) -> Result<Vec<u8>> {
        let read = || {
            let mut source: Box<dyn Read> =
                if path == "-" { Box::new(std::io::stdin()) } else { Box::new(File::open(path)?) };
            let mut bytes = Vec::new();
            loop {
                let step = bytes.len() / 4 + 4096;
                self.context.check_memory(step)?;
                bytes.try_reserve_exact(step + 1)?;
                if source.by_ref().take(step as u64).read_to_end(&mut bytes)? < step {
                    bytes.shrink_to_fit();
                    return anyhow::Ok(bytes);
                }
            }
        };
        read().with_context(|| format!("cannot read {}", name(path)))
    }
}

fn field_option(common: &Common) -> Result<Option<Field>> {
    if common.field.is_none() && common.field_polynomial.is_none() {
        return Ok(None);
    }
    let name = common.field.context(MissingOption("--field-polynomial needs --field <Q>"))?;
    let FieldName::Order(order) = name else {
        ensure!(common.field_polynomial.is_none(), "--field-polynomial needs a finite field");
        ensure!(common.modulus.is_none(), "--modulus and --field disagree; give only one");
        return Ok(None);
    };
    let field = read_field(order, common.field_polynomial.as_deref())
        .map_err(|error| anyhow!("--field: {}", error.cause))?;
    ensure!(
        common.modulus.is_none_or(|p| p == field.modulus().into()),
        "--modulus and --field disagree; give only one"
    );
    Ok(Some(field))
}

fn name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}
