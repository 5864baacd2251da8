//! From routes to a file: steps in a table, or lines in a layer.

use std::path::Path;

use knear_graph::Weight;
use knear_io::{RouteTable, RouteWriter};
use knear_store::AnyTable;

use crate::answer::AnyRoutes;
use crate::network::ROUTE_LINES;
use crate::save::Content;
use crate::{Answer, Destination, Error, Format, SaveOptions, Warning, WarningKind};

const ROUTES: Content = Content {
    name: "routes",
    writes: |format| {
        let is_other = matches!(format, Format::MatrixMarket | Format::Knear | Format::Html);
        format.writes_answers() && !is_other
    },
};

impl SaveOptions {
    /// Gets ready to write routes, in the format of the path's extension whatever
    /// [`format`](Self::format) says.
    pub fn for_routes(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        let mut destination = self.clone().by_extension().create(path.as_ref(), ROUTES)?;
        destination.shapes = Some(ROUTE_LINES);
        Ok(destination)
    }
}

impl Answer {
    /// `--routes`: fills a destination from [`SaveOptions::for_routes`], as the routes are found.
    ///
    /// A table has `vertex,rank,step,via,distance`, as [`Answer::route`] gives them. A layer has a
    /// line for each route, with `vertex`, `rank`, `neighbor`, `distance` and `metres`.
    pub fn write_routes(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        write_routes(&[(None, self)], destination)
    }
}

/// Writes the routes of at least one answer, each under any name of its category. All have the same
/// rows.
pub(crate) fn write_routes(
    answers: &[(Option<&str>, &Answer)],
    destination: Destination,
) -> Result<Vec<Warning>, Error> {
    let format = destination.format_for(ROUTES)?;
    #[cfg(feature = "geo")]
    if format.is_map() {
        return crate::geo::write_route_lines(answers, destination);
    }
    let format = format.exchange().expect("the other formats of routes are tables");
    let (progress, mut whole, mut float) = (destination.progress.clone(), Vec::new(), Vec::new());
    for &(category, answer) in answers {
        match (answer.table(), answer.routes(&progress)?) {
            (AnyTable::Whole(table), AnyRoutes::Whole(routes)) => {
                whole.push(RouteTable { category, table, routes });
            }
            (AnyTable::Float(table), AnyRoutes::Float(routes)) => {
                float.push(RouteTable { category, table, routes });
            }
            _ => unreachable!("routes have the type of their table"),
        }
    }
    let first = answers[0].1;
    if float.is_empty() {
        return write_steps(&whole, first, format, destination);
    } else if whole.is_empty() {
        return write_steps(&float, first, format, destination);
    }
    // A column has one type.
    let converted = answers.iter().map(|(_, answer)| answer.float_routes(&progress));
    let converted = converted.collect::<Result<Vec<_>, _>>()?;
    let tables = answers.iter().zip(&converted);
    let tables =
        tables.map(|(&(category, _), (table, routes))| RouteTable { category, table, routes });
    write_steps(&Vec::from_iter(tables), first, format, destination)
}

fn write_steps<W: Weight>(
    tables: &[RouteTable<W>],
    first: &Answer,
    format: knear_io::Format,
    destination: Destination,
) -> Result<Vec<Warning>, Error> {
    let Destination { output, formula_guard, threads, progress, .. } = destination;
    progress.begin("writing");
    let (row_ids, vertex_ids) = (first.row_ids(), first.vertex_ids()?);
    let k = tables.iter().map(|it| it.table.k()).max().unwrap_or(0);
    let writer = RouteWriter { tables, row_ids, vertex_ids, k, threads, formula_guard };
    Ok(Warning::all(WarningKind::Output, &writer.write(format, output)?))
}
