//! Tables of positions.

use std::collections::HashSet;

use knear_graph::{CoordinateSystem, Ids, IdsBuilder};

use super::{float_ids, locations::ID};
use crate::error::Place;
use crate::sheet::{Columns, NumberColumn, Record, Role, Sheet};
use crate::{Error, ErrorKind, Report};

const NAME: Role = Role { name: "name", usual: &["name", "label", "title"], flag: None };

/// The names of the two axes, and what they say of the system. The first pair that is there counts.
const AXES: [([Role; 2], Option<CoordinateSystem>); 3] = [
    (
        [axis("lon", &["lon lng long longitude"]), axis("lat", &["lat latitude"])],
        Some(CoordinateSystem::Degrees),
    ),
    ([axis("x", &["x", "xcoord pointx"]), axis("y", &["y", "ycoord pointy"])], None),
    (
        [axis("easting", &["easting"]), axis("northing", &["northing"])],
        Some(CoordinateSystem::Projected),
    ),
];

const fn axis(name: &'static str, usual: &'static [&'static str]) -> Role {
    Role { name, usual, flag: None }
}

/// The rows of a table of points.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    system: Option<CoordinateSystem>,
    ids: Ids,
    points: Vec<Point>,
}

impl Points {
    /// What the columns' names say. `x` and `y` say nothing: they are in the graph's own system.
    pub fn system(&self) -> Option<CoordinateSystem> {
        self.system
    }

    /// The `id` column; or else the names, if every row has its own; or else row numbers from 1.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The points in the file's order. Several may share an id, as the gates of a park do.
    pub fn as_slice(&self) -> &[Point] {
        &self.points
    }
}

/// One row of [`Points`].
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    id: u32,
    name: Option<String>,
    position: [f64; 2],
    line: u64,
}

impl Point {
    /// Its position in [`Points::ids`].
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Its name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// `[longitude, latitude]` or `[x, y]`.
    pub fn position(&self) -> [f64; 2] {
        self.position
    }

    /// The line that it stands on.
    pub fn line(&self) -> u64 {
        self.line
    }
}

/// The two columns of a position, and what their names say of the system.
type AxisColumns = ([usize; 2], Option<CoordinateSystem>);

/// Reads positions.
pub(super) struct Axes {
    pub(super) columns: [usize; 2],
    pub(super) system: Option<CoordinateSystem>,
    numbers: [NumberColumn; 2],
}

impl Axes {
    pub(super) fn are_among(columns: &Columns) -> bool {
        !matches!(Self::find(columns), Ok(None))
    }

    pub(super) fn find(columns: &Columns) -> Result<Option<AxisColumns>, ErrorKind> {
        for ([x, y], system) in &AXES {
            if let (Some(x), Some(y)) = (columns.find(x)?, columns.find(y)?) {
                return Ok(Some(([x, y], *system)));
            }
        }
        Ok(None)
    }

    pub(super) fn of(sheet: &Sheet) -> Result<Self, ErrorKind> {
        let (columns, system) = Self::find(&sheet.columns)?.ok_or_else(|| {
            ErrorKind::Ambiguous(
                "the table needs a header with `lon` and `lat`, or `x` and `y`".into(),
            )
        })?;
        Ok(Self { columns, system, numbers: columns.map(|column| sheet.numbers(column)) })
    }

    pub(super) fn position(&mut self, record: &Record) -> Result<[f64; 2], ErrorKind> {
        let [x, y] = [self.numbers[0].signed(record)?, self.numbers[1].signed(record)?];
        if self.system != Some(CoordinateSystem::Degrees) || is_on_globe([x, y]) {
            return Ok([x, y]);
        }
        let advice = if is_on_globe([y, x]) {
            "they look swapped"
        } else {
            "if they are projected, call the columns `x` and `y`"
        };
        Err(ErrorKind::Malformed(format!(
            "longitude {x} and latitude {y} are not on the globe; {advice}"
        )))
    }

    pub(super) fn finish(self, place: &Place, report: &mut Report) -> Result<(), Error> {
        // Degrees never reach a thousand.
        if self.system != Some(CoordinateSystem::Degrees) {
            for numbers in self.numbers {
                report.warnings.extend(numbers.finish(place)?);
            }
        }
        Ok(())
    }
}

pub(super) fn is_on_globe([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 180.0 && latitude.abs() <= 90.0
}

pub(super) fn read(sheet: Sheet) -> Result<(Points, Report), Error> {
    let place = sheet.place.clone();
    let mut axes = Axes::of(&sheet).map_err(|kind| place.error(kind))?;
    let find = |role| sheet.columns.find(role).map_err(|kind| place.error(kind));
    let (id_column, name_column) = (find(&ID)?, find(&NAME)?);
    let used: Vec<_> = axes.columns.into_iter().chain(id_column).chain(name_column).collect();

    let (mut ids, mut points) = (IdsBuilder::new(), Vec::new());
    let mut report = sheet.for_each(&used, |record| {
        let id = match id_column {
            Some(column) => ids.insert(record.id(column, "id")?)?,
            None => 0,
        };
        let name = name_column.map(|column| record.cell(column)).filter(|name| !name.is_empty());
        let position = axes.position(record)?;
        points.push(Point { id, name: name.map(String::from), position, line: record.line });
        Ok(())
    })?;
    if id_column.is_none() {
        make_up_ids(&mut points, &mut ids).map_err(|error| place.error(error))?;
    }
    let (ids, positions) = float_ids::build(ids).map_err(|error| place.error(error))?;
    points.iter_mut().for_each(|point| point.id = positions[point.id as usize]);
    report.warnings.extend(float_ids::damage_warning(&ids, &place));
    let system = axes.system;
    axes.finish(&place, &mut report)?;
    Ok((Points { system, ids, points }, report))
}

fn make_up_ids(points: &mut [Point], ids: &mut IdsBuilder) -> Result<(), knear_graph::Error> {
    let distinct_names = points.iter().filter_map(Point::name).collect::<HashSet<_>>().len();
    let use_names = distinct_names == points.len();
    for (row, point) in (1u64..).zip(points) {
        point.id = match point.name() {
            Some(name) if use_names => ids.insert(name)?,
            _ => ids.insert(row)?,
        };
    }
    Ok(())
}
