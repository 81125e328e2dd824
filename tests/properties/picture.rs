//! The picture of a matrix.

use zp_algos::{Field, Poly, PolyMatrix, Result, Side};
use zp_formats::{picture, read_matrix};

/// The x and y of each rectangle that has this text in its tag.
fn places(svg: &str, mark: &str) -> Vec<[usize; 2]> {
    let number = |line: &str, name| line.split_once(name)?.1.split('"').next()?.parse().ok();
    let rectangles = svg.lines().filter(|line| line.starts_with("<rect") && line.contains(mark));
    rectangles.filter_map(|line| Some([number(line, " x=\"")?, number(line, " y=\"")?])).collect()
}

#[test]
fn pivots_follow_the_side_and_the_shift() -> Result<()> {
    let a = read_matrix(b"[[x^2, 1, 0], [0, 0, 0]]", Some(Field::new(7)?)).unwrap();
    let svg = picture(&a, Side::Rows, None)?;
    assert_eq!([places(&svg, "#08306b"), places(&svg, "#d0e1f2")], [[[0, 0]], [[32, 0]]]);
    assert_eq!(places(&svg, "pivot"), [[1, 1]]);
    assert_eq!(places(&picture(&a, Side::Rows, Some(&[0, 2, 9]))?, "pivot"), [[33, 1]]);
    assert_eq!(places(&picture(&a, Side::Columns, None)?, "pivot"), [[1, 1], [33, 1]]);
    assert!(picture(&a, Side::Rows, Some(&[0])).is_err());
    Ok(())
}

#[test]
fn any_shape_gives_a_small_file() -> Result<()> {
    let field = Field::new(2)?;
    for (rows, cols) in [(0, 0), (0, 5), (5, 0), (1, 3000), (3000, 1), (64, 64), (500, 500)] {
        let a = PolyMatrix::from_fn(field, rows, cols, |i, j| {
            Poly::one(field).mul_x_power((i * i + 7 * j) % 1000).unwrap()
        })?;
        let svg = picture(&a, Side::Rows, None)?;
        assert!(svg.len() < 300_000 && svg.contains(&format!("{rows} x {cols} matrix modulo 2")));
        assert_eq!(places(&svg, "pivot").is_empty(), rows * cols == 0);
    }
    Ok(())
}
