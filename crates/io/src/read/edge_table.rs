//! A graph from a table with a row for each arc.

use knear_graph::{LabeledGraph, LabeledGraphBuilder, Number, Unit};

use super::directions::{self, DirectionCells, Directions};
use super::edge_columns::{self, EdgeColumns};
use super::{float_ids, options::GraphReader, shapes::Shapes, two_way_rows::TwoWayRows};
use crate::roles::{GEOMETRY, osmnx_unit};
use crate::sheet::{Columns, Expected, NumberColumn, Record, Sheet};
use crate::street_tags::{self, KEYS};
use crate::{Error, Input, Report, Warning, WarningKind, error::Fault};

pub(super) fn read(input: Input, options: &GraphReader) -> Result<(LabeledGraph, Report), Error> {
    let is_header = |columns: &Columns| edge_columns::is_header(columns, options);
    let is_header = (!options.headerless).then_some(&is_header as _);
    let is_undirected = options.reverse_weight.is_none()
        && directions::is_declared_undirected(&input.head_text())
            .map_err(|fault| input.place.error(fault))?;
    let sheet = Sheet::open(
        input,
        &Expected {
            format: options.format,
            is_header,
            are_names_given: options.names_both_ends(),
            is_list: false,
        },
    )?;
    let (place, columns) = (sheet.place.clone(), sheet.columns.clone());
    let chosen = EdgeColumns::choose(&columns, &sheet.sample, options)
        .map_err(|fault| place.error(fault))?;

    let counter_doubt = chosen.counter_doubt(&columns, &sheet.sample, options);
    let is_settled = is_undirected
        || options.undirected
        || options.reverse_weight.is_some()
        || chosen.reverse.is_some()
        || chosen.directions.is_some();
    let two_way_rows =
        TwoWayRows::find(&columns, &sheet.sample, chosen.ends).filter(|_| !is_settled);
    let is_duration = chosen.weight.is_some_and(|column| sheet.is_duration(column));

    let readable = |&column: &usize| sheet.is_readable(column);
    let geometry = columns.ranked(&GEOMETRY).into_iter().find(readable);
    let tags = KEYS.map(|key| columns.names.iter().position(|name| name == key).filter(readable));
    let crs = geometry.and_then(|column| sheet.crs(column));
    let mut arcs = Arcs {
        builder: LabeledGraphBuilder::new(),
        ends: chosen.ends,
        forward: chosen.weight.map(|column| NumberColumn::new(&sheet, column)),
        reverse: chosen.reverse.map(|column| NumberColumn::new(&sheet, column)),
        directions: chosen
            .directions
            .as_ref()
            .map(|directions| DirectionCells::new(directions, &sheet)),
        geometry,
        tags,
        shapes: Shapes::default(),
    };
    let optional = [chosen.weight, chosen.reverse, geometry].into_iter().chain(tags).flatten();
    let directions = chosen.directions.as_ref().map_or(&[][..], Directions::columns);
    let used = [&chosen.ends, directions, &optional.collect::<Vec<_>>()].concat();
    let mut report = sheet.for_each(&used, |record| arcs.add(record))?;
    for numbers in [arcs.forward, arcs.reverse].into_iter().flatten() {
        report.warnings.extend(numbers.finish(&place)?);
    }
    let graph = arcs.builder.build().and_then(float_ids::restore_graph);
    let graph = graph.and_then(|it| arcs.shapes.locate(it, None, crs, (&place, &mut report)));
    let graph = graph.and_then(|it| if is_undirected { it.undirected() } else { Ok(it) });
    let graph = graph.map_err(|error| place.error(error))?;
    report.warnings.extend(float_ids::damage_warning(graph.ids(), &place));

    let name = |column: usize| columns.names[column].clone();
    report.ends = Some(chosen.ends.map(name));
    (report.weight, report.reverse_weight) = (chosen.weight.map(name), chosen.reverse.map(name));
    report.unweighted = chosen.weight.is_none();
    report.undirected = is_undirected;
    report.directions = directions.iter().copied().map(name).collect();
    let doubts = [
        (WarningKind::Skipped, chosen.unused(&columns, options)),
        (WarningKind::Skipped, two_way_rows.and_then(|rows| rows.doubt(&graph))),
        (WarningKind::Assumed, counter_doubt),
    ];
    for (kind, message) in doubts {
        report.warnings.extend(message.map(|message| Warning::new(place.clone(), kind, message)));
    }
    if is_duration {
        return Ok((graph.with_unit(Unit::Seconds), report));
    }
    Ok((with_osmnx_unit(graph, &report, is_from_osmnx(&columns)), report))
}

fn is_from_osmnx(columns: &Columns) -> bool {
    ["u", "v", "osmid"].iter().all(|&usual| columns.names.iter().any(|name| name == usual))
}

pub(super) fn with_osmnx_unit(
    graph: LabeledGraph,
    report: &Report,
    is_from_osmnx: bool,
) -> LabeledGraph {
    match report.weight().filter(|_| is_from_osmnx).and_then(osmnx_unit) {
        Some(unit) => graph.with_unit(unit),
        None => graph,
    }
}

struct Arcs {
    builder: LabeledGraphBuilder,
    ends: [usize; 2],
    forward: Option<NumberColumn>,
    reverse: Option<NumberColumn>,
    directions: Option<DirectionCells>,
    geometry: Option<usize>,
    tags: [Option<usize>; KEYS.len()],
    shapes: Shapes,
}

impl Arcs {
    fn add(&mut self, record: &Record) -> Result<(), Fault> {
        let (tail, head) = (record.id(self.ends[0], "source")?, record.id(self.ends[1], "target")?);
        let forward = self.forward.as_mut().map_or(Ok(1.into()), |column| column.amount(record));
        let is_plain = self.geometry.is_none() && self.tags == [None; KEYS.len()];
        let weights = match (&mut self.reverse, &mut self.directions) {
            (None, None) if is_plain => return Ok(self.builder.add_arc(tail, head, forward?)?),
            (None, None) => [Some(forward?), None],
            (None, Some(directions)) => match directions.ways(record)? {
                [false, false] => [None; 2],
                ways => {
                    let weight = forward?;
                    ways.map(|is_open| is_open.then_some(weight))
                }
            },
            (Some(reverse), _) => {
                [unless_negative(forward)?, unless_negative(reverse.amount(record))?]
            }
        };
        let cell = |column: Option<usize>| column.map_or("", |column| record.cell(column));
        let line = self.shapes.line(cell(self.geometry));
        let joining = street_tags::joining(self.tags.map(cell));
        Ok(self.builder.add_street([tail, head], weights, joining, &line)?)
    }
}

/// To pgRouting, a negative weight means that there is no arc.
fn unless_negative(weight: Result<Number, Fault>) -> Result<Option<Number>, Fault> {
    match weight {
        Err(fault) if fault.is_negative_value() => Ok(None),
        weight => weight.map(Some),
    }
}
