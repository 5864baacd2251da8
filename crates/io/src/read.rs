mod detect;
mod dimacs;
mod edge_columns;
mod edge_table;
pub(crate) mod float_ids;
#[cfg(feature = "graphml")]
mod graphml;
mod locations;
mod matrix_market;
mod nodes;
mod numbered;
mod points;

use knear_graph::LabeledGraph;

use crate::{Error, ErrorKind, Format, Input, Report};
pub use locations::{Entrances, Locations, read_locations};
pub use nodes::read_coordinates;
pub use points::{Point, Points};

/// Reads a graph. What is not set here is found from the file; where that would be a guess, the
/// error asks for it.
///
/// A column is given by its name, in any case, or by its number from 1.
#[derive(Clone, Debug, Default)]
pub struct GraphReader {
    format: Option<Format>,
    source: Option<String>,
    target: Option<String>,
    weight: Option<String>,
    reverse_weight: Option<String>,
    headerless: bool,
    undirected: bool,
}

impl GraphReader {
    /// A reader that detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format, whatever the content and the name say.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Names the column of the vertices that arcs leave.
    #[must_use]
    pub fn source(self, column: impl Into<String>) -> Self {
        Self { source: Some(column.into()), ..self }
    }

    /// Names the column of the vertices that arcs enter.
    #[must_use]
    pub fn target(self, column: impl Into<String>) -> Self {
        Self { target: Some(column.into()), ..self }
    }

    /// Names the column or GraphML attribute of the weights. `none` makes every arc weigh 1.
    #[must_use]
    pub fn weight(self, column: impl Into<String>) -> Self {
        Self { weight: Some(column.into()), ..self }
    }

    /// Names the column of the weights from target to source. As in pgRouting, a negative weight
    /// in either column then means that there is no such arc. `none` ignores `reverse_cost`.
    #[must_use]
    pub fn reverse_weight(self, column: impl Into<String>) -> Self {
        Self { reverse_weight: Some(column.into()), ..self }
    }

    /// Says that a text table's first row is an arc, however much it looks like a header.
    #[must_use]
    pub fn headerless(self, headerless: bool) -> Self {
        Self { headerless, ..self }
    }

    /// Makes every arc run both ways.
    #[must_use]
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    /// Reads the graph, and says what was detected and chosen.
    pub fn read(&self, input: Input) -> Result<(LabeledGraph, Report), Error> {
        let place = input.place.clone();
        let format = self.format.or_else(|| detect::format(&input));
        self.check_columns_apply(format).map_err(|kind| place.error(kind))?;
        let (mut graph, report) = match format {
            Some(Format::Dimacs) => dimacs::read(input, self.is_unweighted())?,
            Some(Format::MatrixMarket) => matrix_market::read(input, self.is_unweighted())?,
            #[cfg(feature = "graphml")]
            Some(Format::GraphMl) => graphml::read(input, self.weight.as_deref())?,
            #[cfg(not(feature = "graphml"))]
            Some(format @ Format::GraphMl) => return Err(place.error(format.left_out())),
            _ => edge_table::read(input, self)?,
        };
        if graph.ids().is_empty() {
            return Err(place.malformed("the graph is empty: the file has no vertices or arcs"));
        }
        if self.undirected {
            graph = graph.undirected().map_err(|error| place.error(error))?;
        }
        Ok((graph, report))
    }

    fn names_both_ends(&self) -> bool {
        [&self.source, &self.target]
            .iter()
            .all(|end| end.as_deref().is_some_and(|end| !crate::sheet::is_number(end)))
    }

    fn is_unweighted(&self) -> bool {
        self.weight.as_deref().is_some_and(is_none)
    }

    fn check_columns_apply(&self, format: Option<Format>) -> Result<(), ErrorKind> {
        let Some(format @ (Format::Dimacs | Format::MatrixMarket | Format::GraphMl)) = format
        else {
            return Ok(());
        };
        let has_one_weight = format != Format::GraphMl && !self.is_unweighted();
        let flags = [
            ("--source", self.source.is_some()),
            ("--target", self.target.is_some()),
            ("--weight", self.weight.is_some() && has_one_weight),
            ("--reverse-weight", self.reverse_weight.is_some()),
            ("--no-header", self.headerless),
        ];
        flags.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(flag, _)| {
            Err(ErrorKind::Unsupported(format!(
                "{format} has no columns to choose; leave out {flag}"
            )))
        })
    }
}

fn is_none(column: &str) -> bool {
    column.eq_ignore_ascii_case("none")
}
