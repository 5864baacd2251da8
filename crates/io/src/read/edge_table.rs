//! A graph from a table with a row for each arc.

use knear_graph::{LabeledGraph, LabeledGraphBuilder, Number, Unit, WeightError};

use super::edge_columns::{self, EdgeColumns};
use super::{GraphReader, float_ids};
use crate::sheet::{Columns, Expected, NumberColumn, Record, Sheet};
use crate::{Error, ErrorKind, Input, Report, Warning, WarningKind};

pub(super) fn read(input: Input, options: &GraphReader) -> Result<(LabeledGraph, Report), Error> {
    let is_header = |columns: &Columns| edge_columns::is_header(columns, options);
    let is_header = (!options.headerless).then_some(&is_header as _);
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
    let chosen =
        EdgeColumns::choose(&columns, &sheet.sample, options).map_err(|kind| place.error(kind))?;

    let mut arcs = Arcs {
        builder: LabeledGraphBuilder::new(),
        ends: chosen.ends,
        forward: chosen.weight.map(|column| sheet.numbers(column)),
        reverse: chosen.reverse.map(|column| sheet.numbers(column)),
    };
    let used: Vec<_> = chosen.ends.into_iter().chain(chosen.weight).chain(chosen.reverse).collect();
    let mut report = sheet.for_each(&used, |record| arcs.add(record))?;
    for numbers in [arcs.forward, arcs.reverse].into_iter().flatten() {
        report.warnings.extend(numbers.finish(&place)?);
    }
    let graph = arcs.builder.build().and_then(float_ids::restore_graph);
    let graph = graph.map_err(|error| place.error(error))?;
    report.warnings.extend(float_ids::damage_warning(graph.ids(), &place));

    let name = |column: usize| columns.names[column].clone();
    report.ends = Some(chosen.ends.map(name));
    (report.weight, report.reverse_weight) = (chosen.weight.map(name), chosen.reverse.map(name));
    report.unweighted = chosen.weight.is_none();
    if let Some(message) = chosen.unused(&columns, options) {
        report.warnings.push(Warning::new(place, WarningKind::Skipped, message));
    }
    Ok((with_osmnx_unit(graph, &report, is_from_osmnx(&columns)), report))
}

fn is_from_osmnx(columns: &Columns) -> bool {
    ["u", "v", "osmid"].iter().all(|&usual| columns.names.iter().any(|name| name == usual))
}

/// Only OSMnx is known to mean metres by `length`.
pub(super) fn with_osmnx_unit(
    graph: LabeledGraph,
    report: &Report,
    is_from_osmnx: bool,
) -> LabeledGraph {
    match report.weight().filter(|_| is_from_osmnx) {
        Some("length") => graph.with_unit(Unit::Metres),
        Some("travel_time") => graph.with_unit(Unit::Seconds),
        _ => graph,
    }
}

struct Arcs {
    builder: LabeledGraphBuilder,
    ends: [usize; 2],
    forward: Option<NumberColumn>,
    reverse: Option<NumberColumn>,
}

impl Arcs {
    fn add(&mut self, record: &Record) -> Result<(), ErrorKind> {
        let (tail, head) = (record.id(self.ends[0], "source")?, record.id(self.ends[1], "target")?);
        let forward = self.forward.as_mut().map_or(Ok(1.into()), |column| column.amount(record));
        let Some(reverse) = &mut self.reverse else {
            return Ok(self.builder.add_arc(tail, head, forward?)?);
        };
        for (tail, head, weight) in [(tail, head, forward), (head, tail, reverse.amount(record))] {
            match unless_negative(weight)? {
                Some(weight) => self.builder.add_arc(tail, head, weight)?,
                None => self.builder.add_vertex(tail)?,
            }
        }
        Ok(())
    }
}

/// To pgRouting, a negative weight means that there is no arc.
fn unless_negative(weight: Result<Number, ErrorKind>) -> Result<Option<Number>, ErrorKind> {
    match weight {
        Err(ErrorKind::Value { error: WeightError::Negative(_), .. }) => Ok(None),
        weight => weight.map(Some),
    }
}
