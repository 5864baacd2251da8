//! What a page can show beside the rows: whom each place serves, and how well.

use knear_io::geometry::Geometry;

/// The area whose nearest place is one neighbor, or one band of that area.
#[derive(Clone, Copy, Debug)]
pub struct Catchment<'a> {
    /// The neighbor's number.
    pub neighbor: u32,
    /// The band's upper limit. None where there are no bands, and beyond the last limit.
    pub within: Option<f64>,
    /// Polygons in the graph's coordinates.
    pub area: &'a Geometry,
}

/// A summary of rows. Distances are none where nobody reaches a place.
#[derive(Clone, Debug, Default)]
pub struct Figures {
    /// How many there are, the unreached included.
    pub population: f64,
    /// How many reach no place.
    pub unreached: f64,
    /// Of the distance to the nearest place.
    pub mean: Option<f64>,
    /// Likewise.
    pub median: Option<f64>,
    /// Likewise.
    pub p90: Option<f64>,
    /// The mean of each row's mean.
    pub mean_of_k: Option<f64>,
    /// Each limit, with the share of everyone that is within it.
    pub within: Vec<(f64, f64)>,
    /// Whether people are counted, rather than rows.
    pub is_weighted: bool,
}
