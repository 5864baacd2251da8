//! Brings places into the coordinates of a graph.

use knear_crs::{Crs, Transform};
use knear_graph::{CoordinateSystem, Coordinates};

use crate::ground::is_true_to_scale;
use crate::space::NOWHERE;
use crate::{Error, Mismatch, Places, Warning};

const WGS_84: &str = "EPSG:4326";

/// The way from the coordinates of some places to those of a graph.
#[derive(Debug, Default)]
pub(crate) struct Reprojection {
    transform: Option<Transform>,
    pub(crate) warning: Option<Warning>,
}

impl Reprojection {
    /// Places that do not say what their coordinates are, are taken to be in the graph's.
    pub(crate) fn between(places: &Places, graph: &Coordinates) -> Result<Self, Error> {
        let (from, to) =
            (named(places.crs(), places.system()), named(graph.crs(), Some(graph.system())));
        let warning = match (from, to) {
            (Some(from), Some(to)) if from == to => return Ok(Self::default()),
            (Some(from), Some(to)) => match transform(from, to) {
                Ok(transform) => {
                    let warning = transform.caveat().map(Warning::Datum);
                    return Ok(Self {
                        transform: Some(transform).filter(|it| !it.is_identity()),
                        warning,
                    });
                }
                Err(error) => Some(Warning::NotReprojected(error.to_string())),
            },
            (Some(from), None) => Crs::parse(from)
                .ok()
                .filter(|crs| !crs.is_geographic() && !is_true_to_scale(crs, graph))
                .map(|crs| Warning::NotInMetres(crs.to_string())),
            (None, _) => None,
        };
        match (places.system(), graph.system()) {
            (Some(CoordinateSystem::Degrees), CoordinateSystem::Projected) => {
                Err(Error::NothingSnaps(Mismatch::PointsInDegrees))
            }
            (Some(CoordinateSystem::Projected), CoordinateSystem::Degrees) => {
                Err(Error::NothingSnaps(Mismatch::PointsProjected))
            }
            _ => Ok(Self { transform: None, warning }),
        }
    }

    pub(crate) fn position(&self, position: [f64; 2]) -> [f64; 2] {
        self.transform.as_ref().map_or(position, |it| it.apply(position).unwrap_or(NOWHERE))
    }

    pub(crate) fn places(&self, places: &Places) -> Places {
        match self.transform {
            Some(_) => places.moved(|position| self.position(position)),
            None => places.clone(),
        }
    }
}

/// Degrees that name no system are on WGS 84.
fn named(crs: Option<&str>, system: Option<CoordinateSystem>) -> Option<&str> {
    crs.or((system == Some(CoordinateSystem::Degrees)).then_some(WGS_84))
}

fn transform(from: &str, to: &str) -> Result<Transform, knear_crs::Error> {
    Transform::new(&Crs::parse(from)?, &Crs::parse(to)?)
}
