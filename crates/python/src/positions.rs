//! Columns of positions, and their coordinate reference systems.

use knear::CoordinateSystem;
use knear::bindings::{roles::likely_system, system_of};
use knear::graph::Coordinates;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::messages::Failure;

/// x and y, whether they are degrees, and their CRS, as far as that is known.
#[derive(FromPyObject)]
pub(crate) struct Positions<'py>(
    PyReadonlyArray1<'py, f64>,
    PyReadonlyArray1<'py, f64>,
    Option<bool>,
    Option<String>,
);

impl Positions<'_> {
    pub(crate) fn pairs(&self) -> Vec<[f64; 2]> {
        pairs(&self.0, &self.1)
    }

    pub(crate) fn system(&self) -> Option<CoordinateSystem> {
        self.2.map(
            |is_degrees| {
                if is_degrees { CoordinateSystem::Degrees } else { CoordinateSystem::Projected }
            },
        )
    }

    pub(crate) fn crs(&self) -> Option<&str> {
        self.3.as_deref()
    }

    pub(crate) fn coordinates(&self) -> Result<Coordinates, Failure> {
        let pairs = self.pairs();
        let coordinates =
            Coordinates::new(self.system().unwrap_or_else(|| likely_system(&pairs)), pairs)?;
        Ok(match self.crs() {
            Some(crs) => coordinates.with_crs(crs),
            None => coordinates,
        })
    }
}

fn pairs(x: &PyReadonlyArray1<f64>, y: &PyReadonlyArray1<f64>) -> Vec<[f64; 2]> {
    x.as_array().into_iter().zip(y.as_array()).map(|(&x, &y)| [x, y]).collect()
}

#[pyfunction]
pub(crate) fn can_be_degrees(x: PyReadonlyArray1<f64>, y: PyReadonlyArray1<f64>) -> bool {
    likely_system(&pairs(&x, &y)) == CoordinateSystem::Degrees
}

#[pyfunction]
pub(crate) fn knows_crs(crs: &str) -> bool {
    system_of(crs).is_ok()
}

/// `crs` itself, if it is understood.
#[pyfunction]
pub(crate) fn checked_crs(crs: String) -> Result<String, Failure> {
    system_of(&crs)
        .map(|_| crs.clone())
        .map_err(|error| Failure::usage(format_args!("crs=: {error}")))
}
