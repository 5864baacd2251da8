//! A table that is open but not yet read, for those that turn out to be layers with a geometry
//! column. Shared by knear's crates; not a public interface.

use std::collections::HashMap;

use knear_graph::{Ids, message::Message};

use super::extras::{ExtraColumns, Extras};
use super::locations::{self, Locations};
use super::{edge_columns, options::GraphReader};
use crate::geometry::Geometry;
use crate::roles::GEOMETRY;
use crate::sheet::{Columns, Expected, Sheet};
use crate::{Error, Input, Report, error::Fault};

/// Named columns, over rows of text.
pub struct Table(Sheet);

impl Table {
    /// Opens a table of terminals or origins.
    pub fn of_places(input: Input, vertices: &Ids) -> Result<Self, Error> {
        locations::open(input, vertices).map(Self)
    }

    /// Opens a table of streets, unless it has columns for the ends of edges.
    pub fn of_lines(input: Input) -> Result<Option<Self>, Error> {
        let has_ends = |columns: &Columns| edge_columns::is_header(columns, &GraphReader::new());
        let is_header = |columns: &Columns| {
            has_ends(columns) || columns.names.iter().any(|name| GEOMETRY.matches(name))
        };
        let is_header = Some(&is_header as _);
        let expected = Expected { format: None, is_header, are_names_given: false, is_list: true };
        let sheet = Sheet::open(input, &expected)?;
        Ok((!has_ends(&sheet.columns) && !starts_with_ends(&sheet)).then_some(Self(sheet)))
    }

    /// The names of its columns.
    pub fn names(&self) -> &[String] {
        &self.0.columns.names
    }

    /// Gives a column another name, and so another role.
    pub fn rename(&mut self, column: usize, name: &str) {
        self.0.columns.names[column] = name.into();
    }

    /// Whether a column is of a type that has cells.
    pub fn is_readable(&self, column: usize) -> bool {
        self.0.is_readable(column)
    }

    /// The coordinate reference system of a geometry column, if the file states one.
    pub fn crs(&self, column: usize) -> Option<String> {
        self.0.crs(column)
    }

    /// Visits the cells of `columns` in every row. An error is reported with its line.
    pub fn for_each(
        self,
        columns: &[usize],
        mut visit: impl FnMut(&[&str]) -> Result<(), Message>,
    ) -> Result<Report, Error> {
        self.0.for_each(columns, |record| {
            let cells: Vec<_> = columns.iter().map(|&column| record.cell(column)).collect();
            visit(&cells).map_err(Fault::malformed)
        })
    }

    /// Reads it as [`read_locations`](crate::read_locations) does, and the `extra` columns too.
    pub fn into_locations(
        self,
        vertices: &Ids,
        extra: ExtraColumns,
    ) -> Result<(Locations, Extras, Report), Error> {
        locations::read(self.0, vertices, extra)
    }
}

/// Whether the first two columns are vertices, whatever their names: they share an id, and the
/// lines that have one id meet at one point.
fn starts_with_ends(sheet: &Sheet) -> bool {
    let Some(column @ 2..) = sheet.columns.names.iter().position(|name| GEOMETRY.matches(name))
    else {
        return false;
    };
    let mut seen: HashMap<&str, (usize, Vec<[f64; 2]>)> = HashMap::new();
    let mut share_an_id = false;
    for record in &sheet.sample {
        let geometry = Geometry::parse(record.cell(column).as_bytes()).unwrap_or_default();
        let Some(line) = geometry.into_line().filter(|line| !line.is_empty()) else { continue };
        let ends = [line[0], line[line.len() - 1]];
        for side in 0..2 {
            let (first_side, points) = seen.entry(record.cell(side)).or_insert((side, ends.into()));
            points.retain(|point| ends.contains(point));
            if points.is_empty() {
                return false;
            }
            share_an_id |= *first_side != side && record.cell(0) != record.cell(1);
        }
    }
    share_an_id
}
