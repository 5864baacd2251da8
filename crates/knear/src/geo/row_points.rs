//! An answer as a layer with the columns of the GeoJSON output.

use knear_io::{Output, geometry::Geometry};
use knear_layer::{Cell, CellType, Features, GeometryType};

use super::features::{distance_cell, distance_type, id_cell, id_type};
use super::layout::Layout;
use crate::{Answer, Error, Format, Warning};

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
        let columns = rows.columns.iter().map(|&(column, kind)| (column.name(), kind)).collect();
        self.drawable_scene()?.write_features(GeometryType::Point, columns, &rows, format, out)
    }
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
        let distances = distance_type(answer.table());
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
            Column::Distance(rank) => distance_cell(self.answer.table(), row, rank, kind)?,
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
