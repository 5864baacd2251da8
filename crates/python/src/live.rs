//! An answer that follows its terminals.

use std::sync::{Mutex, MutexGuard};

use knear::{Request, graph::Vertex};
use numpy::PyArray1;
use pyo3::{prelude::*, sync::MutexExt};

use crate::columns::{IdColumn, some_ids_to_python};
use crate::messages::{Failure, warn};
use crate::options::{Given, Question};
use crate::{answer::Answer, network::Network, places::Places, wait::interruptibly};

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Live {
    live: Mutex<knear::Live>,
    network: knear::Network,
}

#[pymethods]
impl Live {
    #[new]
    fn new(
        py: Python,
        network: &Network,
        question: Question,
        terminals: Option<&Places>,
        watcher: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        let terminals = terminals.map(|places| places.0.clone());
        let request = question.request()?.given(terminals, Request::terminals);
        let (shared, network) = (network.0.clone(), network.0.clone());
        let live = interruptibly(py, watcher, move |it| request.progress(it).live(&shared))?;
        warn(py, live.warnings()).map(|()| Self { live: live.into(), network })
    }

    /// A warning that is raised as an error comes first, and so changes nothing.
    fn add<'py>(&self, py: Python<'py>, terminals: &Places) -> PyResult<Bound<'py, PyAny>> {
        let warnings = self.with(py, |live| live.warnings_of(&terminals.0))?;
        warn(py, &warnings)?;
        self.row_ids(py, &self.with(py, |live| live.add(&terminals.0))?)
    }

    fn remove<'py>(&self, py: Python<'py>, ids: IdColumn) -> PyResult<Bound<'py, PyAny>> {
        let ids = ids.slice()?;
        self.row_ids(py, &self.with(py, |live| live.remove(ids.iter()))?)
    }

    /// A short way for [`Live::add`].
    fn add_vertex<'py>(&self, py: Python<'py>, id: i64) -> PyResult<Bound<'py, PyAny>> {
        let add = |live: &mut knear::Live| live.add(&knear::Places::vertices(&self.network, [id])?);
        self.row_ids(py, &self.with(py, add)?)
    }

    /// A short way for [`Live::remove`].
    fn remove_number<'py>(&self, py: Python<'py>, id: i64) -> PyResult<Bound<'py, PyAny>> {
        self.row_ids(py, &self.with(py, |live| live.remove([id]))?)
    }

    fn answer(&self, py: Python) -> Result<Answer, Failure> {
        self.with(py, |live| live.answer()).map(Answer)
    }

    #[getter]
    fn terminal_count(&self, py: Python) -> usize {
        self.lock(py).terminal_count()
    }
}

impl Live {
    fn lock(&self, py: Python) -> MutexGuard<'_, knear::Live> {
        self.live.lock_py_attached(py).expect("an earlier change panicked")
    }

    fn with<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut knear::Live) -> Result<T, knear::Error> + Send,
    ) -> Result<T, Failure> {
        let live = &mut *self.lock(py);
        Ok(py.detach(|| work(live))?)
    }

    fn row_ids<'py>(&self, py: Python<'py>, rows: &[Vertex]) -> PyResult<Bound<'py, PyAny>> {
        let ids = self.network.ids();
        match ids.signed_at(rows) {
            Some(numbers) => Ok(PyArray1::from_vec(py, numbers).into_any()),
            None => some_ids_to_python(py, rows.iter().map(|&row| ids.id(row))),
        }
    }
}
