//! Routes as a layer of lines, which are drawn a batch at a time.

use std::cell::{Ref, RefCell};
use std::ops::Range;

use knear_engine::{Progress, Route, Stage, Workers};
use knear_geo::{Origins, RouteLines};
use knear_graph::{Weight, memory};
use knear_io::geometry::{Geometry, Line};
use knear_layer::{Cell, CellType, Features, GeometryType, crs_of};

use super::features::{common_type, distance_cell, distance_type, id_cell, id_type};
use super::scene::Scene;
use crate::answer::AnyRoutes;
use crate::network::ROUTE_LINES;
use crate::{Answer, Destination, Error, Warning};

const BATCH_LEN: usize = 1 << 13;
const ROUTES_PER_TASK: usize = 1 << 8;

/// A route on the ground.
#[derive(Clone, Debug, Default)]
pub struct RouteLine {
    /// Its positions, in the graph's coordinates.
    pub line: Line,
    /// Its length.
    pub metres: f64,
}

/// The routes of one answer, numbered in the order of its entries.
struct Drawer<'a> {
    category: Option<&'a str>,
    answer: &'a Answer,
    routes: &'a AnyRoutes,
    lines: RouteLines<'a>,
    /// The number of each row's first route, and then that after the last.
    starts: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Column {
    Category,
    Vertex,
    Rank,
    Neighbor,
    Name,
    Distance,
    Metres,
}

struct Layer<'a> {
    /// Their numbers follow on from one another.
    drawers: Vec<Drawer<'a>>,
    columns: Vec<(Column, CellType)>,
    workers: Workers,
    stage: Stage<'a>,
    /// The number of the first route that is held, and those.
    batch: RefCell<(Option<usize>, Vec<RouteLine>)>,
    failure: RefCell<Option<Error>>,
}

impl Answer {
    /// The system of the positions, and all routes in the order of the table's entries.
    #[doc(hidden)]
    pub fn route_lines(
        &self,
        progress: &Progress,
    ) -> Result<(Option<&str>, Vec<RouteLine>), Error> {
        let drawer = Drawer::new(None, self, 0, progress)?;
        let (scene, stage) = (self.routed_scene()?, progress.begin("finding routes"));
        let (workers, count) = (Workers::new(scene.request.threads)?, drawer.numbers().end);
        let (mut lines, mut tally) = (Vec::new(), memory::Tally::default());
        for first in (0..count).step_by(BATCH_LEN) {
            stage.report(first, count)?;
            let batch = drawer.draw(first..first + BATCH_LEN, &workers, stage)?;
            let bytes = batch.iter().map(|it| size_of_val(it) + size_of_val(&it.line[..]));
            tally.add(bytes.sum()).map_err(knear_engine::Error::from)?;
            lines.extend(batch);
        }
        Ok((scene.network.graph().coordinates().and_then(crs_of), lines))
    }

    /// The name of a neighbor, if it is a place that has one.
    #[doc(hidden)]
    pub fn neighbor_name(&self, neighbor: u32) -> Option<&str> {
        self.scene.as_ref()?.neighbor_name(neighbor)
    }
}

/// Writes the routes of at least one answer, each under any name of its category.
pub(crate) fn write_route_lines(
    answers: &[(Option<&str>, &Answer)],
    destination: Destination,
) -> Result<Vec<Warning>, Error> {
    let (progress, format) = (destination.progress.clone(), destination.format());
    let mut drawers: Vec<Drawer> = Vec::new();
    for &(category, answer) in answers {
        let first = drawers.last().map_or(0, |before| before.numbers().end);
        drawers.push(Drawer::new(category, answer, first, &progress)?);
    }
    let (workers, name) =
        (Workers::new(destination.threads)?, destination.output.name().to_owned());
    let (columns, (batch, failure)) = (columns(answers), Default::default());
    let layer = Layer { drawers, columns, workers, stage: progress.current(), batch, failure };
    let columns =
        layer.columns.iter().map(|&(column, kind)| (column.name().into(), kind)).collect();
    let scene = Scene::most_credited(answers.iter().flat_map(|(_, answer)| &answer.scene));
    let warnings = destination.fill(|out| {
        let written = scene.write_features(GeometryType::LineString, columns, &layer, format, out);
        layer.failure.take().map_or(written, Err)
    })?;
    Ok(warnings.iter().map(|warning| warning.in_file(&name)).collect())
}

fn columns(answers: &[(Option<&str>, &Answer)]) -> Vec<(Column, CellType)> {
    let common = |kind_of: fn(&Answer) -> CellType| {
        common_type(answers.iter().map(|(_, answer)| kind_of(answer)))
    };
    let has_names = answers.iter().any(|(_, answer)| {
        (0..answer.neighbor_ids().len() as u32).any(|it| answer.neighbor_name(it).is_some())
    });
    let all = [
        answers[0].0.map(|_| (Column::Category, CellType::Text)),
        Some((Column::Vertex, common(|answer| id_type(answer.row_ids())))),
        Some((Column::Rank, CellType::Integer)),
        Some((Column::Neighbor, common(|answer| id_type(answer.neighbor_ids())))),
        has_names.then_some((Column::Name, CellType::Text)),
        Some((Column::Distance, common(|answer| distance_type(answer.table())))),
        Some((Column::Metres, CellType::Real)),
    ];
    all.into_iter().flatten().collect()
}

