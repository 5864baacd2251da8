//! Rows that look two-way by a column that is not obeyed.

use knear_graph::message::{Hint, Message};
use knear_graph::{LabeledGraph, message};

use super::directions::{ONE_WAY, TWO_WAY, TYPE, flag, is_any};
use super::float_ids;
use crate::error::Quoted;
use crate::sheet::{Columns, Record, simplified};

/// The first rows that a column such as `oneway` calls two-way.
pub(super) struct TwoWayRows {
    column: String,
    ends: Vec<[String; 2]>,
}

impl TwoWayRows {
    pub(super) fn find(columns: &Columns, sample: &[Record], ends: [usize; 2]) -> Option<Self> {
        let column =
            [ONE_WAY, TWO_WAY, TYPE].iter().flat_map(|role| columns.ranked(role)).next()?;
        let name = &columns.names[column];
        let two_way = (!TYPE.matches(name)).then(|| TWO_WAY.matches(name));
        // An empty `oneway` is how OpenStreetMap says no.
        let is_two_way = |cell: &str| {
            flag(cell).is_some_and(|is_set| Some(is_set) == two_way)
                || is_any(cell, &["both", "undirected", "mutual", "two-way", "twoway"])
                || (two_way.is_some() && cell == "B")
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
