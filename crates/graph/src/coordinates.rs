use std::sync::Arc;

use crate::{Error, Vertex};

/// What the two numbers of a position mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum CoordinateSystem {
    /// Longitude and latitude, in that order.
    Degrees,
    /// Easting and northing on a plane: in metres, unless [`Coordinates::crs`] says otherwise.
    Projected,
}

/// An `[x, y]` position for each vertex. Clones share their memory.
#[derive(Clone, Debug, PartialEq)]
pub struct Coordinates {
    system: CoordinateSystem,
    crs: Option<Arc<str>>,
    positions: Arc<Vec<[f64; 2]>>,
}

impl Coordinates {
    /// Checks that the positions are finite, and on the globe if they are degrees.
    pub fn new(system: CoordinateSystem, positions: Vec<[f64; 2]>) -> Result<Self, Error> {
        let [x_limit, y_limit] = match system {
            CoordinateSystem::Degrees => [180.0, 90.0],
            CoordinateSystem::Projected => [f64::MAX; 2],
        };
        match positions.iter().find(|[x, y]| !(x.abs() <= x_limit && y.abs() <= y_limit)) {
            Some(&[x, y]) => Err(Error::Position { x, y }),
            None => Ok(Self { system, crs: None, positions: positions.into() }),
        }
    }

    /// Names the coordinate reference system: a code such as `EPSG:2263`, WKT or a PROJ string.
    #[must_use]
    pub fn with_crs(self, crs: &str) -> Self {
        Self { crs: Some(crs.into()), ..self }
    }

    /// The coordinate reference system, as it was named. Degrees that name none are on WGS 84.
    pub fn crs(&self) -> Option<&str> {
        self.crs.as_deref()
    }

    /// What the numbers mean.
    pub fn system(&self) -> CoordinateSystem {
        self.system
    }

    /// Every vertex's position, in vertex order.
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    /// The position of `vertex`.
    ///
    /// # Panics
    /// If there is no such vertex.
    #[inline]
    pub fn position(&self, vertex: Vertex) -> [f64; 2] {
        self.positions[vertex as usize]
    }
}
