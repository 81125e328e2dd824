//! The binary format.

use std::io::Cursor;

use proptest::prelude::*;
use zp_algos::{Context, Error, Field, PolyMatrix};
use zp_formats::*;
use zp_kernels::internal::binary::{Fingerprint, Reader, Stored};
use zp_rational::{QPoly, QPolyMatrix};

use crate::inputs::{Inputs, inputs, seeded};

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/binary-format-1");

fn bytes(answer: Answer) -> Vec<u8> {
    let mut bytes = Vec::new();
    answer.write(Format::Binary, &mut bytes).unwrap();
    bytes
}

fn block(bytes: &[u8], window: [std::ops::Range<usize>; 2]) -> zp_algos::Result<PolyMatrix> {
    Ok(Reader::new(&mut Cursor::new(bytes), Context::shared())?
        .block(&window)?
        .into_matrix()
        .unwrap())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn matrices_and_their_blocks_come_back(mut x in inputs(), m in 0..7usize, n in 0..7usize, len in 0..400usize) {
        // Entries of a slice start inside words, and lie in another order.
        let a = x.poly_matrix(n, m, len).slice(x.below(9)..usize::MAX).transpose();
        let bytes = bytes(Answer::new(a.clone()));
        prop_assert_eq!(&read_matrix(&bytes, None)?, &a);
        let (top, left) = (x.below(m + 1), x.below(n + 1));
        let (mut sum, print) = (0u128, |a: &PolyMatrix, at| Fingerprint::of_block(&Stored::from(a), at).0);
        for [rows, cols] in [[0..top, 0..n], [top..m, 0..left], [top..m, left..n]] {
            let found = block(&bytes, [rows.clone(), cols.clone()])?;
            sum = sum.wrapping_add(print(&found, (rows.start, cols.start)));
            prop_assert_eq!(found, a.submatrix(rows, cols)?);
        }
        prop_assert_eq!(sum, print(&a, (0, 0)));
        prop_assert_eq!(sum == print(&a.mul_x_power(1)?, (0, 0)), a.is_zero());
    }
}

#[test]
fn a_large_matrix_has_tiles_of_which_a_block_reads_only_its_own() -> zp_algos::Result<()> {
    for (p, len, bits) in
        [(2, 4_100_001, 1), (251, 520_001, 8), (65521, 260_001, 16), ((1 << 61) - 1, 65_001, 64)]
    {
        let mut a = PolyMatrix::random(Field::new(p)?, 5, 7, len, 1)?;
        a.set(2, 3, &Inputs::new(p, 1).poly(77))?;
        let mut bytes = bytes(Answer::new(a.clone()));
        assert!(bytes.len() < 34 * len * bits / 8 + 2000);
        assert!(
            block(&bytes, [0..5, 0..7])? == a
                && block(&bytes, [1..4, 2..6])? == a.submatrix(1..4, 2..6)?
        );
        *bytes.last_mut().unwrap() ^= 1;
        assert!(block(&bytes, [0..1, 0..7])? == a.submatrix(0..1, 0..7)?);
        assert!(matches!(block(&bytes, [4..5, 6..7]), Err(Error::BadFile(_))));
    }
    Ok(())
}

#[test]
fn every_cut_and_every_changed_bit_is_refused() -> zp_algos::Result<()> {
    for field in [Field::new(2)?, Field::new(97)?, Field::conway(3, 20)?] {
        let a = PolyMatrix::random(field, 2, 2, 5, 1)?;
        let whole = bytes(Answer::new(a.clone()).with("transform", a));
        let cause = |bytes: &[u8]| read_matrix(bytes, None).unwrap_err().to_string();
        for len in 1..whole.len() {
            assert_eq!(cause(&whole[..len]), "the binary file is truncated");
        }
        for bit in 0..8 * whole.len() {
            let mut changed = whole.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            assert!(cause(&changed).starts_with("the binary file is corrupt"), "{bit}");
        }
    }
    Ok(())
}

#[test]
fn the_field_of_a_file_must_be_the_one_that_was_given() -> zp_algos::Result<()> {
    let (context, options, prime) = (Context::shared(), ReadOptions::new, Field::new(2)?);
    let (aes, conway) = (Field::extension(2, &[1, 1, 0, 1, 1, 0, 0, 0, 1])?, Field::conway(2, 8)?);
    let over = |field| bytes(Answer::new(PolyMatrix::identity(field, 1).unwrap()));
    for (stated, given) in [(aes, conway), (aes, prime), (prime, aes), (prime, Field::new(3)?)] {
        assert!(read_matrix(&over(stated), Some(given)).unwrap_err().cause.ends_with("was given"));
        assert!(read_matrix(&over(stated), Some(stated)).is_ok());
    }
    assert!(options().modulus(Some(2)).read_matrix(&over(aes), context).is_err());
    assert!(options().read_modular_matrix(&over(aes), context).unwrap_err().states_extension);
    assert!(options().read_rational_matrix(&over(prime), context).is_err());
    let rational = bytes(Answer::new(Value::Integers(vec![0, 7])));
    assert!(read_matrix(&rational, None).unwrap_err().states_rationals);
    assert!(!read_matrix(&rational, Some(prime)).unwrap_err().states_rationals);
    assert_eq!(options().read_rational_matrix(&rational, context).unwrap().to_string(), "[[0, 7]]");
    for modulus in [7, 12, 1 << 64] {
        let a = read_modular_matrix(b"[[x - 1, 0]]", Some(modulus), context).unwrap();
        let bytes = bytes(Answer::new(Value::ModularMatrix(a.clone())));
        assert_eq!(read_modular_matrix(&bytes, None, context), Ok(a));
        assert_eq!(read_matrix(&bytes, None).is_ok(), modulus == 7);
    }
    assert!(Answer::new(Value::Text("a".into())).write(Format::Binary, Vec::new()).is_err());
    Ok(())
}

#[test]
fn files_have_paths_and_further_values() -> zp_algos::Result<()> {
    let (folder, q) = (tempfile::tempdir().unwrap(), QPolyMatrix::random(3, 2, 4, 200, 1)?);
    let path = folder.path().join("q.zpx");
    save_rational_matrix(&path, &q)?;
    assert_eq!(load_rational_matrix(&path)?, q);
    assert!(load_matrix(&path).unwrap_err().to_string().contains("q.zpx"));
    let small = Context::new().with_memory_limit(100);
    assert!(matches!(load_value(&path, None, &small), Err(Error::OutOfMemory(_))));
    let value = |name| load_value(format!("{RELEASED}/inverse.zpx"), Some(name), Context::shared());
    let denominator = QPoly::new(&["-1/6".parse()?, 0.into(), 1.into()])?;
    assert_eq!(value("denominator")?, Value::QMatrix(denominator.into()));
    assert!(value("factor").unwrap_err().to_string().ends_with("only: result, denominator"));
    Ok(())
}

#[test]
fn released_files_open() -> zp_algos::Result<()> {
    let text = b"[[x^70 + x, 0, 1], [x^3 - 1, x, x^9 + x^2]]";
    for (name, field) in [
        ("bits", Field::new(2)?),
        ("gf243", Field::conway(3, 5)?),
        ("wide", Field::new(u64::MAX - 58)?),
    ] {
        assert_eq!(
            Ok(load_matrix(format!("{RELEASED}/{name}.zpx"))?),
            read_matrix(text, Some(field))
        );
    }
    let inverse = load_rational_matrix(format!("{RELEASED}/inverse.zpx"))?;
    assert_eq!(inverse.to_string(), "[[1/2*x, -1/6], [-1/2, x]]");
    Ok(())
}
