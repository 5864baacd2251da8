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
const GOOD: [u32; 7] = [
    4121, // GGRS87, Greece
    4149, // CH1903, Switzerland
    4150, // CH1903+
    4289, // Amersfoort, the Netherlands
    4299, // TM65, Ireland
    4313, // Belge 1972
    4611, // Hong Kong 1980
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

/// The mean shift of NAD27 over the contiguous United States. The definitions give none.
const NAD27: Helmert = [-8.0, 160.0, 176.0, 0.0, 0.0, 0.0, 0.0];

impl Datum {
    pub(crate) fn new(stated: &StatedDatum) -> Self {
        let known = catalog::datum(stated);
        let named = known.as_ref().unwrap_or(stated);
        let code = known.as_ref().and_then(|known| known.geographic_code).unwrap_or(0);
        let helmert = stated.helmert.or(named.helmert).or((code == 4267).then_some(NAD27));

        let is_unshifted = helmert.is_none_or(|helmert| helmert == [0.0; 7]);
        let is_geocentric = is_unshifted
            && stated.ellipsoid.matches(Ellipsoid::WGS84)
            && (helmert.is_some() || named.name.is_empty() || is_modern(named));
        // Someone who spells out seven parameters for a datum of their own means those.
        let is_own = known.is_none() && helmert.is_some_and(|helmert| helmert[3..] != [0.0; 4]);
        let accuracy = if stated.has_grid || GRIDDED.contains(&code) {
            Accuracy::NeedsGrid
        } else if is_geocentric || is_own || (GOOD.contains(&code) && helmert == named.helmert) {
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

/// Whether a datum on the ellipsoid of WGS 84 was fixed by satellite, as its family or year shows.
/// The ellipsoid does not prove it: Greece and Israel set theirs off centre.
fn is_modern(datum: &StatedDatum) -> bool {
    const FAMILIES: [&str; 12] = [
        "etrf",
        "etrs",
        "euref",
        "gda",
        "geocentric",
        "igs",
        "itrf",
        "nad83",
        "sirgas",
        "terrestrialreference",
        "wgs84",
        "reseaugeodesique",
    ];
    [&datum.name, &datum.geographic_name].into_iter().any(|name| {
        let key = datum_key(name);
        let mut numbers = name.split(|c: char| !c.is_ascii_digit());
        FAMILIES.iter().any(|family| key.contains(family))
            || numbers.any(|number| matches!(number.parse(), Ok(1994..2100)))
    })
}
