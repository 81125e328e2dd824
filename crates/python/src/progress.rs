//! Passes the progress of long calls to Python.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;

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

/// The reports of one call. Each takes the GIL, so they wait for the polls for signals, and a short call has none.
pub struct Reports {
    start: Py<PyAny>,
    listener: Option<Py<PyAny>>,
    /// The latest fraction, until it is sent.
    pub pending: Option<f64>,
}

impl Reports {
    /// `None` if no one listens.
    pub fn new(py: Python<'_>) -> Option<Reports> {
        let start = START.lock().unwrap_or_else(PoisonError::into_inner).as_ref()?.clone_ref(py);
        Some(Reports { start, listener: None, pending: None })
    }

    pub fn send(&mut self, py: Python<'_>) -> PyResult<()> {
        let Some(fraction) = self.pending.take() else { return Ok(()) };
        let listener = self.listener.take().map_or_else(|| self.start.call0(py), Ok)?;
        self.listener.insert(listener).call1(py, (fraction,)).map(drop)
    }

    pub fn end(&mut self, py: Python<'_>) -> PyResult<()> {
        let Some(listener) = self.listener.take() else { return Ok(()) };
        let last = self.pending.filter(|&it| it == 1.0).map(|it| listener.call1(py, (it,)));
        listener.call1(py, (py.None(),)).and(last.transpose()).map(drop)
    }
}
