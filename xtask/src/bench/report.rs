//! The table, the JSON and the report of a run.

use std::path::Path;

use anyhow::Result;
use serde::Serialize;

use super::claims::Bound;
use super::fit::{Exponent, TOLERANCE, Verdict};
use super::plot;
use super::sweep::{Sweep, Variable};

#[derive(Serialize)]
pub struct Report {
    pub machine: String,
    pub threads: usize,
    pub prime: u64,
    pub sweeps: Vec<Sweep>,
}

/// A Markdown table whose columns line up in a terminal too.
pub fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(|&title| title.to_owned()).collect();
    let widths: Vec<usize> = (0..header.len())
        .map(|j| rows.iter().chain([&header]).map(|row| row[j].chars().count()).fold(3, usize::max))
        .collect();
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, width)| format!("| {cell:width$} ")).collect::<String>()
            + "|\n"
    };
    [&header, &widths.iter().map(|&width| "-".repeat(width)).collect()]
        .into_iter()
        .chain(rows)
        .map(line)
        .collect()
}

pub fn formula(Bound { power, logs, in_products }: Bound, variable: Variable) -> String {
    let (letter, raised) =
        (
            variable.letter(),
            |power: f64| if power == 1.0 { String::new() } else { format!("^{power}") },
        );
    let factors = [
        (power != 0.0).then(|| format!("{letter}{}", raised(power))),
        (logs != 0).then(|| format!("log{} {letter}", raised(logs.into()))),
        (power == 0.0 && logs == 0).then(|| "O(1)".to_owned()),
        in_products.then(|| "products".to_owned()),
    ];
    factors.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn words(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Confirmed => "confirmed",
        Verdict::Broken => "BROKEN",
        Verdict::TooNoisy => "too noisy to tell",
        Verdict::TooShort => "range too short to tell",
    }
}

fn row(sweep: &Sweep) -> Vec<String> {
    let (first, last) = (sweep.points[0], sweep.points[sweep.points.len() - 1]);
    let exponent = |exponent: Option<Exponent>| {
        exponent.map_or("-".into(), |fit| format!("{:.2} ± {:.2}", fit.estimate, fit.margin))
    };
    let control = match sweep.as_softly_linear {
        None | Some(Verdict::TooShort) => "",
        Some(Verdict::Broken) => "; rejected as softly linear",
        Some(Verdict::Confirmed) => "; NOT REJECTED as softly linear",
        Some(Verdict::TooNoisy) => "; too noisy to reject as softly linear",
    };
    vec![
        sweep.name.to_owned(),
        format!(
            "{} = {}–{}, {} = {}",
            sweep.variable.letter(),
            first.size,
            last.size,
            sweep.variable.other().letter(),
            sweep.fixed
        ),
        formula(sweep.bound, sweep.variable),
        exponent(sweep.raw),
        exponent(sweep.without_logs),
        format!(
            "{:.1} → {:.1}",
            first.seconds / first.product_seconds,
            last.seconds / last.product_seconds
        ),
        match (sweep.is_control, sweep.verdict) {
            (true, Verdict::Broken) => "rejected, as it must be".to_owned(),
            (true, Verdict::Confirmed) => "NOT REJECTED".to_owned(),
            (_, verdict) => format!("{}{control}", words(verdict)),
        },
    ]
}

impl Report {
    pub fn summary(&self) -> String {
        let header =
            ["algorithm", "sizes", "bound", "exponent", "without logs", "in products", "verdict"];
        let table = table(&header, &self.sweeps.iter().map(row).collect::<Vec<_>>());
        format!("{}; threads: {}; p = {}.\n\n{table}", self.machine, self.threads, self.prime)
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        std::fs::write(folder.join("results.json"), serde_json::to_string_pretty(self)? + "\n")?;
        let mut text = format!(
            "# Complexity of zpx\n\n{}\n\
             Here n is the dimension, and d the length of an entry or the order. Exponents are least-squares slopes with 95% intervals, of the number of products where the bound counts those. \
             A bound is confirmed if the interval without its logarithms lies below its exponent plus {TOLERANCE}, and broken if it lies above. \
             \"In products\" is the time over that of one product of the same n and d, at the first and the last size.\n",
            self.summary()
        );
        for (variable, name) in [(Variable::Dimension, "dimension"), (Variable::Degree, "degree")] {
            let sweeps: Vec<&Sweep> =
                self.sweeps.iter().filter(|sweep| sweep.variable == variable).collect();
            if !sweeps.is_empty() {
                plot::draw(&folder.join(format!("{name}.svg")), &sweeps)?;
                text += &format!("\n![Time against {name}]({name}.svg)\n");
            }
        }
        Ok(std::fs::write(folder.join("report.md"), text)?)
    }
}
