//! Binary files by their paths.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use zp_kernels::internal::binary::{Source, Stored, write_all};
use zp_kernels::internal::checks::io_error;
use zp_kernels::{Context, Error, PolyMatrix, Result};
use zp_rational::QPolyMatrix;
use zp_rational::internal::to_stored;

use crate::Value;
use crate::read::binary::read_value;

/// Writes A as a binary file. An earlier file is replaced only once the new one is whole.
///
/// ```
/// use zp_formats::{load_matrix, save_matrix};
/// use zp_kernels::{Field, PolyMatrix};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("a.zpx");
/// let a = PolyMatrix::random(Field::conway(2, 8)?, 4, 4, 1000, 1)?;
/// save_matrix(&path, &a)?;
/// assert_eq!(load_matrix(&path)?, a);
/// # Ok::<(), zp_kernels::Error>(())
/// ```
pub fn save_matrix(path: impl AsRef<Path>, a: &PolyMatrix) -> Result<()> {
    save_stored(path.as_ref(), a.into())
}

/// [`save_matrix`] over Q.
pub fn save_rational_matrix(path: impl AsRef<Path>, a: &QPolyMatrix) -> Result<()> {
    save_stored(path.as_ref(), to_stored(a, Context::shared())?)
}

/// The matrix over a finite field in a binary file, or the result of the answer there. A file that is truncated or
/// corrupt gives [`Error::BadFile`].
pub fn load_matrix(path: impl AsRef<Path>) -> Result<PolyMatrix> {
    match load_value(&path, None, Context::shared())? {
        Value::Matrix(a) => Ok(a),
        _ => Err(bad_file(path.as_ref(), "the matrix is not over a finite field")),
    }
}

/// [`load_matrix`] over Q.
pub fn load_rational_matrix(path: impl AsRef<Path>) -> Result<QPolyMatrix> {
    match load_value(&path, None, Context::shared())? {
        Value::QMatrix(a) => Ok(a),
        _ => Err(bad_file(path.as_ref(), "the matrix is not over Q")),
    }
}

/// The result in a binary file, or the further value with this `name`, such as "transform". It is a `Value::Matrix`,
/// `Value::QMatrix` or `Value::ModularMatrix`, as the file states.
pub fn load_value(path: impl AsRef<Path>, name: Option<&str>, context: &Context) -> Result<Value> {
    read_file(path.as_ref(), |file| read_value(file, name, context))
}

fn bad_file(path: &Path, cause: &str) -> Error {
    Error::BadFile(format!("{}: {cause}", path.display()).into())
}

/// What `read` makes of a file. Errors name it.
pub fn read_file<T>(path: &Path, read: impl FnOnce(&mut dyn Source) -> Result<T>) -> Result<T> {
    let file = File::open(path).map_err(|cause| io_error("read", path, &cause))?;
    read(&mut BufReader::new(file)).map_err(|error| match error {
        Error::BadFile(cause) => bad_file(path, &cause),
        Error::Io(kind, cause) => io_error("read", path, &io::Error::new(kind, &*cause)),
        other => other,
    })
}

/// [`save_matrix`] over any ring.
pub fn save_stored(path: &Path, stored: Stored<'_>) -> Result<()> {
    let stored = [stored];
    let write = |file: &File| {
        let mut out = BufWriter::new(file);
        write_all(&stored, &mut out).and_then(|()| out.flush())
    };
    let steps = || {
        // The system decides who may write, and a link leads to its file.
        let old = match File::options().write(true).open(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            old => Some(old?),
        };
        let place = match &old {
            Some(old) if !old.metadata()?.is_file() => return write(old),
            Some(_) => path.canonicalize()?,
            None => std::path::absolute(path)?,
        };
        let (new, draft) = draft_beside(&place)?;
        let finish = || {
            if let Some(old) = &old {
                new.set_permissions(old.metadata()?.permissions())?;
            }
            write(&new)?;
            // Only where there is an old file could a power cut lose something.
            if old.is_some() {
                new.sync_data()?;
            }
            std::fs::rename(&draft, &place)
        };
        finish().inspect_err(|_| _ = std::fs::remove_file(&draft))
    };
    steps().map_err(|cause| io_error("write", path, &cause))
}

/// A new file. The random names of `tempfile` would leave a block on a host's thread that leak checkers report.
fn draft_beside(place: &Path) -> io::Result<(File, PathBuf)> {
    let mut attempt = 0u64;
    loop {
        let draft = place.with_file_name(format!(".zpx-{}-{attempt}.draft", std::process::id()));
        match File::create_new(&draft) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            file => return Ok((file?, draft)),
        }
    }
}
