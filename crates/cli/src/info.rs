use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;
use knear::graph::{AnyGraph, Coordinates};
use knear::{Answer, AnyTable, Components, CoordinateSystem, Ids, Network, Opened, Progress, Unit};

use crate::flags::ReadFlags;
use crate::messages::{Failure, Messages, print};

#[derive(Args)]
pub(crate) struct Info {
    /// A graph of any format, or a table in a .knear file; `-` is standard input
    file: PathBuf,

    #[command(flatten)]
    read: ReadFlags,
}

type Facts = Vec<(&'static str, String)>;

impl Info {
    pub(crate) fn execute(&self, messages: Messages) -> Result<(), Failure> {
        let progress = Progress::new();
        let options = self.read.options().progress(progress.clone());
        let facts =
            match messages.on_file(&self.file, &progress, || options.open_any(&self.file))? {
                Opened::Network(network) => {
                    messages.warn(network.warnings());
                    network_facts(&network)?
                }
                Opened::Answer(answer) => answer_facts(&answer),
            };
        let lines = facts.iter().map(|(name, value)| format!("{name:<18} {value}\n"));
        print(lines.collect::<String>().as_bytes())
    }
}

fn network_facts(network: &Network) -> Result<Facts, knear::Error> {
    let (graph, summary) = (network.graph(), network.summary()?);
    let kind = numbers(matches!(graph.graph(), AnyGraph::Whole(_)), graph.unit());
    let weights = summary.weight_range.map(|(least, most)| format!("{least} to {most}, {kind}"));
    Ok(vec![
        ("format", network.detected().unwrap_or_default().into()),
        ("vertices", network.vertex_count().to_string()),
        ("ids", id_range(network.ids())),
        ("arcs", network.arc_count().to_string()),
        ("one-way arcs", summary.one_way_arcs.to_string()),
        ("weights", or_none(weights)),
        ("components", parts(summary.components)),
        ("strong components", parts(summary.strong_components)),
        ("coordinates", or_none(graph.coordinates().map(extent))),
        ("prepared", yes_or_no(network.is_prepared())),
    ])
}

fn answer_facts(answer: &Answer) -> Facts {
    let (table, query) = (answer.table(), answer.query());
    let lengths = (0..table.row_count() as u32).map(|row| table.neighbors(row).len());
    let terminals = query.entrances.as_ref().map(|entrances| {
        entrances.iter().map(|&(id, ..)| id).collect::<HashSet<_>>().len().to_string()
    });
    let sampling = query
        .sampling
        .map(|(seed, chance)| format!(", seed {seed}, failure probability {chance:e}"));
    vec![
        ("format", "knear table".into()),
        ("rows", table.row_count().to_string()),
        ("ids", id_range(answer.row_ids())),
        ("entries", lengths.clone().sum::<usize>().to_string()),
        ("empty rows", lengths.filter(|&len| len == 0).count().to_string()),
        ("distances", numbers(matches!(table, AnyTable::Whole(_)), answer.unit())),
        ("k", query.k.to_string()),
        ("terminals", terminals.unwrap_or_else(|| "all vertices".into())),
        ("direction", query.direction.to_string()),
        ("exclude-self", yes_or_no(query.exclude_self)),
        ("max-distance", or_none(query.max_distance.map(|limit| limit.to_string()))),
        ("engine", query.engine.escape_debug().to_string() + &sampling.unwrap_or_default()),
    ]
}

fn numbers(are_whole: bool, unit: Option<Unit>) -> String {
    let unit = match unit {
        Some(Unit::Metres) => ", in metres",
        Some(Unit::Seconds) => ", in seconds",
        _ => "",
    };
    format!("{}{unit}", if are_whole { "whole numbers" } else { "floats" })
}

fn id_range(ids: &Ids) -> String {
    or_none(ids.len().checked_sub(1).map(|last| {
        let [first, last] = [0, last as u32].map(|position| ids.id(position).to_string());
        match ids.are_numbers() {
            true => format!("{first} to {last}, numbers"),
            false => format!("{first:?} to {last:?}, text"),
        }
    }))
}

fn parts(Components { count, largest, .. }: Components) -> String {
    if count > 1 { format!("{count}, the largest of size {largest}") } else { count.to_string() }
}

fn extent(coordinates: &Coordinates) -> String {
    let [x, y] = [0, 1].map(|axis| {
        let values = coordinates.positions().iter().map(|position| position[axis]);
        let least = values.clone().fold(f64::INFINITY, f64::min);
        format!("{least} to {}", values.fold(f64::NEG_INFINITY, f64::max))
    });
    let crs = coordinates.crs().map(|crs| format!("; {crs:.60}")).unwrap_or_default();
    match coordinates.system() {
        CoordinateSystem::Degrees => format!("longitude {x}, latitude {y}{crs}"),
        _ => format!("projected, x {x}, y {y}{crs}"),
    }
}

fn or_none(value: Option<String>) -> String {
    value.unwrap_or_else(|| "none".into())
}

fn yes_or_no(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.into()
}
