//! Passes the jobs of a routine over Q to an object of `zpx.distributed`.

use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use zp_algos::{Context, Error, Result};
use zp_rational::internal::{self, Cluster, Shipment};

struct Remote {
    object: Py<PyAny>,
    width: usize,
    /// An exception cancels the call, which then raises it.
    raised: Arc<OnceLock<PyErr>>,
}

pub fn with_cluster(
    context: Context,
    object: &Bound<'_, PyAny>,
    raised: Arc<OnceLock<PyErr>>,
) -> PyResult<Context> {
    let (width, object) = (object.getattr("width")?.extract()?, object.clone().unbind());
    Ok(internal::with_cluster(context, Box::new(Remote { object, width, raised })))
}

impl Remote {
    fn call<T>(&self, step: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> Result<T> {
        Python::attach(|py| step(self.object.bind(py))).map_err(|error| {
            drop(self.raised.set(error));
            Error::Cancelled
        })
    }
}

impl Cluster for Remote {
    fn width(&self) -> usize {
        self.width
    }

    fn ship(&self, work: String, inputs: Vec<u8>) -> Result<Box<dyn Shipment>> {
        let object = self.call(|cluster| {
            Ok(cluster.call_method1("ship", (work, PyBytes::new(cluster.py(), &inputs)))?.unbind())
        })?;
        Ok(Box::new(Remote { object, width: self.width, raised: self.raised.clone() }))
    }
}

impl Shipment for Remote {
    fn images(&self, primes: &[u64], receive: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let parcels =
            self.call(|job| Ok(job.call_method1("images", (primes,))?.try_iter()?.unbind()))?;
        let next = |job: &Bound<'_, PyAny>| {
            let parcel = parcels.bind(job.py()).clone().next().transpose()?;
            parcel.map(|parcel| Ok(parcel.extract::<pyo3::pybacked::PyBackedBytes>()?)).transpose()
        };
        while let Some(parcel) = self.call(next)? {
            receive(&parcel)?;
        }
        Ok(())
    }

    fn remainders(&self, count: usize) -> Result<Vec<u8>> {
        self.call(|job| Ok(job.call_method1("remainders", (count,))?.extract::<&[u8]>()?.to_vec()))
    }
}
