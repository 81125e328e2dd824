//! How a computation runs under Python: its settings, the GIL, signals and exceptions.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use zp_algos::{Context, Error};
use zp_kernels::internal::control::{Control, with_default_floats};

use crate::cluster::with_cluster;
use crate::progress::Reports;
use crate::scope;

import_exception!(zpx.errors, BadFileError);
import_exception!(zpx.errors, CheckpointError);
import_exception!(zpx.errors, ElementError);
import_exception!(zpx.errors, FieldError);
import_exception!(zpx.errors, InconsistentError);
import_exception!(zpx.errors, LimitError);
import_exception!(zpx.errors, ModulusError);
import_exception!(zpx.errors, NotSquareError);
import_exception!(zpx.errors, ParseError);
import_exception!(zpx.errors, ShapeError);
import_exception!(zpx.errors, SingularError);

/// How often a computation on the main thread takes the GIL to run signal handlers.
const POLL_MILLISECONDS: u64 = 100;

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::NotPrime(_)
        | Error::NotBinary(_)
        | Error::MixedModuli(..)
        | Error::MixedFields(..) => ModulusError::new_err(message),
        Error::NotMonic
        | Error::Reducible(..)
        | Error::FieldTooLarge(..)
        | Error::UnknownConway(..) => FieldError::new_err(message),
        Error::ShapeMismatch { .. }
        | Error::NotConstant(_)
        | Error::WrongLength { .. }
        | Error::StrayBits(_) => ShapeError::new_err(message),
        Error::NotSquare(..) => NotSquareError::new_err(message),
        Error::OutOfRange { .. } => PyIndexError::new_err(message),
        Error::Singular | Error::DivisionByZero => SingularError::new_err(message),
        Error::Inconsistent => InconsistentError::new_err(message),
        Error::OutOfMemory(_) | Error::TooLarge { .. } => LimitError::new_err(message),
        Error::Io(kind, _) => io::Error::new(kind, message).into(),
        Error::BadFile(_) => BadFileError::new_err(message),
        Error::WrongCheckpoint(_) => CheckpointError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// It is locked only under the GIL, and so never across a fork.
fn configured(_: Python<'_>) -> MutexGuard<'static, Context> {
    static CONTEXT: LazyLock<Mutex<Context>> =
        LazyLock::new(|| with_default_floats(Mutex::default));
    CONTEXT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// That of this thread's calls.
pub fn context(py: Python<'_>) -> Context {
    let configured = configured(py).clone();
    scope::applied(configured)
}

#[pyfunction]
pub fn configure(
    py: Python<'_>,
    threads: Option<usize>,
    memory_limit: Option<usize>,
    tuning: Option<&str>,
) -> PyResult<()> {
    let mut changed = configured(py).clone();
    if let Some(threads) = threads {
        changed = changed.with_threads(threads);
    }
    if let Some(bytes) = memory_limit {
        changed = changed.with_memory_limit(bytes);
    }
    if let Some(table) = tuning {
        changed =
            changed.with_tuning_table(with_default_floats(|| table.parse()).map_err(exception)?);
    }
    *configured(py) = changed;
    Ok(())
}

#[pyfunction]
pub fn settings(py: Python<'_>) -> (usize, usize, String, String) {
    let context = context(py);
    (
        context.threads(),
        context.memory_limit(),
        context.isa().to_string(),
        context.tuning_table().name().to_owned(),
    )
}

/// Runs a short `call` under the GIL, and within the memory limit.
pub fn run_briefly<T>(py: Python<'_>, call: impl FnOnce() -> zp_algos::Result<T>) -> PyResult<T> {
    let context = context(py);
    // A plain copy has no check of its own.
    let answer = context.enter(call).and_then(|answer| context.check_memory(0).map(|()| answer));
    answer.map_err(exception)
}

/// Whether Python runs its signal handlers on this thread.
pub fn is_main_thread(py: Python<'_>) -> PyResult<bool> {
    static MAIN_THREAD: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static GET_IDENT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let main = MAIN_THREAD.import(py, "threading", "main_thread")?.call0()?;
    main.getattr(pyo3::intern!(py, "ident"))?
        .eq(GET_IDENT.import(py, "threading", "get_ident")?.call0()?)
}

/// A check for cancellation that now and then, on this thread, runs signal handlers and a `watch`, and sends a
/// report. It keeps the first exception that is `raised`.
fn polling(
    raised: Arc<OnceLock<PyErr>>,
    watch: Option<Arc<Py<PyAny>>>,
    reports: Option<Arc<Mutex<Reports>>>,
) -> impl Fn() -> bool + Send + Sync {
    let (caller, start) = (std::thread::current().id(), Instant::now());
    let next_poll = AtomicU64::new(POLL_MILLISECONDS);
    move || {
        let now = start.elapsed().as_millis() as u64;
        if now >= next_poll.load(Relaxed) && std::thread::current().id() == caller {
            next_poll.store(now + POLL_MILLISECONDS, Relaxed);
            let poll = |py: Python<'_>| {
                py.check_signals()?;
                watch.as_ref().map(|watch| watch.call0(py)).transpose()?;
                match reports.as_deref().map(Mutex::lock) {
                    Some(Ok(mut reports)) if raised.get().is_none() => reports.send(py),
                    _ => Ok(()),
                }
            };
            if let Some(Err(error)) = Python::try_attach(poll) {
                drop(raised.set(error));
            }
        }
        raised.get().is_some()
    }
}

/// Runs `call` without the GIL. An exception from a signal handler, as for Ctrl-C, cancels it, and so does one from
/// a listener of its progress.
pub fn run<T: Send>(
    py: Python<'_>,
    call: impl FnOnce(&Context) -> zp_algos::Result<T> + Send,
) -> PyResult<T> {
    let (raised, reports) =
        (Arc::new(OnceLock::<PyErr>::new()), Reports::new(py).map(Mutex::new).map(Arc::new));
    let mut context = context(py);
    let scope::Hooks { watch, cluster } = scope::hooks();
    if is_main_thread(py)? || reports.is_some() || watch.is_some() {
        context = context.with_cancel_check(polling(raised.clone(), watch, reports.clone()));
    }
    if let Some(cluster) = cluster {
        context = with_cluster(context, cluster.bind(py), raised.clone())?;
    }
    let answer = py.detach(|| {
        context.enter(|| {
            let Some(reports) = reports.clone() else { return call(&context) };
            let report = move |fraction| {
                if let Ok(mut reports) = reports.lock() {
                    reports.pending = Some(fraction);
                }
            };
            context.track(report, call)
        })
    });
    if let Some(Ok(mut reports)) = reports.as_deref().map(Mutex::lock) {
        reports.end(py)?;
    }
    raised.get().map_or_else(|| answer.map_err(exception), |error| Err(error.clone_ref(py)))
}
