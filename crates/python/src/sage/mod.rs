//! Reads and writes the data behind SageMath's polynomials, once samples have shown where it lies.

#![allow(unsafe_code)]

mod memory;
mod structures;

use std::collections::HashMap;

use memory::{Direct, Guarded, Memory, WORD};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyType};
use structures::Structure;
use zp_algos::{Field, PolyMatrix};

use crate::running::run_briefly;
use crate::storage::Matrix;

/// Every object starts with its count of references, and its class.
const CLASS: usize = WORD;

/// A structure that lies in a second object is sought within so many of its bytes.
const HOLDER_BYTES: usize = 8 * WORD;

/// Where the polynomials of one ring keep their coefficients.
#[pyclass(module = "zpx._native", frozen)]
pub struct Layout {
    class: Py<PyType>,
    field: Field,
    structure: Structure,
    /// If a second object holds the structure: the offset of its address, and its class.
    holder: Option<(usize, u64)>,
    offset: usize,
}

impl Layout {
    /// The address of the structure, unless the object is of another class.
    fn locate(&self, memory: &impl Memory, polynomial: &Bound<'_, PyAny>) -> Option<usize> {
        let mut object = (polynomial.get_type_ptr() == self.class.as_ptr().cast())
            .then(|| polynomial.as_ptr().expose_provenance())?;
        if let Some((offset, class)) = self.holder {
            // SAFETY: in the samples of this class, that word is the address of an object.
            unsafe {
                object = memory.size(object + offset).filter(|&holder| holder > 0)?;
                memory.word(object.wrapping_add(CLASS)).filter(|&found| found == class)?;
            }
        }
        Some(object.wrapping_add(self.offset))
    }

    fn coefficients(
        &self,
        memory: &impl Memory,
        polynomial: &Bound<'_, PyAny>,
        most: usize,
    ) -> Option<Vec<u64>> {
        // SAFETY: the memory is guarded until this layout has read the samples.
        unsafe { self.structure.read(memory, self.locate(memory, polynomial)?, self.field, most) }
    }

    /// The blank, with these coefficients.
    fn filled<'py>(
        &self,
        blank: Bound<'py, PyAny>,
        coefficients: impl ExactSizeIterator<Item = u64>,
    ) -> Option<Bound<'py, PyAny>> {
        let (object, address) = (blank.as_ptr(), self.locate(&Direct, &blank)?);
        let owner = if self.holder.is_some() {
            std::ptr::with_exposed_provenance_mut(address - self.offset)
        } else {
            object
        };
        // SAFETY: both are live objects, and the structure is overwritten only if no one else can see it.
        unsafe {
            [object, owner].iter().all(|&one| pyo3::ffi::Py_REFCNT(one) == 1).then_some(())?;
            self.structure.overwrite(address, self.field, coefficients)?;
        }
        Some(blank)
    }
}

#[pymethods]
impl Layout {
    /// The layout by which the `samples`, all of one class, are the entries of `expected`.
    #[staticmethod]
    fn find(samples: Vec<Bound<'_, PyAny>>, expected: &Matrix) -> PyResult<Option<Layout>> {
        let (expected, Some(first), Some(memory)) =
            (expected.finite()?, samples.first(), Guarded::new())
        else {
            return Ok(None);
        };
        let (class, field) = (first.get_type(), expected.field());
        let bytes: usize = class.getattr(intern!(first.py(), "__basicsize__"))?.extract()?;
        let offsets = |bytes: usize| (CLASS + WORD..bytes).step_by(WORD);
        let holder = |offset: usize| {
            // SAFETY: the memory is guarded.
            let class = unsafe {
                memory.word(memory.size(first.as_ptr().addr() + offset)?.wrapping_add(CLASS))
            };
            Some((offset, class?))
        };
        let inside = offsets(bytes).map(|offset| (None, offset));
        let held = offsets(bytes)
            .filter_map(holder)
            .flat_map(|holder| offsets(HOLDER_BYTES).map(move |offset| (Some(holder), offset)));
        let mut candidates = inside.chain(held).flat_map(|(holder, offset)| {
            let (class, suited) = (
                &class,
                Structure::ALL.into_iter().filter(move |structure| structure.suits(field)),
            );
            suited.map(move |structure| Layout {
                class: class.clone().unbind(),
                field,
                structure,
                holder,
                offset,
            })
        });
        Ok(candidates.find(|layout| {
            samples.len() == expected.entries().len()
                && samples.iter().zip(expected.entries()).all(|(sample, entry)| {
                    layout
                        .coefficients(&memory, sample, entry.len())
                        .is_some_and(|found| entry.eq(found))
                })
        }))
    }

    /// The number of coefficients of all `entries`; `None` on any doubt.
    fn count(&self, entries: &Bound<'_, PyList>) -> Option<usize> {
        // SAFETY: this layout has read the samples of the class.
        let len = |entry| unsafe {
            self.structure.len(&Direct, self.locate(&Direct, &entry)?, self.field)
        };
        entries.iter().map(len).sum()
    }

    /// `None` on any doubt.
    fn read(
        &self,
        rows: usize,
        cols: usize,
        entries: &Bound<'_, PyList>,
    ) -> PyResult<Option<Matrix>> {
        let mut is_sure = true;
        let lists = entries.iter().map(|entry| {
            let found = self.coefficients(&Direct, &entry, usize::MAX);
            is_sure &= found.is_some();
            found.unwrap_or_default()
        });
        let matrix =
            run_briefly(entries.py(), || PolyMatrix::from_entries(self.field, rows, cols, lists))?;
        Ok(is_sure.then(|| matrix.into()))
    }

    /// The entries of A. `blank(d)` makes a new polynomial of degree d. `None` on any doubt.
    fn write<'py>(
        &self,
        a: &Matrix,
        blank: &Bound<'py, PyAny>,
        zero: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Vec<Bound<'py, PyAny>>>> {
        let (a, mut entries) = (a.finite()?, Vec::<Bound<'py, PyAny>>::new());
        // Where any polynomial of a length is a blank, the fastest way to one is to negate another.
        let (mut earlier, may_negate) = (HashMap::<usize, usize>::new(), self.structure.is_flat());
        for entry in a.entries() {
            let Some(degree) = entry.len().checked_sub(1) else {
                entries.push(zero.clone());
                continue;
            };
            let blank = match may_negate.then(|| earlier.insert(degree, entries.len())).flatten() {
                Some(index) => entries[index].neg()?,
                None => blank.call1((degree,))?,
            };
            match (a.field() == self.field).then(|| self.filled(blank, entry)).flatten() {
                Some(polynomial) => entries.push(polynomial),
                None => return Ok(None),
            }
        }
        Ok(Some(entries))
    }
}
