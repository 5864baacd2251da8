//! The files of `--terminals` and `--from`.

use knear_graph::{Ids, IdsBuilder, Number, Vertex, memory};

use super::extras::{ExtraColumns, ExtraReader, Extras};
use super::points::{self, Axes, Points};
use super::{float_ids, totals::Totals};
use crate::error::{Quoted, listed};
use crate::roles::{self, GEOMETRY, ID, OFFSET, VERTEX};
use crate::sheet::{Columns, Expected, NumberColumn, Sheet, simplified};
use crate::{Error, Input, Report, Warning, WarningKind, error::Fault};

/// What a file of terminals, or of places to start from, turned out to hold.
///
/// A caller must handle each kind, so this enum is exhaustive.
#[derive(Clone, Debug, PartialEq)]
pub enum Locations {
    /// Vertices of the graph, in the file's order, with any repeats.
    Vertices(Vec<Vertex>),
    /// A table with `vertex`, and `id` or `offset` or both.
    Entrances(Entrances),
    /// A table of positions.
    Points(Points),
}

/// Terminals that have ids of their own, or offsets.
#[derive(Clone, Debug, PartialEq)]
pub struct Entrances {
    ids: Ids,
    entrances: Vec<(u32, Vertex, Number)>,
}

impl Entrances {
    /// The terminals' ids. Where the file has no `id` column, these are the graph's.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// For each row: its position in [`Entrances::ids`], its vertex, and its offset or 0.
    pub fn as_slice(&self) -> &[(u32, Vertex, Number)] {
        &self.entrances
    }
}

/// Reads one vertex id a line, a table with `vertex` and optionally `id` and `offset`, or a table
/// of points. A vertex that is not among `vertices` is an error, and so is a file with no rows.
///
/// ```
/// use knear_graph::Ids;
/// use knear_io::{Input, Locations, read_locations};
///
/// let input = Input::from_reader("depots.txt", "3\n1\n".as_bytes())?;
/// let (depots, _) = read_locations(input, &Ids::consecutive(1, 5))?;
/// assert_eq!(depots, Locations::Vertices(vec![2, 0]));
/// # Ok::<(), knear_io::Error>(())
/// ```
pub fn read_locations(input: Input, vertices: &Ids) -> Result<(Locations, Report), Error> {
    let (locations, _, report) = read(open(input, vertices)?, vertices, ExtraColumns::default())?;
    Ok((locations, report))
}

pub(super) fn open(input: Input, vertices: &Ids) -> Result<Sheet, Error> {
    let is_header = |columns: &Columns| {
        let is_vertex =
            matches!(&columns.names[..], [name] if vertices.position(&**name).is_some());
        let has_geometry = columns.names.iter().any(|name| GEOMETRY.matches(name));
        let has_vertex = !matches!(vertex_column(columns), Ok(None));
        !is_vertex && (has_vertex || has_geometry || Axes::are_among(columns))
    };
    Sheet::open(
        input,
        &Expected {
            format: None,
            is_header: Some(&is_header),
            are_names_given: false,
            is_list: true,
        },
    )
}

pub(super) fn read(
    sheet: Sheet,
    vertices: &Ids,
    extra: ExtraColumns,
) -> Result<(Locations, Extras, Report), Error> {
    let (place, mut extras) = (sheet.place.clone(), ExtraReader::new(&sheet, extra));
    if sheet.sample.is_empty() {
        return Err(place.malformed("the table is empty: it has no rows"));
    }
    let (locations, mut report) =
        match vertex_column(&sheet.columns).map_err(|fault| place.error(fault))? {
            Some(column) => read_vertices(sheet, column, vertices, &mut extras),
            None if Axes::are_among(&sheet.columns) => points::read(sheet, &mut extras)
                .map(|(points, report)| (Locations::Points(points), report)),
            None => Err(place.error(sheet.columns.missing(&VERTEX))),
        }?;
    Ok((locations, extras.finish(&place, &mut report)?, report))
}

/// The column called `vertex`, or the only one there is if it holds ids.
fn vertex_column(columns: &Columns) -> Result<Option<usize>, Fault> {
    let sole = match columns.matching(|name| !name.is_empty())[..] {
        [sole] if !columns.has_header || ID.matches(&columns.names[sole]) => Some(sole),
        // What pandas calls a series that has no name.
        [1] if columns.names[1] == "0" => Some(1),
        _ => None,
    };
    Ok(columns.find(&VERTEX)?.or(sole))
}

