//! Log-log plots, one panel per sweep.

use std::path::Path;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::fit::log_factor;
use super::report::formula;
use super::sweep::Sweep;

const PANEL: (u32, u32) = (340, 250);
const MEASURED: RGBColor = RGBColor(0, 90, 181);
const BOUND: RGBColor = RGBColor(220, 50, 32);
const PRODUCT: RGBColor = RGBColor(130, 130, 130);

pub fn draw(path: &Path, sweeps: &[&Sweep]) -> Result<()> {
    let cols = sweeps.len().min(3);
    let rows = sweeps.len().div_ceil(cols);
    let page =
        SVGBackend::new(path, (PANEL.0 * cols as u32, PANEL.1 * rows as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    page.split_evenly((rows, cols))
        .iter()
        .zip(sweeps)
        .try_for_each(|(area, sweep)| panel(area, sweep))?;
    Ok(page.present()?)
}

fn duration(seconds: &f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")]
        .into_iter()
        .find(|(scale, _)| seconds * scale >= 0.999)
        .unwrap_or((1e9, "ns"));
    format!("{:.0} {unit}", seconds * scale)
}

fn panel(area: &DrawingArea<SVGBackend<'_>, Shift>, sweep: &Sweep) -> Result<()> {
    let (first, last) = (sweep.points[0], sweep.points[sweep.points.len() - 1]);
    let law = |point: &super::sweep::Point| {
        let unit = if sweep.bound.in_products { point.product_seconds } else { 1.0 };
        unit * (point.size as f64).powf(sweep.bound.power)
            * log_factor(point.size, sweep.bound.logs)
    };
    let curve = |seconds: &dyn Fn(&super::sweep::Point) -> f64| {
        sweep.points.iter().map(|point| (point.size as f64, seconds(point))).collect::<Vec<_>>()
    };
    let curves = [
        (
            format!("bound {}", formula(sweep.bound, sweep.variable)),
            BOUND,
            curve(&|point| first.seconds * law(point) / law(&first)),
        ),
        ("one product".to_owned(), PRODUCT, curve(&|point| point.product_seconds)),
        ("measured".to_owned(), MEASURED, curve(&|point| point.seconds)),
    ];
    let times =
        || curves.iter().flat_map(|(_, _, points)| points.iter().map(|&(_, seconds)| seconds));
    let (low, high) = (times().fold(f64::INFINITY, f64::min), times().fold(0.0, f64::max));
    let mut chart = ChartBuilder::on(area)
        .caption(
            format!("{} ({} = {})", sweep.name, sweep.variable.other().letter(), sweep.fixed),
            ("sans-serif", 17),
        )
        .margin(10)
        .x_label_area_size(34)
        .y_label_area_size(52)
        // The room at the top is for the legend.
        .build_cartesian_2d(
            (first.size as f64 / 1.15..last.size as f64 * 1.15).log_scale().base(2.0),
            (low / 1.5..high * (high / low).powf(0.3)).log_scale(),
        )?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_labels(8)
        .y_labels(8)
        .label_style(("sans-serif", 13))
        .x_desc(sweep.variable.letter())
        .x_label_formatter(&|size| {
            if *size < 1000.0 { format!("{size:.0}") } else { format!("{:.0}k", size / 1024.0) }
        })
        .y_label_formatter(&duration)
        .draw()?;
    for (name, color, points) in &curves {
        let color = *color;
        let series = LineSeries::new(points.iter().copied(), color.filled().stroke_width(2))
            .point_size(if color == MEASURED { 2 } else { 0 });
        chart
            .draw_series(series)?
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 14, y)], color.stroke_width(2)));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .legend_area_size(20)
        .margin(4)
        .label_font(("sans-serif", 13))
        .background_style(WHITE.mix(0.8))
        .draw()?;
    Ok(())
}