impl Column {
    fn name(self) -> &'static str {
        match self {
            Self::Category => "category",
            Self::Vertex => "vertex",
            Self::Rank => "rank",
            Self::Neighbor => "neighbor",
            Self::Name => "name",
            Self::Distance => "distance",
            Self::Metres => "metres",
        }
    }
}

impl<'a> Drawer<'a> {
    fn new(
        category: Option<&'a str>,
        answer: &'a Answer,
        first: usize,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let (scene, table) = (answer.routed_scene()?, answer.table());
        scene.network.check_coordinates(ROUTE_LINES)?;
        let origins = scene.snapped_origins.as_deref().map(Origins::snapped);
        let (terminals, direction) = (scene.snapped_terminals.as_deref(), scene.request.direction);
        let lines = RouteLines::new(scene.network.graph(), direction, origins, terminals)?;
        let mut starts = vec![first];
        for row in 0..table.row_count() {
            starts.push(starts[row] + table.neighbors(row as u32).len());
        }
        Ok(Self { category, answer, routes: answer.routes(progress)?, lines, starts })
    }

    fn numbers(&self) -> Range<usize> {
        self.starts[0]..self.starts[self.starts.len() - 1]
    }

    /// The row of a route, and its rank from 0.
    fn entry(&self, number: usize) -> (u32, usize) {
        let row = self.starts.partition_point(|&start| start <= number) - 1;
        (row as u32, number - self.starts[row])
    }

    /// Those of the routes with these `numbers` that it has.
    fn draw(
        &self,
        numbers: Range<usize>,
        workers: &Workers,
        stage: Stage,
    ) -> Result<Vec<RouteLine>, Error> {
        let end = numbers.end.min(self.numbers().end);
        let tasks = (numbers.start.max(self.numbers().start)..end).step_by(ROUTES_PER_TASK);
        let parts = workers.map(&mut workers.no_scratch(), tasks, |(), first| {
            let (mut lines, count) = (Vec::new(), ROUTES_PER_TASK.min(end - first));
            while lines.len() < count {
                stage.check()?;
                let next = first + lines.len();
                let (row, rank) = self.entry(next);
                let ranks = rank..rank + (first + count).min(self.starts[row as usize + 1]) - next;
                lines.extend(match self.routes {
                    AnyRoutes::Whole(all) => self.lines_of(&all.of_ranks(row, ranks)?, row, rank),
                    AnyRoutes::Float(all) => self.lines_of(&all.of_ranks(row, ranks)?, row, rank),
                });
            }
            Ok(lines)
        })?;
        Ok(parts.into_iter().flatten().collect())
    }

    fn lines_of<W: Weight>(&self, routes: &[Route<W>], row: u32, first: usize) -> Vec<RouteLine> {
        let neighbors = &self.answer.table().neighbors(row)[first..];
        let lines =
            routes.iter().zip(neighbors).map(|(route, &to)| self.lines.line(route, row, to));
        lines.map(|line| RouteLine { metres: self.lines.metres(&line), line }).collect()
    }
}

impl Layer<'_> {
    /// None after a failure, which the writer cannot be told of.
    fn line(&self, number: usize) -> Option<Ref<'_, RouteLine>> {
        let first = number - number % BATCH_LEN;
        if self.batch.borrow().0 != Some(first) {
            let draw = |it: &Drawer| it.draw(first..first + BATCH_LEN, &self.workers, self.stage);
            let parts = self.drawers.iter().map(draw).collect::<Result<Vec<_>, _>>();
            let parts =
                parts.map_err(|error| self.failure.replace(Some(error))).unwrap_or_default();
            self.batch.replace((Some(first), parts.into_iter().flatten().collect()));
        }
        Ref::filter_map(self.batch.borrow(), |(_, lines)| lines.get(number - first)).ok()
    }

    fn value(&self, number: usize, column: Column, kind: CellType) -> Option<Cell<'_>> {
        let drawer = &self.drawers[self.drawers.partition_point(|it| it.numbers().end <= number)];
        let (answer, (row, rank)) = (drawer.answer, drawer.entry(number));
        let neighbor = answer.table().neighbors(row)[rank];
        Some(match column {
            Column::Category => Cell::Text(drawer.category?.into()),
            Column::Vertex => id_cell(answer.row_ids().id(row), kind),
            Column::Rank => Cell::Integer(rank as i64 + 1),
            Column::Neighbor => id_cell(answer.neighbor_ids().id(neighbor), kind),
            Column::Name => Cell::Text(answer.neighbor_name(neighbor)?.into()),
            Column::Distance => distance_cell(answer.table(), row, rank, kind)?,
            Column::Metres => Cell::Real(self.line(number)?.metres),
        })
    }
}

impl Features for Layer<'_> {
    fn count(&self) -> usize {
        self.drawers.last().map_or(0, |last| last.numbers().end)
    }

    fn batch_len(&self) -> usize {
        BATCH_LEN
    }

    fn geometry(&self, number: usize) -> Geometry {
        let lines = Vec::from_iter(self.line(number).map(|route| route.line.clone()));
        Geometry { lines, ..Geometry::default() }
    }

    fn cell(&self, number: usize, column: usize) -> Cell<'_> {
        let (column, kind) = self.columns[column];
        self.value(number, column, kind).unwrap_or(Cell::Null)
    }
}
