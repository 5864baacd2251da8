mod detect;
mod dimacs;
mod directions;
mod edge_columns;
mod edge_table;
mod extras;
pub(crate) mod float_ids;
mod foreign;
#[cfg(feature = "graphml")]
mod graphml;
mod locations;
mod matrix_market;
mod nodes;
mod numbered;
mod options;
mod points;
mod shapes;
mod table;
mod totals;
mod two_way_rows;

use knear_graph::{LabeledGraph, message, message::Hint};

use crate::{Error, Format, Input, Report, error::Fault};
pub use extras::{ExtraColumns, Extras};
pub use locations::{Entrances, Locations, read_locations};
pub use nodes::{read_coordinates, read_coordinates_in};
pub use options::GraphReader;
pub use points::{Point, Points};
pub use shapes::misfit_warning;
pub use table::Table;

impl GraphReader {
    /// Reads the graph, and says what was detected and chosen.
    pub fn read(&self, input: Input) -> Result<(LabeledGraph, Report), Error> {
        let place = input.place.clone();
        let format = self.format.or_else(|| detect::format(&input));
        if format.is_none() {
            foreign::check(&input).map_err(|fault| place.error(fault))?;
        }
        self.check_columns_apply(format).map_err(|fault| place.error(fault))?;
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

    fn check_columns_apply(&self, format: Option<Format>) -> Result<(), Fault> {
        let Some(format @ (Format::Dimacs | Format::MatrixMarket | Format::GraphMl)) = format
        else {
            return Ok(());
        };
        let has_one_weight = format != Format::GraphMl && !self.is_unweighted();
        let flags = [
            (Hint::Source, self.source.is_some()),
            (Hint::Target, self.target.is_some()),
            (Hint::Weight, self.weight.is_some() && has_one_weight),
            (Hint::ReverseWeight, self.reverse_weight.is_some()),
            (Hint::NoHeader, self.headerless),
        ];
        let Some(&(flag, _)) = flags.iter().find(|(_, is_given)| *is_given) else { return Ok(()) };
        Err(Fault::unsupported(message!(
            format!("{format} has no columns to choose; leave out "),
            flag
        )))
    }
}
