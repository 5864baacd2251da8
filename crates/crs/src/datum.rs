//! Which datum a system is on, and how well its shift to WGS 84 is known.

use crate::catalog;
use crate::ellipsoid::Ellipsoid;
use crate::name::{datum_key, excerpt};
use crate::statement::{Helmert, StatedDatum};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Accuracy {
    /// Within 2 to 3 m.
    Good,
    /// Only a grid of shifts would be good.
    NeedsGrid,
    /// The shift is an average over a wide area, or one of several.
    Rough,
    /// No shift is known.
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Datum {
    /// For messages. Empty if the system names none.
    pub(crate) name: String,
    key: String,
    pub(crate) ellipsoid: Ellipsoid,
    /// `None` where longitude and latitude are taken for those of WGS 84.
    pub(crate) helmert: Option<Helmert>,
    pub(crate) accuracy: Accuracy,
}

/// The geographic systems whose Helmert shift is good all over their country. The definitions
/// carry no accuracies, and the number of parameters does not tell, so any other is rough.
const GOOD: [u32; 14] = [
    4121, // GGRS87, Greece
    4123, // KKJ, Finland
    4133, // EST92, Estonia
    4149, // CH1903, Switzerland
    4150, // CH1903+
    4181, // Luxembourg 1930
    4237, // HD72, Hungary
    4289, // Amersfoort, the Netherlands
    4299, // TM65, Ireland
    4300, // TM75, Ireland
    4313, // Belge 1972
    4611, // Hong Kong 1980
    4756, // VN-2000, Vietnam
    6311, // CGRS93, Cyprus
];

/// The geographic systems that their agencies shift by a grid.
const GRIDDED: [u32; 8] = [
    4202, // AGD66, Australia
    4203, // AGD84
    4267, // NAD27
    4272, // NZGD49, New Zealand
    4275, // NTF, France
    4277, // OSGB36, Great Britain
    4301, // Tokyo
    4314, // DHDN, Germany
];

impl Datum {
    pub(crate) fn new(stated: &StatedDatum) -> Self {
        let known = catalog::datum(stated);
        let named = known.as_ref().unwrap_or(stated);
        let code = known.as_ref().and_then(|known| known.geographic_code).unwrap_or(0);
        // Data on a sphere keep their latitudes by custom. A shift would move them 20 km.
        let helmert = stated.helmert.or(named.helmert).filter(|_| !stated.ellipsoid.is_sphere());

        // A text may state another shift than EPSG's, and old ones often state a wrong one.
        let is_disputed = match (stated.helmert, named.helmert) {
            (Some(stated), Some(known)) => !is_close(stated, known),
            _ => false,
        };
        let is_geocentric = helmert.is_none_or(|helmert| helmert == [0.0; 7])
            && !is_disputed
            && stated.ellipsoid.matches(Ellipsoid::WGS84)
            && (helmert.is_some() || named.name.is_empty() || is_modern(named));
        // Someone who spells out seven parameters for a datum of their own means those.
        let is_own = known.is_none() && helmert.is_some_and(|helmert| helmert[3..] != [0.0; 4]);
        let accuracy = if stated.has_grid || GRIDDED.contains(&code) {
            Accuracy::NeedsGrid
        } else if is_geocentric || is_own || (GOOD.contains(&code) && !is_disputed) {
            Accuracy::Good
        } else if helmert.is_some() {
            Accuracy::Rough
        } else {
            Accuracy::Unknown
        };
        Self {
            name: excerpt(if known.is_some() { &named.geographic_name } else { &named.name }),
            key: datum_key(&named.name),
            ellipsoid: stated.ellipsoid,
            helmert: if is_geocentric { None } else { helmert },
            accuracy,
        }
    }

    pub(crate) fn is_wgs84(&self) -> bool {
        // A PROJ string may give the ellipsoid alone, and only its last digits tell GRS 80 apart.
        let is_implied =
            self.key.is_empty() && (self.ellipsoid.b - Ellipsoid::WGS84.b).abs() < 1e-5;
        (self.key == "wgs84" || is_implied)
            && self.helmert.is_none()
            && self.accuracy == Accuracy::Good
    }

    pub(crate) fn matches(&self, other: &Self) -> bool {
        if !self.ellipsoid.matches(other.ellipsoid) {
            return false;
        }
        match (self.key.is_empty(), other.key.is_empty()) {
            (false, false) => self.key == other.key,
            (true, true) => self.helmert == other.helmert && self.accuracy == other.accuracy,
            // An ellipsoid alone is shared by too many datums to be taken for a named one.
            _ => self.helmert.is_some() && self.helmert == other.helmert,
        }
    }
}

/// Whether no parameter of two shifts differs by more than about a metre on the ground.
fn is_close(ours: Helmert, theirs: Helmert) -> bool {
    const TOLERANCES: Helmert = [1.0, 1.0, 1.0, 0.03, 0.03, 0.03, 0.15];
    (0..7).all(|i| (ours[i] - theirs[i]).abs() <= TOLERANCES[i])
}

/// Whether a datum on the ellipsoid of WGS 84 was fixed by satellite, as its family or year shows.
/// The ellipsoid does not prove it: Greece and Israel set theirs off centre.
fn is_modern(datum: &StatedDatum) -> bool {
    const FAMILIES: [&str; 16] = [
        "etrf",
        "etrs",
        "euref",
        "gda",
        "geocentric",
        "igb",
        "igs",
        "itrf",
        "magna",
        "mexican93",
        "nad83",
        "reseaugeodesique",
        "sirgas",
        "svy21",
        "terrestrialreference",
        "wgs84",
    ];
    // An intermediate datum is a step on the way to a grid, and may lie anywhere.
    if datum_key(&datum.name).contains("intermediate") {
        return false;
    }
    [&datum.name, &datum.geographic_name].into_iter().any(|name| {
        let key = datum_key(name);
        let mut numbers = name.split(|c: char| !c.is_ascii_digit());
        FAMILIES.iter().any(|family| key.contains(family))
            || numbers.any(|number| matches!(number.parse(), Ok(1994..2100)))
    })
}
