//! What a study found, as plain values.

use std::path::PathBuf;

use knear::{Categories, Destination, Error, Request, SaveOptions, Study, Warning};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;

use crate::columns::some_ids_to_python;
use crate::messages::{Failure, warn};
use crate::options::{Given, Question, Writing};
use crate::places::{Category, Places};
use crate::wait::{self, interruptibly};
use crate::{answer::Answer, network::Network};

type Names<'a> = Vec<Option<&'a str>>;
type Matrix<'py> = Bound<'py, PyArray2<f64>>;
/// The positions of all rings, then where each ring, each polygon and each catchment starts and ends.
type Shapes<'py> = (Matrix<'py>, [Bound<'py, PyArray1<i64>>; 3]);
type Areas<'a, 'py> = (Bound<'py, PyAny>, Names<'a>, Vec<Option<f64>>, Shapes<'py>);

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Findings(knear::Findings);

#[pymethods]
impl Findings {
    #[classattr]
    const DEFAULT_AREA_MARGIN: f64 = knear::Findings::DEFAULT_AREA_MARGIN;

    #[staticmethod]
    fn solve(
        network: &Bound<Network>,
        question: Question,
        places: (Option<Places>, Option<Vec<Category>>, Option<Places>),
        within: Vec<f64>,
        keeps_rows: bool,
        watcher: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        let (py, (terminals, categories, origins)) = (network.py(), places);
        let request = question.request()?.given(terminals.map(|it| it.0), Request::terminals);
        let request = request.given(origins.map(|it| it.0), Request::origins);
        // What made them has warned of those that are empty.
        let add = |all: Categories, (name, places): Category| match places {
            Some(places) => all.with(&name, places.0),
            None => all.with_empty(&name, ""),
        };
        let categories = categories.map(|list| list.into_iter().fold(Categories::new(), add));
        let network = network.get().0.clone();
        let findings = interruptibly(py, watcher, move |progress| {
            let study = Study::new(request.progress(progress)).given(categories, Study::categories);
            study.within(within).keep_rows(keeps_rows).run(&network)
        })?;
        warn(py, findings.warnings()).map(|()| Self(findings))
    }

    fn with_areas(&self, py: Python, margin: f64) -> PyResult<Self> {
        let findings = self.0.clone();
        interruptibly(py, None, move |progress| findings.with_areas(margin, &progress).map(Self))
    }

    fn names(&self) -> Vec<&str> {
        self.0.services().iter().map(|service| service.name()).collect()
    }

    fn answer(&self, category: usize) -> Result<Answer, Failure> {
        Ok(Answer(self.0.services()[category].answer()?.clone()))
    }

    /// The header, and the figures of each category.
    fn summary(&self) -> (Vec<String>, Vec<Vec<Option<f64>>>) {
        (self.0.summary_columns(), self.0.summary_lines().map(|(_, figures)| figures).collect())
    }

    /// The ids and the names of a category's places, and the four figures of each.
    fn loads<'py>(
        &self,
        py: Python<'py>,
        category: usize,
    ) -> PyResult<(Bound<'py, PyAny>, Names<'_>, Matrix<'py>)> {
        let loads = Vec::from_iter(self.0.services()[category].loads());
        let figures = loads.iter().flat_map(|(.., it)| {
            let [mean, if_closed] = [it.mean, it.mean_if_closed].map(|it| it.unwrap_or(f64::NAN));
            [it.population, mean, if_closed, it.stranded]
        });
        let figures = PyArray1::from_iter(py, figures).reshape([loads.len(), 4])?;
        let ids = some_ids_to_python(py, loads.iter().map(|&(id, ..)| id))?;
        Ok((ids, loads.iter().map(|&(_, name, _)| name).collect(), figures))
    }

    /// The ids, the names, the limits and the shapes of a category's catchments.
    fn areas<'py>(&self, py: Python<'py>, category: usize) -> PyResult<Areas<'_, 'py>> {
        let areas = Vec::from_iter(self.0.services()[category].areas());
        let polygons = areas.iter().flat_map(|(.., shape)| &shape.polygons);
        let rings = polygons.clone().flatten();
        let positions = Vec::from_iter(rings.clone().flatten().copied());
        let shape = [positions.len(), 2];
        let offsets = [
            offsets(py, rings.map(Vec::len)),
            offsets(py, polygons.map(Vec::len)),
            offsets(py, areas.iter().map(|(.., shape)| shape.polygons.len())),
        ];
        Ok((
            some_ids_to_python(py, areas.iter().map(|&(id, ..)| id))?,
            areas.iter().map(|&(_, name, ..)| name).collect(),
            areas.iter().map(|&(_, _, within, _)| within).collect(),
            (PyArray1::from_vec(py, positions.into_flattened()).reshape(shape)?, offsets),
        ))
    }

    fn to_html(&self, py: Python) -> PyResult<String> {
        let mut page = String::new();
        wait::writing(py, |progress| {
            let warnings;
            (page, warnings) = self.0.to_html(&progress)?;
            Ok(warnings)
        })?;
        Ok(page)
    }

    /// Writes the `part` that a method of `knear.Study` names.
    fn save(&self, py: Python, part: &str, path: PathBuf, writing: Writing) -> PyResult<()> {
        type Create = fn(&SaveOptions, PathBuf) -> Result<Destination, Error>;
        type Write = fn(&knear::Findings, Destination) -> Result<Vec<Warning>, Error>;
        let (create, write): (Create, Write) = match part {
            "summary" => (SaveOptions::for_figures, knear::Findings::write_summary),
            "loads" => (SaveOptions::for_figures, knear::Findings::write_loads),
            "areas" => (SaveOptions::for_areas, knear::Findings::write_areas),
            "routes" => (SaveOptions::for_routes, knear::Findings::write_routes),
            _ => (SaveOptions::for_answer, knear::Findings::write),
        };
        let options = writing.options()?;
        wait::writing(py, |it| write(&self.0, create(&options.progress(it), path)?))
    }

    #[getter]
    fn crs(&self) -> Option<&str> {
        self.0.crs()
    }
}

/// 0, and then the running total of `counts`.
fn offsets(py: Python, counts: impl Iterator<Item = usize>) -> Bound<PyArray1<i64>> {
    let totals = counts.scan(0, |total, count| {
        *total += count as i64;
        Some(*total)
    });
    PyArray1::from_iter(py, [0].into_iter().chain(totals))
}
