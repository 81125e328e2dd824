//! Tuning files.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use once_cell::race::OnceBox;
use serde_json::{Value, json};

use super::Tuning;
use crate::error::{Error, Result};

const FORMAT: u64 = 1;

/// The crossovers and unit costs by which algorithms are chosen. No table changes an answer.
///
/// `cargo xtask tune` writes one for a machine, as JSON. Values that it leaves out keep their
/// defaults.
///
/// ```
/// use zp_kernels::{Context, TuningTable};
///
/// let table: TuningTable = r#"{"format": 1, "name": "mine", "values": {"lsp_base": 4}}"#.parse()?;
/// assert_eq!(Context::new().with_tuning_table(table).tuning_table().name(), "mine");
/// # Ok::<(), zp_kernels::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct TuningTable {
    pub(crate) name: Arc<str>,
    pub(crate) values: Arc<Tuning>,
}

fn shipped() -> &'static TuningTable {
    // No thread waits for another to make it, since after a fork that one would be gone.
    static SHIPPED: OnceBox<TuningTable> = OnceBox::new();
    SHIPPED.get_or_init(|| {
        Box::new(parse(include_str!("shipped.json"), None).expect("the shipped table is complete"))
    })
}

impl TuningTable {
    /// Its description, which is usually the processor that it was measured on.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// The table that ships with the library.
impl Default for TuningTable {
    fn default() -> TuningTable {
        shipped().clone()
    }
}

impl FromStr for TuningTable {
    type Err = Error;

    fn from_str(text: &str) -> Result<TuningTable> {
        parse(text, Some(&shipped().values)).map_err(Error::Tuning)
    }
}

/// The text of its file.
impl fmt::Display for TuningTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", json!({"format": FORMAT, "name": *self.name, "values": *self.values}))
    }
}

fn parse(text: &str, defaults: Option<&Tuning>) -> Result<TuningTable, String> {
    let file: Value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| error.to_string())?;
    match file["format"].as_u64() {
        Some(FORMAT) => {}
        Some(other) => {
            return Err(format!("its format is {other}, but this release reads format {FORMAT}"));
        }
        None => return Err("it states no \"format\"".into()),
    }
    let mut values = defaults.map_or_else(|| file["values"].clone(), |defaults| json!(defaults));
    overlay(&mut values, &file["values"], "values")?;
    let values: Tuning = serde_json::from_value(values).map_err(|error| error.to_string())?;
    values.check()?;
    Ok(TuningTable {
        name: file["name"].as_str().unwrap_or("unnamed").into(),
        values: Arc::new(values),
    })
}

/// Replaces parts of `base` by those of `given`, which must be of the same kind.
fn overlay(base: &mut Value, given: &Value, path: &str) -> Result<(), String> {
    match base {
        Value::Object(base) => {
            given.as_object().ok_or(format!("{path} must be an object"))?.iter().try_for_each(
                |(key, given)| {
                    overlay(
                        base.get_mut(key).ok_or(format!("{path}.{key} is unknown"))?,
                        given,
                        &format!("{path}.{key}"),
                    )
                },
            )
        }
        _ if base.is_u64() && !given.is_u64() => Err(format!("{path} must be a whole number")),
        _ if base.is_f64() && !given.as_f64().is_some_and(|cost| (1e-6..=1e6).contains(&cost)) => {
            Err(format!("{path} must be a number from 1e-6 to 1e6"))
        }
        _ => {
            *base = given.clone();
            Ok(())
        }
    }
}
