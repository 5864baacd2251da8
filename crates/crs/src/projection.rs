//! A map projection: metres east and north, to and from radians. The formulas are proj4rs's.

use std::collections::BTreeMap;
use std::fmt::Write;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::ellipsoid::Ellipsoid;
use crate::error::Error;
use crate::name::excerpt;

/// Values by their PROJ names, in degrees and metres. A flag is any value.
pub(crate) type Parameters = BTreeMap<&'static str, f64>;

/// The projections that are checked against PROJ, with what each takes besides [`COMMON`].
const METHODS: [(&str, &[&str]); 19] = [
    ("aea", &["lat_1", "lat_2"]),
    ("aeqd", &[]),
    ("cass", &[]),
    ("cea", &["lat_ts"]),
    ("eqc", &["lat_ts"]),
    ("eqdc", &["lat_1", "lat_2"]),
    ("eqearth", &[]),
    ("krovak", &["alpha"]),
    ("laea", &[]),
    ("lcc", &["lat_1", "lat_2"]),
    ("merc", &["lat_ts"]),
    ("moll", &[]),
    ("omerc", &["alpha", "gamma", "lonc", "no_uoff"]),
    ("poly", &[]),
    ("sinu", &[]),
    ("somerc", &[]),
    ("stere", &["lat_ts"]),
    ("sterea", &[]),
    ("tmerc", &[]),
];
const COMMON: [&str; 5] = ["k_0", "lat_0", "lon_0", "x_0", "y_0"];

#[derive(Clone, Debug)]
pub(crate) struct Projection {
    pub(crate) method: &'static str,
    pub(crate) parameters: Parameters,
    ellipsoid: Ellipsoid,
    plane: Proj,
    globe: Proj,
}

impl Projection {
    pub(crate) fn new(
        method: &str,
        mut parameters: Parameters,
        ellipsoid: Ellipsoid,
    ) -> Result<Self, Error> {
        let Some(&(method, own)) = METHODS.iter().find(|(name, _)| *name == method) else {
            return Err(Error::Unsupported(format!("the projection `{}`", excerpt(method))));
        };
        normalize(method, &mut parameters);
        let mut text = format!("+proj={method} {ellipsoid}");
        for (&key, &value) in &parameters {
            // proj4rs passes over a parameter that it does not know.
            if !COMMON.contains(&key) && !own.contains(&key) {
                return Err(Error::Unsupported(format!("`{key}` in the projection `{method}`")));
            }
            if !is_in_range(key, value) {
                return Err(Error::NotUnderstood(format!("its `{key}` is out of range")));
            }
            let _ = match key {
                "no_uoff" => write!(text, " +{key}"),
                _ => write!(text, " +{key}={value}"),
            };
        }
        let plane = Proj::from_proj_string(&text).map_err(Error::parameters)?;
        let globe = Proj::from_proj_string(&format!("+proj=longlat {ellipsoid}"))
            .map_err(Error::parameters)?;
        Ok(Self { method, parameters, ellipsoid, plane, globe })
    }

    pub(crate) fn project(&self, [longitude, latitude]: [f64; 2]) -> Option<[f64; 2]> {
        let (x, y) = transform_xy(&self.globe, &self.plane, longitude, latitude).ok()?;
        (x.is_finite() && y.is_finite()).then_some([x, y])
    }

    pub(crate) fn unproject(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let (longitude, latitude) = transform_xy(&self.plane, &self.globe, x, y).ok()?;
        if !longitude.is_finite() || !latitude.is_finite() {
            return None;
        }
        // Off the map, the formulas wrap round or diverge, and still return numbers.
        let [back_x, back_y] = self.project([longitude, latitude])?;
        ((back_x - x).abs() < 1.0 && (back_y - y).abs() < 1.0).then_some([longitude, latitude])
    }

    /// Whether this is Web Mercator, whose sphere stands for WGS 84 and is no datum of its own.
    pub(crate) fn is_web_mercator(&self) -> bool {
        self.method == "merc" && self.ellipsoid.matches(Ellipsoid::WGS84.sphere())
    }

    /// Whether the two differ by no more than the rounding of their definitions.
    pub(crate) fn matches(&self, other: &Self) -> bool {
        let is_close = |((key, ours), theirs): ((&&str, &f64), &f64)| {
            let tolerance = if matches!(*key, "x_0" | "y_0") { 1e-4 } else { 1e-10 };
            (ours - theirs).abs() < tolerance
        };
        self.method == other.method
            && self.ellipsoid.matches(other.ellipsoid)
            && self.parameters.keys().eq(other.parameters.keys())
            && self.parameters.iter().zip(other.parameters.values()).all(is_close)
    }
}

/// Gives each projection one set of parameters, however it was spelled.
fn normalize(method: &str, parameters: &mut Parameters) {
    if method == "lcc"
        && let Some(&first) = parameters.get("lat_1")
        && !parameters.contains_key("lat_2")
    {
        parameters.insert("lat_2", first);
        parameters.entry("lat_0").or_insert(first);
    }
    if let (Some(&first), Some(&second)) = (parameters.get("lat_1"), parameters.get("lat_2"))
        && first > second
    {
        parameters.extend([("lat_1", second), ("lat_2", first)]);
    }
    // Krovak's defaults are Czech, not zero.
    if method != "krovak" {
        parameters.retain(|&key, value| match key {
            "k_0" => *value != 1.0,
            "lat_ts" if method == "stere" => true,
            "lat_0" | "lat_ts" | "lon_0" | "x_0" | "y_0" => *value != 0.0,
            _ => true,
        });
    }
}

fn is_in_range(key: &str, value: f64) -> bool {
    match key {
        "k_0" => value > 0.0 && value.is_finite(),
        "x_0" | "y_0" => value.is_finite(),
        "lat_0" | "lat_1" | "lat_2" | "lat_ts" => value.abs() <= 90.0,
        _ => value.abs() <= 360.0,
    }
}
