//! The data file of `bench peers`: a line for each cell, and what is summed up from it.

use std::collections::HashSet;
use std::io::Read;
use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::report::table;

/// Times are in milliseconds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub op: String,
    pub p: String,
    pub dim: String,
    pub len: String,
    pub zpx_ms: f64,
    /// The first call of a process.
    pub cold_ms: f64,
    pub all_cores_ms: f64,
    pub peak_mb: Option<f64>,
    pub fastest_peer: Option<String>,
    pub peer_ms: Option<f64>,
}

impl Line {
    /// The fastest peer's time over that of zpx.
    pub fn ratio(&self) -> Option<f64> {
        self.peer_ms.map(|peer| peer / self.zpx_ms)
    }
}

/// Seconds as milliseconds, with the three digits that mean anything.
pub fn milliseconds(seconds: f64) -> f64 {
    format!("{:.2e}", seconds * 1e3).parse().unwrap_or(f64::NAN)
}

pub fn write(path: &Path, lines: &[Line]) -> Result<()> {
    let mut writer = csv::WriterBuilder::new().delimiter(b'\t').from_path(path)?;
    lines.iter().try_for_each(|line| writer.serialize(line))?;
    Ok(writer.flush()?)
}

pub fn read(file: impl Read) -> Result<Vec<Line>> {
    let reader = csv::ReaderBuilder::new().delimiter(b'\t').from_reader(file);
    Ok(reader.into_deserialize().collect::<Result<_, _>>()?)
}

/// The runs of lines that have one operation, with their names. A grid lists an operation a second time for its
/// small cells.
pub fn by_operation(lines: &[Line]) -> impl Iterator<Item = (String, &[Line])> {
    let mut seen = HashSet::new();
    lines.chunk_by(|a, b| a.op == b.op).map(move |lines| {
        let op = &lines[0].op;
        (if seen.insert(op) { op.clone() } else { format!("small {op}") }, lines)
    })
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) =
        ratios.fold((0.0, 0.0), |(count, sum), ratio| (count + 1.0, sum + ratio.ln()));
    (count > 0.0).then(|| (sum / count).exp())
}

/// Per operation: the geometric mean of the ratios, and the worst cell.
pub fn summary(lines: &[Line]) -> String {
    let row = |(name, lines): (String, &[Line])| {
        let ratios = || lines.iter().filter_map(|line| Some((line.ratio()?, line)));
        let mean = geometric_mean(ratios().map(|(ratio, _)| ratio));
        let figures = match mean.zip(ratios().min_by(|a, b| a.0.total_cmp(&b.0))) {
            Some((mean, (worst, Line { p, dim, len, .. }))) => {
                [format!("{mean:.1}"), format!("{worst:.1}"), format!("p = {p}, {dim} × {len}")]
            }
            None => ["missing", "-", "-"].map(str::to_owned),
        };
        let counts = format!("{} of {}", ratios().count(), lines.len());
        [name, counts].into_iter().chain(figures).collect()
    };
    table(
        &["operation", "cells with a peer", "geometric mean", "worst", "worst cell"],
        &by_operation(lines).map(row).collect::<Vec<_>>(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_summary_skips_cells_without_a_peer() -> Result<()> {
        let text = "op p dim len zpx_ms cold_ms all_cores_ms peak_mb fastest_peer peer_ms\n\
            mul 2 4 8 1 1 1  a 2\nmul 3 4 8 0.5 1 1 7 b 4\nmul 5 4 8 1 1 1 7  \n";
        let summary = summary(&read(text.replace(' ', "\t").as_bytes())?);
        assert_eq!(
            summary.lines().last().unwrap().split('|').map(str::trim).collect::<Vec<_>>(),
            ["", "mul", "2 of 3", "4.0", "2.0", "p = 2, 4 × 8", ""]
        );
        Ok(())
    }
}
