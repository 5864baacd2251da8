//! Tables that are layers: GeoParquet, and any with a column of WKT or WKB.

use knear_graph::Ids;
use knear_graph::message::{Hint, Message};
use knear_io::geometry::Geometry;
use knear_io::{ExtraColumns, Input, Table, roles::Attributes};

use super::gtfs;
use super::request::{Purpose, Request};
use crate::error::quoted;
use crate::extras::people;
use crate::layer::{Identity, find_column};
use crate::{Error, Layer, PlaceColumns};

/// What a table of places turned out to be.
#[allow(clippy::large_enum_variant, reason = "it is matched at once, and never kept")]
pub enum PlaceTable {
    /// Features.
    Layer(Layer),
    /// Vertices or positions, with the chosen columns under their usual names, and the extra ones.
    Plain(Table, ExtraColumns),
}

impl Request<'_> {
    /// Opens a table of places on a graph with these `vertices`. A column of vertices counts first,
    /// then GeoParquet's geometry, then columns of positions, then any other geometry.
    pub fn read_place_table(&self, input: Input, vertices: &Ids) -> Result<PlaceTable, Error> {
        let mut table = Table::of_places(input, vertices)?;
        if let Some(columns) = gtfs::columns(&table) {
            return gtfs::read(table, columns, self).map(PlaceTable::Layer);
        }
        let roles = Attributes::new(table.names().to_vec());
        let lacks_positions = matches!(roles.axes(false), Ok(None));
        if matches!(roles.vertex(true), Ok(None))
            && let Some(column) = geometry_column(&table, lacks_positions)?
            && (lacks_positions || table.crs(column).is_some())
        {
            return self.read_rows(table, column).map(PlaceTable::Layer);
        }
        let extra = self.extra_columns(table.names())?;
        if let Purpose::Places(chosen) = self.purpose {
            rename(&mut table, chosen, &roles)?;
        }
        Ok(PlaceTable::Plain(table, extra))
    }

    /// Whether a table has a geometry column, and none for the ends of edges. The start of a text
    /// is enough to tell.
    pub fn is_table_of_lines(input: Input) -> bool {
        let Ok(Some(table)) = Table::of_lines(input) else { return false };
        let column = match geometry_column(&table, true) {
            Ok(Some(column)) => column,
            Ok(None) => return false,
            Err(_) => return true,
        };
        // In a list of edges between words, a vertex may be called `geometry`.
        let mut is_geometry = true;
        let _stopped = table.for_each(&[column], |cells| match parse(cells[0]) {
            Ok(geometry) if geometry == Geometry::default() => Ok(()),
            outcome => {
                is_geometry =
                    outcome.is_ok() || cells[0].contains('(') || cells[0].starts_with("01");
                Err(Message::default())
            }
        });
        is_geometry
    }

    /// Reads a table of lines.
    pub fn read_line_table(&self, input: Input) -> Result<Layer, Error> {
        let lacking =
            || Error::input("the table has no geometry column, or it names its edges' ends");
        let table = Table::of_lines(input)?.ok_or_else(lacking)?;
        let column = geometry_column(&table, true)?.ok_or_else(lacking)?;
        self.read_rows(table, column)
    }

    fn extra_columns(&self, names: &[String]) -> Result<ExtraColumns, Error> {
        match self.purpose {
            Purpose::Places(chosen) => chosen.extra(names),
            Purpose::Streets(_) => Ok(ExtraColumns::default()),
        }
    }

    fn read_rows(&self, table: Table, geometry: usize) -> Result<Layer, Error> {
        let mut layer = Layer::new("", table.names().to_vec());
        (layer.crs, layer.identity) = (table.crs(geometry), Identity::NameOrPosition);
        let mut columns = vec![geometry];
        columns.extend((0..layer.names.len()).filter(|&column| {
            let name = &layer.names[column];
            self.needs(name) && (table.is_readable(column) || self.asks_for(name))
        }));
        let (mut code, mut failure) = (None, None);
        let population = self.extra_columns(&layer.names)?.population;
        let population = columns.iter().position(|&column| Some(column) == population);
        let report = table.for_each(&columns, |cells| {
            // Only here is the line known.
            if let Some(at) = population {
                people(cells[at], &layer.names[columns[at]])?;
            }
            let geometry = parse(cells[0])?;
            if let Some(own) = geometry.srid
                && *code.get_or_insert(own) != own
            {
                return Err(format!("the SRID {own} is not that of the rows above").into());
            }
            let mut cells = columns.iter().zip(cells).skip(1);
            let pushed = cells.try_for_each(|(&column, cell)| layer.push_cell(column, cell));
            failure = pushed.and_then(|()| layer.push_feature(geometry)).err();
            if failure.is_some() { Err(Message::default()) } else { Ok(()) }
        });
        let report = failure.map_or(report.map_err(Error::from), Err)?;
        layer.about =
            format!("{}, geometry from {}", report.format(), quoted(&layer.names[geometry]));
        layer.crs = layer.crs.or(code.map(|code| format!("EPSG:{code}")));
        layer.warnings_with_file.extend_from_slice(report.warnings());
        Ok(layer)
    }
}

/// The column with a usual name, or else the one that GeoParquet describes.
fn geometry_column(table: &Table, is_needed: bool) -> Result<Option<usize>, Error> {
    let names = table.names();
    let is_nested = |name: &String| name.starts_with("geometry.") && name.ends_with(".x");
    if is_needed && names.iter().any(is_nested) {
        return Err(Error::input("the geometry is encoded as GeoArrow; save it as WKB"));
    }
    match Attributes::new(names.to_vec()).geometry() {
        Ok(named) => Ok(named.or_else(|| (0..names.len()).find(|&at| table.crs(at).is_some()))),
        Err(ambiguity) if is_needed => Err(Error::input(ambiguity)),
        Err(_) => Ok(None),
    }
}

fn parse(cell: &str) -> Result<Geometry, Message> {
    if ["", "nan", "na", "none", "null"].iter().any(|gap| gap.eq_ignore_ascii_case(cell)) {
        return Ok(Geometry::default());
    }
    let refuse = |reason| format!("{} is not a geometry in WKT or WKB: {reason}", quoted(cell));
    // The parser of WKT stops at the end of the first geometry.
    let is_text = cell.starts_with(char::is_alphabetic);
    if is_text && !(cell.ends_with(')') || cell.to_ascii_uppercase().ends_with("EMPTY")) {
        return Err(refuse("it does not end with a bracket".into()).into());
    }
    Geometry::parse(cell.as_bytes()).map_err(|reason| refuse(reason).into())
}

/// Gives the chosen columns their usual names, and takes those from the others.
fn rename(table: &mut Table, chosen: &PlaceColumns, roles: &Attributes) -> Result<(), Error> {
    let find = |asked: &Option<String>, option| {
        asked.as_deref().map(|name| find_column(table.names(), name, option)).transpose()
    };
    let (id, name) = (find(&chosen.id, Hint::IdColumn)?, find(&chosen.name, Hint::NameColumn)?);
    let choices = [(name, "name", roles.names()), (id, "id", roles.ids())];
    for (_, _, others) in choices.iter().filter(|(chosen, ..)| chosen.is_some()) {
        others.iter().for_each(|&column| table.rename(column, ""));
    }
    for (chosen, usual, _) in choices {
        chosen.into_iter().for_each(|column| table.rename(column, usual));
    }
    Ok(())
}
