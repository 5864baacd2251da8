//! The one form that every format is read into.

use knear_graph::message::{Hint, Message};
use knear_graph::{memory, message};
use knear_io::geometry::Geometry;

use crate::error::{Error, listed, quoted};

/// Features in the order of their file. Cells are text, and only those that are filled take room.
#[derive(Debug, Default)]
pub struct Layer {
    /// The format, and the layer's name if the file can have several.
    pub about: String,
    /// The coordinate reference system, as the file states it.
    pub crs: Option<String>,
    /// Whether positions are on WGS 84 if there is no `crs` and they can be.
    pub is_in_degrees_if_possible: bool,
    /// What a user should hear of.
    pub warnings: Vec<Message>,
    /// The same from reading it as text or as a table; these name the file.
    pub warnings_with_file: Vec<knear_io::Warning>,
    pub(crate) identity: Identity,
    pub(crate) names: Vec<String>,
    text: String,
    /// The column of each filled cell, and where it ends in `text`.
    cells: Vec<(usize, usize)>,
    /// Where the cells of each feature end.
    cell_ends: Vec<usize>,
    shapes: Vec<Shape>,
    tally: memory::Tally,
}

/// What a format knows its features by, besides its columns.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Identity {
    #[default]
    Position,
    /// Their names if those all differ, as in any table of points.
    NameOrPosition,
    /// This column, which counts before all others: GeoJSON's `id` member.
    Member(usize),
    /// This column, which stands in for the position: a GeoPackage's row number.
    #[cfg_attr(not(feature = "geopackage"), allow(dead_code))]
    Key(usize),
}

/// Most features are points, which need no allocation.
#[derive(Debug)]
enum Shape {
    None,
    Point([f64; 2]),
    Other(Box<Geometry>),
}

impl Layer {
    /// A layer with these columns and no features yet.
    pub fn new(about: impl Into<String>, names: Vec<String>) -> Self {
        Self { about: about.into(), names, ..Self::default() }
    }

    /// Fills a cell of the next feature.
    pub fn push_cell(&mut self, column: usize, cell: &str) -> Result<(), Error> {
        let cell = cell.trim();
        if !cell.is_empty() {
            memory::reserve_text(&mut self.text, cell.len())?;
            memory::reserve(&mut self.cells, 1)?;
            self.text.push_str(cell);
            self.cells.push((column, self.text.len()));
        }
        Ok(())
    }

    /// Fills a cell with a number. A whole one has no fraction, so that it can be an id.
    pub(crate) fn push_real(&mut self, column: usize, value: f64) -> Result<(), Error> {
        if value.is_nan() { Ok(()) } else { self.push_cell(column, &value.to_string()) }
    }

    /// Completes the next feature. Its geometry may be empty.
    pub fn push_feature(&mut self, geometry: Geometry) -> Result<(), Error> {
        let rings = geometry.polygons.iter().flatten();
        if geometry.lines.iter().chain(rings).flatten().flatten().any(|value| !value.is_finite()) {
            return Err(self.refuse_next("has a position that is not finite".into()));
        }
        memory::reserve(&mut self.shapes, 1)?;
        memory::reserve(&mut self.cell_ends, 1)?;
        self.shapes.push(match (&geometry.lines[..], &geometry.polygons[..]) {
            ([], []) => Shape::None,
            ([line], []) if line.len() == 1 => Shape::Point(line[0]),
            _ => {
                self.tally.add(heap_bytes(&geometry))?;
                Shape::Other(geometry.into())
            }
        });
        self.cell_ends.push(self.cells.len());
        Ok(())
    }

    /// The error for the feature that is being read.
    pub fn refuse_next(&self, problem: String) -> Error {
        Error::Feature { number: self.len() + 1, problem }
    }

    /// The number of features.
    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    /// Whether there are no features.
    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// Whether a feature has a geometry that was not taken.
    pub fn has_geometry(&self, feature: usize) -> bool {
        !matches!(self.shapes[feature], Shape::None)
    }

    /// Moves out the geometry of a feature, if it has one.
    pub fn take_geometry(&mut self, feature: usize) -> Option<Geometry> {
        match std::mem::replace(&mut self.shapes[feature], Shape::None) {
            Shape::None => None,
            Shape::Point(at) => Some(Geometry { lines: vec![vec![at]], ..Geometry::default() }),
            Shape::Other(geometry) => Some(*geometry),
        }
    }

    /// The filled cells of a feature, with their columns.
    pub(crate) fn cells(&self, feature: usize) -> impl Iterator<Item = (usize, &str)> {
        let first = feature.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        (first..self.cell_ends[feature]).map(|at| {
            let start = at.checked_sub(1).map_or(0, |before| self.cells[before].1);
            let (column, end) = self.cells[at];
            (column, &self.text[start..end])
        })
    }

    pub(crate) fn cell(&self, feature: usize, column: usize) -> Option<&str> {
        self.cells(feature).find_map(|(at, cell)| (at == column).then_some(cell))
    }
}

/// About what a geometry takes in memory.
fn heap_bytes(geometry: &Geometry) -> usize {
    const PART_BYTES: usize = 160;
    let parts = geometry.lines.iter().chain(geometry.polygons.iter().flatten());
    parts.map(|part| PART_BYTES + part.capacity() * size_of::<[f64; 2]>()).sum()
}

/// The column that a user has named with `option`, in any case.
pub(crate) fn find_column(names: &[String], asked: &str, option: Hint) -> Result<usize, Error> {
    let exact = names.iter().position(|name| name == asked);
    exact.or_else(|| names.iter().position(|name| is_called(name, asked))).ok_or_else(|| {
        let mut names = names.iter().filter(|name| !name.is_empty()).peekable();
        let problem = format!("no column is called {}", quoted(asked));
        Error::input(match names.peek() {
            Some(_) => message!(problem, format!(" among {}; choose with ", listed(names)), option),
            None => message!(problem, ", since the layer has none; leave out ", option),
        })
    })
}

pub(crate) fn is_called(name: &str, asked: &str) -> bool {
    name.to_lowercase() == asked.trim().to_lowercase()
}
