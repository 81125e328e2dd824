//! The options that commands share.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use zp_algos::{Isa, Side};
use zp_certify::Frame;
use zp_formats::{Format, System, read_modulus};

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// The prime, such as 97 or 2^61-1, for input that states none
    #[arg(long, global = true, value_name = "P", value_parser = modulus)]
    pub modulus: Option<u128>,
    /// The field, such as 2^8, 256, GF(2^8) or QQ, for input that states none
    #[arg(long, global = true, value_name = "Q", value_parser = field)]
    pub field: Option<FieldName>,
    /// The polynomial of that field, such as 'a^8+a^4+a^3+a+1' [default: Conway's]
    #[arg(long, global = true, value_name = "F")]
    pub field_polynomial: Option<String>,
    /// The system that wrote the input [default: detected]
    #[arg(long, global = true, value_name = "NAME", value_parser = named(System::ALL))]
    pub from: Option<System>,
    /// How to write the answer
    #[arg(long, global = true, value_name = "NAME", default_value = "text", value_parser = format())]
    pub format: Format,
    /// Write the answer to this file instead of standard output
    #[arg(long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Save work in this folder, and resume from it; for approximant, generator and all over QQ
    #[arg(long, global = true, value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// Check the answer by a certificate before writing it
    #[arg(long, global = true)]
    pub verify: bool,
    /// Refuse to hold more memory than this, such as 500MB or 2GiB [default: what the system has]
    #[arg(long, global = true, value_name = "SIZE", value_parser = |text: &str| parse_size::parse_size(text))]
    pub max_memory: Option<u64>,
    /// The most threads to use [default: RAYON_NUM_THREADS, OMP_NUM_THREADS, or one per core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
    /// The instruction set: scalar, avx2 or neon [default: the fastest available]
    #[arg(long, global = true, value_name = "NAME")]
    pub isa: Option<Isa>,
    /// Choose algorithms by this table, as `cargo xtask tune` writes it
    #[arg(long, global = true, value_name = "FILE")]
    pub tuning: Option<PathBuf>,
}

fn modulus(text: &str) -> Result<u128, String> {
    read_modulus(text).map_err(|error| error.cause)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FieldName {
    Order(u128),
    Rationals,
}

fn field(text: &str) -> Result<FieldName, &'static str> {
    if matches!(text.trim(), "QQ" | "Q" | "Rationals()") {
        return Ok(FieldName::Rationals);
    }
    let arguments = text.trim().strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')'));
    read_modulus(&arguments.map_or(text.to_owned(), |arguments| arguments.replace(',', "^")))
        .map(FieldName::Order)
        .map_err(|_| "expected a prime power up to 2^64, such as 2^8, 256 or GF(2^8), or QQ")
}

fn format() -> impl TypedValueParser<Value = Format> {
    use Format::*;
    const FORMATS: [(&str, Format); 10] = [
        ("text", Text),
        ("json", Json),
        ("sage", Sage),
        ("table", Table),
        ("gp", Gp),
        ("ntl", Ntl),
        ("magma", Magma),
        ("maple", Maple),
        ("mathematica", Mathematica),
        ("binary", Binary),
    ];
    PossibleValuesParser::new(FORMATS.map(|(name, _)| name)).map(|name| {
        FORMATS.iter().find(|(known, _)| *known == name).map_or(Text, |&(_, format)| format)
    })
}

#[derive(Args, Clone)]
pub struct Columns {
    /// Work on columns: transpose, compute, transpose back
    #[arg(long)]
    columns: bool,
}

impl Columns {
    pub fn side(&self) -> Side {
        if self.columns { Side::Columns } else { Side::Rows }
    }
}

#[derive(Args, Clone)]
pub struct Shifted {
    /// One integer per column of the result, added to its degrees [default: zeros]
    #[arg(long, value_name = "S,...", value_parser = list::<i64>, allow_hyphen_values = true)]
    shift: Option<List<i64>>,
    #[command(flatten)]
    pub columns: Columns,
}

impl Shifted {
    pub fn frame(&self) -> Frame {
        Frame {
            side: self.columns.side(),
            shift: self.shift.clone().map(|shift| shift.0),
            ..Frame::default()
        }
    }

    /// `options`, with the shift if there is one.
    pub fn apply<T>(&self, options: T, set_shift: impl Fn(T, Vec<i64>) -> T) -> T {
        match &self.shift {
            Some(shift) => set_shift(options, shift.0.clone()),
            None => options,
        }
    }
}

/// Numbers separated by commas. There may be none, for a matrix with no rows or no columns.
#[derive(Clone)]
pub struct List<T>(pub Vec<T>);

pub fn list<T: FromStr<Err: Display>>(text: &str) -> Result<List<T>, String> {
    let item = |item: &str| item.trim().parse().map_err(|error| format!("'{item}': {error}"));
    text.trim().split_terminator(',').map(item).collect::<Result<_, _>>().map(List)
}

/// Rows and columns, as in `64x128`.
pub fn shape(text: &str) -> Result<(usize, usize), &'static str> {
    let size = |text: &str| text.trim().parse().ok().filter(|&size| size > 0);
    let sizes =
        text.split_once(['x', 'X', '×']).and_then(|(rows, cols)| size(rows).zip(size(cols)));
    sizes.ok_or("expected two positive numbers, as in 64x128")
}

/// Parses one of `choices`, and lists them in the help.
pub fn named<T>(choices: &[T]) -> impl TypedValueParser<Value = T>
where
    T: Display + FromStr<Err = zp_algos::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().map(T::to_string)).try_map(|name| name.parse::<T>())
}

/// Bad usage that shows only when a command runs: what it needs, and was not given.
#[derive(Debug)]
pub struct MissingOption(pub &'static str);

impl Display for MissingOption {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0)
    }
}
