//! Which ways the rows of an edge table run, where the file says so.

use knear_graph::message::{Hint, Message};
use knear_graph::{LabeledGraph, message};

use super::float_ids;
use crate::error::{Fault, Quoted};
use crate::sheet::{Columns, Record, Role, simplified};

const DIRECTED: Role = Role::new("directed", &["directed isdirected"]);
const UNDIRECTED: Role = Role::new("undirected", &["undirected isundirected"]);
const TYPE: Role = Role::new("type", &["type edgetype"]);
/// Tables with such a column may or may not have a row for each way, so it is never obeyed.
const ONE_WAY: Role = Role::new("one way", &["oneway isoneway dirflag direction dir"]);
const TWO_WAY: Role = Role::new("two way", &["twoway istwoway bidirectional"]);

/// The cost that osm2po gives to a closed direction.
const CLOSED_COST: f64 = 1e6;

pub(super) enum Directions {
    /// Gephi's `Type`.
    Type(usize),
    /// GMNS's `directed`, or its opposite.
    Flag { column: usize, two_way: bool },
    /// pgRouting's `cost` and `reverse_cost`, where another column is the weight.
    Costs([usize; 2]),
}

/// Whether a column's name says that it is about direction.
pub(super) fn is_named(name: &str) -> bool {
    [DIRECTED, UNDIRECTED, ONE_WAY, TWO_WAY].iter().any(|role| role.matches(name))
}

impl Directions {
    /// The flag or the type among the columns that are free.
    pub(super) fn stated(
        columns: &Columns,
        sample: &[Record],
        is_free: impl Fn(&usize) -> bool,
    ) -> Option<Self> {
        let named = |role| columns.ranked(role).into_iter().filter(&is_free);
        // Most columns called `type` hold a kind of road.
        let is_gephi = |&column: &usize| {
            let cells = sample.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
            2 * cells.clone().filter_map(is_two_way_type).count() > cells.count()
        };
        let flag = |role, two_way| named(role).next().map(|column| Self::Flag { column, two_way });
        flag(&DIRECTED, false)
            .or_else(|| flag(&UNDIRECTED, true))
            .or_else(|| named(&TYPE).find(is_gephi).map(Self::Type))
    }

    pub(super) fn columns(&self) -> &[usize] {
        match self {
            Self::Type(column) | Self::Flag { column, .. } => std::slice::from_ref(column),
            Self::Costs(columns) => columns,
        }
    }

    /// Whether a row runs from source to target, and whether it runs back.
    pub(super) fn of(&self, record: &Record, columns: &Columns) -> Result<[bool; 2], Fault> {
        let unclear = |column: usize, expected: &str| {
            let [name, cell] = [&columns.names[column], record.cell(column)].map(Quoted);
            let problem = format!("column {name} holds {cell}; write {expected}, or give ");
            Fault::malformed(message!(problem, Hint::ReverseWeight, " none to ignore it"))
        };
        let is_open = |column: usize| match record.cell(column).replace(',', ".").parse::<f64>() {
            Ok(cost) if !cost.is_nan() => {
                Ok(cost >= 0.0 && cost != CLOSED_COST && cost.is_finite())
            }
            _ => Err(unclear(column, "a number")),
        };
        let runs_back = match *self {
            Self::Costs([forward, reverse]) => return Ok([is_open(forward)?, is_open(reverse)?]),
            Self::Type(column) | Self::Flag { column, .. } if record.cell(column).is_empty() => {
                false
            }
            Self::Type(column) => is_two_way_type(record.cell(column))
                .ok_or_else(|| unclear(column, "Directed or Undirected"))?,
            Self::Flag { column, two_way } => {
                let cell = record.cell(column);
                let stated = flag(cell).map(|is_set| is_set == two_way);
                stated.or_else(|| is_two_way_type(cell)).ok_or_else(|| unclear(column, "1 or 0"))?
            }
        };
        Ok([true, runs_back])
    }
}

fn is_any(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

fn is_two_way_type(cell: &str) -> Option<bool> {
    is_any(cell, &["directed", "undirected", "mutual"]).then(|| !is_any(cell, &["directed"]))
}

fn flag(cell: &str) -> Option<bool> {
    let is_set = is_any(cell, &["1", "true", "t", "yes", "y", "1.0"]);
    (is_set || is_any(cell, &["0", "false", "f", "no", "n", "0.0"])).then_some(is_set)
}

/// Whether the comments that open a file say that its edges run both ways, as KONECT's and SNAP's do.
pub(super) fn is_declared_undirected(head: &str) -> Result<bool, Fault> {
    let lines = head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    for comment in lines.take_while(|line| line.starts_with(['#', '%'])) {
        match comment.split_whitespace().take(3).collect::<Vec<_>>()[..] {
            ["%", "sym", ..] | ["#", "Undirected", "graph" | "graph:"] => return Ok(true),
            ["%", "bip", ..] => {
                return Err(Fault::unsupported(
                    "KONECT numbers both sides of a bipartite graph from 1; give each side ids of \
                     its own, and write `% sym` for `% bip`",
                ));
            }
            _ => {}
        }
    }
    Ok(false)
}

/// The first rows that a column such as `oneway` calls two-way.
pub(super) struct TwoWayRows {
    column: String,
    ends: Vec<[String; 2]>,
}

impl TwoWayRows {
    pub(super) fn find(columns: &Columns, sample: &[Record], ends: [usize; 2]) -> Option<Self> {
        let column = columns.ranked(&ONE_WAY).into_iter().chain(columns.ranked(&TWO_WAY)).next()?;
        let name = &columns.names[column];
        let two_way = TWO_WAY.matches(name);
        // An empty `oneway` is how OpenStreetMap says no.
        let is_two_way = |cell: &str| {
            flag(cell) == Some(two_way)
                || is_any(cell, &["b", "both", "undirected", "two-way", "twoway"])
                || (cell.is_empty() && simplified(name) == "oneway")
        };
        let rows = sample.iter().filter(|row| is_two_way(row.cell(column)));
        let ends = rows.map(|row| ends.map(|end| row.cell(end).into())).collect();
        Some(Self { column: name.clone(), ends })
    }

    /// A warning, if one of them has no arc back in `graph`.
    pub(super) fn doubt(&self, graph: &LabeledGraph) -> Option<Message> {
        let [source, target] = self.ends.iter().find(|ends| {
            match ends.each_ref().map(|id| float_ids::position(graph.ids(), id)) {
                [Some(tail), Some(head)] => {
                    tail != head && graph.graph().weight(head, tail).is_infinite()
                }
                _ => false,
            }
        })?;
        let [column, source, target] = [&self.column, source, target].map(|text| Quoted(text));
        Some(message!(
            format!(
                "column {column} is not used, and the row from {source} to {target} runs only that \
                 way; add a column `directed` with 0 for two-way rows, or give "
            ),
            Hint::Undirected
        ))
    }
}
