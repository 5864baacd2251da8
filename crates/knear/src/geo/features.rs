//! Any features in any GIS format, in the graph's coordinates.

use std::path::Path;

use knear_graph::{Id, Ids};
use knear_io::Output;
use knear_layer::{Cell, CellType, Features, GeometryType, OPENSTREETMAP_CREDIT, Schema, crs_of};
use knear_store::AnyTable;

use super::scene::Scene;
use crate::{Error, Format, Warning, WarningKind};

impl Scene {
    /// Of several scenes on one network, one that gives all the credit that is due.
    pub(crate) fn most_credited<'a>(scenes: impl Iterator<Item = &'a Self>) -> &'a Self {
        scenes.max_by_key(|scene| scene.is_from_openstreetmap()).expect("there is a category")
    }

    /// Writes GeoJSON, a GeoPackage or GeoParquet.
    pub(crate) fn write_features(
        &self,
        geometry: GeometryType,
        columns: Vec<(String, CellType)>,
        features: &dyn Features,
        format: Format,
        out: &mut Output,
    ) -> Result<Vec<Warning>, Error> {
        let (name, watcher) = (layer_name(out.name()), out.watcher().clone());
        let attribution = self.is_from_openstreetmap().then_some(OPENSTREETMAP_CREDIT);
        let crs = self.network.graph().coordinates().and_then(crs_of);
        let schema = Schema { name: &name, attribution, crs, geometry, columns };
        let warning: Option<String> = match format {
            Format::GeoJson => {
                knear_layer::write_geojson(&schema, features, out, &watcher).map(|()| None)?
            }
            #[cfg(feature = "geopackage")]
            Format::GeoPackage => knear_layer::write_geopackage(&schema, features, out, &watcher)?,
            #[cfg(feature = "parquet")]
            Format::GeoParquet => knear_layer::write_geoparquet(&schema, features, out, &watcher)?,
            _ => return Err(Error::usage(format!("this build cannot write {format}"))),
        };
        Ok(Vec::from_iter(warning.map(|text| Warning::new(WarningKind::Output, text))))
    }
}

/// The file's name up to its first dot, unless a GeoPackage keeps such names for itself.
fn layer_name(path: &str) -> String {
    let file = Path::new(path).file_name().and_then(|name| name.to_str()?.split_once('.'));
    let is_free = |name: &&str| {
        let name = name.to_ascii_lowercase();
        !name.is_empty() && !["gpkg", "sqlite_", "rtree_"].iter().any(|it| name.starts_with(it))
    };
    file.map(|(name, _)| name).filter(is_free).unwrap_or("nearest").into()
}

/// What does not fit a signed integer is text, which loses no digits.
pub(crate) fn id_type(ids: &Ids) -> CellType {
    let fit =
        ids.iter().all(|id| matches!(id, Id::Number(number) if i64::try_from(number).is_ok()));
    if fit { CellType::Integer } else { CellType::Text }
}

/// The type of a column that holds cells of all these `kinds`.
pub(crate) fn common_type(kinds: impl Iterator<Item = CellType>) -> CellType {
    let kinds = Vec::from_iter(kinds);
    let wider = [CellType::Real, CellType::Text].into_iter().find(|it| kinds.contains(it));
    wider.unwrap_or(CellType::Integer)
}

pub(crate) fn id_cell(id: Id<'_>, kind: CellType) -> Cell<'_> {
    match id {
        Id::Number(number) if kind == CellType::Integer => Cell::Integer(number as i64),
        Id::Number(number) => Cell::Text(number.to_string().into()),
        Id::Text(text) => Cell::Text(text.into()),
    }
}

pub(super) fn distance_type(table: &AnyTable) -> CellType {
    let AnyTable::Whole(table) = table else { return CellType::Real };
    let mut all = table.rows().flat_map(|row| row.iter());
    let fit = all.all(|(_, distance)| i64::try_from(distance).is_ok());
    if fit { CellType::Integer } else { CellType::Text }
}

/// The distance at `rank`, from 0, if the row has one.
pub(super) fn distance_cell(
    table: &AnyTable,
    row: u32,
    rank: usize,
    kind: CellType,
) -> Option<Cell<'static>> {
    Some(match table {
        AnyTable::Float(table) => Cell::Real(*table.row(row).distances().get(rank)?),
        AnyTable::Whole(table) => match *table.row(row).distances().get(rank)? {
            distance if kind == CellType::Real => Cell::Real(distance as f64),
            distance => id_cell(distance.into(), kind),
        },
    })
}