fn read_vertices(
    sheet: Sheet,
    column: usize,
    vertices: &Ids,
    extras: &mut ExtraReader,
) -> Result<(Locations, Report), Error> {
    let (place, is_list) = (sheet.place.clone(), !sheet.columns.has_header);
    let find = |role| sheet.columns.find(role).map_err(|fault| place.error(fault));
    let (id_column, offset_column) = (find(&ID)?.filter(|&id| id != column), find(&OFFSET)?);
    let mut offsets = offset_column.map(|column| NumberColumn::new(&sheet, column));
    let used: Vec<_> = [Some(column), id_column, offset_column]
        .into_iter()
        .flatten()
        .chain(extras.columns())
        .collect();
    let unused = match id_column {
        Some(_) => roles::passed_over(&sheet.columns, &used, false),
        None => unused_message(&sheet, &used).into_iter().collect(),
    };
    let offset_unit = offset_column.and_then(|column| offset_unit_warning(&sheet, column));

    let (mut ids, mut entrances) = (IdsBuilder::new(), Vec::new());
    let mut totals = Totals::default();
    let mut report = sheet.for_each(&used, |record| {
        let vertex = find_vertex(vertices, record.id(column, "vertex")?, is_list)?;
        let id = match id_column {
            Some(column) => ids.insert(record.id(column, "id")?)?,
            None => vertex,
        };
        let offset = offsets.as_mut().map_or(Ok(0.into()), |column| column.amount(record))?;
        if id_column.is_some() {
            totals.note(record, [id_column, None]);
        }
        extras.read(record)?;
        Ok(memory::push(&mut entrances, (id, vertex, offset))?)
    })?;
    let skipped = |message| Warning::new(place.clone(), WarningKind::Skipped, message);
    report.warnings.extend(unused.into_iter().map(skipped));
    report.warnings.extend(offset_unit.into_iter().chain(totals.warning(&place)));
    if let Some(offsets) = offsets {
        report.warnings.extend(offsets.finish(&place)?);
    }
    let locations = if id_column.is_some() {
        let (ids, positions) = float_ids::build(ids).map_err(|error| place.error(error))?;
        entrances.iter_mut().for_each(|(id, ..)| *id = positions[*id as usize]);
        report.warnings.extend(float_ids::damage_warning(&ids, &place));
        Locations::Entrances(Entrances { ids, entrances })
    } else if offset_column.is_some() {
        Locations::Entrances(Entrances { ids: vertices.clone(), entrances })
    } else {
        Locations::Vertices(entrances.into_iter().map(|(_, vertex, _)| vertex).collect())
    };
    Ok((locations, report))
}

/// Names the columns that may have been meant as ids or offsets.
fn unused_message(sheet: &Sheet, used: &[usize]) -> Option<String> {
    let mut unused = sheet.columns.matching(|name| !name.is_empty());
    unused.retain(|column| !used.contains(column));
    let names = listed(unused.iter().map(|&column| &sheet.columns.names[column]));
    let message = format!(
        "did not use {names}; to tell apart places at one vertex call a column `id`, and for an \
         extra cost `offset`"
    );
    (!unused.is_empty()).then_some(message)
}

/// Nothing is converted, so a name that states a unit may state the wrong one.
fn offset_unit_warning(sheet: &Sheet, column: usize) -> Option<Warning> {
    let name = &sheet.columns.names[column];
    let message = format!(
        "added {} to the distances as it is; if that is the weights' unit, call it `offset`",
        Quoted(name)
    );
    let warning = Warning::new(sheet.place.clone(), WarningKind::Assumed, message);
    (simplified(name) != "offset").then_some(warning)
}

fn find_vertex(vertices: &Ids, id: &str, is_whole_line: bool) -> Result<Vertex, Fault> {
    const SEPARATORS: [char; 3] = [',', ';', '\t'];
    let bare = if is_whole_line { id.trim_end_matches(SEPARATORS).trim_end() } else { id };
    let vertex = float_ids::position(vertices, id).or_else(|| float_ids::position(vertices, bare));
    vertex.ok_or_else(|| {
        if is_whole_line && bare.contains(SEPARATORS) {
            Fault::malformed(format!(
                "{} is not a vertex of the graph; a table needs a header with `vertex`, or with \
                 `lon` and `lat`, or `x` and `y`",
                Quoted(id)
            ))
        } else {
            crate::ErrorKind::UnknownVertex(id.into()).into()
        }
    })
}
