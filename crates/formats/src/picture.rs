//! A picture of the degrees of a matrix, as SVG.

use std::collections::BTreeSet;

use zp_kernels::{PolyMatrix, Result, Side};
use zp_rational::QPolyMatrix;
use zp_rational::internal::degree_pattern;

/// A larger matrix is drawn in blocks, which keeps the file under 300 kB.
const MOST_CELLS: usize = 64;

/// In pixels: the longer side of the grid, the side of a cell in a small one, and a line of the caption.
const GRID: usize = 512;
const LARGEST_CELL: usize = 32;
const LINE: usize = 18;
const MARGIN: usize = 8;
const CAPTION_WIDTH: usize = 440;

/// The colours of degree 0 and of the highest degree.
const PALE: [f64; 3] = [208.0, 225.0, 242.0];
const DARK: [f64; 3] = [8.0, 48.0, 107.0];
const PIVOT: &str = "#ff7f0e";

/// An SVG document with one square for each entry: white for zero, and else the darker the higher its degree. The
/// pivots of the rows, or of the columns, are framed. Beyond 64 rows or columns, a square is the highest of a block.
///
/// ```
/// use zp_kernels::{Field, PolyMatrix, Side};
///
/// let svg = zp_formats::picture(&PolyMatrix::identity(Field::new(7)?, 3)?, Side::Rows, None)?;
/// assert_eq!(svg.matches("class=\"pivot\"").count(), 3);
/// # Ok::<(), zp_kernels::Error>(())
/// ```
pub fn picture(a: &PolyMatrix, side: Side, shift: Option<&[i64]>) -> Result<String> {
    let field = match a.field() {
        field if field.degree() > 1 => format!("over GF({}^{})", field.modulus(), field.degree()),
        field => format!("modulo {}", field.modulus()),
    };
    draw(a, &field, side, shift)
}

/// [`picture`] over Q.
pub fn rational_picture(a: &QPolyMatrix, side: Side, shift: Option<&[i64]>) -> Result<String> {
    draw(&degree_pattern(a)?, "over QQ", side, shift)
}

/// The highest degree in each block of a matrix.
pub struct DegreeBlocks {
    /// The rows and the columns of a block.
    pub block: [usize; 2],
    /// Row by row; `None` is a zero block.
    pub degrees: Vec<Vec<Option<usize>>>,
}

impl DegreeBlocks {
    /// With at `most` so many blocks each way.
    pub fn new(a: &PolyMatrix, most: usize) -> DegreeBlocks {
        let block @ [height, width] = [a.rows(), a.cols()].map(|size| size.div_ceil(most).max(1));
        let mut degrees = vec![vec![None; a.cols().div_ceil(width)]; a.rows().div_ceil(height)];
        for (index, entry) in a.entries().enumerate() {
            let highest = &mut degrees[index / a.cols() / height][index % a.cols() / width];
            *highest = entry.len().checked_sub(1).max(*highest);
        }
        DegreeBlocks { block, degrees }
    }
}

fn draw(a: &PolyMatrix, field: &str, side: Side, shift: Option<&[i64]>) -> Result<String> {
    let DegreeBlocks { block, degrees } = DegreeBlocks::new(a, MOST_CELLS);
    let (rows, cols) = (degrees.len(), a.cols().div_ceil(block[1]));
    let (cell, highest) = ((GRID / rows.max(cols).max(1)).min(LARGEST_CELL), a.degree());
    let depth = |degree: usize| degree as f64 / highest.unwrap_or(0).max(1) as f64;

    let mut shapes = Vec::new();
    let has_labels = 7 * highest.unwrap_or(0).to_string().len() + 6 <= cell;
    for (i, row) in degrees.iter().enumerate() {
        let mut j = 0;
        for run in row.chunk_by(|a, b| a == b && !has_labels) {
            let (x, y, width) = (j * cell, i * cell, run.len() * cell);
            j += run.len();
            let Some(degree) = run[0] else { continue };
            let fill = colour(depth(degree));
            shapes.push(format!(
                r#"<rect x="{x}" y="{y}" width="{width}" height="{cell}" fill="{fill}"/>"#
            ));
            if has_labels {
                let (x, y, ink) = (
                    x + cell / 2,
                    y + cell / 2 + 4,
                    if depth(degree) > 0.45 { "white" } else { "black" },
                );
                shapes.push(format!(
                    r#"<text x="{x}" y="{y}" text-anchor="middle" fill="{ink}">{degree}</text>"#
                ));
            }
        }
    }
    let place = |(line, pivot): (usize, &Option<zp_kernels::Pivot>)| {
        let index = pivot.as_ref()?.index;
        let (i, j) = if side == Side::Rows { (line, index) } else { (index, line) };
        Some((j / block[1] * cell + 1, i / block[0] * cell + 1))
    };
    for (x, y) in BTreeSet::from_iter(a.pivots(side, shift)?.iter().enumerate().filter_map(place)) {
        let size = cell - 2;
        shapes.push(format!(r#"<rect class="pivot" x="{x}" y="{y}" width="{size}" height="{size}" fill="none" stroke="{PIVOT}" stroke-width="2"/>"#));
    }

    let title = format!("{} x {} matrix {field}", a.rows(), a.cols());
    let lines = if side == Side::Rows { "rows" } else { "columns" };
    let mut caption = vec![title.clone()];
    caption.extend(
        highest
            .map(|highest| format!("degrees from 0 (pale) to {highest} (dark); zeros are white")),
    );
    caption.push(format!("the pivots of the {lines} are framed"));
    if block != [1, 1] {
        caption.push(format!(
            "a square shows the highest degree in a block of {} x {}",
            block[0], block[1]
        ));
    }
    let (width, height) = (cols * cell, rows * cell);
    shapes.push(format!(r#"<rect width="{width}" height="{height}" fill="none" stroke="gray"/>"#));
    for (index, line) in caption.iter().enumerate() {
        shapes.push(format!(r#"<text y="{}">{line}</text>"#, height + (index + 1) * LINE));
    }
    let [width, height] =
        [width.max(CAPTION_WIDTH), height + caption.len() * LINE].map(|size| size + 2 * MARGIN);
    Ok(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" shape-rendering="crispEdges">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="white"/>
<g transform="translate({MARGIN} {MARGIN})">
{}
</g>
</svg>
"#,
        shapes.join("\n")
    ))
}

/// For a `depth` from 0 to 1.
fn colour(depth: f64) -> String {
    let [r, g, b] = [0, 1, 2].map(|k| (PALE[k] + depth * (DARK[k] - PALE[k])) as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}
