//! The binary format: whole matrices as bytes and as files, and the blocks that workers read and write.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView, PySlice};
use zp_algos::{Context, Error, Result};
use zp_formats::Value;
use zp_formats::internal::{find, read_file, read_value, save_stored};
use zp_kernels::internal::binary::{
    Fingerprint, Header, Reader, Ring, Stored, Tile, Weights, bytes_of_all, file_size, write_all,
};
use zp_rational::internal::{bytes_of, from_stored, to_stored};

use crate::field::AnyField;
use crate::running::{context, run, run_briefly};
use crate::storage::Matrix;
use crate::storage::Storage::{Finite, Rational};

type Pair = (usize, usize);

/// The bytes of the largest entry in each row and in each column, and of all entries.
type Spread = (Vec<usize>, Vec<usize>, usize);

fn stored<'a>(a: &'a Matrix, context: &Context) -> Result<Stored<'a>> {
    match &a.0 {
        Finite(a) => Ok(a.into()),
        Rational(a) => to_stored(a, context),
    }
}

fn not_a_field() -> Error {
    Error::BadFile("the matrix is over the integers modulo a number, and not over a field".into())
}

fn matrix(value: Value) -> Result<Matrix> {
    match value {
        Value::Matrix(a) => Ok(a.into()),
        Value::QMatrix(a) => Ok(a.into()),
        _ => Err(not_a_field()),
    }
}

/// Bytes that `write` fills without the GIL.
fn filled<'py>(
    py: Python<'py>,
    size: usize,
    write: impl Fn(&mut dyn io::Write) -> io::Result<()> + Sync,
) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, size, |mut out| Ok(py.detach(|| write(&mut out))?))
}

#[pyfunction]
pub fn encode<'py>(py: Python<'py>, a: &Matrix) -> PyResult<Bound<'py, PyBytes>> {
    let stored = [run(py, |context| stored(a, context))?];
    filled(py, file_size(&stored), |out| write_all(&stored, out))
}

/// The same in zpx's own pages, which are several times as quick to get as those of `bytes`.
#[pyclass(module = "zpx._native", frozen)]
pub struct Encoded(Vec<u8>);

#[pymethods]
impl Encoded {
    #[new]
    fn new(py: Python<'_>, a: &Matrix) -> PyResult<Encoded> {
        run(py, |context| bytes_of_all(&[stored(a, context)?])).map(Encoded)
    }

    /// Where the bytes lie while this lives, and their number.
    #[getter]
    fn place(&self) -> Pair {
        (self.0.as_ptr().expose_provenance(), self.0.len())
    }
}

/// Any buffer, a piece at a time: the stable interface of Python 3.10 lends only `bytes` whole.
struct Pieces<'py> {
    view: Bound<'py, PyAny>,
    len: u64,
    at: u64,
}

impl Read for Pieces<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let (start, end) = (self.at as isize, self.at as isize + out.len() as isize);
        let piece = self.view.get_item(PySlice::new(self.view.py(), start, end, 1))?;
        let piece = piece.call_method0("tobytes")?;
        let count = piece.extract::<&[u8]>().map_err(PyErr::from)?.read(out)?;
        self.at += count as u64;
        Ok(count)
    }
}

impl Seek for Pieces<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.at = match to {
            SeekFrom::Start(at) => at,
            SeekFrom::Current(step) => self.at.saturating_add_signed(step),
            SeekFrom::End(step) => self.len.saturating_add_signed(step),
        };
        Ok(self.at)
    }
}

#[pyfunction]
pub fn decode(data: &Bound<'_, PyAny>, name: Option<&str>) -> PyResult<Matrix> {
    let py = data.py();
    if let Ok(bytes) = data.extract::<&[u8]>() {
        return run(py, |context| matrix(read_value(&mut Cursor::new(bytes), name, context)?));
    }
    let view = PyMemoryView::from(data)?.into_any();
    let view = if view.len()? == 0 { view } else { view.call_method1("cast", ("B",))? };
    let (mut pieces, context) = (Pieces { len: view.len()? as u64, view, at: 0 }, context(py));
    run_briefly(py, || matrix(read_value(&mut pieces, name, &context)?))
}

