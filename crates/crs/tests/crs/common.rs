//! Helpers and texts that several files use.

use knear_crs::{Crs, Transform};

/// Arizona Central in US survey feet, as a shapefile has it: no EPSG code matches.
pub(crate) const TEMPE: &str = r#"PROJCS["NAD_1983_StatePlane_Arizona_Central_FIPS_0202_Feet",
    GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",
    SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],
    UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
    PARAMETER["False_Easting",699998.6],PARAMETER["False_Northing",0.0],
    PARAMETER["Central_Meridian",-111.9166666666667],PARAMETER["Scale_Factor",0.9999],
    PARAMETER["Latitude_Of_Origin",31.0],UNIT["Foot_US",0.3048006096012192]]"#;

/// A geographic system as ESRI writes it.
pub(crate) fn esri(name: &str, axis: f64, inverse_flattening: f64) -> String {
    format!(
        r#"GEOGCS["GCS_{name}",DATUM["D_{name}",SPHEROID["s",{axis},{inverse_flattening}]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#
    )
}

#[track_caller]
pub(crate) fn crs(text: &str) -> Crs {
    Crs::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
pub(crate) fn transform(from: &str, to: &str) -> Transform {
    Transform::new(&crs(from), &crs(to)).unwrap()
}

pub(crate) fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}
