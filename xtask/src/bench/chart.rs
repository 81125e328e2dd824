//! `cargo xtask bench chart`: the speed of zpx against its peers, with a dot for each cell.

use std::fs::File;
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use clap::Args;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::cells::{self, Line};

const WIDTH: u32 = 760;
const ROW_HEIGHT: u32 = 22;
const WIN: RGBColor = RGBColor(0, 90, 181);
const LOSS: RGBColor = RGBColor(220, 50, 32);

#[derive(Args)]
pub struct Arguments {
    /// What `bench peers` wrote; the chart goes beside it, as SVG
    #[arg(value_name = "FILE", default_value = "docs/peers.tsv")]
    cells: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let path = &arguments.cells;
    let lines = File::open(path).map_err(Into::into).and_then(cells::read);
    let lines = lines.with_context(|| path.display().to_string())?;
    std::fs::write(path.with_extension("svg"), draw(&lines)?)?;
    print!("{}", cells::summary(&lines));
    Ok(())
}

pub fn draw(lines: &[Line]) -> Result<String> {
    let rows: Vec<(String, Vec<f64>)> = cells::by_operation(lines)
        .map(|(name, lines)| (name, lines.iter().filter_map(Line::ratio).collect::<Vec<_>>()))
        .filter(|(_, ratios)| !ratios.is_empty())
        .collect();
    ensure!(!rows.is_empty(), "no cell has a peer");
    let all = || rows.iter().flat_map(|(_, ratios)| ratios.iter().copied());
    let (low, high) = (all().fold(1.0, f64::min) / 1.3, all().fold(2.0, f64::max) * 1.3);
    let mut svg = String::new();
    {
        let size = (WIDTH, ROW_HEIGHT * rows.len() as u32 + 60);
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&page)
            .margin(8)
            .margin_left(170)
            .x_label_area_size(42)
            .build_cartesian_2d((low..high).log_scale().base(2.0), rows.len() as f64 - 0.5..-0.5)?;
        chart
            .configure_mesh()
            .disable_y_mesh()
            .max_light_lines(0)
            .x_labels(14)
            .label_style(("sans-serif", 15))
            .x_label_formatter(&|ratio| format!("{}×", (ratio * 1e3).round() / 1e3))
            .x_desc("speed over that of the fastest peer: each cell, and the geometric mean")
            .draw()?;
        let area = chart.plotting_area();
        area.draw(&PathElement::new([(1.0, -0.5), (1.0, rows.len() as f64 - 0.5)], LOSS))?;
        let label = TextStyle::from(("sans-serif", 16)).pos(Pos::new(HPos::Right, VPos::Center));
        for (row, (name, ratios)) in rows.iter().enumerate() {
            let (y, mean) =
                (row as f64, cells::geometric_mean(ratios.iter().copied()).unwrap_or(1.0));
            for &ratio in ratios {
                let color = if ratio < 1.0 { LOSS } else { WIN };
                area.draw(&Circle::new((ratio, y), 3, color.mix(0.45).filled()))?;
            }
            let bar = Rectangle::new([(-1, -8), (2, 8)], BLACK.filled());
            area.draw(&(EmptyElement::at((mean, y)) + bar))?;
            let (left, middle) = chart.backend_coord(&(low, y));
            page.draw_text(&format!("{name}, {mean:.1}×"), &label, (left - 6, middle))?;
        }
        page.present()?;
    }
    Ok(svg)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_follows_its_data_file() -> Result<()> {
        let docs = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../docs");
        let lines = cells::read(File::open(docs.join("peers.tsv"))?)?;
        let read = |name| std::fs::read_to_string(docs.join(name));
        assert!(read("peers.svg")? == draw(&lines)?, "run `cargo xtask bench chart`");
        assert!(read("performance.md")?.contains(&cells::summary(&lines)), "its summary is stale");
        Ok(())
    }
}
