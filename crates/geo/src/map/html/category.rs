//! One category, ready to be written. `page/category.js` reads it.

use knear_graph::Weight;
use serde_json::{Value, json};

use super::areas::limits;
use super::column::Column;
use super::detail::{Detail, WrittenOrigins};
use super::directory::embedded;
use super::notice::notice;
use super::rows::Precision;
use super::source::Source;
use crate::map::contents::Map;
use crate::map::study::Figures;

/// More than the tags around its columns, its notice and its counts take.
const SMALL_PARTS: usize = 1600;

pub(super) struct Category {
    pub(super) about: Value,
    /// The id and the name of each neighbor.
    pub(super) labels: Vec<Value>,
    pub(super) columns: Vec<(&'static str, Column)>,
    pub(super) notice: Option<String>,
    pub(super) row_count: usize,
    /// No less than the bytes that it takes in the page.
    pub(super) size: usize,
}

impl Category {
    /// The bytes that it takes at any detail.
    pub(super) fn fixed_size<W: Weight>(map: &Map<W>) -> usize {
        embedded(&heading(map)).len() + SMALL_PARTS
    }

    pub(super) fn new<W: Weight>(
        map: &Map<W>,
        source: &Source,
        detail: Detail,
        budget: usize,
    ) -> Self {
        let notice = notice(source, &detail, budget);
        let (labels, neighbors, neighbor_accesses) = detail.directory.encode(detail.markers.count);
        let mut about = heading(map);
        about["notice"] = json!(notice);
        about["rounded"] = json!(detail.precision == Precision::Whole);
        about["placesAreVertices"] = json!(source.are_neighbors_vertices);
        about["areaStep"] = json!(detail.areas.as_ref().map(|areas| f64::from(areas.grid.step)));
        about["totals"] =
            json!({"origins": source.origin_points.len(), "places": source.markers.len()});
        about["kept"] = json!({
            "rows": detail.rows.count,
            "origins": detail.origins.count,
            "neighbors": labels.len(),
            "areas": detail.areas.as_ref().map_or(0, |areas| areas.count),
        });
        let WrittenOrigins { cells, records, accesses, .. } = detail.origins.written;
        let columns = vec![
            ("shades", detail.shades),
            ("vertex-index", detail.rows.written.index),
            ("vertex-records", detail.rows.written.bodies),
            ("origins", cells),
            ("origin-index", records.index),
            ("origin-records", records.bodies),
            ("origin-accesses", accesses.column),
            ("neighbors", neighbors),
            ("neighbor-accesses", neighbor_accesses),
            ("areas", detail.areas.map(|areas| areas.column).unwrap_or_default()),
        ];
        let size = Self::fixed_size(map) + detail.size;
        Self { about, labels, columns, notice, row_count: detail.rows.count, size }
    }
}

/// What no budget changes.
fn heading<W: Weight>(map: &Map<W>) -> Value {
    json!({
        "name": map.category,
        "title": map.category.and(map.title),
        "k": map.k,
        "limits": limits(map.catchments),
        "figures": map.figures.map(figures),
    })
}

fn figures(figures: &Figures) -> Value {
    json!({
        "population": figures.population,
        "unreached": figures.unreached,
        "mean": figures.mean,
        "median": figures.median,
        "p90": figures.p90,
        "meanOfK": figures.mean_of_k,
        "within": figures.within,
        "isWeighted": figures.is_weighted,
    })
}
