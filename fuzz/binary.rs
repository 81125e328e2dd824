//! No binary file makes its reader panic or allocate beyond its size, and what is read is written back alike.
//! A fuzzing build skips the checksums.

#![no_main]

use std::io::Cursor;

use zp_formats::internal::read_value;
use zp_formats::{Answer, Format, Value};
use zp_kernels::Context;
use zp_kernels::internal::binary::{Reader, is_binary};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // There is no memory limit here, so that the fuzzer's own shows what a header can force.
    let context = Context::shared();
    if is_binary(bytes) {
        let _ = zp_formats::read_matrix(bytes, None);
    }
    let Ok(value) = read_value(&mut Cursor::new(bytes), None, context) else { return };
    let mut written = Vec::new();
    Answer::new(value.clone()).write(Format::Binary, &mut written).unwrap();
    assert_eq!(read_value(&mut Cursor::new(&written), None, context).as_ref(), Ok(&value));
    if let Value::Matrix(a) = value {
        let (mut file, [rows, cols]) =
            (Cursor::new(bytes), [a.rows() / 2..a.rows(), 0..a.cols() / 2]);
        let block = Reader::new(&mut file, context).unwrap().block(&[rows.clone(), cols.clone()]);
        assert_eq!(block.unwrap().into_matrix(), a.submatrix(rows, cols).ok());
    }
});
