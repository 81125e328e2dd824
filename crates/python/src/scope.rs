//! Settings that hold on one thread, for the length of a `with` block.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use zp_algos::Context;
use zp_kernels::internal::control::Control;

#[derive(Clone)]
enum Setting {
    /// A context that has it.
    Checkpoint(Context),
    /// The threads and the memory limit of a task on a cluster, and a function that raises to cancel it.
    Task(usize, usize, Arc<Py<PyAny>>),
    Cluster(Arc<Py<PyAny>>),
}

thread_local! {
    /// The innermost comes last.
    static ENTERED: RefCell<Vec<Arc<Setting>>> = const { RefCell::new(Vec::new()) };
}

/// Nothing is entered on a thread that is ending.
fn fold<T>(mut value: T, step: impl Fn(T, &Setting) -> T) -> T {
    for setting in ENTERED.try_with(|entered| entered.borrow().clone()).unwrap_or_default() {
        value = step(value, &setting);
    }
    value
}

pub fn applied(context: Context) -> Context {
    fold(context, |context, setting| match setting {
        Setting::Checkpoint(other) => context.with_checkpoint_of(other),
        &Setting::Task(threads, bytes, _) => {
            let limit = context.memory_limit().min(bytes);
            context.with_threads(threads).with_memory_limit(limit)
        }
        Setting::Cluster(_) => context,
    })
}

/// What a long call calls back.
#[derive(Default)]
pub struct Hooks {
    pub watch: Option<Arc<Py<PyAny>>>,
    pub cluster: Option<Arc<Py<PyAny>>>,
}

pub fn hooks() -> Hooks {
    fold(Hooks::default(), |hooks, setting| match setting {
        Setting::Checkpoint(_) => hooks,
        Setting::Task(.., watch) => Hooks { watch: Some(watch.clone()), ..hooks },
        Setting::Cluster(cluster) => Hooks { cluster: Some(cluster.clone()), ..hooks },
    })
}

#[pyclass(module = "zpx._native", frozen)]
pub struct Scope(Arc<Setting>);

#[pymethods]
impl Scope {
    /// `None` sets an outer one aside.
    #[staticmethod]
    fn checkpoint(folder: Option<PathBuf>) -> Scope {
        let context = folder.into_iter().fold(Context::new(), Context::with_checkpoint);
        Scope(Arc::new(Setting::Checkpoint(context)))
    }

    #[staticmethod]
    fn task(threads: usize, memory_limit: usize, watch: Py<PyAny>) -> Scope {
        Scope(Arc::new(Setting::Task(threads, memory_limit, Arc::new(watch))))
    }

    #[staticmethod]
    fn cluster(cluster: Py<PyAny>) -> Scope {
        Scope(Arc::new(Setting::Cluster(Arc::new(cluster))))
    }

    fn __enter__(&self) {
        ENTERED.with_borrow_mut(|entered| entered.push(self.0.clone()));
    }

    /// The blocks of generators need not end in their order.
    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, _exception: &Bound<'_, PyTuple>) {
        ENTERED.with_borrow_mut(|entered| entered.retain(|setting| !Arc::ptr_eq(setting, &self.0)));
    }
}
