//! Passes the progress of long calls to Python.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// A report takes the GIL, so it comes no sooner than this after the start, or after the last one.
const INTERVAL: Duration = Duration::from_millis(100);

/// It is locked only under the GIL, and so never across a fork.
static START: Mutex<Option<Py<PyAny>>> = Mutex::new(None);

/// `start()` gives the listener of one call. That gets fractions, and `None` at the end.
#[pyfunction]
pub fn set_progress(start: Option<Py<PyAny>>) {
    let earlier =
        std::mem::replace(&mut *START.lock().unwrap_or_else(PoisonError::into_inner), start);
    // Its destructor may call zpx.
    drop(earlier);
}

/// The reports of one call.
pub struct Reports {
    start: Py<PyAny>,
    listener: Option<Py<PyAny>>,
    last: Instant,
}

impl Reports {
    /// `None` if no one listens.
    pub fn new(py: Python<'_>) -> Option<Reports> {
        let start = START.lock().unwrap_or_else(PoisonError::into_inner).as_ref()?.clone_ref(py);
        Some(Reports { start, listener: None, last: Instant::now() })
    }

    pub fn send(&mut self, fraction: f64) -> PyResult<()> {
        let is_due =
            if fraction < 1.0 { self.last.elapsed() >= INTERVAL } else { self.listener.is_some() };
        let call = |py: Python<'_>| {
            let listener = self.listener.take().map_or_else(|| self.start.call0(py), Ok)?;
            let outcome = self.listener.insert(listener).call1(py, (fraction,)).map(drop);
            self.last = Instant::now();
            outcome
        };
        is_due.then(|| Python::try_attach(call)).flatten().unwrap_or(Ok(()))
    }

    pub fn end(&mut self, py: Python<'_>) -> PyResult<()> {
        self.listener.take().map_or(Ok(()), |listener| listener.call1(py, (py.None(),)).map(drop))
    }
}
