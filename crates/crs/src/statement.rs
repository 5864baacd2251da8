//! What a WKT or a PROJ string says, before its datum is looked up.

use crate::ellipsoid::Ellipsoid;
use crate::frame::Frame;

/// The parameters of a Helmert shift to WGS 84 as `+towgs84` has them: three translations in
/// metres, three position-vector rotations in arc seconds, and a scale in parts per million.
pub(crate) type Helmert = [f64; 7];

#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) name: String,
    pub(crate) epsg: Option<u32>,
    pub(crate) datum: StatedDatum,
    pub(crate) frame: Frame,
}

#[derive(Clone, Debug)]
pub(crate) struct StatedDatum {
    /// Empty if the text names none.
    pub(crate) name: String,
    /// The name of the geographic system, which ESRI often spells closer to EPSG than the datum's.
    pub(crate) geographic_name: String,
    /// The EPSG code of the geographic system.
    pub(crate) geographic_code: Option<u32>,
    pub(crate) ellipsoid: Ellipsoid,
    pub(crate) helmert: Option<Helmert>,
    /// Whether the text asks for a grid of shifts.
    pub(crate) has_grid: bool,
}

impl StatedDatum {
    pub(crate) fn unnamed(ellipsoid: Ellipsoid) -> Self {
        Self {
            name: String::new(),
            geographic_name: String::new(),
            geographic_code: None,
            ellipsoid,
            helmert: None,
            has_grid: false,
        }
    }

    pub(crate) fn wgs84() -> Self {
        Self { geographic_code: Some(4326), ..Self::unnamed(Ellipsoid::WGS84) }
    }
}

/// Three or seven finite numbers as a Helmert shift.
pub(crate) fn helmert(numbers: &[f64]) -> Option<Helmert> {
    if !matches!(numbers.len(), 3 | 7) || !numbers.iter().all(|number| number.is_finite()) {
        return None;
    }
    let mut helmert = [0.0; 7];
    helmert[..numbers.len()].copy_from_slice(numbers);
    Some(helmert)
}
