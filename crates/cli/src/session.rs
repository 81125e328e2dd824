//! What a command runs with: its context, its input files, and the check of its answer.

use std::cell::{Cell, OnceCell};
use std::fs::File;
use std::io::{BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow, ensure};
use zp_algos::{Context, Field, Matrix, PolyMatrix};
use zp_certify::Certifier;
use zp_formats::internal::{self as formats, Wanted};
use zp_formats::{ModularMatrix, ReadError, ReadOptions, read_cado_sequence, read_field};
use zp_kernels::internal::binary::is_binary;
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
    /// Whether the command takes a checkpoint over a finite field.
    always_resumes: bool,
    /// Standard input can be read only once, but named twice.
    piped: OnceCell<Vec<u8>>,
    has_read: Cell<bool>,
    /// The first file, if it has turned out to be over Q. It may be a pipe too.
    rational: OnceCell<(PathBuf, Vec<u8>)>,
}

/// Reads one file as what is wanted.
type Reading<'a> = &'a dyn Fn(Wanted) -> Result<formats::Matrix, ReadError>;

pub enum AnyMatrix {
    Modular(ModularMatrix),
    OverAnExtension(PolyMatrix),
}

impl<'a> Session<'a> {
    pub fn new(
        common: &'a Common,
        progress: &'a Progress,
        always_resumes: bool,
    ) -> Result<Session<'a>> {
        let mut context = Context::new().with_threads(common.threads.unwrap_or(0));
        if let Some(isa) = common.isa {
            context = context.with_isa(isa)?;
        }
        if let Some(bytes) = common.max_memory {
            context = context.with_memory_limit(bytes.try_into().unwrap_or(usize::MAX));
        }
        if let Some(folder) = &common.checkpoint {
            context = context.with_checkpoint(folder);
        }
        let field = field_option(common)?;
        let mut session = Session {
            context,
            common,
            field,
            progress,
            always_resumes,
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
        let unsaved = self.context.clone().with_checkpoint_of(Context::shared());
        check(Certifier(&unsaved)).context("the answer could not be verified")
    }

    /// For a command that computes nothing to certify.
    pub fn refuse_to_verify(&self) -> Result<()> {
        ensure!(!self.common.verify, "--verify does not apply to this command");
        Ok(())
    }

    /// Over a finite field, fails rather than let a long run seem to be saved.
    pub fn check_resumes(&self) -> Result<()> {
        ensure!(
            self.common.checkpoint.is_none() || self.always_resumes,
            MissingOption("--checkpoint needs approximant, generator, or a matrix over QQ")
        );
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
        Ok(self.read_as(path, None, Wanted::Matrix)?.over_a_field())
    }

    /// The result in a file, or a further `value` in a binary one.
    pub fn read_as(
        &self,
        path: &Path,
        value: Option<&str>,
        wanted: Wanted,
    ) -> Result<formats::Matrix> {
        if wanted != Wanted::RationalMatrix {
            self.field()?;
        }
        self.parse(path, value, |read| read(wanted))
    }

    /// Whether `--field`, or the first file that was read, says so.
    pub fn is_over_rationals(&self) -> bool {
        self.common.field == Some(FieldName::Rationals) || self.rational.get().is_some()
    }

    pub fn read_rational(&self, path: &Path) -> Result<QPolyMatrix> {
        Ok(self.read_as(path, None, Wanted::RationalMatrix)?.rational())
    }

    /// The matrix whose coefficients are the terms of a sequence.
    pub fn read_sequence(&self, path: &Path) -> Result<PolyMatrix> {
        Ok(self.read_as(path, None, Wanted::Sequence)?.over_a_field())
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
        self.parse(path, None, |read| match read(Wanted::ModularMatrix) {
            Err(error) if error.states_extension => {
                Ok(AnyMatrix::OverAnExtension(read(Wanted::Matrix)?.over_a_field()))
            }
            outcome => Ok(AnyMatrix::Modular(outcome?.modular())),
        })
    }

    fn parse<T>(
        &self,
        path: &Path,
        value: Option<&str>,
        choose: impl Fn(Reading<'_>) -> Result<T, ReadError>,
    ) -> Result<T> {
        let options = ReadOptions::new().modulus(self.common.modulus).system(self.common.from);
        let options = match self.common.field_polynomial {
            Some(_) => options.field(self.field),
            None => options.default_field(self.field),
        };
        let (options, context) = (&options, &self.context);
        let matrix = match binary_file(path) {
            // It may fill most of the memory, so it is not held twice.
            Some(file) => self.noted(path, Vec::new(), |_| {
                Ok(choose(&|wanted| {
                    formats::read_binary(
                        &mut BufReader::new(&file),
                        value,
                        options,
                        wanted,
                        context,
                    )
                })?)
            }),
            None => self.decode(path, |bytes| {
                ensure!(value.is_none() || is_binary(bytes), "--value needs a binary file");
                Ok(choose(&|wanted| match value {
                    None => formats::read(bytes, options, wanted, context),
                    _ => formats::read_binary(
                        &mut Cursor::new(bytes),
                        value,
                        options,
                        wanted,
                        context,
                    ),
                })?)
            }),
        }?;
        if !self.is_over_rationals() {
            self.check_resumes()?;
        }
        Ok(matrix)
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
        self.noted(path, fresh, |fresh| reader(kept.map_or(fresh, |kept| kept)))
    }

    /// Reads a file, and keeps its `fresh` bytes if it is the first and turns out to be over Q.
    fn noted<T>(
        &self,
        path: &Path,
        fresh: Vec<u8>,
        reader: impl Fn(&[u8]) -> Result<T>,
    ) -> Result<T> {
        self.progress.set_stage("reading");
        let matrix = reader(&fresh);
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

/// `None` for text, and for what can be read only once.
fn binary_file(path: &Path) -> Option<File> {
    let file = (path != "-" && path.is_file()).then(|| File::open(path))?.ok()?;
    let mut start = Vec::new();
    (&file).take(8).read_to_end(&mut start).ok()?;
    is_binary(&start).then_some(file)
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
