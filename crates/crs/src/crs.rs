//! A coordinate reference system.

use std::fmt;
use std::sync::{Arc, LazyLock};

use crate::datum::Datum;
use crate::error::Error;
use crate::frame::Frame;
use crate::projection::Projection;
use crate::spelling;
use crate::statement::{StatedDatum, Statement};

/// A geographic or projected coordinate reference system. Clones share their data.
///
/// It displays as a short name: `EPSG:2263` if it was given as a code, or the name in its WKT.
#[derive(Clone)]
pub struct Crs(pub(crate) Arc<System>);

pub(crate) struct System {
    pub(crate) name: String,
    epsg: Option<u32>,
    pub(crate) datum: Datum,
    pub(crate) frame: Frame,
}

impl Crs {
    /// Reads an EPSG code in any common spelling, a PROJ string, WKT1, ESRI's WKT, WKT2 or
    /// PROJJSON. Of a compound system it keeps the horizontal part.
    ///
    /// # Errors
    ///
    /// If the text is none of these, or the system is not supported.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut statement = spelling::read(text)?;
        if statement.frame.projection.as_ref().is_some_and(Projection::is_web_mercator)
            && statement.datum.ellipsoid.is_sphere()
        {
            statement.datum = StatedDatum::wgs84();
        }
        Ok(Self::new(statement))
    }

    /// Longitude and latitude on WGS 84: EPSG:4326.
    pub fn wgs84() -> Self {
        static WGS84: LazyLock<Crs> = LazyLock::new(|| {
            let (name, datum) = ("EPSG:4326".into(), StatedDatum::wgs84());
            Crs::new(Statement { name, epsg: Some(4326), datum, frame: Frame::DEGREES })
        });
        WGS84.clone()
    }

    fn new(Statement { name, epsg, datum, frame }: Statement) -> Self {
        Self(Arc::new(System { name, epsg, datum: Datum::new(&datum), frame }))
    }

    /// Whether positions are longitude and latitude, in any unit of angle.
    pub fn is_geographic(&self) -> bool {
        self.0.frame.projection.is_none()
    }

    /// The EPSG code that the text gave, or 4326 for any spelling of that system.
    pub fn epsg(&self) -> Option<u32> {
        self.0.epsg.or(self.is_wgs84().then_some(4326))
    }

    /// Whether positions are longitude and latitude in degrees on WGS 84.
    pub fn is_wgs84(&self) -> bool {
        self.0.datum.is_wgs84() && self.0.frame.matches(&Frame::DEGREES)
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.name)
    }
}

impl fmt::Debug for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Crs").field(&self.0.name).finish()
    }
}
