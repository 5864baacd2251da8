//! An answer as a layer with the columns of the GeoJSON output.

use std::path::Path;

use knear_graph::{Id, Ids};
use knear_io::{Output, geometry::Geometry};
use knear_layer::{Cell, CellType, Features, GeometryType, Schema};
use knear_store::AnyTable;

use super::layout::Layout;
use crate::{Answer, Error, Format, Warning, WarningKind};

const CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// What a column holds. Ranks are from 0.
#[derive(Clone, Copy)]
enum Column {
    Vertex,
    Name,
    Neighbor(usize),
    NeighborName(usize),
    Distance(usize),
}

struct Rows<'a> {
    answer: &'a Answer,
    layout: Layout<'a>,
    columns: Vec<(Column, CellType)>,
}

impl Answer {
    pub(crate) fn write_layer(
        &self,
        format: Format,
        out: &mut Output,
    ) -> Result<Vec<Warning>, Error> {
        let rows = Rows::new(self)?;
        let name = layer_name(out.name());
        let schema = Schema {
            name: &name,
            attribution: self.drawable_scene()?.is_from_openstreetmap().then_some(CREDIT),
            crs: rows.layout.crs,
            geometry: GeometryType::Point,
            columns: rows.columns.iter().map(|&(column, kind)| (column.name(), kind)).collect(),
        };
        let watcher = out.watcher().clone();
        let warning = match format {
            #[cfg(feature = "geopackage")]
            Format::GeoPackage => knear_layer::write_geopackage(&schema, &rows, out, &watcher)?,
            #[cfg(feature = "parquet")]
            Format::GeoParquet => knear_layer::write_geoparquet(&schema, &rows, out, &watcher)?,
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

impl Column {
    fn name(self) -> String {
        match self {
            Self::Vertex => "vertex".into(),
            Self::Name => "name".into(),
            Self::Neighbor(rank) => format!("neighbor_{}", rank + 1),
            Self::NeighborName(rank) => format!("name_{}", rank + 1),
            Self::Distance(rank) => format!("distance_{}", rank + 1),
        }
    }
}

impl<'a> Rows<'a> {
    fn new(answer: &'a Answer) -> Result<Self, Error> {
        let layout = answer.layout()?;
        let distances = match answer.table() {
            AnyTable::Float(_) => CellType::Real,
            AnyTable::Whole(table) => {
                let mut all = table.rows().flat_map(|row| row.iter());
                let fit = all.all(|(_, distance)| i64::try_from(distance).is_ok());
                if fit { CellType::Integer } else { CellType::Text }
            }
        };
        let neighbors = id_type(answer.neighbor_ids());
        let mut columns = vec![(Column::Vertex, id_type(answer.row_ids()))];
        columns.extend(layout.row_names.as_ref().map(|_| (Column::Name, CellType::Text)));
        for rank in 0..answer.table().k() {
            let names = layout.neighbor_names.as_ref();
            columns.push((Column::Neighbor(rank), neighbors));
            columns.extend(names.map(|_| (Column::NeighborName(rank), CellType::Text)));
            columns.push((Column::Distance(rank), distances));
        }
        Ok(Self { answer, layout, columns })
    }

    fn value(&self, row: u32, column: Column, kind: CellType) -> Option<Cell<'_>> {
        let neighbor = |rank: usize| self.answer.table().neighbors(row).get(rank).copied();
        let name = |names: &Option<Vec<Option<&'a str>>>, at: u32| {
            Some(Cell::Text(names.as_ref()?[at as usize]?.into()))
        };
        Some(match column {
            Column::Vertex => id_cell(self.answer.row_ids().id(row), kind),
            Column::Name => name(&self.layout.row_names, row)?,
            Column::Neighbor(rank) => id_cell(self.answer.neighbor_ids().id(neighbor(rank)?), kind),
            Column::NeighborName(rank) => name(&self.layout.neighbor_names, neighbor(rank)?)?,
            Column::Distance(rank) => match self.answer.table() {
                AnyTable::Float(table) => Cell::Real(*table.row(row).distances().get(rank)?),
                AnyTable::Whole(table) => {
                    id_cell((*table.row(row).distances().get(rank)?).into(), kind)
                }
            },
        })
    }
}

impl Features for Rows<'_> {
    fn count(&self) -> usize {
        self.layout.positions.len()
    }

    fn geometry(&self, row: usize) -> Geometry {
        let position =
            Some(self.layout.positions[row]).filter(|it| it.iter().all(|x| x.is_finite()));
        Geometry { lines: Vec::from_iter(position.map(|it| vec![it])), ..Geometry::default() }
    }

    fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        let (column, kind) = self.columns[column];
        self.value(row as u32, column, kind).unwrap_or(Cell::Null)
    }
}

/// What does not fit a signed integer is text, which loses no digits.
fn id_type(ids: &Ids) -> CellType {
    let fit =
        ids.iter().all(|id| matches!(id, Id::Number(number) if i64::try_from(number).is_ok()));
    if fit { CellType::Integer } else { CellType::Text }
}

fn id_cell(id: Id<'_>, kind: CellType) -> Cell<'_> {
    match id {
        Id::Number(number) if kind == CellType::Integer => Cell::Integer(number as i64),
        Id::Number(number) => Cell::Text(number.to_string().into()),
        Id::Text(text) => Cell::Text(text.into()),
    }
}
