//! Tuning tables.

use proptest::prelude::*;
use serde_json::{Value, json};
use zp_algos::*;

use crate::inputs::{Inputs, inputs, seeded};

/// Gives every number an arbitrary valid value, often an extreme one.
fn scramble(value: &mut Value, x: &mut Inputs) {
    match value {
        Value::Object(fields) => fields.values_mut().for_each(|field| scramble(field, x)),
        _ if value.is_u64() => *value = json!([1, 2, 3, 17, 1024][x.below(5)]),
        _ => *value = json!([1e-6, 1e-2, 1.0, 50.0, 1e6][x.below(5)]),
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_table_changes_an_answer(mut x in inputs(), m in 1..8usize, n in 1..8usize, len in 1..30usize) {
        let mut file: Value = serde_json::from_str(&TuningTable::default().to_string())?;
        scramble(&mut file["values"], &mut x);
        let (a, b) = (x.hard_poly_matrix(m, n, len), x.poly_matrix(n, m, len));
        let answers = |context: &Context| {
            let (product, form) = (a.mul_with(&b, context)?, FormOptions::new().transform(true));
            let bases = [approximant_basis_with(&a, len, &ApproximantOptions::new(), context)?, kernel_basis_with(&a, &BasisOptions::new(), context)?, row_basis_with(&a, Side::Rows, context)?];
            Result::<_>::Ok((determinant_with(&product, &DeterminantOptions::new(), context)?, product, bases, weak_popov_with(&a, &form, context)?))
        };
        prop_assert_eq!(answers(&Context::new().with_tuning_table(file.to_string().parse()?))?, answers(Context::shared())?);
    }
}

/// The file is kept as it was first written, and must stay readable.
#[test]
fn a_file_of_format_1_opens_whole() -> Result<()> {
    let text = include_str!("../data/tuning-format-1.json");
    let (written, mut rewritten): (Value, Value) = (
        serde_json::from_str(text).unwrap(),
        serde_json::from_str(&text.parse::<TuningTable>()?.to_string()).unwrap(),
    );
    // Keys that came later take their defaults.
    for key in ["most_single_terms", "vector_bits"] {
        assert!(rewritten["values"].as_object_mut().unwrap().remove(key).is_some());
    }
    for key in ["binary", "half_words"] {
        assert!(rewritten["values"]["costs"].as_object_mut().unwrap().remove(key).is_some());
    }
    assert_eq!(written, rewritten);
    Ok(())
}

#[test]
fn damage_is_named() {
    for (text, cause) in [
        ("", "line 1"),
        (r#"{"format": 1, "values": {"lsp_base": 4"#, "EOF"),
        (r#"{"values": {}}"#, "states no \"format\""),
        (r#"{"format": 2, "values": {}}"#, "its format is 2"),
        (r#"{"format": 1}"#, "values must be an object"),
        (r#"{"format": 1, "values": {"lsp_bas": 4}}"#, "values.lsp_bas is unknown"),
        (r#"{"format": 1, "values": {"lsp_base": 0}}"#, "values.lsp_base must be from 1 to 1024"),
        (
            r#"{"format": 1, "values": {"strassen_dim": -3}}"#,
            "values.strassen_dim must be a whole number",
        ),
        (
            r#"{"format": 1, "values": {"costs": {"wide": {"row": 0}}}}"#,
            "values.costs.wide.row must be a number from",
        ),
    ] {
        let message = text.parse::<TuningTable>().unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