#[pyfunction]
pub fn save(py: Python<'_>, a: &Matrix, path: PathBuf) -> PyResult<()> {
    run(py, |context| save_stored(&path, stored(a, context)?))
}

#[pyfunction]
pub fn load(py: Python<'_>, path: PathBuf, name: Option<&str>) -> PyResult<Matrix> {
    run(py, |context| read_file(&path, |file| matrix(read_value(file, name, context)?)))
}

/// What `read` makes of one matrix in a file.
fn within<T: Send>(
    py: Python<'_>,
    path: PathBuf,
    name: Option<&str>,
    read: impl FnOnce(&mut Reader<'_>, &Context) -> Result<T> + Send,
) -> PyResult<T> {
    run(py, |context| {
        read_file(&path, |file| {
            let mut reader = Reader::new(file, context)?;
            find(&mut reader, name, false).and_then(|()| read(&mut reader, context))
        })
    })
}

#[pyfunction]
pub fn load_block(
    py: Python<'_>,
    path: PathBuf,
    name: Option<&str>,
    rows: Pair,
    cols: Pair,
) -> PyResult<Matrix> {
    within(py, path, name, |reader, context| {
        let block = reader.block(&[rows.0..rows.1, cols.0..cols.1])?;
        if block.ring() == Ring::Rationals {
            return from_stored(&block, context).map(Matrix::from);
        }
        block.into_matrix().map(Matrix::from).ok_or_else(not_a_field)
    })
}

fn spread(Weights { rows, cols, total }: Weights) -> Spread {
    (rows, cols, total)
}

/// The field and the weights of a matrix in a file, with none of its coefficients read.
#[pyfunction]
pub fn survey(py: Python<'_>, path: PathBuf, name: Option<&str>) -> PyResult<(AnyField, Spread)> {
    within(py, path, name, |reader, _| {
        let field = match reader.header().ring {
            Ring::Field(field) => Some(field),
            Ring::Rationals => None,
            Ring::Residues(_) => return Err(not_a_field()),
        };
        Ok((AnyField(field), spread(reader.weights()?)))
    })
}

#[pyfunction]
pub fn weights(a: &Matrix) -> Spread {
    let a = match &a.0 {
        Finite(a) => return spread(Stored::from(a).weights()),
        Rational(a) => a,
    };
    let mut weights = Weights::new(a.shape());
    for (index, entry) in a.entries().chunks(1).enumerate() {
        weights.add((index / a.cols(), index % a.cols()), bytes_of(entry));
    }
    spread(weights)
}

fn header(field: &AnyField, shape: Pair) -> Header {
    let ring = field.0.map_or(Ring::Rationals, Ring::Field);
    Header { ring, shape, name: String::new(), following: 0 }
}

/// What comes before the tiles, in the file of one matrix.
#[pyfunction]
pub fn file_header<'py>(py: Python<'py>, field: &AnyField, shape: Pair) -> Bound<'py, PyBytes> {
    PyBytes::new(py, &header(field, shape).to_bytes())
}

#[pyfunction]
pub fn tile_size(py: Python<'_>, block: &Matrix) -> PyResult<usize> {
    run(py, |context| Ok(Tile::whole(&stored(block, context)?).bytes()))
}

/// A block that has entries, as the tile at this `corner` of that file.
#[pyfunction]
pub fn tile<'py>(
    py: Python<'py>,
    block: &Matrix,
    shape: Pair,
    corner: Pair,
) -> PyResult<Bound<'py, PyBytes>> {
    let (header, stored) =
        (header(&block.field(), shape), run(py, |context| stored(block, context))?);
    let tile = Tile::whole(&stored);
    filled(py, tile.bytes(), |out| tile.write(&header, corner, out))
}

/// Those of the blocks of a matrix add up to its own, modulo 2¹²⁸.
#[pyfunction]
pub fn fingerprint(py: Python<'_>, block: &Matrix, corner: Pair) -> PyResult<u128> {
    run(py, |context| Ok(Fingerprint::of_block(&stored(block, context)?, corner).0))
}
