//! Answers as a layer with the columns of the GeoJSON output.

use knear_io::{Output, geometry::Geometry};
use knear_layer::{Cell, CellType, Features, GeometryType};

use super::features::{common_type, distance_cell, distance_type, id_cell, id_type};
use super::layout::Layout;
use super::scene::Scene;
use crate::{Answer, Error, Format, Warning};

/// What a column holds. Ranks are from 0.
#[derive(Clone, Copy)]
enum Column {
    Category,
    Vertex,
    Name,
    Neighbor(usize),
    NeighborName(usize),
    Distance(usize),
}

/// The rows of one category.
struct Part<'a> {
    category: Option<&'a str>,
    answer: &'a Answer,
    layout: Layout<'a>,
}

struct Rows<'a> {
    /// Each has the same rows, and their features follow on from one another.
    parts: Vec<Part<'a>>,
    columns: Vec<(Column, CellType)>,
}

/// Writes at least one answer, each under any name of its category.
pub(crate) fn write_row_points(
    answers: &[(Option<&str>, &Answer)],
    format: Format,
    out: &mut Output,
) -> Result<Vec<Warning>, Error> {
    let part = |&(category, answer)| Ok(Part { category, answer, layout: Answer::layout(answer)? });
    let parts = answers.iter().map(part).collect::<Result<Vec<_>, Error>>()?;
    let rows = Rows { columns: columns(&parts), parts };
    let columns = rows.columns.iter().map(|&(column, kind)| (column.name(), kind)).collect();
    let scene = Scene::most_credited(answers.iter().flat_map(|(_, answer)| &answer.scene));
    scene.write_features(GeometryType::Point, columns, &rows, format, out)
}

fn columns(parts: &[Part]) -> Vec<(Column, CellType)> {
    let (first, answers) = (&parts[0], parts.iter().map(|part| part.answer));
    let distances = common_type(answers.clone().map(|it| distance_type(it.table())));
    let neighbors = common_type(answers.clone().map(|it| id_type(it.neighbor_ids())));
    let has_names = parts.iter().any(|part| part.layout.neighbor_names.is_some());
    let mut columns = Vec::from_iter(first.category.map(|_| (Column::Category, CellType::Text)));
    columns.push((Column::Vertex, id_type(first.answer.row_ids())));
    columns.extend(first.layout.row_names.as_ref().map(|_| (Column::Name, CellType::Text)));
    for rank in 0..answers.map(|it| it.table().k()).max().unwrap_or(0) {
        columns.push((Column::Neighbor(rank), neighbors));
        columns.extend(has_names.then_some((Column::NeighborName(rank), CellType::Text)));
        columns.push((Column::Distance(rank), distances));
    }
    columns
}

impl Column {
    fn name(self) -> String {
        match self {
            Self::Category => "category".into(),
            Self::Vertex => "vertex".into(),
            Self::Name => "name".into(),
            Self::Neighbor(rank) => format!("neighbor_{}", rank + 1),
            Self::NeighborName(rank) => format!("name_{}", rank + 1),
            Self::Distance(rank) => format!("distance_{}", rank + 1),
        }
    }
}

impl<'a> Part<'a> {
    fn value(&self, row: u32, column: Column, kind: CellType) -> Option<Cell<'_>> {
        let neighbor = |rank: usize| self.answer.table().neighbors(row).get(rank).copied();
        let name = |names: &Option<Vec<Option<&'a str>>>, at: u32| {
            Some(Cell::Text(names.as_ref()?[at as usize]?.into()))
        };
        Some(match column {
            Column::Category => Cell::Text(self.category?.into()),
            Column::Vertex => id_cell(self.answer.row_ids().id(row), kind),
            Column::Name => name(&self.layout.row_names, row)?,
            Column::Neighbor(rank) => id_cell(self.answer.neighbor_ids().id(neighbor(rank)?), kind),
            Column::NeighborName(rank) => name(&self.layout.neighbor_names, neighbor(rank)?)?,
            Column::Distance(rank) => distance_cell(self.answer.table(), row, rank, kind)?,
        })
    }
}

impl Rows<'_> {
    fn row_count(&self) -> usize {
        self.parts[0].layout.positions.len()
    }
}

impl Features for Rows<'_> {
    fn count(&self) -> usize {
        self.parts.len() * self.row_count()
    }

    fn geometry(&self, feature: usize) -> Geometry {
        let position = self.parts[0].layout.positions[feature % self.row_count()];
        let position = Some(position).filter(|it| it.iter().all(|x| x.is_finite()));
        Geometry { lines: Vec::from_iter(position.map(|it| vec![it])), ..Geometry::default() }
    }

    fn cell(&self, feature: usize, column: usize) -> Cell<'_> {
        let (part, row) = (&self.parts[feature / self.row_count()], feature % self.row_count());
        let (column, kind) = self.columns[column];
        part.value(row as u32, column, kind).unwrap_or(Cell::Null)
    }
}
