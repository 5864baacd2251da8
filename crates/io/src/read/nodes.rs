//! The file of `--nodes`: a position for each vertex.

use knear_graph::{CoordinateSystem, Coordinates, Ids};
use knear_graph::{memory, message, message::Hint};

use super::numbered::{Words, cut_warning, next_item};
use super::points::Axes;
use super::{detect, dimacs, float_ids};
use crate::error::{Place, Quoted};
use crate::roles::{ID, VERTEX, is_on_globe, likely_system};
use crate::sheet::{Expected, Sheet};
use crate::text::Text;
use crate::{Error, Format, Input, Report, Warning, WarningKind, error::Fault};

/// Reads a position for each of `vertices`, from a table of ids and positions or a DIMACS `.co`
/// file. Rows of other ids are passed over; a vertex that has no row is an error.
///
/// `lon` and `lat` are degrees; `easting` and `northing` are projected. `x` and `y` are degrees if
/// all of them can be.
pub fn read_coordinates(input: Input, vertices: &Ids) -> Result<(Coordinates, Report), Error> {
    read_coordinates_in(input, vertices, None)
}

/// As [`read_coordinates`], with the system of a file that does not state its own.
pub fn read_coordinates_in(
    input: Input,
    vertices: &Ids,
    otherwise: Option<CoordinateSystem>,
) -> Result<(Coordinates, Report), Error> {
    let place = input.place.clone();
    let room = memory::ensure_room(vertices.len() * size_of::<(Option<[f64; 2]>, [f64; 2])>());
    room.map_err(|error| place.error(error))?;
    let mut found = Found { vertices, positions: vec![None; vertices.len()] };
    let (system, mut report) = if detect::is_dimacs(&input.head_text()) {
        read_dimacs(input, &mut found)?
    } else {
        read_table(input, &mut found)?
    };
    let positions = found.all(&place)?;
    report.is_system_guessed = system.is_none();
    let system = system.or(otherwise).unwrap_or_else(|| likely_system(&positions));
    if report.format != Format::Dimacs
        && otherwise.is_none()
        && looks_like_a_drawing(system, &positions)
    {
        let message = "x and y were read as degrees; for metres, call them easting and northing";
        report.warnings.push(Warning::new(place.clone(), WarningKind::Assumed, message));
    }
    let coordinates = Coordinates::new(system, positions).map_err(|error| place.error(error))?;
    Ok((coordinates, report))
}

fn looks_like_a_drawing(system: CoordinateSystem, positions: &[[f64; 2]]) -> bool {
    system == CoordinateSystem::Degrees && positions.as_flattened().iter().all(|x| x.fract() == 0.0)
}

struct Found<'a> {
    vertices: &'a Ids,
    positions: Vec<Option<[f64; 2]>>,
}

impl Found<'_> {
    fn add(&mut self, id: &str, position: [f64; 2]) -> Result<(), Fault> {
        let Some(vertex) = float_ids::position(self.vertices, id) else { return Ok(()) };
        match self.positions[vertex as usize].replace(position) {
            Some([x, y]) if [x, y] != position => Err(Fault::malformed(format!(
                "vertex {} is at ({x}, {y}) on an earlier line; keep one position",
                Quoted(id)
            ))),
            _ => Ok(()),
        }
    }

    fn all(self, place: &Place) -> Result<Vec<[f64; 2]>, Error> {
        let mut missing = self.vertices.iter().zip(&self.positions).filter(|(_, at)| at.is_none());
        let Some((id, _)) = missing.next() else {
            return Ok(self.positions.into_iter().flatten().collect());
        };
        let others = match missing.count() {
            0 => String::new(),
            count => format!(", nor for {count} more"),
        };
        let problem =
            format!("no position for the graph's vertex {}{others}; ", Quoted(&id.to_string()));
        Err(place.malformed(message!(problem, Hint::Nodes, " needs a row for every vertex")))
    }
}

fn read_table(
    input: Input,
    found: &mut Found<'_>,
) -> Result<(Option<CoordinateSystem>, Report), Error> {
    let expected = Expected {
        format: None,
        is_header: Some(&Axes::are_among),
        are_names_given: false,
        is_list: false,
    };
    let sheet = Sheet::open(input, &expected)?;
    let place = sheet.place.clone();
    let mut axes = Axes::of(&sheet).map_err(|fault| place.error(fault))?;
    let id_column = id_column(&sheet, &axes).map_err(|fault| place.error(fault))?;
    let used = [id_column, axes.columns[0], axes.columns[1]];
    let mut report = sheet
        .for_each(&used, |record| found.add(record.id(id_column, "id")?, axes.position(record)?))?;
    let system = axes.system;
    axes.finish(&place, &mut report)?;
    Ok((system, report))
}

/// The column with a usual name, or else the only one besides the position.
fn id_column(sheet: &Sheet, axes: &Axes) -> Result<usize, Fault> {
    let columns = &sheet.columns;
    let sole_other =
        (0..3).find(|column| columns.names.len() == 3 && !axes.columns.contains(column));
    match columns.find(&VERTEX)? {
        Some(column) => Ok(column),
        None => columns.find(&ID)?.or(sole_other).ok_or_else(|| columns.missing(&ID)),
    }
}

/// `p aux sp co COUNT`, then `v ID X Y`. The challenge's road networks use millionths of a degree.
fn read_dimacs(
    input: Input,
    found: &mut Found<'_>,
) -> Result<(Option<CoordinateSystem>, Report), Error> {
    let mut text = Text::new(input)?;
    next_item(&mut text, |mut words| Ok(words.word().filter(|&word| word == "p").map(drop)))?;
    let mut add = |mut words: Words<'_>| {
        if dimacs::starts_with(&mut words, 'v')? {
            let (id, position) =
                (words.required("vertex")?, [signed(&mut words)?, signed(&mut words)?]);
            found.add(id, position)?;
            words.end()?;
        }
        Ok(None::<()>)
    };
    next_item(&mut text, &mut add)?;
    let mut report = text.report(Format::Dimacs);
    report.warnings.extend(cut_warning(&text));
    let in_degrees = |position: &[f64; 2]| position.map(|x| x / 1e6);
    let positions = || found.positions.iter().flatten();
    let is_road_network = positions().map(in_degrees).all(is_on_globe)
        && positions().flatten().any(|x| x.abs() > 1e6);
    if !is_road_network {
        return Ok((Some(CoordinateSystem::Projected), report));
    }
    found.positions.iter_mut().flatten().for_each(|position| *position = in_degrees(position));
    Ok((Some(CoordinateSystem::Degrees), report))
}

fn signed(words: &mut Words<'_>) -> Result<f64, Fault> {
    let word = words.required("position")?;
    let number = word.parse::<f64>().ok().filter(|x| x.is_finite());
    number
        .ok_or_else(|| Fault::malformed(format!("the coordinate {} is not a number", Quoted(word))))
}
