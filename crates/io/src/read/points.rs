//! Tables of positions.

use std::collections::HashSet;

use knear_graph::memory::{self, Tally};
use knear_graph::{CoordinateSystem, Ids, IdsBuilder};

use super::{extras::ExtraReader, float_ids, totals::Totals};
use crate::error::Place;
use crate::roles::{self, ID, NAME, is_on_globe};
use crate::sheet::{Columns, NumberColumn, Record, Sheet};
use crate::{Error, Report, Warning, WarningKind, error::Fault};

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

/// Reads positions.
pub(super) struct Axes {
    pub(super) columns: [usize; 2],
    pub(super) system: Option<CoordinateSystem>,
    numbers: [NumberColumn; 2],
}

impl Axes {
    pub(super) fn are_among(columns: &Columns) -> bool {
        !matches!(roles::axes(columns, false), Ok(None))
    }

    pub(super) fn of(sheet: &Sheet) -> Result<Self, Fault> {
        let (columns, system) = roles::axes(&sheet.columns, false)?.ok_or_else(|| {
            Fault::ambiguous("the table needs a header with `lon` and `lat`, or `x` and `y`")
        })?;
        Ok(Self {
            columns,
            system,
            numbers: columns.map(|column| NumberColumn::new(sheet, column)),
        })
    }

    pub(super) fn position(&mut self, record: &Record) -> Result<[f64; 2], Fault> {
        let [x, y] = [self.numbers[0].signed(record)?, self.numbers[1].signed(record)?];
        if self.system != Some(CoordinateSystem::Degrees) || is_on_globe([x, y]) {
            return Ok([x, y]);
        }
        let advice = if is_on_globe([y, x]) {
            "they look swapped"
        } else {
            "if they are projected, call the columns `x` and `y`"
        };
        Err(Fault::malformed(format!(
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

pub(super) fn read(sheet: Sheet, extras: &mut ExtraReader) -> Result<(Points, Report), Error> {
    let place = sheet.place.clone();
    let mut axes = Axes::of(&sheet).map_err(|fault| place.error(fault))?;
    let find = |role| sheet.columns.find(role).map_err(|fault| place.error(fault));
    let (id_column, name_column) = (find(&ID)?, find(&NAME)?);
    let used: Vec<_> = axes
        .columns
        .into_iter()
        .chain(id_column)
        .chain(name_column)
        .chain(extras.columns())
        .collect();
    let passed_over = roles::passed_over(&sheet.columns, &used, true);

    let (mut ids, mut points) = (IdsBuilder::new(), Vec::new());
    let (mut totals, mut names) = (Totals::default(), Tally::default());
    let mut report = sheet.for_each(&used, |record| {
        let id = match id_column {
            Some(column) => ids.insert(record.id(column, "id")?)?,
            None => 0,
        };
        let name = name_column.map(|column| record.cell(column)).filter(|name| !name.is_empty());
        let position = axes.position(record)?;
        extras.read(record)?;
        totals.note(record, [id_column, name_column]);
        names.add(name.map_or(0, str::len))?;
        let name = name.map(String::from);
        Ok(memory::push(&mut points, Point { id, name, position, line: record.line })?)
    })?;
    let skipped = |message| Warning::new(place.clone(), WarningKind::Skipped, message);
    report.warnings.extend(passed_over.into_iter().map(skipped).chain(totals.warning(&place)));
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
    memory::ensure_room(points.len() * 4 * size_of::<&str>())?;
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
